//! The conditions under which the boundary of each cell runs near its region.

use rayon::prelude::*;

use super::fixed::{self, MARGIN, ONE, Unit, chord_of, near, sine};
use super::outline::Outline;
use super::regions::Regions;
use super::surface::Edge;
use crate::refusal::Refusal;
use crate::store::GRAIN;

/// The lemmas hold up to this angle, 0.6 rad. A larger one is proved by proving this.
pub(crate) const WIDEST: i128 = ONE / 5 * 3;

/// A mesh and a diagram with the same number of cells, and the angle that is claimed between them.
pub(crate) struct Nearness<'a> {
    pub outline: &'a Outline<'a>,
    pub regions: &'a Regions<'a>,
    /// At most [`WIDEST`].
    pub angle: i128,
}

impl Nearness<'_> {
    /// A vertex with a chord this short to a point is truly within the angle of it.
    fn reach(&self) -> i128 {
        chord_of((self.angle - self.outline.slack).max(0)) - MARGIN
    }

    /// Lemma 6. In each cell, every corner of either is near a corner of the other.
    pub fn corners_match(&self) -> Result<(), Refusal> {
        let reach = self.reach();
        let stray = |(ours, theirs): &mut (Vec<_>, Vec<_>), cell| {
            ours.splice(.., self.outline.corners(cell));
            theirs.splice(.., self.regions.corners(cell));
            if !all_matched(ours, theirs, reach) {
                return Some(Refusal::MeshCornerTooFar(cell));
            }
            (!all_matched(theirs, ours, reach)).then_some(Refusal::DiagramCornerTooFar(cell))
        };
        let cells = (0..self.regions.planes.len()).into_par_iter().with_min_len(GRAIN);
        cells
            .map_init(Default::default, stray)
            .find_map_first(|refusal| refusal)
            .map_or(Ok(()), Err)
    }

    /// Lemma 7. Each vertex of degree 2 is near the diagram's edge between the same two cells. If
    /// `may_flip`, a corner of each of the two serves as well.
    pub fn points_lie_on_edges(&self, may_flip: bool) -> Result<(), Refusal> {
        let (outline, surface) = (self.outline, self.outline.surface);
        if (0..surface.vertex_count()).all(|vertex| surface.degree(vertex) != 2) {
            return Ok(());
        }
        let ends = surface.edges().flat_map(|edge| [(edge.u, edge), (edge.v, edge)]);
        let points: Vec<_> = ends.filter(|&(vertex, _)| surface.degree(vertex) == 2).collect();
        let (arcs, reach) = (self.regions.arcs_by_cells(), self.reach());
        let is_near = |&(vertex, edge): &(usize, Edge)| {
            let (mut arcs, point) =
                (arcs.get(&edge.cells()).into_iter().flatten(), outline.unit(vertex));
            let at_corner =
                |cell| self.regions.corners(cell).any(|corner| near(point, corner, reach));
            arcs.any(|&arc| self.regions.to_arc(point, arc) <= reach)
                || may_flip && edge.cells().into_iter().all(at_corner)
        };
        let stray = points.par_iter().find_first(|point| !is_near(point));
        stray.map_or(Ok(()), |&(vertex, _)| Err(Refusal::PointOffEdge(vertex)))
    }

    /// Lemma 9. The middle of each long edge is so near the regions of both its cells that the whole
    /// edge is within twice `radius` of them, given that its ends are within the angle.
    ///
    /// Each sine is off by under 32, so the root is not too large.
    pub fn long_edges_stay_near(&self, radius: i128) -> Result<(), Refusal> {
        let [whole, ends] =
            [(sine(2 * radius) - fixed::SURE).max(0), sine(self.angle) + fixed::SURE];
        let room = (whole.pow(2) - ends.pow(2)).max(0).isqrt() - MARGIN;
        let stray = self.outline.middles.par_iter().find_first(|(_, middle)| {
            let gap = |cell| self.regions.to_region(middle.point, cell) + middle.swing;
            middle.edge.cells().into_iter().any(|cell| gap(cell) > room)
        });
        stray.map_or(Ok(()), |(&[u, v], _)| Err(Refusal::EdgeStrays(u, v)))
    }
}

/// Whether every point of `from` is near one of `to`. Both run round a cell, so the search spreads
/// out from the last match.
fn all_matched(from: &[Unit], to: &[Unit], reach: i128) -> bool {
    let mut last = 0;
    from.iter().all(|&point| {
        let mut places = (1..=to.len())
            .flat_map(|step| [last + step, last + to.len() + 1 - step])
            .map(|place| if place < to.len() { place } else { place - to.len() });
        places.find(|&place| near(point, to[place], reach)).map(|place| last = place).is_some()
    })
}
