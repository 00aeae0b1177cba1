//! The size and place of one cell.

use std::f64::consts::{PI, TAU};

use laguerre::exact::{Xyz, sides};

use crate::sphere::{NORTH, direction, midway, towards};

/// A boundary within this chord of its mean point is narrow: it lies well inside a hemisphere.
const NARROW: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    /// Negative for a clockwise boundary.
    pub area: f64,
    /// The integral of position over the cell, signed like the area.
    pub moment: Xyz,
    pub centre: Xyz,
    pub narrow: bool,
    /// The area with no part cancelling another. It exceeds `area` where a boundary doubles back.
    pub cover: f64,
}

impl Region {
    /// Measures the smaller side of a ring that came from [`ring`].
    pub fn measure(ring: &[Xyz]) -> Self {
        let mean = direction(ring.iter().copied().sum()).unwrap_or(NORTH);
        let narrow = ring.iter().all(|&v| (v - mean).length() < NARROW);
        let moment = sides(ring).fold(Xyz::ZERO, |sum, [a, b]| {
            let normal = a.cross(b - a);
            let angle = libm::atan2(normal.length(), a.dot(b));
            sum + direction(normal).unwrap_or(Xyz::ZERO) * (angle / 2.0)
        });
        let (area, mut centre) = if narrow {
            (fan(mean, ring).sum(), mean)
        } else {
            let area = libm::remainder(fan(safe_apex(ring), ring).sum(), 2.0 * TAU);
            (area, direction(moment * area.signum()).unwrap_or(mean))
        };
        let cover_from = |apex| fan(apex, ring).map(f64::abs).sum::<f64>();
        // Where the boundary doubles back on the centre, the centre may be outside: take a corner.
        if cover_from(centre) > 1.5 * area.abs() && !narrow {
            let nearest = ring.iter().max_by(|a, b| a.dot(mean).total_cmp(&b.dot(mean)));
            centre = nearest.copied().unwrap_or(centre);
        }
        Self { area, moment, centre, narrow, cover: cover_from(centre) }
    }

    /// The other side of a clockwise boundary.
    pub fn complement(self) -> Self {
        let area = self.area + 4.0 * PI;
        Self { area, centre: self.centre * -1.0, narrow: false, cover: area, ..self }
    }
}

/// A cell's corners, with a point added in each edge longer than a quarter circle. The ends of
/// every side are then far from antipodal, where interpolating between them would be unstable.
pub(crate) fn ring(vertices: &[Xyz], cell: &[u32]) -> Vec<Xyz> {
    let mut ring = Vec::with_capacity(cell.len());
    for [a, b] in sides(cell) {
        let (a, b) = (vertices[a as usize], vertices[b as usize]);
        ring.push(a);
        if a.dot(b) < 0.0 {
            ring.push(midway(a, b));
        }
    }
    ring
}

/// The signed areas of the triangles from `apex` to each side.
fn fan(apex: Xyz, ring: &[Xyz]) -> impl Iterator<Item = f64> {
    // Not `Xyz::triangle_area`: this rounding fixes the order in which equal cells are painted.
    sides(ring).map(move |[a, b]| {
        let volume = apex.dot((a - apex).cross(b - apex));
        2.0 * libm::atan2(volume, 1.0 + apex.dot(a) + apex.dot(b) + a.dot(b))
    })
}

/// A point whose antipode is clear of every corner, so that no triangle of its fan is degenerate.
/// The candidates are in no special position that a mesh would share.
fn safe_apex(ring: &[Xyz]) -> Xyz {
    let clearance = |apex: &Xyz| ring.iter().map(|v| v.dot(*apex)).fold(1.0, f64::min);
    [[3.1, 1.7, 2.3], [-2.9, 1.3, -1.9], [1.1, -3.7, -2.3], [-1.3, -1.7, 4.1]]
        .into_iter()
        .map(towards)
        .max_by(|a, b| clearance(a).total_cmp(&clearance(b)))
        .unwrap_or(NORTH)
}
