//! The conditions under which the cells of a part lie inside their regions, or nearly so.

use std::collections::HashMap;

use num_traits::Signed;
use rayon::prelude::*;

use super::fixed::{self, MARGIN, ONE, SURE, Unit, chord_of, near, sine, unit};
use super::mesh::Mesh;
use super::nearness::WIDEST;
use super::regions::Regions;
use super::vector::{Vector, dot};
use crate::certificate::Contents;
use crate::refusal::Refusal;

/// Each cell has three vertices or more, and each of those is a direction.
pub(crate) fn has_vertices(mesh: &Mesh, cell: usize) -> Result<(), Refusal> {
    let is_direction =
        |&vertex: &usize| mesh.rays.get(vertex).is_some_and(|ray| ray.short() != Some([0; 3]));
    let ring = mesh.cells.get(cell).filter(|ring| ring.len() > 2 && ring.iter().all(is_direction));
    ring.map(drop).ok_or(Refusal::NotACell(cell))
}

/// Lemmas 20 and 21, for each cell with the region that it is paired with. `angle` is `None` for the
/// exact question.
pub(crate) fn cells_lie_inside(
    mesh: &Mesh,
    pairs: &[[usize; 2]],
    regions: &Regions,
    proof: &Contents,
    angle: Option<f64>,
) -> Result<(), Refusal> {
    let centres: HashMap<_, _> =
        proof.centres.iter().map(|(cell, centre)| (*cell, unit(&centre.big()))).collect();
    let check = |&[cell, region]: &[usize; 2]| {
        has_vertices(mesh, cell)?;
        let ring = &mesh.cells[cell];
        let nearly = match angle {
            None => None,
            Some(angle) => {
                let points: Vec<_> = ring.iter().map(|&vertex| mesh.unit(vertex)).collect();
                let reach = reach(&points, centres.get(&cell), angle, mesh.slack);
                Some((points, reach.ok_or(Refusal::CellTooBroad(cell))?))
            }
        };
        let nearly = |place: usize| nearly.as_ref().map(|(points, reach)| (points[place], *reach));
        let mut rays = (0..ring.len()).map(|place| (&mesh.rays[ring[place]], nearly(place)));
        let sure = mesh.shortcuts.count_surely_held(regions, region, &mut rays);
        let stray = (sure..ring.len())
            .find(|&place| !holds(regions, region, &mesh.ray(ring[place]), nearly(place)));
        stray.map_or(Ok(()), |place| Err(Refusal::OutsideRegion(cell, ring[place])))
    };
    pairs.par_iter().map(check).find_first(Result::is_err).unwrap_or(Ok(()))?;
    mesh.cones_face_their_regions(regions, pairs.iter().copied())
}

/// Whether a ray is in a region, or else its point within a chord of a vertex or an edge of that.
fn holds(regions: &Regions, region: usize, ray: &Vector, nearly: Option<(Unit, i128)>) -> bool {
    let is_near = |(point, reach)| {
        let mut vertices = regions.surface.cells[region].iter();
        vertices.any(|&vertex| near(point, regions.unit(vertex), reach))
            || regions.to_boundary(point, region) <= reach
    };
    regions.folds(region).all(|fold| !dot(&fold, ray).is_negative()) || nearly.is_some_and(is_near)
}

/// Lemma 21. The chord within which the vertices of a cell have to be of its region. `None` unless
/// they are surely in the open hemisphere about `centre`, which by default is their sum.
fn reach(points: &[Unit], centre: Option<&Unit>, angle: f64, slack: f64) -> Option<i128> {
    let (angle, slack) = (fixed::angle(angle).min(WIDEST), fixed::angle(slack));
    let total =
        || unit(&[0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).sum::<i128>().into()));
    let centre = centre.copied().unwrap_or_else(total);
    let least = points.iter().map(|&point| fixed::dot(point, centre)).min()? - slack - SURE;
    let whole = least * (sine(2 * angle) - SURE) / ONE - slack;
    Some(chord_of((angle - slack).max(0)).min(whole) - MARGIN)
        .filter(|&reach| least > 0 && reach >= 0)
}
