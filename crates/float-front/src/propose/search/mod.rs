//! The one driver, for whole meshes, parts and the plane.
//!
//! 1. Try the [starts](Start). Real meshes nearly fit one.
//! 2. Mend each cluster of cells that miss on a patch, with the poles round it held.
//! 3. Where that fails, free them: a patch with no solution bounds the distance from below. If it has
//!    one, double the patch.
//! 4. Only when the misses are everywhere, solve for all cells.
//!
//! The *aim* is the miss that would end the search: the radius, or once that is ruled out, a small
//! multiple of the lower bound.

mod below;
mod budget;
mod inspect;
mod judge;
mod mend;
mod patch;
#[cfg(test)]
mod samples;
mod starting;
#[cfg(test)]
mod tests;
mod whole;

use std::collections::BTreeSet;

use laguerre_exact_core::ROUNDOFF;

use super::fit::{FinePole, Goal, Misses, Piece, Radii, Solver, refine};
use super::layout::Layout;
use super::refute::{CLOSE, Refuter};
use super::starts::Start;
use crate::{Doubt, Fit, Snapped};
pub(crate) use budget::Budget;
use patch::Patch;
use whole::Whole;

/// A first patch reaches this many ties from the cells that miss. Fewer leave too little freedom.
const FIRST_RINGS: usize = 2;
/// Patches that hold over one cell in so many cost as much as the whole mesh.
const PATCHED: usize = 3;
/// For a start that may be the wrong one, they hold at most one in so many, or so many cells.
const PATCHED_QUICKLY: [usize; 2] = [20, 2000];
/// Up to this many cells a factorisation or a diagram takes about a millisecond, so nothing is spared.
const SMALL: usize = 200;
/// The most diagrams that are built of one candidate. Each finds the pins that the last one hid.
const JUDGINGS: usize = 16;
/// Poles whose meetings miss by up to so many times the aim may still have a diagram within it: a part
/// has no corners to match, and a hull may pass over the worst triangles at a vertex of high degree.
const LENIENCE: f64 = 30.0;
/// A miss that is settled for leaves this much room for the pins that its diagram may need.
const SETTLED: f64 = 1.05;

/// A step beyond its start that some circles needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Means {
    /// Refinement of all cells by conjugate gradients.
    Gradients,
    /// Refinement of a patch.
    PatchRefinement,
    /// A linear programme on a patch.
    PatchProgramme,
    /// Refinement of all cells by factorisation.
    Factorisation,
    /// A linear programme over all cells.
    Programme,
}

/// What served a mesh.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// Where its circles began.
    pub start: Start,
    /// What else they needed, from the cheapest up.
    pub means: BTreeSet<Means>,
}

impl From<Start> for Record {
    fn from(start: Start) -> Self {
        Self { start, means: BTreeSet::new() }
    }
}

/// Float poles that are being worked on.
#[derive(Clone)]
struct Candidate {
    poles: Vec<FinePole>,
    radii: Radii,
    /// At the layout's meetings.
    misses: Misses,
    start: Start,
    means: BTreeSet<Means>,
}

impl Candidate {
    fn measure(&mut self, layout: &Layout) {
        self.misses = Misses::of(layout.mesh(), layout.meetings(), &self.poles);
    }

    /// Refines all its poles.
    fn refine(&mut self, whole: Piece, solver: Solver, goal: Goal) {
        let (before, misses) = (self.misses.typical(0.0), std::mem::take(&mut self.misses));
        self.misses = refine(whole, &mut self.poles, misses, self.radii, solver, goal);
        let means =
            if solver == Solver::Gradients { Means::Gradients } else { Means::Factorisation };
        self.means.extend((self.misses.typical(0.0) != before).then_some(means));
    }

    fn record(&self) -> Record {
        Record { start: self.start, means: self.means.clone() }
    }
}

/// How far a candidate is pursued.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    /// On small patches only, since another start may serve better.
    Quick,
    Thorough,
}

/// Both bounds on the distance of a mesh, as far as they are known.
pub(crate) struct Search<'a> {
    mesh: &'a Snapped,
    radius: f64,
    budget: Budget,
    layout: Layout<'a>,
    /// The start that came nearest, as long as none has served.
    leading: Option<Candidate>,
    /// The aim never goes over this.
    ceiling: f64,
    /// Whether only equal circles would end the search, since unequal ones serve already.
    seeks_sites: bool,
    pub refuter: Refuter<'a>,
    pub best: Option<Fit>,
    pub record: Option<Record>,
    /// Why circles that serve the vertices do not serve the cells.
    pub doubt: Option<Doubt>,
}

impl<'a> Search<'a> {
    pub fn new(mesh: &'a Snapped, radius: f64, budget: Budget) -> Self {
        let (layout, refuter) = (Layout::of(mesh), Refuter::new(mesh, radius, budget.deadline));
        let ((leading, best, record, doubt), ceiling) = (Default::default(), f64::INFINITY);
        Self {
            mesh,
            radius,
            budget,
            layout,
            leading,
            ceiling,
            seeks_sites: false,
            refuter,
            best,
            record,
            doubt,
        }
    }

    pub fn upper(&self) -> Option<f64> {
        self.best.as_ref().map(|fit| fit.distance)
    }

    pub fn is_within(&self, angle: f64) -> bool {
        self.upper().is_some_and(|upper| upper <= angle)
    }

    /// The upper bound that would end the search.
    fn wanted(&self) -> f64 {
        let close = if self.refuter.is_refuted() { CLOSE * self.refuter.lower() } else { 0.0 };
        close.min(self.ceiling).max(self.radius)
    }

    /// The miss that would give that bound, once snapping and measuring have added theirs.
    fn aim(&self) -> f64 {
        let wanted = self.wanted();
        (0.995 * wanted - self.mesh.largest_move() - 80.0 * ROUNDOFF).max(wanted / 4.0)
    }

    pub fn is_out_of_time(&self) -> bool {
        self.budget.deadline.has_passed()
    }

    fn is_small(&self) -> bool {
        self.layout.count() <= SMALL
    }

    fn is_over(&self) -> bool {
        let is_voronoi =
            || self.best.as_ref().is_some_and(|fit| fit.generators.voronoi() == Some(true));
        self.is_within(self.wanted()) && (!self.seeks_sites || is_voronoi())
            || self.is_out_of_time()
    }

    /// Works on the nearest start until the bounds are close, or nothing more is gained. An upper bound
    /// over `ceiling` is not close.
    pub fn pursue_leading(&mut self, ceiling: f64) {
        self.ceiling = ceiling;
        let is_over = self.is_over();
        let Some(mut candidate) = self.leading.take_if(|_| !is_over) else { return };
        candidate.measure(&self.layout);
        if self.layout.has_angles && !self.layout.is_pinned() {
            self.descend(&mut candidate);
        }
        candidate.radii = Radii::Free;
        self.pursue(&mut candidate, Effort::Thorough);
        self.leading = Some(candidate);
    }

    fn pursue(&mut self, candidate: &mut Candidate, effort: Effort) {
        let (mut whole, mut rings, mut judgings) = (Whole::new(), FIRST_RINGS, 0);
        // Once the aim is seen to be out of reach: the miss that is settled for.
        let mut settled = None;
        while !self.is_over() && judgings < JUDGINGS {
            let aim = self.aim().max(settled.unwrap_or(0.0));
            let effort = if settled.is_some() { Effort::Quick } else { effort };
            if candidate.misses.worst() <= aim {
                if judgings == 0 {
                    self.polish(candidate);
                }
                (judgings, rings) = (judgings + 1, FIRST_RINGS);
                if !self.judge(candidate, aim) {
                    return;
                }
                continue;
            }
            if let Some(patches) = self.patches(candidate, aim, rings, effort) {
                let faults = self.mend(candidate, &patches, aim);
                if effort == Effort::Thorough {
                    self.refute_faults(&faults, candidate);
                }
                rings *= 2;
                continue;
            }

            // No patches will do.
            let miss = candidate.misses.longest().max(aim);
            let are_few = self.is_small() || candidate.misses.are_few_above(aim);
            let may_serve = are_few && miss <= LENIENCE * aim;
            let has_changed = (may_serve || settled.is_some()) && self.judge(candidate, miss);
            (judgings, rings) = (judgings + usize::from(has_changed), FIRST_RINGS);
            let goes_on = match effort {
                Effort::Quick => settled.is_some() && has_changed && self.best.is_none(),
                Effort::Thorough => !self.is_over(),
            };
            if !goes_on {
                return;
            }
            if effort == Effort::Quick || !self.advance(&mut whole, candidate) {
                settled = Some(SETTLED * candidate.misses.longest().max(aim));
            }
        }
    }

    /// `None` if the misses are too many for patches.
    fn patches(
        &self,
        candidate: &Candidate,
        aim: f64,
        rings: usize,
        effort: Effort,
    ) -> Option<Vec<Patch>> {
        let (count, meetings) = (self.layout.count(), self.layout.meetings());
        let most = match effort {
            Effort::Quick => (count / PATCHED_QUICKLY[0]).max(PATCHED_QUICKLY[1].min(count / 2)),
            Effort::Thorough => count / PATCHED,
        };
        candidate.misses.above(aim).nth(most).is_none().then_some(())?;
        let seeds = candidate.misses.above(aim).flat_map(|number| meetings[number].cells);
        Patch::all_around(&self.layout, seeds, rings, most)
    }
}
