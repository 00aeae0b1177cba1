//! Of a whole mesh, the solver for parts gives the plain verdict. `check` would hand such a mesh to
//! the plain solver, so these tests call the other directly.

use laguerre::exact::{self, Deadline, Part, PartVerdict};
use laguerre::{Evidence, Question, Verdict, check, float};
use laguerre_oracle::Kind;

use crate::support::{exact, instance, tally, text};

fn agrees(cases: u32, most: usize, decide: fn(&Part) -> Option<PartVerdict>) {
    // Two hemispheres are no part: nothing says which of them a ring stands for.
    let mut kinds: Vec<_> = Kind::ALL.iter().copied().filter(|&kind| kind != Kind::Two).collect();
    kinds.extend([Kind::NearMiss, Kind::NonRegular].repeat(3));
    let outcomes = tally(cases, |random| {
        let mesh = instance(random, &kinds, 3..=most).mesh;
        let mut answer = check(mesh.clone(), Question::Exact).unwrap();
        let part = Part::from_rays(exact(&mesh).rays.clone(), mesh.cells()).unwrap();
        let verdict = decide(&part).expect("there is no deadline");
        let yes = matches!(verdict, PartVerdict::Laguerre(_));
        assert_eq!(yes, answer.report.verdict == Verdict::Laguerre, "{}", text(&mesh));

        answer.evidence = Evidence::Part(part, Some(verdict));
        answer.verify(&mesh);
        assert_eq!(
            answer.report.verified,
            Some(true),
            "{:?}: {}",
            answer.report.reason,
            text(&mesh)
        );
        yes
    });
    assert!(outcomes[&true].min(outcomes[&false]) >= cases / 5);
}

#[test]
fn it_agrees_with_float_proposals() {
    agrees(50, 20, |part| float::decide_part(part, Deadline::NEVER));
}

#[test]
fn it_agrees_by_the_simplex_method_alone() {
    agrees(20, 8, |part| exact::decide_part(part, |_, _| None, Deadline::NEVER));
}
