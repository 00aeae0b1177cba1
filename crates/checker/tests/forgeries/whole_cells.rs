//! Yeses whose vertices are all in place, and whose cells are not.

use laguerre_checker::{Refusal, verify};
use serde_json::{Value, json};

use crate::case::{Case, PLANES, digits};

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
    // Turns along long edges and along short ones must not cancel.
    let short = [[1, 0, 0], [1, 2, 0], [-1, 2, 0], [-1, -2, 0]];
    assert_eq!(halves(&[&rim[..], &rim, &short].concat()).refusal(), Refusal::NotRoundOnce);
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

#[test]
fn a_point_off_the_rim_of_two_cells_that_have_no_corner() {
    let with_height =
        |z| halves(&[[10, 0, 0], [3, 10, z], [-8, 6, 0], [-8, -6, 0], [3, -10, 0]]).answer();
    assert_eq!([0, 1].map(with_height), [Ok(true), Err(Refusal::PointOffEdge(1))]);
}

/// Lemma 9 allows `√3` times the radius, less about 315 units of `2^-61` for its own rounding.
#[test]
fn a_long_edge_within_rounding_of_the_bound() {
    let answer = |units: f64| {
        swung(1_000_000_000, 1).within((1e-9 + units / 2_f64.powi(61)) / 3_f64.sqrt()).answer()
    };
    assert_eq!([325.0, 300.0].map(answer), [Ok(true), Err(Refusal::EdgeStrays(0, 1))]);
}

/// The ends are 1e-3 from opposite, so `t` is 2,000 slacks, and `t + t²` passes 1/16 at 0.05902.
#[test]
fn a_long_edge_that_may_swing_too_far_to_be_followed() {
    let answer = |slack| {
        halves(&[[3, 0, 0], [-1000, 1, 0], [0, -1, 0]]).within(0.5).with_slack(slack).answer()
    };
    assert_eq!([2.95e-5, 2.96e-5].map(answer), [Ok(true), Err(Refusal::NoArc(0, 1))]);
}

/// Like [`lunes`], where the thin cell's region runs from `(2, east)` to `(-2, west)`, and the mesh
/// has these two points in their places.
fn thin_lune([east, west]: [i64; 2], points: [[i64; 3]; 2]) -> Case {
    let (half, shift) = ((east + west) / 2, (west - east) / 2);
    let mut case = lunes(1).planes(&[[half, 1, 0, 1], [-half, 1, 0, 1], [shift, 3, 0, 1]]);
    case.certificate["diagram"]["rays"] =
        json!([[0, -1, 0], [2, east, 0], [-2, west, 0]].map(digits));
    case.rays.splice(3.., points);
    case
}

#[test]
fn wide_cells_that_have_changed_places_in_either_winding() {
    for (side, answer) in [(1, Ok(true)), (-1, Err(Refusal::InsideOut))] {
        let mut backwards = lunes(side);
        backwards.cells.iter_mut().for_each(|ring| ring.reverse());
        assert_eq!(backwards.answer(), answer);
    }
}

/// The folds of region 0 are 0.005 apart, which is more than the radius.
#[test]
fn a_region_that_is_wide_only_by_a_few_times_the_radius() {
    let with = |points| thin_lune([400, 1600], points).within(0.0033).answer();
    assert_eq!(with([[2, 400, 0], [-2, 1600, 0]]), Ok(true));
    assert_eq!(with([[18, 10_000, 0], [19, 10_000, 0]]), Err(Refusal::InsideOut));
}

/// Each wide cell turns by 0.001 at a pole, which 3.83 slacks make unsure.
#[test]
fn turns_that_the_slack_or_the_rounding_may_have_reversed() {
    let with_slack = |slack| lunes(1).with_slack(slack).answer();
    assert_eq!([2.60e-4, 2.62e-4].map(with_slack), [Ok(true), Err(Refusal::InsideOut)]);
    let as_thin_as = |far: i64| thin_lune([far; 2], [[2, far, 0], [-2, far, 0]]).answer();
    assert_eq!(
        [2, 5].map(|digit| as_thin_as(digit * 10_i64.pow(16))),
        [Ok(true), Err(Refusal::InsideOut)]
    );
}

#[test]
fn the_cover_is_counted_alike_in_whichever_cell_its_probe_lies() {
    let turned = |[x, y, z]: [i64; 3]| [2 * x - y + 2 * z, 2 * x + 2 * y - z, 2 * y + 2 * z - x];
    let (mut case, mut planes) = (crate::near_tetrahedron(), PLANES);
    for step in 0..12 {
        let turned = |point: [i64; 3]| {
            turned(if step % 3 == 0 { [-point[0], -point[1], point[2]] } else { point })
        };
        case.rays.iter_mut().for_each(|ray| *ray = turned(*ray));
        planes =
            planes.map(|[a, b, c, d]| (turned([a, b, c]), d)).map(|([a, b, c], d)| [a, b, c, d]);
        assert_eq!(case.clone().planes(&planes).answer(), Ok(true));
    }
}

#[test]
fn cells_on_a_torus_or_round_an_island_or_none_at_all() {
    let mut case = halves(&[[1, 0, 0]; 7]);
    let torus = (0..7).flat_map(|k| {
        [[0, 1, 3], [0, 3, 2]].map(|steps| steps.map(|step| (k + step) % 7).to_vec())
    });
    for cells in [torus.collect(), vec![vec![0, 1, 2, 0, 3, 4], vec![0, 1, 2], vec![0, 3, 4]]] {
        case.cells = cells;
        assert_eq!(case.refusal(), Refusal::NotASphere);
    }
    case.cells.clear();
    assert_eq!(case.refusal(), Refusal::NotClosed(0));
}
