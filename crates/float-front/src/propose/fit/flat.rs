//! The plane through each cell's own vertices. It serves Delaunay triangles, and grids of longitudes
//! and latitudes.

use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{CellId, Xyz, par_map};
use rayon::prelude::*;

use super::poles::FinePole;
use crate::Snapped;

/// `None` if some cell is not flat to within what `radius` allows.
pub(super) fn poles(mesh: &Snapped, radius: f64) -> Option<Vec<FinePole>> {
    let cells = mesh.surface.cells();
    let some = cells.ids().step_by((cells.len() / 100) | 1);
    let rough = |vertex: usize| mesh.units[vertex].into();
    some.into_iter().try_for_each(|cell| pole(mesh, cell, radius, rough).map(drop))?;
    // Planes must meet over a vertex far more closely than a double lies on the sphere.
    let points = par_map(&mesh.units, |&unit| FinePole::from(unit).on_sphere());
    let pole = |cell| pole(mesh, cell, radius, |vertex| points[vertex]).unwrap_or_default();
    let poles: Vec<_> = cells.par_ids().map(pole).collect();
    poles.iter().all(|pole| pole.high != Xyz::ZERO).then_some(poles)
}

fn pole(
    mesh: &Snapped,
    cell: CellId,
    radius: f64,
    point: impl Fn(usize) -> FinePole,
) -> Option<FinePole> {
    let ring = &mesh.surface.cells()[cell];
    let [a, b, c] = [0, 1, 2].map(|k| point(ring[k * ring.len() / 3].index()));
    let [first, second, third] = [b.minus(a), c.minus(a), c.minus(b)];
    // A short side keeps the product from cancelling.
    let normal = if third.largest() < first.largest().min(second.largest()) {
        first.cross(third)
    } else {
        first.cross(second)
    };
    let pole = normal * (1.0 / normal.dot(a.high));
    let most = 30.0 * radius * first.length() + 1e-15;
    let is_flat = ring.iter().all(|it| pole.dot(point(it.index()).minus(a)).abs() <= most);
    let terms = a.parts().into_iter().zip(pole.0);
    let shortfall = terms.fold(Double::from(1.0), |rest, (x, y)| rest - x * y.into());
    (is_flat && pole.length() < 1e6).then(|| FinePole::from(pole).moved(a.high * shortfall.high))
}
