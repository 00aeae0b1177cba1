use laguerre_formats::ErrorCode::*;

use crate::support::*;

pub const FAN: &str = r#"{"_type": "fan::PolyhedralFan<Rational>",
    "INPUT_RAYS": [["1/2", "0", "0"], ["0", "1", "0"], ["0", "0", "-1"]],
    "INPUT_CONES": [[0, 1, 2], {"cols": 3}], "LINEALITY_SPACE": [{"cols": 3}]}"#;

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
