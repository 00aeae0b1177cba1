//! The proof that cells which cover the sphere are a diagram, or are near one.

use super::claim::Statement;
use super::diagram::{are_circles, listed_regions, regions};
use super::fixed;
use super::mesh::Mesh;
use super::nearness::{Nearness, WIDEST};
use super::outline::Outline;
use crate::certificate::Contents;
use crate::refusal::Refusal;

pub(super) fn verify_yes(
    mesh: &Mesh,
    proof: &Contents,
    claim: Statement,
) -> Result<Statement, Refusal> {
    let (planes, shortcuts) = (&proof.planes, mesh.shortcuts);
    let claim = Statement { voronoi: proof.voronoi, ..claim };
    let own_regions = || (0..planes.len()).map(|cell| [cell; 2]);
    are_circles(proof, shortcuts)?;

    let is_itself = proof.diagram.is_none() && mesh.slack == 0.0;
    let Some((within, bound)) = claim.within.zip(claim.bound).filter(|_| !is_itself) else {
        let regions = regions(planes, (&[], &mesh.rays), mesh.closed(&mesh.cells)?, shortcuts)?;
        return mesh.cones_face_their_regions(&regions, own_regions()).map(|()| claim);
    };
    if bound < mesh.slack {
        return Err(Refusal::BoundMissesRadius);
    }
    let surface = mesh.closed(&mesh.cells)?.sphere()?;
    if planes.len() != mesh.cells.len() {
        return Err(Refusal::CellCount);
    }
    let regions = match &proof.diagram {
        Some(diagram) => listed_regions(planes, diagram, Some(&surface), shortcuts)?,
        None => regions(planes, (&[], &mesh.rays), surface.clone(), shortcuts)?,
    };
    let outline = Outline::new(mesh, &surface)?;
    let [ends, radius] = [bound, within].map(|angle| fixed::angle(angle).min(WIDEST));
    let nearness = Nearness { outline: &outline, regions: &regions, angle: ends };
    nearness.corners_match()?;
    nearness.points_lie_on_edges(false)?;
    mesh.cones_face_their_regions(&regions, own_regions())?;
    let cells_within = |radius| {
        nearness.long_edges_stay_near(radius)?;
        nearness.cells_are_the_near_sides(radius)
    };
    // A `bound` may speak of the vertices alone. The cells must then be within the radius, and
    // that is all that is proved.
    cells_within(ends)
        .map(|()| claim)
        .or_else(|_| cells_within(radius).map(|()| Statement { bound: Some(within), ..claim }))
}
