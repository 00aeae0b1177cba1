//! The linear programme behind every search: a stress, or a motion.
//!
//! Each column of `A` is a force on two nodes. By Stiemke's lemma either there are weights
//! `λ > 0` with `A·λ = 0`, or there is a `g` with rates `z = Aᵀ·g ≥ 0`, not all zero.
//!
//! Mehrotra's interior-point method follows `A·λ = r·A·1`, `z = Aᵀ·g + r·1`, `λ·z = r` as `r`
//! falls from 1 to 0. So `λ - r` and `z - r` solve the equations all along, and the search ends as
//! soon as either is positive. Failing that, each column ends up with `λ` or `z` positive.

use laguerre_exact_core::{Deadline, EdgeId, Surface, VertexId};

use super::{Pattern, Real};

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
        let links = self
            .columns
            .iter()
            .filter_map(|column| Some([column[0].as_ref()?.0, column[1].as_ref()?.0]));
        let pattern = Pattern::new(self.nodes, self.block, links);
        let ones = vec![self.number(1.0); self.columns.len()];
        let mut point = Point {
            weights: ones.clone(),
            rates: ones,
            spins: vec![self.number(0.0); self.nodes * self.block],
        };
        let mut residual = self.number(1.0);
        let floor = T::power_of_two(-(self.bits.cast_signed() * 3 / 4), self.bits);
        let mut stalls = 0;
        while residual > floor && stalls < 4 {
            let scales = each(&point.weights, &point.rates, |weight, rate| weight / rate);
            let solve = self.normal_matrix(&pattern, &scales, deadline)?;
            let margin = residual.clone() * &self.number(4.0);
            if point.weights.iter().all(|weight| *weight > margin) {
                let weights =
                    point.weights.iter().map(|weight| weight.clone() - &residual).collect();
                return Some(Ending::Stress(self.balanced(weights, &scales, &solve)));
            }
            if point.rates.iter().all(|rate| *rate > margin) {
                break;
            }
            let progress = self.advance(&mut point, &scales, &solve);
            residual = residual * &(self.number(1.0) - &self.number(progress));
            stalls = if progress > 0.01 { 0 } else { stalls + 1 };
        }
        let margin = residual * &self.number(4.0);
        let all = point.rates.iter().all(|rate| *rate > margin);
        let Point { weights, rates, spins } = point;
        let tight: Vec<_> =
            rates.iter().zip(&weights).map(|(rate, it)| !(all || rate > it)).collect();
        let moving = (0..rates.len()).filter(|&column| !tight[column]);
        Some(match moving.max_by(|&a, &b| rates[a].rough().total_cmp(&rates[b].rough())) {
            Some(fastest) => Ending::Motion { spins, tight, weights, fastest },
            None => Ending::Stress(weights),
        })
    }

    /// One predictor and corrector step. Returns the share of the residual that it removed.
    fn advance(&self, point: &mut Point<T>, scales: &[T], solve: &impl Fn(&[T]) -> Vec<T>) -> f64 {
        let imbalance = self.forces(&point.weights);
        let slack = each(&point.rates, &self.rates(&point.spins), |rate, actual| rate - actual);
        // The step that removes `share` of both residuals and changes `λ·z` by `z·wanted`.
        let step = |share: f64, wanted: Vec<T>| {
            let share = self.number(share);
            let slack: Vec<_> = slack.iter().map(|value| value.clone() * &share).collect();
            let base =
                each(&each(&slack, scales, |slack, scale| slack * scale), &wanted, |a, b| a + b);
            let spins = solve(&each(&imbalance, &self.forces(&base), |a, b| a * &share + b));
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
    fn balanced(
        &self,
        mut weights: Vec<T>,
        scales: &[T],
        solve: &impl Fn(&[T]) -> Vec<T>,
    ) -> Vec<T> {
        for _ in 0..3 {
            let change =
                each(&self.rates(&solve(&self.forces(&weights))), scales, |rate, scale| {
                    rate * scale
                });
            let better = each(&weights, &change, |weight, change| weight - change);
            if better.iter().all(|weight| *weight > self.number(0.0)) {
                weights = better;
            }
        }
        weights
    }

    /// Factorises `A·diag(scales)·Aᵀ`.
    fn normal_matrix<'a>(
        &self,
        pattern: &'a Pattern,
        scales: &[T],
        deadline: Deadline,
    ) -> Option<impl Fn(&[T]) -> Vec<T> + use<'a, T, N>> {
        let mut matrix = pattern.zeros(self.bits);
        for (column, scale) in self.columns.iter().zip(scales) {
            for (place, (node, force)) in column.iter().flatten().enumerate() {
                let scaled = force.clone().map(|value| value * scale);
                for (other, other_force) in column.iter().flatten().skip(place) {
                    matrix.add([*node, *other], |row, column| {
                        scaled[row].clone() * &other_force[column]
                    });
                }
            }
        }
        matrix.factorise(deadline)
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

fn each<T: Clone>(first: &[T], second: &[T], combine: impl Fn(T, &T) -> T) -> Vec<T> {
    first.iter().zip(second).map(|(a, b)| combine(a.clone(), b)).collect()
}
