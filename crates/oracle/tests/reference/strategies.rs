//! The strategies shrink.

use laguerre_oracle::{Kind, strategies};
use proptest::prelude::*;
use proptest::test_runner::{TestError, TestRunner};

#[test]
fn a_failure_shrinks_to_the_fewest_cells_that_fail() {
    let circles = strategies::circles(&[Kind::Voronoi, Kind::Cluster], 2..=60);
    let outcome = TestRunner::deterministic().run(&circles, |circles| {
        prop_assert!(circles.len() < 9);
        Ok(())
    });
    assert!(matches!(outcome, Err(TestError::Fail(_, circles)) if circles.len() == 9));
}
