//! The ways in which a mesh is proved to differ from the diagram of its circles (Lemma 19).
//!
//! Each test gives `Some(())` only if the fault is surely there.

use num_traits::Signed;

use super::diagram;
use super::fixed::{self, MARGIN, Unit, chord, chord_of};
use super::mesh::Mesh;
use super::nearness::{Nearness, WIDEST};
use super::outline::{Middle, Outline};
use super::regions::Regions;
use super::surface::Surface;
use super::vector::{dot, point_one_way};
use crate::certificate::Fault;
use crate::store::{Lists, sides};

pub(super) struct Suspect<'a> {
    pub mesh: &'a Mesh,
    /// Each cell that is not empty, with its region. Those of a whole mesh are in the regions' order.
    pub pairs: &'a [[usize; 2]],
    /// The vertices of those cells.
    pub cells: Lists,
    pub regions: &'a Regions<'a>,
    /// The radius, unless it is zero.
    pub angle: Option<f64>,
    /// Whether the vertices and the poles are all exact.
    pub exact: bool,
}

impl Fault {
    /// Whether the argument needs to know which vertices are corners, or how the cells join.
    pub(super) fn depends_on_the_weld(self) -> bool {
        use Fault::{Corner, Cover, Inexact, LackingCorner, Point};
        matches!(self, Inexact | Corner { .. } | LackingCorner { .. } | Point { .. } | Cover)
    }
}

impl Suspect<'_> {
    pub fn has(&self, fault: Fault) -> Option<()> {
        match fault {
            // The cells have been paired.
            Fault::Unpaired => None,
            Fault::Open { ends } => self.cannot_close(ends.or(self.mesh.open_edge)),
            Fault::Inexact => self.is_not_the_diagram(),
            Fault::Corner { cell, vertex } => self.corner_strays(cell, vertex),
            Fault::LackingCorner { cell, corner } => self.lacks_corner(cell, corner),
            Fault::Point { vertex } => self.point_strays(vertex),
            Fault::Edge { cell, ends } => self.edge_strays(cell, ends),
            Fault::Cover => self.covers_wrongly(),
            Fault::LooseVertex { cell, vertex } => self.vertex_leaves_boundary(cell, vertex),
            Fault::LooseCorner { cell, corner } => {
                self.is_missed(cell, corner, self.cell(cell)?.iter().copied())
            }
            Fault::Outside { cell, vertex } => self.is_outside(cell, vertex),
        }
    }

    /// A vertex of a cell of a part is farther than the radius from that cell's region.
    fn is_outside(&self, cell: usize, vertex: usize) -> Option<()> {
        let &[_, region] = self.pairs.iter().find(|pair| pair[0] == cell)?;
        let point = self.point(vertex).filter(|_| self.mesh.cells[cell].contains(&vertex))?;
        let is_outside = if self.exact && self.angle.is_none() {
            self.regions.folds(region).any(|fold| dot(&fold, &self.mesh.ray(vertex)).is_negative())
        } else {
            self.regions.to_region(point, region) > self.reach()
        };
        is_outside.then_some(())
    }

    /// No weld within the radius closes the cells. One has under three vertices; or there is an edge
    /// that cannot collapse, and that three cells list, or that has no other near it.
    fn cannot_close(&self, ends: Option<[usize; 2]>) -> Option<()> {
        let mesh = self.mesh;
        (!mesh.welded && mesh.cones.is_none()).then_some(())?;
        if self.cells.iter().any(|ring| ring.len() < 3) {
            return Some(());
        }
        // Two copies of a vertex are within twice the radius of each other.
        let doubt =
            Some(self.angle() + fixed::angle(mesh.slack)).filter(|&sum| sum <= fixed::ONE)?;
        let widest = chord_of(2 * doubt);
        let may_join = |a: usize, b: usize| {
            let is_near = chord(self.point(a)?, self.point(b)?) <= widest + MARGIN;
            let is_exact = mesh.slack == 0.0 && self.angle.is_none();
            Some(is_near && (!is_exact || point_one_way(&mesh.ray(a), &mesh.ray(b))))
        };
        let [u, v] = ends?;
        (!may_join(u, v)?).then_some(())?;
        let (mut same, mut near) = (0, 0);
        for [a, b] in self.cells.iter().flat_map(sides).flat_map(|[a, b]| [[a, b], [b, a]]) {
            same += usize::from([a, b] == [u, v]);
            near += usize::from(may_join(a, u)? && may_join(b, v)?);
        }
        (same > 2 || [same, near] == [1, 1]).then_some(())
    }

    fn surface(&self) -> Option<Surface<'_>> {
        self.mesh.closed(&self.cells).and_then(Surface::sphere).ok()
    }

    fn cell(&self, cell: usize) -> Option<&[usize]> {
        self.cells.get(cell)
    }

    /// A vertex of the mesh, if it has a direction.
    fn point(&self, vertex: usize) -> Option<Unit> {
        (vertex < self.mesh.rays.len())
            .then(|| self.mesh.unit(vertex))
            .filter(|&point| point != [0; 3])
    }

    /// The radius in fixed point. The exact question is that of radius zero.
    fn angle(&self) -> i128 {
        fixed::angle(self.angle.unwrap_or(0.0))
    }

    fn has_a_cone_facing_away(&self) -> bool {
        self.mesh.cones_face_their_regions(self.regions, self.pairs.iter().copied()).is_err()
    }

    /// A vertex with a longer chord to a point is truly farther than the radius from it.
    fn reach(&self) -> i128 {
        chord_of(self.angle() + fixed::angle(self.mesh.slack)) + MARGIN
    }

    fn is_far_from_corners(&self, point: Unit, cell: usize) -> bool {
        let reach = self.reach();
        self.regions.corners(cell).all(|corner| chord(point, corner) > reach)
    }

    /// The conditions of the exact yes are necessary too, so the failure of one is a proof.
    fn is_not_the_diagram(&self) -> Option<()> {
        (self.exact && self.angle.is_none()).then_some(())?;
        let (planes, mesh) = (self.regions.planes, self.mesh);
        let own = diagram::regions(planes, (&[], &mesh.rays), self.surface()?, mesh.shortcuts);
        (own.is_err() || self.has_a_cone_facing_away()).then_some(())
    }

    /// A corner of a cell is far from every corner of its region.
    fn corner_strays(&self, cell: usize, vertex: usize) -> Option<()> {
        (self.cell(cell)?.contains(&vertex) && self.surface()?.degree(vertex) > 2).then_some(())?;
        self.is_far_from_corners(self.point(vertex)?, cell).then_some(())
    }

    /// A corner of a region is far from every corner of its cell.
    fn lacks_corner(&self, cell: usize, corner: usize) -> Option<()> {
        self.cell(cell)?;
        self.is_missed(cell, corner, self.surface()?.corners(cell))
    }

    /// A corner of a region is far from all these vertices.
    fn is_missed(
        &self,
        cell: usize,
        corner: usize,
        mut vertices: impl Iterator<Item = usize>,
    ) -> Option<()> {
        self.regions.surface.corners(cell).find(|&other| other == corner)?;
        let (corner, reach) = (self.regions.unit(corner), self.reach());
        vertices.try_for_each(|vertex| (chord(self.point(vertex)?, corner) > reach).then_some(()))
    }

    /// A vertex of degree 2 is far from the edge between its cells' regions, and from the corners of
    /// one of them.
    fn point_strays(&self, vertex: usize) -> Option<()> {
        let (surface, point, reach) = (self.surface()?, self.point(vertex)?, self.reach());
        let edge = surface.edges().find(|edge| [edge.u, edge.v].contains(&vertex))?;
        let mut arcs = self.regions.arcs(edge.left).filter(|arc| arc.cells() == edge.cells());
        (surface.degree(vertex) == 2
            && arcs.all(|arc| self.regions.to_arc(point, arc) > reach)
            && edge.cells().into_iter().any(|cell| self.is_far_from_corners(point, cell)))
        .then_some(())
    }

    /// The middle of an edge of a cell is more than twice the radius from its region.
    fn edge_strays(&self, cell: usize, [u, v]: [usize; 2]) -> Option<()> {
        let edge = self
            .surface()?
            .edges()
            .find(|edge| [edge.u, edge.v] == [u, v] && edge.cells().contains(&cell))?;
        let Middle { point, swing, .. } = Middle::of(self.mesh, edge).ok()?;
        (self.regions.to_region(point, cell) > chord_of(2 * self.angle()) + swing + MARGIN)
            .then_some(())
    }

    /// Every boundary runs near its region, and yet their near sides do not cover the sphere once,
    /// or a cone lies on the far side.
    fn covers_wrongly(&self) -> Option<()> {
        let angle = Some(self.angle()).filter(|&angle| angle <= WIDEST)?;
        let surface = self.surface()?;
        let outline = Outline::new(self.mesh, &surface).ok()?;
        let nearness = Nearness { outline: &outline, regions: self.regions, angle };
        nearness.corners_match().ok()?;
        nearness.points_lie_on_edges(true).ok()?;
        nearness.long_edges_stay_near(angle).ok()?;
        (nearness.cover().abs() != 1 || self.has_a_cone_facing_away()).then_some(())
    }

    /// A vertex of a cell is far from the boundary of its region.
    fn vertex_leaves_boundary(&self, cell: usize, vertex: usize) -> Option<()> {
        self.cell(cell)?.contains(&vertex).then_some(())?;
        (self.regions.to_boundary(self.point(vertex)?, cell) > self.reach()).then_some(())
    }
}
