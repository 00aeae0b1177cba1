//! Tessellations of the sphere that are known to be valid.
//!
//! Cells that close up into a connected surface, each with a simple boundary, and that go round
//! every vertex exactly once, make a covering of the sphere. The sphere has no covering but
//! itself, so they cover it once.

mod cones;
mod defect;
mod join;
mod simple;
mod sorted;
mod surface;

use rayon::prelude::*;

pub use cones::order_cones;
pub use defect::Defect;
pub(crate) use simple::self_crossing;
pub(crate) use sorted::Sorted;
pub use surface::Surface;

use crate::predicates::{Compass, Direction, Directions, parallel, turn};
use crate::{CellId, Cells, EdgeId, GRAIN, Ray, SpherePoint, Vector, VertexId, Xyz};

/// Cells that cover the sphere exactly once, with edges on great circles.
///
/// Every cell is wound anticlockwise, seen from outside. Cells need not be convex.
///
/// ```
/// use laguerre_exact_core::{Cells, Defect, Ray, Tessellation};
///
/// let corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]];
/// let rays = corners.map(|v| Ray::new(v.into()).unwrap()).to_vec();
/// let cells = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];
/// assert!(Tessellation::from_rays(rays.clone(), Cells::from_lists(cells)).is_ok());
///
/// let with_hole = Tessellation::from_rays(rays, Cells::from_lists(&cells[1..]));
/// assert!(matches!(with_hole, Err(Defect::OpenEdge(..))));
/// ```
#[derive(Clone, Debug)]
pub struct Tessellation {
    directions: Directions,
    surface: Surface,
    /// The edges at whose start their cell does not turn strictly left.
    blunt: Vec<EdgeId>,
    sorted: Option<Box<Sorted>>,
}

impl Tessellation {
    /// Validates cells over rational points of the sphere. Cells may come in either winding.
    pub fn from_points(points: Vec<SpherePoint>, cells: Cells) -> Result<Self, Defect> {
        Self::from_rays(points.into_iter().map(Ray::from).collect(), cells)
    }

    /// Validates cells over directions. Cells may come in either winding.
    pub fn from_rays(rays: Vec<Ray>, cells: Cells) -> Result<Self, Defect> {
        let directions = Directions::new(rays);
        if cells.len() < sorted::MANY_CELLS {
            Self::validate(directions, cells)
        } else {
            sorted::validate(directions, cells)
        }
    }

    fn validate(directions: Directions, cells: Cells) -> Result<Self, Defect> {
        let surface = Surface::new(cells, directions.rays.len())?;
        let mut candidate = Self { directions, surface, blunt: Vec::new(), sorted: None };
        candidate.check_cells(|cell| candidate.degenerate_edge(cell))?;
        let branch =
            candidate.surface.vertices().find(|&vertex| candidate.surface.degree(vertex) > 2);
        if branch.is_some_and(|vertex| !candidate.winds_once(vertex)) {
            candidate.surface = candidate.surface.reversed();
        }
        candidate.blunt = candidate
            .par_cells()
            .flat_map_iter(|cell| candidate.surface.boundary(cell))
            .filter(|&edge| candidate.turn_into(edge).is_le())
            .collect();
        candidate.check_vertices()?;
        candidate.check_cells(|cell| {
            let crossing = self_crossing(&candidate.cells()[cell], &candidate.directions);
            crossing.map(|vertex| Defect::SelfCrossing(cell, vertex))
        })?;
        Ok(candidate)
    }

    /// How the cells join.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// Each cell's vertices, anticlockwise.
    pub fn cells(&self) -> &Cells {
        self.surface.cells()
    }

    /// The vertices.
    pub fn rays(&self) -> &[Ray] {
        &self.directions.rays
    }

    /// The vertices as floats, each from [`Vector::unit`].
    pub fn units(&self) -> &[Xyz] {
        &self.directions.units
    }

    /// `u × v` for the edge `u → v`: a normal of its plane that points into its cell.
    pub fn normal(&self, edge: EdgeId) -> Vector {
        let [tail, head] = self.surface.ends(edge);
        self.vector(tail).cross(self.vector(head))
    }

    #[inline]
    pub(crate) fn vector(&self, vertex: VertexId) -> &Vector {
        self.rays()[vertex.index()].vector()
    }

    #[inline]
    pub(crate) fn direction(&self, vertex: VertexId) -> Direction<'_> {
        self.directions.at(vertex)
    }

    /// The same tessellation in spatial order, if it is large and of degree 3.
    pub(crate) fn sorted(&self) -> Option<&Sorted> {
        self.sorted.as_deref()
    }

    /// The edges that start at a flat or reflex corner of their cell.
    pub(crate) fn blunt_corners(&self) -> &[EdgeId] {
        &self.blunt
    }

    /// How a cell's boundary turns at the start of one of its edges.
    pub(crate) fn turn_into(&self, edge: EdgeId) -> std::cmp::Ordering {
        let before = self.surface.tail(self.surface.previous(edge));
        let [corner, after] = self.surface.ends(edge);
        turn(self.direction(before), self.direction(corner), self.direction(after))
    }

    pub(crate) fn par_cells(&self) -> impl IndexedParallelIterator<Item = CellId> + use<> {
        self.cells().par_ids()
    }

    fn check_cells(
        &self,
        defect: impl Fn(CellId) -> Option<Defect> + Sync + Send,
    ) -> Result<(), Defect> {
        self.par_cells().find_map_first(defect).map_or(Ok(()), Err)
    }

    fn degenerate_edge(&self, cell: CellId) -> Option<Defect> {
        let mut edges = self.surface.boundary(cell).map(|edge| self.surface.ends(edge));
        let [tail, head] =
            edges.find(|&[tail, head]| parallel(self.direction(tail), self.direction(head)))?;
        Some(Defect::DegenerateEdge(tail, head))
    }

    fn check_vertices(&self) -> Result<(), Defect> {
        // The angles at a vertex make whole turns, and up to four below half a turn make one.
        let crowded = self.surface.vertices().filter(|&vertex| self.surface.degree(vertex) > 4);
        let mut doubtful: Vec<_> =
            self.blunt.iter().map(|&edge| self.surface.tail(edge)).chain(crowded).collect();
        doubtful.sort_unstable();
        doubtful.dedup();
        let overlap =
            doubtful.par_iter().with_min_len(GRAIN).find_first(|&&vertex| !self.winds_once(vertex));
        overlap.map_or(Ok(()), |&vertex| Err(Defect::OverlapAtVertex(vertex)))
    }

    /// Whether the edges at a vertex stand in strictly anticlockwise order.
    fn winds_once(&self, vertex: VertexId) -> bool {
        let mut ends =
            self.surface.spokes(vertex).map(|edge| self.direction(self.surface.head(edge)));
        let Some(zero) = ends.next() else { return true };
        let compass = Compass { axis: self.direction(vertex), zero };
        let mut last = (false, zero);
        ends.map(|end| (compass.past_half(end), end))
            .all(|end| compass.compare(std::mem::replace(&mut last, end), end).is_lt())
    }
}
