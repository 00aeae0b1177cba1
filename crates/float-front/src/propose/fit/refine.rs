//! The one refinement: damped Gauss-Newton steps on the misses of a piece.
//!
//! The damping charges for the relative change of each fold, at about what a miss of the present size
//! costs. So a fold that the vertices say little about keeps its sign, and all others are free.

use std::iter::zip;

use laguerre_exact_core::{CellId, Deadline, GRAIN};
use malachite::Float;
use rayon::prelude::*;

use super::untangle::untangle;
use super::{FinePole, Linear, Misses, NormalEquations, Piece, Radii, descent};
use crate::propose::sparse::Real;

/// The bits of [`Solver::Wide`]. The tip of a sliver moves by the square of its length over its width.
pub const WIDE_BITS: u64 = 256;
/// The damping starts at this many times the mean squared miss. A pull of `z` standard deviations then
/// changes no fold by more than `z / 6` of itself.
const CAUTION: f64 = 10.0;
/// Its factors, as is usual for Levenberg and Marquardt: down slowly, and up fast.
const AFTER_FULL_STEP: f64 = 0.2;
const AFTER_SHORT_STEP: f64 = 2.0;
const AFTER_NO_STEP: f64 = 20.0;
/// Past this much, steps are too short to matter.
const MOST_CAUTION: f64 = 1e5;
/// A step that lowers the squared misses by less than this factor is the last of its kind.
const PLATEAU: f64 = 1.2;
/// The same for [`Target::StiffLines`], where one step leaves next to nothing for another.
const STIFF_PLATEAU: f64 = 1.5;
/// For [`Target::Most`], a miss weighs no more than one of this many times the typical size.
const WILD: f64 = 10.0;
/// Conjugate gradients begin with few iterations, which serve a good start, and double them up to the last.
const ITERATIONS: [usize; 2] = [6, 96];
/// A step on lines takes at most this share off any fold.
const MOST_LOSS: f64 = 0.9;
/// Putting poles back can turn their neighbours' corners inside out, so it is done this many times.
const UNDOINGS: usize = 4;
/// Reweighing leaves each meeting this share of the mean weight, lest it drift far off.
const LEAST_WEIGHT: f64 = 0.02;

/// How the linear least squares of a step are solved, from the cheapest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solver {
    /// Conjugate gradients. They remove rough errors in linear time, and smooth ones hardly at all.
    Gradients,
    /// A factorisation in doubles.
    Doubles,
    /// One in [`WIDE_BITS`], for slivers.
    Wide,
}

/// Which misses a refinement is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// All but a few, which are left to patches.
    Most,
    /// The sum of their squares, where the meetings are lines that all but fix the folds. The few folds
    /// that noise reverses are left to patches.
    StiffLines,
    /// The same where they leave the folds free. Those have far to go, and none may be reversed.
    LooseLines,
    /// The worst. Once least squares has settled, weight shifts toward the longest misses so many
    /// times, as in Lawson's algorithm.
    Worst { reweighings: usize },
}

/// When a refinement stops.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub target: Target,
    /// A miss of this angle is not worth improving.
    pub enough: f64,
    /// If there is one, weight is shifted only to get under this angle, and only while that can be done.
    pub aim: Option<f64>,
    pub steps: usize,
    pub deadline: Deadline,
}

/// Improves poles that have these misses, and gives their new ones.
pub(crate) fn refine(
    piece: Piece,
    poles: &mut Vec<FinePole>,
    misses: Misses,
    radii: Radii,
    solver: Solver,
    goal: Goal,
) -> Misses {
    let mut refinement = Refinement { piece, radii, goal, poles, misses, weights: Vec::new() };
    if goal.steps > 0 && !refinement.is_enough() {
        match solver {
            Solver::Gradients => refinement.by_gradients(),
            Solver::Doubles => refinement.by_factorising::<f64>(53),
            Solver::Wide => refinement.by_factorising::<Float>(WIDE_BITS),
        }
    }
    refinement.misses
}

struct Refinement<'a> {
    piece: Piece<'a>,
    radii: Radii,
    goal: Goal,
    poles: &'a mut Vec<FinePole>,
    misses: Misses,
    /// Of each squared miss; none until weight is shifted.
    weights: Vec<f64>,
}

impl Refinement<'_> {
    fn by_gradients(&mut self) {
        let mut iterations = ITERATIONS[0] / 2;
        self.run(false, |state, _| {
            iterations = ITERATIONS[1].min(2 * iterations);
            let terms = || {
                let numbers = (0..state.piece.meetings.len()).into_par_iter();
                numbers.with_min_len(GRAIN).map(state.terms()).collect()
            };
            let Refinement { piece, radii, goal, .. } = *state;
            let step = descent::step(piece, state.poles, radii, terms, iterations, goal.deadline)?;
            Some(step.into_iter().map(FinePole::from).collect())
        });
    }

    fn by_factorising<T: Real>(&mut self, bits: u64) {
        let (piece, pattern) = (self.piece, self.piece.pattern(self.radii));
        let mut equations = NormalEquations::<T>::new(piece, &pattern, self.radii, bits);
        self.run(true, |state, damping| {
            let pole = |cell: CellId| state.poles[cell.index()];
            equations.damp(state.poles, damping, |[a, b]| pole(a).minus(pole(b)).length());
            let terms: Vec<_> = (0..piece.meetings.len()).map(state.terms()).collect();
            terms.iter().for_each(|term| equations.add(term));
            let pulls = equations.pulls(terms.into_iter());
            equations.factorise(state.goal.deadline)?;
            Some(equations.solve(&pulls))
        });
    }

    /// `step` gives the move of each free pole under some damping, if it `can_damp`.
    fn run(&mut self, can_damp: bool, mut step: impl FnMut(&Self, f64) -> Option<Vec<FinePole>>) {
        let mut reweighings = match self.goal.target {
            Target::Worst { reweighings } => reweighings,
            _ => 0,
        };
        // Least squares can lengthen the worst miss, so the best poles so far are kept aside.
        let keeps_best = matches!(self.goal.target, Target::Worst { .. });
        let mut best = keeps_best.then(|| (self.poles.clone(), self.misses.clone()));
        if keeps_best && can_damp && self.radii == Radii::Free && !self.misses.inverted.is_empty() {
            untangle(self.piece, self.poles, &mut self.misses);
        }
        let is_stiff = self.goal.target == Target::StiffLines;
        let (mut caution, plateau) = (CAUTION, if is_stiff { STIFF_PLATEAU } else { PLATEAU });
        for _ in 0..self.goal.steps {
            let Some(moves) = step(self, caution * self.cost(&self.misses)) else { break };
            let taken = self.take(&moves, can_damp);
            if best.as_ref().is_some_and(|(_, misses)| self.misses.is_better_than(misses)) {
                best = Some((self.poles.clone(), self.misses.clone()));
            }
            let is_full = taken.is_some_and(|(share, _)| share == 1.0);
            caution *= match taken {
                Some(_) if is_full => AFTER_FULL_STEP,
                Some(_) => AFTER_SHORT_STEP,
                None => AFTER_NO_STEP,
            };
            caution = caution.max(if is_stiff { CAUTION / 2.0 } else { 0.0 });
            let is_stuck = taken.is_none() && (!can_damp || caution > MOST_CAUTION);
            if self.is_enough() || is_stuck {
                break;
            }
            let has_settled = match taken {
                Some((share, gain)) => {
                    gain < 1.0 + (plateau - 1.0) * share || is_full && !self.weights.is_empty()
                }
                None => caution > 100.0 * CAUTION,
            };
            if has_settled {
                // Under any weights, the mean miss is at most the least worst one.
                let is_no_use =
                    |aim: f64| self.misses.worst() <= aim || self.cost(&self.misses) > aim * aim;
                if reweighings == 0 || self.goal.aim.is_some_and(is_no_use) {
                    break;
                }
                reweighings -= 1;
                caution = caution.clamp(CAUTION / 100.0, CAUTION);
                self.reweigh();
            }
        }
        if let Some(best) = best {
            (*self.poles, self.misses) = best;
        }
    }

    /// Takes the longest of a few shares of a step that gains. Gives that share, and the factor by
    /// which the cost has fallen.
    fn take(&mut self, moves: &[FinePole], is_damped: bool) -> Option<(f64, f64)> {
        let cost = self.cost(&self.misses);
        let longest =
            if self.goal.target == Target::LooseLines { self.room_for(moves) } else { 1.0 };
        [1.0, 0.5, 0.125].map(|share| share * longest).into_iter().find_map(|share| {
            let moved = |(cell, pole): (usize, &FinePole)| match moves.get(cell) {
                Some(by) if self.radii == Radii::Equal => pole.plus(by.share(share)).on_sphere(),
                Some(by) => pole.plus(by.share(share)),
                None => *pole,
            };
            let mut poles: Vec<_> =
                self.poles.par_iter().with_min_len(GRAIN).enumerate().map(moved).collect();
            let mut misses = Misses::of(self.piece.mesh, self.piece.meetings, &poles);
            if !is_damped {
                misses = self.undo_inversions(&mut poles, misses);
            }
            let (before, after) = (self.misses.inverted.len(), misses.inverted.len());
            let gain = match self.goal.target {
                Target::Worst { .. } if after < before => f64::INFINITY,
                Target::Worst { .. } if after > before => 0.0,
                _ => cost / self.cost(&misses),
            };
            (gain > 1.0).then(|| {
                (*self.poles, self.misses) = (poles, misses);
                (share, gain)
            })
        })
    }

    /// The share of a step that leaves each fold some of its length.
    fn room_for(&self, moves: &[FinePole]) -> f64 {
        let loss = |tie: &[CellId; 2]| {
            let [a, b] = tie.map(CellId::index);
            let [first, second] = [a, b].map(|cell| moves.get(cell).copied().unwrap_or_default());
            let fold = self.poles[a].minus(self.poles[b]);
            -first.minus(second).dot(fold) / fold.dot(fold)
        };
        MOST_LOSS / self.piece.ties.iter().map(loss).fold(MOST_LOSS, f64::max)
    }

    /// Puts back the poles of each corner that a step has turned inside out. Only a rough step can be
    /// taken in part: a smooth one moves each pole far more than its neighbours allow.
    fn undo_inversions(&self, poles: &mut [FinePole], mut misses: Misses) -> Misses {
        for _ in 0..UNDOINGS {
            let is_new = |number: &&usize| self.misses.inverted.binary_search(number).is_err();
            let mut fresh = misses.inverted.iter().filter(is_new).peekable();
            if fresh.peek().is_none() {
                break;
            }
            for cell in fresh.flat_map(|&number| self.piece.meetings[number].cells) {
                poles[cell.index()] = self.poles[cell.index()];
            }
            misses = Misses::of(self.piece.mesh, self.piece.meetings, poles);
        }
        misses
    }

    fn is_enough(&self) -> bool {
        match self.goal.target {
            Target::Most => self.misses.are_few_above(self.goal.enough),
            _ => self.misses.worst() <= self.goal.enough,
        }
    }

    /// The square of a typical miss, as the target weighs them.
    fn cost(&self, misses: &Misses) -> f64 {
        if self.goal.target == Target::Most {
            return misses.typical(self.piece.edge).powi(2);
        }
        let squares =
            misses.lengths.iter().enumerate().map(|(k, miss)| self.weight(k) * miss * miss);
        squares.sum::<f64>() / misses.lengths.len() as f64
    }

    fn weight(&self, meeting: usize) -> f64 {
        self.weights.get(meeting).copied().unwrap_or(1.0)
    }

    /// The weighted term of each meeting, by its number.
    fn terms(&self) -> impl Fn(usize) -> Linear + Sync {
        let wild = match self.goal.target {
            Target::Most => WILD * self.cost(&self.misses).sqrt(),
            _ => f64::INFINITY,
        };
        move |number| {
            let tamed = (wild / self.misses.lengths[number]).min(1.0);
            let term = self.piece.meetings[number].linearise(self.piece.mesh, self.poles);
            term.weighted(tamed * self.weight(number).sqrt())
        }
    }

    /// Multiplies each weight by its miss, and keeps their mean at about 1.
    fn reweigh(&mut self) {
        self.weights.resize(self.misses.lengths.len(), 1.0);
        let total: f64 = zip(&self.weights, &self.misses.lengths).map(|(w, miss)| w * miss).sum();
        let mean = total / self.weights.len() as f64;
        for (weight, miss) in zip(&mut self.weights, &self.misses.lengths) {
            *weight = (*weight * miss / mean).max(LEAST_WEIGHT);
        }
    }
}
