//! Loops on all threads.

use rayon::prelude::*;

use crate::{CellId, Cells, EdgeId};

/// Below this many items a loop is not worth sharing among threads.
pub const GRAIN: usize = 512;

/// The image of each item, in order.
pub fn par_map<T: Sync, U: Send>(items: &[T], image: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    crate::stop::checkpoint();
    items.par_iter().with_min_len(GRAIN).map(image).collect()
}

/// A value for each cell, from something that is found and then loaded for each of its sides.
///
/// In a file's own order most steps to a neighbour miss the cache. So a batch of cells does each
/// step in a loop of its own, where many of those misses overlap.
pub fn map_rings<A, B, T: Clone + Default + Send>(
    cells: &Cells,
    find: impl Fn(EdgeId) -> A + Sync,
    load: impl Fn(A) -> B + Sync,
    work: impl Fn(CellId, &[B]) -> T + Sync,
) -> Vec<T> {
    const BATCH: usize = 64;
    let mut values = vec![T::default(); cells.len()];
    let batches = values.par_chunks_mut(GRAIN).enumerate();
    batches.for_each(|(chunk, values)| {
        crate::stop::checkpoint();
        let (mut found, mut loaded) = (Vec::new(), Vec::new());
        for (first, values) in (chunk * GRAIN..).step_by(BATCH).zip(values.chunks_mut(BATCH)) {
            let range = |place: usize| cells.range(CellId::new(first + place));
            let sides = range(0).start..range(values.len() - 1).end;
            found.extend(sides.clone().map(|side| find(EdgeId(side as u32))));
            loaded.clear();
            loaded.extend(found.drain(..).map(&load));
            for (place, value) in values.iter_mut().enumerate() {
                let own = range(place).start - sides.start..range(place).end - sides.start;
                *value = work(CellId::new(first + place), &loaded[own]);
            }
        }
    });
    values
}

/// Both results, on two threads if there are this many items.
pub(crate) fn both<A: Send, B: Send>(
    items: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if items < 16 * GRAIN { (first(), second()) } else { rayon::join(first, second) }
}
