use laguerre_formats::ErrorCode::*;

use crate::support::*;

pub fn collection(geometries: &[&str]) -> String {
    let feature = |geometry| format!(r#"{{"geometry": {geometry}, "type": "Feature"}}"#);
    let features: Vec<_> = geometries.iter().map(feature).collect();
    format!(r#"{{"features": [{}], "type": "FeatureCollection"}}"#, features.join(","))
}

fn polygon(ring: &str) -> String {
    format!(r#"{{"type": "Polygon", "coordinates": [[{ring}]]}}"#)
}

pub fn parts(west: &str, east: &str) -> String {
    format!(r#"{{"type": "MultiPolygon", "coordinates": [[[{west}]], [[{east}]]]}}"#)
}

/// The first cell's corners, whatever their start and winding.
#[track_caller]
fn assert_ring(geometries: &[&str], expected: &[[i32; 2]]) {
    let mut ring = outlines(&mesh(collection(geometries))).remove(0);
    let expected: Vec<_> = expected.iter().map(|corner| corner.map(f64::from)).collect();
    let start = ring.iter().position(|&corner| corner == expected[0]).unwrap();
    ring.rotate_left(start);
    if ring != expected {
        ring[1..].reverse();
    }
    assert_eq!(ring, expected);
}

#[test]
fn rings_lose_only_their_closing_position() {
    let expected = [[170, 0], [180, 0], [190, 0], [180, 20]];
    assert_ring(&[&polygon("[170,0], [180,0], [-170,0], [-180,20], [170,0]")], &expected);
    assert_ring(&[&polygon("[170,0,5], [180,0,5], [190,0,5], [180,20,5]")], &expected);
}

#[test]
fn a_cell_cut_on_great_circles_keeps_the_cut_points() {
    let cut = parts(
        "[170,0], [180,0], [180,41], [170,40], [170,0]",
        "[-180,0], [-170,0], [-170,40], [-180,41], [-180,0]",
    );
    assert_ring(&[&cut], &[[170, 0], [180, 0], [190, 0], [190, 40], [180, 41], [170, 40]]);
}

#[test]
fn a_cut_on_the_flat_map_leaves_no_bend_but_spares_a_true_corner() {
    let cut = parts("[170,10], [180,20], [180,40], [170,10]", "[-180,20], [-180,40], [-170,30]");
    assert_ring(&[&cut], &[[170, 10], [190, 30], [180, 40]]);
    let west = polygon("[170,10], [180,0], [180,20]");
    let east = polygon("[-170,30], [-180,20], [-180,0]");
    assert_ring(&[&cut, &west, &east], &[[170, 10], [180, 20], [190, 30], [180, 40]]);
}

#[test]
fn a_cell_closed_along_the_border_goes_round_the_pole() {
    let cap =
        polygon("[-180,70], [-60,60], [60,60], [180,70], [180,90], [0,90], [-180,90], [-180,70]");
    assert_ring(&[&cap], &[[180, 70], [300, 60], [60, 60]]);
    let wedge = polygon("[170,80], [180,80], [180,90], [170,90], [170,80]");
    assert_ring(&[&wedge], &[[170, 80], [180, 80], [180, 90], [170, 90]]);
}

#[test]
fn what_is_no_single_cell_is_refused_by_number() {
    let triangle = "[0,0], [9,0], [0,9], [0,0]";
    let second = |geometry: &str| collection(&[&polygon(triangle), geometry]);
    assert_refused(second("null"), Unreadable, "feature 1: its geometry is null");
    assert_refused(second(&parts(triangle, triangle)), Unreadable, "feature 1: its parts");
    assert_refused(second(r#"{"type": "Sphere"}"#), Unreadable, "found `Sphere`");
    assert_refused(second(&polygon("[0,100]")), NotOnSphere, "feature 1");
    let holed = polygon(&format!("{triangle}], [{triangle}"));
    assert_refused(second(&holed), NotATessellation, "hole");
}
