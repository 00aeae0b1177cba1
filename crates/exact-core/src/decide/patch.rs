//! Parts of a mesh, to keep a search and its proof small.

use std::collections::BTreeSet;

use crate::{EdgeId, Surface, VertexId};

/// The vertices that a search may move, and the edges that touch them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Patch {
    /// The vertices, ascending.
    pub vertices: Vec<VertexId>,
    /// The first side of each shared edge at one of them, ascending.
    pub edges: Vec<EdgeId>,
}

impl Patch {
    /// The whole surface.
    pub fn whole(surface: &Surface) -> Self {
        Self { vertices: surface.vertices().collect(), edges: surface.edges().collect() }
    }

    /// The `size` vertices that are the fewest edges away from `seed`.
    pub fn around(surface: &Surface, seed: VertexId, size: usize) -> Self {
        let (mut queue, mut vertices, mut done) = (vec![seed], BTreeSet::from([seed]), 0);
        while let Some(&vertex) = queue.get(done) {
            done += 1;
            let ends = surface.spokes(vertex).map(|edge| surface.head(edge));
            queue.extend(ends.filter(|&end| vertices.len() < size && vertices.insert(end)));
        }
        Self::of(surface, vertices)
    }

    /// The same without the vertices of the rim.
    pub fn inland(self, surface: &Surface) -> Self {
        let is_inland = |&vertex: &VertexId| surface.spokes(vertex).all(|it| surface.is_shared(it));
        Self::of(surface, self.vertices.into_iter().filter(is_inland).collect())
    }

    fn of(surface: &Surface, vertices: BTreeSet<VertexId>) -> Self {
        let spokes = vertices.iter().flat_map(|&vertex| surface.spokes(vertex));
        let edges = spokes.filter(|&edge| surface.is_shared(edge)).map(|it| surface.first_side(it));
        Self {
            edges: Vec::from_iter(BTreeSet::from_iter(edges)),
            vertices: Vec::from_iter(vertices),
        }
    }

    /// A vertex's place among those that may move.
    pub fn place(&self, vertex: VertexId) -> Option<usize> {
        self.vertices.binary_search(&vertex).ok()
    }
}
