//! Whether vertices lie on a sphere that is off the origin. It is an estimate, and decides nothing.

use laguerre_exact_core::Xyz;

use super::{Coordinates, FloatMesh};

/// At most this many corners are looked at, evenly spread.
const SAMPLE: usize = 1000;
/// Any four points lie on a sphere, and a few more often do by symmetry.
const FEWEST: usize = 6;

impl FloatMesh {
    /// The centre of the sphere that the vertices lie on, if that is plainly not the origin.
    pub fn stray_centre(&self) -> Option<[f64; 3]> {
        let Coordinates::Cartesian(all) = &self.coordinates else { return None };
        let corners = self.cells.corners();
        let mut vertices: Vec<_> = corners.iter().step_by((corners.len() / SAMPLE) | 1).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let points: Vec<_> =
            vertices.iter().filter_map(|it| all.get(it.index())).map(|&it| Xyz(it)).collect();
        (points.len() >= FEWEST).then_some(())?;
        let centre = nearest_centre(&points);
        let range = |from: Xyz| {
            let lengths = || points.iter().map(|&point| (point - from).length());
            let most = lengths().fold(0.0, f64::max);
            (most - lengths().fold(most, f64::min), most)
        };
        let ((about_centre, radius), (about_origin, size)) = (range(centre), range(Xyz::ZERO));
        let noise = about_centre.max(1e-14 * size);
        (about_centre < 0.01 * radius && 100.0 * noise < about_origin && radius < 100.0 * size)
            .then(|| centre.0.map(|it| rounded(it, noise)))
    }
}

/// The centre of the least-squares sphere. It is not finite if the points lie in a plane.
fn nearest_centre(points: &[Xyz]) -> Xyz {
    let mean = points.iter().copied().sum::<Xyz>() * (1.0 / points.len() as f64);
    let (mut rows, mut right) = ([Xyz::ZERO; 3], Xyz::ZERO);
    for offset in points.iter().map(|&point| point - mean) {
        (0..3).for_each(|k| rows[k] += offset * offset.0[k]);
        right += offset * (offset.dot(offset) / 2.0);
    }
    let [a, b, c] = rows;
    let solved = b.cross(c) * right.0[0] + c.cross(a) * right.0[1] + a.cross(b) * right.0[2];
    mean + solved * (1.0 / a.dot(b.cross(c)))
}

/// The shortest decimal within `noise` of a value.
fn rounded(value: f64, noise: f64) -> f64 {
    let shortened = (0..17).filter_map(|digits| format!("{value:.digits$e}").parse::<f64>().ok());
    [0.0].into_iter().chain(shortened).find(|it| (it - value).abs() <= noise).unwrap_or(value)
}
