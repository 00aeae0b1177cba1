//! The bounds on the distance hold a known move between them, and the checker accepts the proof.

#![no_main]

use laguerre_exact_core::{Pole, Xyz};
use laguerre_float_front::FloatMesh;
use laguerre_formats::{Mesh, MeshFormat, write_mesh};
use laguerre_fuzz::meaning::judge::Wide;
use laguerre_fuzz::{Dice, Draft, ask, count, make, meaning, proved, run, show, slow};
use laguerre_oracle::{Answer, Question, Verdict};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, distance));

fn distance(dice: &mut Dice) {
    let bits = dice.pick(&[0, 0, 12, 50]);
    let partial = dice.one_in(3);
    let (mut draft, mut poles) = make::diagram(dice, 10, bits);
    (0..dice.pick(&[0, 0, 0, 1, 3])).for_each(|_| make::split_edge(dice, &mut draft));
    let moves = dice.pick(&[0, 0, 1, 4]);
    let exact = dice.one_in(4);
    if exact {
        (0..moves).for_each(|_| make::move_vertex(dice, &mut draft));
    }
    if partial {
        make::leave_out(dice, &mut draft, &mut poles);
    }
    let (mesh, units) =
        if exact { (draft.mesh(), draft.units()) } else { rounded(dice, &draft, moves) };
    let vertices = match exact {
        true => meaning::vertices(&draft),
        false => units.iter().map(|unit| Wide::direction(unit.0)).collect(),
    };
    let known = slow::FLOAT_ERROR
        + match partial {
            true => meaning::reach(&vertices, &draft.cells, &poles),
            false => slow::distance(&units, &draft.cells, &poles),
        };
    let question = match dice.below(8) {
        0..=3 => Question::Natural,
        4 => Question::Exact,
        5 => Question::Within((known * dice.pick(&[0.1, 0.5, 1.0, 2.0, 10.0])).min(1.0)),
        _ => Question::Within(dice.pick(&[1e-9, 1e-6, 1e-12, 1e-3, 0.1, 1.0, 1e-15, 0.0])),
    };
    let mut json = Vec::new();
    write_mesh(&mut json, &mesh, MeshFormat::Json, None).expect("the mesh is finite");
    show("mesh", String::from_utf8_lossy(&json).trim());
    show("question", format_args!("{question:?}; a diagram is within {known:e}"));

    let natural = moves == 0 && question == Question::Natural && matches!(mesh, Mesh::Float(_));
    let kind = match (natural, bits) {
        (true, 0) => "rounded diagram of small integers",
        (true, _) => "rounded diagram with thin or tiny cells",
        (false, _) => "moved, or another question",
    };
    let kind = format!("{}{kind}", if partial { "part, " } else { "" });
    let Ok(answer) = ask(mesh.clone(), question, partial) else {
        return count(format_args!("{kind}: not a tessellation"));
    };
    proved(&mesh, &answer);
    judge_bounds(&answer, known);
    let upper = answer.report.distance.and_then(|bounds| bounds.upper);
    if let Some((circles, upper)) = answer.generators().zip(upper) {
        let limit = upper + slow::FLOAT_ERROR;
        match partial {
            true => meaning::assert_inside(&vertices, &draft.cells, circles.poles(), limit),
            false => assert!(distance_to(&answer, circles.poles()) <= limit, "{upper:e}"),
        }
    }
    show("bounds", format_args!("{:?} for {:?}", answer.report.distance, answer.report.within));
    let missed = answer.report.verdict == Verdict::Undecided
        && answer.report.within.is_some_and(|radius| 4.0 * known < radius);
    let remark = if missed { ", with a diagram well within the radius" } else { "" };
    count(format_args!("{kind}: {}{remark}", answer.report.verdict));
}

/// A diagram in floats with some vertices moved, and the directions that the floats name.
fn rounded(dice: &mut Dice, draft: &Draft, moves: usize) -> (Mesh, Vec<Xyz>) {
    let mut units = draft.units();
    let size = dice.pick(&[1e-3, 1e-6, 1e-8, 1e-10, 1e-13, 0.03, 0.3]);
    for _ in 0..moves {
        let vertex = dice.below(units.len());
        units[vertex] = (units[vertex] + dice.offset(size)).unit();
    }
    let coordinates = make::floats(dice, &units);
    let units = coordinates.units().expect("every vertex has a direction");
    (Mesh::Float(FloatMesh::new(coordinates, draft.packed_cells())), units)
}

fn judge_bounds(answer: &Answer, known: f64) {
    let Some((radius, bounds)) = answer.report.within.zip(answer.report.distance) else {
        return assert_ne!(answer.report.verdict, Verdict::Undecided, "there is no deadline");
    };
    let (lower, upper) = (bounds.lower, bounds.upper.unwrap_or(f64::INFINITY));
    assert!(0.0 <= lower && lower <= upper && lower <= known, "{bounds:?}");
    match answer.report.verdict {
        Verdict::Laguerre => assert!(upper <= radius),
        Verdict::NotLaguerre => assert!(lower >= radius),
        Verdict::Undecided => assert!(lower <= radius && radius < upper),
    }
}

fn distance_to(answer: &Answer, poles: &[Pole]) -> f64 {
    let (units, cells) = answer.mesh();
    slow::distance(units, &Draft::lists(cells), poles)
}
