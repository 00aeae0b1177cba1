//! The plane through each cell's own vertices. It serves Delaunay triangles, and grids of longitudes
//! and latitudes.

use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{CellId, par_map};
use rayon::prelude::*;

use crate::Snapped;
use crate::propose::fit::FinePole;

/// About this many cells show whether most are flat.
const SAMPLE: usize = 100;
/// A cell is flat if each vertex is off its plane by no more than a move of this many radii explains.
const RADII: f64 = 30.0;
/// A plane whose pole is longer than this all but passes through the centre, and cuts no usable circle.
const LONGEST: f64 = 1e6;

/// `None` unless most cells are flat to within what `radius` allows, and each has a plane.
pub(super) fn poles(mesh: &Snapped, radius: f64) -> Option<Vec<FinePole>> {
    let cells = mesh.surface.cells();
    let sample = cells.ids().step_by((cells.len() / SAMPLE) | 1);
    let rough = |vertex: usize| mesh.units[vertex].into();
    let bent = sample.clone().filter(|&cell| !plane(mesh, cell, radius, rough).1).count();
    (4 * bent <= sample.len()).then_some(())?;
    // Planes must meet over a vertex far more closely than a double lies on the sphere.
    let points = par_map(&mesh.units, |&unit| FinePole::from(unit).on_sphere());
    let pole = |cell| plane(mesh, cell, radius, |vertex| points[vertex]).0;
    let poles: Vec<_> = cells.par_ids().map(pole).collect();
    poles.iter().all(|pole| pole.high.length() < LONGEST).then_some(poles)
}

/// The pole of the plane through three of a cell's vertices, and whether the cell is flat.
fn plane(
    mesh: &Snapped,
    cell: CellId,
    radius: f64,
    point: impl Fn(usize) -> FinePole,
) -> (FinePole, bool) {
    let ring = &mesh.surface.cells()[cell];
    // The plane is made to pass through the first with all its digits. A high degree needs that most.
    let first = (0..ring.len()).rev().max_by_key(|&k| mesh.surface.degree(ring[k])).unwrap_or(0);
    let [a, b, c] =
        [0, 1, 2].map(|k| point(ring[(first + k * ring.len() / 3) % ring.len()].index()));
    let [first, second, third] = [b.minus(a), c.minus(a), c.minus(b)];
    // A short side keeps the product from cancelling.
    let normal = if third.largest() < first.largest().min(second.largest()) {
        first.cross(third)
    } else {
        first.cross(second)
    };
    let pole = normal * (1.0 / normal.dot(a.high));
    let most = RADII * radius * first.length() + 1e-15;
    let is_flat = ring.iter().all(|it| pole.dot(point(it.index()).minus(a)).abs() <= most);
    let terms = a.parts().into_iter().zip(pole.0);
    let shortfall = terms.fold(Double::from(1.0), |rest, (x, y)| rest - x * y.into());
    (FinePole::from(pole).moved(a.high * shortfall.high), is_flat)
}
