//! How far each cell is from the true one.

use std::f64::consts::FRAC_PI_2;

use laguerre_exact_core::{CellId, Diagram, EdgeId, ROUNDOFF, Surface, VertexId, Xyz};
use laguerre_float_front::{EdgeBounds, Snapped};

use super::angle::{Angle, Points};
use super::certificate::Fault;
use crate::build::Reference;

/// The checker snaps a vertex that is measured here as it came. That moves it by under `17u`, and
/// the checker then allows as much again.
const SNAP_ALLOWANCE: f64 = 34.0 * ROUNDOFF;

/// Bounds on an error, and what shows the lower one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gap {
    pub angle: Angle,
    pub fault: Option<Fault>,
}

impl Gap {
    fn new(angle: Angle, fault: Fault) -> Self {
        Self { angle, fault: Some(fault) }
    }

    /// What a long edge adds to the error of one of its cells: about half its distance from the true
    /// cell, and so at most a quarter turn.
    pub fn of_long_edge(
        EdgeBounds { ends: [u, v], lower, upper, .. }: EdgeBounds,
        partner: CellId,
    ) -> Self {
        let angle = Angle { lower, upper: upper.unwrap_or(FRAC_PI_2.next_up()) };
        Self::new(angle, Fault::Edge { cell: partner, ends: [u.min(v), u.max(v)] })
    }

    pub fn max(self, other: Self) -> Self {
        let fault = if other.angle.lower > self.angle.lower { other.fault } else { self.fault };
        Self { angle: self.angle.max(other.angle), fault }
    }

    fn widened(self, by: f64) -> Self {
        Self { angle: self.angle.widened(by), ..self }
    }
}

/// The true diagram in floats.
pub(super) struct Truth<'a> {
    pub diagram: &'a Diagram<'a>,
    pub units: &'a [Xyz],
    pub surface: &'a Surface,
}

impl<'a> Truth<'a> {
    pub fn of(reference: &'a Reference<'a>) -> Self {
        let diagram = &reference.diagram;
        Self { diagram, units: diagram.units(), surface: reference.surface() }
    }

    fn corners(&self, cell: CellId) -> impl Iterator<Item = (VertexId, Xyz)> {
        let corners = self.diagram.cells()[cell].iter();
        corners
            .filter(|it| it.index() < self.diagram.corners().len())
            .map(|&it| (it, self.units[it.index()]))
    }

    fn corner_points(&self, cell: CellId) -> Points {
        Points::new(self.corners(cell).map(|corner| corner.1))
    }

    fn to_edge(&self, point: Xyz, edge: EdgeId) -> Angle {
        let ends = self.surface.ends(edge).map(|end| self.units[end.index()]);
        let [left, right] = self.surface.beside(edge).map(|it| self.diagram.pole(it));
        Angle::to_arc(point, ends, left.direction_from(right).unit())
    }

    /// The error of the vertices of a cell of a closed mesh. Every corner of either cell needs a
    /// corner of the other. A vertex of degree 2 needs the true edge to the same neighbour, or a
    /// corner of each of the two.
    pub fn gap_of_closed(
        &self,
        mesh: &Snapped,
        cell: CellId,
        partners: &[Option<CellId>],
    ) -> Option<Gap> {
        let (partner, surface) = (partners[cell.index()]?, mesh.surface());
        let at = |edge: EdgeId| mesh.units()[surface.tail(edge).index()];
        let at_corner = |edge: &EdgeId| surface.degree(surface.tail(*edge)) > 2;
        let theirs = Points::new(surface.boundary(cell).filter(at_corner).map(at));
        let ours = self.corner_points(partner);
        let strays = surface.boundary(cell).filter(at_corner).map(|edge| {
            Gap::new(
                ours.reach(at(edge)),
                Fault::Corner { cell: partner, vertex: surface.tail(edge) },
            )
        });
        let lacking = self.corners(partner).map(|(corner, point)| {
            Gap::new(theirs.reach(point), Fault::LackingCorner { cell: partner, corner })
        });
        let mut worst = strays.chain(lacking).fold(Gap::default(), Gap::max);

        let mut by_neighbour = Vec::new();
        for edge in surface.boundary(cell).filter(|edge| !at_corner(edge)) {
            if by_neighbour.is_empty() {
                by_neighbour.extend(
                    self.surface.neighbours(partner).map(|(edge, other)| (Some(other), edge)),
                );
                by_neighbour.sort_unstable();
            }
            let (point, neighbour) = (at(edge), partners[surface.right(edge).index()]);
            let arcs = by_neighbour[by_neighbour.partition_point(|it| it.0 < neighbour)..]
                .iter()
                .take_while(|it| it.0 == neighbour);
            let to_edge =
                arcs.map(|it| self.to_edge(point, it.1)).fold(Angle::FARTHEST, Angle::min);
            let mut to_corners = ours.reach(point);
            if let Some(neighbour) = neighbour.filter(|_| to_corners.lower < to_edge.upper) {
                to_corners = to_corners.max(self.corner_points(neighbour).reach(point));
            }
            let fault = Fault::Point { vertex: surface.tail(edge) };
            worst = worst.max(Gap::new(to_edge.min(to_corners), fault));
        }
        Some(worst.widened(mesh.largest_move()))
    }

    /// The error of a cell taken by itself, where nothing tells a corner from a point on an edge.
    /// Every true corner needs a vertex, and every vertex a point of the true boundary.
    pub fn gap_of_loose(&self, vertices: &[VertexId], units: &[Xyz], partner: CellId) -> Gap {
        let theirs = Points::new(vertices.iter().map(|vertex| units[vertex.index()]));
        let (ours, cell) = (self.corner_points(partner), partner);
        let lacking = self.corners(partner).map(|(corner, point)| {
            Gap::new(theirs.reach(point), Fault::LooseCorner { cell, corner })
        });
        let mut worst = lacking.fold(Gap::default(), Gap::max);
        for &vertex in vertices {
            let point = units[vertex.index()];
            let mut angle = ours.reach(point);
            for edge in self.surface.boundary(partner) {
                if angle.upper <= worst.angle.upper && angle.lower <= worst.angle.lower {
                    break;
                }
                angle = angle.min(self.to_edge(point, edge));
            }
            worst = worst.max(Gap::new(angle, Fault::LooseVertex { cell, vertex }));
        }
        worst.widened(SNAP_ALLOWANCE)
    }
}
