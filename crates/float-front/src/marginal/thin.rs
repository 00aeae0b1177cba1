//! The width and the length of a cell.

use std::f64::consts::PI;

use laguerre_exact_core::{CellId, Xyz, sides};
use rayon::prelude::*;

use crate::Snapped;

/// A cell is measured across this many of its longest edges, which keeps the cost linear. A convex
/// cell is thinnest across one of its edges, so up to this many corners nothing is lost.
const EDGES_TRIED: usize = 16;

/// The cells that are thinner than this angle, ascending.
pub(super) fn cells(mesh: &Snapped, angle: f64) -> Vec<CellId> {
    let is_thin = |&cell: &CellId| {
        let listed = &mesh.surface.cells()[cell];
        let three = [0, 1, 2].map(|third| mesh.unit(listed[third * listed.len() / 3]));
        !is_plainly_wider(three, angle) && width(&ring(mesh, cell)) < angle
    };
    mesh.surface.cells().par_ids().filter(is_thin).collect()
}

/// The unit vectors of a cell's vertices.
pub(super) fn ring(mesh: &Snapped, cell: CellId) -> Vec<Xyz> {
    mesh.surface.cells()[cell].iter().map(|&vertex| mesh.unit(vertex)).collect()
}

/// Whether three of a cell's vertices show it. If they are within `angle` of a great circle, their
/// determinant is at most `angle` times their perimeter, and so under `4·angle` times the longer of
/// the two sides from the first.
#[inline]
fn is_plainly_wider([a, b, c]: [Xyz; 3], angle: f64) -> bool {
    let (first, second) = (b - a, c - a);
    let volume = first.cross(second).dot(a);
    volume * volume > 16.0 * angle * angle * first.dot(first).max(second.dot(second))
}

/// Two vertices that are about as far apart as any: the farthest from the first, and the farthest
/// from that.
fn far_pair(ring: &[Xyz]) -> [Xyz; 2] {
    let farthest = |from: Xyz| {
        let gap = |point: &Xyz| (*point - from).length();
        ring.iter().copied().max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(from)
    };
    let end = farthest(ring[0]);
    [end, farthest(end)]
}

/// About the longest chord of a cell.
pub(super) fn length(ring: &[Xyz]) -> f64 {
    let [from, to] = far_pair(ring);
    (to - from).length()
}

/// The width of the narrowest band along a great circle that holds the cell, among those along its
/// longest edges and along its longest chord.
pub(super) fn width(ring: &[Xyz]) -> f64 {
    let mut chords: Vec<_> = sides(ring).collect();
    if chords.len() > EDGES_TRIED {
        let size = |[from, to]: &[Xyz; 2]| (*to - *from).length();
        chords.select_nth_unstable_by(EDGES_TRIED, |a, b| size(b).total_cmp(&size(a)));
        chords.truncate(EDGES_TRIED);
    }
    chords.push(far_pair(ring));
    // An edge of nearly half a circle can leave a band in which its ends lie.
    let middles = sides(ring).filter(|[from, to]| from.dot(*to) < 0.0);
    let middles: Vec<_> = middles.map(|[from, to]| (from + to).unit()).collect();
    let band = |[from, to]: [Xyz; 2]| {
        let normal = Some(from.cross(to - from).unit()).filter(|&normal| normal != Xyz::ZERO)?;
        let heights = ring.iter().chain(&middles).map(|&point| normal.dot(point - from));
        let (low, high) = heights.fold((0.0, 0.0), |(low, high), z| (z.min(low), z.max(high)));
        Some(if winds_round(ring, normal) { PI } else { high - low })
    };
    chords.into_iter().filter_map(band).reduce(f64::min).unwrap_or(0.0)
}

/// Whether a ring goes round an axis. One that does so within a narrow band bounds a hemisphere.
fn winds_round(ring: &[Xyz], axis: Xyz) -> bool {
    let turn = |[from, to]: [Xyz; 2]| {
        libm::atan2(from.cross(to).dot(axis), from.dot(to) - from.dot(axis) * to.dot(axis))
    };
    sides(ring).map(turn).sum::<f64>().abs() > PI
}

#[cfg(test)]
mod tests {
    use super::*;

    fn units<const N: usize>(points: [[f64; 3]; N]) -> [Xyz; N] {
        points.map(|point| Xyz(point).unit())
    }

    #[test]
    fn a_cell_is_measured_where_it_is_thinnest() {
        let sliver = units([[0.0, 0.0, 1.0], [1e-3, 1e-3, 1.0], [1e-3, 1e-3 + 2e-9, 1.0]]);
        assert!((width(&sliver) / 2_f64.sqrt() / 1e-9 - 1.0).abs() < 1e-3);
        assert!(is_plainly_wider(sliver, 1e-10) && !is_plainly_wider(sliver, 1.5e-9));
        assert!((length(&sliver) / 2_f64.sqrt() / 1e-3 - 1.0).abs() < 1e-3);
    }

    #[test]
    fn a_hemisphere_is_not_thin_though_its_vertices_lie_on_a_great_circle() {
        assert!(width(&units([[1.0, 0.0, 0.0], [-1.0, 1.0, 0.0], [-1.0, -1.0, 0.0]])) > 1.0);
    }

    #[test]
    fn a_lune_is_as_wide_as_its_middle() {
        let lune = |side| units([[0.0, 0.0, 1.0], [1e-9, 0.0, -1.0], [0.0, 0.0, -1.0], side]);
        assert!(width(&lune([0.0, 1e-9, -1.0])) > 0.9);
        assert!(width(&lune([1.0, 1e-9, 0.0])) < 2e-9);
    }
}
