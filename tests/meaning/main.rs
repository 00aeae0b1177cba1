//! What `check`, `audit` and `verify` state is true of the text of the file, in every unit and form.
//!
//! Small exact parts get the verdict of a programme over all pairs. The fuzz targets share
//! `claims`, `judge`, `make` and `small`.

mod claims;
mod judge;
mod known;
mod make;
mod small;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::iter::Cycle;
use std::vec::IntoIter;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

use make::{Case, Choose, Extent};
use small::Small;

const CASES: u32 = 1000;
const PARTS: u32 = 300;
const PLANES: u32 = 150;

type Dice = Cycle<IntoIter<u16>>;

/// A list of choices, which starts again when it runs out.
impl Choose for Dice {
    fn below(&mut self, count: usize) -> usize {
        usize::from(self.next().unwrap_or(0)) % count
    }
}

/// Asserts that every claim is true, and that each of some outcomes has at least its share of the
/// cases, in percent. Each case is made from `choices` numbers.
fn holds<T: Display>(
    (cases, choices): (u32, usize),
    make: fn(&mut Dice) -> Option<T>,
    claims: fn(&T) -> Result<String, String>,
    shares: &[(&str, u32)],
) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 500,
        failure_persistence: None,
        ..Config::default()
    };
    let tally = RefCell::new(BTreeMap::<String, u32>::new());
    let mut runner = TestRunner::new(config);
    let outcome = runner.run(&vec(any::<u16>(), choices), |choices| {
        let case = make(&mut choices.into_iter().cycle());
        let case = case.ok_or_else(|| TestCaseError::reject("there are no cells"))?;
        let outcome = claims(&case).map_err(|it| TestCaseError::fail(format!("{it}\n{case}\n")))?;
        *tally.borrow_mut().entry(outcome).or_default() += 1;
        Ok(())
    });
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
        panic!("{reason}\n{runner}");
    }

    let tally = tally.into_inner();
    println!("{tally:#?}");
    for &(outcome, share) in shares {
        let count = tally.get(outcome).copied().unwrap_or(0);
        assert!(100 * count >= share * cases, "too few cases of {outcome}");
    }
}

fn whole(dice: &mut Dice) -> Option<Case> {
    Case::new(dice, Extent::Sphere)
}

fn part(dice: &mut Dice) -> Option<Case> {
    Case::new(dice, Extent::Part)
}

fn planar(dice: &mut Dice) -> Option<Case> {
    Case::new(dice, Extent::Plane)
}

#[test]
fn every_upper_bound_of_check_holds_for_whole_cells() {
    let shares = [
        ("check: laguerre, judged as a tessellation", 25),
        ("check: laguerre, judged as tangled", 1),
        ("check: laguerre, judged as cones", 2),
    ];
    holds((CASES, 200), whole, claims::of_check, &shares);
}

#[test]
fn every_match_of_audit_holds_for_whole_cells() {
    let shares = [
        ("audit: matches, judged as a tessellation", 25),
        ("audit: matches, judged as tangled", 1),
        ("audit: matches, judged as cones", 2),
    ];
    holds((CASES, 200), whole, claims::of_audit, &shares);
}

#[test]
fn both_bounds_of_check_hold_for_parts() {
    holds((PARTS, 200), part, claims::of_check, &[("check: laguerre, judged as a part", 25)]);
}

#[test]
fn both_bounds_of_check_hold_in_the_plane() {
    holds((PLANES, 200), planar, claims::of_check, &[("check: laguerre, judged in the plane", 25)]);
}

#[test]
fn every_match_of_audit_holds_for_parts() {
    holds((PARTS, 200), part, claims::of_audit, &[("audit: matches, judged as a part", 25)]);
}

#[test]
fn small_parts_get_the_verdict_of_a_programme_over_all_pairs() {
    let shares =
        [("laguerre", 25), ("not-laguerre by two cells", 3), ("not-laguerre by more cells", 10)];
    holds((150, 500), Small::new, small::claims::of_solvers, &shares);
}

#[test]
fn heights_induce_their_subdivision() {
    holds((50, 500), Small::planar, small::claims::of_heights, &[("laguerre", 25)]);
}
