//! The judge, on meshes whose distances are known.

use crate::judge::{Chart, Claim, Pole, Shape, Wide, judge, judge_part, read};

fn poles(sites: &[[f64; 4]]) -> Vec<Pole> {
    let rows = sites.iter().map(|[x, y, z, radius]| format!("{x:?},{y:?},{z:?},{radius:?}\n"));
    read::circles(&format!("x,y,z,radius\n{}", rows.collect::<String>()))
}

fn held(
    points: &[[f64; 3]],
    cells: &[&[usize]],
    sites: &[[f64; 4]],
    radius: f64,
) -> Result<Shape, String> {
    let vertices: Vec<_> = points.iter().copied().map(Wide::direction).collect();
    let cells: Vec<_> = cells.iter().map(|ring| ring.to_vec()).collect();
    judge(&vertices, &cells, &poles(sites), &Vec::from_iter(0..cells.len()), radius)
}

/// Their regions are the lunes between the longitudes 0°, 90°, 180° and 270°.
const QUARTERS: [[f64; 4]; 4] =
    [[1.0, 1.0, 0.0, 0.0], [-2.0, 2.0, 0.0, 0.0], [-1.0, -1.0, 0.0, 0.0], [3.0, -3.0, 0.0, 0.0]];
const LUNES: [&[usize]; 4] = [&[0, 2, 1, 3], &[0, 3, 1, 4], &[5, 1, 4, 0], &[0, 5, 1, 2]];

/// The vertices of [`LUNES`], with the first meridian through a given point.
fn lunes(first: [f64; 3]) -> [[f64; 3]; 6] {
    [[0.0, 0.0, 1.0], [0.0, 0.0, -1.0], first, [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0]]
}

#[test]
fn an_exact_diagram_is_within_zero() {
    assert_eq!(held(&lunes([1.0, 0.0, 0.0]), &LUNES, &QUARTERS, 0.0), Ok(Shape::Tessellation));
}

#[test]
fn an_edge_that_swings_is_measured_at_its_middle() {
    let (points, swing) = (lunes([4e-30, 1e-30, -1.0]), 0.25_f64.atan());
    assert_eq!(held(&points, &LUNES, &QUARTERS, 0.500_001 * swing), Ok(Shape::Tessellation));
    let fault = held(&points, &LUNES, &QUARTERS, 0.499_999 * swing).unwrap_err();
    assert!(fault.starts_with("cell 3") && fault.contains("edge [0, 2]"), "{fault}");
}

#[test]
fn a_cell_on_the_wrong_side_of_its_ring_is_found() {
    let points =
        [[0.0, 0.0, 1.0], [0.0, 0.0, -1.0], [1.0, -0.01, 0.0], [1.0, 0.0, 0.0], [1.0, 0.01, 0.0]];
    let cells: [&[usize]; 3] = [&[0, 4, 1, 2], &[0, 2, 1, 3], &[0, 3, 1, 4]];
    let sites = [[1.0, 0.0, 0.0, 0.0], [1.0, -0.01, 0.0, 0.0], [1.0, 0.01, 0.0, 0.0]];
    let fault = held(&points, &cells, &sites, 0.01).unwrap_err();
    assert!(fault.starts_with("cell 0") && fault.contains("inside it"), "{fault}");
}

#[test]
fn two_cells_may_be_labelled_either_way_and_radii_tilt_their_edge() {
    // The poles are (1, 0, 0) and, to rounding, (0, 2, 0).
    let (a, b) = ([5.0, 0.0, 0.0, 0.0], [0.0, 3.0, 0.0, 0.5_f64.acos()]);
    let points = [[2.0, 1.0, 0.0], [-2.0, -1.0, 3.0], [-2.0, -1.0, -3.0]];
    let cells: [&[usize]; 2] = [&[0, 1, 2], &[2, 1, 0]];
    assert_eq!(held(&points, &cells, &[a, b], 1e-15), Ok(Shape::Tessellation));
    assert_eq!(held(&points, &cells, &[b, a], 1e-15), Ok(Shape::Tessellation));
    assert!(held(&points, &cells, &[a, [0.0, 3.0, 0.0, 0.0]], 0.1).is_err());
}

#[test]
fn a_tangled_ring_must_wind_round_its_region() {
    let sites = [[0.0, 0.0, 1.0, 0.0], [0.0, 0.0, -1.0, 0.0]];
    let points = [[1.0, 0.0, 0.0], [1.0, -0.001, 0.0], [-1.0, 1.0, 0.0], [-1.0, -1.0, 0.0]];
    assert_eq!(held(&points, &[&[0, 1, 2, 3], &[3, 2, 1, 0]], &sites, 0.01), Ok(Shape::Tangled));
    let fault = held(&points, &[&[0, 1, 2], &[2, 1, 0]], &sites, 0.01).unwrap_err();
    assert!(fault.contains("winds 0 times"), "{fault}");
}

#[test]
fn a_part_is_measured_at_its_vertices_and_between_them() {
    let poles = poles(&QUARTERS);
    let held = |points: [[f64; 3]; 3], radius| {
        judge_part(&points.map(Wide::direction), &[vec![0, 1, 2]], &poles, &[0], radius)
    };
    let (beyond, angle) = ([[4.0, -1.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]], 0.25_f64.atan());
    assert_eq!(held(beyond, 1.000_001 * angle), Ok(()));
    assert!(held(beyond, 0.999_999 * angle).unwrap_err().starts_with("a vertex"));
    let swung = [[0.0, -1e-9, 1.0], [0.0, -1e-9, -1.0], [1.0, 1.0, 0.0]];
    assert!(held(swung, 1e-8).unwrap_err().starts_with("cell 0 has the point"));
}

/// The distance of a file's vertices from the regions of a file's circles.
fn distance(mesh: &str, circles: &str) -> f64 {
    let figure = read::mesh(mesh);
    Claim::new(&figure, read::circles(circles), &Vec::from_iter(0..figure.cells.len()), None)
        .distance()
}

/// With the radii 0° and 60° the poles are (1, 0, 0) and (0, 2, 0), exactly.
#[test]
fn a_radius_in_degrees_is_not_its_rounding_to_radians() {
    let mesh =
        r#"{"rays": [[2, 1, 0], [-2, -1, 3], [-2, -1, -3]], "cells": [[0, 1, 2], [2, 1, 0]]}"#;
    assert_eq!(distance(mesh, "lon,lat,radius\n0,0,0\n450,0,60\n"), 0.0);
    assert_eq!(distance(mesh, r#"{"sites": [[1, 0, 0], [0, 7, 0]], "radius_deg": [0, 60]}"#), 0.0);
    for (name, radius) in [
        ("radius_rad", "1.0471975511965976"),
        ("radius_km", "6671.704814011975"),
        ("radius_m", "6671704.814011975"),
    ] {
        let distance = distance(mesh, &format!("lon,lat,{name}\n0,0,0\n90,0,{radius}\n"));
        assert!(1e-19 < distance && distance < 2e-16, "{name}: {distance:e}");
    }
}

#[test]
fn a_float_is_its_double_and_an_exact_number_its_decimal() {
    let mesh = r#"{"rays": [[0.3, 0.1, 0], [-3, -1, 2e-1], [-3, -1, -3]], "cells": [[0, 1, 2], [2, 1, 0]]}"#;
    let sites = r#"{"sites": [[1, -3, 0], [-1, 3, 0]], "radii": [0, 0]}"#;
    assert_eq!(distance(mesh, sites), 0.0);
    assert!(distance(&mesh.replace("rays", "vertices"), sites) > 1e-18);
}

#[test]
fn equal_points_are_one_and_unused_ones_are_none() {
    let mesh = r#"{"lonlat": [[0, 90], [9, 9], [-170, 5], [33, 90], [190, 5], [0, 0]], "cells": [[0, 2, 5], [3, 5, 4, 3]]}"#;
    let figure = read::mesh(mesh);
    assert_eq!((figure.vertices.len(), figure.cells), (3, vec![vec![0, 1, 2], vec![0, 2, 1]]));
}

#[test]
fn a_cone_has_to_be_on_the_side_of_its_region() {
    let held = |cones: &str| {
        let rays = "[[1, 0, 0], [-1, 1, 0], [-1, -1, 0], [0, 0, 1], [0, 0, -1]]";
        let figure = read::mesh(&format!(r#"{{"rays": {rays}, "cones": {cones}}}"#));
        Claim::new(&figure, read::circles("lon,lat,radius\n0,90,0\n0,-90,0\n"), &[0, 1], None)
            .is_whole(0.0)
    };
    assert_eq!(held("[[0, 3, 1, 2], [4, 2, 0, 1]]"), Ok(Shape::Cones));
    assert!(held("[[0, 3, 1, 2], [3, 2, 0, 1]]").unwrap_err().starts_with("a vertex"));
    assert!(held("[[0, 3, 1, 2], [2, 0, 1]]").unwrap_err().starts_with("cone 1 lacks"));
}

#[test]
fn a_corner_that_slides_into_a_wedge_is_found() {
    let held = |tip: f64, radius| {
        let points = format!(
            "[[0, 0, 1], [0, 0, -1], [1, 0, 0], [1, 0.01, 0], [-1, -0.005, 0], [{tip}, 0, 1]]"
        );
        let cells = "[[5, 2, 1, 3], [5, 3, 1, 4], [5, 4, 1, 2]]";
        let figure = read::mesh(&format!(r#"{{"rays": {points}, "cells": {cells}}}"#));
        let poles = read::planes(r#"{"planes":[[0,0,0,1],[-2,200,0,1],[0,-200,0,1]]}"#);
        Claim::new(&figure, poles, &[0, 1, 2], None).is_whole(radius)
    };
    assert_eq!(held(0.0, 0.0), Ok(Shape::Tessellation));
    assert_eq!(held(0.1, 0.1), Ok(Shape::Tessellation));
    assert!(held(0.1, 0.09).unwrap_err().starts_with("a corner of region"));
}

/// The two regions meet along `x = 1000`, far from where the chart has its centre.
#[test]
fn a_planar_distance_is_a_length() {
    let mesh = r#"{"points": [[0, 0], [1000.25, 70], [0, 900]], "cells": [[0, 1, 2]]}"#;
    let (figure, chart) = (read::mesh(mesh), Chart { centre: [-500.0, 3.0], height: 0.5 });
    let poles = read::planes(r#"{"planes":[[0,0,3000,1],[1,0,0,1]]}"#);
    let distance = Claim::new(&figure, poles, &[0], Some(chart)).distance();
    assert!((distance - 0.25).abs() < 1e-15, "{distance}");
}
