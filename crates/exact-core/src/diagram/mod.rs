//! The exact Laguerre diagram of given poles.

mod faces;
mod flat;
mod hull;
mod mixture;

use std::collections::HashMap;

use rayon::prelude::*;

pub use mixture::mixture;

use crate::predicates::{GRAIN, normal_through};
use crate::{CellId, Cells, Pole, Ray, Tessellation, Vector, VertexId};

/// The cells in which each pole `a` has the largest `a·x`.
///
/// Its corners are the faces of the poles' convex hull, so poles that share a face share one
/// corner. The same poles always give the same numbering.
///
/// ```
/// use laguerre_exact_core::{CellId, Diagram, Pole, Vector};
///
/// let octahedron = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1], [0, 0, 0]];
/// let poles = octahedron.map(|v| Pole::from(Vector::from(v)));
/// let diagram = Diagram::of(&poles).unwrap();
/// assert_eq!(diagram.vertex_count(), 8);
/// assert_eq!(diagram.empty_cells().collect::<Vec<_>>(), [CellId(6)]);
/// ```
#[derive(Clone, Debug)]
pub struct Diagram<'a> {
    poles: &'a [Pole],
    corners: Vec<[CellId; 3]>,
    midpoints: Vec<Ray>,
    cells: Cells,
}

impl<'a> Diagram<'a> {
    /// The diagram, or `None` if there are not two different poles. Of equal poles, the first
    /// gets the cell.
    pub fn of(poles: &'a [Pole]) -> Option<Self> {
        let diagram = Self::of_any_copy(poles)?;
        let copies = diagram.duplicates();
        if copies.iter().all(|&(copy, _)| diagram.cells[copy].is_empty()) {
            return Some(diagram);
        }
        // A later copy took a cell. Build again without the copies, and renumber.
        let kept: Vec<_> = diagram
            .cells
            .ids()
            .filter(|cell| copies.binary_search_by_key(cell, |pair| pair.0).is_err())
            .collect();
        let distinct: Vec<_> = kept.iter().map(|cell| poles[cell.index()].clone()).collect();
        let Diagram { corners, midpoints, cells: compact, .. } = Diagram::of_any_copy(&distinct)?;
        let mut cells = Cells::new();
        for cell in diagram.cells.ids() {
            cells.push(
                kept.binary_search(&cell)
                    .map_or(&[][..], |place| &compact[CellId::new(place)])
                    .iter()
                    .copied(),
            );
        }
        let corners = corners.iter().map(|corner| corner.map(|cell| kept[cell.index()])).collect();
        Some(Self { poles, corners, midpoints, cells })
    }

    fn of_any_copy(poles: &'a [Pole]) -> Option<Self> {
        match spanning_poles(poles)[..] {
            [a, b] => Some(flat::hemispheres(poles, [a, b])),
            [a, b, c] => Some(flat::lunes(poles, [a, b, c])),
            [a, b, c, d] => {
                let (corners, cells) = faces::read(poles, &hull::triangles(poles, [a, b, c, d]));
                Some(Self { poles, corners, midpoints: Vec::new(), cells })
            }
            _ => None,
        }
    }

    /// One list of vertices for each pole, anticlockwise; empty if the pole has no cell.
    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    /// The poles that have no cell, ascending.
    pub fn empty_cells(&self) -> impl Iterator<Item = CellId> {
        self.cells.ids().filter(|&cell| self.cells[cell].is_empty())
    }

    /// Each pole that repeats an earlier one, ascending, with the first of its kind.
    pub fn duplicates(&self) -> Vec<(CellId, CellId)> {
        if self.empty_cells().next().is_none() {
            return Vec::new();
        }
        let reduced: Vec<_> =
            self.poles.par_iter().with_min_len(GRAIN).map(Pole::reduced).collect();
        let mut firsts = HashMap::new();
        let pairs = self.cells.ids().zip(&reduced).map(|(cell, pole)| {
            (cell, *firsts.entry((pole.numerator(), pole.denominator())).or_insert(cell))
        });
        pairs.filter(|(cell, first)| cell != first).collect()
    }

    /// The first vertices: those where three or more cells meet. Each is given by three of its
    /// cells, anticlockwise, and its direction is `(b - a) × (c - a)` in their poles.
    pub fn corners(&self) -> &[[CellId; 3]] {
        &self.corners
    }

    /// The remaining vertices, which cut the long edges of lunes and hemispheres into arcs.
    pub fn midpoints(&self) -> &[Ray] {
        &self.midpoints
    }

    /// The number of corners and midpoints.
    pub fn vertex_count(&self) -> usize {
        self.corners.len() + self.midpoints.len()
    }

    /// A vector in the direction of a vertex, not in lowest terms.
    pub fn vector(&self, vertex: VertexId) -> Vector {
        match self.corners.get(vertex.index()) {
            Some(cells) => normal_through(cells.map(|cell| &self.poles[cell.index()])),
            None => self.midpoints[vertex.index() - self.corners.len()].vector().clone(),
        }
    }

    /// All vertices, in lowest terms.
    pub fn rays(&self) -> Vec<Ray> {
        let vertices =
            (0..self.vertex_count()).into_par_iter().with_min_len(GRAIN).map(VertexId::new);
        vertices.map(|vertex| Ray::nonzero(self.vector(vertex).primitive())).collect()
    }

    /// Gives up [`Self::corners`], [`Self::midpoints`] and [`Self::cells`], and with them the
    /// borrow of the poles.
    #[doc(hidden)]
    pub fn into_parts(self) -> (Vec<[CellId; 3]>, Vec<Ray>, Cells) {
        (self.corners, self.midpoints, self.cells)
    }

    /// The diagram as a tessellation, without its empty cells.
    pub fn to_tessellation(&self) -> Tessellation {
        let mut cells = Cells::new();
        self.cells
            .iter()
            .filter(|cell| !cell.is_empty())
            .for_each(|cell| cells.push(cell.iter().copied()));
        Tessellation::from_rays(self.rays(), cells)
            .expect("the normal fan of a polytope tessellates the sphere")
    }
}

/// The first poles that span the line, plane or space in which all of them lie: up to four.
pub(crate) fn spanning_poles(poles: &[Pole]) -> Vec<CellId> {
    let mut offsets =
        (0..).map(CellId).zip(poles).map(|(cell, pole)| (cell, pole.direction_from(&poles[0])));
    let mut span: Vec<_> = offsets.next().map(|(cell, _)| cell).into_iter().collect();
    let Some((second, along)) = offsets.find(|(_, offset)| !offset.is_zero()) else { return span };
    span.push(second);
    let mut normals = offsets.by_ref().map(|(cell, offset)| (cell, along.cross(&offset)));
    let Some((third, normal)) = normals.find(|(_, normal)| !normal.is_zero()) else { return span };
    span.push(third);
    span.extend(offsets.find(|(_, offset)| !offset.dot(&normal).is_zero()).map(|(cell, _)| cell));
    span
}
