//! What the tests of the error bounds share.

use laguerre_exact_core::{Vector, Xyz};

use crate::Coordinates;

/// Vectors with coordinates of very different sizes.
pub(crate) fn vectors() -> impl Iterator<Item = Xyz> {
    (0..3000)
        .map(|k| Xyz([1.0, 2.1, 3.7].map(|f| (f * f64::from(k * k + 1)).sin().powi(k % 3 * 4 + 1))))
}

/// Points in each kind of coordinates, with longitudes of several turns.
pub(crate) fn coordinates() -> [Coordinates; 3] {
    let angles = |unit: f64| vectors().map(|it| [12.0 * unit * it.0[0], unit * it.0[1]]).collect();
    let points = Coordinates::Cartesian(vectors().map(|it| it.0).collect());
    [points, Coordinates::Degrees(angles(90.0)), Coordinates::Radians(angles(1.57))]
}

/// The direction of a float vector, exactly.
pub(crate) fn exact(vector: Xyz) -> Vector {
    Vector::from_xyz_scaled(vector, 400)
}

/// The angle between two directions, with a small relative error however small it is.
pub(crate) fn angle(a: &Vector, b: &Vector) -> f64 {
    let scale = -(a.bits() + b.bits()).cast_signed();
    a.cross(b).to_xyz_scaled(scale).length().atan2(a.dot(b).to_f64_scaled(scale))
}
