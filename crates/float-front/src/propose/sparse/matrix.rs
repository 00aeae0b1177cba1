//! Symmetric matrices made of small blocks, one row of blocks for each node of a graph.

use faer::Side;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::{
    SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SymbolicSparseColMat, SymbolicSparseColMatRef};
use laguerre_exact_core::Deadline;

use super::Real;

/// Where a matrix may be non-zero: its lower triangle, with the nodes in an order of little fill.
pub(crate) struct Pattern {
    block: usize,
    /// Each node's place in that order.
    places: Vec<usize>,
    nodes: SymbolicSparseColMat<usize>,
    scalars: SymbolicSparseColMat<usize>,
    analysis: Option<SymbolicCholesky<usize>>,
}

/// A matrix that is being added up.
pub(crate) struct Matrix<'a, T> {
    pattern: &'a Pattern,
    values: Vec<T>,
    bits: u64,
}

impl Pattern {
    /// `count` nodes of `block` unknowns each, coupled where `links` say.
    pub fn new(
        count: usize,
        block: usize,
        links: impl Iterator<Item = [usize; 2]> + Clone,
    ) -> Self {
        let graph = lower_triangle(count, links.clone());
        let (mut order, mut places): (Vec<_>, Vec<_>) = (0..count).map(|node| (node, node)).unzip();
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(count, graph.compute_nnz()));
        // Without a better order the natural one serves.
        let stack = MemStack::new(&mut scratch);
        let _ = amd::order(&mut order, &mut places, graph.as_ref(), Default::default(), stack);
        let nodes = lower_triangle(count, links.map(|link| link.map(|node| places[node])));

        let (mut starts, mut rows) = (vec![0], Vec::new());
        for column in 0..count * block {
            let all = nodes
                .row_idx_of_col(column / block)
                .flat_map(|node| node * block..(node + 1) * block);
            rows.extend(all.skip(column % block));
            starts.push(rows.len());
        }
        let scalars =
            SymbolicSparseColMat::new_checked(count * block, count * block, starts, None, rows);
        // `SymmetricOrdering::Identity` would skip the step that transposes a lower triangle.
        let same: Vec<_> = (0..count * block).collect();
        let analysis = factorize_symbolic_cholesky(
            scalars.as_ref(),
            Side::Lower,
            SymmetricOrdering::Custom(PermRef::new_checked(&same, &same, same.len())),
            Default::default(),
        );
        Self { block, places, nodes, scalars, analysis: analysis.ok() }
    }

    pub fn zeros<T: Real>(&self, bits: u64) -> Matrix<'_, T> {
        Matrix { pattern: self, values: vec![T::of(0.0, bits); self.scalars.compute_nnz()], bits }
    }

    pub(super) fn scalars(&self) -> SymbolicSparseColMatRef<'_, usize> {
        self.scalars.as_ref()
    }

    pub(super) fn analysis(&self) -> Option<&SymbolicCholesky<usize>> {
        self.analysis.as_ref()
    }
}

fn lower_triangle(
    count: usize,
    links: impl Iterator<Item = [usize; 2]>,
) -> SymbolicSparseColMat<usize> {
    let diagonal = (0..count).map(|node| (node, node));
    let mut entries: Vec<_> = links.map(|[a, b]| (a.min(b), a.max(b))).chain(diagonal).collect();
    entries.sort_unstable();
    entries.dedup();
    let starts =
        (0..=count).map(|column| entries.partition_point(|entry| entry.0 < column)).collect();
    let rows = entries.iter().map(|entry| entry.1).collect();
    SymbolicSparseColMat::new_checked(count, count, starts, None, rows)
}

impl<'a, T: Real> Matrix<'a, T> {
    /// Adds `entry(row, column)` to the block of two nodes, and its transpose to the mirror block.
    /// A diagonal block is added once, and must be symmetric.
    #[inline]
    pub fn add(&mut self, nodes: [usize; 2], entry: impl Fn(usize, usize) -> T) {
        let Pattern { block, places, nodes: graph, scalars, .. } = self.pattern;
        let [first, second] = nodes.map(|node| places[node]);
        let (high, low) = (first.max(second), first.min(second));
        let offset = graph.row_idx_of_col_raw(low).partition_point(|&node| node < high) * block;
        for column in 0..*block {
            let start = scalars.col_ptr()[low * block + column];
            for row in if high == low { column..*block } else { 0..*block } {
                let term = if first >= second { entry(row, column) } else { entry(column, row) };
                let value = &mut self.values[start + offset + row - column];
                *value = term + value;
            }
        }
    }

    /// A function that solves with this matrix. The diagonal is first raised by a few units in
    /// its last place, so that a singular matrix serves too.
    pub fn factorise(mut self, deadline: Deadline) -> Option<impl Fn(&[T]) -> Vec<T> + use<'a, T>> {
        let Pattern { block, places, scalars, .. } = self.pattern;
        let ridge = T::power_of_two(4 - self.bits.cast_signed(), self.bits);
        for &start in &scalars.col_ptr()[..scalars.ncols()] {
            self.values[start] = self.values[start].clone() * &ridge + &self.values[start];
        }
        let solve = T::factorise(self.pattern, self.values, deadline)?;
        let place = move |unknown: usize| places[unknown / block] * block + unknown % block;
        Some(move |right: &[T]| {
            let mut ordered = right.to_vec();
            (0..right.len()).for_each(|unknown| ordered[place(unknown)] = right[unknown].clone());
            solve(&mut ordered);
            (0..right.len()).map(|unknown| ordered[place(unknown)].clone()).collect()
        })
    }
}
