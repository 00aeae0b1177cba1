//! Whatever the checker accepts is true, however the certificate was made.

#![no_main]

use laguerre_checker::Statement;
use laguerre_exact_core::{Deadline, Int, Pole, Vector, Verdict};
use laguerre_float_front::decide;
use laguerre_formats::Mesh;
use laguerre_fuzz::meaning::small::{Small, is_served};
use laguerre_fuzz::{Dice, Draft, ask, certificate_of, count, make, meaning, run, show, slow};
use laguerre_oracle::{Question, verify};
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, forgery));

fn forgery(dice: &mut Dice) {
    let (draft, mut certificate, known) = match dice.below(6) {
        0 => invented(dice),
        4 => borrowed(dice, true),
        5 => of_small_part(dice),
        _ => borrowed(dice, false),
    };
    (0..dice.below(4)).for_each(|_| make::tamper(dice, &mut certificate));
    show("mesh", &draft);
    show("certificate", &certificate);

    let Ok(verification) = verify(&draft.mesh(), &certificate.to_string()) else {
        return count("unreadable");
    };
    match verification.outcome {
        Ok(statement) => {
            match (statement.laguerre, statement.partial) {
                (true, _) => judge_yes(&draft, statement, &poles_of(&certificate)),
                (false, false) => judge_no(&draft, statement, known),
                (false, true) => judge_no_for_part(&draft, statement, known),
            }
            let question = if statement.within.is_some() { "within a radius" } else { "exact" };
            let extent = if statement.partial { "part" } else { "whole" };
            count(format_args!("proved: {}, {question}, {extent}", certificate["verdict"]));
        }
        Err(refusal) => {
            let name = format!("{refusal:?}");
            count(format_args!("refused: {}", name.split('(').next().unwrap_or_default()));
        }
    }
}

/// A mesh, a certificate, and the poles of a diagram that may be near the mesh.
type Attempt = (Draft, Value, Option<Vec<Pole>>);

/// A certificate that no solver made, for a mesh that need not be valid.
fn invented(dice: &mut Dice) -> Attempt {
    let mut draft = make::shape(dice);
    (0..dice.below(3)).for_each(|_| make::edit(dice, &mut draft));
    if dice.one_in(4) {
        make::damage(dice, &mut draft);
    }
    let certificate = match dice.one_in(3) {
        true => make::guessed_motion(dice, &draft),
        false => make::planes_through_corners(&draft),
    };
    (draft, certificate, None)
}

/// A true certificate of one mesh, for the same mesh or for one with some vertices elsewhere.
fn borrowed(dice: &mut Dice, partial: bool) -> Attempt {
    let (mut diagram, mut poles) = make::diagram(dice, 8, 0);
    (0..dice.pick(&[0, 0, 1, 2])).for_each(|_| make::split_edge(dice, &mut diagram));
    let mut moved = diagram.clone();
    (0..=dice.below(3)).for_each(|_| make::move_vertex(dice, &mut moved));
    if partial {
        make::leave_out(dice, &mut diagram, &mut poles);
        moved.cells.clone_from(&diagram.cells);
    }
    let source = dice.pick(&[&moved, &moved, &diagram]);
    let certificate = true_certificate(dice, source, partial);
    let mut draft = dice.pick(&[moved, diagram]);
    if dice.one_in(4) {
        make::move_vertex(dice, &mut draft);
    }
    (draft, certificate, Some(poles))
}

/// A true certificate of cells that touch or overlap, for them or with a vertex or two elsewhere.
fn of_small_part(dice: &mut Dice) -> Attempt {
    let Some(Mesh::Exact(mesh)) = Small::new(dice).map(|small| small.mesh()) else {
        return invented(dice);
    };
    let rays = mesh.rays.iter().map(|ray| ray.vector().clone()).collect();
    let mut draft = Draft { rays, cells: Draft::lists(&mesh.cells) };
    let certificate = true_certificate(dice, &draft, true);
    (0..dice.below(3)).for_each(|_| make::move_vertex(dice, &mut draft));
    (draft, certificate, None)
}

/// The certificate of some question, or a guess if there is none.
fn true_certificate(dice: &mut Dice, source: &Draft, partial: bool) -> Value {
    let question = dice.pick(&[None, None, Some(1e-9), Some(1e-4), Some(0.1)]);
    show("source", format_args!("{source} within {question:?}"));
    let answer = ask(source.mesh(), question.map_or(Question::Exact, Question::Within), partial);
    match answer.ok().as_ref().and_then(certificate_of) {
        Some(text) => serde_json::from_str(&text).expect("a certificate is JSON"),
        None => make::guessed_motion(dice, source),
    }
}

fn poles_of(certificate: &Value) -> Vec<Pole> {
    let planes: Vec<[String; 4]> =
        serde_json::from_value(certificate["planes"].clone()).expect("a yes has planes");
    let pole = |plane: [String; 4]| {
        let [a, b, c, d] = plane.map(|text| text.parse::<Int>().expect("an integer"));
        let normal = Vector([a, b, c]);
        assert!(d.sign().is_gt() && d.pow(2) <= normal.dot(&normal), "a plane cuts no circle");
        Pole::new(normal, d).expect("the offset is positive")
    };
    planes.into_iter().map(pole).collect()
}

fn judge_yes(draft: &Draft, statement: Statement, poles: &[Pole]) {
    if statement.voronoi {
        let lengths = poles.iter().map(|pole| {
            laguerre_exact_core::Rational::new(
                pole.numerator().dot(pole.numerator()),
                pole.denominator().pow(2),
            )
        });
        assert!(lengths.collect::<Vec<_>>().windows(2).all(|pair| pair[0] == pair[1]));
    }
    if statement.partial {
        let radius = statement.within.zip(statement.bound).map_or(0.0, |it| it.0.min(it.1));
        return meaning::assert_inside(&meaning::vertices(draft), &draft.cells, poles, radius);
    }
    match statement.within.zip(statement.bound) {
        None => assert!(slow::is_tessellation(draft) && slow::is_diagram_of(draft, poles)),
        Some((within, bound)) => {
            let distance = slow::distance(&draft.units(), &draft.cells, poles);
            assert!(distance <= bound.min(within) + slow::FLOAT_ERROR, "it is {distance:e} away");
        }
    }
}

fn judge_no(draft: &Draft, statement: Statement, known: Option<Vec<Pole>>) {
    let verdict = draft.validate().ok().and_then(|valid| decide(&valid, Deadline::NEVER));
    assert!(!matches!(verdict, Some(Verdict::Laguerre(_))), "it is a diagram");
    if let Some(((within, bound), poles)) = statement.within.zip(statement.bound).zip(known) {
        let distance = slow::distance(&draft.units(), &draft.cells, &poles);
        assert!(bound.max(within) <= distance + slow::FLOAT_ERROR, "one is {distance:e} away");
    }
}

fn judge_no_for_part(draft: &Draft, statement: Statement, known: Option<Vec<Pole>>) {
    let vertices = meaning::vertices(draft);
    let corners = |ring: &Vec<usize>| ring.iter().map(|&it| vertices[it].0.clone()).collect();
    assert!(
        !is_served(&Vec::from_iter(draft.cells.iter().map(corners))),
        "it is part of a diagram"
    );
    if let Some(poles) = known {
        let distance = meaning::reach(&vertices, &draft.cells, &poles);
        let bound = statement.within.zip(statement.bound).map_or(0.0, |it| it.0.max(it.1));
        assert!(bound <= distance + slow::FLOAT_ERROR, "one is {distance:e} away");
    }
}
