//! Repairs what rounding does to edges: it leaves some with no length, and some with no course.

use std::collections::HashMap;

use laguerre_exact_core::{Diagram, VertexId, Xyz, sides};
use rayon::prelude::*;

use super::round::rounded;
use super::settle::FIRST_BITS;
use super::sites::fixed_unit;
use crate::{Coordinates, FloatMesh};

/// An edge whose ends are this near to opposite gets a vertex halfway. Rounding its ends could
/// otherwise swing its middle by `1e-10` radians, a tenth of the default radius, and by five times
/// that once they are written in degrees.
const OPPOSITE: f64 = 2e-6;

/// The diagram over its rounded vertices, with equal neighbours merged and half circles cut.
pub(super) fn float_mesh(diagram: Diagram, mut points: Vec<[f64; 3]>) -> FloatMesh {
    let at = |vertex: VertexId| Xyz(points[vertex.index()]);
    let edges = diagram.cells().par_ids().flat_map_iter(|cell| sides(&diagram.cells()[cell]));
    let (short, long): (Vec<_>, Vec<_>) = edges
        .filter(|&[a, b]| a < b && (at(a) == at(b) || (at(a) + at(b)).largest() < OPPOSITE))
        .partition(|&[a, b]| at(a) == at(b));
    if short.is_empty() && long.is_empty() {
        return FloatMesh::new(Coordinates::Cartesian(points), diagram.into_parts().2);
    }

    let mut halfway = HashMap::new();
    for [from, to] in long {
        // A quarter turn from the start is within `OPPOSITE` of halfway, and is rational.
        let start = diagram.vector(from);
        let middle = start.cross(&diagram.vector(to)).cross(&start);
        halfway.insert([from, to], VertexId::new(points.len()));
        points.push(rounded(&fixed_unit(&middle, FIRST_BITS), FIRST_BITS));
    }
    let stops = |[a, b]: [VertexId; 2]| [Some(a), halfway.get(&[a.min(b), a.max(b)]).copied()];
    let cut = diagram.cells().iter().map(|cell| sides(cell).flat_map(stops).flatten()).collect();
    FloatMesh::contracted(&points, &cut)
}
