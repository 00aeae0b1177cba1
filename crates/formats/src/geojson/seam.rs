//! Puts back together the cells that a writer cut to fit a flat map.
//!
//! Such a cell has edges along the map's border: longitude ±180 or latitude ±90. Without them it
//! falls into chains, whose ends meet on the sphere.

use std::collections::{HashMap, HashSet};

use laguerre_exact_core::{Cells, VertexId, sides};

use super::Position;
use crate::error::{Cause, Result};

/// Degrees by which the two copies of a cut point may differ.
const SAME_POINT: f64 = 1e-9;
/// Degrees by which a cut point, written with six decimals, may miss a straight line of the map.
const ON_LINE: f64 = 2e-6;
/// A convex cell gives at most two chains.
const MAX_CHAINS: usize = 16;

#[derive(Default)]
pub(super) struct Stitcher {
    stitched: usize,
    /// The vertices where chains were joined on a straight line of the map.
    flat_cuts: Vec<usize>,
}

impl Stitcher {
    /// The boundary of a cell, whose corners will be numbered from `first_vertex`.
    pub(super) fn ring(
        &mut self,
        mut parts: Vec<Vec<Position>>,
        first_vertex: usize,
    ) -> Result<Vec<Position>> {
        if parts.len() == 1 && !closed_over_pole(&parts[0]) {
            return Ok(parts.remove(0));
        }
        let (ring, joints) = join(&parts).ok_or_else(|| {
            Cause::Malformed
                .error("its parts do not join into one cell at longitude 180 or at a pole")
        })?;
        self.stitched += 1;
        let flat = joints.into_iter().filter(|&at| {
            cut_on_map([ring.len() - 1, 0, 1].map(|step| ring[(at + step) % ring.len()]))
        });
        self.flat_cuts.extend(flat.map(|at| first_vertex + at));
        Ok(ring)
    }

    /// Drops the cut points that lie on a straight line of the map and so off their edge's great
    /// circle. A point that three cells list is a true corner, and stays.
    pub(super) fn finish(
        self,
        points: &[Position],
        cells: Cells,
        notes: &mut Vec<String>,
    ) -> Cells {
        if self.stitched == 0 {
            return cells;
        }
        notes.push(format!("joined {} cells that were cut along the map's border", self.stitched));
        let key = |vertex: usize| (points[vertex][1] + 0.0).to_bits();
        let mut listed: HashMap<u64, usize> = HashMap::new();
        for vertex in (0..points.len()).filter(|&vertex| on_seam(points[vertex])) {
            *listed.entry(key(vertex)).or_default() += 1;
        }
        let dropped: HashSet<usize> = (self.flat_cuts.into_iter())
            .filter(|&vertex| listed.get(&key(vertex)).is_some_and(|&cells| cells <= 2))
            .collect();
        if dropped.is_empty() {
            return cells;
        }
        notes.push(format!("dropped {} points that only marked the cut", dropped.len()));
        let stays = |vertex: &VertexId| !dropped.contains(&vertex.index());
        cells.iter().map(|corners| corners.iter().copied().filter(stays)).collect()
    }
}

fn on_seam([longitude, _]: Position) -> bool {
    longitude.abs() == 180.0
}

fn at_pole([_, latitude]: Position) -> bool {
    latitude.abs() == 90.0
}

fn on_border(from: Position, to: Position) -> bool {
    on_seam(from) && from[0] == to[0] || at_pole(from) && from[1] == to[1]
}

/// Whether the ring runs up one side of the map to a pole, and down the other.
fn closed_over_pole(ring: &[Position]) -> bool {
    let reaches_pole = |side: f64| {
        sides(ring)
            .any(|[from, to]| from[0] == side && to[0] == side && at_pole(from) != at_pole(to))
    };
    reaches_pole(180.0) && reaches_pole(-180.0)
}

/// The stretches of a ring between its edges on the border; `None` if it has no such edge.
fn chains(ring: &[Position]) -> Option<Vec<Vec<Position>>> {
    let start = sides(ring).position(|[from, to]| on_border(from, to))? + 1;
    let turned = [&ring[start..], &ring[..start]].concat();
    let stretches = turned.chunk_by(|&from, &to| !on_border(from, to));
    Some(stretches.filter(|chain| chain.len() > 1).map(<[_]>::to_vec).collect())
}

/// Whether two ends of chains are one point of the sphere, seen from both sides of the cut.
fn meet(one: Position, other: Position) -> bool {
    (one[1] - other[1]).abs() <= SAME_POINT && (at_pole(one) || on_seam(one) && one[0] == -other[0])
}

/// One ring through all the chains, and the places in it where a chain begins.
fn join(parts: &[Vec<Position>]) -> Option<(Vec<Position>, Vec<usize>)> {
    let mut loose = Vec::new();
    for part in parts {
        loose.extend(chains(part)?);
    }
    if loose.len() > MAX_CHAINS {
        return None;
    }
    let (mut ring, mut joints) = (loose.pop()?, vec![0]);
    while !loose.is_empty() {
        let end = ring.pop()?;
        let ends_there = |chain: &[Position]| meet(end, chain[chain.len() - 1]);
        let next = loose.iter().position(|chain| meet(end, chain[0]) || ends_there(chain))?;
        let mut chain = loose.swap_remove(next);
        if !meet(end, chain[0]) {
            chain.reverse();
        }
        joints.push(ring.len());
        ring.extend(chain);
    }
    meet(ring.pop()?, ring[0]).then_some((ring, joints))
}

/// Whether a point of the seam is on the map's straight line between its neighbours, and nearer
/// to that line than to their great circle.
fn cut_on_map([before, cut, after]: [Position; 3]) -> bool {
    let [west, east] = [before, after].map(|[longitude, _]| longitude.rem_euclid(360.0) - 180.0);
    if at_pole(cut) || west * east >= 0.0 {
        return false;
    }
    let on_map = (before[1] * east - after[1] * west) / (east - west);
    let sin = |degrees: f64| libm::sin(degrees.to_radians());
    let tan = |degrees: f64| libm::tan(degrees.to_radians());
    let slope = (tan(before[1]) * sin(east) - tan(after[1]) * sin(west)) / sin(east - west);
    let on_sphere = libm::atan(slope).to_degrees();
    let miss = (cut[1] - on_map).abs();
    miss <= ON_LINE && miss < (cut[1] - on_sphere).abs()
}
