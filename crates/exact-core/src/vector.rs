//! Integer vectors in space.

use std::ops::{Add, Mul, Neg, Sub};

use crate::number::sum_of_products;
use crate::{Int, Rational, Xyz};

/// A vector with integer coordinates.
///
/// ```
/// use laguerre_exact_core::Vector;
///
/// let [x, y] = [[2, 0, 0], [0, 3, 0]].map(Vector::from);
/// assert_eq!(x.cross(&y).primitive(), Vector::from([0, 0, 1]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Vector(pub [Int; 3]);

impl Vector {
    /// The zero vector.
    pub const ZERO: Self = Self([Int::ZERO, Int::ZERO, Int::ZERO]);

    /// Three fractions as a vector over their least common denominator.
    pub fn from_rationals(coordinates: &[Rational; 3]) -> (Self, Int) {
        let denominator = Rational::common_denominator(coordinates);
        (Self(coordinates.each_ref().map(|value| value.over(&denominator))), denominator)
    }

    /// `value · 2^exponent`, each coordinate rounded to the nearest integer.
    pub fn from_xyz_scaled(value: Xyz, exponent: i64) -> Self {
        Self(value.0.map(|x| Int::from_f64_scaled(x, exponent)))
    }

    /// The scalar product.
    #[inline]
    pub fn dot(&self, other: &Self) -> Int {
        let short = self
            .words()
            .zip(other.words())
            .and_then(|([a, b, c], [x, y, z])| (a * x).checked_add(b * y)?.checked_add(c * z));
        short.map_or_else(|| self.long_dot(other), Int::from)
    }

    #[inline(never)]
    fn long_dot(&self, other: &Self) -> Int {
        let ([a, b, c], [x, y, z]) = (&self.0, &other.0);
        sum_of_products(&[[a, x], [b, y], [c, z]], &[])
    }

    /// The vector product.
    #[inline]
    pub fn cross(&self, other: &Self) -> Self {
        match self.words().zip(other.words()) {
            // Products lie between `-2^126 + 2^63` and `2^126`, so their differences fit.
            Some(([a, b, c], [x, y, z])) => {
                Self([Int::from(b * z - c * y), Int::from(c * x - a * z), Int::from(a * y - b * x)])
            }
            None => self.long_cross(other),
        }
    }

    #[inline(never)]
    fn long_cross(&self, other: &Self) -> Self {
        let ([a, b, c], [x, y, z]) = (&self.0, &other.0);
        Self([minor([b, z], [c, y]), minor([c, x], [a, z]), minor([a, y], [b, x])])
    }

    /// `self·factor - other·other_factor`.
    pub(crate) fn combine(&self, factor: &Int, other: &Self, other_factor: &Int) -> Self {
        let at = |k: usize| minor([&self.0[k], factor], [&other.0[k], other_factor]);
        Self([at(0), at(1), at(2)])
    }

    /// The coordinates, if each fits one machine word, so that a product is one instruction.
    #[inline(always)]
    fn words(&self) -> Option<[i128; 3]> {
        let [x, y, z] = self.to_words()?;
        Some([x.into(), y.into(), z.into()])
    }

    #[inline(always)]
    pub(crate) fn to_words(&self) -> Option<[i64; 3]> {
        let word = |x: &Int| i64::try_from(x.to_i128()?).ok();
        Some([word(&self.0[0])?, word(&self.0[1])?, word(&self.0[2])?])
    }

    /// Whether every coordinate is zero.
    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Int::is_zero)
    }

    /// The length in bits of the longest coordinate.
    #[inline]
    pub fn bits(&self) -> u64 {
        self.0.iter().map(Int::bits).fold(0, u64::max)
    }

    /// The shortest integer vector in the same direction.
    pub fn primitive(&self) -> Self {
        if self.is_zero() { Self::ZERO } else { self.divided(&self.common_divisor(&Int::ZERO)) }
    }

    /// The greatest common divisor of the coordinates and one more number.
    pub(crate) fn common_divisor(&self, other: &Int) -> Int {
        self.0.iter().fold(
            other.clone(),
            |common, x| if common == Int::ONE { common } else { common.gcd(x) },
        )
    }

    pub(crate) fn divided(&self, divisor: &Int) -> Self {
        Self(self.0.each_ref().map(|x| x / divisor))
    }

    /// The vector times `2^exponent`, rounded as by [`Int::to_f64_scaled`].
    #[inline]
    pub fn to_xyz_scaled(&self, exponent: i64) -> Xyz {
        let [x, y, z] = &self.0;
        Xyz([x.to_f64_scaled(exponent), y.to_f64_scaled(exponent), z.to_f64_scaled(exponent)])
    }

    /// The unit vector in this direction; zero for zero.
    ///
    /// With `u = 2^-53`, the conversion and the division each change a coordinate by a factor
    /// within `1.001u` of one, which turns the vector by at most `2.01u`. The length is off by
    /// at most `3.6u` (three roundings under the root, the root, the division).
    #[inline]
    pub fn unit(&self) -> Xyz {
        self.to_xyz_scaled(-self.bits().cast_signed()).unit()
    }
}

/// The first product less the second.
fn minor(first: [&Int; 2], second: [&Int; 2]) -> Int {
    sum_of_products(&[first], &[second])
}

impl From<[i64; 3]> for Vector {
    fn from(coordinates: [i64; 3]) -> Self {
        Self(coordinates.map(Int::from))
    }
}

impl Add for &Vector {
    type Output = Vector;
    #[inline]
    fn add(self, other: Self) -> Vector {
        let ([a, b, c], [x, y, z]) = (&self.0, &other.0);
        Vector([a + x, b + y, c + z])
    }
}

impl Sub for &Vector {
    type Output = Vector;
    #[inline]
    fn sub(self, other: Self) -> Vector {
        let ([a, b, c], [x, y, z]) = (&self.0, &other.0);
        Vector([a - x, b - y, c - z])
    }
}

impl Mul<&Int> for &Vector {
    type Output = Vector;
    #[inline]
    fn mul(self, factor: &Int) -> Vector {
        let [x, y, z] = &self.0;
        Vector([x * factor, y * factor, z * factor])
    }
}

impl Neg for &Vector {
    type Output = Vector;
    fn neg(self) -> Vector {
        Vector(self.0.each_ref().map(|x| -x))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Pole, ROUNDOFF};
    use proptest::prelude::*;

    fn extreme() -> impl Strategy<Value = Vector> {
        let word = || prop_oneof![any::<i64>(), Just(i64::MIN), Just(i64::MAX)];
        [word(), word(), word()].prop_map(Vector::from)
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]
        #[test]
        fn products_of_words_match_the_long_ones(a in extreme(), b in extreme()) {
            prop_assert_eq!(a.dot(&b), a.long_dot(&b));
            prop_assert_eq!(a.cross(&b), a.long_cross(&b));
        }

        #[test]
        fn floats_of_a_vector_and_a_pole_keep_their_bounds(a in extreme(), below in 1..i64::MAX) {
            let unit = Vector::from_xyz_scaled(a.unit(), 200);
            let turned = unit.cross(&a).to_xyz_scaled(-200).length() / a.to_xyz_scaled(0).length();
            let stretched = (unit.dot(&unit).sqrt() - (Int::ONE << 200)).to_f64_scaled(-200);
            prop_assert!(turned <= 2.01 * ROUNDOFF && stretched.abs() <= 3.6 * ROUNDOFF);
            let rough = Pole::ratio(a.clone(), below.into()).to_xyz_scaled(0).0[0];
            let error = (Int::from_f64_scaled(rough, 200) * Int::from(below) - (&a.0[0] << 200)).abs();
            prop_assert!(error.to_f64_scaled(-200) <= 3.01 * ROUNDOFF * a.0[0].abs().to_f64_scaled(0));
        }
    }
}
