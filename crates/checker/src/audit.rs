//! The proof of an audit: the diagram of the circles, and then that the mesh matches or differs.

use crate::certificate::{Certificate, Contents, Verdict};
use crate::circles::{Circles, Poles};
use crate::fault::Suspect;
use crate::nearness::{Nearness, WIDEST};
use crate::outline::Outline;
use crate::regions::Regions;
use crate::surface::Surface;
use crate::{Mesh, Refusal, Statement, fixed, planes};

/// Checks the certificate of an audit against a mesh and its circles.
///
/// The mesh has a cell for each circle, with an empty list where there is none, or else a cell for
/// each circle that truly has one. [`Statement::laguerre`] says whether it matches.
pub fn verify_audit(
    mesh: &Mesh,
    circles: &Circles,
    certificate: &Certificate,
) -> Result<Statement, Refusal> {
    let proof = &certificate.0;
    let claim = Statement::claimed(mesh, proof)?;
    let (Verdict::Matches | Verdict::Differs, Some(diagram)) = (proof.verdict, &proof.diagram)
    else {
        return Err(Refusal::NotAnAudit);
    };
    let poles = Poles::new(circles, proof.bits)?;
    let planes = poles.are_all_listed(proof)?;
    let regions = Regions::listed(&planes, diagram)?;
    poles.regions_are_steady(&regions, proof)?;
    poles.others_are_hidden(proof)?;

    let cells = cells_pair_off(mesh, poles.count(), proof);
    let exact = poles.are_exact() && mesh.slack == 0.0;
    if claim.laguerre {
        matches(mesh, &cells.ok_or(Refusal::CellsUnpaired)?, &regions, claim.bound, exact)?;
    } else {
        let suspect = Suspect { mesh, cells, regions: &regions, radius: claim.bound, exact };
        proof.fault.and_then(|fault| suspect.has(fault)).ok_or(Refusal::NoSuchFault)?;
    }
    Ok(claim)
}

/// Lemma 18. The cells of the mesh in the order of the diagram's, if there is just one for each.
fn cells_pair_off(mesh: &Mesh, circles: usize, proof: &Contents) -> Option<Vec<Vec<usize>>> {
    let mut paired = vec![Vec::new(); proof.owners.len()];
    if mesh.cells.len() == paired.len() {
        paired.clone_from(&mesh.cells);
    } else if mesh.cells.len() == circles {
        let mut firsts: Vec<_> = (0..circles).collect();
        for (copy, around) in proof.hidden.iter().filter(|hidden| hidden.1.len() == 1) {
            firsts[*copy] = around[0];
        }
        for (cell, first) in mesh.cells.iter().zip(firsts).filter(|it| !it.0.is_empty()) {
            let place = proof.owners.binary_search(&first).ok()?;
            std::mem::replace(&mut paired[place], cell.clone()).is_empty().then_some(())?;
        }
    }
    paired.iter().all(|cell| !cell.is_empty()).then_some(paired)
}

/// The conditions of a yes, for the planes of the circles.
fn matches(
    mesh: &Mesh,
    cells: &[Vec<usize>],
    regions: &Regions,
    bound: Option<f64>,
    exact: bool,
) -> Result<(), Refusal> {
    let surface = Surface::sphere(cells, mesh.rays.len())?;
    let Some(bound) = bound.filter(|&bound| bound > 0.0) else {
        exact.then_some(()).ok_or(Refusal::NotExact)?;
        return planes::is_diagram(regions.planes, &mesh.rays, &surface);
    };
    let (outline, angle) = (Outline::new(mesh, surface)?, fixed::angle(bound).min(WIDEST));
    let nearness = Nearness { outline: &outline, regions, angle };
    nearness.corners_match()?;
    nearness.points_lie_on_edges(true)?;
    nearness.long_edges_stay_near(angle)?;
    nearness.cells_are_the_near_sides(angle)
}
