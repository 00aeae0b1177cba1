//! Solves for all cells at once, when the misses are everywhere or no patch will hold.

use std::collections::BTreeMap;

use laguerre_exact_core::internal::begin;
use laguerre_exact_core::{CellId, EdgeId, Patch, Surface, Xyz};

use super::below::{FIRST_LOOK, LAST_PATCH};
use super::budget::{FINEST, between, share_of};
use super::mend::EASY_TILT;
use super::{Candidate, Means, Search};
use crate::Obstruction;
use crate::propose::fit::{FinePole, Goal, Kind, Misses, Piece, Radii, Solver, Target, refine};
use crate::propose::layout::fold_sizes;
use crate::propose::pairs::{self, Near, Paired};
use crate::propose::refute::{CLOSE, FINEST_TILT, TWOFOLD_VERTICES, inland_motion};
use crate::propose::tilted;

/// The most steps of one refinement. Each takes about a digit off until the noise is reached.
const STEPS: usize = 30;
/// Most of what shifting weight can gain comes in this many shifts.
const REWEIGHINGS: usize = 6;
/// A tilt within this factor of one that has no poles is near the distance itself.
const NEAR_BARRED: f64 = 10.0;
/// The most programmes over all cells. Each halves the logarithm of the range of tilts, or better.
const PROGRAMMES: usize = 10;

/// What has been done for all cells, from the cheapest up.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Start,
    /// Small patches have been searched for a lower bound, which may raise the aim.
    Probed,
    /// Least squares has settled.
    Fitted,
    /// Weight has been shifted to the worst misses.
    Reweighed,
}

/// The work on all cells so far.
pub(super) struct Whole {
    stage: Stage,
    /// The highest tilt at which a programme gave no poles, and the lowest at which one did.
    tilts: [f64; 2],
    programmes: usize,
    /// How many ties there were at the last of them.
    ties: usize,
}

/// What a programme over all cells came to.
enum Solved {
    Poles(Vec<FinePole>),
    /// There are none, as far as it could tell.
    Barred,
}

impl Whole {
    pub fn new() -> Self {
        Self { stage: Stage::Start, tilts: [0.0, f64::INFINITY], programmes: 0, ties: 0 }
    }
}

impl Search<'_> {
    /// Takes the next measure that may bring the bounds together, and says whether there was one.
    pub(super) fn advance(&mut self, whole: &mut Whole, candidate: &mut Candidate) -> bool {
        let needs_signs = self.needs_signs(candidate);
        if whole.ties < self.layout.ties().len() {
            // Poles that served fewer pairs say nothing of these.
            (whole.tilts[1], whole.ties) = (f64::INFINITY, self.layout.ties().len());
        }
        match whole.stage {
            Stage::Start => {
                let most = (self.layout.count() / FIRST_LOOK[0]).clamp(FIRST_LOOK[1], LAST_PATCH);
                self.refute_at_worst(candidate, most);
                whole.stage = Stage::Probed;
            }
            _ if self.allowance() == 0.0 => return false,
            Stage::Probed if !needs_signs || self.has_signs_of_middles(candidate) => {
                self.fit_most(candidate);
                whole.stage = Stage::Fitted;
            }
            Stage::Fitted if !needs_signs => {
                self.refute_at_worst(candidate, LAST_PATCH);
                if self.layout.has_angles && candidate.misses.worst() > self.aim() {
                    self.fit_worst(candidate, self.aim(), self.allowance());
                }
                whole.stage = Stage::Reweighed;
            }
            _ => {
                let Some(tilt) = self.next_tilt(whole, candidate) else { return false };
                whole.programmes += 1;
                match self.solve(candidate, tilt) {
                    None => return false,
                    Some(Solved::Barred) => whole.tilts[0] = tilt,
                    Some(Solved::Poles(poles)) => {
                        whole.tilts[1] = tilt;
                        let is_barred_near =
                            tilt < NEAR_BARRED * whole.tilts[0].max(self.refuter.lower());
                        if let Some(fresh) = self.finished(candidate, poles, is_barred_near) {
                            (*candidate, whole.stage) = (fresh, Stage::Fitted);
                        }
                    }
                }
            }
        }
        true
    }

    /// The poles of a programme, refined; if they promise more than the candidate.
    fn finished(
        &mut self,
        old: &mut Candidate,
        poles: Vec<FinePole>,
        is_barred_near: bool,
    ) -> Option<Candidate> {
        let mut fresh =
            Candidate { poles, means: old.means.clone(), misses: Misses::default(), ..*old };
        fresh.means.insert(Means::Programme);
        fresh.measure(&self.layout);
        if self.is_small() {
            self.judge(&mut fresh, self.aim());
            old.measure(&self.layout);
        }
        // Near a barred tilt, least squares on loose folds would only give up the worst for the many.
        if self.layout.has_angles || !is_barred_near {
            let mut fitted = fresh.clone();
            self.fit_most(&mut fitted);
            if self.layout.has_angles || fitted.misses.is_better_than(&fresh.misses) {
                fresh = fitted;
            }
        }
        let typical = |candidate: &Candidate| candidate.misses.typical(self.layout.edge);
        // A few corners that are far off or inside out can still be mended.
        let promises = fresh.misses.is_better_than(&old.misses)
            || self.needs_signs(old)
            || typical(&fresh) < typical(old) / 2.0
            || fresh.misses.are_few_above(old.misses.longest() / 2.0);
        promises.then_some(fresh)
    }

    /// Whether some inequality fails that refinement cannot be relied on to mend.
    fn needs_signs(&self, candidate: &Candidate) -> bool {
        let (meetings, misses) = (self.layout.meetings(), &candidate.misses);
        let is_trespass = |number: usize| meetings[number].kind == Kind::Side;
        !self.layout.has_angles && !misses.inverted.is_empty()
            || misses.worst_meeting().is_some_and(is_trespass)
    }

    /// Then each fold is the right way round, even if a corner of thin cells is not.
    fn has_signs_of_middles(&self, candidate: &Candidate) -> bool {
        let (poles, middles) = (&candidate.poles, self.layout.middles());
        let agrees = |tie: &[CellId; 2]| {
            let [a, b] = tie.map(CellId::index);
            poles[a].minus(poles[b]).dot(middles[a] - middles[b]) > 0.0
        };
        !self.layout.is_pinned() && self.layout.ties().iter().all(agrees)
    }

    /// The share of its steps that work on all cells gets.
    fn allowance(&self) -> f64 {
        if self.refuter.is_refuted() { self.budget.tighten } else { 1.0 }
    }

    /// Least squares on the lines of the edges, and then on the corners where those ask much more.
    fn fit_most(&mut self, candidate: &mut Candidate) {
        begin("fitting circles by factorisation");
        let (aim, deadline, piece) = (self.aim(), self.budget.deadline, self.layout.whole());
        let meetings = &self.layout.lines();
        let goal = Goal {
            target: if self.layout.has_angles { Target::StiffLines } else { Target::LooseLines },
            enough: if self.layout.has_angles {
                aim / 100.0
            } else {
                between(aim / 2.0, FINEST.min(aim), self.budget.factorised_polish)
            },
            aim: None,
            steps: share_of(STEPS, self.allowance()),
            deadline,
        };
        let misses = Misses::of(piece.mesh, meetings, &candidate.poles);
        let lines = Piece { meetings, ..piece };
        candidate.means.extend((misses.worst() > goal.enough).then_some(Means::Factorisation));
        let misses =
            refine(lines, &mut candidate.poles, misses, Radii::Free, Solver::Doubles, goal);
        candidate.measure(&self.layout);
        if self.layout.has_angles {
            // Twice the typical miss is about what the residual proves.
            let miss = 2.0 * misses.typical(0.0);
            if miss > self.refuter.lower().max(self.radius) {
                self.refuter.try_residual(&self.layout, &candidate.poles, miss);
            }
            self.descend(candidate);
        }
    }

    /// Works on the worst miss until it is down to `enough`, with a share of the usual steps.
    pub(super) fn fit_worst(&mut self, candidate: &mut Candidate, enough: f64, share: f64) {
        // Far inside the radius the last factor of two is not worth its steps.
        let is_worth_it = candidate.misses.typical(0.0) > self.radius / 30.0;
        let reweighings = if is_worth_it { share_of(REWEIGHINGS, share) } else { 0 };
        let (steps, deadline) = (share_of(STEPS, share), self.budget.deadline);
        let target = Target::Worst { reweighings };
        let goal = Goal { target, enough, aim: None, steps, deadline };
        candidate.refine(self.layout.whole(), Solver::Doubles, goal);
        if candidate.misses.worst() > self.aim() && self.layout.has_thin_cells {
            candidate.refine(self.layout.whole(), Solver::Wide, goal);
        }
    }

    /// `None` once the tilts with and without poles have met.
    fn next_tilt(&self, whole: &Whole, candidate: &Candidate) -> Option<f64> {
        let (edge, decisive) = (self.layout.edge, self.refuter.decisive());
        let barred = whole.tilts[0].max(self.refuter.lower());
        let worst = if self.needs_signs(candidate) { edge } else { candidate.misses.worst() };
        let served = whole.tilts[1].min(worst).min(0.4 * edge);
        let finest = if self.is_twofold_affordable() { 0.0 } else { FINEST_TILT * edge / 4.0 };
        let easy = if self.is_small() { 0.0 } else { EASY_TILT * edge };
        let easy = easy.max(0.6 * self.aim()).max(4.0 * whole.tilts[0]);
        let is_open = !self.refuter.is_refuted();
        let tilt = if whole.tilts[1].is_infinite() && served > 4.0 * easy {
            easy
        } else if barred > 0.1 * decisive {
            let between = (barred * served).sqrt();
            let decides = is_open && (1.01 * barred..0.99 * served).contains(&decisive);
            if decides { between.max(decisive).min(served / 1.2).max(decisive) } else { between }
        } else {
            // Where least squares has settled, the distance is a little over the typical miss.
            let likely = match whole.programmes {
                0 => (3.0 * candidate.misses.typical(0.0)).min(served / CLOSE),
                done => served / libm::pow(0.99 * CLOSE, f64::from(1 << (done - 1).min(2))),
            };
            let least = if served > 0.6 * decisive { 0.5 * decisive } else { 0.11 * decisive };
            likely.max(finest).max(least)
        };
        let has_room = served > 1.15 * barred && tilt < 0.99 * served && tilt >= finest;
        (has_room && whole.programmes < share_of(PROGRAMMES, self.allowance())).then_some(tilt)
    }

    fn is_twofold_affordable(&self) -> bool {
        self.mesh.surface.vertices().count() <= TWOFOLD_VERTICES
    }

    /// Motions have the better digits, and on a closed surface their programme gives the poles too. `None`
    /// if time or memory runs out.
    fn solve(&mut self, candidate: &Candidate, tilt: f64) -> Option<Solved> {
        begin("solving a linear programme");
        let (mesh, layout, deadline) = (self.mesh, &self.layout, self.budget.deadline);
        let (surface, sound) = (&mesh.surface, candidate.misses.inverted.is_empty());
        let sizes = |pairs: &[_]| fold_sizes(pairs, &candidate.poles, layout.middles(), sound);
        let is_fine = tilt < EASY_TILT * layout.edge;
        if layout.is_closed() || is_fine {
            let patch = Patch::whole(surface).inland(surface);
            let pairs: Vec<_> = patch.edges.iter().map(|&edge| surface.beside(edge)).collect();
            let wide = tilt < FINEST_TILT * layout.edge && self.is_twofold_affordable();
            match inland_motion(mesh, &patch, tilt, &sizes(&pairs), wide, deadline) {
                Some(tilted::Proposal::Motion(spins, focus)) => {
                    self.refuter.offer_motion(&spins);
                    self.refute_round(focus, candidate);
                    return Some(Solved::Barred);
                }
                Some(tilted::Proposal::Folds(folds)) if folds.len() == patch.edges.len() => {
                    if let Some(poles) = added_up(surface, &folds).filter(|_| layout.is_closed()) {
                        return Some(Solved::Poles(poles));
                    }
                }
                _ => {}
            }
        }
        let (pairs, wide) = (layout.ties(), is_fine && self.is_twofold_affordable());
        let sizes = &sizes(pairs);
        // A small programme can afford to start afresh, away from where refinement has failed.
        let near =
            (!self.is_small()).then_some(Near { poles: &candidate.poles, sizes, free: None });
        Some(match (Paired { mesh, pairs, tilt, near, wide, deadline }).propose()? {
            pairs::Proposal::Poles(found) => {
                let mut poles = candidate.poles.clone();
                found.into_iter().for_each(|(cell, pole)| poles[cell.index()] = pole);
                Solved::Poles(poles)
            }
            pairs::Proposal::Flow(flow, [focus, _]) => {
                let proof = mesh.is_part().then(|| Obstruction::of_flow(mesh, flow));
                self.refuter.offer(proof.flatten());
                self.refute_round(surface.cells()[focus][0], candidate);
                Solved::Barred
            }
        })
    }
}

/// The poles with these folds. `None` if some cell is not reached.
fn added_up(surface: &Surface, folds: &BTreeMap<EdgeId, Xyz>) -> Option<Vec<FinePole>> {
    let step =
        |edge| folds.get(&edge).map(|&fold| -fold).or(folds.get(&surface.twin(edge)).copied());
    surface.spread(FinePole::default(), |edge, pole| Some(pole.moved(step(edge)?)))
}
