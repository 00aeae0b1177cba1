//! Which pairs of cells to look at first. Floats choose them, and decide nothing.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::Part;
use crate::predicates::turn;
use crate::{CellId, Diagram, Pole, Surface, Vector, VertexId, Xyz, sides};

/// A ring is tried along at most this many of its edges.
const MANY_EDGES: usize = 64;

/// The pairs that share an edge, or whose middles are neighbours. Each ascends, and so do all.
pub fn near_pairs(surface: &Surface, units: &[Xyz]) -> Vec<[CellId; 2]> {
    let middle = |ring| Pole::from(Vector::from_xyz_scaled(Xyz::middle(ring, units), 60));
    let middles: Vec<_> = surface.cells().iter().map(middle).collect();
    let mut pairs: Vec<_> = surface.edges().map(|edge| surface.beside(edge)).collect();
    let mut placed = vec![false; middles.len()];
    if let Some(diagram) = Diagram::of(&middles) {
        pairs.extend(diagram.duplicates().into_iter().map(<[_; 2]>::from));
        let (diagram, owners) = diagram.compacted(surface.cells().ids().collect());
        owners.iter().for_each(|cell| placed[cell.index()] = true);
        let sides =
            diagram.surface().into_iter().flat_map(|it| it.edges().map(|edge| it.beside(edge)));
        pairs.extend(sides.map(|pair| pair.map(|cell| owners[cell.index()])));
    }
    // The pairs have to connect all cells, so those with no place form chains to one that has.
    let first = placed.iter().position(|&it| it).unwrap_or(0);
    let is_chained = |cell: &CellId| cell.index() <= first || !placed[cell.index()];
    let chained = surface.cells().ids().skip(1).filter(is_chained);
    pairs.extend(chained.map(|cell| [CellId(cell.0 - 1), cell]));
    pairs.iter_mut().for_each(|pair| pair.sort_unstable());
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// Whether some great circle is seen to part two rings, to within an angle.
pub fn seem_apart(rings: [&[VertexId]; 2], units: &[Xyz], angle: f64) -> bool {
    let parts = |normal: Xyz| {
        let all = |k: usize, sign: f64| {
            rings[k].iter().all(|it| sign * normal.dot(units[it.index()]) >= -angle)
        };
        normal != Xyz::ZERO && (all(0, 1.0) && all(1, -1.0) || all(0, -1.0) && all(1, 1.0))
    };
    let edges =
        rings.into_iter().flat_map(|ring| sides(ring).step_by(ring.len().div_ceil(MANY_EDGES)));
    let mut ends = edges.map(|ends| ends.map(|end| units[end.index()]));
    ends.any(|[u, v]| parts(u.cross(v - u).unit()))
}

/// Those of some pairs that are not seen to be apart within an angle, in their order.
pub fn unclear_pairs(part: &Part, pairs: &[[CellId; 2]], angle: f64) -> Vec<[CellId; 2]> {
    let (surface, cells) = (part.surface(), part.cells());
    // An edge parts two convex cells. That spares a cell with many neighbours a pass for each.
    let turns_left = |edge| {
        let [tail, head] = surface.ends(edge).map(|end| part.directions.at(end));
        turn(tail, head, part.directions.at(surface.head(surface.next(edge)))).is_ge()
    };
    let is_convex = |cell| surface.boundary(cell).all(turns_left);
    let large = cells.ids().filter(|&cell| cells[cell].len() > MANY_EDGES && is_convex(cell));
    let mut parted = BTreeSet::new();
    for cell in large {
        let others = BTreeSet::from_iter(surface.neighbours(cell).map(|(_, other)| other));
        let convex = others.into_iter().filter(|&other| is_convex(other));
        parted.extend(convex.flat_map(|other| [[cell, other], [other, cell]]));
    }
    let is_unclear = |pair: &[CellId; 2]| {
        !parted.contains(pair) && !seem_apart(pair.map(|cell| &cells[cell]), part.units(), angle)
    };
    pairs.par_iter().copied().filter(is_unclear).collect()
}

/// The pairs among the `size` groups that are the fewest pairs away from `focus`. `group` names each
/// cell's group by one of its cells.
pub fn pairs_around(
    pairs: &[[CellId; 2]],
    focus: [CellId; 2],
    size: usize,
    group: impl Fn(CellId) -> CellId,
) -> Vec<[CellId; 2]> {
    let groups = |pair: &[CellId; 2]| pair.map(&group);
    let mut neighbours = BTreeMap::<_, Vec<_>>::new();
    for [a, b] in pairs.iter().map(groups).flat_map(|[a, b]| [[a, b], [b, a]]) {
        neighbours.entry(a).or_default().push(b);
    }
    let (mut queue, mut taken, mut done) =
        (groups(&focus).to_vec(), BTreeSet::from(groups(&focus)), 0);
    while let Some(next) = queue.get(done) {
        done += 1;
        let others = neighbours.get(next).into_iter().flatten();
        queue.extend(others.filter(|&&other| taken.len() < size && taken.insert(other)));
    }
    pairs.iter().copied().filter(|pair| groups(pair).iter().all(|it| taken.contains(it))).collect()
}
