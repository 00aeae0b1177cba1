//! Yeses whose vertices are all in place, and whose cells are not.

use laguerre_checker::{Refusal, verify};
use serde_json::{Value, json};

use crate::case::Case;

pub const HALVES: [[i64; 4]; 2] = [[0, 0, 1, 1], [0, 0, -1, 1]];
const FAR: i64 = 1_000_000_000_000;

/// Two cells with this rim, said to be the hemispheres on either side of the equator.
pub fn halves(rim: &[[i64; 3]]) -> Case {
    let ring: Vec<_> = (0..rim.len()).collect();
    let equator = [["1", "0", "0"], ["0", "1", "0"], ["-1", "-1", "0"]];
    Case::new(rim, json!([ring, ring]), "laguerre")
        .with("within", json!(1e-6))
        .with("diagram", json!({"corners": [], "rays": equator, "cells": [[0, 1, 2], [2, 1, 0]]}))
        .planes(&HALVES)
}

/// The edge from vertex 0 to vertex 1 is nearly half a circle, and runs through `(0, y, z)`.
pub fn swung(y: i64, z: i64) -> Case {
    halves(&[[1, 0, 0], [-FAR * 1000, y, z], [0, -1, 0]])
}

pub const LUNES: [[i64; 4]; 3] = [[1000, 1, 0, 1], [-1000, 1, 0, 1], [0, 3, 0, 1]];

/// Two lunes of nearly half a turn with a thin one between them. `side` is 1 if cell 0 is on the
/// side of its region.
pub fn lunes(side: i64) -> Case {
    let cells = json!([[0, 2, 1, 3], [0, 2, 1, 4], [0, 3, 1, 4]]);
    let middles = [["0", "-1", "0"], ["2", "1000", "0"], ["-2", "1000", "0"]];
    let rays = [[0, 0, 1], [0, 0, -1], [0, -1, 0], [2 * side, 1000, 0], [-2 * side, 1000, 0]];
    let diagram = json!({"corners": [[0, 2, 1], [0, 1, 2]], "rays": middles, "cells": cells});
    Case::new(&rays, cells, "laguerre")
        .with("within", json!(0.01))
        .with("diagram", diagram)
        .planes(&LUNES)
}

#[test]
fn a_long_edge_that_runs_over_the_pole() {
    assert!(swung(1000, 0).outcome().is_ok());
    assert_eq!(swung(1, 1000).refusal(), Refusal::EdgeStrays(0, 1));
}

#[test]
fn a_long_edge_just_over_twice_the_radius_off() {
    assert!(swung(100_000_000, 170).outcome().is_ok());
    assert_eq!(swung(100_000_000, 201).refusal(), Refusal::EdgeStrays(0, 1));
}

#[test]
fn a_long_edge_that_the_snap_may_have_swung() {
    let snapped = |slack| Case { slack, ..swung(1000, 0) };
    assert!(snapped(1e-19).outcome().is_ok());
    assert_eq!(snapped(1e-17).refusal(), Refusal::EdgeStrays(0, 1));
    assert_eq!(snapped(1e-12).refusal(), Refusal::NoArc(0, 1));
    assert_eq!(snapped(1e-17).with("diagram", Value::Null).refusal(), Refusal::EdgeStrays(0, 1));

    let case = snapped(1e-12);
    let mut mesh = case.mesh();
    (0..2).for_each(|end| mesh.sharpen(end, case.rays[end].map(Into::into), 1e-30));
    assert!(case.on_mesh(mesh, verify).is_ok());
}

#[test]
fn an_edge_between_opposite_points() {
    assert_eq!(swung(0, 0).refusal(), Refusal::NoArc(0, 1));
}

#[test]
fn a_bound_that_holds_for_the_vertices_alone_is_not_repeated() {
    let with_bound = |z| swung(100_000_000, z).with("bound", json!(1e-12)).outcome().unwrap().bound;
    assert_eq!([with_bound(0), with_bound(100)], [Some(1e-12), Some(1e-6)]);
}

#[test]
fn a_rim_that_goes_round_twice() {
    let rim = [[1, 0, 0], [-1, 2, 0], [-1, -2, 0]];
    assert!(halves(&rim).outcome().is_ok());
    assert_eq!(halves(&[rim, rim].concat()).refusal(), Refusal::NotRoundOnce);
}

#[test]
fn two_wide_cells_that_have_changed_places() {
    assert!(lunes(1).outcome().is_ok());
    assert_eq!(lunes(-1).refusal(), Refusal::InsideOut);
}

#[test]
fn cells_that_pass_a_vertex_twice() {
    let mut pinched = halves(&[[1, 0, 0], [-1, 2, 0], [-1, -2, 0], [FAR, 1, 1], [FAR, 1, -1]]);
    pinched.cells = vec![vec![0, 1, 2, 0, 3, 4]; 2];
    assert_eq!(pinched.refusal(), Refusal::NotASphere);
}

#[test]
fn a_slack_too_wide_to_follow_the_edges() {
    let wide = |slack| Case { slack, ..lunes(1).with("within", json!(0.5)) };
    assert_eq!(wide(0.07).refusal(), Refusal::BoundMissesRadius);
}
