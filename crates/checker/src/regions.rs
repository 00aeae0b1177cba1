//! The certificate's diagram, once it is shown to be that of some planes, and distances to it.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::Refusal;
use crate::certificate::{Diagram, Plane, to_vector};
use crate::fixed::{self, SURE, Unit, unit};
use crate::planes::{fold, is_diagram};
use crate::surface::{Edge, Surface};
use crate::vector::{Vector, cross};

/// The exact regions of `planes`, with their vertices in fixed point.
pub(crate) struct Regions<'a> {
    pub planes: &'a [Plane],
    pub surface: Surface<'a>,
    pub units: Vec<Unit>,
    pub rays: Vec<Vector>,
    /// The edges of each cell, by their places in `surface.edges`.
    borders: Vec<Vec<u32>>,
}

impl<'a> Regions<'a> {
    /// From a certificate's account of them.
    pub fn listed(planes: &'a [Plane], diagram: &'a Diagram) -> Result<Self, Refusal> {
        if diagram.corners.iter().flatten().any(|&cell| cell >= planes.len()) {
            return Err(Refusal::CellCount);
        }
        let corner = |&[a, b, c]: &[usize; 3]| {
            cross(&fold(&planes[b], &planes[a]), &fold(&planes[c], &planes[a]))
        };
        let corners = diagram.corners.par_iter().map(corner);
        let rays = corners.chain(diagram.rays.par_iter().map(to_vector)).collect();
        Self::new(planes, rays, &diagram.cells)
    }

    pub fn new(
        planes: &'a [Plane],
        rays: Vec<Vector>,
        cells: &'a [Vec<usize>],
    ) -> Result<Self, Refusal> {
        let surface = Surface::closed(cells, rays.len())?;
        is_diagram(planes, &rays, &surface)?;
        let mut borders: Vec<_> = cells.iter().map(|cell| Vec::with_capacity(cell.len())).collect();
        for (edge, place) in surface.edges.iter().zip(0..) {
            borders[edge.left].push(place);
            borders[edge.right].push(place);
        }
        Ok(Self { planes, surface, units: rays.par_iter().map(unit).collect(), rays, borders })
    }

    /// The vertices of a cell at which three or more regions meet.
    pub fn corners(&self, cell: usize) -> Vec<Unit> {
        self.surface.corners(cell).map(|vertex| self.units[vertex]).collect()
    }

    pub fn arcs(&self, cell: usize) -> impl Iterator<Item = &Edge> {
        self.borders[cell].iter().map(|&place| &self.surface.edges[place as usize])
    }

    /// The arcs between each pair of cells.
    pub fn arcs_by_cells(&self) -> HashMap<[usize; 2], Vec<&Edge>> {
        let mut arcs: HashMap<_, Vec<_>> = HashMap::new();
        self.surface.edges.iter().for_each(|arc| arcs.entry(arc.cells()).or_default().push(arc));
        arcs
    }

    /// For each arc of a cell, the cell's pole less its neighbour's.
    pub fn folds(&self, cell: usize) -> impl Iterator<Item = Vector> {
        let across = move |arc: &Edge| if arc.left == cell { arc.right } else { arc.left };
        self.arcs(cell).map(move |arc| fold(&self.planes[cell], &self.planes[across(arc)]))
    }

    /// The chord from a point to an arc.
    pub fn to_arc(&self, point: Unit, arc: &Edge) -> i128 {
        self.to_arc_between(point, [arc.u, arc.v])
    }

    pub fn to_arc_between(&self, point: Unit, [u, v]: [usize; 2]) -> i128 {
        fixed::to_arc(
            point,
            [self.units[u], self.units[v]],
            unit(&cross(&self.rays[u], &self.rays[v])),
        )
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
