//! Tessellations of the sphere that are known to be valid.
//!
//! Cells that close up into a connected surface, each with a simple boundary, and that go round
//! every vertex exactly once, make a covering of the sphere. The sphere has no covering but
//! itself, so they cover it once.

mod cones;
mod defect;
mod join;
mod sides;
mod simple;
mod surface;

use std::cmp::Ordering;

use rayon::prelude::*;

pub use cones::order_cones;
pub use defect::Defect;
pub(crate) use simple::self_crossing;
pub use surface::Surface;

use crate::parallel::map_rings;
use crate::predicates::{Compass, Direction, Directions, filtered_turn, parallel, turn};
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
}

impl Tessellation {
    /// Validates cells over rational points of the sphere. Cells may come in either winding.
    pub fn from_points(points: Vec<SpherePoint>, cells: Cells) -> Result<Self, Defect> {
        Self::from_rays(points.into_iter().map(Ray::from).collect(), cells)
    }

    /// Validates cells over directions. Cells may come in either winding.
    pub fn from_rays(rays: Vec<Ray>, cells: Cells) -> Result<Self, Defect> {
        Self::validate(rays, cells).map_err(|(defect, _)| defect)
    }

    /// Like [`Self::from_rays`]. With a defect come the unit vectors, which tell where it is.
    #[doc(hidden)]
    pub fn validate(rays: Vec<Ray>, cells: Cells) -> Result<Self, (Defect, Vec<Xyz>)> {
        let directions = Directions::new(rays);
        let surface = match Surface::new(cells, directions.rays.len()) {
            Ok(surface) => surface,
            Err(defect) => return Err((defect, directions.units)),
        };
        let mut it = Self { directions, surface, blunt: Vec::new() };
        let (units, corners) = (it.units(), it.cells().corners());
        let ring = |side: EdgeId| corners[side.index()];
        let turns = map_rings(it.cells(), ring, |it| units[it.index()], |_, it| plain_turn(it));
        let unsure = it.cells().ids().filter(|cell| turns[cell.index()].is_none());
        if let Some(defect) = unsure.filter_map(|cell| it.degenerate_edge(cell)).next() {
            return Err((defect, it.directions.units));
        }
        let branch = it.surface.vertices().find(|&vertex| it.surface.degree(vertex) > 2);
        let backwards = branch.is_some_and(|vertex| !it.winds_once(vertex));
        if backwards {
            it.surface = it.surface.reversed();
        }
        let plain = Some(if backwards { Ordering::Less } else { Ordering::Greater });
        let others: Vec<_> = it.cells().ids().filter(|cell| turns[cell.index()] != plain).collect();
        let others = || others.par_iter().with_min_len(GRAIN).copied();
        let edges = others().flat_map_iter(|cell| it.surface.boundary(cell));
        it.blunt = edges.filter(|&edge| it.turn_into(edge).is_le()).collect();
        let crossing = |cell| {
            self_crossing(&it.cells()[cell], &it.directions)
                .map(|at| Defect::SelfCrossing(cell, at))
        };
        match it.check_vertices().err().or_else(|| others().find_map_first(crossing)) {
            Some(defect) => Err((defect, it.directions.units)),
            None => Ok(it),
        }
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

    pub(crate) fn directions(&self) -> &Directions {
        &self.directions
    }

    /// The edges that start at a flat or reflex corner of their cell.
    pub(crate) fn blunt_corners(&self) -> &[EdgeId] {
        &self.blunt
    }

    /// How a cell's boundary turns at the start of one of its edges.
    pub(crate) fn turn_into(&self, edge: EdgeId) -> Ordering {
        let before = self.surface.tail(self.surface.previous(edge));
        let [corner, after] = self.surface.ends(edge);
        turn(self.direction(before), self.direction(corner), self.direction(after))
    }

    pub(crate) fn par_cells(&self) -> impl IndexedParallelIterator<Item = CellId> + use<> {
        self.cells().par_ids()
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

/// The way that a cell turns at every corner, if the filter shows that it is strictly convex: its
/// triangles fan out from the first corner through less than half a turn.
fn plain_turn(ring: &[Xyz]) -> Option<Ordering> {
    let (count, way) = (ring.len(), filtered_turn(ring[0], ring[1], ring[2])?);
    let turns = |[a, b, c]: [usize; 3]| filtered_turn(ring[a], ring[b], ring[c]) == Some(way);
    let fans = |k| turns([k - 2, k - 1, k]) && turns([0, k - 1, k]) && turns([0, 1, k]);
    (3..count).all(fans).then_some(way)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(20_000))]
        #[test]
        fn a_plain_cell_passes_every_exact_test(
            points in prop::collection::vec([-4..5_i64, -4..5, -1..4], 3..7),
        ) {
            let rays = points.into_iter().filter_map(|it| Ray::new(it.into()).ok()).collect();
            let directions = Directions::new(rays);
            let mut ring: Vec<_> = (0..directions.rays.len()).map(VertexId::new).collect();
            if let Some(way) = (ring.len() > 2).then(|| plain_turn(&directions.units)).flatten() {
                if way.is_lt() {
                    ring.reverse();
                }
                for [u, v] in crate::sides(&ring) {
                    let is_left = |&w: &VertexId| turn(directions.at(u), directions.at(v), directions.at(w)).is_gt();
                    prop_assert!(ring.iter().filter(|&&w| w != u && w != v).all(is_left));
                }
            }
        }
    }
}
