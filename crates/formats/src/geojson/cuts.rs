//! Finds the points that only mark where an edge was cut.
//!
//! A writer that cuts on the flat map puts such a point on the straight line between the edge's
//! ends. It is then off their great circle, and would bend the edge.

use std::collections::HashSet;

use laguerre_exact_core::{CellId, Cells, VertexId};

use super::Position;
use super::seam::Seam;

/// The least and the most rounding that is allowed for, in degrees. Some writers round only the cut
/// points, to six decimals. Whole degrees are more likely meant than rounded.
const ROUNDINGS: [f64; 2] = [1e-6, 0.05];

/// The vertices of the `cut` cells that lie on this seam and on a straight line of the map, as far as
/// a `rounding` in degrees lets one tell. Where any cell turns, or has a vertex and was not cut,
/// there is a true corner, and all its copies stay.
pub(super) fn flat_cuts(
    seam: Seam,
    points: &[Position],
    cells: &Cells,
    cut: &[CellId],
    rounding: f64,
) -> HashSet<VertexId> {
    let rounding = rounding.clamp(ROUNDINGS[0], ROUNDINGS[1]);
    let mut flat = HashSet::new();
    for ring in cut.iter().map(|&cell| &cells[cell]) {
        for (at, &vertex) in ring.iter().enumerate() {
            let around = [ring.len() - 1, 0, 1].map(|step| ring[(at + step) % ring.len()]);
            if is_cut_on_map(seam, around.map(|it| points[it.index()]), rounding) {
                flat.insert(vertex);
            }
        }
    }
    let gap = 2.0 * rounding;
    let is_corner =
        |it: &&VertexId| seam.offset(points[it.index()]).abs() <= gap && !flat.contains(it);
    let mut corners: Vec<f64> =
        cells.corners().iter().filter(is_corner).map(|it| points[it.index()][1]).collect();
    corners.sort_unstable_by(f64::total_cmp);
    flat.retain(|vertex| {
        let latitude = points[vertex.index()][1];
        let next = corners.get(corners.partition_point(|&corner| corner < latitude - gap));
        next.is_none_or(|&corner| corner > latitude + gap)
    });
    flat
}

/// Whether a point of the seam is on the map's straight line between its neighbours, and nearer
/// to that line than to their great circle.
fn is_cut_on_map(seam: Seam, [before, cut, after]: [Position; 3], rounding: f64) -> bool {
    if !seam.holds(cut) || cut[1].abs() == 90.0 {
        return false;
    }
    let [one, other] = [before, after].map(|point| [seam.offset(point), point[1]]);
    let [[west, from], [east, to]] = if one < other { [one, other] } else { [other, one] };
    let width = east - west;
    if west >= 0.0 || east <= 0.0 || width >= 180.0 {
        return false;
    }
    let on_map = (from * east - to * west) / width;
    let sin = |degrees: f64| libm::sin(degrees.to_radians());
    let tan = |degrees: f64| libm::tan(degrees.to_radians());
    let on_sphere = libm::atan((tan(from) * sin(east) - tan(to) * sin(west)) / sin(width));
    // Rounding moves the point's latitude, the line's latitude, and the line's longitude, which
    // counts by the slope. Twice that leaves room for a cut that was computed in single precision.
    let rise = (cut[1] - from).abs() + (cut[1] - to).abs();
    let miss = (cut[1] - on_map).abs();
    miss <= 2.0 * rounding * (2.0 + rise / width) && miss < (cut[1] - on_sphere.to_degrees()).abs()
}
