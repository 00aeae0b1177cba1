//! Gauss-Newton steps on the few cells round the corners that a start leaves far off.

use std::collections::{BTreeMap, BTreeSet};

use laguerre_exact_core::{CellId, GRAIN, Xyz};
use rayon::prelude::*;

use super::Goal;
use super::poles::{Errors, FinePole, Meeting, Radii};
use crate::Snapped;
use crate::propose::frame;
use crate::propose::sparse::Pattern;

/// Moves some poles until no corner is farther off than is enough, or nothing more is gained.
/// The result is [`Errors::worst`].
pub(super) fn mend(
    mesh: &Snapped,
    meetings: &[Meeting],
    poles: &mut [FinePole],
    radii: Radii,
    goal: Goal,
) -> f64 {
    let mut errors = Errors::of(mesh, meetings, poles);
    for rings in [1, 2, 4] {
        if errors.worst() <= goal.enough {
            break;
        }
        // Where many corners are off, only those that are far worse than the rest can be mended.
        let mut lengths = errors.lengths.clone();
        let few = (20 + lengths.len() / 2000).min(lengths.len() - 1);
        let usual = *lengths.select_nth_unstable_by(few, |a, b| b.total_cmp(a)).1;
        drop(lengths);
        let most = usual.max(goal.enough / 2.0);
        if errors.lengths.iter().all(|&error| error <= 2.0 * most) {
            break;
        }
        let strays = meetings.iter().zip(&errors.lengths).filter(|it| *it.1 > most);
        let mut cells: BTreeSet<_> = strays.flat_map(|it| it.0.cells).collect();
        for _ in 0..rings {
            let next = cells.iter().flat_map(|&cell| mesh.surface.neighbours(cell).map(|it| it.1));
            cells.extend(next.collect::<Vec<_>>());
        }
        if Piece::new(mesh, meetings, cells).improve(poles, radii, goal).is_none() {
            return Errors::of(mesh, meetings, poles).worst();
        }
        errors = Errors::of(mesh, meetings, poles);
    }
    errors.worst()
}

/// The cells that may move, each with its number and its frame, and the meetings that they are in.
struct Piece<'a> {
    mesh: &'a Snapped,
    cells: BTreeMap<CellId, (usize, [Xyz; 3])>,
    meetings: Vec<Meeting>,
}

impl<'a> Piece<'a> {
    fn new(mesh: &'a Snapped, all: &[Meeting], cells: BTreeSet<CellId>) -> Self {
        let mut moves = vec![false; mesh.surface.cells().len()];
        cells.iter().for_each(|cell| moves[cell.index()] = true);
        let touched = |it: &Meeting| it.cells.iter().any(|cell| moves[cell.index()]);
        let meetings = all.par_iter().with_min_len(GRAIN).copied().filter(touched).collect();
        let framed = |(number, cell)| (cell, (number, frame(super::poles::middle(mesh, cell))));
        Self { mesh, cells: cells.into_iter().enumerate().map(framed).collect(), meetings }
    }

    /// `None` if time or memory runs out, or if the first step gains nothing.
    fn improve(mut self, poles: &mut [FinePole], radii: Radii, goal: Goal) -> Option<()> {
        let block = if radii == Radii::Equal { 2 } else { 3 };
        for (cell, (_, axes)) in self.cells.iter_mut().filter(|_| radii == Radii::Equal) {
            *axes = frame(poles[cell.index()].high);
        }
        let number = |cell| self.cells.get(&cell).map(|it| it.0);
        let links = self.meetings.iter().flat_map(|&Meeting { cells: [a, b, c], .. }| {
            [[a, b], [b, c], [c, a]].into_iter().filter_map(|[a, b]| Some([number(a)?, number(b)?]))
        });
        let pattern = Pattern::new(self.cells.len(), block, links);
        let mut current = Errors::of(self.mesh, &self.meetings, poles);
        for round in 0..6 {
            let before: Vec<_> = self.cells.keys().map(|cell| poles[cell.index()]).collect();
            let steps = self.steps(&pattern, block, poles, goal)?;
            // A sliver may bear only a share of the step.
            let attempt = |share: f64| {
                for ((cell, (number, axes)), step) in self.cells.iter().zip(steps.chunks(block)) {
                    let step: Xyz = axes.iter().zip(step).map(|(&axis, &by)| axis * by).sum();
                    let moved = before[*number].moved(step * share);
                    poles[cell.index()] =
                        if radii == Radii::Equal { moved.on_sphere() } else { moved };
                }
                let was = |cell| self.cells.get(&cell).map(|it| before[it.0]);
                let next = current.after_undoing_inversions(self.mesh, &self.meetings, poles, was);
                let gain = current.gain(&next, |errors| errors.iter().map(|it| it * it).sum());
                (gain > 1.0).then_some((next, gain))
            };
            let Some((next, gain)) = [1.0, 0.3, 0.1].into_iter().find_map(attempt) else {
                self.cells.keys().zip(before).for_each(|(cell, pole)| poles[cell.index()] = pole);
                return (round > 0).then_some(());
            };
            if gain < 1.2 || next.worst() <= goal.enough / 2.0 {
                break;
            }
            current = next;
        }
        Some(())
    }

    fn steps(
        &self,
        pattern: &Pattern,
        block: usize,
        poles: &[FinePole],
        goal: Goal,
    ) -> Option<Vec<f64>> {
        let (mut matrix, mut pulls) =
            (pattern.zeros::<f64>(53), vec![0.0; block * self.cells.len()]);
        for term in self.meetings.iter().map(|meeting| meeting.linearise(self.mesh, poles)) {
            let moving = |(cell, gradient): (CellId, Xyz)| {
                let (number, axes) = self.cells.get(&cell).filter(|_| gradient != Xyz::ZERO)?;
                Some((*number, gradient, axes.map(|axis| axis.dot(term.corner))))
            };
            let parts: Vec<_> =
                term.cells.into_iter().zip(term.gradients).filter_map(moving).collect();
            for (place, &(number, gradient, local)) in parts.iter().enumerate() {
                (0..block)
                    .for_each(|k| pulls[number * block + k] += gradient.dot(term.error) * local[k]);
                for &(other, other_gradient, other_local) in &parts[place..] {
                    let weight = gradient.dot(other_gradient);
                    // A little damping holds the moves that no corner feels.
                    let damping = |same| if same && other == number { 1.0 + 1e-11 } else { 1.0 };
                    matrix.add([number, other], |row, column| {
                        weight * local[row] * other_local[column] * damping(row == column)
                    });
                }
            }
        }
        Some(matrix.factorise(goal.deadline)?(&pulls))
    }
}
