//! Sines and cosines of angles in any unit, by their series.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::Zero;

use super::wide::{BITS, Wide, fixed};

/// The bits after the point to which angles, and so the poles of circles, are known.
pub const FINE_BITS: usize = 2 * BITS;
/// The radius of the sphere on which a length lies, in tenths of a metre.
const EARTH_DECIMETRES: u32 = 63_710_088;

/// By Machin's formula.
static PI: LazyLock<BigInt> = LazyLock::new(|| 16 * arccotangent(5) - 4 * arccotangent(239));

/// A double with its unit.
#[derive(Clone, Copy, Debug)]
pub enum Angle {
    Radians(f64),
    Degrees(f64),
    Metres(f64),
    Kilometres(f64),
}

impl Angle {
    /// The sine and the cosine, times `2^FINE_BITS`. Whole quarter turns in degrees are exact, so that
    /// a pole of the sphere is one point at every longitude.
    pub fn sin_cos(self) -> [BigInt; 2] {
        let fine = |value: f64| fixed(value, FINE_BITS as i64);
        match self {
            Self::Radians(value) => series(&fine(value)),
            Self::Metres(value) => series(&(fine(value) * 10 / EARTH_DECIMETRES)),
            Self::Kilometres(value) => series(&(fine(value) * 10_000 / EARTH_DECIMETRES)),
            Self::Degrees(value) => {
                let quarters = ((value + 45.0) / 90.0).floor();
                let rest = fine(value) - fine(quarters) * 90;
                let [sin, cos] = series(&(rest * &*PI / fine(180.0)));
                match quarters.rem_euclid(4.0) as u8 {
                    0 => [sin, cos],
                    1 => [cos, -sin],
                    2 => [-sin, -cos],
                    _ => [-cos, sin],
                }
            }
        }
    }
}

/// The vector of length `2^bits` at a longitude and a latitude. Rounding is toward zero, so that
/// opposite points are exactly opposite.
pub fn place(longitude: Angle, latitude: Angle, bits: usize) -> Wide {
    let ([sin, cos], [up, flat]) = (longitude.sin_cos(), latitude.sin_cos());
    let step = BigInt::from(1) << (2 * FINE_BITS - bits);
    Wide([&flat * cos, flat * sin, up << FINE_BITS].map(|x| x / &step))
}

fn series(radians: &BigInt) -> [BigInt; 2] {
    let size = BigInt::from(radians.magnitude().clone());
    let (mut sin, mut cos) = (BigInt::ZERO, BigInt::ZERO);
    let (mut term, mut power) = (BigInt::from(1) << FINE_BITS, 0_u32);
    while !term.is_zero() {
        match power % 4 {
            0 => cos += &term,
            1 => sin += &term,
            2 => cos -= &term,
            _ => sin -= &term,
        }
        power += 1;
        term = ((term * &size) >> FINE_BITS) / power;
    }
    [if size == *radians { sin } else { -sin }, cos]
}

/// The angle whose tangent is `1 / cotangent`, times `2^FINE_BITS`.
fn arccotangent(cotangent: i64) -> BigInt {
    let (mut sum, mut odd) = (BigInt::ZERO, 1_i64);
    let mut power = (BigInt::from(1) << FINE_BITS) / cotangent;
    while !power.is_zero() {
        sum += &power / odd;
        power /= -cotangent * cotangent;
        odd += 2;
    }
    sum
}
