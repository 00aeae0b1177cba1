//! Poles for cells that all share one vertex, as the slices of a pie do.
//!
//! The distance from that hub is convex. Each cell takes the plane that agrees with it along the cell's
//! two edges there, so it leads between those edges and nowhere else, however long or thin the cell is.

use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{VertexId, Xyz};

use crate::Snapped;
use crate::propose::fit::FinePole;

/// `None` unless one vertex is in all cells, and each has under half a turn there.
pub(super) fn poles(mesh: &Snapped) -> Option<Vec<FinePole>> {
    let (surface, cells) = (&mesh.surface, mesh.surface.cells());
    let hub = cells.iter().next()?.iter().copied().max_by_key(|&vertex| surface.degree(vertex))?;
    (surface.degree(hub) >= cells.len()).then_some(())?;
    let up = mesh.unit(hub);
    let outward = |vertex: VertexId| {
        let spoke = mesh.unit(vertex) - up;
        (spoke - up * spoke.dot(up)).unit()
    };
    let pole = |ring: &[VertexId]| {
        let place = ring.iter().position(|&vertex| vertex == hub)?;
        let [after, before] =
            [1, ring.len() - 1].map(|by| outward(ring[(place + by) % ring.len()]));
        (after.cross(before).dot(up) > 0.0).then_some(())?;
        Some(level((after + before) * (1.0 + after.dot(before)).recip(), up))
    };
    cells.iter().map(pole).collect()
}

/// The pole, with no height over the hub to twice the digits. Three thin cells in a row magnify any by
/// the square of their number.
fn level(pole: Xyz, up: Xyz) -> FinePole {
    let terms = pole.0.into_iter().zip(up.0);
    let height = terms.fold(Double::default(), |sum, (a, b)| sum + Double::from(a) * b.into());
    FinePole::from(pole).moved(up * -height.high)
}
