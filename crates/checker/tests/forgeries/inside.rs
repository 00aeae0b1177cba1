//! For each condition of the yes for a part, a certificate that breaks that one alone.

use laguerre_checker::Refusal::{self, CellCount, CellTooBroad, NotACell, OutsideRegion};
use serde_json::{Value, json};

use crate::case::{Case, digits, tetrahedron};

/// The cells have their vertices at `z = HIGH`, and no farther from the axis than `SIDE`.
pub const HIGH: i64 = 1_000_000_000;
pub const SIDE: i64 = HIGH / 64;

/// Two cells for the regions `x ≥ 0` and `x ≤ 0`. Vertex 4 of the first is at `x = -overhang`.
pub fn pair(overhang: i64) -> Case {
    let points = [[0, -SIDE], [0, SIDE], [SIDE, 0], [-SIDE, 0], [-overhang, 0]];
    let circle = [[0, 1, 0], [0, 0, 1], [0, -1, 0], [0, 0, -1]].map(digits);
    let diagram = json!({"corners": [], "rays": circle, "cells": [[0, 1, 2, 3], [3, 2, 1, 0]]});
    Case::part(&points.map(|[x, y]| [x, y, HIGH]), json!([[0, 2, 1, 4], [0, 1, 3]]), "laguerre")
        .planes(&[[1, 0, 0, 1], [-1, 0, 0, 1]])
        .with("diagram", diagram)
}

/// The first cell has an edge of 169°. Its ends are out by about `overhang / 1005`, and its middle by
/// ten times that. The centre gives `c = 0.0995`.
fn broad(overhang: i64) -> Case {
    let mut case = pair(0);
    case.rays.extend([[-overhang, 1000, 100], [-overhang, -1000, 100], [1000, 0, 101]]);
    case.cells[0] = vec![5, 6, 7];
    centred(case, 0, [0, 0, 1])
}

fn centred(case: Case, cell: usize, centre: [i64; 3]) -> Case {
    case.with("centres", json!([[cell, digits(centre)]]))
}

#[test]
fn the_honest_parts_are_accepted() {
    let exact = pair(0).with("voronoi", json!(true)).outcome().unwrap();
    assert!(exact.laguerre && exact.partial && exact.voronoi && !exact.planar);
    assert!(!pair(0).outcome().unwrap().voronoi);
    assert!(!tetrahedron().outcome().unwrap().partial);
    assert_eq!(pair(-5).answer(), Ok(true));
    let near = pair(1000).within(1e-3).with("bound", json!(1.01e-6));
    assert_eq!(near.outcome().unwrap().bound, Some(1.01e-6));
}

#[test]
fn a_part_under_the_format_of_a_whole_mesh() {
    let whole = pair(0).with("format", json!("laguerre-certificate/1"));
    assert!(matches!(whole.refusal(), Refusal::NotClosed(_)));
}

#[test]
fn planes_that_miss_the_sphere_or_are_not_of_one_radius() {
    let with_second = |plane| pair(0).planes(&[[1, 0, 0, 1], plane]);
    assert_eq!(with_second([-1, 0, 0, 2]).refusal(), Refusal::PlaneMissesSphere(1));
    let unequal = with_second([-2, 0, 0, 1]);
    assert_eq!(unequal.answer(), Ok(true));
    assert_eq!(unequal.with("voronoi", json!(true)).refusal(), Refusal::UnequalRadii(1));
}

#[test]
fn a_cell_with_no_plane_or_planes_with_no_diagram() {
    let mut three = pair(0);
    three.cells.push(vec![0, 1, 3]);
    assert_eq!(three.refusal(), CellCount);
    assert_eq!(pair(0).planes(&[[1, 0, 0, 1]]).refusal(), CellCount);
    assert_eq!(pair(0).with("diagram", Value::Null).refusal(), CellCount);
    assert_eq!(Case::part(&[], json!([]), "laguerre").refusal(), CellCount);
}

#[test]
fn equal_planes_or_the_diagram_of_others() {
    assert_eq!(pair(0).planes(&[[1, 0, 0, 1]; 2]).refusal(), Refusal::EdgeRunsBackwards(0, 1));
    let tilted = pair(0).planes(&[[1, 0, 1, 1], [-1, 0, 0, 1]]);
    assert_eq!(tilted.refusal(), Refusal::PlanesMissEdge(0, 1));
}

#[test]
fn a_cell_that_is_none() {
    let alone = Case::part(&pair(0).rays, json!([[0, 1, 3]]), "laguerre").planes(&[[1, 0, 0, 1]]);
    for mut case in [alone.within(0.1), alone, pair(0), pair(0).within(0.1)] {
        assert_eq!(case.answer(), Ok(true));
        let last = case.cells.len() - 1;
        case.rays.push([0; 3]);
        for ring in [&[][..], &[0, 1], &[0, 1, 5], &[0, 1, usize::MAX]] {
            case.cells[last] = ring.to_vec();
            assert_eq!(case.refusal(), NotACell(last));
        }
    }
}

#[test]
fn a_vertex_just_outside_its_region() {
    assert_eq!(pair(1).refusal(), OutsideRegion(0, 4));
    let mut second = pair(0);
    second.cells[1].push(2);
    assert_eq!(second.refusal(), OutsideRegion(1, 2));
}

#[test]
fn a_vertex_beyond_the_bound_or_the_bound_less_the_slack() {
    let case = pair(1000).within(1.001e-6);
    assert_eq!(case.answer(), Ok(true));
    assert_eq!(case.within(0.999e-6).refusal(), OutsideRegion(0, 4));
    assert_eq!(case.clone().with("bound", json!(0.999e-6)).refusal(), OutsideRegion(0, 4));
    assert_eq!(case.with_slack(0.9e-9).answer(), Ok(true));
    assert_eq!(case.with_slack(1.1e-9).refusal(), OutsideRegion(0, 4));
}

#[test]
fn a_vertex_within_rounding_of_the_bound() {
    assert_eq!(pair(1).within(1e-9 + 2e-16).answer(), Ok(true));
    assert_eq!(pair(1).within(1e-9 + 5e-17).refusal(), OutsideRegion(0, 4));
}

#[test]
fn a_bound_that_the_slack_uses_up() {
    assert_eq!(pair(0).within(0.0).answer(), Ok(true));
    assert_eq!(pair(1).within(0.0).refusal(), OutsideRegion(0, 4));
    for radius in [0.0, 5e-324, 0.9e-6] {
        assert_eq!(pair(0).with_slack(1e-6).within(radius).refusal(), CellTooBroad(0));
    }
}

#[test]
fn an_angle_beyond_those_for_which_the_lemma_holds() {
    let out_by = |angle: f64| {
        let mut case = pair((angle.tan() * HIGH as f64) as i64).within(1.0);
        case.cells[0] = vec![0, 1, 4];
        case.answer()
    };
    assert_eq!([0.59, 0.61].map(out_by), [Ok(true), Err(OutsideRegion(0, 4))]);
    for radius in [1.1, 1e308, -1e-9] {
        assert_eq!(pair(0).within(radius).refusal(), Refusal::BadAngle);
    }
}

#[test]
fn an_edge_that_strays_by_more_than_twice_the_bound() {
    assert_eq!(broad(1).within(0.0051).answer(), Ok(true));
    assert_eq!(broad(1).within(0.0049).refusal(), OutsideRegion(0, 5));
}

/// A gap of `(0.0995 - 0.01)·sin 0.2 - 0.01 = 0.0078` is allowed.
#[test]
fn a_broad_cell_that_the_slack_may_make_broader() {
    assert_eq!(broad(7).within(0.1).with_slack(0.01).answer(), Ok(true));
    assert_eq!(broad(8).within(0.1).with_slack(0.01).refusal(), OutsideRegion(0, 5));
}

#[test]
fn a_centre_that_is_long_zero_off_or_of_another_cell() {
    let long = centred(broad(1), 0, [0, 0, i64::MAX]);
    assert_eq!(long.within(0.0051).answer(), Ok(true));
    assert_eq!(long.within(0.0049).refusal(), OutsideRegion(0, 5));
    for centre in [[0; 3], [0, 0, -1], [0, 1, 1], [1, 0, 0]] {
        assert_eq!(centred(broad(0), 0, centre).within(0.1).refusal(), CellTooBroad(0));
    }
    for cell in [1, usize::MAX] {
        let foreign = centred(broad(1), cell, [0, 0, 1]);
        assert_eq!(foreign.within(0.0051).refusal(), OutsideRegion(0, 5));
        assert_eq!(foreign.within(0.02).answer(), Ok(true));
    }
}

/// The hull of these vertices holds the point farthest from the region.
#[test]
fn a_cell_in_no_open_hemisphere() {
    let mut case = pair(0).within(0.01);
    case.rays.extend([[-1, 1000, 0], [-1, -1000, 1000], [-1, -1000, -1000], [1, 0, 0]]);
    case.cells[0] = vec![5, 6, 8, 7];
    assert_eq!(case.refusal(), CellTooBroad(0));
}
