//! Lends the search in floats to the exact question. Its circles are made exact, and what bounds the
//! distance from below is an exact no.

use laguerre_exact_core::internal::{lifting_near, planes_near, refutation_by, unclear_pairs};
use laguerre_exact_core::{Deadline, Flow, Part, PartVerdict, Tessellation, Verdict, near_pairs};

use super::heights::seem_delaunay;
use super::starts::FEW_CELLS;
use crate::{Measurement, Snapped, measure};

/// The radius that is asked, as a share of the median edge. A fit that near leaves the folds of all but
/// slivers the right way round.
const SHARE_OF_EDGE: f64 = 1e-8;
/// Doubles prove no fit much nearer than this.
const LEAST_RADIUS: f64 = 1e-13;
/// Cells that seem apart to within this angle do not plainly overlap.
const TOUCHING: f64 = 1e-12;

/// For triangles that are Delaunay but for a few edges. For any other whole mesh, the linear programme
/// in the weights of the edges is the quicker way.
pub(crate) fn of_whole(mesh: &Tessellation, deadline: Deadline) -> Option<Verdict> {
    let cells = mesh.cells();
    let are_triangles = cells.corners().len() == 3 * cells.len();
    (cells.len() > FEW_CELLS && are_triangles && seem_delaunay(mesh.into())).then_some(())?;
    let found = measured(&mesh.into(), deadline)?;
    match found.obstruction {
        Some(motion) => refutation_by(mesh, motion.spins).map(Verdict::NotLaguerre),
        None => lifting_near(mesh, found.fit?.generators.poles(), deadline).map(Verdict::Laguerre),
    }
}

/// For parts with few threefold vertices. The core's bodies stay small there, and its programme is large.
pub(crate) fn of_part(part: &Part, deadline: Deadline) -> Option<PartVerdict> {
    let (surface, cells) = (part.surface(), part.cells());
    let threefold = surface.vertices().filter(|&vertex| surface.is_threefold(vertex)).count();
    (cells.len() > FEW_CELLS && 2 * threefold < cells.len()).then_some(())?;
    // The core names the two cells of an overlap.
    unclear_pairs(part, &near_pairs(surface, part.units()), TOUCHING).is_empty().then_some(())?;
    let found = measured(&Snapped::of_part(part, None), deadline)?;
    match found.obstruction {
        Some(flow) => Flow::confirm(part, flow.flow).map(PartVerdict::NotLaguerre),
        None => {
            planes_near(part, found.fit?.generators.poles(), deadline).map(PartVerdict::Laguerre)
        }
    }
}

fn measured(mesh: &Snapped, deadline: Deadline) -> Option<Measurement> {
    let radius = (SHARE_OF_EDGE * mesh.median_edge()).max(LEAST_RADIUS);
    measure(mesh, radius, deadline).ok()
}
