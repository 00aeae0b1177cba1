//! The proof of an audit: the diagram of the circles, and then that the mesh matches or differs.

use std::collections::HashMap;

use crate::certificate::{Certificate, Contents, Fault, Verdict};
use crate::circles::{Circles, Poles};
use crate::fault::Suspect;
use crate::nearness::{Nearness, WIDEST};
use crate::outline::Outline;
use crate::regions::Regions;
use crate::store::Lists;
use crate::surface::Surface;
use crate::{Mesh, Refusal, Statement, fixed, inside};

/// Checks the certificate of an audit against a mesh and its circles.
///
/// The mesh has a cell for each circle, with an empty list where there is none, or else a cell for
/// each circle that truly has one. [`Statement::laguerre`] says whether it matches. In the audit of
/// a part, cell `i` always belongs to circle `i`, and any may be empty or missing at the end.
pub fn verify_audit(
    mesh: &Mesh,
    circles: &Circles,
    certificate: &Certificate,
) -> Result<Statement, Refusal> {
    let proof = &certificate.0;
    let claim = Statement::claimed(mesh, certificate)?;
    let (Verdict::Matches | Verdict::Differs, Some(diagram)) = (proof.verdict, &proof.diagram)
    else {
        return Err(Refusal::NotAnAudit);
    };
    let poles = Poles::new(circles, proof.bits)?;
    let planes = poles.are_all_listed(proof)?;
    let regions = Regions::listed(&planes, diagram, None)?;
    poles.regions_are_steady(&regions, proof)?;
    poles.others_are_hidden(proof)?;

    let exact = poles.are_exact() && mesh.slack == 0.0;
    if claim.partial {
        return of_part(mesh, &regions, proof, claim, exact).map(|()| claim);
    }
    let cells = cells_pair_off(mesh, poles.count(), proof);
    if claim.laguerre {
        matches(mesh, &cells.ok_or(Refusal::CellsUnpaired)?, &regions, claim.bound, exact)?;
    } else {
        let suspect = Suspect { mesh, cells, regions: &regions, radius: claim.bound, exact };
        proof.fault.and_then(|fault| suspect.has(fault)).ok_or(Refusal::NoSuchFault)?;
    }
    Ok(claim)
}

/// Lemma 24. Each cell that is not empty lies inside the region of its circle, or the fault is there.
fn of_part(
    mesh: &Mesh,
    regions: &Regions,
    proof: &Contents,
    claim: Statement,
    exact: bool,
) -> Result<(), Refusal> {
    (!claim.planar).then_some(()).ok_or(Refusal::NotAnAudit)?;
    let (pairs, angle) = (cells_have_regions(mesh, proof), claim.bound.filter(|&it| it > 0.0));
    if claim.laguerre {
        (exact || angle.is_some()).then_some(()).ok_or(Refusal::NotExact)?;
        return inside::cells_lie_inside(
            mesh,
            &pairs.ok_or(Refusal::CellsUnpaired)?,
            regions,
            proof,
            angle,
        );
    }
    let is_there = match (proof.fault, pairs) {
        (Some(Fault::Unpaired), None) => true,
        (Some(Fault::Outside { cell, vertex }), Some(pairs)) => {
            let suspect = Suspect { mesh, cells: None, regions, radius: angle, exact };
            pairs.iter().any(|it| {
                it[0] == cell
                    && mesh.cells[cell].contains(&vertex)
                    && suspect.is_outside(vertex, it[1])
            })
        }
        _ => false,
    };
    if is_there { Ok(()) } else { Err(Refusal::NoSuchFault) }
}

/// Each cell that is not empty with the region of its circle, if there is such a cell, all are well
/// formed, and each has a region to itself.
fn cells_have_regions(mesh: &Mesh, proof: &Contents) -> Option<Vec<[usize; 2]>> {
    let (copies, mut taken) = (copies(proof), vec![false; proof.owners.len()]);
    let pair = |cell: usize| {
        inside::has_vertices(mesh, cell).ok()?;
        let region = proof.owners.binary_search(copies.get(&cell).unwrap_or(&cell)).ok()?;
        (!std::mem::replace(&mut taken[region], true)).then_some([cell, region])
    };
    let pairs = (0..mesh.cells.len()).filter(|&cell| !mesh.cells[cell].is_empty()).map(pair);
    pairs.collect::<Option<Vec<_>>>().filter(|pairs| !pairs.is_empty())
}

/// Each circle that repeats an owner, with that owner.
fn copies(proof: &Contents) -> HashMap<usize, usize> {
    proof.hidden.iter().filter(|it| it.1.len() == 1).map(|it| (it.0, it.1[0])).collect()
}

/// Lemma 18. The cells of the mesh in the order of the diagram's, if there is just one for each.
fn cells_pair_off(mesh: &Mesh, circles: usize, proof: &Contents) -> Option<Lists> {
    let mut paired: Vec<&[usize]> = vec![&[]; proof.owners.len()];
    if mesh.cells.len() == paired.len() {
        paired = mesh.cells.iter().collect();
    } else if mesh.cells.len() == circles {
        let copies = copies(proof);
        for (circle, cell) in mesh.cells.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let place = proof.owners.binary_search(copies.get(&circle).unwrap_or(&circle)).ok()?;
            std::mem::replace(&mut paired[place], cell).is_empty().then_some(())?;
        }
    }
    paired
        .iter()
        .all(|cell| !cell.is_empty())
        .then(|| paired.iter().map(|it| it.iter().copied()).collect())
}

/// The conditions of a yes, for the planes of the circles.
fn matches(
    mesh: &Mesh,
    cells: &Lists,
    regions: &Regions,
    bound: Option<f64>,
    exact: bool,
) -> Result<(), Refusal> {
    let surface = Surface::sphere(cells, mesh.rays.len())?;
    let Some(bound) = bound.filter(|&bound| bound > 0.0) else {
        exact.then_some(()).ok_or(Refusal::NotExact)?;
        return Regions::new(regions.planes, &[], &mesh.rays, surface).map(drop);
    };
    let (outline, angle) = (Outline::new(mesh, &surface)?, fixed::angle(bound).min(WIDEST));
    let nearness = Nearness { outline: &outline, regions, angle };
    nearness.corners_match()?;
    nearness.points_lie_on_edges(true)?;
    nearness.long_edges_stay_near(angle)?;
    nearness.cells_are_the_near_sides(angle)
}
