use laguerre_formats::ErrorCode::*;
use laguerre_formats::{read_circles, read_mesh};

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
    let [east, west] = ["[180,0], [180,9], [170,0]", "[-180,20], [-170,20], [-180,29]"];
    assert_refused(second(&parts(east, west)), Unreadable, "feature 1: its parts");
    assert_refused(second(&parts(triangle, "[20,0], [21,0]")), Unreadable, "three corners");
    assert_refused(second(r#"{"type": "Sphere"}"#), Unreadable, "found `Sphere`");
    assert_refused(second(&polygon("[0,100]")), NotOnSphere, "feature 1");
}

#[test]
fn a_hole_or_an_island_hangs_on_its_cell_by_a_bridge() {
    let (triangle, small) = ("[0,0], [9,0], [0,9], [0,0]", "[1,1], [1,2], [2,1], [1,1]");
    for geometry in [polygon(&format!("{triangle}], [{small}")), parts(triangle, small)] {
        assert_eq!(lists(&mesh(collection(&[&geometry]))), [[0, 1, 2, 0, 3, 4, 5, 3]]);
        assert!(notes(&collection(&[&geometry])).contains("1 cells have holes or several pieces"));
    }
}

fn notes(text: &str) -> String {
    read_mesh(text.as_bytes(), None).unwrap().notes.join("; ")
}

fn corner_counts(geometries: &[&str]) -> Vec<usize> {
    lists(&mesh(collection(geometries))).iter().map(Vec::len).collect()
}

/// A triangle with a steep edge and a shallow one, cut flat on a map that starts at `west`.
fn cut_triangle(west: f64, round: impl Fn(f64) -> f64) -> String {
    let [a, b, c] = [[-0.312_345_678, 11.123_456_78], [0.423_456_789, 58.7], [-20.765_432, 41.9]];
    let cut = |[x, y]: [f64; 2]| [0.0, y - x * (b[1] - y) / (b[0] - x)];
    let ring = |corners: &[[f64; 2]], seam: f64| {
        let position = |&[x, y]: &[f64; 2]| format!("[{}, {}]", round(seam + x), round(y));
        corners.iter().map(position).collect::<Vec<_>>().join(",")
    };
    parts(&ring(&[a, cut(a), cut(c), c], west + 360.0), &ring(&[cut(a), b, cut(c)], west))
}

#[test]
fn a_flat_cut_is_dropped_however_it_was_rounded_and_wherever_the_map_starts() {
    for west in [-180.0, 0.0, -30.0] {
        let decimals = (1..12)
            .map(|digits| cut_triangle(west, |it| format!("{it:.digits$}").parse().unwrap()));
        for cut in decimals.chain([cut_triangle(west, |it| f64::from(it as f32))]) {
            assert_eq!(corner_counts(&[&cut]), [3], "{cut}");
            assert!(notes(&cut).ends_with("dropped 2 points that only marked the cut"));
        }
    }
}

#[test]
fn a_bend_at_the_cut_that_rounding_does_not_explain_stays() {
    let bent = parts(
        "[170.00001,10], [180,19.9999], [180,40]",
        "[-180,19.9999], [-170.00001,30], [-180,40]",
    );
    assert_eq!(corner_counts(&[&bent]), [4]);
}

#[test]
fn a_true_corner_stays_though_its_copies_differ() {
    let cut = parts("[170,10], [180,20], [180,40]", "[-180,20], [-170,30], [-180,40]");
    let west = polygon("[170,10], [180,0], [179.9999999,20.0000001]");
    assert_eq!(corner_counts(&[&cut, &west]), [4, 3]);
}

#[test]
fn cut_points_do_not_hide_the_rounding_of_the_corners() {
    let inland = |it: f64| if it.abs() > 100.0 { (it * 1e4).round() / 1e4 } else { it };
    let cut = cut_triangle(-180.0, inland).replace("11.12345678", "11.1235");
    let rounding = floats(cut).rounding.unwrap().to_degrees();
    assert!((rounding - 0.5e-4).abs() < 1e-12, "{rounding}");
}

#[test]
fn a_part_that_rounding_has_flattened_keeps_its_corner() {
    let cut = parts("[170,10], [180,20], [180,21]", "[-180,20], [-180,25], [-180,21]");
    assert_ring(&[&cut], &[[170, 10], [180, 20], [180, 25], [180, 21]]);
}

#[test]
fn a_cap_is_opened_on_a_map_from_0_to_360() {
    let cap = polygon("[0,-65], [60,-60], [180,-60], [300,-70], [360,-65], [360,-90], [0,-90]");
    assert_ring(&[&cap], &[[60, -60], [180, -60], [300, -70]]);
}

fn point(position: &str) -> String {
    format!(r#"{{"type": "Point", "coordinates": {position}}}"#)
}

fn centres(text: &str) -> Option<Vec<[f64; 2]>> {
    floats(text).centres.as_ref().map(degrees)
}

const WEST: &str = "[0,0], [9,0], [0,9]";
const EAST: &str = "[9,0], [9,9], [0,9]";

#[test]
fn a_point_in_the_collection_of_a_cell_is_its_centre() {
    let both = |members: &[String]| {
        format!(r#"{{"type": "GeometryCollection", "geometries": [{}]}}"#, members.join(","))
    };
    let [west, east] = [[point("[2,3]"), polygon(WEST)], [polygon(EAST), point("[7,6,0]")]];
    let file = collection(&[&both(&west), &both(&east)]);
    assert_eq!(centres(&file), Some(vec![[2.0, 3.0], [7.0, 6.0]]));
    assert_eq!(mesh(&file).cells().len(), 2);
    assert_eq!(centres(&collection(&[&both(&west), &polygon(EAST)])), None);
    assert_refused(collection(&[&both(&west[..1])]), Unreadable, "feature 0: its Geometry");
    let crowded = both(&[point("[1,1]"), point("[2,2]"), polygon(WEST)]);
    assert_refused(collection(&[&crowded]), Unreadable, "more than one Point");
}

#[test]
fn points_apart_are_centres_only_if_each_is_in_its_cell() {
    let file =
        |one, other| collection(&[&point(one), &polygon(WEST), &polygon(EAST), &point(other)]);
    assert_eq!(centres(&file("[2,3]", "[7,6]")), Some(vec![[2.0, 3.0], [7.0, 6.0]]));
    for wrong in [file("[7,6]", "[2,3]"), file("[-178,-3]", "[7,6]")] {
        assert_eq!(centres(&wrong), None);
        assert!(notes(&wrong).starts_with("passed over 2 points"));
    }
    assert_refused(collection(&[&point("[2,3]")]), Unreadable, "expected a Polygon, found `Point`");
}

#[test]
fn the_sites_of_d3_geo_voronoi_are_centres() {
    let file = |properties: &str| {
        let geometry = polygon(WEST);
        format!(r#"{{"type": "Feature", "properties": {properties}, "geometry": {geometry}}}"#)
    };
    let feature = format!(r#"{{"site": {{"type": "Feature", "geometry": {}}}}}"#, point("[2,3]"));
    for given in
        [r#"{"site": {"id": 7}, "sitecoordinates": [2,3]}"#, r#"{"site": [2,3]}"#, &feature]
    {
        assert_eq!(centres(&file(given)), Some(vec![[2.0, 3.0]]), "{given}");
    }
    for other in [r#"{"site": "Oslo"}"#, r#"{"site": [2,300]}"#, r#"{"site": {}}"#, "[]"] {
        assert_eq!(centres(&file(other)), None, "{other}");
    }
}

#[test]
fn a_system_that_is_not_in_degrees_is_refused_by_name() {
    let with = |text: &str, crs: &str| text.replacen('{', &format!(r#"{{"crs": {crs}, "#), 1);
    let named = |name: &str| format!(r#"{{"type": "name", "properties": {{"name": "{name}"}}}}"#);
    let (cell, file) = (polygon(WEST), collection(&[&polygon(WEST)]));
    let link = r#"{"type": "link", "properties": {"href": "ref/epsg/4326/proj4/"}}"#;
    let names = ["urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326", "urn:ogc:def:crs:EPSG::4269"];
    for crs in names.map(named).into_iter().chain([link.into(), "null".into()]) {
        assert_eq!(mesh(with(&file, &crs)), mesh(&file), "{crs}");
    }
    for name in ["urn:ogc:def:crs:EPSG::3857", "EPSG:4087", "EPSG:4807", "ESRI:54009"] {
        assert_refused(with(&file, &named(name)), Unreadable, name);
        assert_refused(collection(&[&with(&cell, &named(name))]), Unreadable, name);
    }
    let old = r#"{"type": "EPSG", "properties": {"code": 27700}}"#;
    assert_refused(with(&file, old), Unreadable, "EPSG:27700");
    let sites = with(&point("[2,3]"), r#""EPSG:3857""#);
    assert_error(read_circles(sites.as_bytes()), Unreadable, "EPSG:3857");
}

#[test]
fn parts_that_a_shift_of_longitudes_has_brought_together_are_joined() {
    let cut = parts("[170,10], [180,20], [180,40]", "[180,20], [190,30], [180,40]");
    assert_ring(&[&cut], &[[170, 10], [190, 30], [180, 40]]);
}
