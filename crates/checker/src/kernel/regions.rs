//! The certificate's diagram, once it is shown to be that of some planes, and distances to it.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::fixed::{self, SURE, Unit, unit};
use super::planes::{corner, fold};
use super::surface::{Edge, Surface};
use super::vector::{Vector, cross};
use crate::certificate::Plane;
use crate::store::{Lists, Row};

/// The exact regions of `planes`, with their vertices in fixed point. Only
/// [`diagram::regions`](super::diagram::regions) makes them.
pub(crate) struct Regions<'a> {
    pub planes: &'a [Plane],
    /// The vertices: first where three planes meet, and then rays.
    pub corners: &'a [[u32; 3]],
    pub rays: &'a [Row<3>],
    pub surface: Surface<'a>,
    pub units: Vec<[i64; 3]>,
    /// The edges of each cell, by their places in the surface. Few proofs need them all.
    pub borders: OnceLock<Lists>,
}

impl Regions<'_> {
    /// A vector along a vertex, exactly.
    pub fn ray(&self, vertex: usize) -> Vector {
        match self.corners.get(vertex) {
            Some(&cells) => corner(self.planes, cells),
            None => self.rays[vertex - self.corners.len()].big().into_owned(),
        }
    }

    #[inline]
    pub fn unit(&self, vertex: usize) -> Unit {
        self.units[vertex].map(i128::from)
    }

    /// The vertices of a cell at which three or more regions meet.
    pub fn corners(&self, cell: usize) -> impl Iterator<Item = Unit> {
        self.surface.corners(cell).map(|vertex| self.unit(vertex))
    }

    pub fn arcs(&self, cell: usize) -> impl Iterator<Item = Edge> {
        let borders = self.borders.get_or_init(|| {
            let mut borders = vec![Vec::new(); self.planes.len()];
            for (place, edge) in self.surface.edges().enumerate() {
                borders[edge.left].push(place);
                borders[edge.right].push(place);
            }
            borders.into_iter().collect()
        });
        borders[cell].iter().map(|&place| self.surface.edge(place))
    }

    /// For each cell, the neighbours across its first arc and its last.
    pub fn outer_neighbours(&self) -> Vec<[u32; 2]> {
        let mut found = vec![[u32::MAX; 2]; self.planes.len()];
        for Edge { left, right, .. } in self.surface.edges() {
            for (cell, other) in [(left, right as u32), (right, left as u32)] {
                found[cell] =
                    [if found[cell][0] == u32::MAX { other } else { found[cell][0] }, other];
            }
        }
        found
    }

    /// The arcs between each pair of cells.
    pub fn arcs_by_cells(&self) -> HashMap<[usize; 2], Vec<Edge>> {
        let mut arcs: HashMap<_, Vec<_>> = HashMap::new();
        self.surface.edges().for_each(|arc| arcs.entry(arc.cells()).or_default().push(arc));
        arcs
    }

    /// For each arc of a cell, the cell's pole less its neighbour's.
    pub fn folds(&self, cell: usize) -> impl Iterator<Item = Vector> {
        let across = move |arc: Edge| if arc.left == cell { arc.right } else { arc.left };
        self.arcs(cell).map(move |arc| fold(&self.planes[cell], &self.planes[across(arc)]))
    }

    /// The chord from a point to an arc.
    pub fn to_arc(&self, point: Unit, arc: Edge) -> i128 {
        self.to_arc_between(point, [arc.u, arc.v])
    }

    pub fn to_arc_between(&self, point: Unit, [u, v]: [usize; 2]) -> i128 {
        fixed::to_arc(point, [self.unit(u), self.unit(v)], unit(&cross(&self.ray(u), &self.ray(v))))
    }

    /// The chord from a point to the boundary of a region.
    pub fn to_boundary(&self, point: Unit, cell: usize) -> i128 {
        self.arcs(cell).map(|arc| self.to_arc(point, arc)).fold(i128::MAX, i128::min)
    }

    /// The chord from a point to a region. A point that is inside, but not surely so, is within
    /// `2·SURE` of the boundary, which is less than the error of [`fixed::to_arc`].
    pub fn to_region(&self, point: Unit, cell: usize) -> i128 {
        let inside = self.folds(cell).all(|fold| fixed::dot(unit(&fold), point) > SURE);
        if inside { 0 } else { self.to_boundary(point, cell) }
    }
}
