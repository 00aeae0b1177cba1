//! The ways in which a mesh is proved to differ from the diagram of its circles (Lemma 19).
//!
//! Each test gives `Some(())` only if the fault is surely there.

use num_traits::Signed;

use crate::Mesh;
use crate::certificate::Fault;
use crate::fixed::{self, MARGIN, Unit, chord, chord_of, unit_of_row};
use crate::nearness::{Nearness, WIDEST};
use crate::outline::{Middle, Outline};
use crate::regions::Regions;
use crate::store::Lists;
use crate::surface::Surface;
use crate::vector::dot;

pub(crate) struct Suspect<'a> {
    pub mesh: &'a Mesh,
    /// Its cells in the order of the regions, if they pair off.
    pub cells: Option<Lists>,
    pub regions: &'a Regions<'a>,
    pub radius: Option<f64>,
    /// Whether the vertices and the poles are all exact.
    pub exact: bool,
}

impl Suspect<'_> {
    pub fn has(&self, fault: Fault) -> Option<()> {
        match fault {
            Fault::Unpaired => self.cells.is_none().then_some(()),
            Fault::Open => (self.cells.is_some() && self.surface().is_none()).then_some(()),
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
            Fault::Outside { .. } => None,
        }
    }

    /// Whether a vertex is farther than the radius from a region.
    pub fn is_outside(&self, vertex: usize, region: usize) -> bool {
        if self.exact && self.angle() == 0 {
            return self
                .regions
                .folds(region)
                .any(|fold| dot(&fold, &self.mesh.ray(vertex)).is_negative());
        }
        self.point(vertex).is_some_and(|point| self.regions.to_region(point, region) > self.reach())
    }

    fn surface(&self) -> Option<Surface<'_>> {
        Surface::sphere(self.cells.as_ref()?, self.mesh.rays.len()).ok()
    }

    fn cell(&self, cell: usize) -> Option<&[usize]> {
        self.cells.as_ref()?.get(cell)
    }

    /// A vertex of the mesh, if it has a direction.
    fn point(&self, vertex: usize) -> Option<Unit> {
        self.mesh.rays.get(vertex).map(unit_of_row).filter(|point| *point != [0; 3])
    }

    /// The radius in fixed point. The exact question is that of radius zero.
    fn angle(&self) -> i128 {
        fixed::angle(self.radius.unwrap_or(0.0))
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
        (self.exact && self.angle() == 0).then_some(())?;
        Regions::new(self.regions.planes, &[], &self.mesh.rays, self.surface()?).err().map(drop)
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
            .find(|it| [it.u, it.v] == [u, v] && it.cells().contains(&cell))?;
        let Middle { point, swing, .. } = Middle::of(self.mesh, edge).ok()?;
        (self.regions.to_region(point, cell) > chord_of(2 * self.angle()) + swing + MARGIN)
            .then_some(())
    }

    /// Every boundary runs near its region, and yet their near sides do not cover the sphere once.
    fn covers_wrongly(&self) -> Option<()> {
        let angle = Some(self.angle()).filter(|&angle| angle <= WIDEST)?;
        let surface = self.surface()?;
        let outline = Outline::new(self.mesh, &surface).ok()?;
        let nearness = Nearness { outline: &outline, regions: self.regions, angle };
        nearness.corners_match().ok()?;
        nearness.points_lie_on_edges(true).ok()?;
        nearness.long_edges_stay_near(angle).ok()?;
        (nearness.cover().abs() != 1).then_some(())
    }

    /// A vertex of a cell is far from the boundary of its region.
    fn vertex_leaves_boundary(&self, cell: usize, vertex: usize) -> Option<()> {
        self.cell(cell)?.contains(&vertex).then_some(())?;
        (self.regions.to_boundary(self.point(vertex)?, cell) > self.reach()).then_some(())
    }
}
