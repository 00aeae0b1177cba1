//! Values at the nodes of a graph whose differences are nearest to given ones.

use laguerre_exact_core::internal::{Double, room_for};
use laguerre_exact_core::{Deadline, GRAIN};
use rayon::prelude::*;

use super::cheap_tree;
use super::multigrid::Multigrid;

/// The least memory that a fit takes for each node.
const NODE_BYTES: u64 = 150;

/// A connected graph with a weight on each arc, and the same on the arc back.
#[derive(Default)]
pub(crate) struct Laplacian {
    /// Where the arcs of each node end in [`Self::arcs`].
    pub(super) ends: Vec<u32>,
    pub(super) arcs: Vec<(u32, f32)>,
}

impl Laplacian {
    #[inline]
    pub(super) fn range(&self, node: usize) -> std::ops::Range<usize> {
        node.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[node] as usize
    }

    #[inline]
    pub(super) fn arcs_of(&self, node: usize) -> &[(u32, f32)] {
        &self.arcs[self.range(node)]
    }

    /// The weighted least-squares values at `count` nodes. `order` lists those that have arcs, with
    /// neighbours near each other. `arcs` gives the end of each that leaves a node, its weight, and by
    /// how much the values should rise along it. `None` if time or memory runs out.
    pub fn fit<const N: usize, Arcs: Iterator<Item = (usize, f64, [f64; N])>>(
        order: &[usize],
        count: usize,
        arcs: impl Fn(usize) -> Arcs + Sync,
        deadline: Deadline,
    ) -> Option<Vec<[Double; N]>> {
        room_for(NODE_BYTES * count as u64).ok()?;
        let mut places = vec![0; count];
        order.iter().zip(0..).for_each(|(&node, place)| places[node] = place);
        let (graph, rises) = Self::gather(order, &places, arcs);
        let ways = |node: usize| {
            let way = move |(arc, &(end, weight)): (usize, &(u32, f32))| {
                ((node as u32, arc as u32), end as usize, 0.1 / f64::from(weight))
            };
            graph.range(node).zip(graph.arcs_of(node)).map(way)
        };
        let mut values = vec![[Double::default(); N]; order.len()];
        for (from, arc) in cheap_tree(order.len(), ways) {
            let (from, rise) = (values[from as usize], rises[arc as usize]);
            values[graph.arcs[arc as usize].0 as usize] =
                std::array::from_fn(|k| from[k] + rise[k].into());
        }
        let pull = |node: usize| {
            let mut sum = [0.0; N];
            for (&(end, weight), rise) in graph.arcs_of(node).iter().zip(&rises[graph.range(node)])
            {
                for k in 0..N {
                    let (from, to) = (values[node][k], values[end as usize][k]);
                    sum[k] +=
                        f64::from(weight) * ((to.high - from.high) - rise[k] + (to.low - from.low));
                }
            }
            sum
        };
        let pulls = (0..order.len()).into_par_iter().with_min_len(GRAIN).map(pull).collect();
        drop(rises);
        let steps = Multigrid::new(graph).solve(pulls, deadline)?;
        let value = |&place: &u32| {
            let (value, step) = (values[place as usize], steps[place as usize]);
            std::array::from_fn(|k| value[k] + step[k].into())
        };
        Some(places.par_iter().with_min_len(GRAIN).map(value).collect())
    }

    /// The graph with its nodes in this order and a typical weight of 1, and the rise along each arc.
    fn gather<const N: usize, Arcs: Iterator<Item = (usize, f64, [f64; N])>>(
        order: &[usize],
        places: &[u32],
        arcs: impl Fn(usize) -> Arcs + Sync,
    ) -> (Self, Vec<[f64; N]>) {
        let mut sample: Vec<_> = order
            .iter()
            .step_by((order.len() / 100) | 1)
            .flat_map(|&it| arcs(it))
            .map(|it| it.1)
            .collect();
        sample.sort_by(f64::total_cmp);
        let scale = sample.get(sample.len() / 2).map_or(1.0, |typical| 1.0 / typical);
        let (mut graph, mut rises) = (Self::default(), Vec::new());
        for batch in order.chunks(64 * GRAIN) {
            let piece = |nodes: &[usize]| {
                let (mut all, mut ends) = (Vec::new(), Vec::new());
                for &node in nodes {
                    all.extend(arcs(node));
                    ends.push(all.len());
                }
                let weight = |weight: f64| {
                    if weight.is_nan() { 1e-20 } else { (weight * scale).clamp(1e-20, 1e20) }
                };
                let all: Vec<_> = all
                    .into_iter()
                    .map(|(end, by, rise)| ((places[end], weight(by) as f32), rise))
                    .collect();
                (all, ends)
            };
            for (all, ends) in batch.par_chunks(GRAIN).map(piece).collect::<Vec<_>>() {
                graph.ends.extend(ends.iter().map(|end| (rises.len() + end) as u32));
                graph.arcs.extend(all.iter().map(|it| it.0));
                rises.extend(all.iter().map(|it| it.1));
            }
        }
        (graph, rises)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On a torus, rises that go once round are no differences at all, and the fit must drop them.
    #[test]
    fn the_fit_keeps_the_differences_and_drops_the_rest() {
        const SIDE: usize = 100;
        let height = |node: usize| (node as f64 * 0.37).sin();
        let arcs = |node: usize| {
            let (row, column) = (node / SIDE, node % SIDE);
            [(0, 1, 1.0), (0, SIDE - 1, -1.0), (1, 0, 0.0), (SIDE - 1, 0, 0.0)].into_iter().map(
                move |(down, right, round)| {
                    let end = (row + down) % SIDE * SIDE + (column + right) % SIDE;
                    let weight =
                        if down == 0 { 1.0 } else { 10_f64.powi(((node + end) % 7) as i32 - 3) };
                    (end, weight, [height(end) - height(node) + 0.01 * round])
                },
            )
        };
        let order: Vec<_> = (0..SIDE * SIDE).collect();
        let values = Laplacian::fit(&order, order.len(), arcs, Deadline::NEVER).unwrap();
        for node in order {
            let error = values[node][0].high - values[0][0].high - height(node);
            assert!(error.abs() < 1e-3, "{node}: {error}");
        }
    }
}
