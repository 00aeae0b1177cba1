//! What the diagram of some poles shows that their meetings do not.
//!
//! Meetings speak of the cells that share a vertex. But a short edge may flip, which brings other cells
//! together, and a region may reach across land into a far cell.

use std::iter::successors;

use laguerre_exact_core::{CellId, Cells, VertexId, Xyz};
use rayon::prelude::*;

use crate::Snapped;
use crate::propose::fit::{FinePole, Kind, Meeting};
use crate::propose::layout::{Layout, inner_point};

/// About twice the vertices of a cell.
const DEEPEST: usize = 12;
/// A circle that fills its cell leads at this share of the aim from each vertex of its cell.
const REACH: f64 = 0.7;
/// A speck is about this share of the aim across.
const SPECK: f64 = 0.01;

/// The vertices that lie beyond the line to a cell that is tied to theirs. That needs no diagram, and
/// is what goes wrong first along a coast.
pub(super) fn near_trespasses(layout: &Layout, poles: &[FinePole], aim: f64) -> Vec<Meeting> {
    let (mesh, mut pins) = (layout.mesh(), Vec::new());
    for [own, other] in layout.coastal_ties() {
        let toward = poles[other.index()].minus(poles[own.index()]).unit();
        let cells = mesh.surface.cells();
        if cells[own].iter().any(|&vertex| toward.dot(mesh.unit(vertex)) > aim) {
            // To pin only that vertex would let the line swing across the others.
            for pair @ [_, cell] in [[other, own], [own, other]] {
                pins.extend(
                    cells[cell].iter().map(|&vertex| Meeting::of_two(Kind::Side, vertex, pair)),
                );
            }
        }
    }
    pins
}

/// How far a hidden pole is lifted.
#[derive(Clone, Copy)]
pub(super) enum Lift {
    /// Until it just shows. That disturbs no neighbour, and serves a cell that is smaller than the aim.
    Speck,
    /// Until it leads near each of its vertices.
    Fill,
}

/// Poles, and the parts of their diagram.
#[derive(Clone, Copy)]
pub(super) struct Inspection<'a> {
    pub mesh: &'a Snapped,
    pub poles: &'a [FinePole],
    pub corners: &'a [[CellId; 3]],
    pub regions: &'a Cells,
}

impl Inspection<'_> {
    /// The vertices that lie in another cell's region, among the cells that are off. One stray pole can
    /// take in thousands, so each is pinned only to the few that it holds most deeply.
    pub fn trespasses(&self, is_off: impl Fn(usize) -> bool + Sync, aim: f64) -> Vec<Meeting> {
        if self.mesh.surface.rim().len() == 0 {
            return Vec::new();
        }
        let off = self.regions.par_ids().filter(|cell| is_off(cell.index()));
        let mut found: Vec<_> = off.flat_map_iter(|cell| self.trespasses_of(cell, aim)).collect();
        found.sort_by(|a, b| a.1.cells[0].cmp(&b.1.cells[0]).then(b.0.total_cmp(&a.0)));
        let by_leader = found.chunk_by(|a, b| a.1.cells[0] == b.1.cells[0]);
        by_leader.flat_map(|held| held.iter().take(DEEPEST).map(|(_, pin)| *pin)).collect()
    }

    /// The corners that flipped edges have brought about, where they are farther off than the aim.
    pub fn stray_corners(&self, is_off: impl Fn(usize) -> bool + Sync, aim: f64) -> Vec<Meeting> {
        let off = self.regions.par_ids().filter(|cell| is_off(cell.index()));
        off.flat_map_iter(|cell| self.stray_corners_of(cell, aim)).collect()
    }

    /// The poles, with each that has no region lifted until it has one. A tiny cell can vanish although
    /// each of its corners is near its vertex.
    pub fn with_hidden_lifted(&self, how: Lift, aim: f64) -> Vec<FinePole> {
        let lifted = |cell: CellId| {
            let lift = self.regions[cell].is_empty().then(|| self.lift(cell, how, aim)).flatten();
            self.poles[cell.index()].moved(lift.unwrap_or_default())
        };
        self.regions.par_ids().map(lifted).collect()
    }

    fn corners_of(self, cell: CellId) -> impl Iterator<Item = [CellId; 3]> {
        self.regions[cell]
            .iter()
            .filter_map(move |corner| self.corners.get(corner.index()).copied())
    }

    fn fold(self, from: CellId, to: CellId) -> Xyz {
        self.poles[to.index()].minus(self.poles[from.index()])
    }

    fn point(self, [a, b, c]: [CellId; 3]) -> Xyz {
        self.fold(a, b).cross(self.fold(a, c)).unit()
    }

    /// The corners of a region that are too far from a vertex. In a whole mesh each corner has to be near
    /// one. In a part a region may go on past the cell, and a corner counts only if a vertex lies beyond it.
    fn stray_corners_of(self, cell: CellId, aim: f64) -> impl Iterator<Item = Meeting> {
        let (mesh, ring) = (self.mesh, &self.mesh.surface.cells()[cell]);
        self.corners_of(cell).filter_map(move |cells| {
            let point = self.point(cells);
            let off = |vertex: &VertexId| mesh.unit(*vertex) - point;
            let nearer = |a: &&VertexId, b: &&VertexId| off(a).length().total_cmp(&off(b).length());
            let vertex = if mesh.is_part() {
                // The region's two edges there run away from the corner, each square to a fold.
                let own = cells.iter().position(|&one| one == cell)?;
                let [next, last] = [1, 2].map(|by| self.fold(cell, cells[(own + by) % 3]));
                let sides = [next.cross(point), point.cross(last)];
                let is_beyond =
                    |vertex: &&VertexId| sides.iter().all(|side| side.dot(off(vertex)) < 0.0);
                ring.iter().filter(is_beyond).max_by(nearer)
            } else {
                ring.iter().filter(|&&vertex| mesh.surface.degree(vertex) > 2).min_by(nearer)
            }?;
            let is_stray = off(vertex).length() > aim && mesh.unit(*vertex).dot(point) > 0.0;
            is_stray.then_some(Meeting { vertex: *vertex, cells, kind: Kind::Corner })
        })
    }

    /// The vertices of a cell that lie in another region, each with its depth there.
    fn trespasses_of(self, cell: CellId, aim: f64) -> impl Iterator<Item = (f64, Meeting)> {
        let (ring, start) = (&self.mesh.surface.cells()[cell], self.seen_near(cell));
        ring.iter().filter_map(move |&vertex| {
            let point = self.mesh.unit(vertex);
            let leader = self.leader(point, start?);
            let depth = self.fold(cell, leader).unit().dot(point);
            (depth > aim).then(|| (depth, Meeting::of_two(Kind::Side, vertex, [leader, cell])))
        })
    }

    /// A cell that has a region: this one, a neighbour, or any.
    fn seen_near(self, cell: CellId) -> Option<CellId> {
        let beside = self.mesh.surface.neighbours(cell).map(|(_, other)| other);
        let mut choices = [cell].into_iter().chain(beside).chain(self.regions.ids());
        choices.find(|&choice| !self.regions[choice].is_empty())
    }

    /// The cell whose region holds a point, by climbing from one that has a region.
    fn leader(self, point: Xyz, start: CellId) -> CellId {
        let climb = |&cell: &CellId| {
            let leads =
                self.corners_of(cell).flatten().map(|to| (self.fold(cell, to).dot(point), to));
            leads
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|(lead, _)| *lead > 0.0)
                .map(|(_, to)| to)
        };
        // Rounding could lead round in a circle.
        successors(Some(start), climb).take(self.poles.len().isqrt() + 20).last().unwrap_or(start)
    }

    fn lift(self, cell: CellId, how: Lift, aim: f64) -> Option<Xyz> {
        let (middle, start) = (inner_point(self.mesh, cell), self.seen_near(cell)?);
        let shortfall = |point: Xyz| {
            let fold = self.fold(cell, self.leader(point, start));
            fold.dot(point) + SPECK * aim * fold.length()
        };
        let near = |&vertex: &VertexId| {
            let inward = middle - self.mesh.unit(vertex);
            self.mesh.unit(vertex) + inward * (REACH * aim / inward.length()).min(1.0)
        };
        let corners = self.corners_of(self.leader(middle, start)).map(|cells| self.point(cells));
        let height = match how {
            Lift::Speck => corners.map(shortfall).fold(shortfall(middle), f64::min),
            Lift::Fill => {
                self.mesh.surface.cells()[cell].iter().map(near).map(shortfall).fold(0.0, f64::max)
            }
        };
        Some(middle * height)
    }
}
