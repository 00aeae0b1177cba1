//! An order of the circles in which neighbours stay near each other in memory.

use laguerre_exact_core::{CellId, Xyz};
use rayon::prelude::*;

use super::sites::Sites;
use crate::GRAIN;

/// Fewer circles than this fit in a cache in any order.
const MANY: usize = 4096;

/// Sorts circles along a space-filling curve through their centres.
pub(super) fn sort_by_place(circles: &mut [CellId], sites: Sites) {
    let Some(Ok(units)) = (circles.len() >= MANY).then(|| sites.centres.units()) else { return };
    let key = |circle: &CellId| u64::from(place(units[circle.index()])) << 32 | u64::from(circle.0);
    let mut keys: Vec<_> = circles.par_iter().with_min_len(GRAIN).map(key).collect();
    keys.par_sort_unstable();
    circles.iter_mut().zip(keys).for_each(|(circle, key)| *circle = CellId(key as u32));
}

/// Ten bits of each coordinate, interleaved.
fn place(unit: Xyz) -> u32 {
    let steps = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    let spread = |bits: u32| steps.iter().fold(bits, |bits, (by, mask)| (bits | bits << by) & mask);
    unit.0.iter().fold(0, |key, x| key << 1 | spread(((x + 1.0) * 511.0) as u32))
}
