//! Mends patches, with the poles round them held.

use laguerre_exact_core::{CellId, Deadline};
use rayon::prelude::*;

use super::budget::FINEST;
use super::patch::Patch;
use super::{Candidate, Means, Search};
use crate::Snapped;
use crate::propose::fit::{
    FinePole, Goal, Kind, Meeting, Misses, Radii, Solver, Target, loosened, refine,
};
use crate::propose::layout::fold_sizes;
use crate::propose::pairs::{Near, Paired, Proposal};

/// A patch is small, so it can afford to come close to its least worst miss.
const REWEIGHINGS: usize = 10;
const STEPS: usize = 30;
/// A patch goes a little below the aim, so that the next one need not take it in again.
const BELOW_AIM: f64 = 0.97;
/// A miss that stays under this many times the aim is no sign of a jam.
const NEAR: f64 = 1.5;
/// A programme's tilt is at least this share of an edge. Doubles solve that with digits to spare, and
/// refinement takes it from there.
pub(super) const EASY_TILT: f64 = 1e-4;

/// A patch that could not be mended.
pub(super) struct Fault {
    /// Its worst meeting, and the miss there.
    pub place: Meeting,
    pub miss: f64,
    pub cells: usize,
}

struct Mender<'a> {
    mesh: &'a Snapped,
    candidate: &'a Candidate,
    has_angles: bool,
    aim: f64,
    deadline: Deadline,
}

/// Where the refinement of a patch begins.
#[derive(Clone, Copy)]
enum Remedy {
    /// At the best poles so far.
    Refinement,
    /// At those of a programme.
    Programme,
    /// At poles that have let go of the worst corners, where a fold may have all but vanished.
    Loosening,
}

/// The poles of a patch, and their misses.
struct Attempt {
    poles: Vec<FinePole>,
    misses: Misses,
    means: Means,
}

impl Search<'_> {
    /// Keeps what each patch gains, and gives those that stay over the aim, the worst first.
    pub(super) fn mend(
        &mut self,
        candidate: &mut Candidate,
        patches: &[Patch],
        aim: f64,
    ) -> Vec<Fault> {
        let (mesh, has_angles) = (self.layout.mesh(), self.layout.has_angles);
        let mender = Mender { mesh, candidate, has_angles, aim, deadline: self.budget.deadline };
        let attempts: Vec<_> = patches.par_iter().map(|patch| mender.best_for(patch)).collect();
        let mut faults = Vec::new();
        for (patch, Attempt { poles, misses, means }) in patches.iter().zip(attempts) {
            candidate.means.insert(means);
            for (cell, pole) in patch.cells.iter().zip(poles).take(patch.free) {
                candidate.poles[cell.index()] = pole;
            }
            if let Some(worst) = misses.worst_meeting().filter(|_| misses.worst() > aim) {
                let place = self.layout.meetings()[patch.origins[worst]];
                faults.push(Fault { place, miss: misses.worst(), cells: patch.free });
            }
        }
        candidate.measure(&self.layout);
        faults.sort_by(|a, b| b.miss.total_cmp(&a.miss));
        faults
    }
}

impl Mender<'_> {
    /// Refinement cannot be relied on to reverse folds, or to find which of many one-sided meetings
    /// bind. A programme can, but it knows only lines and not corners, so refinement has the last word.
    fn best_for(&self, patch: &Patch) -> Attempt {
        let poles = patch.poles(&self.candidate.poles);
        let misses = Misses::of(self.mesh, &patch.meetings, &poles);
        let is_sided = |&number: &usize| patch.meetings[number].kind == Kind::Side;
        let has_sides = misses.above(self.aim).any(|number| is_sided(&number));
        let is_free = self.candidate.radii == Radii::Free;
        let needs_signs = has_sides || !self.has_angles && !misses.inverted.is_empty();
        let order = match is_free && needs_signs {
            true => [Remedy::Programme, Remedy::Refinement, Remedy::Loosening],
            false => [Remedy::Refinement, Remedy::Programme, Remedy::Loosening],
        };
        let mut best = Attempt { poles, misses, means: Means::PatchRefinement };
        for remedy in order.into_iter().take(if is_free { order.len() } else { 1 }) {
            let (start, means) = match remedy {
                _ if best.misses.worst() <= self.aim => break,
                Remedy::Refinement => (Some(best.poles.clone()), Means::PatchRefinement),
                // Another start is no use where refinement has come near the least worst miss.
                _ if self.has_angles && !has_sides && best.misses.worst() < NEAR * self.aim => {
                    break;
                }
                Remedy::Programme => (self.by_programme(patch), Means::PatchProgramme),
                Remedy::Loosening => (self.loosened(patch, &best), Means::PatchRefinement),
            };
            let attempt = start.map(|poles| self.refined(patch, poles, means));
            best = attempt.filter(|new| new.misses.is_better_than(&best.misses)).unwrap_or(best);
        }
        best
    }

    fn loosened(&self, patch: &Patch, best: &Attempt) -> Option<Vec<FinePole>> {
        let stuck: Vec<_> = best.misses.above(best.misses.longest() / 2.0).collect();
        self.has_angles.then(|| loosened(patch.piece(self.mesh), &best.poles, &stuck))
    }

    fn refined(&self, patch: &Patch, mut poles: Vec<FinePole>, means: Means) -> Attempt {
        let goal = Goal {
            target: Target::Worst { reweighings: REWEIGHINGS },
            enough: FINEST.min(BELOW_AIM * self.aim),
            aim: Some(BELOW_AIM * self.aim),
            steps: STEPS,

            deadline: self.deadline,
        };
        let (piece, radii) = (patch.piece(self.mesh), self.candidate.radii);
        let misses = Misses::of(self.mesh, &patch.meetings, &poles);
        let misses = refine(piece, &mut poles, misses, radii, Solver::Doubles, goal);
        Attempt { poles, misses, means }
    }

    fn by_programme(&self, patch: &Patch) -> Option<Vec<FinePole>> {
        let (piece, mut poles) = (patch.piece(self.mesh), patch.poles(&self.candidate.poles));
        let sizes = &fold_sizes(&patch.ties, &poles, piece.middles, false);
        let name = |cell: CellId| patch.cells[cell.index()];
        let pairs = &Vec::from_iter(patch.ties.iter().map(|tie| tie.map(name)));
        let free = &patch.cells[..patch.free];
        let near = Some(Near { poles: &self.candidate.poles, sizes, free: Some(free) });
        let tilt = (0.7 * self.aim).max(EASY_TILT * piece.edge);
        let Self { mesh, deadline, .. } = *self;
        let Proposal::Poles(found) =
            Paired { mesh, pairs, tilt, near, wide: false, deadline }.propose()?
        else {
            return None;
        };
        for (cell, pole) in found {
            poles[free.binary_search(&cell).ok()?] = pole;
        }
        Some(poles)
    }
}
