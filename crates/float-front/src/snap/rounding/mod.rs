//! How coarsely a file's numbers were rounded, judged from the numbers.

mod digits;
mod lattice;
mod traces;

use laguerre_exact_core::{ROUNDOFF, Xyz};

use crate::{Coordinates, FloatMesh};
use digits::Digits;

/// At most this many vertices are looked at, evenly spread.
const SAMPLE: usize = 10_000;
/// And at most this many of them for traces of an earlier rounding.
const TRACED: usize = 500;

impl Coordinates {
    /// An estimate of how far rounding has moved a coordinate, as an angle in radians; in a plane,
    /// as a length.
    ///
    /// It recognises a fixed number of decimals or of significant digits, single precision even when
    /// stored wider or printed, and unpacked integers. On the sphere it does so for one coordinate
    /// alone, and after longitudes were wrapped, angles converted, or points made from angles.
    ///
    /// ```
    /// use laguerre_float_front::Coordinates;
    ///
    /// let four_decimals = Coordinates::Degrees(vec![[11.5761, 48.1371], [-0.1276, 51.5]]);
    /// assert!((four_decimals.rounding().to_degrees() - 0.5e-4).abs() < 1e-12);
    /// ```
    pub fn rounding(&self) -> f64 {
        self.roundings()[1]
    }

    /// The coarsest rounding that the numbers could have as they stand, and [`Self::rounding`]. The
    /// first guides the snap, which a saved proof repeats, so it must not change between releases.
    pub(super) fn roundings(&self) -> [f64; 2] {
        let (digits, per_radian, earlier) = match self {
            Self::Planar(points) => {
                let digits = Digits::of(sample(points, SAMPLE).as_flattened());
                return [digits.coarsest_error(), digits.likely_error()];
            }
            Self::Degrees(points) | Self::Radians(points) => {
                let unit = if matches!(self, Self::Degrees(_)) { 1_f64.to_degrees() } else { 1.0 };
                let earlier = traces::of_angles(&traced(points), unit, 1.0);
                (Digits::of(sample(points, SAMPLE).as_flattened()), unit, earlier)
            }
            Self::Cartesian(points) => {
                let some = sample(points, SAMPLE);
                let radius = some.iter().map(|&point| Xyz(point).length()).fold(0.0, f64::max);
                (
                    Digits::of(some.as_flattened()),
                    radius,
                    traces::of_points(&traced(points), radius),
                )
            }
        };
        let angle = |error: f64| match self {
            Self::Degrees(_) => error.to_radians().max(ROUNDOFF),
            _ => (error / per_radian).max(ROUNDOFF),
        };
        [angle(digits.coarsest_error()), angle(digits.likely_error()).max(earlier)]
    }
}

impl FloatMesh {
    /// The rounding that the vertices of its cells [show](Coordinates::rounding), or that its file declares if
    /// that is coarser.
    pub fn rounding(&self) -> f64 {
        self.used_coordinates().rounding().max(self.rounding.unwrap_or(0.0))
    }
}

fn sample<P: Copy>(points: &[P], most: usize) -> Vec<P> {
    points.iter().step_by(points.len().div_ceil(most).max(1)).copied().collect()
}

/// Runs of neighbours, so that an even grid still shows its step.
fn traced<const N: usize>(points: &[[f64; N]]) -> Vec<[f64; N]> {
    let runs = points.chunks(TRACED / 5).step_by(points.len().div_ceil(TRACED).max(1));
    runs.flatten().filter(|point| point.iter().all(|it| it.is_finite())).copied().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn detected(round: impl Fn(f64) -> f64) -> f64 {
        let points = (1..200).map(|k| {
            Xyz([1.0, 2.0, 3.0].map(|f| libm::sin(f * f64::from(k)))).unit().0.map(&round)
        });
        Coordinates::Cartesian(points.collect()).rounding()
    }

    #[test]
    fn each_kind_of_rounding_is_recognised() {
        let near =
            |found: f64, expected: f64| assert!((found / expected - 1.0).abs() < 0.01, "{found}");
        near(detected(|x| x), ROUNDOFF);
        near(detected(|x| f64::from(x as f32)), 2.98e-8);
        near(detected(|x| (x as f32).to_string().parse().unwrap()), 2.98e-8);
        near(detected(|x| format!("{x:.6}").parse().unwrap()), 5e-7);
        near(detected(|x| format!("{x:.9e}").parse().unwrap()), 5e-11);
        near(detected(|x| (x * 6_371_000.0).round()), 0.5 / 6_371_000.0);
    }

    fn scattered(each: impl Fn([f64; 2]) -> [f64; 2]) -> Vec<[f64; 2]> {
        let at = |k: f64| [180.0 + 180.0 * libm::sin(1.7 * k), 89.0 * libm::sin(2.9 * k)];
        (1..300).map(|k| each(at(k.into()))).collect()
    }

    #[test]
    fn rounding_is_found_after_later_arithmetic() {
        use Coordinates::{Cartesian, Degrees, Radians};
        let single = |x: f64| f64::from(x as f32);
        let printed = |x: f64| (x as f32).to_string().parse::<f64>().unwrap();
        let decimals = |x: f64| (x * 1e6).round() / 1e6;
        let wrap = |[lon, lat]: [f64; 2]| [(lon + 180.0) % 360.0 - 180.0, lat];
        let packed = |x: f64| (x / 2.3e-5).round() * 2.3e-5 + 0.1;
        let (of_single, of_decimals) = (1.5e-5_f64.to_radians(), 5e-7_f64.to_radians());
        let points = Degrees(scattered(|it| it)).to_cartesian().into_owned();
        let from_angles = Degrees(scattered(|it| it.map(single))).to_cartesian().into_owned();
        let cases = [
            (Degrees(scattered(|[lon, lat]| [single(lon), lat])), of_single),
            (Degrees(scattered(|[lon, lat]| [lon, decimals(lat)])), of_decimals),
            (Degrees(scattered(|it| wrap(it.map(single)))), of_single),
            (Degrees(scattered(|it| wrap(it.map(printed)))), of_single),
            (Degrees(scattered(|it| wrap(it.map(decimals)))), of_decimals),
            (Radians(scattered(|it| wrap(it.map(decimals)).map(f64::to_radians))), of_decimals),
            (
                Degrees(scattered(|it| wrap(it.map(|x| single(x.to_radians()).to_degrees())))),
                2.4e-7,
            ),
            (Degrees(scattered(|it| it.map(|x| decimals(x.to_radians()).to_degrees()))), 5e-7),
            (Degrees(scattered(|it| it.map(packed))), 1.15e-5_f64.to_radians()),
            (
                Degrees(scattered(|it| it.map(|x| single(decimals(x / 100.0) * 100.0)))),
                100.0 * of_decimals,
            ),
            (Cartesian(from_angles), of_single),
            (
                Cartesian(points.iter().map(|it| it.map(|x| single(x) * 6_371_229.0)).collect()),
                3e-8,
            ),
            (Cartesian(points.iter().map(|&[x, y, z]| [x, single(y), z]).collect()), 3e-8),
        ];
        for (number, (coordinates, expected)) in cases.into_iter().enumerate() {
            let found = coordinates.rounding();
            assert!((0.45..2.1).contains(&(found / expected)), "case {number}: {found:e}");
        }
    }

    #[test]
    fn doubles_and_even_grids_are_not_taken_for_rounded() {
        let gaussian = |k: u32| [2.8125 * f64::from(k % 128), 88.0 * libm::sin(f64::from(k / 128))];
        let even = |k: u32| [k % 1440, k / 1440].map(|it| (0.125 * f64::from(it)).to_radians());
        let rings =
            |k: u32| [90.0 * f64::from(k % 16) / f64::from(1 + k / 16), libm::sin(k.into())];
        for coordinates in [
            Coordinates::Degrees((0..64).map(rings).collect()),
            Coordinates::Degrees(scattered(|it| it)),
            Coordinates::Degrees((0..128 * 64).map(gaussian).collect()),
            Coordinates::Radians((0..1440 * 12).map(even).collect()),
        ] {
            assert!(coordinates.rounding() < 1e-14, "{:e}", coordinates.rounding());
        }
    }
}
