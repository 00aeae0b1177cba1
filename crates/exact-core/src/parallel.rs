//! Loops on all threads.

use rayon::prelude::*;

/// Below this many items a loop is not worth sharing among threads.
pub const GRAIN: usize = 512;

/// The image of each item, in order.
pub fn par_map<T: Sync, U: Send>(items: &[T], image: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    crate::stop::checkpoint();
    items.par_iter().with_min_len(GRAIN).map(image).collect()
}
