//! The proof that cells are, or are not, part of a diagram.

use num_traits::Signed;

use super::claim::Statement;
use super::diagram::{are_circles, listed_regions};
use super::mesh::Mesh;
use super::vector::Vector;
use super::{flow, inside};
use crate::certificate::Contents;
use crate::refusal::Refusal;

/// Lemma 23. Up to this angle, a length in a plane is at most [`STRETCH`] times the height times its angle.
const WIDEST: f64 = 0.02;
const STRETCH: f64 = 1.01;

pub(crate) fn verify(
    mesh: &Mesh,
    proof: &Contents,
    claim: Statement,
) -> Result<Statement, Refusal> {
    if claim.planar {
        is_on_chart(mesh, claim.bound.is_some())?;
    }
    let angle = claim.bound.map(|bound| angle_for(mesh, bound, claim.laguerre));
    if !claim.laguerre {
        let angle = angle.map(|angle| mesh.with_slack(angle)).transpose()?;
        return flow::cannot_be_served(mesh, &proof.flow, angle.as_ref()).map(|()| claim);
    }
    are_circles(proof, mesh.shortcuts)?;
    match (proof.planes.len(), &proof.diagram) {
        (count, _) if count != mesh.cells.len() => return Err(Refusal::CellCount),
        // The region of one plane alone is the whole sphere.
        (1, _) => inside::has_vertices(mesh, 0)?,
        (_, None) => return Err(Refusal::CellCount),
        (count, Some(diagram)) => {
            let regions = listed_regions(&proof.planes, diagram, None, mesh.shortcuts)?;
            let pairs = (0..count).map(|cell| [cell; 2]);
            let angle = angle.filter(|&angle| angle > 0.0 || mesh.slack > 0.0);
            inside::cells_lie_inside(mesh, &Vec::from_iter(pairs), &regions, proof, angle)?;
        }
    }
    // Equal circles on the sphere are not equal in the plane.
    Ok(Statement { voronoi: proof.voronoi && !claim.planar, ..claim })
}

/// Lemma 23. Every ray meets the plane. For a question about lengths it does so within a 64th of
/// the height of the axis, along both `x` and `y`.
fn is_on_chart(mesh: &Mesh, lengths: bool) -> Result<(), Refusal> {
    let is_off = |[x, y, z]: &Vector| !z.is_positive() || lengths && x.abs().max(y.abs()) * 64 > *z;
    let leaves = |ring: &[usize]| {
        ring.iter().filter_map(|&vertex| mesh.rays.get(vertex)).any(|ray| is_off(&ray.big()))
    };
    mesh.cells.iter().position(leaves).map_or(Ok(()), |cell| Err(Refusal::OffChart(cell)))
}

/// Lemma 23. The angle at which a yes or a no proves `bound`.
fn angle_for(mesh: &Mesh, bound: f64, yes: bool) -> f64 {
    match mesh.height.map(|height| bound / height) {
        None => bound,
        Some(angle) if yes => (angle.next_down() / STRETCH).next_down().clamp(0.0, WIDEST),
        Some(angle) => angle.next_up(),
    }
}
