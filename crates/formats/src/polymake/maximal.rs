//! The maximal cones among a fan's `INPUT_CONES`.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use laguerre_exact_core::{Cells, Ray, VertexId};

/// The cones, in their order, without those whose rays all belong to another. Of equal cones the
/// first stays.
pub(super) fn cones(rays: &[Ray], listed: &Cells) -> Cells {
    // INPUT_RAYS may repeat a direction, at any length.
    let mut firsts = HashMap::new();
    let first = |(index, ray): (usize, &Ray)| {
        *firsts.entry(ray.vector().primitive()).or_insert(VertexId::new(index))
    };
    let names: Vec<_> = rays.iter().enumerate().map(first).collect();
    let as_set = |cone: &[VertexId]| {
        let mut set: Vec<_> = cone.iter().map(|ray| names[ray.index()]).collect();
        set.sort_unstable();
        set.dedup();
        ends_if_flat(rays, &set).unwrap_or(set)
    };
    let sets: Vec<_> = listed.iter().map(as_set).collect();
    let mut largest_first: Vec<_> = (0..sets.len()).collect();
    largest_first.sort_by_key(|&cone| Reverse(sets[cone].len()));

    let (mut seen, mut kept) = (HashSet::new(), vec![false; sets.len()]);
    let mut round_ray: Vec<Vec<&[VertexId]>> = vec![Vec::new(); rays.len()];
    for cone in largest_first {
        let set = sets[cone].as_slice();
        let fewest = set.iter().map(|ray| &round_ray[ray.index()]).min_by_key(|it| it.len());
        let holds = |other: &&[VertexId]| set.iter().all(|ray| other.binary_search(ray).is_ok());
        kept[cone] = seen.insert(set)
            && fewest.is_some_and(|it| !it.iter().take_while(|it| it.len() > set.len()).any(holds));
        if kept[cone] {
            set.iter().for_each(|ray| round_ray[ray.index()].push(set));
        }
    }
    let mut cones = Cells::new();
    listed.iter().zip(kept).filter(|it| it.1).for_each(|it| cones.push(it.0.iter().copied()));
    cones
}

/// The two rays that span a cone of three or more, if it is a flat angle of less than half a turn.
fn ends_if_flat(rays: &[Ray], set: &[VertexId]) -> Option<Vec<VertexId>> {
    let at = |ray: VertexId| rays[ray.index()].vector();
    let &[first, second, _, ..] = set else { return None };
    let normal = at(first).cross(at(second));
    if normal.is_zero() || !set.iter().all(|&ray| normal.dot(at(ray)).is_zero()) {
        return None;
    }
    let turn = |from, to| at(from).cross(at(to)).dot(&normal).sign();
    let start = set.iter().fold(first, |end, &ray| if turn(ray, end).is_gt() { ray } else { end });
    let end = set.iter().fold(first, |end, &ray| if turn(end, ray).is_gt() { ray } else { end });
    let between = |&ray: &VertexId| turn(start, ray).is_ge() && turn(ray, end).is_ge();
    (turn(start, end).is_gt() && set.iter().all(between))
        .then(|| vec![start.min(end), start.max(end)])
}
