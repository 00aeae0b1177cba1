//! The proof of an audit: the diagram of the circles, and then that the mesh matches or differs.

use std::collections::HashMap;

use super::circles::Poles;
use super::claim::Statement;
use super::diagram::{self, listed_regions};
use super::fault::Suspect;
use super::mesh::Mesh;
use super::nearness::{Nearness, WIDEST};
use super::outline::Outline;
use super::regions::Regions;
use super::{fixed, inside};
use crate::certificate::{Certificate, Contents, Fault, Verdict};
use crate::refusal::Refusal;
use crate::store::Lists;

/// A cell of the mesh, and its region.
type Pair = [usize; 2];

pub(crate) fn verify_audit<'a>(
    mesh: &Mesh,
    poles: impl FnOnce() -> Result<Poles<'a>, Refusal>,
    certificate: &Certificate,
) -> Result<Statement, Refusal> {
    let (proof, claim) = (&certificate.0, Statement::claimed(mesh, certificate)?);
    let (Verdict::Matches | Verdict::Differs, Some(diagram), false) =
        (proof.verdict, &proof.diagram, claim.planar)
    else {
        return Err(Refusal::NotAnAudit);
    };
    let poles = poles()?;
    let planes = poles.are_all_listed(proof)?;
    let regions = &listed_regions(&planes, diagram, None, mesh.shortcuts)?;
    poles.regions_are_steady(regions, proof)?;
    poles.others_are_hidden(proof)?;

    let pairs = match claim.partial {
        true => cells_have_regions(mesh, proof),
        false => cells_pair_off(mesh, poles.count(), proof),
    };
    let Some(pairs) = pairs else {
        return match claim.laguerre {
            true => Err(Refusal::CellsUnpaired),
            false if !certificate.counts_cells_alone() => Err(Refusal::NoSuchFault),
            false => Ok(Statement { unpaired: true, bound: None, ..claim }),
        };
    };
    let exact = poles.are_exact() && mesh.slack == 0.0;
    // A radius of zero is the exact question.
    let angle = claim.bound.filter(|&bound| bound > 0.0);
    let cells = || pairs.iter().map(|&[cell, _]| mesh.cells[cell].iter().copied()).collect();
    if !claim.laguerre {
        let suspect = Suspect { mesh, pairs: &pairs, cells: cells(), regions, angle, exact };
        let fault =
            proof.fault.filter(|fault| matches!(fault, Fault::Outside { .. }) == claim.partial);
        let fault =
            fault.filter(|&fault| suspect.has(fault).is_some()).ok_or(Refusal::NoSuchFault)?;
        return Ok(Statement { welded: mesh.welded && fault.depends_on_the_weld(), ..claim });
    }
    if angle.is_none() && !exact {
        return Err(Refusal::NotExact);
    }
    if claim.partial {
        pairs.first().ok_or(Refusal::NotACell(0))?;
        inside::cells_lie_inside(mesh, &pairs, regions, proof, angle)?;
    } else {
        matches(mesh, &cells(), regions, angle)?;
        mesh.cones_face_their_regions(regions, pairs)?;
    }
    Ok(claim)
}

/// Lemma 24. Each cell that is not empty with the region of its circle, if each has one to itself.
fn cells_have_regions(mesh: &Mesh, proof: &Contents) -> Option<Vec<Pair>> {
    let (copies, mut taken) = (copies(proof), vec![false; proof.owners.len()]);
    let pair = |cell: usize| {
        let region = proof.owners.binary_search(copies.get(&cell).unwrap_or(&cell)).ok()?;
        (!std::mem::replace(&mut taken[region], true)).then_some([cell, region])
    };
    (0..mesh.cells.len()).filter(|&cell| !mesh.cells[cell].is_empty()).map(pair).collect()
}

/// Each circle that repeats an owner, with that owner.
fn copies(proof: &Contents) -> HashMap<usize, usize> {
    let repeats = proof.hidden.iter().filter(|(_, around)| around.len() == 1);
    repeats.map(|(circle, around)| (*circle, around[0])).collect()
}

/// Lemma 18. Each region in turn with its cell, if there is just one for each.
fn cells_pair_off(mesh: &Mesh, circles: usize, proof: &Contents) -> Option<Vec<Pair>> {
    let (cells, regions) = (&mesh.cells, proof.owners.len());
    let mut pairs = if cells.len() == regions {
        (0..regions).filter(|&cell| !cells[cell].is_empty()).map(|cell| [cell; 2]).collect()
    } else {
        cells_have_regions(mesh, proof).filter(|_| cells.len() == circles)?
    };
    pairs.sort_unstable_by_key(|&[_, region]| region);
    (pairs.len() == regions).then_some(pairs)
}

/// The conditions of a yes, for the planes of the circles.
fn matches(
    mesh: &Mesh,
    cells: &Lists,
    regions: &Regions,
    angle: Option<f64>,
) -> Result<(), Refusal> {
    let surface = mesh.closed(cells)?.sphere()?;
    let Some(angle) = angle else {
        return diagram::regions(regions.planes, (&[], &mesh.rays), surface, mesh.shortcuts)
            .map(drop);
    };
    let (outline, angle) = (Outline::new(mesh, &surface)?, fixed::angle(angle).min(WIDEST));
    let nearness = Nearness { outline: &outline, regions, angle };
    nearness.corners_match()?;
    nearness.points_lie_on_edges(true)?;
    nearness.long_edges_stay_near(angle)?;
    nearness.cells_are_the_near_sides(angle)
}
