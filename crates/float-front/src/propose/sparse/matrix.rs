//! Symmetric matrices made of small blocks, one row of blocks for each node of a graph.

use laguerre_exact_core::internal::room_for;
use laguerre_exact_core::{Deadline, Xyz};

use super::dissection::Dissection;
use super::front::{Factor, Front};
use super::{Graph, Real};

/// Where a matrix may be non-zero, with the nodes in their order of elimination.
pub(crate) struct Pattern {
    pub(super) block: usize,
    /// Each node's place in that order.
    places: Vec<u32>,
    /// For each place, where its column starts in [`Self::rows`].
    starts: Vec<usize>,
    /// The places of the blocks of the lower triangle. Each column ascends from its diagonal.
    rows: Vec<u32>,
    root: Front,
}

/// A matrix that is added up, factorised, and then solved with. It can be cleared and used again,
/// which spares the memory for a new factor.
pub(crate) struct Matrix<'a, T> {
    pattern: &'a Pattern,
    /// The blocks, each by columns.
    values: Vec<T>,
    factor: Factor<T>,
    bits: u64,
}

impl Pattern {
    /// `count` nodes of `block` unknowns each, coupled where `links` say. `points` has the unit vector
    /// of each node, where those are known.
    pub fn new(
        count: usize,
        block: usize,
        links: impl Iterator<Item = [usize; 2]> + Clone,
        points: &[Xyz],
    ) -> Self {
        let (graph, mut order) = (Graph::new(count, links), Vec::with_capacity(count));
        let mut root = Front::numbering(Dissection::of(&graph, points), &mut order);
        let mut places = vec![0; count];
        order.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
        let (mut starts, mut rows) = (vec![0], Vec::new());
        for (&node, place) in order.iter().zip(0..) {
            let others = graph.neighbours(node).iter().map(|&other| places[other as usize]);
            rows.extend(others.filter(|&other| other > place).chain([place]));
            rows[starts[place as usize]..].sort_unstable();
            starts.push(rows.len());
        }
        root.find_borders(&|place| &rows[starts[place]..starts[place + 1]]);
        Self { block, places, starts, rows, root }
    }

    pub fn zeros<T: Real>(&self, bits: u64) -> Matrix<'_, T> {
        let values = vec![T::of(0.0, bits); self.rows.len() * self.block * self.block];
        Matrix { pattern: self, values, factor: Factor::default(), bits }
    }

    /// The blocks of a column, each with its place and its number.
    pub(super) fn column(&self, place: usize) -> impl Iterator<Item = (u32, usize)> {
        (self.starts[place]..self.starts[place + 1]).map(|number| (self.rows[number], number))
    }
}

impl<T: Real> Matrix<'_, T> {
    pub fn clear(&mut self) {
        self.values.fill(T::of(0.0, self.bits));
    }

    /// Adds `entry(row, column)` to the block of two nodes, and its transpose to the mirror block.
    /// A diagonal block is added once, and must be symmetric.
    #[inline]
    pub fn add(&mut self, nodes: [usize; 2], entry: impl Fn(usize, usize) -> T) {
        let Pattern { block, places, starts, rows, .. } = self.pattern;
        let [first, second] = nodes.map(|node| places[node]);
        let (high, low) = (first.max(second), first.min(second) as usize);
        let offset = rows[starts[low]..starts[low + 1]].partition_point(|&row| row < high);
        let values = &mut self.values[(starts[low] + offset) * block * block..][..block * block];
        for (column, values) in values.chunks_exact_mut(*block).enumerate() {
            for (row, value) in values.iter_mut().enumerate() {
                let term = if first >= second { entry(row, column) } else { entry(column, row) };
                *value = term + value;
            }
        }
    }

    /// `None` if time or memory runs out. The diagonal is first raised by a few units in its last
    /// place, so that a singular matrix serves too.
    pub fn factorise(&mut self, deadline: Deadline) -> Option<()> {
        let Pattern { block, places, starts, root, .. } = self.pattern;
        let ridge = T::power_of_two(4 - self.bits.cast_signed(), self.bits);
        for &start in &starts[..places.len()] {
            let diagonal = self.values[start * block * block..].iter_mut().step_by(block + 1);
            diagonal.take(*block).for_each(|value| *value = value.clone() * &ridge + value);
        }
        if self.factor.is_new() {
            room_for((root.stored_blocks() * block * block * size_of::<T>()) as u64).ok()?;
        }
        let zero = T::of(0.0, self.bits);
        self.factor.compute(root, self.pattern, &self.values, &zero, deadline).map(drop)
    }

    /// The unknowns for this right-hand side, by the last factorisation.
    pub fn solve(&self, right: &[T]) -> Vec<T> {
        let Pattern { block, places, root, .. } = self.pattern;
        let range = |place: u32| place as usize * block..(place as usize + 1) * block;
        let mut ordered = right.to_vec();
        for (values, &place) in right.chunks(*block).zip(places) {
            ordered[range(place)].clone_from_slice(values);
        }
        self.factor.solve(root, *block, &mut ordered);
        places.iter().flat_map(|&place| &ordered[range(place)]).cloned().collect()
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use malachite::Float;

    use super::super::Twofold;
    use super::*;

    const SIDE: usize = 25;

    /// Two grids that no link joins.
    fn links() -> impl Iterator<Item = [usize; 2]> + Clone {
        let nodes = 0..2 * SIDE * SIDE;
        let along = nodes.clone().filter(|node| node % SIDE > 0).map(|node| [node, node - 1]);
        let across = nodes.filter(|node| !(node / SIDE).is_multiple_of(SIDE));
        along.chain(across.map(|node| [node, node - SIDE]))
    }

    /// The largest error in solving a system whose entries and solution are small whole numbers.
    fn error<T: Real>(bits: u64, deadline: Deadline) -> Option<f64> {
        let pattern = Pattern::new(2 * SIDE * SIDE, 2, links(), &[]);
        let truth: Vec<_> = (0..4 * SIDE * SIDE).map(|k| (k * k % 17) as f64).collect();
        let (mut matrix, mut right) = (pattern.zeros::<T>(bits), vec![0.0; truth.len()]);
        for [a, b] in links() {
            let coupling = |row: usize, column: usize| ((a + 2 * row + column) % 3) as f64;
            matrix.add([a, b], |row, column| T::of(coupling(row, column), bits));
            for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                right[2 * a + row] += coupling(row, column) * truth[2 * b + column];
                right[2 * b + column] += coupling(row, column) * truth[2 * a + row];
            }
        }
        for node in 0..2 * SIDE * SIDE {
            matrix
                .add([node; 2], |row, column| T::of(if row == column { 20.0 } else { 0.0 }, bits));
        }
        let right = right.iter().zip(&truth).map(|(sum, own)| T::of(sum + 20.0 * own, bits));
        matrix.factorise(deadline)?;
        let found = matrix.solve(&right.collect::<Vec<_>>());
        let errors = found.into_iter().zip(truth).map(|(x, truth)| x - &T::of(truth, bits));
        Some(errors.map(|error| error.rough().abs()).sum())
    }

    #[test]
    fn each_precision_solves_to_its_own_digits() {
        assert!(error::<f64>(53, Deadline::NEVER).unwrap() < 1e-9);
        assert!(error::<Twofold>(Twofold::BITS, Deadline::NEVER).unwrap() < 1e-24);
        assert!(error::<Float>(192, Deadline::NEVER).unwrap() < 1e-50);
    }

    #[test]
    fn a_factorisation_stops_at_the_deadline() {
        assert_eq!(error::<f64>(53, Deadline::after(Duration::ZERO)), None);
    }
}
