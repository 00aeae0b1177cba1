//! The one search for lower bounds. A motion is a flow, so it serves whole meshes and parts alike.
//!
//! A fault is mostly local, and any patch that has no solution bounds the whole mesh. So each cell's
//! ring goes first, and then patches round the place where a fit fails.

mod overlap;
mod residual;
mod ring;
mod skeleton;

use std::collections::{BTreeMap, BTreeSet};

use laguerre_exact_core::internal::begin;
use laguerre_exact_core::{
    CellId, Deadline, EdgeId, GRAIN, Patch, Surface, Term, Vector, VertexId, Xyz,
};
use rayon::prelude::*;

use super::fit::FinePole;
use super::layout::{Layout, fold_sizes};
use super::pairs::{self, Near, Paired};
use super::tilted::{self, Tilted};
use crate::certify::Frame;
use crate::{Obstruction, Snapped};
use skeleton::Skeleton;

/// Bounds within this factor of each other are not worth more search.
pub(crate) const CLOSE: f64 = 2.9;
/// A programme in doubles resolves a tilt down to about this share of an edge: its normal equations
/// hold the square of that.
pub(crate) const FINEST_TILT: f64 = 2e-7;
/// Up to this many vertices, a finer tilt gets pairs of doubles, which then cost a few seconds.
pub(crate) const TWOFOLD_VERTICES: usize = 5000;
/// And up to this many cells, a patch gets them in passing.
const TWOFOLD_PATCH: usize = 80;
/// A bisection ends when its tilts are within this factor.
const BISECTED: f64 = 1.25;

/// Where to look for a fault.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub vertex: VertexId,
    pub cells: [CellId; 2],
}

/// What is known before a patch is searched.
#[derive(Clone, Copy)]
pub(crate) struct Brief<'a> {
    /// A bound below this is of no use.
    pub least: f64,
    /// About how far off the best fit is, and its poles.
    pub upper: f64,
    pub poles: Option<&'a [FinePole]>,
}

/// The best obstruction so far, and the cells that it blames.
pub(crate) struct Refuter<'a> {
    mesh: &'a Snapped,
    radius: f64,
    deadline: Deadline,
    /// Where a whole mesh has vertices of degree 2, motions are sought on these.
    skeletons: Option<Vec<Skeleton>>,
    pub best: Option<Obstruction>,
    /// The cells whose own ring rules out the radius, with their bounds.
    pub failing_rings: BTreeMap<CellId, f64>,
    /// Two cells that overlap by the radius.
    overlapping: Vec<CellId>,
    /// The cells of the smallest obstruction that rules out the radius.
    culprits: Vec<CellId>,
}

impl<'a> Refuter<'a> {
    pub fn new(mesh: &'a Snapped, radius: f64, deadline: Deadline) -> Self {
        let (skeletons, best, failing_rings, overlapping, culprits) = Default::default();
        Self { mesh, radius, deadline, skeletons, best, failing_rings, overlapping, culprits }
    }

    pub fn lower(&self) -> f64 {
        self.best.as_ref().map_or(0.0, |best| best.distance)
    }

    pub fn is_refuted(&self) -> bool {
        self.best.is_some() && self.lower() >= self.radius
    }

    /// The least tilt at which an obstruction rules out the radius.
    pub fn decisive(&self) -> f64 {
        (1.02 * (self.radius + self.mesh.largest_move())).max(1e-15)
    }

    /// Ascending.
    pub fn failing_cells(&self) -> Vec<CellId> {
        let local: BTreeSet<_> = self.failing_rings.keys().chain(&self.overlapping).collect();
        if local.is_empty() { self.culprits.clone() } else { local.into_iter().copied().collect() }
    }

    /// Keeps an obstruction if it is the best, and gives its bound.
    pub fn offer(&mut self, found: Option<Obstruction>) -> f64 {
        let Some(found) = found else { return 0.0 };
        let bound = found.distance;
        if bound >= self.radius
            && (self.culprits.is_empty() || found.cells.len() < self.culprits.len())
        {
            self.culprits.clone_from(&found.cells);
        }
        if bound > self.lower() {
            self.best = Some(found);
        }
        bound
    }

    /// Runs some work on each surface that motions are sought on, with the vertices that it skips.
    fn on_surfaces(&mut self, mut work: impl FnMut(&mut Self, Frame, &[VertexId])) {
        let mesh = self.mesh;
        let made = || if mesh.is_part() { Vec::new() } else { skeleton::skeletons(mesh) };
        let skeletons = self.skeletons.take().unwrap_or_else(made);
        if skeletons.is_empty() {
            work(self, frame_of(mesh, &mesh.surface), &[]);
        }
        for Skeleton { surface, skipped } in &skeletons {
            work(self, frame_of(mesh, surface), skipped);
        }
        self.skeletons = Some(skeletons);
    }

    /// Tries the motion of each cell's ring, which takes linear time.
    pub fn try_rings(&mut self) {
        begin("bounding the distance from below");
        self.on_surfaces(|refuter, frame, skipped| {
            let Self { mesh, radius, deadline, .. } = *refuter;
            let cells = || frame.surface.cells().par_ids().with_min_len(GRAIN / 8);
            let estimate = |cell| ring::motion(frame, cell).map_or(0.0, |(estimate, _)| estimate);
            let estimates: Vec<_> = cells().map(estimate).collect();
            let promising = radius.min(estimates.iter().copied().fold(0.0, f64::max)) / 2.0;
            let witnesses = &vec![Default::default(); frame.surface.cells().corners().len()];
            let frame = Frame { witnesses, ..frame };
            // A motion's own bound holds for a part too, and needs no long integers.
            let bound = |cell| Some((cell, frame.certify(&ring::motion(frame, cell)?.1)?.distance));
            let prove = |cell| certify(mesh, frame, skipped, &ring::motion(frame, cell)?.1);
            let tried = cells()
                .filter(|cell| estimates[cell.index()] > promising && !deadline.has_passed());
            let bounds: Vec<_> = tried.filter_map(bound).collect();
            let best = bounds.iter().max_by(|a, b| a.1.total_cmp(&b.1));
            refuter.offer(best.and_then(|&(cell, _)| prove(cell)));
            let lower = refuter.lower();
            let proved = bounds.into_iter().map(|(cell, bound)| (cell, bound.min(lower)));
            refuter.failing_rings.extend(proved.filter(|(_, bound)| *bound >= radius));
        });
    }

    /// The places of the sharpest reflex corner and of the best obstruction, where there are those.
    pub fn suspects(&self) -> impl Iterator<Item = Place> + use<'_> {
        let (surface, units) = (&self.mesh.surface, &self.mesh.units);
        let depth = |edge| {
            let ends =
                [surface.tail(surface.previous(edge)), surface.tail(edge), surface.head(edge)];
            let [u, v, w] = ends.map(|end| units[end.index()]);
            (u.cross(w).unit().dot(v), edge)
        };
        let shared = |&edge: &EdgeId| surface.is_shared(edge);
        let corners = EdgeId::par_range(surface.cells().corners().len()).filter(shared).map(depth);
        let reflex = corners.filter(|(depth, _)| *depth > 1e-12).max_by(|a, b| a.0.total_cmp(&b.0));
        let at = |edge| Place { vertex: surface.tail(edge), cells: [surface.left(edge); 2] };
        let best = self.best.iter().filter_map(|best| surface.boundary(best.cells[0]).next());
        best.chain(reflex.map(|(_, edge)| edge)).map(at)
    }

    /// Seeks the best bound from a patch of about so many cells.
    pub fn try_patch(&mut self, layout: &Layout, place: Place, cells: usize, brief: Brief) {
        let mut touches_rim = false;
        self.on_surfaces(|refuter, frame, skipped| {
            let surface = frame.surface;
            let own = surface.cells()[place.cells[0]].iter().copied();
            let is_in_use =
                |vertex: &VertexId| layout.is_given(*vertex) && surface.degree(*vertex) > 0;
            let Some(seed) = [place.vertex].into_iter().chain(own).find(is_in_use) else { return };
            let size = (cells * surface.vertices().count()).div_ceil(layout.count());
            let around = Patch::around(surface, seed, size);
            let (count, patch) = (around.vertices.len(), around.inland(surface));
            touches_rim |= patch.vertices.len() < count;
            let pairs: Vec<_> = patch.edges.iter().map(|&edge| surface.beside(edge)).collect();
            let sizes = brief.sizes(layout, &pairs);
            refuter.bisect(layout, cells, brief, |refuter, tilt, wide| {
                let found = motion(frame, &patch, tilt, &sizes, wide, refuter.deadline);
                let Some(tilted::Proposal::Motion(spins, _)) = found else { return 0.0 };
                refuter.offer(certify(refuter.mesh, frame, skipped, &spins))
            });
        });
        if touches_rim || self.mesh.is_part() && cells >= layout.count() {
            self.try_pairs(layout, &layout.ties_around(place.cells, cells), cells, brief);
        }
    }

    fn try_pairs(&mut self, layout: &Layout, pairs: &[[CellId; 2]], cells: usize, brief: Brief) {
        let sizes = &brief.sizes(layout, pairs);
        let near = brief.poles.map(|poles| Near { poles, sizes, free: None });
        self.bisect(layout, cells, brief, |refuter, tilt, wide| {
            let Self { mesh, deadline, .. } = *refuter;
            let found = Paired { mesh, pairs, tilt, near, wide, deadline }.propose();
            let Some(pairs::Proposal::Flow(flow, _)) = found else { return 0.0 };
            refuter.offer(Obstruction::of_flow(mesh, flow))
        });
    }

    /// Keeps what a motion of the mesh's own surface proves, and gives its bound.
    pub fn offer_motion(&mut self, spins: &[(VertexId, Xyz)]) -> f64 {
        self.offer(certify(self.mesh, frame_of(self.mesh, &self.mesh.surface), &[], spins))
    }

    /// Looks for the largest tilt at which `attempt`, on a programme of so many cells, proves a bound. It
    /// is told whether to work in pairs of doubles.
    fn bisect(
        &mut self,
        layout: &Layout,
        cells: usize,
        Brief { least, upper, .. }: Brief,
        mut attempt: impl FnMut(&mut Self, f64, bool) -> f64,
    ) {
        let finest = FINEST_TILT * layout.edge;
        let is_open = |refuter: &Self| !refuter.is_refuted() && refuter.decisive() < upper;
        let is_done = |refuter: &Self| {
            CLOSE * refuter.lower() >= upper && !is_open(refuter) || refuter.deadline.has_passed()
        };
        let mut low = least.max(BISECTED * self.lower());
        if is_open(self) {
            low = low.min(self.decisive());
        }
        if cells > TWOFOLD_PATCH {
            low = low.max(finest);
        }
        let mut high = upper.min(layout.edge / 2.0);
        let mut proves = |refuter: &mut Self, tilt: f64| {
            let bound = attempt(refuter, tilt, tilt < finest);
            bound + refuter.mesh.largest_move() > 0.7 * tilt
        };
        // A patch that has a solution at the least tilt of use has one at all others.
        if is_done(self) || low >= high || !proves(self, low) {
            return;
        }
        // The distance is usually a little below the upper bound, so look there first.
        let mut likely = Some(upper / 2.5);
        while high > BISECTED * low.max(self.lower()) && !is_done(self) {
            let from = low.max(self.lower());
            let tilt = likely.take().filter(|tilt| (from..high).contains(tilt));
            let tilt = tilt.unwrap_or((from * high).sqrt());
            *(if proves(self, tilt) { &mut low } else { &mut high }) = tilt;
        }
    }
}

impl Brief<'_> {
    fn sizes(self, layout: &Layout, pairs: &[[CellId; 2]]) -> Vec<f64> {
        self.poles.map_or(Vec::new(), |poles| fold_sizes(pairs, poles, layout.middles(), false))
    }
}

/// About how far the vertices of a mesh are off, by the rings of a sample of its cells.
pub(crate) fn ring_noise(mesh: &Snapped) -> f64 {
    /// Enough to be sure of the size to a factor of two.
    const SAMPLE: usize = 500;
    let (frame, cells) = (frame_of(mesh, &mesh.surface), mesh.surface.cells());
    let sample = cells.ids().step_by((cells.len() / SAMPLE) | 1);
    let mut estimates: Vec<_> =
        sample.filter_map(|cell| Some(ring::motion(frame, cell)?.0)).collect();
    estimates.sort_by(f64::total_cmp);
    estimates.get(estimates.len() * 9 / 10).copied().unwrap_or(0.0).max(mesh.rounding.min(1e-9))
}

fn frame_of<'a>(mesh: &'a Snapped, surface: &'a Surface) -> Frame<'a> {
    Frame { surface, units: &mesh.units, slack: mesh.largest_move(), witnesses: &[] }
}

/// The programme of a patch, in which an edge stays rigid if no witness would fix its fold.
fn motion(
    frame: Frame,
    patch: &Patch,
    tilt: f64,
    sizes: &[f64],
    wide: bool,
    deadline: Deadline,
) -> Option<tilted::Proposal> {
    let lacks_witness =
        |&edge: &EdgeId| frame.witness(edge).is_none_or(|(_, reach)| reach < 1.2 * tilt);
    let rigid: Vec<_> = patch.edges.par_iter().with_min_len(GRAIN).map(lacks_witness).collect();
    let Frame { surface, units, .. } = frame;
    Tilted { surface, units, patch, tilt, sizes, deadline }.propose(|place| rigid[place], wide)
}

/// The same for all the inland vertices of a mesh.
pub(crate) fn inland_motion(
    mesh: &Snapped,
    patch: &Patch,
    tilt: f64,
    sizes: &[f64],
    wide: bool,
    deadline: Deadline,
) -> Option<tilted::Proposal> {
    motion(frame_of(mesh, &mesh.surface), patch, tilt, sizes, wide, deadline)
}

/// What a motion proves: as it is for a whole mesh, and as a flow for a part.
fn certify(
    mesh: &Snapped,
    frame: Frame,
    skipped: &[VertexId],
    spins: &[(VertexId, Xyz)],
) -> Option<Obstruction> {
    if mesh.is_part() {
        return Obstruction::of_flow(mesh, as_flow(frame, spins)?);
    }
    frame.certify(spins).map(|found| Obstruction { skipped: skipped.to_vec(), ..found })
}

/// A motion is a flow: each edge sends the difference of its ends' vectors from left to right.
fn as_flow(frame: Frame, spins: &[(VertexId, Xyz)]) -> Option<Vec<Term>> {
    let size = spins.iter().map(|it| it.1.largest()).fold(0.0, f64::max);
    let whole = |&(vertex, spin): &(VertexId, Xyz)| {
        (vertex, Vector::from_xyz_scaled(spin * (1.0 / size), 60))
    };
    let (surface, spins) = (frame.surface, spins.iter().map(whole).collect::<BTreeMap<_, _>>());
    let edges: BTreeSet<_> =
        spins.keys().flat_map(|&it| surface.spokes(it)).map(|it| surface.first_side(it)).collect();
    let term = |edge| {
        let [u, v] = surface.ends(edge);
        let [from, to] = [u, v].map(|end| spins.get(&end).cloned().unwrap_or_default());
        Some(Term {
            cells: surface.beside(edge),
            vector: &from - &to,
            vertices: [u, v, frame.witness(edge)?.0],
        })
    };
    edges
        .into_iter()
        .map(term)
        .filter(|term| term.as_ref().is_none_or(|it| !it.vector.is_zero()))
        .collect()
}
