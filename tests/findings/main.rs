//! Meshes that fuzzing found, each kept as it was. Forged certificates are in the checker's tests.

use laguerre_formats::read_mesh;
use laguerre_oracle::{Question, Verdict, check, verify};

/// The verdict, once the checker has accepted its certificate.
fn proved(json: &str, question: Question) -> Verdict {
    let mesh = read_mesh(json.as_bytes(), None).unwrap().mesh;
    let answer = check(mesh.clone(), question, None).unwrap();
    if answer.report.verdict != Verdict::Undecided {
        let mut certificate = Vec::new();
        answer.write_certificate(&mut certificate).unwrap();
        verify(&mesh, str::from_utf8(&certificate).unwrap()).unwrap().outcome.unwrap();
    }
    answer.report.verdict
}

#[test]
fn a_witness_may_belong_to_both_cells() {
    let verdict = proved(include_str!("bent-equator.json"), Question::Within(1e-15));
    assert_eq!(verdict, Verdict::NotLaguerre);
}

#[test]
fn a_sliver_is_not_near_a_diagram() {
    assert_ne!(proved(include_str!("sliver.json"), Question::Natural), Verdict::Laguerre);
}
