//! Lends the search for whole meshes to a part that covers the sphere.

use laguerre_exact_core::{EdgeId, Surface, Term, VertexId};

use crate::{Bits, Coordinates, FloatMesh, Obstruction, Snapped};

/// The same cells as a whole mesh, with the same numbers, if they have no rim. Its vertices are
/// snapped once more, so what is proved of it is only a proposal for the part.
pub(crate) fn as_whole(part: &Snapped) -> Option<Snapped> {
    (part.chart().is_none() && part.surface.rim().len() == 0).then_some(())?;
    let points = Coordinates::Cartesian(part.units.iter().map(|unit| unit.0).collect());
    let mesh = FloatMesh::new(points, part.surface.cells().clone());
    let mut whole = Snapped::new(&mesh, Bits::DOUBLE).ok()?;
    (whole.rounding, whole.centres) = (part.rounding, part.centres.clone());
    Some(whole)
}

/// A motion as a flow: each edge sends the difference of its ends' vectors from left to right.
pub(crate) fn as_flow(surface: &Surface, motion: &Obstruction) -> Option<Vec<Term>> {
    let spin = |vertex: VertexId| {
        let place = motion.spins.binary_search_by_key(&vertex, |spin| spin.0);
        place.map(|place| motion.spins[place].1.clone()).unwrap_or_default()
    };
    let mut skipped = motion.skipped.clone();
    skipped.sort_unstable();
    let far_end = |mut edge: EdgeId| {
        while skipped.binary_search(&surface.head(edge)).is_ok() {
            edge = surface.next(edge);
        }
        surface.head(edge)
    };
    let term = |&[tail, head, witness]: &[VertexId; 3]| {
        let edge = surface.spokes(tail).find(|&edge| far_end(edge) == head)?;
        let vector = &spin(tail) - &spin(head);
        Some(Term { cells: surface.beside(edge), vector, vertices: [tail, head, witness] })
    };
    motion.witnesses.iter().map(term).collect()
}
