//! The areas of cells, from corners that have not been rounded to doubles.

use std::f64::consts::TAU;

use laguerre_exact_core::{Diagram, Vector, VertexId, sides};
use rayon::prelude::*;

use super::settle::FIRST_BITS;
use super::sites::fixed_unit;

pub(super) fn of_cells(diagram: &Diagram) -> Vec<f64> {
    let unit = |vertex| fixed_unit(&diagram.vector(vertex), FIRST_BITS);
    let units: Vec<_> = VertexId::par_range(diagram.vertex_count()).map(unit).collect();
    let area = |cell| {
        let corners = &diagram.cells()[cell];
        by_triangles(corners, &units).unwrap_or_else(|| by_turning(corners, diagram)).max(0.0)
    };
    diagram.cells().par_ids().map(area).collect()
}

/// A fan from the first corner, if the others are near it. The sides are subtracted exactly, so a
/// cell a metre wide keeps its digits.
fn by_triangles(corners: &[VertexId], units: &[Vector]) -> Option<f64> {
    let float = |vector: &Vector| vector.to_xyz_scaled(-FIRST_BITS.cast_signed());
    let first = &units[corners[0].index()];
    let spokes: Vec<_> =
        corners[1..].iter().map(|it| float(&(&units[it.index()] - first))).collect();
    let apex = float(first);
    let near = spokes.iter().all(|spoke| spoke.length() < 1.0);
    near.then(|| spokes.windows(2).map(|pair| apex.triangle_area([pair[0], pair[1]])).sum())
}

/// A full turn less the turns of the boundary, which holds for lunes and hemispheres too.
fn by_turning(corners: &[VertexId], diagram: &Diagram) -> f64 {
    let normal = |[from, to]: [VertexId; 2]| diagram.vector(from).cross(&diagram.vector(to)).unit();
    let normals: Vec<_> = sides(corners).map(normal).collect();
    TAU - sides(&normals).map(|[a, b]| a.angle_to(b)).sum::<f64>()
}
