//! The general fit: free poles, by damped Gauss-Newton steps on the corners' displacements.

use std::array;
use std::iter::zip;
use std::marker::PhantomData;

use laguerre_exact_core::{CellId, Deadline, EdgeId, Xyz};

use super::poles::{Errors, FinePole, Linear, Meeting, middle};
use super::{Goal, LARGE};
use crate::Snapped;
use crate::propose::frame;
use crate::propose::sparse::{Pattern, Real};

/// The normal equations, which keep their shape from step to step. They square the condition of
/// the fit, so for thin cells they are set up and solved in a wider `T` than the terms.
pub(super) struct Fitter<'a, T> {
    mesh: &'a Snapped,
    meetings: &'a [Meeting],
    /// Pairs whose folds are damped besides those of the edges.
    ties: &'a [[CellId; 2]],
    pattern: Pattern,
    /// Each pole moves in its own cell's frame, which separates stiff moves from soft ones.
    frames: Vec<[Xyz; 3]>,
    /// Whether the poles are sites, which move along the sphere only.
    on_sphere: bool,
    bits: u64,
    precision: PhantomData<T>,
}

impl<'a, T: Real> Fitter<'a, T> {
    pub fn new(mesh: &'a Snapped, meetings: &'a [Meeting], bits: u64) -> Self {
        Self::tied(mesh, meetings, &[], bits)
    }

    /// `ties` hold together pieces that no edge joins.
    pub fn tied(
        mesh: &'a Snapped,
        meetings: &'a [Meeting],
        ties: &'a [[CellId; 2]],
        bits: u64,
    ) -> Self {
        let cells = mesh.surface.cells();
        let links = meetings.iter().flat_map(|meeting| {
            let [a, b, c] = meeting.cells.map(CellId::index);
            [[a, b], [b, c], [c, a]]
        });
        let links = links.chain(ties.iter().map(|pair| pair.map(CellId::index)));
        let up = |cell| {
            Some(middle(mesh, cell)).filter(|up| up.length() > 0.5).unwrap_or(Xyz([0.0, 0.0, 1.0]))
        };
        let (pattern, frames) =
            (Pattern::new(cells.len(), 3, links), cells.ids().map(up).map(frame).collect());
        Self {
            mesh,
            meetings,
            ties,
            pattern,
            frames,
            on_sphere: false,
            bits,
            precision: PhantomData,
        }
    }

    /// The poles that best satisfy `d·u = d·v = 0` on all edges, by inverse iteration from the
    /// cells' middles. Where these equations leave much freedom, the folds may have any sign.
    ///
    /// Only the first `given` vertices count. The middles of long edges would add no equation, and
    /// would magnify the rounding of their ends.
    pub fn least_squares(&self, given: usize, deadline: Deadline) -> Option<Vec<FinePole>> {
        let surface = &self.mesh.surface;
        let middles: Vec<FinePole> =
            self.frames.iter().map(|frame| (frame[2] - self.frames[0][2]).into()).collect();
        let term = |edge: EdgeId, poles: &[FinePole]| {
            let (left, right) = (surface.left(edge), surface.right(edge));
            let gradient = Xyz([1.0 / fold(&middles, [left, right]).length().max(1e-12), 0.0, 0.0]);
            let corner = self.mesh.unit(surface.tail(edge));
            let error = -gradient * fold(poles, [left, right]).dot(corner);
            let gradients = [gradient, -gradient, Xyz::ZERO];
            Linear { cells: [left, right, right], corner, gradients, error, inverted: false }
        };
        let sides =
            || surface.cells().ids().flat_map(|cell| surface.neighbours(cell).map(|it| it.0));
        let ends = || sides().filter(|&edge| surface.tail(edge).index() < given);
        let (terms, damping) = (ends().map(|edge| term(edge, &middles)), self.least_damping());
        let solve = self.factorise(terms, &middles, damping, deadline)?;
        let mut poles = middles.clone();
        for _ in 0..3 {
            let mut pulls = vec![Xyz::ZERO; poles.len()];
            let tied = self.ties.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
            for pair in sides().map(|edge| surface.beside(edge)).chain(tied) {
                let scale = fold(&middles, pair);
                pulls[pair[0].index()] += fold(&poles, pair) * (1.0 / scale.dot(scale).max(1e-24));
            }
            let solution =
                solve(&pulls.into_iter().map(|pull| self.widened(pull)).collect::<Vec<_>>());
            let size = solution.iter().map(|pole| pole.high.largest()).fold(0.0, f64::max);
            poles = solution.into_iter().map(|pole| pole.scaled(-libm::frexp(size).1)).collect();
        }
        // On clean input further solves take out the rounding. On noisy input they would shrink
        // the poles to nothing, so each has to earn its place.
        let total = |poles: &[FinePole]| {
            Errors::of(self.mesh, self.meetings, poles).lengths.iter().sum::<f64>()
        };
        for _ in 0..3 {
            let polished =
                moved(&poles, &solve(&self.pulls(ends().map(|edge| term(edge, &poles)))));
            if total(&polished) >= total(&poles) / 2.0 {
                break;
            }
            poles = polished;
        }
        Some(poles)
    }

    /// The same as [`Self::refine`], for the sites of a Voronoi diagram.
    pub fn refine_sites(&mut self, sites: Vec<FinePole>, goal: Goal) -> Vec<FinePole> {
        self.on_sphere = true;
        self.refine(sites, goal)
    }

    /// Improves poles until their worst corner is near enough or stops improving.
    ///
    /// The damping charges for the relative change of each fold, and a step that turns more
    /// corners inside out is refused, so folds keep their sign. Once plain least squares
    /// has settled, weight shifts to the worst corners, as in Lawson's algorithm.
    pub fn refine(&mut self, mut poles: Vec<FinePole>, goal: Goal) -> Vec<FinePole> {
        let mut current = Errors::of(self.mesh, self.meetings, &poles);
        let mut best = (current.worst(), poles.clone());
        let mut weights = vec![1.0; current.lengths.len()];
        let (mut caution, mut reweighings) = (10.0, if poles.len() > LARGE { 0 } else { 6 });
        for _ in 0..if poles.len() > LARGE { 8 } else { 60 } {
            if best.0 <= goal.enough || caution > 1e7 {
                break;
            }
            if self.on_sphere {
                self.frames = poles.iter().map(|site| frame(site.high)).collect();
            }
            let cost = |errors: &[f64]| {
                zip(errors, &weights).map(|(error, weight)| weight * error * error).sum::<f64>()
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
            let Some(mut trial) = step.map(|step| moved(&poles, &step)) else { break };
            trial.iter_mut().filter(|_| self.on_sphere).for_each(|site| *site = site.on_sphere());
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
                let total: f64 =
                    zip(&weights, &current.lengths).map(|(it, error)| it * error).sum();
                let mean = total / weights.len() as f64;
                zip(&mut weights, &current.lengths)
                    .for_each(|(it, error)| *it = (*it * error / mean).max(0.02));
            }
        }
        best.1
    }

    /// It keeps the equations regular, and leaves their soft modes apart from the solution.
    fn least_damping(&self) -> f64 {
        if self.bits > 53 { 1e-40 } else { 1e-22 }
    }

    #[inline]
    fn widened(&self, vector: Xyz) -> [T; 3] {
        vector.0.map(|x| T::of(x, self.bits))
    }

    /// A term's gradients. They add up to zero, and here they do so in `T`.
    #[inline]
    fn gradients(&self, term: &Linear) -> [[T; 3]; 3] {
        let [a, b] = [0, 1].map(|k| self.widened(term.gradients[k]));
        let c = array::from_fn(|k| T::of(0.0, self.bits) - &a[k] - &b[k]);
        [a, b, c]
    }

    /// A vector in a cell's frame.
    #[inline]
    fn local(&self, cell: usize, vector: &[T; 3]) -> [T; 3] {
        self.frames[cell].map(|axis| dot(&self.widened(axis), vector))
    }

    /// The right-hand side of the normal equations.
    fn pulls(&self, terms: impl Iterator<Item = Linear>) -> Vec<[T; 3]> {
        let mut pulls = vec![self.widened(Xyz::ZERO); self.frames.len()];
        for term in terms {
            let [corner, error] = [term.corner, term.error].map(|it| self.widened(it));
            for (cell, gradient) in term.cells.into_iter().zip(self.gradients(&term)) {
                let (pull, sum) = (dot(&gradient, &error), &mut pulls[cell.index()]);
                *sum = array::from_fn(|k| corner[k].clone() * &pull + &sum[k]);
            }
        }
        pulls
    }

    /// The normal equations of the terms, plus `damping` times the squared relative change of each
    /// fold of `poles`. Sites stay on the sphere; of free poles, that of cell 0 stays where it is.
    fn factorise<I: Iterator<Item = Linear>>(
        &self,
        terms: I,
        poles: &[FinePole],
        damping: f64,
        deadline: Deadline,
    ) -> Option<impl Fn(&[[T; 3]]) -> Vec<FinePole> + use<'_, 'a, I, T>> {
        let (surface, frames) = (&self.mesh.surface, &self.frames);
        let of = |value: f64| T::of(value, self.bits);
        let mut matrix = self.pattern.zeros::<T>(self.bits);
        for term in terms {
            let (cells, corner) = (term.cells.map(CellId::index), self.widened(term.corner));
            let (local, gradients) =
                (cells.map(|it| self.local(it, &corner)), self.gradients(&term));
            let count = if cells[1] == cells[2] { 2 } else { 3 };
            for (i, j) in (0..count).flat_map(|i| (i..count).map(move |j| (i, j))) {
                let weight = dot(&gradients[i], &gradients[j]);
                matrix.add([cells[i], cells[j]], |row, column| {
                    weight.clone() * &local[i][row] * &local[j][column]
                });
            }
        }
        for pair in
            surface.edges().map(|edge| surface.beside(edge)).chain(self.ties.iter().copied())
        {
            let (fold, [left, right]) = (fold(poles, pair), pair.map(CellId::index));
            let weight = damping / fold.dot(fold).max(1e-40);
            for (a, b, weight) in
                [(left, right, -weight), (left, left, weight), (right, right, weight)]
            {
                let overlaps = frames[b].map(|axis| self.local(a, &self.widened(axis)));
                matrix.add([a, b], |row, column| of(weight) * &overlaps[column][row]);
            }
        }
        let (held, first_axis) = if self.on_sphere { (frames.len(), 2) } else { (1, 0) };
        for cell in 0..held {
            let is_held = |row, column| row == column && row >= first_axis;
            matrix.add([cell, cell], |row, column| {
                of(if is_held(row, column) { 1e100 } else { 0.0 })
            });
        }
        let solve = matrix.factorise(deadline)?;
        Some(move |pulls: &[[T; 3]]| {
            let local: Vec<_> =
                pulls.iter().enumerate().flat_map(|(cell, pull)| self.local(cell, pull)).collect();
            let global = |(step, frame): (&[T], &[Xyz; 3])| {
                let row = |k: usize| self.widened(Xyz(frame.map(|axis| axis.0[k])));
                let wide: [T; 3] = array::from_fn(|k| dot(&row(k), step));
                let high = Xyz(wide.each_ref().map(T::rough));
                let low = array::from_fn(|k| (wide[k].clone() - &of(high.0[k])).rough());
                FinePole::from(high).moved(Xyz(low))
            };
            solve(&local).chunks(3).zip(frames).map(global).collect()
        })
    }
}

#[inline]
fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    a[0].clone() * &b[0] + &(a[1].clone() * &b[1]) + &(a[2].clone() * &b[2])
}

fn moved(poles: &[FinePole], steps: &[FinePole]) -> Vec<FinePole> {
    poles.iter().zip(steps).map(|(pole, &step)| pole.plus(step)).collect()
}

fn fold(poles: &[FinePole], [left, right]: [CellId; 2]) -> Xyz {
    poles[left.index()].minus(poles[right.index()])
}
