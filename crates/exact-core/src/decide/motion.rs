//! The proof of a no: a motion of some vertices.

use std::collections::BTreeMap;

use crate::{CellId, EdgeId, Tessellation, Vector, VertexId};

/// A vector `g` for some vertices, zero elsewhere, with `(g_u - g_v)·(u × v) ≥ 0` on every edge
/// and `> 0` on one. It exists only once that is confirmed.
///
/// Turning each vertex `v` with velocity `g × v` then shortens an edge and lengthens none, which
/// no Laguerre diagram allows.
#[derive(Clone, Debug)]
pub struct Motion {
    spins: BTreeMap<VertexId, Vector>,
}

impl Motion {
    /// Accepts the vectors if they are such a motion of the tessellation.
    pub fn confirm(
        tessellation: &Tessellation,
        spins: impl IntoIterator<Item = (VertexId, Vector)>,
    ) -> Option<Self> {
        let motion =
            Self { spins: spins.into_iter().filter(|(_, spin)| !spin.is_zero()).collect() };
        if motion.spins.keys().any(|vertex| vertex.index() >= tessellation.rays().len()) {
            return None;
        }
        let mut shortens = false;
        for edge in motion.edges(tessellation) {
            let rate = motion.shortening(tessellation, edge);
            if rate.is_lt() {
                return None;
            }
            shortens |= rate.is_gt();
        }
        shortens.then_some(motion)
    }

    /// The vertices that move, ascending, each with its vector.
    pub fn spins(&self) -> impl ExactSizeIterator<Item = (VertexId, &Vector)> {
        self.spins.iter().map(|(&vertex, spin)| (vertex, spin))
    }

    /// The cells beside the edges that get shorter, ascending.
    pub(super) fn squeezed_cells(&self, tessellation: &Tessellation) -> Vec<CellId> {
        let surface = tessellation.surface();
        let shortened =
            self.edges(tessellation).filter(|&edge| self.shortening(tessellation, edge).is_gt());
        let mut cells: Vec<_> = shortened.flat_map(|edge| surface.beside(edge)).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    /// The edges with a moving end.
    fn edges(&self, tessellation: &Tessellation) -> impl Iterator<Item = EdgeId> {
        self.spins.keys().flat_map(|&vertex| tessellation.surface().spokes(vertex))
    }

    fn shortening(&self, tessellation: &Tessellation, edge: EdgeId) -> std::cmp::Ordering {
        let still = Vector::ZERO;
        let [tail, head] =
            tessellation.surface().ends(edge).map(|end| self.spins.get(&end).unwrap_or(&still));
        (tail - head).dot(&tessellation.normal(edge)).sign()
    }
}
