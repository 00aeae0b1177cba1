//! A least-squares step by factorising the normal equations.

use std::array::from_fn;

use laguerre_exact_core::{CellId, Deadline, Xyz};

use super::{FinePole, Linear, Piece, Radii};
use crate::propose::frame;
use crate::propose::sparse::{Matrix, Pattern, Real};

/// The line between two cells may move by this share of the way between their middles, for what it
/// costs to double their fold. Nothing else keeps it on the land between two coasts.
const LEEWAY: f64 = 0.1;

/// The normal equations of a piece. They square the condition of the fit, so for thin cells they are
/// set up and solved in a wider `T` than the terms.
pub(crate) struct NormalEquations<'a, T> {
    piece: Piece<'a>,
    matrix: Matrix<'a, T>,
    /// Each free pole moves in its own cell's frame, which separates stiff moves from soft ones. A
    /// site moves along the first two axes only.
    frames: Vec<[Xyz; 3]>,
    radii: Radii,
    bits: u64,
}

impl Piece<'_> {
    /// The shape of its normal equations, which stays from step to step.
    pub fn pattern(&self, radii: Radii) -> Pattern {
        let sides = |[a, b, c]: [CellId; 3]| [[a, b], [b, c], [c, a]];
        let pairs = self.meetings.iter().flat_map(|meeting| sides(meeting.cells));
        let links = pairs.chain(self.ties.iter().copied()).map(|pair| pair.map(CellId::index));
        let links = links.filter(|[a, b]| *a.max(b) < self.free);
        Pattern::new(self.free, axes(radii), links, &self.middles[..self.free])
    }
}

fn axes(radii: Radii) -> usize {
    if radii == Radii::Equal { 2 } else { 3 }
}

impl<'a, T: Real> NormalEquations<'a, T> {
    pub fn new(piece: Piece<'a>, pattern: &'a Pattern, radii: Radii, bits: u64) -> Self {
        let frames = piece.middles[..piece.free].iter().map(|&middle| frame(middle)).collect();
        Self { piece, matrix: pattern.zeros(bits), frames, radii, bits }
    }

    /// Starts anew, near these poles, from `damping` times the squared change of each tie's fold over its
    /// `length`.
    pub fn damp(&mut self, poles: &[FinePole], damping: f64, length: impl Fn([CellId; 2]) -> f64) {
        self.matrix.clear();
        if self.radii == Radii::Equal {
            self.frames.iter_mut().zip(poles).for_each(|(axes, site)| *axes = frame(site.high));
        } else if self.piece.free == poles.len() {
            // No corner feels a shift of all poles, so one of them stays where it is.
            let held = |row, column| T::of(if row == column { 1e100 } else { 0.0 }, self.bits);
            self.matrix.add([0, 0], held);
        }
        for &tie in self.piece.ties {
            let [a, b] = tie.map(CellId::index);
            let [first, second] = [a, b].map(|cell| self.piece.middles[cell]);
            let weight = self.of(damping / length(tie).max(1e-20).powi(2));
            let leeway = LEEWAY * (first - second).length().max(1e-6 * self.piece.edge);
            let between = self.widened((first + second) * (0.5 / leeway));
            let seen = [a, b].map(|cell| self.local(cell, &between));
            for (i, j) in [(0, 0), (0, 1), (1, 1)] {
                let (Some(rows), Some(columns)) = (&seen[i], &seen[j]) else { continue };
                let cells = [[a, b][i], [a, b][j]];
                let [own, other] = cells.map(|cell| self.frames[cell].map(|x| self.widened(x)));
                let signed = T::of(if i == j { 1.0 } else { -1.0 }, self.bits) * &weight;
                self.matrix.add(cells, |row, column| {
                    (rows[row].clone() * &columns[column] + &dot(&own[row], &other[column]))
                        * &signed
                });
            }
        }
    }

    pub fn add(&mut self, term: &Linear) {
        let (cells, corner) = (term.cells.map(CellId::index), self.widened(term.corner));
        let (seen, gradients) =
            (cells.map(|cell| self.local(cell, &corner)), self.balanced(term.gradients));
        let count = if cells[1] == cells[2] { 2 } else { 3 };
        for (i, j) in (0..count).flat_map(|i| (i..count).map(move |j| (i, j))) {
            let (Some(rows), Some(columns)) = (&seen[i], &seen[j]) else { continue };
            let weight = dot(&gradients[i], &gradients[j]);
            self.matrix.add([cells[i], cells[j]], |row, column| {
                weight.clone() * &rows[row] * &columns[column]
            });
        }
    }

    /// The right-hand side of these terms.
    pub fn pulls(&self, terms: impl Iterator<Item = Linear>) -> Vec<[T; 3]> {
        let mut pulls = vec![self.widened(Xyz::ZERO); self.piece.free];
        for term in terms {
            let [corner, error] = [term.corner, term.error].map(|vector| self.widened(vector));
            for (cell, gradient) in term.cells.into_iter().zip(self.balanced(term.gradients)) {
                if let Some(sum) = pulls.get_mut(cell.index()) {
                    let pull = dot(&gradient, &error);
                    *sum = from_fn(|k| corner[k].clone() * &pull + &sum[k]);
                }
            }
        }
        pulls
    }

    /// `None` if time or memory runs out.
    pub fn factorise(&mut self, deadline: Deadline) -> Option<()> {
        self.matrix.factorise(deadline)
    }

    /// The move of each free pole.
    pub fn solve(&self, pulls: &[[T; 3]]) -> Vec<FinePole> {
        let axes = axes(self.radii);
        let seen = pulls.iter().enumerate().filter_map(|(cell, pull)| self.local(cell, pull));
        let right: Vec<_> = seen.flat_map(|pull| pull.into_iter().take(axes)).collect();
        let in_space = |(step, frame): (&[T], &[Xyz; 3])| {
            let along = |k: usize| step.iter().zip(frame).map(move |(by, axis)| (by, axis.0[k]));
            let wide: [T; 3] = from_fn(|k| {
                along(k).fold(self.of(0.0), |sum, (by, axis)| self.of(axis) * by + &sum)
            });
            let high = Xyz(wide.each_ref().map(T::rough));
            let low = from_fn(|k| (wide[k].clone() - &self.of(high.0[k])).rough());
            FinePole::from(high).moved(Xyz(low))
        };
        self.matrix.solve(&right).chunks(axes).zip(&self.frames).map(in_space).collect()
    }

    #[inline]
    pub fn widened(&self, vector: Xyz) -> [T; 3] {
        vector.0.map(|x| self.of(x))
    }

    #[inline]
    fn of(&self, value: f64) -> T {
        T::of(value, self.bits)
    }

    /// Three vectors that add up to zero, and here do so in `T`.
    #[inline]
    fn balanced(&self, vectors: [Xyz; 3]) -> [[T; 3]; 3] {
        let [a, b] = [0, 1].map(|k| self.widened(vectors[k]));
        let c = from_fn(|k| self.of(0.0) - &a[k] - &b[k]);
        [a, b, c]
    }

    /// A vector in a cell's frame. `None` if that cell is held.
    #[inline]
    fn local(&self, cell: usize, vector: &[T; 3]) -> Option<[T; 3]> {
        Some(self.frames.get(cell)?.map(|axis| dot(&self.widened(axis), vector)))
    }
}

#[inline]
fn dot<T: Real>(a: &[T; 3], b: &[T; 3]) -> T {
    a[0].clone() * &b[0] + &(a[1].clone() * &b[1]) + &(a[2].clone() * &b[2])
}
