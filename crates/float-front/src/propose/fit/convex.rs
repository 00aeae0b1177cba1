//! A start for the fit in which every fold is positive.
//!
//! Where vertices have degree 4 or more, the equations leave the folds much freedom, and least
//! squares gives some the wrong sign. A stress in the cones of [`Tilted`] cannot.

use laguerre_exact_core::{Deadline, Patch, VertexId};

use super::poles::FinePole;
use crate::Snapped;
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
    let programme = Tilted { surface, units: &mesh.units, patch: &patch, tilt, deadline };
    let folds = match programme.propose(is_short, wide)? {
        Proposal::Folds(folds) => folds,
        Proposal::Motion(_, focus) => return Some(Err(focus)),
    };
    // A cell that has only rigid edges gets no pole.
    let step =
        |edge| folds.get(&edge).map(|&fold| -fold).or(folds.get(&surface.twin(edge)).copied());
    surface.spread(FinePole::default(), |edge, pole| Some(pole.moved(step(edge)?))).map(Ok)
}
