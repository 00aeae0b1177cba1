//! Floats taken for the exact decimals that were typed.

use std::collections::HashMap;

use laguerre_exact_core::{Cells, Ray, VertexId};
use laguerre_float_front::Chart;
use laguerre_formats::parse_exact;

use super::Report;
use crate::{Cause, Coordinates, Error, ExactMesh, Mesh, Place};

/// Numbers with up to three decimals, or four digits, look typed. Measured ones have more.
const DECIMAL_STEPS: f64 = 1000.0;
const DIGITS: usize = 4;
/// So do those of a grid that was halved up to ten times, while their decimals are 15 digits long
/// at most, and so are their shortest.
const BINARY_STEPS: f64 = 1024.0;
const LARGEST_HALVED: f64 = 1e5;
/// From here on every double has three decimals at most.
const LARGEST_DECIMAL: f64 = 1e12;

/// Whether the cells' vertices are floats that [`exact`] takes, all small integers or short decimals.
pub(super) fn looks_exact(mesh: &Mesh) -> bool {
    let Mesh::Float(mesh) = mesh else { return false };
    let is_typed = |&vertex: &VertexId| {
        point(&mesh.coordinates, vertex).is_some_and(|point| point.into_iter().all(is_short))
    };
    mesh.cells.corners().iter().all(is_typed)
}

fn is_short(number: f64) -> bool {
    let is_on_grid = |steps: f64| (number * steps).round() / steps == number;
    number.abs() < LARGEST_DECIMAL && is_on_grid(DECIMAL_STEPS)
        || number.abs() < LARGEST_HALVED && is_on_grid(BINARY_STEPS)
        || format!("{:.*e}", DIGITS - 1, number).parse() == Ok(number)
}

/// `None` if the vertex does not exist, or is a longitude and a latitude.
fn point(coordinates: &Coordinates, vertex: VertexId) -> Option<[f64; 3]> {
    match coordinates {
        Coordinates::Cartesian(points) => points.get(vertex.index()).copied(),
        Coordinates::Planar(points) => points.get(vertex.index()).map(|&[x, y]| [x, y, 1.0]),
        _ => None,
    }
}

/// The mesh with each float as its shortest decimal. Vertices keep their numbers, and the first that
/// a cell lists stands for all that are equal to it.
pub(super) fn exact(mesh: Mesh) -> Result<Mesh, Error> {
    let planar = mesh.is_planar();
    let Mesh::Float(mesh) = mesh else { return Ok(mesh) };
    if !planar && !matches!(mesh.coordinates, Coordinates::Cartesian(_)) {
        let message = "a longitude and a latitude give no rational direction, so they cannot be taken as typed";
        return Err(Cause::Unsupported.error(message));
    }
    let mut rays: Vec<Option<Ray>> = vec![None; mesh.coordinates.len()];
    let (mut firsts, mut cells) = (HashMap::new(), Cells::new());
    for listed in mesh.cells.iter() {
        let mut ring = Vec::new();
        for &vertex in listed {
            // Validation names a vertex that does not exist.
            let Some(point) = point(&mesh.coordinates, vertex) else {
                ring.push(vertex);
                continue;
            };
            let first = *firsts.entry(point.map(|x| (x + 0.0).to_bits())).or_insert(vertex);
            if rays[first.index()].is_none() {
                rays[first.index()] = Some(ray(point, vertex)?);
            }
            ring.push(first);
        }
        // Padding repeats a corner.
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        cells.push(ring);
    }
    // A vertex that no cell lists may hold anything, and must not widen the box round the others.
    let filler = rays.iter().flatten().next().cloned();
    let rays = rays.into_iter().filter_map(|ray| ray.or_else(|| filler.clone())).collect();
    let mut exact = ExactMesh::new(rays, cells);
    (exact.ordered, exact.planar) = (mesh.ordered, planar);
    Ok(Mesh::Exact(exact))
}

fn ray(point: [f64; 3], vertex: VertexId) -> Result<Ray, Error> {
    let refusal = || Cause::OffSphere.error("it has no direction").at(Place::Vertex(vertex, None));
    let [x, y, z] = point.map(|number| parse_exact(&format!("{number:e}")).map_err(|_| refusal()));
    Ray::from_rationals(&[x?, y?, z?]).map_err(|_| refusal())
}

/// Whether the cells are valid as typed, so that the exact question gets a verdict and no error.
pub(super) fn has_an_answer(mesh: Mesh, partial: bool) -> bool {
    let Ok(mesh) = exact(mesh) else { return false };
    let (Ok(chart), Mesh::Exact(mesh)) = (Chart::of(&mesh), mesh) else { return false };
    if partial { mesh.into_part(chart).is_ok() } else { mesh.into_tessellation().is_ok() }
}

/// In words, where to ask the exact question.
pub(super) fn note(report: &Report) -> String {
    let flag = if report.partial && !report.planar { " --partial" } else { "" };
    format!(
        "the numbers look exact; if they are, `laguerre check --as-typed{flag} FILE` asks the exact question, which may get a no"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_numbers_are_told_from_computed_ones() {
        assert!(
            [0.0, -7.0, 999_988.0, 0.1, 512_345.125, 0.031_25, 2.5e-9].map(is_short) == [true; 7]
        );
        let computed = [0.1 + 0.2, 0.577_35, f64::from(0.1_f32), 1.234_567e20, f64::NAN];
        assert!(computed.map(is_short) == [false; 5]);
    }
}
