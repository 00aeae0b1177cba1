//! Motions for the lower bound: they are found in floats, and then certified.

mod ring;
mod skeleton;

use std::collections::BTreeMap;

use laguerre_exact_core::{CellId, Deadline, EdgeId, GRAIN, Patch, VertexId, Xyz};
use rayon::prelude::*;

use crate::certify::Frame;
use crate::propose::tilted::{Proposal, Tilted};
use crate::{Obstruction, Snapped};

/// The most vertices that move in the first search, in the second, and at higher precision.
const SMALL_PATCH: usize = 40;
const PATCH: usize = 4000;
const WIDE_PATCH: usize = 150;
/// A search is not worth its time once the bounds are within this factor.
const CLOSE: f64 = 3.0;

/// Says what a motion proves.
type Certify<'a> = &'a (dyn Fn(&[(VertexId, Xyz)]) -> Option<Obstruction> + Sync);

/// What is known before the search.
#[derive(Clone, Copy)]
pub(crate) struct Brief {
    pub radius: f64,
    pub upper: Option<f64>,
    pub suspect: Option<VertexId>,
    pub deadline: Deadline,
}

/// The best motion found, and the cells whose own ring rules out the radius, with their bounds.
#[derive(Default)]
pub(crate) struct Findings {
    pub best: Option<Obstruction>,
    pub failing_rings: BTreeMap<CellId, f64>,
}

pub(crate) fn obstruct(mesh: &Snapped, brief: Brief) -> Findings {
    let skeletons = skeleton::skeletons(mesh);
    let mut surfaces: Vec<_> =
        skeletons.iter().map(|skeleton| (&skeleton.surface, &skeleton.skipped[..])).collect();
    if surfaces.is_empty() {
        surfaces.push((&mesh.surface, &[]));
    }
    let mut findings = Findings::default();
    for (surface, skipped) in surfaces {
        let witnesses = &vec![Default::default(); surface.cells().corners().len()];
        let frame = Frame { surface, units: &mesh.units, slack: mesh.largest_move(), witnesses };
        let before = findings.lower();
        findings.try_rings(frame, brief, &|spins| frame.certify(spins));
        findings.search(frame, brief, &|spins| frame.certify(spins));
        if let Some(best) = findings.best.as_mut().filter(|best| best.distance > before) {
            best.skipped = skipped.to_vec();
        }
    }
    findings
}

impl Findings {
    pub fn lower(&self) -> f64 {
        self.best.as_ref().map_or(0.0, |best| best.distance)
    }

    pub fn offer(&mut self, obstruction: Option<Obstruction>) {
        if obstruction.as_ref().is_some_and(|new| new.distance > self.lower()) {
            self.best = obstruction;
        }
    }

    pub fn try_rings(&mut self, frame: Frame, brief: Brief, certify: Certify) {
        let count = frame.surface.cells().len();
        let cells = || (0..count).into_par_iter().with_min_len(GRAIN / 8).map(CellId::new);
        let estimates: Vec<_> = cells()
            .map(|cell| ring::motion(frame, cell).map_or(0.0, |(estimate, _)| estimate))
            .collect();
        let promising = brief.radius.min(estimates.iter().copied().fold(0.0, f64::max)) / 2.0;
        let certify = |cell| certify(&ring::motion(frame, cell)?.1);
        let tried = cells()
            .filter(|cell| estimates[cell.index()] > promising && !brief.deadline.has_passed());
        let bounds: Vec<_> =
            tried.filter_map(|cell| Some((cell, certify(cell)?.distance))).collect();
        self.offer(
            bounds.iter().max_by(|a, b| a.1.total_cmp(&b.1)).and_then(|&(cell, _)| certify(cell)),
        );
        self.failing_rings.extend(bounds.into_iter().filter(|(_, bound)| *bound >= brief.radius));
    }

    /// Moves the whole mesh, or the part of a large one round its worst place.
    pub fn search(&mut self, frame: Frame, brief: Brief, certify: Certify) {
        let ring = self.best.as_ref().and_then(|best| Some(best.spins.first()?.0));
        let mut seeds = [brief.suspect, sharpest_reflex_corner(frame), ring]
            .into_iter()
            .flatten()
            .chain(frame.surface.vertices());
        let Some(seed) = seeds.find(|&vertex| frame.surface.degree(vertex) > 0) else { return };
        let patch = |size| Patch::around(frame.surface, seed, size).inland(frame.surface);
        // A small motion shows where the fault is, so it goes first.
        if frame.surface.vertices().count() > 4 * SMALL_PATCH {
            self.bisect(frame, &patch(SMALL_PATCH), brief, false, certify);
        }
        self.bisect(frame, &patch(PATCH), brief, false, certify);
        // Doubles cannot resolve a tilt much below 1e-8.
        if self.lower() < brief.radius
            && brief.upper.is_none_or(|upper| upper > brief.radius)
            && brief.radius < 1e-6
        {
            self.bisect(frame, &patch(WIDE_PATCH), brief, true, certify);
        }
    }

    /// Looks for the largest tilt at which a motion exists.
    fn bisect(&mut self, frame: Frame, patch: &Patch, brief: Brief, wide: bool, certify: Certify) {
        let upper = brief.upper.unwrap_or(0.25);
        let open = |lower: f64| lower < brief.radius && brief.radius < upper;
        if self.lower() * CLOSE >= upper && !open(self.lower()) {
            return;
        }
        let reach = |&edge: &_| frame.witness(edge).map_or(0.0, |(_, reach)| reach);
        let reaches: Vec<_> = patch.edges.iter().map(reach).collect();
        let (mut low, mut high) = (self.lower().max(brief.radius.min(upper / 64.0)), upper);
        let mut settling = open(self.lower()).then_some(1.001 * (brief.radius + frame.slack));
        // The distance is usually a little below the upper bound, so look there first.
        let mut next = brief.upper.map(|upper| upper / 2.5).filter(|&tilt| tilt > low);
        while let Some(tilt) = next
            .take()
            .or((high > 1.6 * low).then(|| (low * high).sqrt()))
            .or_else(|| settling.take().filter(|_| open(self.lower())))
        {
            let Frame { surface, units, .. } = frame;
            let programme = Tilted { surface, units, patch, tilt, deadline: brief.deadline };
            if let Some(Proposal::Motion(spins, _)) =
                programme.propose(|place| reaches[place] < 1.2 * tilt, wide)
            {
                self.offer(certify(&spins));
            }
            if self.lower() > 0.7 * tilt {
                low = tilt.max(self.lower());
            } else {
                high = tilt;
            }
            let done = wide && self.lower() >= brief.radius
                || self.lower() * CLOSE >= upper && !open(self.lower());
            if done || brief.deadline.has_passed() {
                return;
            }
        }
    }
}

fn sharpest_reflex_corner(frame: Frame) -> Option<VertexId> {
    let surface = frame.surface;
    let depth = |edge| {
        let [u, v, w] =
            [surface.tail(surface.previous(edge)), surface.tail(edge), surface.head(edge)]
                .map(|end| frame.units[end.index()]);
        (u.cross(w).unit().dot(v), surface.tail(edge))
    };
    let corners = EdgeId::par_range(surface.cells().corners().len()).map(depth);
    corners.filter(|it| it.0 > 1e-12).max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
}
