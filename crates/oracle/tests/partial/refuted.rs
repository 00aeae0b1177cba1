//! A no stays a no when cells are added.

use laguerre::{Question, Verdict};
use laguerre_oracle::Kind;
use rand::Rng;
use rand::seq::SliceRandom;

use crate::pieces::{self, Ring, has_area};
use crate::support::{exact, instance, rounded, small_vector, tally, text, verified};

const CASES: u32 = 20;

/// The cells that a no names are a no by themselves. The rest of their mesh then comes back in steps,
/// and at last a triangle that lies anywhere.
#[test]
fn a_no_stays_a_no_when_cells_are_added() {
    let outcomes = tally(CASES, |random| {
        let whole = instance(random, &[Kind::NearMiss, Kind::NonRegular], 10..=24).mesh;
        let mut rings = pieces::rings(&exact(&whole).rays, whole.cells());
        rings.shuffle(random);
        let last = rings.pop().unwrap();
        let report = verified(&pieces::mesh(&rings, true, false), Question::Exact);
        if report.verdict == Verdict::Laguerre {
            return "the fault went with the last cell";
        }
        let mut kept: Vec<_> =
            report.failing_cells.iter().rev().map(|cell| rings.remove(cell.index())).collect();
        let triangle: Ring = (0..3).map(|_| small_vector(random)).collect();
        let steps =
            [Vec::new(), rings.split_off(rings.len() / 2), rings, vec![last], vec![triangle]];
        for step in steps {
            kept.extend(step.into_iter().filter(|ring| has_area(ring)));
            kept.shuffle(random);
            let mesh = pieces::mesh(&kept, random.random(), false);
            let verdict = verified(&mesh, Question::Exact).verdict;
            assert_eq!(verdict, Verdict::NotLaguerre, "{}", text(&mesh));
        }
        "stayed"
    });
    assert!(outcomes["stayed"] >= CASES / 2);
}

#[test]
fn a_no_in_floats_never_turns_into_a_yes() {
    let outcomes = tally(CASES, |random| {
        let whole = instance(random, &[Kind::NearMiss, Kind::NonRegular], 10..=24).mesh;
        let mut rings = pieces::rings(&exact(&whole).rays, whole.cells());
        rings.shuffle(random);
        let mut refuted = false;
        for count in [rings.len() * 2 / 3, rings.len() - 2, rings.len() - 1] {
            let mesh = rounded(&pieces::mesh(&rings[..count], true, false));
            let verdict = verified(&mesh, Question::Within(1e-10)).verdict;
            assert!(!refuted || verdict != Verdict::Laguerre, "{}", text(&mesh));
            refuted |= verdict == Verdict::NotLaguerre && count < rings.len() - 1;
        }
        refuted
    });
    assert!(outcomes[&true] >= CASES / 4, "too few were a no before the last step");
}
