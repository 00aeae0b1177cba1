use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Cause, Place};

use crate::support::*;

pub const FAN: &str = r#"{"_type": "fan::PolyhedralFan<Rational>",
    "INPUT_RAYS": [["1/2", "0", "0"], ["0", "1", "0"], ["0", "0", "-1"]],
    "INPUT_CONES": [[0, 1, 2], {"cols": 3}], "LINEALITY_SPACE": [{"cols": 3}]}"#;

pub const SUBDIVISION: &str = r#"{"_type": "fan::SubdivisionOfPoints<Rational>",
    "POINTS": [["1", "0", "0"], ["1", "1/3", "1/5"], ["2", "6", "0"], ["1", "0", "2"]],
    "MAXIMAL_CELLS": [[0, 2, 3], {"cols": 4}]}"#;

#[test]
fn a_fan_gives_unordered_exact_cones() {
    assert_eq!(mesh(FAN), mesh(r#"{"rays": [[1,0,0], [0,1,0], [0,0,-1]], "cones": [[0,1,2]]}"#));
}

#[test]
fn sparse_rows_are_filled_with_zeros() {
    let sparse = FAN.replace(r#"["0", "0", "-1"]"#, r#"{"2": "-1"}, {"cols": 3}"#);
    assert_eq!(mesh(sparse), mesh(FAN));
}

#[test]
fn rays_and_cones_come_from_one_pair_of_properties() {
    let with = |extra: &str| FAN.replacen('{', &format!("{{{extra},"), 1);
    assert_eq!(mesh(with(r#""RAYS": [[0, 0, 1]]"#)), mesh(FAN));
    assert_eq!(lists(&mesh(with(r#""RAYS": [[0, 0, 1]], "MAXIMAL_CONES": [[0]]"#))), [[0]]);
}

#[test]
fn other_objects_are_refused() {
    let with_line = FAN.replace(r#"[{"cols": 3}]"#, r#"[["0", "0", "1"]]"#);
    assert_refused(with_line, NotATessellation, "contain a line");
    assert_refused(FAN.replace("fan::PolyhedralFan", "polytope::Polytope"), Unreadable, "Polytope");
    assert_refused(FAN.replace(r#""-1"]"#, r#""-1", "1"]"#), Unreadable, "ray 2");
    assert_refused(FAN.replace(r#"[{"cols": 3}]"#, r#"[{"cols": 4}]"#), Unreadable, "4 dimensions");
}

#[test]
fn a_subdivision_gives_every_point_and_unordered_planar_cells() {
    let expected = mesh(r#"{"points": [[0,0], ["1/3","1/5"], [3,0], [0,2]], "cones": [[0,2,3]]}"#);
    assert_eq!(mesh(SUBDIVISION), expected);
    assert_eq!(mesh(SUBDIVISION.replace("_type", "name")), expected);
    let sparse = SUBDIVISION.replace(r#"["1", "0", "2"]"#, r#"{"2": "2", "0": "1"}, {"cols": 3}"#);
    assert_eq!(mesh(sparse), expected);
}

#[test]
fn oscar_keeps_the_object_under_data() {
    let saved = |data: &str| {
        format!(r#"{{"_type": {{"name": "T", "params": {{"_type": "QQField"}}}}, "data": {data}}}"#)
    };
    for text in [FAN, SUBDIVISION] {
        assert_eq!(mesh(saved(text)), mesh(text));
    }
    for other in ["[1]", r#"{"_type": {"name": "Dict"}, "data": {}}"#] {
        assert_fault(saved(other), Cause::Unsupported, &[Place::Key("data")], "the rationals");
    }
    assert_eq!(mesh(JSON.replace('{', r#"{"_type": "a", "data": 1, "POINTS": 2,"#)), mesh(JSON));
}

#[test]
fn only_finite_points_of_a_plane_are_subdivided() {
    let last = |row: &str| SUBDIVISION.replace(r#"["1", "0", "2"]"#, row);
    let place = [Place::Key("POINTS"), Place::Item("point".into(), 3)];
    assert_fault(last("[1, 0, 2, 5]"), Cause::Unsupported, &place, "dimension 3, not 2");
    assert_fault(last("[1, 0]"), Cause::Unsupported, &place, "dimension 1, not 2");
    let sparse = last(r#"{"0": 1, "4": 1}, {"cols": 5}"#);
    assert_fault(sparse, Cause::Unsupported, &place[..1], "dimension 4, not 2");
    for row in ["[0, 0, 2]", "[-1, 0, 2]", "[0, 0, 0]"] {
        assert_fault(last(row), Cause::OutOfRange, &place, "must be positive");
    }
    let weighted = SUBDIVISION.replace("MAXIMAL_CELLS", "WEIGHTS");
    assert_fault(weighted, Cause::Missing, &[], "MAXIMAL_CELLS");
    assert_fault(SUBDIVISION.replace("Rational", "Float"), Cause::Unsupported, &[], "<Rational>");
}

#[test]
fn input_cones_that_are_not_maximal_are_dropped() {
    let rays = "[[1,0,0], [0,1,0], [0,0,1], [-1,0,0], [2,0,0], [1,1,0]]";
    let fan = |cones: &str| format!(r#"{{"INPUT_RAYS": {rays}, "INPUT_CONES": {cones}}}"#);
    // Faces, the origin, a repeat, a repeat by a longer ray, and a face with a ray inside it.
    let text = fan("[[1,2], [1,2,3], [], [0], [0,1,2], [3,2,1], [4,1,2], [0,5,1]]");
    assert_eq!(lists(&mesh(&text)), [[1, 2, 3], [0, 1, 2]]);
    crate::samples::assert_noted(text, "dropped 6 of 8 cones");
    // A flat cone that is no face is maximal, and so is a half plane.
    assert_eq!(mesh(fan("[[0,1,2], [1,3]]")).cells().len(), 2);
    assert_eq!(mesh(fan("[[0,1,2], [0,1,3]]")).cells().len(), 2);
    let stated = fan("[[0,1,2], [0,1]]").replace("INPUT_C", "MAXIMAL_C").replace("INPUT_", "");
    assert_eq!(mesh(stated).cells().len(), 2);
}
