//! Every yes means what it says: each point of a cell lies within `2ρ` of the cell's region.
//!
//! The fuzz target `meaning` shares `claims`, `judge` and `make`.

mod claims;
mod judge;
mod known;
mod make;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::iter::Cycle;
use std::vec::IntoIter;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

use make::{Case, Choose};

const CASES: u32 = 1000;

/// A list of choices, which starts again when it runs out.
impl Choose for Cycle<IntoIter<u16>> {
    fn below(&mut self, count: usize) -> usize {
        usize::from(self.next().unwrap_or(0)) % count
    }
}

/// Asserts that every claim is true, and that a fair share of the cases lead to the claim `yes`.
fn holds(claims: fn(&Case) -> Result<String, String>, yes: &str) {
    let config = Config {
        cases: CASES,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 500,
        failure_persistence: None,
        ..Config::default()
    };
    let tally = RefCell::new(BTreeMap::<String, u32>::new());
    let mut runner = TestRunner::new(config);
    let outcome = runner.run(&vec(any::<u16>(), 100), |choices| {
        let case = Case::new(&mut choices.into_iter().cycle());
        let case = case.ok_or_else(|| TestCaseError::reject("the circles are all the same"))?;
        let outcome = claims(&case).map_err(|it| TestCaseError::fail(format!("{it}\n{case}\n")))?;
        *tally.borrow_mut().entry(outcome).or_default() += 1;
        Ok(())
    });
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
        panic!("{reason}\n{runner}");
    }

    let tally = tally.into_inner();
    println!("{tally:#?}");
    let count = |shape: &str| tally.get(&format!("{yes}, judged as {shape}")).copied().unwrap_or(0);
    assert!(count("a tessellation") >= CASES / 4, "too few tessellations were judged");
    assert!(count("tangled") >= CASES / 100, "too few tangled meshes were judged");
}

#[test]
fn every_upper_bound_of_check_holds_for_whole_cells() {
    holds(claims::of_check, "check: laguerre");
}

#[test]
fn every_match_of_audit_holds_for_whole_cells() {
    holds(claims::of_audit, "audit: matches");
}
