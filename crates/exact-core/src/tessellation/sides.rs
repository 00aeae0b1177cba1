//! Finds the sides that have the same ends.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::{Cells, EdgeId, GRAIN, VertexId};

/// Every side, filed under its lower end.
pub(super) struct Sides {
    starts: Vec<u32>,
    /// The higher end, and the side.
    filed: Vec<(VertexId, EdgeId)>,
}

impl Sides {
    /// There are none if a cell lists a vertex that does not exist.
    pub fn of(cells: &Cells, vertex_count: usize) -> Self {
        if cells.corners().iter().max().is_some_and(|last| last.index() >= vertex_count) {
            return Self { starts: vec![0], filed: Vec::new() };
        }
        // The end of each side. Loops over it have no branch, so their cache misses overlap.
        let mut heads = Vec::with_capacity(cells.corners().len());
        for (first, rest) in cells.iter().filter_map(<[_]>::split_first) {
            heads.extend_from_slice(rest);
            heads.push(*first);
        }
        let sides = || cells.corners().iter().copied().zip(heads.iter().copied());
        let mut starts = vec![0_u32; vertex_count + 1];
        sides().for_each(|(u, v)| starts[u.min(v).index()] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut filed = vec![Default::default(); heads.len()];
        for ((u, v), side) in sides().zip(0..) {
            let start = &mut starts[u.min(v).index()];
            *start -= 1;
            filed[*start as usize] = (u.max(v), EdgeId(side));
        }
        Self { starts, filed }
    }

    /// Calls `visit` with the lower end and the sides of each edge, in the order of their ends.
    fn each_edge<E>(
        &self,
        vertices: impl Iterator<Item = usize>,
        mut visit: impl FnMut(VertexId, &[(VertexId, EdgeId)]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut own = Vec::new();
        for vertex in vertices {
            own.clear();
            own.extend(&self.filed[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]);
            own.sort_unstable_by_key(|it: &(VertexId, EdgeId)| {
                u64::from(it.0.0) << 32 | u64::from(it.1.0)
            });
            own.chunk_by(|a, b| a.0 == b.0).try_for_each(|it| visit(VertexId::new(vertex), it))?;
        }
        Ok(())
    }

    /// Each side's twin, which is itself if it has none. The error is the last side of the first
    /// edge that has too many or too few, and how many that has.
    pub fn twins(self, may_be_open: bool) -> Result<Vec<EdgeId>, (EdgeId, usize)> {
        let twins: Vec<_> = self.filed.iter().map(|_| AtomicU32::new(0)).collect();
        let pair = |_, same: &[(VertexId, EdgeId)]| {
            let (first, last) = (same[0].1, same[same.len() - 1].1);
            if same.len() > 2 || same.len() == 1 && !may_be_open {
                return Err((last, same.len()));
            }
            twins[first.index()].store(last.0, Relaxed);
            twins[last.index()].store(first.0, Relaxed);
            Ok(())
        };
        let count = self.starts.len() - 1;
        let run = |run: usize| run * GRAIN..count.min((run + 1) * GRAIN);
        let runs = (0..count.div_ceil(GRAIN)).into_par_iter();
        runs.find_map_first(|it| self.each_edge(run(it), pair).err()).map_or(Ok(()), Err)?;
        Ok(twins.into_iter().map(|twin| EdgeId(twin.into_inner())).collect())
    }
}

impl Cells {
    /// The ends of each edge that only one cell has. The cells need not be well formed.
    pub fn open_edges(&self) -> Vec<[VertexId; 2]> {
        let vertex_count = self.corners().iter().max().map_or(0, |last| last.index() + 1);
        let mut open = Vec::new();
        let Ok(()) = Sides::of(self, vertex_count).each_edge(0..vertex_count, |lower, same| {
            open.extend((same.len() == 1).then(|| [lower, same[0].0]));
            Ok::<_, std::convert::Infallible>(())
        });
        open
    }
}
