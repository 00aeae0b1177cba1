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
/// `order` lists its cells as the mesh is to have them.
pub(super) fn float_mesh(
    diagram: Diagram,
    order: &[usize],
    mut points: Vec<[f64; 3]>,
) -> FloatMesh {
    let at = |vertex: VertexId| Xyz(points[vertex.index()]);
    let is_opposite = |a: Xyz, b: Xyz| (a + b).largest() < OPPOSITE;
    let is_long = |&[a, b]: &[VertexId; 2]| a < b && is_opposite(at(a), at(b));
    let is_sound = |cell| {
        sides(&diagram.cells()[cell]).all(|[a, b]| at(a) != at(b) && !is_opposite(at(a), at(b)))
    };
    let (cells, sound) = (diagram.cells().selected(order), diagram.cells().par_ids().all(is_sound));
    if sound {
        return FloatMesh::new(Coordinates::Cartesian(points), cells);
    }
    let long: Vec<_> = cells.sides().filter(is_long).collect();

    let mut halfway = HashMap::new();
    for [from, to] in long {
        // A quarter turn from the start is within `OPPOSITE` of halfway, and is rational.
        let start = diagram.vector(from);
        let middle = start.cross(&diagram.vector(to)).cross(&start);
        halfway.insert([from, to], VertexId::new(points.len()));
        points.push(rounded(&fixed_unit(&middle, FIRST_BITS), FIRST_BITS));
    }
    let stops = |[a, b]: [VertexId; 2]| [Some(a), halfway.get(&[a.min(b), a.max(b)]).copied()];
    let cut = cells.iter().map(|cell| sides(cell).flat_map(stops).flatten()).collect();
    FloatMesh::contracted(&points, &cut)
}
