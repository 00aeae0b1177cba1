//! Sets of vertices that are treated as one.

use laguerre_exact_core::{Cells, VertexId};

/// A union-find structure. The root of a cluster is its lowest vertex.
#[derive(Clone)]
pub(crate) struct Clusters(Vec<VertexId>);

impl Clusters {
    pub fn new(count: usize) -> Self {
        Self((0..count).map(VertexId::new).collect())
    }

    pub fn root(&mut self, mut vertex: VertexId) -> VertexId {
        while self.0[vertex.index()] != vertex {
            let grandparent = self.0[self.0[vertex.index()].index()];
            self.0[vertex.index()] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    /// Says whether the two were apart.
    pub fn join(&mut self, a: VertexId, b: VertexId) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b).index()] = a.min(b);
        a != b
    }

    /// The cells over the clusters' roots, without corners that repeat the one before.
    pub fn renamed(&mut self, cells: &Cells) -> Cells {
        if self.0.iter().zip(0..).all(|(parent, own)| parent.0 == own) {
            return cells.renamed(|vertex| vertex);
        }
        cells.renamed(|vertex| self.root(vertex))
    }
}
