//! Validation by drawing: the edges must not meet, and the faces they leave must be the cells.

use std::collections::{BTreeMap, BTreeSet};

use laguerre_exact_core::Vector;

use crate::Draft;

/// Whether the cells cover the sphere once, each with a simple boundary.
pub fn is_tessellation(draft: &Draft) -> bool {
    let simple = |cell: &Vec<usize>| BTreeSet::from_iter(cell).len() == cell.len().max(3);
    let unwound = |cells: &[Vec<usize>]| {
        let backwards = |cell: &[usize]| cycle(&cell.iter().rev().copied().collect::<Vec<_>>());
        let mut cycles: Vec<_> =
            cells.iter().map(|cell| cycle(cell).min(backwards(cell))).collect();
        cycles.sort();
        cycles
    };
    draft.cells.iter().all(simple)
        && faces(draft).is_some_and(|faces| unwound(&faces) == unwound(&draft.cells))
}

/// The same cycle, from its lowest vertex.
pub fn cycle(corners: &[usize]) -> Vec<usize> {
    let mut corners = corners.to_vec();
    let lowest = (0..corners.len()).min_by_key(|&k| corners[k]).unwrap_or(0);
    corners.rotate_left(lowest);
    corners
}

/// The faces that the edges cut the sphere into, anticlockwise; `None` unless the edges are arcs
/// that hang together and meet at shared vertices only.
pub fn faces(draft: &Draft) -> Option<Vec<Vec<usize>>> {
    let rays = &draft.rays;
    let edges: BTreeSet<_> = draft.sides().map(|(_, [u, v])| [u.min(v), u.max(v)]).collect();
    let arcs: Vec<_> = edges.iter().map(|&[u, v]| ([u, v], rays[u].cross(&rays[v]))).collect();
    let clash = |k: usize| arcs[..k].iter().any(|other| meet(rays, &arcs[k], other));
    if arcs.iter().any(|arc| arc.1.is_zero()) || (0..arcs.len()).any(clash) || !connected(&edges) {
        return None;
    }
    let mut unused: BTreeSet<_> = edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]).collect();
    let mut around = BTreeMap::<_, Vec<_>>::new();
    unused.iter().for_each(|&[u, v]| around.entry(u).or_default().push(v));
    around.iter_mut().for_each(|(&vertex, ends)| sort_clockwise(rays, vertex, ends));
    let mut faces = Vec::new();
    while let Some(&(mut side)) = unused.first() {
        let mut face = Vec::new();
        while unused.remove(&side) {
            let ([from, at], ends) = (side, &around[&side[1]]);
            face.push(from);
            side = [at, ends[(ends.iter().position(|&end| end == from)? + 1) % ends.len()]];
        }
        faces.push(face);
    }
    Some(faces)
}

type Arc = ([usize; 2], Vector);

/// Two arcs that meet share an end of one, or a point where their great circles cross.
fn meet(rays: &[Vector], first: &Arc, second: &Arc) -> bool {
    let holds = |([u, v], normal): &Arc, point: &Vector| {
        normal.dot(point).is_zero()
            && rays[*u].cross(point).dot(normal).sign().is_ge()
            && point.cross(&rays[*v]).dot(normal).sign().is_ge()
    };
    let shared = first.0.into_iter().find(|end| second.0.contains(end));
    let crossing = first.1.cross(&second.1);
    let candidates = [&crossing, &-&crossing];
    let ends = first.0.iter().chain(&second.0).map(|&end| &rays[end]);
    let mut points = ends.chain(candidates).filter(|point| !point.is_zero());
    points.any(|point| {
        holds(first, point)
            && holds(second, point)
            && shared.is_none_or(|vertex| !rays[vertex].cross(point).is_zero())
    })
}

fn connected(edges: &BTreeSet<[usize; 2]>) -> bool {
    let mut reached: BTreeSet<_> = edges.first().into_iter().flatten().collect();
    while let Some(edge) = edges.iter().find(|[u, v]| reached.contains(u) != reached.contains(v)) {
        reached.extend(edge);
    }
    edges.iter().all(|[u, _]| reached.contains(u))
}

fn sort_clockwise(rays: &[Vector], vertex: usize, ends: &mut [usize]) {
    let east = rays[vertex].cross(&rays[ends[0]]);
    let south = east.cross(&rays[vertex]);
    ends.sort_by(|&a, &b| {
        let [(ax, ay), (bx, by)] = [a, b].map(|end| (east.dot(&rays[end]), south.dot(&rays[end])));
        let [a_half, b_half] = [(&ax, &ay), (&bx, &by)].map(|(x, y)| y.sign().then(x.sign()));
        a_half.cmp(&b_half).then_with(|| (ay * bx).cmp(&(ax * by)))
    });
}
