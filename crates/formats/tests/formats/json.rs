use laguerre_exact_core::{Int, Rational, Vector};
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Format, Mesh, parse_exact, read_mesh};
use proptest::prelude::*;

use crate::support::*;

fn one_vertex(key: &str, vertex: &str) -> String {
    format!(r#"{{"cells": [[0]], "{key}": [{vertex}]}}"#)
}

fn direction(key: &str, vertex: &str) -> Vector {
    let Mesh::Exact(mesh) = mesh(one_vertex(key, vertex)) else { panic!("expected rays") };
    mesh.rays[0].vector().primitive()
}

#[test]
fn each_exact_key_gives_a_direction() {
    assert_eq!(direction("stereographic", r#"["2", 0]"#), [4, 0, 3].into());
    assert_eq!(direction("stereographic", r#""inf""#), [0, 0, 1].into());
    assert_eq!(direction("points", r#"["2/7", -3/7, "6/7"]"#), [2, -3, 6].into());
    assert_eq!(direction("points", "[0.6, 8e-1, 0]"), [3, 4, 0].into());
    assert_eq!(direction("rays", r#"["1/2", 1, "-\u0033"]"#), [1, 2, -6].into());
}

#[test]
fn unquoted_numbers_never_pass_through_a_float() {
    let odd = 9_007_199_254_740_993;
    assert_eq!(direction("rays", "[9007199254740993, 1, 0]"), [odd, 1, 0].into());
    assert_eq!(direction("rays", "[0.9007199254740993, 1e-16, 0]"), [odd, 1, 0].into());
    assert_refused(one_vertex("points", "[0.6, 0.8000000000000000001, 0]"), NotOnSphere, "more");
}

#[test]
fn only_cones_are_unordered() {
    assert_eq!(mesh(JSON.replace("cells", "regions")), mesh(JSON));
    let cones = mesh(JSON.replace("cells", "cones"));
    assert!(mesh(JSON).ordered() && !cones.ordered());
    assert_eq!(lists(&cones), [[0, 1, 2], [3, 2, 1]]);
}

#[test]
fn comments_trailing_commas_and_unknown_keys_are_passed_over() {
    let loose =
        JSON.replace("\"cells\"", "// note\n\"a\": {\"cells\": [\"]\\\"\"]}, /* b */ \"cells\"");
    assert_eq!(mesh(loose.replace("1]]}", "1.0,],],}")), mesh(JSON));
}

#[test]
fn conflicts_are_refused() {
    let with = |extra: &str| JSON.replace('{', &format!("{{{extra},"));
    assert_refused(with(r#""rays": []"#), Unreadable, "both \"rays\" and \"vertices\"");
    assert_refused(with(r#""c\u0065lls": []"#), Unreadable, "occurs twice");
    assert_refused(with(r#""cones": []"#), Unreadable, "both");
    assert_refused(JSON.repeat(2), Unreadable, "line 3, column 1");
}

#[test]
fn bad_values_are_refused_by_place() {
    for vertex in ["[NaN, 0, 1]", "[null, 0, 1]", "[1e400, 0, 1]", "[-Infinity, 0, 1]", "[0, 0, 0]"]
    {
        assert_refused(one_vertex("vertices", vertex), NotOnSphere, "vertex 0");
    }
    assert_refused(one_vertex("lonlat", "[0, 90.01]"), NotOnSphere, "past the pole");
    assert_refused(one_vertex("rays", "[1, 2]"), Unreadable, "vertex 0: expected 3 numbers");
    assert_refused(one_vertex("rays", "[1, 2, 3, 4]"), Unreadable, "found 4");
    assert_refused(one_vertex("rays", r#"[1, 2, "3/0"]"#), Unreadable, "zero denominator");
    for index in ["4", "-1", "1.5", "4294967296", "99999999999999999999999"] {
        assert_refused(JSON.replace("[3,", &format!("[{index},")), Unreadable, "cell 1");
    }
    assert_refused(r#"{"rays": [], "cells": []}"#, NotATessellation, "no cells");
}

#[test]
fn a_latitude_rounded_past_the_pole_is_kept() {
    assert_eq!(outlines(&mesh(one_vertex("lonlat", "[1, 90.0001]"))), [[[1.0, 90.0001]]]);
}

#[test]
fn limits_hold_at_their_edges() {
    let nested = |depth: usize| {
        JSON.replace('{', &format!("{{\"a\": {}{},", "[".repeat(depth), "]".repeat(depth)))
    };
    assert_eq!(mesh(nested(63)), mesh(JSON));
    assert_refused(nested(64), TooLarge, "nesting");
    assert_refused("[".repeat(1_000_000), TooLarge, "nesting");
    assert_eq!(parse_exact("1e99999").unwrap(), Int::from(10).pow(99_999).into());
    for long in ["1e100000", "1e-100000", "1/1e99999999999999999999999", &"7".repeat(100_001)] {
        assert_error(parse_exact(long), TooLarge, "digits");
    }
    assert_refused(one_vertex("vertices", "[1e-999999999, 0, 1]"), TooLarge, "digits");
    let cells = format!(r#"{{"rays": [], "cells": [{}0]}}"#, "0,".repeat(100_000_000));
    assert_refused(cells, TooLarge, "100000001 cells");
}

#[test]
fn short_text_cannot_stand_for_endless_digits() {
    let rays = vec!["[1e99999, 1e99999, 1e99999]"; 700].join(",");
    assert_refused(one_vertex("rays", &rays), TooLarge, "exponents");
}

#[test]
fn malformed_numbers_are_refused() {
    for text in
        ["", "-", ".", "e5", "1e", "1/", "/2", "1/2/3", "0x10", "1_000", "--1", "nan", "1 2"]
    {
        assert_error(parse_exact(text), Unreadable, "is not");
    }
}

#[test]
fn a_named_format_overrides_the_content() {
    let both = JSON.replace('{', r#"{"RAYS": [],"#);
    assert_refused(&both, Unreadable, "MAXIMAL_CONES");
    assert_eq!(read_mesh(both.as_bytes(), Some(Format::Json)).unwrap().mesh, mesh(JSON));
    for &format in Format::ALL {
        assert_eq!(format.to_string().parse(), Ok(format));
        assert_eq!(read_mesh(JSON.as_bytes(), Some(format)).is_ok(), format == Format::Json);
    }
}

proptest! {
    #[test]
    fn integers_of_any_length_agree_with_the_plain_parser(text in "-?[0-9]{1,45}") {
        prop_assert_eq!(parse_exact(&text).unwrap(), text.parse::<Int>().unwrap().into());
    }

    #[test]
    fn the_full_decimal_of_a_float_is_that_float(value in any::<f64>()) {
        prop_assert_eq!(parse_exact(&format!("{value:.800e}")).ok(), Rational::from_f64(value));
    }

    #[test]
    fn whatever_serde_json_accepts_is_passed_over(value in r#"(\[|\]|\{"k":|\}|,|1|"\\"]"|null){1,7}"#) {
        let read = read_mesh(JSON.replace('{', &format!("{{\"a\": {value},")).as_bytes(), None);
        if serde_json::from_str::<serde_json::Value>(&value).is_ok() {
            prop_assert_eq!(read.unwrap().mesh, mesh(JSON));
        } else if value.matches(['[', '{']).count() != value.replace(r#""\"]""#, "").matches([']', '}']).count() {
            prop_assert!(read.is_err());
        }
    }
}
