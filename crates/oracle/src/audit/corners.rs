//! How far each cell's corners are from the true ones.

use laguerre_exact_core::{CellId, EdgeId, Surface, VertexId, Xyz};
use laguerre_float_front::Snapped;

use super::angle::{Angle, Points};
use crate::build::Reference;

/// The true diagram in floats.
pub(super) struct Truth<'a> {
    pub diagram: &'a Reference<'a>,
    pub units: Vec<Xyz>,
    pub surface: Surface,
}

impl<'a> Truth<'a> {
    pub fn new(diagram: &'a Reference<'a>) -> Self {
        let units = diagram.units();
        let surface = Surface::new(diagram.cells.clone(), units.len());
        Self { diagram, units, surface: surface.expect("a diagram is a closed surface") }
    }

    fn corners(&self, cell: CellId) -> Points {
        let corners = self.diagram.cells[cell].iter().map(|vertex| vertex.index());
        Points::new(corners.filter(|&it| it < self.diagram.corners.len()).map(|it| self.units[it]))
    }

    /// The unit normal of an edge's plane that points into its cell.
    pub fn normal(&self, edge: EdgeId) -> Xyz {
        let right = self.diagram.pole(self.surface.right(edge));
        self.diagram.pole(self.surface.left(edge)).direction_from(right).unit()
    }

    fn to_edge(&self, point: Xyz, edge: EdgeId) -> Angle {
        let ends = self.surface.ends(edge).map(|end| self.units[end.index()]);
        Angle::to_arc(point, ends, self.normal(edge))
    }

    /// The error of a cell of a closed mesh. Every corner of either cell needs a corner of the
    /// other. A vertex of degree 2 needs the true edge to the same neighbour, if there is one.
    pub fn error_of_closed(
        &self,
        mesh: &Snapped,
        cell: CellId,
        partners: &[Option<CellId>],
    ) -> Option<Angle> {
        let (partner, surface) = (partners[cell.index()]?, mesh.surface());
        let at = |edge: EdgeId| mesh.units()[surface.tail(edge).index()];
        let at_corner = |edge: &EdgeId| surface.degree(surface.tail(*edge)) > 2;
        let theirs = Points::new(surface.boundary(cell).filter(at_corner).map(at));
        let ours = self.corners(partner);
        let mut error = theirs.farthest_from(&ours).max(ours.farthest_from(&theirs));

        let mut by_neighbour = Vec::new();
        for edge in surface.boundary(cell).filter(|edge| !at_corner(edge)) {
            if by_neighbour.is_empty() {
                let edges = self.surface.boundary(partner);
                by_neighbour.extend(edges.map(|edge| (Some(self.surface.right(edge)), edge)));
                by_neighbour.sort_unstable();
            }
            let neighbour = partners[surface.right(edge).index()];
            let arcs = by_neighbour[by_neighbour.partition_point(|it| it.0 < neighbour)..]
                .iter()
                .take_while(|it| it.0 == neighbour);
            let gap = arcs.map(|it| self.to_edge(at(edge), it.1)).reduce(Angle::min);
            error = error.max(gap.unwrap_or_else(|| ours.reach(at(edge))));
        }
        Some(error.widened(mesh.largest_move()))
    }

    /// The error of a cell taken by itself, where nothing tells a corner from a point on an edge.
    /// Every true corner needs a vertex, and every vertex a point of the true boundary.
    pub fn error_of_loose(&self, vertices: &[VertexId], units: &[Xyz], partner: CellId) -> Angle {
        let points = vertices.iter().map(|vertex| units[vertex.index()]);
        let ours = self.corners(partner);
        points.clone().fold(ours.farthest_from(&Points::new(points)), |worst, point| {
            let mut gap = ours.reach(point);
            for edge in self.surface.boundary(partner) {
                if gap.upper <= worst.upper && gap.lower <= worst.lower {
                    break;
                }
                gap = gap.min(self.to_edge(point, edge));
            }
            worst.max(gap)
        })
    }
}
