//! An order in which points that are near each other stay near each other in memory.

use rayon::prelude::*;

use crate::{GRAIN, Xyz, par_map};

/// The positions `0..count`, sorted along a space-filling curve through the cube `[-1, 1]³`.
pub fn spatial_order(count: usize, point: impl Fn(usize) -> Xyz + Sync) -> Vec<usize> {
    order_by_key(count, |position| morton_key(point(position)))
}

/// The positions `0..count`, of which there are fewer than `2^32`, by key and then by position.
pub(crate) fn order_by_key(count: usize, key: impl Fn(usize) -> u32 + Sync) -> Vec<usize> {
    let packed = |position| u64::from(key(position)) << 32 | position as u64;
    let mut keys: Vec<_> = (0..count).into_par_iter().with_min_len(GRAIN).map(packed).collect();
    keys.par_sort_unstable();
    keys.into_iter().map(|key| key as u32 as usize).collect()
}

/// The items at these positions.
pub(crate) fn gathered<T: Clone + Send + Sync>(items: &[T], order: &[usize]) -> Vec<T> {
    par_map(order, |&old| items[old].clone())
}

/// For each of `count` positions that an order lists, its place there.
pub(crate) fn inverse<Id: Copy>(order: &[usize], count: usize, id: fn(usize) -> Id) -> Vec<Id> {
    let mut numbers = vec![id(0); count];
    order.iter().enumerate().for_each(|(new, &old)| numbers[old] = id(new));
    numbers
}

/// Ten bits of each coordinate, interleaved.
fn morton_key(point: Xyz) -> u32 {
    let steps = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    let spread = |bits: u32| steps.iter().fold(bits, |bits, (by, mask)| (bits | bits << by) & mask);
    point.0.iter().fold(0, |key, x| key << 1 | spread(((x + 1.0) * 511.0) as u32))
}
