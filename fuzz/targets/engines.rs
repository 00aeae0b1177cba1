//! The checker's kernel alone accepts just what it accepts with its shortcuts.

#![no_main]

use laguerre::{
    AuditOptions, Circles, Engine, Error, FloatMesh, Mesh, Question, Verification, audit,
    verify_audit_by, verify_by,
};
use laguerre_exact_core::Pole;
use laguerre_fuzz::{Dice, Draft, ask, certificate_of, count, make, run, show};
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, engines));

fn engines(dice: &mut Dice) {
    // With over 16 edges a region is searched, which needs that many poles.
    let most = dice.pick(&[8, 8, 24]);
    let (mut draft, mut poles) = make::diagram(dice, most, 0);
    (0..dice.pick(&[0, 0, 2, 20])).for_each(|_| make::split_edge(dice, &mut draft));
    let partial = dice.one_in(3);
    if partial {
        make::leave_out(dice, &mut draft, &mut poles);
    }
    let mut moved = draft.clone();
    (0..dice.below(3)).for_each(|_| make::move_vertex(dice, &mut moved));
    let [first, second] = [&draft, &moved].map(|draft| as_a_file(dice, draft));
    let (source, mesh) = (dice.pick(&[&first, &second]), dice.pick(&[&first, &first, &second]));

    let within = dice.pick(&[None, Some(1e-9), Some(1e-4), Some(0.1)]);
    let circles = dice.one_in(3).then(|| circles_of(dice, &poles));
    let made = match &circles {
        Some(circles) => proof_of_audit(circles, source, within, partial),
        None => {
            let answer =
                ask(source.clone(), within.map_or(Question::Exact, Question::Within), partial);
            answer.ok().as_ref().and_then(certificate_of)
        }
    };
    let mut certificate: Value = match made {
        Some(text) => serde_json::from_str(&text).expect("a certificate is JSON"),
        None => make::planes_through_corners(&draft),
    };
    (0..dice.pick(&[0, 0, 1, 3])).for_each(|_| make::tamper(dice, &mut certificate));
    show("mesh", format_args!("{mesh:?}"));
    show("circles", format_args!("{circles:?}"));
    show("certificate", &certificate);

    let text = certificate.to_string();
    let [fast, kernel] = [Engine::Fast, Engine::Kernel].map(|engine| match &circles {
        Some(circles) => verify_audit_by(engine, circles, Ok(mesh), &text),
        None => verify_by(engine, || Ok(mesh), || Ok(&text)),
    });
    assert_eq!(fast, kernel);
    count(describe(&fast));
}

/// Exact rays, or floats in some unit, which may come as copies that have to be welded.
fn as_a_file(dice: &mut Dice, draft: &Draft) -> Mesh {
    if dice.one_in(2) {
        return draft.mesh();
    }
    let (units, cells) = match dice.pick(&[None, None, Some(0.0), Some(1e-12)]) {
        Some(jitter) => make::separate_cells(dice, &draft.units(), &draft.cells, jitter),
        None => (draft.units(), draft.packed_cells()),
    };
    Mesh::Float(FloatMesh::new(make::floats(dice, &units), cells))
}

/// The poles themselves, or equal float circles in their directions.
fn circles_of(dice: &mut Dice, poles: &[Pole]) -> Circles {
    if dice.one_in(2) {
        return Circles::Poles(poles.to_vec());
    }
    let units: Vec<_> = poles.iter().map(|pole| pole.numerator().unit()).collect();
    Circles::Sites { centres: make::floats(dice, &units), radii: None }
}

fn proof_of_audit(
    circles: &Circles,
    mesh: &Mesh,
    within: Option<f64>,
    partial: bool,
) -> Option<String> {
    let mut options = AuditOptions::from(within);
    options.partial = partial;
    serde_json::to_string(&audit(circles, Ok(mesh.clone()), options).ok()?.certificate()?).ok()
}

fn describe(verification: &Result<Verification, Error>) -> &'static str {
    match verification {
        Ok(Verification { outcome: Ok(statement), .. }) if statement.laguerre => "both prove a yes",
        Ok(Verification { outcome: Ok(_), .. }) => "both prove a no",
        Ok(_) => "both refuse",
        Err(_) => "unreadable",
    }
}
