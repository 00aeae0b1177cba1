//! The general fit: free poles, by damped Gauss-Newton steps on the corners' displacements.

use laguerre_exact_core::{CellId, Deadline, EdgeId, Xyz};

use super::poles::{Errors, FinePole, Linear, Meeting, middle};
use super::{Goal, LARGE};
use crate::Snapped;
use crate::sparse::Pattern;

/// The normal equations, which keep their shape from step to step.
pub(super) struct Fitter<'a> {
    mesh: &'a Snapped,
    meetings: &'a [Meeting],
    pattern: Pattern,
    /// Each pole moves in its own cell's frame, which separates stiff moves from soft ones.
    frames: Vec<[Xyz; 3]>,
}

impl<'a> Fitter<'a> {
    pub fn new(mesh: &'a Snapped, meetings: &'a [Meeting]) -> Self {
        let cells = mesh.surface.cells();
        let links = meetings.iter().flat_map(|meeting| {
            let [a, b, c] = meeting.cells.map(CellId::index);
            [[a, b], [b, c], [c, a]]
        });
        let frame = |cell| {
            let up = Some(middle(mesh, cell))
                .filter(|up| up.length() > 0.5)
                .unwrap_or(Xyz([0.0, 0.0, 1.0]));
            let [east, north] = up.tangents();
            [east, north, up]
        };
        Self {
            mesh,
            meetings,
            pattern: Pattern::new(cells.len(), 3, links),
            frames: cells.ids().map(frame).collect(),
        }
    }

    /// The poles that best satisfy `d·u = d·v = 0` on all edges, by inverse iteration from the
    /// cells' middles. Where these equations leave much freedom, the folds may have any sign.
    pub fn least_squares(&self, deadline: Deadline) -> Option<Vec<FinePole>> {
        let surface = &self.mesh.surface;
        let middles: Vec<FinePole> =
            self.frames.iter().map(|frame| (frame[2] - self.frames[0][2]).into()).collect();
        let term = |edge: EdgeId, poles: &[FinePole]| {
            let (left, right) = (surface.left(edge), surface.right(edge));
            let gradient = Xyz([1.0 / self.fold(&middles, edge).length().max(1e-12), 0.0, 0.0]);
            let corner = self.mesh.unit(surface.tail(edge));
            let error = -gradient * self.fold(poles, edge).dot(corner);
            Linear {
                cells: [left, right, right],
                corner,
                gradients: [gradient, -gradient, Xyz::ZERO],
                error,
                inverted: false,
            }
        };
        let sides = || surface.cells().ids().flat_map(|cell| surface.boundary(cell));
        let solve =
            self.factorise(sides().map(|edge| term(edge, &middles)), &middles, 1e-22, deadline)?;
        let mut poles = middles.clone();
        for _ in 0..3 {
            let mut pulls = vec![Xyz::ZERO; poles.len()];
            for edge in sides() {
                let scale = self.fold(&middles, edge);
                pulls[surface.left(edge).index()] +=
                    self.fold(&poles, edge) * (1.0 / scale.dot(scale).max(1e-24));
            }
            let solution = solve(&pulls);
            let size = solution.iter().map(|pole| pole.largest()).fold(0.0, f64::max);
            poles = solution.into_iter().map(|pole| (pole * (1.0 / size)).into()).collect();
        }
        // On clean input further solves take out the rounding. On noisy input they would shrink
        // the poles to nothing, so each has to earn its place.
        let total = |poles: &[FinePole]| {
            Errors::of(self.mesh, self.meetings, poles).lengths.iter().sum::<f64>()
        };
        for _ in 0..3 {
            let polished =
                moved(&poles, &solve(&self.pulls(sides().map(|edge| term(edge, &poles)))));
            if total(&polished) >= total(&poles) / 2.0 {
                break;
            }
            poles = polished;
        }
        Some(poles)
    }

    /// Improves poles until their worst corner is near enough or stops improving.
    ///
    /// The damping charges for the relative change of each fold, and a step that turns more
    /// corners inside out is refused, so folds keep their sign. Once plain least squares
    /// has settled, weight shifts to the worst corners, as in Lawson's algorithm.
    pub fn refine(&self, mut poles: Vec<FinePole>, goal: Goal) -> Vec<FinePole> {
        let mut current = Errors::of(self.mesh, self.meetings, &poles);
        let mut best = (current.worst(), poles.clone());
        let mut weights = vec![1.0; current.lengths.len()];
        let (mut caution, mut reweighings) = (10.0, if poles.len() > LARGE { 0 } else { 6 });
        for _ in 0..if poles.len() > LARGE { 8 } else { 60 } {
            if best.0 <= goal.enough || caution > 1e7 {
                break;
            }
            let cost = |errors: &[f64]| {
                errors
                    .iter()
                    .zip(&weights)
                    .map(|(error, weight)| weight * error * error)
                    .sum::<f64>()
            };
            let terms = || {
                self.meetings.iter().zip(&weights).map(|(meeting, weight)| {
                    meeting.linearise(self.mesh, &poles).weighted(weight.sqrt())
                })
            };
            let damping = caution * cost(&current.lengths) / weights.len() as f64;
            let step = self
                .factorise(terms(), &poles, damping, goal.deadline)
                .map(|solve| solve(&self.pulls(terms())));
            let Some(trial) = step.map(|step| moved(&poles, &step)) else { break };
            let next = Errors::of(self.mesh, self.meetings, &trial);
            let gain = current.gain(&next, cost);
            if gain > 1.0 {
                (poles, current, caution) = (trial, next, caution / 5.0);
                if current.worst() < best.0 {
                    best = (current.worst(), poles.clone());
                }
            } else {
                caution *= 20.0;
            }
            if (0.95..1.05).contains(&gain) {
                if reweighings == 0 || best.0 <= goal.radius / 8.0 {
                    break;
                }
                reweighings -= 1;
                let mean = current
                    .lengths
                    .iter()
                    .zip(&weights)
                    .map(|(error, weight)| weight * error)
                    .sum::<f64>()
                    / weights.len() as f64;
                weights
                    .iter_mut()
                    .zip(&current.lengths)
                    .for_each(|(weight, error)| *weight = (*weight * error / mean).max(0.02));
            }
        }
        best.1
    }

    fn fold(&self, poles: &[FinePole], edge: EdgeId) -> Xyz {
        poles[self.mesh.surface.left(edge).index()]
            .minus(poles[self.mesh.surface.right(edge).index()])
    }

    /// The right-hand side of the normal equations.
    fn pulls(&self, terms: impl Iterator<Item = Linear>) -> Vec<Xyz> {
        let mut pulls = vec![Xyz::ZERO; self.frames.len()];
        for term in terms {
            term.pull(term.error).for_each(|(cell, pull)| pulls[cell] += term.corner * pull);
        }
        pulls
    }

    /// The normal equations of the terms, plus `damping` times the squared relative change of each
    /// fold of `poles`. The pole of cell 0 stays where it is.
    fn factorise<I: Iterator<Item = Linear>>(
        &self,
        terms: I,
        poles: &[FinePole],
        damping: f64,
        deadline: Deadline,
    ) -> Option<impl Fn(&[Xyz]) -> Vec<Xyz> + use<'_, 'a, I>> {
        let (surface, frames) = (&self.mesh.surface, &self.frames);
        let mut matrix = self.pattern.zeros::<f64>(53);
        for term in terms {
            let cells = term.cells.map(CellId::index);
            let local = cells.map(|cell| frames[cell].map(|axis| axis.dot(term.corner)));
            let count = if cells[1] == cells[2] { 2 } else { 3 };
            for (i, j) in (0..count).flat_map(|i| (i..count).map(move |j| (i, j))) {
                let weight = term.gradients[i].dot(term.gradients[j]);
                matrix.add([cells[i], cells[j]], |row, column| {
                    weight * local[i][row] * local[j][column]
                });
            }
        }
        for edge in surface.edges() {
            let (fold, [left, right]) = (
                self.fold(poles, edge),
                [surface.left(edge), surface.right(edge)].map(CellId::index),
            );
            let weight = damping / fold.dot(fold).max(1e-40);
            matrix.add([left, right], |row, column| {
                -weight * frames[left][row].dot(frames[right][column])
            });
            for cell in [left, right] {
                matrix.add([cell, cell], |row, column| if row == column { weight } else { 0.0 });
            }
        }
        matrix.add([0, 0], |row, column| if row == column { 1e100 } else { 0.0 });
        let solve = matrix.factorise(deadline)?;
        Some(move |pulls: &[Xyz]| {
            let local: Vec<_> = pulls
                .iter()
                .zip(frames)
                .flat_map(|(pull, frame)| frame.map(|axis| axis.dot(*pull)))
                .collect();
            solve(&local)
                .chunks(3)
                .zip(frames)
                .map(|(step, frame)| (0..3).map(|k| frame[k] * step[k]).sum())
                .collect()
        })
    }
}

fn moved(poles: &[FinePole], steps: &[Xyz]) -> Vec<FinePole> {
    poles.iter().zip(steps).map(|(pole, &step)| pole.moved(step)).collect()
}
