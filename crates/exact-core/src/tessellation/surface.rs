//! How cells join, with no geometry.

use std::iter;

use super::Defect;
use crate::{CellId, Cells, EdgeId, VertexId};

/// Cells that close up into a surface like a sphere's, all wound the same way.
///
/// Each edge appears twice, once in each of its cells; the two are twins.
#[derive(Clone, Debug)]
pub struct Surface {
    cells: Cells,
    owners: Vec<CellId>,
    twins: Vec<EdgeId>,
    degrees: Vec<u32>,
    /// For each vertex in use, one edge that starts there.
    leaving: Vec<EdgeId>,
}

impl Surface {
    /// Joins cells along their edges. Cells may come in either winding; cell 0 keeps its own.
    /// Vertices that no cell lists are allowed, and have degree zero.
    pub fn new(cells: Cells, vertex_count: usize) -> Result<Self, Defect> {
        let degrees = count_corners(&cells, vertex_count)?;
        let owners = owners(&cells);
        let mut surface = Self { cells, owners, twins: Vec::new(), degrees, leaving: Vec::new() };
        surface.twins = surface.pair_edges()?;
        surface.reverse(&surface.cells_wound_backwards()?);
        surface.check_is_sphere()?;
        Ok(surface)
    }

    /// The cells, in input order.
    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    /// The vertices that some cell lists.
    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + Clone {
        (0..self.degrees.len()).map(VertexId::new).filter(|&vertex| self.degree(vertex) > 0)
    }

    /// One of the two sides of every edge.
    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + Clone {
        (0..self.twins.len()).map(EdgeId::new).filter(|&edge| edge < self.twin(edge))
    }

    /// The number of edges at a vertex.
    #[inline]
    pub fn degree(&self, vertex: VertexId) -> usize {
        self.degrees[vertex.index()] as usize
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

    /// The edges that start at a vertex, anticlockwise if the cells are.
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
        self.cells.corners()[edge.index()]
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

    /// The cell that an edge belongs to.
    #[inline]
    pub fn left(&self, edge: EdgeId) -> CellId {
        self.owners[edge.index()]
    }

    /// The cell across an edge.
    #[inline]
    pub fn right(&self, edge: EdgeId) -> CellId {
        self.left(self.twin(edge))
    }

    /// The same edge, run the other way in the other cell.
    #[inline]
    pub fn twin(&self, edge: EdgeId) -> EdgeId {
        self.twins[edge.index()]
    }

    /// The edge that follows in the same cell.
    #[inline]
    pub fn next(&self, edge: EdgeId) -> EdgeId {
        let cell = self.left(edge);
        if self.owners.get(edge.index() + 1) == Some(&cell) {
            EdgeId(edge.0 + 1)
        } else {
            EdgeId::new(self.cells.range(cell).start)
        }
    }

    /// The edge that comes before in the same cell.
    #[inline]
    pub fn previous(&self, edge: EdgeId) -> EdgeId {
        let cell = self.left(edge);
        if edge.0 > 0 && self.owners[edge.index() - 1] == cell {
            EdgeId(edge.0 - 1)
        } else {
            EdgeId::new(self.cells.range(cell).end - 1)
        }
    }

    /// The edges of a spanning tree of the cells, breadth first from cell 0. The left cell of
    /// each has been reached before, and its right cell is new.
    pub fn spanning_tree(&self) -> Vec<EdgeId> {
        let mut reached = vec![false; self.cells.len()];
        reached[0] = true;
        let mut tree = Vec::with_capacity(self.cells.len());
        let (mut cell, mut done) = (CellId(0), 0);
        loop {
            let is_new =
                |&edge: &EdgeId| !std::mem::replace(&mut reached[self.right(edge).index()], true);
            tree.extend(self.boundary(cell).filter(is_new));
            let Some(&edge) = tree.get(done) else { return tree };
            (cell, done) = (self.right(edge), done + 1);
        }
    }

    /// The same surface with every cell wound the other way.
    pub fn reversed(mut self) -> Self {
        self.reverse(&vec![true; self.cells.len()]);
        self
    }

    /// This surface in the numbers of the `cells` that it is a renumbered copy of, and the number
    /// there of each of its edges. `origins` and `vertices` give each cell's and vertex's position
    /// in the original.
    pub(super) fn restored(
        &self,
        mut cells: Cells,
        origins: &[usize],
        vertices: &[usize],
    ) -> (Self, Vec<EdgeId>) {
        let mut edges = Vec::with_capacity(self.twins.len());
        for (corners, &origin) in self.cells.iter().zip(origins) {
            let origin = CellId::new(origin);
            // No two corners of a cell are equal, so the first tells whether it was turned round.
            if vertices[corners[0].index()] != cells[origin][0].index() {
                cells.reverse(origin);
            }
            edges.extend(cells.range(origin).map(EdgeId::new));
        }
        let twins = || {
            let mut twins = vec![EdgeId(0); edges.len()];
            for (edge, twin) in edges.iter().zip(&self.twins) {
                twins[edge.index()] = edges[twin.index()];
            }
            twins
        };
        let others = || {
            let mut degrees = vec![0; vertices.len()];
            vertices.iter().zip(&self.degrees).for_each(|(&old, &degree)| degrees[old] = degree);
            (owners(&cells), degrees, leaving(&cells, vertices.len()))
        };
        let (twins, (owners, degrees, leaving)) = rayon::join(twins, others);
        (Self { cells, owners, twins, degrees, leaving }, edges)
    }

    /// Finds twins by sorting the edges under their lower vertex.
    fn pair_edges(&self) -> Result<Vec<EdgeId>, Defect> {
        let sides = || {
            (0..self.owners.len()).map(EdgeId::new).map(|edge| {
                let [tail, head] = self.ends(edge);
                (tail.min(head).index(), (tail.max(head), edge))
            })
        };
        let mut starts = vec![0_u32; self.degrees.len() + 1];
        sides().for_each(|(low, _)| starts[low] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut sorted = vec![(VertexId(0), EdgeId(0)); self.owners.len()];
        for (low, side) in sides() {
            starts[low] -= 1;
            sorted[starts[low] as usize] = side;
        }
        let mut twins = vec![EdgeId(0); sorted.len()];
        for bounds in starts.windows(2) {
            let bucket = &mut sorted[bounds[0] as usize..bounds[1] as usize];
            bucket.sort_unstable();
            for same in bucket.chunk_by(|a, b| a.0 == b.0) {
                let &[(_, first), (_, second)] = same else {
                    let edge = same[same.len() - 1].1;
                    let defect =
                        if same.len() == 1 { Defect::OpenEdge } else { Defect::CrowdedEdge };
                    return Err(defect(self.left(edge), self.tail(edge), self.head(edge)));
                };
                twins[first.index()] = second;
                twins[second.index()] = first;
            }
        }
        Ok(twins)
    }

    /// For each cell, whether it is wound against cell 0.
    fn cells_wound_backwards(&self) -> Result<Vec<bool>, Defect> {
        let mut backwards = vec![None; self.cells.len()];
        backwards[0] = Some(false);
        let mut pending = vec![(CellId(0), false)];
        while let Some((cell, flipped)) = pending.pop() {
            for edge in self.boundary(cell) {
                let neighbour = self.right(edge);
                let wanted = flipped ^ (self.tail(edge) == self.tail(self.twin(edge)));
                match backwards[neighbour.index()].replace(wanted) {
                    None => pending.push((neighbour, wanted)),
                    Some(known) if known != wanted => return Err(Defect::OneSided(neighbour)),
                    Some(_) => {}
                }
            }
        }
        self.cells
            .ids()
            .map(|cell| backwards[cell.index()].ok_or(Defect::Disconnected(cell)))
            .collect()
    }

    fn reverse(&mut self, chosen: &[bool]) {
        if chosen.contains(&true) {
            // Turning a list round turns its edges round too, except the one that closes it.
            let mut places: Vec<_> = (0..self.twins.len()).map(EdgeId::new).collect();
            for cell in self.cells.ids().filter(|cell| chosen[cell.index()]) {
                let range = self.cells.range(cell);
                places[range.start..range.end - 1].reverse();
                self.cells.reverse(cell);
            }
            self.twins = places.iter().map(|&old| places[self.twin(old).index()]).collect();
        }
        self.leaving = leaving(&self.cells, self.degrees.len());
    }

    fn check_is_sphere(&self) -> Result<(), Defect> {
        // A ring has at least two edges, so a vertex with two rings has at least four.
        for vertex in self.vertices().filter(|&vertex| self.degree(vertex) >= 4) {
            if self.spokes(vertex).skip(1).any(|edge| edge == self.leaving[vertex.index()]) {
                return Err(Defect::PinchedVertex(vertex));
            }
        }
        let euler =
            (self.vertices().count() + self.cells.len()) as i64 - self.twins.len() as i64 / 2;
        if euler == 2 { Ok(()) } else { Err(Defect::NotASphere(euler)) }
    }
}

fn owners(cells: &Cells) -> Vec<CellId> {
    let mut owners = Vec::with_capacity(cells.corners().len());
    cells.ids().for_each(|cell| owners.extend(iter::repeat_n(cell, cells[cell].len())));
    owners
}

/// For each vertex, the last edge that starts there.
fn leaving(cells: &Cells, vertex_count: usize) -> Vec<EdgeId> {
    let mut leaving = vec![EdgeId(0); vertex_count];
    for (edge, vertex) in cells.corners().iter().enumerate() {
        leaving[vertex.index()] = EdgeId::new(edge);
    }
    leaving
}

/// How many cells list each vertex, once every list is known to be well formed.
fn count_corners(cells: &Cells, vertex_count: usize) -> Result<Vec<u32>, Defect> {
    if cells.is_empty() {
        return Err(Defect::NoCells);
    }
    let mut seen = vec![(0_u32, CellId(u32::MAX)); vertex_count];
    for cell in cells.ids() {
        if cells[cell].len() < 3 {
            return Err(Defect::TooFewVertices(cell));
        }
        for &vertex in &cells[cell] {
            let (count, last) =
                seen.get_mut(vertex.index()).ok_or(Defect::UnknownVertex(cell, vertex))?;
            if *last == cell {
                return Err(Defect::RepeatedVertex(cell, vertex));
            }
            (*count, *last) = (*count + 1, cell);
        }
    }
    Ok(seen.into_iter().map(|(count, _)| count).collect())
}
