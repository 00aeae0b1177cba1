//! The linear programme behind every search: a stress, or a motion.
//!
//! Each column of `A` is a force on two nodes. By Stiemke's lemma either there are weights
//! `λ > 0` with `A·λ = 0`, or there is a `g` with rates `z = Aᵀ·g ≥ 0`, not all zero.
//!
//! Mehrotra's interior-point method follows `A·λ = r·A·1`, `z = Aᵀ·g + r·1`, `λ·z = r` as `r`
//! falls from 1 to 0. So `λ - r` and `z - r` solve the equations all along, and the search ends as
//! soon as either is positive. Failing that, each column ends up with `λ` or `z` positive.
//!
//! A [`WarmStart`] puts other positive numbers in the place of those ones. From near a solution the
//! path is short, and it ends near where it began.

use std::array::from_fn;

use laguerre_exact_core::{Deadline, EdgeId, Surface, VertexId, Xyz};

use super::{Matrix, Pattern, Real};

/// The search ends once each weight, or each rate, is this many times its share of the residual. So
/// what is left of it is well clear of zero.
const CLEARANCE: f64 = 4.0;
/// A step that removes less than this share of the residual is a stall, and so many in a row end the search.
const STALL: f64 = 0.01;
const STALLS: usize = 4;

/// A force on up to two nodes, in each node's own coordinates.
pub(crate) type Column<T, const N: usize> = [Option<(usize, [T; N])>; 2];

/// The matrix `A`.
pub(crate) struct Programme<T, const N: usize = 3> {
    pub columns: Vec<Column<T, N>>,
    /// How many coordinates of each force count.
    pub block: usize,
    pub nodes: usize,
    pub bits: u64,
}

/// What the search proposes.
pub(crate) enum Ending<T> {
    /// A positive weight for each column, in equilibrium.
    Stress(Vec<T>),
    /// A spin for each node, whether each column's rate has to be zero, weights that balance those
    /// columns, and the column with the largest rate.
    Motion { spins: Vec<T>, tight: Vec<bool>, weights: Vec<T>, fastest: usize },
}

/// Where a search begins.
#[derive(Default)]
pub(crate) struct WarmStart {
    /// A positive rate for each column, of about the size that it will have. Its weight is the inverse.
    pub rates: Vec<f64>,
    /// The rate that each column has at a spin of zero; or none, if those are all zero.
    pub offsets: Vec<f64>,
    /// Whether the offsets come from nodes that are held, so that no spins can undo them.
    pub is_held: bool,
    /// Where each node is on the sphere, or nothing. It speeds the factorisation.
    pub points: Vec<Xyz>,
}

/// A point on the path, or a step along it.
struct Point<T> {
    weights: Vec<T>,
    rates: Vec<T>,
    spins: Vec<T>,
}

impl<T: Real> Programme<T> {
    /// Each force pushes the tail of its edge one way and the head the other. `node` says which of
    /// the `nodes` a vertex moves with, if it moves, and `local` gives a force in that node's axes.
    pub fn new<Force>(
        surface: &Surface,
        forces: &[(EdgeId, Force)],
        node: impl Fn(VertexId) -> Option<usize>,
        local: impl Fn(usize, &Force) -> [T; 3],
        [nodes, block]: [usize; 2],
        bits: u64,
    ) -> Self {
        let column = |&(edge, ref force): &(EdgeId, Force)| {
            let at = |end, sign| {
                node(end).map(|node| (node, local(node, force).map(|x| x * &T::of(sign, bits))))
            };
            let [tail, head] = surface.ends(edge);
            [at(tail, 1.0), at(head, -1.0)]
        };
        Self { columns: forces.iter().map(column).collect(), block, nodes, bits }
    }
}

impl<T: Real, const N: usize> Programme<T, N> {
    /// `None` if the deadline passes or memory runs out.
    pub fn solve(&self, deadline: Deadline) -> Option<Ending<T>> {
        let rates = vec![1.0; self.columns.len()];
        self.solve_from(&WarmStart { rates, ..Default::default() }, deadline)
    }

    /// Where nodes are held, a stress says only that no spins serve.
    pub fn solve_from(&self, start: &WarmStart, deadline: Deadline) -> Option<Ending<T>> {
        let links = self.runs().filter_map(|run| Some([nodes(&run[0])[0]?, nodes(&run[0])[1]?]));
        let pattern = Pattern::new(self.nodes, self.block, links, &start.points);
        let mut matrix = pattern.zeros(self.bits);
        let mut point = Point {
            weights: start.rates.iter().map(|rate| self.number(rate.recip())).collect(),
            rates: start.rates.iter().map(|&rate| self.number(rate)).collect(),
            spins: vec![self.number(0.0); self.nodes * self.block],
        };
        let first_weights = point.weights.clone();
        let offset = |column: usize| start.offsets.get(column).copied().unwrap_or(0.0);
        let has_motion = |point: &Point<T>, residual: &T| {
            point.rates.iter().zip(&start.rates).enumerate().all(|(column, (rate, first))| {
                *rate > self.number(CLEARANCE * (first - offset(column))) * residual
            })
        };
        let stress = |point: &Point<T>, residual: &T| {
            let margin = self.number(CLEARANCE) * residual;
            let mut pairs = point.weights.iter().zip(&first_weights);
            pairs.all(|(weight, first)| *weight > first.clone() * &margin).then_some(())?;
            let own = |weight: T, first: &T| weight - &(first.clone() * residual);
            let weights = each(&point.weights, &first_weights, own);
            let work = weights.iter().zip(&start.offsets).map(|(weight, by)| weight.rough() * by);
            (!start.is_held || work.sum::<f64>() < 0.0).then_some(weights)
        };

        let mut residual = self.number(1.0);
        let floor = T::power_of_two(-(self.bits.cast_signed() * 3 / 4), self.bits);
        let (mut stalls, mut scales) = (0, Vec::new());
        // A search that takes more steps than it has bits is lost.
        for _ in 0..self.bits + 20 {
            if let Some(weights) = stress(&point, &residual) {
                return Some(Ending::Stress(self.balanced(weights, &scales, &matrix)));
            }
            if residual <= floor || stalls == STALLS || has_motion(&point, &residual) {
                break;
            }
            scales = each(&point.weights, &point.rates, |weight, rate| weight / rate);
            self.factorise(&mut matrix, &scales, deadline)?;
            let progress = self.advance(&mut point, &start.offsets, &scales, &matrix);
            residual = residual * &(self.number(1.0) - &self.number(progress));
            stalls = if progress > STALL { 0 } else { stalls + 1 };
        }
        let all_move = has_motion(&point, &residual);
        let Point { weights, rates, spins } = point;
        let moves = |column: usize| {
            let first = self.number(start.rates[column]);
            all_move || rates[column] > weights[column].clone() * &first * &first
        };
        let tight: Vec<_> = (0..rates.len()).map(|column| !moves(column)).collect();
        let speed = |column: &usize| rates[*column].rough() / start.rates[*column];
        let moving = (0..rates.len()).filter(|&column| !tight[column]);
        Some(match moving.max_by(|a, b| speed(a).total_cmp(&speed(b))) {
            Some(fastest) => Ending::Motion { spins, tight, weights, fastest },
            None => Ending::Stress(weights),
        })
    }

    /// One predictor and corrector step. Returns the share of the residual that it removed.
    fn advance(
        &self,
        point: &mut Point<T>,
        offsets: &[f64],
        scales: &[T],
        matrix: &Matrix<T>,
    ) -> f64 {
        let imbalance = self.forces(&point.weights);
        let mut slack = each(&point.rates, &self.rates(&point.spins), |rate, actual| rate - actual);
        for (slack, &offset) in slack.iter_mut().zip(offsets) {
            *slack = slack.clone() - &self.number(offset);
        }
        // The step that removes `share` of both residuals and changes `λ·z` by `z·wanted`.
        let step = |share: f64, wanted: Vec<T>| {
            let share = self.number(share);
            let slack: Vec<_> = slack.iter().map(|value| value.clone() * &share).collect();
            let base =
                each(&each(&slack, scales, |slack, scale| slack * scale), &wanted, |a, b| a + b);
            let right = each(&imbalance, &self.forces(&base), |a, b| a * &share + b);
            let spins = matrix.solve(&right);
            let rates = each(&self.rates(&spins), &slack, |rate, slack| rate - slack);
            let weights =
                each(&wanted, &each(&rates, scales, |rate, scale| rate * scale), |a, b| a - b);
            Point { weights, rates, spins }
        };
        let zero = self.number(0.0);
        let predictor =
            step(1.0, point.weights.iter().map(|weight| zero.clone() - weight).collect());
        let centring = (1.0 - point.room(&predictor).min(1.0)).powi(3).clamp(1e-4, 0.9);
        let total = each(&point.weights, &point.rates, |weight, rate| weight * rate)
            .iter()
            .fold(zero, |sum, gap| sum + gap);
        let target = total * &self.number(centring / self.columns.len() as f64);
        let wanted = (0..self.columns.len()).map(|k| {
            (target.clone() - &(predictor.weights[k].clone() * &predictor.rates[k]))
                / &point.rates[k]
                - &point.weights[k]
        });
        let corrector = step(1.0 - centring, wanted.collect());
        let length = (0.98 * point.room(&corrector)).min(1.0);
        let moved = |values: &[T], change: &[T]| {
            each(change, values, |change, value| change * &self.number(length) + value)
        };
        *point = Point {
            weights: moved(&point.weights, &corrector.weights),
            rates: moved(&point.rates, &corrector.rates),
            spins: moved(&point.spins, &corrector.spins),
        };
        length * (1.0 - centring)
    }

    /// Takes the rounding of the earlier steps out of the equilibrium.
    fn balanced(&self, mut weights: Vec<T>, scales: &[T], matrix: &Matrix<T>) -> Vec<T> {
        for _ in 0..3 {
            let rates = self.rates(&matrix.solve(&self.forces(&weights)));
            let change = each(&rates, scales, |rate, scale| rate * scale);
            let better = each(&weights, &change, |weight, change| weight - change);
            if better.iter().all(|weight| *weight > self.number(0.0)) {
                weights = better;
            }
        }
        weights
    }

    /// Factorises `A·diag(scales)·Aᵀ`.
    fn factorise(&self, matrix: &mut Matrix<T>, scales: &[T], deadline: Deadline) -> Option<()> {
        matrix.clear();
        let mut scales = scales.iter();
        for run in self.runs() {
            let scales = scales.by_ref().take(run.len()).collect::<Vec<_>>();
            for ends in [[0, 0], [0, 1], [1, 1]] {
                let [Some(first), Some(second)] = ends.map(|end| nodes(&run[0])[end]) else {
                    continue;
                };
                let mut sums: [[T; N]; N] = from_fn(|_| from_fn(|_| self.number(0.0)));
                for (column, &scale) in run.iter().zip(&scales) {
                    let [Some((_, a)), Some((_, b))] = ends.map(|end| &column[end]) else {
                        continue;
                    };
                    for (sums, a) in sums.iter_mut().zip(a).take(self.block) {
                        let scaled = a.clone() * scale;
                        for (sum, b) in sums.iter_mut().zip(b).take(self.block) {
                            *sum = scaled.clone() * b + sum;
                        }
                    }
                }
                matrix.add([first, second], |row, column| sums[row][column].clone());
            }
        }
        matrix.factorise(deadline)
    }

    /// The stretches of columns that act on the same nodes.
    fn runs(&self) -> impl Iterator<Item = &[Column<T, N>]> + Clone {
        self.columns.chunk_by(|a, b| nodes(a) == nodes(b))
    }

    /// `A·weights`.
    fn forces(&self, weights: &[T]) -> Vec<T> {
        let mut sums = vec![self.number(0.0); self.nodes * self.block];
        for (column, weight) in self.columns.iter().zip(weights) {
            for (node, force) in column.iter().flatten() {
                for (sum, value) in sums[node * self.block..][..self.block].iter_mut().zip(force) {
                    *sum = value.clone() * weight + sum;
                }
            }
        }
        sums
    }

    /// `Aᵀ·spins`.
    fn rates(&self, spins: &[T]) -> Vec<T> {
        let rate = |column: &Column<T, N>| {
            let terms = column.iter().flatten().flat_map(|(node, force)| {
                spins[node * self.block..][..self.block].iter().zip(force)
            });
            terms.fold(self.number(0.0), |sum, (spin, value)| spin.clone() * value + &sum)
        };
        self.columns.iter().map(rate).collect()
    }

    fn number(&self, value: f64) -> T {
        T::of(value, self.bits)
    }
}

impl<T: Real> Point<T> {
    /// How many times a step can be taken before a weight or a rate reaches zero.
    fn room(&self, step: &Self) -> f64 {
        let pairs =
            self.weights.iter().zip(&step.weights).chain(self.rates.iter().zip(&step.rates));
        let losses = pairs.map(|(value, change)| -(change.clone() / value).rough());
        1.0 / losses.fold(
            0.0,
            |worst: f64, loss| if loss.is_nan() { f64::INFINITY } else { worst.max(loss) },
        )
    }
}

fn nodes<T, const N: usize>(column: &Column<T, N>) -> [Option<usize>; 2] {
    column.each_ref().map(|end| end.as_ref().map(|(node, _)| *node))
}

fn each<T: Clone>(first: &[T], second: &[T], combine: impl Fn(T, &T) -> T) -> Vec<T> {
    first.iter().zip(second).map(|(a, b)| combine(a.clone(), b)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One unknown `x`, with `x ≥ low` and `x ≤ high`.
    fn between(low: f64, high: f64) -> Ending<f64> {
        let columns = [1.0, -1.0].map(|sign| [Some((0, [sign, 0.0, 0.0])), None]).to_vec();
        let start = WarmStart {
            rates: vec![1.0; 2],
            offsets: vec![-low, high],
            is_held: true,
            points: Vec::new(),
        };
        let programme = Programme { columns, block: 1, nodes: 1, bits: 53 };
        programme.solve_from(&start, Deadline::NEVER).unwrap()
    }

    #[test]
    fn held_nodes_leave_a_point_between_two_bounds_or_none() {
        let Ending::Motion { spins, tight, .. } = between(5.0, 5.001) else { panic!() };
        assert!((5.0..5.001).contains(&spins[0]) && tight == [false; 2]);
        assert!(matches!(between(5.0, 4.999), Ending::Stress(_)));
    }
}
