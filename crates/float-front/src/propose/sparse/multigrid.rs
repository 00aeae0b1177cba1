//! Solves with a graph's Laplacian in linear time: conjugate gradients, with a W-cycle over ever
//! coarser graphs for a preconditioner. Each of their nodes stands for a few that are strongly joined.

use std::array::from_fn;

use laguerre_exact_core::{Deadline, GRAIN};
use rayon::prelude::*;

use super::Laplacian;

/// The energy of the error falls by this factor, or for this many steps.
const GAIN: f64 = 1e-8;
const MOST_STEPS: usize = 40;
/// A graph of no more nodes is not made coarser.
const COARSEST: usize = 4;
/// A coarse graph is stiffer than the smooth errors that it stands for, so its answer is stretched.
const STRETCH: f64 = 1.6;
const NONE: u32 = u32::MAX;

struct Level {
    graph: Laplacian,
    /// The inverse of the sum of each node's weights.
    inverses: Vec<f64>,
    /// The node of the next level that stands for each.
    groups: Vec<u32>,
}

pub(super) struct Multigrid(Vec<Level>);

/// The right-hand side and the solution on one level.
type Work<const N: usize> = (Vec<[f64; N]>, Vec<[f64; N]>);

impl Multigrid {
    pub fn new(mut graph: Laplacian) -> Self {
        let mut levels = Vec::new();
        loop {
            let total = |node| graph.arcs_of(node).iter().map(|arc| f64::from(arc.1)).sum::<f64>();
            let inverse = |node| Some(total(node)).filter(|&it| it > 0.0).map_or(0.0, f64::recip);
            let inverses: Vec<_> = (0..graph.ends.len()).map(inverse).collect();
            if graph.ends.len() <= COARSEST || graph.arcs.is_empty() {
                levels.push(Level { graph, inverses, groups: Vec::new() });
                return Self(levels);
            }
            let (pairs, halved) = paired(&graph);
            let (fours, coarse) = paired(&halved);
            let groups = pairs.iter().map(|&pair| fours[pair as usize]).collect();
            levels.push(Level { graph: std::mem::replace(&mut graph, coarse), inverses, groups });
        }
    }

    /// The values whose Laplacian is `residual`, which must add up to zero. `None` if the time runs out.
    pub fn solve<const N: usize>(
        &self,
        residual: Vec<[f64; N]>,
        deadline: Deadline,
    ) -> Option<Vec<[f64; N]>> {
        let zeros = |level: &Level| vec![[0.0; N]; level.inverses.len()];
        let top = &self.0[0];
        let mut work = vec![(residual, zeros(top))];
        work.extend(self.0[1..].iter().map(|level| (zeros(level), zeros(level))));
        let (mut solution, mut direction, mut image) = (zeros(top), zeros(top), zeros(top));
        let (mut first, mut energy) = (None, f64::INFINITY);
        for _ in 0..MOST_STEPS {
            (!deadline.has_passed()).then_some(())?;
            work[0].1.fill([0.0; N]);
            cycle(&self.0, &mut work);
            let (residual, fresh) = &mut work[0];
            let before = std::mem::replace(&mut energy, dot(residual, fresh));
            if energy.is_nan() || energy <= GAIN * *first.get_or_insert(energy) {
                break;
            }
            for (old, new) in direction.as_flattened_mut().iter_mut().zip(fresh.as_flattened()) {
                *old = new + *old * (energy / before);
            }
            image
                .par_iter_mut()
                .with_min_len(GRAIN)
                .enumerate()
                .for_each(|(node, it)| *it = top.flow(node, &direction));
            let length = energy / dot(&direction, &image);
            if !(length > 0.0 && length.is_finite()) {
                break;
            }
            for (values, by, steps) in
                [(&mut solution, length, &direction), (residual, -length, &image)]
            {
                values
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(steps.as_flattened())
                    .for_each(|(it, step)| *it += by * step);
            }
        }
        Some(solution)
    }
}

impl Level {
    /// One node's value of the Laplacian.
    #[inline]
    fn flow<const N: usize>(&self, node: usize, values: &[[f64; N]]) -> [f64; N] {
        let own = values[node];
        self.graph.arcs_of(node).iter().fold([0.0; N], |sum, &(end, weight)| {
            let other = values[end as usize];
            from_fn(|k| sum[k] + f64::from(weight) * (own[k] - other[k]))
        })
    }

    /// A sweep of Gauss and Seidel.
    #[inline]
    fn relax<const N: usize>(
        &self,
        nodes: impl Iterator<Item = usize>,
        (right, values): &mut Work<N>,
    ) {
        for node in nodes {
            let sum = self.graph.arcs_of(node).iter().fold(right[node], |sum, &(end, weight)| {
                let other = values[end as usize];
                from_fn(|k| sum[k] + f64::from(weight) * other[k])
            });
            values[node] = sum.map(|it| it * self.inverses[node]);
        }
    }
}

/// Improves the solution on the first level.
fn cycle<const N: usize>(levels: &[Level], work: &mut [Work<N>]) {
    let ([level, coarser @ ..], [own, rest @ ..]) = (levels, work) else { return };
    let nodes = 0..level.inverses.len();
    level.relax(nodes.clone(), own);
    if let Some((right, values)) = rest.first_mut() {
        right.fill([0.0; N]);
        values.fill([0.0; N]);
        for (node, &group) in level.groups.iter().enumerate() {
            let (flow, sum) = (level.flow(node, &own.1), &mut right[group as usize]);
            *sum = from_fn(|k| sum[k] + own.0[node][k] - flow[k]);
        }
        cycle(coarser, rest);
        cycle(coarser, rest);
        for (value, &group) in own.1.iter_mut().zip(&level.groups) {
            *value = from_fn(|k| value[k] + STRETCH * rest[0].1[group as usize][k]);
        }
    }
    level.relax(nodes.rev(), own);
}

/// A group for each node, and the graph of the groups. A node pairs with a free neighbour that it is
/// strongly joined to, or else joins the group of its strongest.
fn paired(graph: &Laplacian) -> (Vec<u32>, Laplacian) {
    let (mut groups, mut count) = (vec![NONE; graph.ends.len()], 0);
    let stronger = |a: &&(u32, f32), b: &&(u32, f32)| a.1.total_cmp(&b.1);
    for node in 0..groups.len() {
        let arcs = || graph.arcs_of(node).iter();
        if groups[node] == NONE {
            let &(best, most) = arcs().max_by(stronger).unwrap_or(&(node as u32, 0.0));
            let free = arcs().filter(|arc| groups[arc.0 as usize] == NONE && arc.1 >= 0.3 * most);
            let partner = free.max_by(stronger).map_or(best, |arc| arc.0) as usize;
            if groups[partner] == NONE {
                (groups[partner], count) = (count, count + 1);
            }
            groups[node] = groups[partner];
        }
    }
    let mut members: Vec<_> = groups.iter().copied().zip(0_u32..).collect();
    members.sort_unstable();
    // Where the arc to each group last stood.
    let (mut coarse, mut places) = (Laplacian::default(), vec![NONE; count as usize]);
    for members in members.chunk_by(|a, b| a.0 == b.0) {
        let start = coarse.arcs.len() as u32;
        for &(end, weight) in members.iter().flat_map(|it| graph.arcs_of(it.1 as usize)) {
            let other = groups[end as usize];
            match places[other as usize] {
                _ if other == members[0].0 => {}
                place if place != NONE && place >= start => coarse.arcs[place as usize].1 += weight,
                _ => {
                    places[other as usize] = coarse.arcs.len() as u32;
                    coarse.arcs.push((other, weight));
                }
            }
        }
        coarse.ends.push(coarse.arcs.len() as u32);
    }
    (groups, coarse)
}

fn dot<const N: usize>(a: &[[f64; N]], b: &[[f64; N]]) -> f64 {
    a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| a * b).sum()
}
