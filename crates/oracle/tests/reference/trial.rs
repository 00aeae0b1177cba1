//! Trials of closures. Trials of subprocesses are among the tests of the command line.

use laguerre::{read_circles, read_mesh};
use laguerre_oracle::trial::{Case, Fault, Outcome, Plan, Role, Subject, Summary, run};
use laguerre_oracle::{Kind, Question, check};
use serde_json::{Value, json};

use crate::support::{floats, to_json};

fn tried(role: Role, kinds: &[Kind], mut subject: impl Subject) -> Summary {
    let mut plan = Plan::new(role);
    (plan.cases, plan.cells) = (24, 30);
    if !kinds.is_empty() {
        plan.kinds = kinds.to_vec();
    }
    run(&plan, &mut subject, &mut || {}).unwrap()
}

fn builder(request: &str) -> Value {
    to_json(&floats(&read_circles(request.as_bytes()).unwrap()))
}

fn recogniser(question: Question) -> impl FnMut(&str) -> String {
    move |request| {
        let mesh = read_mesh(request.as_bytes(), None).unwrap().mesh;
        json!({"verdict": check(mesh, question, None).unwrap().report.verdict}).to_string()
    }
}

#[test]
fn correct_programs_pass() {
    let summaries = [
        tried(Role::Builder, &[], |request: &str| builder(request).to_string()),
        tried(Role::ExactRecogniser, &[], recogniser(Question::Exact)),
        // Another tolerance within the margin is not a fault.
        tried(Role::Recogniser, &[], recogniser(Question::Within(2e-8))),
    ];
    for Summary { passed, findings, .. } in summaries {
        assert!(passed >= 22 && findings.is_empty(), "{passed} passed: {findings:?}");
    }
}

#[test]
fn a_builder_that_mishandles_heptagons_is_caught_and_shrunk() {
    let mut faulty = |request: &str| {
        let mut mesh = builder(request);
        let cells = mesh["cells"].as_array_mut().unwrap();
        cells.iter_mut().for_each(|cell| cell.as_array_mut().unwrap().truncate(6));
        mesh.to_string()
    };
    let finding = tried(Role::Builder, &[Kind::Voronoi], faulty).findings.remove(0);
    assert_eq!(finding.fault, Fault::Wrong);
    assert!(finding.case.size() < finding.recipe.cells && finding.case.size() <= 10, "{finding:?}");

    let mut saved = Vec::new();
    finding.case.write(&mut saved, &json!({"note": 1})).unwrap();
    let replayed = Case::read(&saved).unwrap().put_to(&mut faulty, 0).unwrap();
    assert_eq!(replayed, Outcome::Failed(Fault::Wrong, finding.detail));
}

#[test]
fn faulty_recognisers_are_caught_and_shrunk() {
    let lax = tried(Role::ExactRecogniser, &[Kind::NearMiss], recogniser(Question::Within(1e-9)));
    let strict = tried(Role::Recogniser, &[Kind::Voronoi], recogniser(Question::Exact));
    for finding in [&lax.findings[0], &strict.findings[0]] {
        assert_eq!((finding.fault, finding.case.size()), (Fault::Wrong, 5));
    }
}

#[test]
fn panics_errors_and_stray_answers_are_told_apart() {
    let fault =
        |answer: fn(&str) -> String| tried(Role::Builder, &[Kind::Two], answer).findings[0].fault;
    assert_eq!(fault(|_| panic!("lost")), Fault::Crash);
    assert_eq!(fault(|_| json!({"error": "too few"}).to_string()), Fault::Error);
    assert_eq!(fault(|_| json!({"id": "stale", "skip": true}).to_string()), Fault::Unreadable);
    assert_eq!(tried(Role::Builder, &[], |_: &str| json!({"skip": "all"}).to_string()).skipped, 24);
}

/// The true diagram with one corner moved by about this angle.
fn bent(request: &str, angle: f64) -> Value {
    let mut mesh = builder(request);
    let corner = mesh["vertices"][0].as_array_mut().unwrap();
    corner.iter_mut().for_each(|it| *it = (it.as_f64().unwrap() + angle).into());
    mesh
}

#[test]
fn a_gross_error_is_not_shrunk_to_a_slight_one() {
    let subject = |request: &str| {
        let is_large = read_circles(request.as_bytes()).unwrap().len() >= 6;
        bent(request, if is_large { 1e-2 } else { 1e-7 }).to_string()
    };
    let finding = tried(Role::Builder, &[Kind::Voronoi], subject).findings.remove(0);
    assert!(finding.recipe.cells > 6 && finding.case.size() == 6, "{finding:?}");
}

#[test]
fn the_order_is_blamed_only_if_all_else_is_right() {
    for (kind, angle) in [(Kind::Laguerre, 0.0), (Kind::Grid, 0.0), (Kind::Voronoi, 1e-5)] {
        let reversed = |request: &str| {
            let mut mesh = bent(request, angle);
            mesh["cells"].as_array_mut().unwrap().reverse();
            mesh.to_string()
        };
        let detail = tried(Role::Builder, &[kind], reversed).findings.remove(0).detail;
        assert_eq!(detail.contains("right but for the order"), angle == 0.0, "{detail}");
    }
}
