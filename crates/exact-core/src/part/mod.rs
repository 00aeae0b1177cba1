//! Cells that cover part of the sphere, and whether they are part of a Laguerre diagram.
//!
//! They are if there are distinct poles, one for each cell, with `(a_i - a_j)·v ≥ 0` for every
//! vertex `v` of cell `i` and every other cell `j`.

mod bodies;
mod flow;
mod pairs;
mod search;
mod system;

use std::collections::HashMap;

use rayon::prelude::*;

use bodies::Bodies;
pub use flow::{Flow, Term};
pub use pairs::{near_pairs, pairs_around, seem_apart, unclear_pairs};
pub use search::decide_part;
pub use system::{Guess, Inequalities};

use crate::predicates::{Compass, Directions, parallel, turn};
use crate::tessellation::self_crossing;
use crate::{
    CellId, Cells, Defect, Diagram, EdgeId, Generators, Pole, Ray, Surface, Vector, VertexId, Xyz,
    par_map,
};

/// Cells that each have an area and a simple boundary. They may lie apart, touch or overlap.
///
/// A cell is the side of its ring that lies in the hull of its vertices. Where several vertices
/// have one direction, the lowest stands for them all.
#[derive(Clone, Debug)]
pub struct Part {
    directions: Directions,
    surface: Surface,
}

/// A proved answer for a [`Part`].
#[derive(Clone, Debug)]
pub enum PartVerdict {
    /// Each cell lies in its region.
    Laguerre(Planes),
    /// No circles serve.
    NotLaguerre(Flow),
}

/// Circles with their whole diagram, which has no parts if there is one circle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planes {
    /// The circles.
    pub generators: Generators,
    /// As in [`Diagram::corners`](crate::Diagram::corners).
    pub corners: Vec<[CellId; 3]>,
    /// As in [`Diagram::midpoints`](crate::Diagram::midpoints).
    pub midpoints: Vec<Ray>,
    /// The regions.
    pub cells: Cells,
}

impl Planes {
    /// Accepts poles, one for each of two or more cells, if each cell lies in its region.
    pub fn confirm(part: &Part, poles: &[Pole]) -> Option<Self> {
        let (surface, cells) = (part.surface(), part.cells());
        (poles.len() == cells.len()).then_some(())?;
        let folds = |cell| {
            let mut later = surface.neighbours(cell).filter(|&(_, other)| cell < other);
            later.all(|(edge, other)| {
                may_fold(surface, part.rays(), edge, [&poles[cell.index()], &poles[other.index()]])
            })
        };
        cells.par_ids().all(folds).then_some(())?;
        let diagram = Diagram::of(poles).filter(|diagram| diagram.holds(cells, part.rays()))?;
        let (corners, midpoints, cells) = diagram.into_parts();
        // Only where three cells meet does a body grow large enough to rule out equal circles.
        let is_rigid_somewhere = surface.vertices().any(|vertex| surface.is_threefold(vertex));
        let bodies = is_rigid_somewhere.then_some(part).into_iter().flat_map(|part| {
            let mut bodies = Bodies::apart(part);
            bodies.grow_all().map_or(Vec::new(), |()| bodies.large().collect())
        });
        Some(Self { generators: Generators::of_part(poles, bodies), corners, midpoints, cells })
    }
}

/// Whether the poles to the left and right of an edge pass the tests that need no other cell: they
/// differ, their planes meet over its ends, and the left one is not behind at its next vertex.
pub fn may_fold(surface: &Surface, rays: &[Ray], edge: EdgeId, [left, right]: [&Pole; 2]) -> bool {
    let fold = left.direction_from(right);
    let lead = |vertex: VertexId| fold.dot(rays[vertex.index()].vector()).sign();
    !fold.is_zero()
        && surface.ends(edge).into_iter().all(|end| lead(end).is_eq())
        && lead(surface.head(surface.next(edge))).is_ge()
}

impl Part {
    /// Validates cells over directions. Cells may come in either winding.
    pub fn from_rays(rays: Vec<Ray>, cells: &Cells) -> Result<Self, Defect> {
        let (shortest, mut firsts) =
            (par_map(&rays, |ray| ray.vector().primitive()), HashMap::new());
        let numbered = shortest.iter().zip((0..).map(VertexId));
        let roots: Vec<_> =
            numbered.map(|(ray, vertex)| *firsts.entry(ray).or_insert(vertex)).collect();
        let cells = cells.renamed(|vertex| roots.get(vertex.index()).copied().unwrap_or(vertex));
        let directions = Directions::new(rays);
        let part = Self { surface: Surface::of_part(cells, &directions.units)?, directions };
        part.cells().par_ids().find_map_first(|cell| part.defect(cell)).map_or(Ok(part), Err)
    }

    /// How the cells join.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// Each cell's vertices.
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

    pub(crate) fn directions(&self) -> &Directions {
        &self.directions
    }

    fn vector(&self, vertex: VertexId) -> &Vector {
        self.rays()[vertex.index()].vector()
    }

    /// The first of these vertices that are independent: up to three.
    fn spanning(&self, vertices: impl IntoIterator<Item = VertexId>) -> Vec<VertexId> {
        self.directions.spanning(vertices)
    }

    fn defect(&self, cell: CellId) -> Option<Defect> {
        let (ring, at) = (&self.cells()[cell], |vertex| self.directions.at(vertex));
        if let Some([u, v]) = crate::sides(ring).find(|&[u, v]| parallel(at(u), at(v))) {
            return Some(Defect::DegenerateEdge(u, v));
        }
        // A lone cell may be a hemisphere. Beside others, nothing says which one it is.
        if self.cells().len() > 1 && self.spanning(ring.iter().copied()).len() < 3 {
            return Some(Defect::FlatCell(cell));
        }
        let doubles_back = |&k: &usize| {
            let [zero, axis, after] =
                [k + ring.len() - 1, k, k + 1].map(|k| at(ring[k % ring.len()]));
            turn(zero, axis, after).is_eq() && !Compass { axis, zero }.past_half(after)
        };
        let spike = (0..ring.len()).find(doubles_back).map(|k| ring[k]);
        spike
            .or_else(|| self_crossing(ring, &self.directions))
            .map(|it| Defect::SelfCrossing(cell, it))
    }
}
