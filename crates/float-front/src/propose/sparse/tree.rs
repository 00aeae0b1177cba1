//! A spanning tree along which sums gather little error.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// The arcs of a tree from node 0, each after the arc to its start. `arcs` gives those that leave a
/// node, each with its end and its cost. Those that cost up to 1 are taken breadth first, and the
/// cheapest of the others only when none of those is left.
pub(crate) fn cheap_tree<Arc: Copy, Arcs: Iterator<Item = (Arc, usize, f64)>>(
    count: usize,
    arcs: impl Fn(usize) -> Arcs,
) -> Vec<Arc> {
    let (mut tree, mut reached) = (Vec::with_capacity(count), vec![false; count]);
    let (mut pending, mut passed) = (VecDeque::from([0]), Vec::new());
    // Floats that are not negative are ordered as their bits are.
    let mut dear = BinaryHeap::new();
    reached[0] = true;
    loop {
        while let Some(node) = pending.pop_front() {
            for (place, (arc, end, cost)) in (0_u32..).zip(arcs(node)) {
                if !reached[end] && cost <= 1.0 {
                    reached[end] = true;
                    tree.push(arc);
                    pending.push_back(end);
                } else if !reached[end] {
                    passed.push(Reverse(((cost as f32).to_bits(), end as u32, node as u32, place)));
                }
            }
        }
        let is_new = |it: &Reverse<(u32, u32, u32, u32)>| !reached[it.0.1 as usize];
        dear.extend(passed.drain(..).filter(is_new));
        let Some(Reverse((_, end, node, place))) = std::iter::from_fn(|| dear.pop()).find(is_new)
        else {
            return tree;
        };
        reached[end as usize] = true;
        tree.extend(arcs(node as usize).nth(place as usize).map(|it| it.0));
        pending.push_back(end as usize);
    }
}
