//! The float filters alone, for the fuzz targets. Each gives `None` or `false` where it abstains.

use std::cmp::Ordering;

use crate::predicates::{Direction, FloatPlane, filtered_turn, parallel};
use crate::{Pole, Vector};

pub use crate::decide::ring::fuzzing::ring_fails;

/// The sign of the determinant.
pub fn turn([a, b, c]: &[Vector; 3]) -> Option<Ordering> {
    filtered_turn(a.unit(), b.unit(), c.unit())
}

/// Whether two directions are neither the same nor opposite.
pub fn not_parallel(vectors: &[Vector; 2]) -> bool {
    // The exact stage finds zero parallel to everything, so only the filter can say no.
    let zero = Vector::ZERO;
    let [a, b] = vectors.each_ref().map(|vector| Direction { exact: &zero, unit: vector.unit() });
    !parallel(a, b)
}

/// The side of the plane through three poles that a fourth is on. They are scaled as for the hull.
pub fn side(poles: &[Pole; 4]) -> Option<Ordering> {
    let exponent = -1 - poles.iter().filter_map(Pole::magnitude).max().unwrap_or(0);
    let [a, b, c, point] = poles.each_ref().map(|pole| pole.to_xyz_scaled(exponent));
    let (height, certain) = FloatPlane::through([a, b, c]).height(point);
    certain.then(|| height.total_cmp(&0.0))
}
