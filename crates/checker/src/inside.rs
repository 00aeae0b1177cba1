//! The conditions under which the cells of a part lie inside their regions, or nearly so.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::certificate::Contents;
use crate::fixed::{self, MARGIN, ONE, SURE, Unit, chord_of, sine, unit, unit_of_row};
use crate::nearness::WIDEST;
use crate::regions::Regions;
use crate::search::Search;
use crate::{Mesh, Refusal};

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
        proof.centres.iter().map(|it| (it.0, unit_of_row(&it.1))).collect();
    let check = |&[cell, region]: &[usize; 2]| {
        has_vertices(mesh, cell)?;
        let (ring, mut region) = (&mesh.cells[cell], Search::new(regions, region));
        let stray = match angle {
            None => ring.iter().find(|&&vertex| !region.holds(&mesh.rays[vertex], None)),
            Some(angle) => {
                let points: Vec<_> =
                    ring.iter().map(|&vertex| unit_of_row(&mesh.rays[vertex])).collect();
                let reach = reach(&points, centres.get(&cell), angle, mesh.slack)
                    .ok_or(Refusal::CellTooBroad(cell))?;
                let mut vertices = ring.iter().zip(points);
                vertices
                    .find(|&(&vertex, point)| {
                        !region.holds(&mesh.rays[vertex], Some((point, reach)))
                    })
                    .map(|it| it.0)
            }
        };
        stray.map_or(Ok(()), |&vertex| Err(Refusal::OutsideRegion(cell, vertex)))
    };
    pairs.par_iter().map(check).find_first(Result::is_err).unwrap_or(Ok(()))
}

/// Lemma 21. The chord within which the vertices of a cell have to be of its region. `None` unless
/// they are surely in the open hemisphere about `centre`, which by default is their sum.
fn reach(points: &[Unit], centre: Option<&Unit>, angle: f64, slack: f64) -> Option<i128> {
    let (angle, slack) = (fixed::angle(angle).min(WIDEST), fixed::angle(slack));
    let total =
        || unit(&[0, 1, 2].map(|axis| points.iter().map(|it| it[axis]).sum::<i128>().into()));
    let centre = centre.copied().unwrap_or_else(total);
    let least = points.iter().map(|&point| fixed::dot(point, centre)).min()? - slack - SURE;
    let whole = least * (sine(2 * angle) - SURE) / ONE - slack;
    Some(chord_of((angle - slack).max(0)).min(whole) - MARGIN)
        .filter(|&reach| least > 0 && reach >= 0)
}
