//! The areas of cells, from corners that have not been rounded to doubles.

use std::f64::consts::TAU;

use laguerre_exact_core::{CellId, Vector, VertexId, Xyz};
use rayon::prelude::*;

use super::reference::Reference;
use super::settle::FIRST_BITS;
use super::sites::fixed_unit;
use crate::{GRAIN, sides};

pub(super) fn of_cells(diagram: &Reference) -> Vec<f64> {
    let unit = |vertex| fixed_unit(&diagram.vector(vertex), FIRST_BITS);
    let units: Vec<_> = diagram.vertices().map(unit).collect();
    let area = |cell: usize| {
        let corners = &diagram.cells[CellId::new(cell)];
        by_triangles(corners, &units).unwrap_or_else(|| by_turning(corners, diagram)).max(0.0)
    };
    (0..diagram.cells.len()).into_par_iter().with_min_len(GRAIN).map(area).collect()
}

/// A fan from the first corner, if the others are near it. The sides are subtracted exactly, so a
/// cell a metre wide keeps its digits.
fn by_triangles(corners: &[VertexId], units: &[Vector]) -> Option<f64> {
    let float = |vector: &Vector| vector.to_xyz_scaled(-FIRST_BITS.cast_signed());
    let first = &units[corners[0].index()];
    let spokes: Vec<_> =
        corners[1..].iter().map(|it| float(&(&units[it.index()] - first))).collect();
    let apex = float(first);
    let half_area = |pair: &[Xyz]| {
        let (b, c) = (apex + pair[0], apex + pair[1]);
        libm::atan2(apex.dot(pair[0].cross(pair[1])), 1.0 + apex.dot(b + c) + b.dot(c))
    };
    let near = spokes.iter().all(|spoke| spoke.length() < 1.0);
    near.then(|| 2.0 * spokes.windows(2).map(half_area).sum::<f64>())
}

/// A full turn less the turns of the boundary, which holds for lunes and hemispheres too.
fn by_turning(corners: &[VertexId], diagram: &Reference) -> f64 {
    let normal = |[from, to]: [VertexId; 2]| diagram.vector(from).cross(&diagram.vector(to)).unit();
    let normals: Vec<_> = sides(corners).map(normal).collect();
    TAU - sides(&normals).map(|[a, b]| libm::atan2(a.cross(b).length(), a.dot(b))).sum::<f64>()
}
