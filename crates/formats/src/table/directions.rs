//! Whether the columns `x`, `y` and `z` look like the directions that they are read as.

use laguerre_exact_core::Xyz;

/// Points lie on a sphere if their lengths differ by at most this share of their extent. The
/// Earth's flattening is a third of it.
const ROUGHNESS: f64 = 0.01;
/// Directions that someone typed, or drew at random, have coordinates up to about this.
const SMALL: f64 = 10.0;

/// A warning if the points may be a map's, as a GIS saves longitude, latitude and height under `X,Y,Z`.
pub(super) fn warning(points: &[[f64; 3]]) -> Option<String> {
    let spread = |measure: &dyn Fn([f64; 3]) -> f64| {
        let values = || points.iter().map(|&point| measure(point));
        values().fold(f64::NEG_INFINITY, f64::max) - values().fold(f64::INFINITY, f64::min)
    };
    let extent = Xyz([0, 1, 2].map(|axis| spread(&|point| point[axis])));
    let is_off_sphere = spread(&|point| Xyz(point).length()) > ROUGHNESS * extent.length();
    let is_level = extent.0[2] == 0.0;
    let is_large = points.iter().any(|&point| Xyz(point).largest() > SMALL);
    (is_off_sphere && (is_level || is_large)).then(|| {
        "x, y and z are read as directions from the sphere's centre, but lie on no sphere about it; \
         if x and y are longitude and latitude in degrees, name them `lon` and `lat`"
            .to_owned()
    })
}
