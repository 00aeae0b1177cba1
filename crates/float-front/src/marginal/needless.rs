//! Short folds that other circles would not have.
//!
//! Among many Delaunay triangles, some pairs have nearly the same circle by chance. That says
//! nothing of the mesh: where only triangles meet, a vertex may be lifted to any height. Raising it
//! lengthens the fold of the edge opposite, and lowering it those of its own edges. So if all the
//! short folds that a vertex bears on want it moved the same way, they need not be short. That may
//! free other vertices in turn.

use std::collections::{BTreeMap, BTreeSet};

use laguerre_exact_core::{CellId, Surface, VertexId};

/// The short folds that want a vertex raised, and those that want it lowered.
#[derive(Default)]
struct Pulls {
    up: BTreeSet<[CellId; 2]>,
    down: BTreeSet<[CellId; 2]>,
}

/// Takes the needless folds out of `short`. A cell that `is_held` cannot tilt, since a vertex of it
/// lies on another cell's edge.
pub(super) fn remove(
    short: &mut BTreeSet<[CellId; 2]>,
    surface: &Surface,
    is_held: impl Fn(CellId) -> bool,
) {
    let mut pulls = BTreeMap::<VertexId, Pulls>::new();
    for &pair in short.iter() {
        let Some([ends, tips]) = quadrilateral(surface, pair) else { continue };
        for (end, tip) in ends.into_iter().zip(tips) {
            pulls.entry(end).or_default().down.insert(pair);
            pulls.entry(tip).or_default().up.insert(pair);
        }
    }
    pulls.retain(|&vertex, _| {
        let mut cells = surface.spokes(vertex).map(|edge| surface.left(edge));
        cells.all(|cell| cell == CellId::OUTER || is_triangle(surface, cell) && !is_held(cell))
    });

    let mut pending: Vec<_> = pulls.keys().copied().collect();
    while let Some(vertex) = pending.pop() {
        let is_free = |pulls: &Pulls| pulls.up.is_empty() || pulls.down.is_empty();
        if !pulls.get(&vertex).is_some_and(is_free) {
            continue;
        }
        let Pulls { up, down } = pulls.remove(&vertex).unwrap_or_default();
        for pair in up.into_iter().chain(down) {
            short.remove(&pair);
            for corner in quadrilateral(surface, pair).into_iter().flatten().flatten() {
                if let Some(Pulls { up, down }) = pulls.get_mut(&corner) {
                    up.remove(&pair);
                    down.remove(&pair);
                    pending.push(corner);
                }
            }
        }
    }
}

fn is_triangle(surface: &Surface, cell: CellId) -> bool {
    surface.cells()[cell].len() == 3
}

/// If two triangles share an edge: its ends, and their tips.
fn quadrilateral(surface: &Surface, [first, second]: [CellId; 2]) -> Option<[[VertexId; 2]; 2]> {
    (is_triangle(surface, first) && is_triangle(surface, second)).then_some(())?;
    let (edge, _) = surface.neighbours(first).find(|&(_, other)| other == second)?;
    let tips = [edge, surface.twin(edge)].map(|side| surface.tail(surface.previous(side)));
    Some([surface.ends(edge), tips])
}
