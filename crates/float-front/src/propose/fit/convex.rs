//! A start for the fit in which every fold is positive.
//!
//! Where vertices have degree 4 or more, the equations leave the folds much freedom, and least
//! squares gives some the wrong sign. A stress in the cones of [`Tilted`] cannot.

use std::collections::{BTreeMap, VecDeque};

use laguerre_exact_core::{CellId, Deadline, EdgeId, VertexId, Xyz};

use super::poles::FinePole;
use crate::Snapped;
use crate::propose::patch::Patch;
use crate::propose::tilted::{Proposal, Tilted};

/// The most vertices for which a higher precision is worth its time.
const WIDE_MESH: usize = 300;

/// Poles whose edges pass within about `tilt` of the vertices; or, if there seem to be none, a
/// vertex near the obstacle.
pub(super) fn start(
    mesh: &Snapped,
    tilt: f64,
    deadline: Deadline,
) -> Option<Result<Vec<FinePole>, VertexId>> {
    let (surface, patch) = (&mesh.surface, Patch::whole(&mesh.surface));
    let shortest = 4.0 * tilt.max(mesh.rounding.min(1e-6));
    let is_short = |place: usize| {
        let [u, v] = surface.ends(patch.edges[place]).map(|end| mesh.unit(end));
        u.cross(v).length() < shortest
    };
    // Doubles cannot resolve a tilt much below 1e-8.
    let wide = tilt > 0.0 && tilt < 1e-8 && patch.vertices.len() <= WIDE_MESH;
    match (Tilted { surface, units: &mesh.units, patch: &patch, tilt, deadline })
        .propose(is_short, wide)?
    {
        Proposal::Folds(folds) => add_up(mesh, &folds).map(Ok),
        Proposal::Motion(_, focus) => Some(Err(focus)),
    }
}

/// Poles with these differences. `None` if some cell has only rigid edges.
fn add_up(mesh: &Snapped, folds: &BTreeMap<EdgeId, Xyz>) -> Option<Vec<FinePole>> {
    let surface = &mesh.surface;
    let mut poles = vec![None; surface.cells().len()];
    poles[0] = Some(FinePole::default());
    let mut pending = VecDeque::from([(CellId(0), FinePole::default())]);
    while let Some((cell, pole)) = pending.pop_front() {
        for edge in surface.boundary(cell) {
            let step =
                folds.get(&edge).map(|&fold| -fold).or(folds.get(&surface.twin(edge)).copied());
            if let (Some(step), unset @ None) = (step, &mut poles[surface.right(edge).index()]) {
                pending.push_back((surface.right(edge), *unset.insert(pole.moved(step))));
            }
        }
    }
    poles.into_iter().collect()
}
