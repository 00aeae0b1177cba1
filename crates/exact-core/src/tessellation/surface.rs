//! How cells join, with no geometry: the one half-edge structure.

use std::collections::VecDeque;

use crate::{CellId, Cells, EdgeId, VertexId};

/// Cells joined along their edges, all wound the same way.
///
/// Each edge has two sides, which are twins. Where only one cell has an edge, its twin belongs to
/// the face [`CellId::OUTER`], so every step from side to side works at the rim too.
///
/// ```
/// use laguerre_exact_core::{CellId, Cells, Surface};
///
/// let square = Surface::with_rim(Cells::from_lists([[0, 1, 2], [0, 2, 3]]), 4)?;
/// assert_eq!((square.edges().count(), square.rim().count()), (1, 4));
/// assert!(square.rim().all(|edge| square.right(edge) == CellId::OUTER));
/// # Ok::<(), laguerre_exact_core::Defect>(())
/// ```
#[derive(Clone, Debug)]
pub struct Surface {
    pub(super) cells: Cells,
    /// The face of each of the cells' sides. Those of the outer face are numbered after them.
    pub(super) owners: Vec<CellId>,
    pub(super) outer: Vec<OuterSide>,
    pub(super) twins: Vec<EdgeId>,
    pub(super) degrees: Vec<u32>,
    /// For each vertex in use, one edge that starts there.
    pub(super) leaving: Vec<EdgeId>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OuterSide {
    pub tail: VertexId,
    pub previous: EdgeId,
    pub next: EdgeId,
}

impl Surface {
    /// The cells, in input order.
    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    /// The vertices that some cell lists.
    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + Clone {
        (0..self.degrees.len()).map(VertexId::new).filter(|&vertex| self.degree(vertex) > 0)
    }

    /// The first side of every edge between two cells.
    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + Clone {
        let sides = (0..self.owners.len()).map(EdgeId::new);
        sides.filter(|&edge| edge < self.twin(edge) && self.is_shared(edge))
    }

    /// The cell's side of every other edge.
    pub fn rim(&self) -> impl ExactSizeIterator<Item = EdgeId> + Clone {
        self.twins[self.owners.len()..].iter().copied()
    }

    /// Whether an edge lies between two cells, and so has a fold.
    #[inline]
    pub fn is_shared(&self, edge: EdgeId) -> bool {
        self.outer.is_empty() || edge.max(self.twin(edge)).index() < self.owners.len()
    }

    /// The side that stands for an edge in [`Self::edges`] or [`Self::rim`].
    #[inline]
    pub fn first_side(&self, edge: EdgeId) -> EdgeId {
        edge.min(self.twin(edge))
    }

    /// The number of edges at a vertex.
    #[inline]
    pub fn degree(&self, vertex: VertexId) -> usize {
        self.degrees[vertex.index()] as usize
    }

    /// Whether three cells meet at a vertex, and no rim.
    #[inline]
    pub fn is_threefold(&self, vertex: VertexId) -> bool {
        self.degree(vertex) == 3
            && (self.outer.is_empty() || self.spokes(vertex).all(|edge| self.is_shared(edge)))
    }

    /// Whether three edges meet at every vertex.
    pub fn is_cubic(&self) -> bool {
        self.degrees.iter().all(|&degree| degree == 3 || degree == 0)
    }

    /// A cell's edges, in order.
    #[inline]
    pub fn boundary(&self, cell: CellId) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        self.cells.range(cell).map(EdgeId::new)
    }

    /// A cell's edges that are shared, each with the cell across it.
    #[inline]
    pub fn neighbours(&self, cell: CellId) -> impl Iterator<Item = (EdgeId, CellId)> + Clone {
        self.boundary(cell).map(|edge| (edge, self.right(edge))).filter(|it| it.1 != CellId::OUTER)
    }

    /// The edges that start at a vertex, anticlockwise if the cells are. Cells that meet only at
    /// this vertex come in no set order.
    #[inline]
    pub fn spokes(&self, vertex: VertexId) -> impl Iterator<Item = EdgeId> + Clone {
        let mut edge = self.leaving[vertex.index()];
        (0..self.degree(vertex)).map(move |step| {
            if step > 0 {
                edge = self.twin(self.previous(edge));
            }
            edge
        })
    }

    /// Where an edge starts.
    #[inline]
    pub fn tail(&self, edge: EdgeId) -> VertexId {
        self.cells.corners().get(edge.index()).copied().unwrap_or_else(|| self.outside(edge).tail)
    }

    /// Where an edge ends.
    #[inline]
    pub fn head(&self, edge: EdgeId) -> VertexId {
        self.tail(self.next(edge))
    }

    /// Where an edge starts and ends.
    #[inline(always)]
    pub fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        [self.tail(edge), self.head(edge)]
    }

    /// The face that an edge belongs to.
    #[inline]
    pub fn left(&self, edge: EdgeId) -> CellId {
        self.owners.get(edge.index()).copied().unwrap_or(CellId::OUTER)
    }

    /// The face across an edge.
    #[inline]
    pub fn right(&self, edge: EdgeId) -> CellId {
        self.left(self.twin(edge))
    }

    /// The faces to the left and to the right of an edge.
    #[inline]
    pub fn beside(&self, edge: EdgeId) -> [CellId; 2] {
        [self.left(edge), self.right(edge)]
    }

    /// The same edge, run the other way in the other face.
    #[inline]
    pub fn twin(&self, edge: EdgeId) -> EdgeId {
        self.twins[edge.index()]
    }

    /// The edge that follows in the same face.
    #[inline]
    pub fn next(&self, edge: EdgeId) -> EdgeId {
        let Some(&cell) = self.owners.get(edge.index()) else { return self.outside(edge).next };
        if self.owners.get(edge.index() + 1) == Some(&cell) {
            EdgeId(edge.0 + 1)
        } else {
            EdgeId::new(self.cells.range(cell).start)
        }
    }

    /// The edge that comes before in the same face.
    #[inline]
    pub fn previous(&self, edge: EdgeId) -> EdgeId {
        let Some(&cell) = self.owners.get(edge.index()) else { return self.outside(edge).previous };
        if edge.0 > 0 && self.owners[edge.index() - 1] == cell {
            EdgeId(edge.0 - 1)
        } else {
            EdgeId::new(self.cells.range(cell).end - 1)
        }
    }

    #[cold]
    fn outside(&self, edge: EdgeId) -> OuterSide {
        self.outer[edge.index() - self.owners.len()]
    }

    /// A value for each cell, spread breadth first from that of cell 0; it is how folds add up to
    /// poles. `step` gets an edge and the value to its left, and gives the one to its right, or
    /// `None` to bar that edge. `None` if some cell is not reached.
    pub fn spread<T>(
        &self,
        first: T,
        mut step: impl FnMut(EdgeId, &T) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut values: Vec<_> = self.cells.ids().map(|_| None).collect();
        values[0] = Some(first);
        let mut pending = VecDeque::from([CellId(0)]);
        while let Some(cell) = pending.pop_front() {
            for (edge, other) in self.neighbours(cell) {
                if values[other.index()].is_none() {
                    values[other.index()] = step(edge, values[cell.index()].as_ref()?);
                    pending.extend(values[other.index()].is_some().then_some(other));
                }
            }
        }
        values.into_iter().collect()
    }

    /// The edges of a spanning tree of the cells that cell 0 is joined to, breadth first. The left
    /// cell of each has been reached before, and its right cell is new.
    pub fn spanning_tree(&self) -> Vec<EdgeId> {
        let mut tree = Vec::with_capacity(self.cells.len());
        self.spread((), |edge, ()| {
            tree.push(edge);
            Some(())
        });
        tree
    }
}
