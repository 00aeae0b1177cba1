//! Fractions in lowest terms.

use std::fmt;

use super::int::{Int, split_float};

/// A fraction in lowest terms, with a positive denominator.
///
/// It carries values in and out; the algorithms clear denominators and work on integers.
///
/// ```
/// use laguerre_exact_core::Rational;
///
/// let half = Rational::new((-3).into(), (-6).into()).unwrap();
/// assert_eq!(half.to_string(), "1/2");
/// assert_eq!(Rational::from_f64(0.5), Some(half));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Int,
    denominator: Int,
}

impl Rational {
    /// The fraction, or `None` for a zero denominator.
    pub fn new(numerator: Int, denominator: Int) -> Option<Self> {
        (!denominator.is_zero()).then(|| Self::reduced(&numerator, &denominator))
    }

    /// The fraction over a denominator that is known not to be zero.
    pub(crate) fn reduced(numerator: &Int, denominator: &Int) -> Self {
        let common = numerator.gcd(denominator);
        let common = if denominator.sign().is_lt() { -common } else { common };
        Self { numerator: numerator / &common, denominator: denominator / &common }
    }

    /// The exact value of a float, or `None` if it is not finite.
    pub fn from_f64(value: f64) -> Option<Self> {
        let (mantissa, power) = split_float(value)?;
        let [up, down] = [power, -power].map(|bits| bits.max(0).cast_unsigned());
        Self::new(Int::from(mantissa) << up, Int::ONE << down)
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Int {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The value, to within a few units in the last place.
    pub fn to_f64(&self) -> f64 {
        let exponent = -self.denominator.bits().cast_signed();
        self.numerator.to_f64_scaled(exponent) / self.denominator.to_f64_scaled(exponent)
    }

    /// The least common multiple of the denominators.
    pub(crate) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Self>) -> Int {
        values.into_iter().fold(Int::ONE, |multiple, value| {
            &value.denominator / multiple.gcd(&value.denominator) * multiple
        })
    }

    /// The numerator of this fraction over a multiple of its denominator.
    pub(crate) fn over(&self, multiple: &Int) -> Int {
        multiple / &self.denominator * &self.numerator
    }
}

impl From<Int> for Rational {
    fn from(numerator: Int) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator == Int::ONE {
            write!(out, "{}", self.numerator)
        } else {
            write!(out, "{}/{}", self.numerator, self.denominator)
        }
    }
}
