//! Meshes that need not cover the sphere.

use laguerre_exact_core::{CellId, Cells, Defect, Part, ROUNDOFF, Ray, Surface, VertexId, Xyz};
use rayon::prelude::*;

use super::mesh::units_of;
use super::pieces::Pieces;
use super::steps::{Counted, Steps, order_part};
use super::weld::weld_part;
use super::{Bits, Chart, ExactMesh, FloatMesh, MeshError, Snapped, share_covered};

/// What only a part has.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub chart: Option<Chart>,
    /// If some cell has a hole or is in pieces: the welded loops, and the same as bridged rings.
    pub pieces: Option<(Pieces, Cells)>,
}

impl ExactMesh {
    /// The cells as part of the sphere, validated exactly. A planar mesh needs its [`Chart`].
    pub fn into_part(self, chart: Option<Chart>) -> Result<Part, MeshError> {
        let mesh = self.on_sphere(chart);
        let (cells, units) = (mesh.rings()?.into_owned(), units_of(&mesh.rays));
        let exist = super::used::check_vertices_exist(&cells, units.len());
        exist
            .and_then(|()| to_part(mesh.rays, &cells, Pieces::of(&cells).as_ref()))
            .map_err(|defect| MeshError::locate(defect, &cells, &units).of_part(chart))
    }

    /// A planar mesh in the directions that its chart gives it; any other as it is. A planar cell
    /// that lists its points in no order becomes their convex hull.
    pub fn on_sphere(self, chart: Option<Chart>) -> Self {
        let Some(chart) = chart else { return self };
        let hulls = (!self.ordered).then(|| order_part(&self).ok()).flatten();
        Self::new(chart.rays(&self.rays), hulls.unwrap_or(self.cells))
    }
}

fn to_part(rays: Vec<Ray>, cells: &Cells, pieces: Option<&Pieces>) -> Result<Part, Defect> {
    match pieces {
        Some(pieces) => pieces.to_part(rays),
        None => Part::from_rays(rays, cells),
    }
}

/// Refuses a cell whose corners are under three different points. Rounding can do that to a tiny
/// cell in the midst of others, so one that shares all its edges may stay.
fn check_no_cell_collapses(
    mesh: &FloatMesh,
    surface: &Surface,
    units: &[Xyz],
) -> Result<(), Defect> {
    let has_three = |ring: &[VertexId], same: &dyn Fn(VertexId, VertexId) -> bool| {
        let second = ring.iter().find(|&&vertex| !same(vertex, ring[0]));
        second.is_some_and(|&second| {
            ring.iter().any(|&third| !same(third, ring[0]) && !same(third, second))
        })
    };
    let look_same = |a: VertexId, b: VertexId| units[a.index()] == units[b.index()];
    let direction = |vertex| Some(mesh.coordinates.precise_direction(vertex, 64)?.primitive());
    let collapses = |&cell: &CellId| {
        let ring = &surface.cells()[cell];
        !has_three(ring, &look_same)
            && !has_three(ring, &|a, b| direction(a) == direction(b))
            && !surface.boundary(cell).all(|edge| surface.is_shared(edge))
    };
    surface
        .cells()
        .par_ids()
        .find_first(collapses)
        .map_or(Ok(()), |cell| Err(Defect::FlatCell(cell)))
}

/// Whether a ring turns left at every corner, and so does each triangle from its first, in floats.
fn seems_convex(ring: &[VertexId], units: &[Xyz]) -> bool {
    let turns_left = |a: Xyz, b: Xyz, c: Xyz| (b - a).cross(c - a).dot(a) > 0.0;
    let at = |place: usize| {
        units[ring[if place < ring.len() { place } else { place % ring.len() }].index()]
    };
    (0..ring.len()).all(|place| {
        let (corner, next) = (at(place), at(place + 1));
        turns_left(corner, next, at(place + 2))
            && (place == 0 || place + 1 == ring.len() || turns_left(at(0), corner, next))
    })
}

impl Snapped {
    /// Welds and snaps cells that may lie apart, touch or overlap. A planar mesh is laid on the
    /// sphere by its [`Chart`].
    ///
    /// A cell with holes, or in several pieces, is one ring that walks from loop to loop along
    /// bridges, and back along the same.
    pub fn part(mesh: &FloatMesh, bits: Bits) -> Result<Self, MeshError> {
        Self::part_by_steps(mesh, bits, Counted::Used, Counted::Used).map(|(snapped, _)| snapped)
    }

    pub(super) fn part_by_steps(
        mesh: &FloatMesh,
        bits: Bits,
        for_chart: Counted,
        for_weld: Counted,
    ) -> Result<(Self, Steps), MeshError> {
        let chart = Chart::of_floats(mesh, for_chart)?;
        let laid = chart.and_then(|chart| chart.directions(&mesh.coordinates));
        let roundings = match for_weld {
            Counted::Used => mesh.used_coordinates().roundings(),
            Counted::All => mesh.coordinates.roundings(),
        };
        let grain = (roundings[0] / chart.map_or(1.0, Chart::height)).max(ROUNDOFF);
        let mut pieces = None;
        let weld = |cells: &Cells, units: &[Xyz]| {
            pieces = Pieces::of(cells);
            let loops = pieces.as_ref().map_or(cells, |pieces| &pieces.loops);
            let welded = weld_part(loops, units, grain).and_then(|welded| {
                check_no_cell_collapses(mesh, &welded.0, units).map(|()| welded)
            });
            let Some(pieces) = &mut pieces else { return welded };
            let (surface, welding, welds) = welded.map_err(|defect| pieces.blame(defect))?;
            pieces.loops = surface.cells().clone();
            Ok((Surface::of_wound_part(pieces.spliced(&surface), units.len())?, welding, welds))
        };
        let welded = Self::welded(mesh, laid.as_ref().unwrap_or(&mesh.coordinates), bits, weld);
        let (snapped, steps) = welded.map_err(|error| error.of_part(chart))?;
        let pieces = pieces.map(|pieces| (pieces.clone(), pieces.bridged()));
        let snapped = Self {
            largest_move: snapped.largest_move + chart.map_or(0.0, |_| ROUNDOFF / 32.0),
            part: Some(Setting { chart, pieces }),
            ..snapped.rounded(mesh, roundings, chart)
        };
        Ok((snapped, steps))
    }

    fn pieces(&self) -> Option<&Pieces> {
        self.part.as_ref()?.pieces.as_ref().map(|(pieces, _)| pieces)
    }

    /// An exact part needs no move.
    pub fn of_part(part: &Part, chart: Option<Chart>) -> Self {
        let mesh = Self::exact(part.rays().to_vec(), part.units().to_vec(), part.surface().clone());
        Self { part: Some(Setting { chart, pieces: None }), ..mesh }
    }

    /// Whether it was made as a part.
    pub fn is_part(&self) -> bool {
        self.part.is_some()
    }

    /// The chart of a planar mesh.
    pub fn chart(&self) -> Option<Chart> {
        self.part.as_ref()?.chart
    }

    /// Whether the cells' areas add up to about that of the sphere. It is an estimate.
    pub fn seems_whole(&self) -> bool {
        (share_covered(self.surface.cells(), &self.units) - 1.0).abs() <= 0.01
    }

    /// The snapped cells, validated exactly.
    pub fn to_part(&self) -> Result<Part, MeshError> {
        to_part(self.rays.to_vec(&self.units), self.surface.cells(), self.pieces())
            .map_err(|defect| self.refusal(defect))
    }

    /// Whether each boundary is simple once its edges shorter than `length` have collapsed.
    pub(crate) fn check_simple_without_edges_below(&self, length: f64) -> Result<(), MeshError> {
        let loops = self.pieces().map_or(self.surface.cells(), |pieces| &pieces.loops);
        let defect = |number: CellId| {
            let cell = self.pieces().map_or(number, |pieces| pieces.owners[number.index()]);
            let crossing = |length| self.crossing(cell, &loops[number], length);
            crossing(0.0).and_then(|_| crossing(length))
        };
        loops.par_ids().find_map_first(defect).map_or(Ok(()), |defect| Err(self.refusal(defect)))
    }

    fn crossing(&self, cell: CellId, listed: &[VertexId], length: f64) -> Option<Defect> {
        let is_near = |u: VertexId, v: VertexId| (self.unit(u) - self.unit(v)).length() < length;
        if seems_convex(listed, &self.units) {
            return None;
        }
        let mut ring = listed.to_vec();
        ring.dedup_by(|next, last| is_near(*next, *last));
        while ring.len() > 1 && is_near(ring[0], ring[ring.len() - 1]) {
            ring.pop();
        }
        let rays = ring.iter().map(|&vertex| self.ray(vertex).into_owned()).collect();
        let alone = Cells::from_iter([(0..ring.len()).map(VertexId::new)]);
        match Part::from_rays(rays, &alone).err()? {
            Defect::SelfCrossing(_, k) | Defect::RepeatedVertex(_, k) => {
                Some(Defect::SelfCrossing(cell, ring[k.index()]))
            }
            _ => None,
        }
    }

    fn refusal(&self, defect: Defect) -> MeshError {
        MeshError::locate(defect, super::steps::outlines(self), &self.units).of_part(self.chart())
    }
}
