//! The judge, on meshes whose distances are known.

use crate::judge::{Pole, Shape, Wide, judge, judge_part};

fn held(
    points: &[[f64; 3]],
    cells: &[&[usize]],
    sites: &[[f64; 4]],
    radius: f64,
) -> Result<Shape, String> {
    let vertices: Vec<_> = points.iter().copied().map(Wide::direction).collect();
    let cells: Vec<_> = cells.iter().map(|ring| ring.to_vec()).collect();
    let poles: Vec<_> = sites.iter().map(|&[x, y, z, r]| Pole::of_site([x, y, z], r)).collect();
    judge(&vertices, &cells, &poles, &Vec::from_iter(0..cells.len()), radius)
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
    let poles = QUARTERS.map(|[x, y, z, r]| Pole::of_site([x, y, z], r));
    let held = |points: [[f64; 3]; 3], radius| {
        judge_part(&points.map(Wide::direction), &[vec![0, 1, 2]], &poles, &[0], radius)
    };
    let (beyond, angle) = ([[4.0, -1.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0]], 0.25_f64.atan());
    assert_eq!(held(beyond, 1.000_001 * angle), Ok(()));
    assert!(held(beyond, 0.999_999 * angle).unwrap_err().starts_with("a vertex"));
    let swung = [[0.0, -1e-9, 1.0], [0.0, -1e-9, -1.0], [1.0, 1.0, 0.0]];
    assert!(held(swung, 1e-8).unwrap_err().starts_with("cell 0 has the point"));
}
