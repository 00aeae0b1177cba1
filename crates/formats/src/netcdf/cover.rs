//! Whether cells plainly cover the sphere. This settles a unit, and never a verdict.

use std::f64::consts::PI;

use laguerre_exact_core::Xyz;
use laguerre_float_front::Mesh;

/// Whether the areas add up to the sphere's within 1%, and the vector areas nearly cancel, as
/// those of a closed surface do.
pub(super) fn covers_sphere(mesh: &Mesh) -> bool {
    let Ok(units) = mesh.units() else { return false };
    let zero = Xyz([0.0; 3]);
    let (mut total, mut opening) = (0.0, zero);
    for ring in mesh.cells().iter() {
        let corners = ring.iter().map(|vertex| units[vertex.index()]);
        let middle = corners.clone().fold(zero, |sum, corner| sum + corner).unit();
        let (mut area, mut normal) = (0.0, zero);
        for (a, b) in corners.clone().zip(corners.cycle().skip(1)) {
            area += 2.0 * libm::atan2(middle.dot(a.cross(b)), 1.0 + a.dot(b) + middle.dot(a + b));
            normal += a.cross(b) * 0.5;
        }
        total += area.abs();
        opening += normal * area.signum();
    }
    (total / (4.0 * PI) - 1.0).abs() < 0.01 && opening.length() < 0.1
}
