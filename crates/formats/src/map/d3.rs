//! Rings as d3-geo takes them: uncut, with the cell to the right.

use laguerre_exact_core::CellId;

use super::line::Spot;
use super::outlines::Outlines;

/// d3-geo finds an edge's great circle from the product of its ends, which is noise for the shortest
/// edges. So they go, unless a cell would go with them.
pub(super) const SNAPS: &[f64] = &[1e-12, 3e-14, 1e-15];

/// `None` for an empty cell.
pub(super) fn ring(outlines: &Outlines, cell: CellId) -> Option<Vec<Spot>> {
    let mut ring: Vec<_> = outlines.cells[cell].iter().rev().map(|&it| outlines.spot(it)).collect();
    let count = ring.len();
    // d3-geo counts turns round the poles by steps in longitude, and a step of 180 could go either
    // way. So a corner at a pole takes the longitude that halves its angle.
    for at in 0..count {
        if ring[at].is_pole() {
            let [before, after] = [count - 1, 1].map(|step| ring[(at + step) % count].lon);
            let east = ring[at].lat.signum();
            let angle = (east * (after - before)).rem_euclid(360.0);
            ring[at].lon = libm::remainder(before + east * angle / 2.0, 360.0) + 0.0;
        }
    }
    (count > 0).then_some(ring)
}
