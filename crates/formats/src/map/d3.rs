//! Rings as d3-geo takes them: uncut, with the cell to the right.

use laguerre_exact_core::CellId;

use super::line::Spot;
use super::outlines::Outlines;

/// d3-geo finds an edge's great circle from the product of its ends, which is noise for the shortest
/// edges. So they go, unless that spoils a cell.
pub(super) const SNAPS: &[f64] = &[1e-12, 2e-11, 3e-14, 1e-15];

/// `None` for an empty cell.
pub(super) fn ring(outlines: &Outlines, cell: CellId) -> Option<Vec<Spot>> {
    let corners: Vec<_> = outlines.cells[cell].iter().rev().map(|&it| outlines.spot(it)).collect();
    let (count, mut ring) = (corners.len(), Vec::new());
    for (at, &corner) in corners.iter().enumerate() {
        if !corner.is_pole() {
            ring.push(corner);
            continue;
        }
        // d3-geo counts crossings and turns by steps in longitude. So the edges at a pole keep to
        // their meridians, and the turn between them is made in two, since 180 could go either way.
        let [before, after] = [count - 1, 1].map(|step| corners[(at + step) % count].lon);
        let east = corner.lat.signum();
        let angle = (east * (after - before)).rem_euclid(360.0);
        let halfway = libm::remainder(before + east * angle / 2.0, 360.0) + 0.0;
        ring.extend([before, halfway, after].map(|lon| Spot { lon, ..corner }));
    }
    (count > 0).then_some(ring)
}
