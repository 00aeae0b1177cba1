//! How coarsely a file's numbers were rounded, judged from the numbers.

use laguerre_exact_core::{ROUNDOFF, Xyz};

use crate::Coordinates;

/// At most this many vertices are looked at, evenly spread.
const SAMPLE: usize = 10_000;

impl Coordinates {
    /// An estimate of how far rounding has moved a coordinate, as an angle in radians; in a plane,
    /// as a length.
    ///
    /// It recognises a fixed number of decimals or of significant digits, and single precision,
    /// even when stored wider or printed.
    ///
    /// ```
    /// use laguerre_float_front::Coordinates;
    ///
    /// let four_decimals = Coordinates::Degrees(vec![[11.5761, 48.1371], [-0.1276, 51.5]]);
    /// assert!((four_decimals.rounding().to_degrees() - 0.5e-4).abs() < 1e-12);
    /// ```
    pub fn rounding(&self) -> f64 {
        let stride = self.len().div_ceil(SAMPLE).max(1);
        let angles = |points: &[[f64; 2]]| {
            largest_error(&points.iter().step_by(stride).flatten().copied().collect::<Vec<_>>())
        };
        let estimate = match self {
            Self::Degrees(points) => angles(points).to_radians(),
            Self::Radians(points) | Self::Planar(points) => angles(points),
            Self::Cartesian(points) => {
                let sample = || points.iter().step_by(stride);
                let radius = sample().map(|&point| Xyz(point).length()).fold(0.0, f64::max);
                largest_error(&sample().flatten().copied().collect::<Vec<_>>()) / radius
            }
        };
        if matches!(self, Self::Planar(_)) { estimate } else { estimate.max(ROUNDOFF) }
    }
}

/// Half a unit in the last place of the largest value, in the coarsest format that holds them all.
fn largest_error(values: &[f64]) -> f64 {
    let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let half_step = |bits: i32| libm::scalbn(1.0, libm::frexp(largest).1 - bits - 1);
    let (mut finest, mut most_digits, mut single) = (i32::MAX, 0, true);
    for &value in values.iter().filter(|value| value.is_normal()) {
        let (digits, exponent) = decimal_form(value);
        finest = finest.min(exponent + 1 - digits);
        most_digits = most_digits.max(digits);
        single &= could_be_single(value, digits);
        if !single && most_digits > 16 {
            break;
        }
    }
    let last_place = finest.max(decimal_form(largest).1 + 1 - most_digits);
    let decimal = if most_digits == 0 { 0.0 } else { 0.5 * libm::exp10(last_place.into()) };
    decimal.max(half_step(if single { 24 } else { 53 }))
}

/// The number of digits in the shortest decimal that gives a value, and its power of ten.
fn decimal_form(value: f64) -> (i32, i32) {
    let text = format!("{:e}", value.abs());
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    (digits.bytes().filter(u8::is_ascii_digit).count() as i32, exponent.parse().unwrap_or(0))
}

/// Whether a value is a single-precision number, or one printed to this many digits.
fn could_be_single(value: f64, digits: i32) -> bool {
    let single = value as f32;
    f64::from(single) == value || format!("{single:.*e}", digits as usize - 1).parse() == Ok(value)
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
}
