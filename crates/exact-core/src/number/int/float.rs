//! Between integers and floats.

use super::{Int, Repr};
use crate::number::Double;
use crate::number::backend::Backend;

impl Int {
    /// The number times `2^exponent` as a float. The relative error is below `1.001 · 2^-53`
    /// unless the result overflows or is subnormal.
    #[inline]
    pub fn to_f64_scaled(&self, exponent: i64) -> f64 {
        let dropped = self.bits().saturating_sub(64);
        let leading = match &self.0 {
            Repr::Short(words) => (words.0.unsigned_abs() >> dropped) as u64,
            Repr::Long(long) => long.leading(dropped),
        };
        let magnitude = scale(leading as f64, exponent + dropped.cast_signed());
        f64::from_bits(magnitude.to_bits() | u64::from(self.sign().is_lt()) << 63)
    }

    /// The number times `2^exponent`, with a relative error below `2.01 · 2^-106` unless a part
    /// overflows or is subnormal.
    #[inline]
    pub(crate) fn to_double_scaled(&self, exponent: i64) -> Double {
        let dropped = self.bits().saturating_sub(126);
        let leading = if dropped == 0 { self.to_i128() } else { (self >> dropped).to_i128() };
        let Double { high, low } = leading.unwrap_or(0).into();
        let exponent = exponent + dropped.cast_signed();
        Double { high: scale(high, exponent), low: scale(low, exponent) }
    }

    /// `value · 2^exponent`, rounded to the nearest integer; zero if `value` is not finite.
    pub fn from_f64_scaled(value: f64, exponent: i64) -> Self {
        let Some((mantissa, power)) = split_float(value) else {
            return Self::ZERO;
        };
        let (magnitude, power) = (Self::from(mantissa.unsigned_abs()), power + exponent);
        let rounded = match u64::try_from(power) {
            Ok(up) => magnitude << up,
            Err(_) => ((magnitude >> (power.unsigned_abs() - 1)) + Self::ONE) >> 1,
        };
        if mantissa < 0 { -rounded } else { rounded }
    }
}

/// A finite float as `mantissa · 2^power`.
pub(crate) fn split_float(value: f64) -> Option<(i64, i64)> {
    let bits = value.to_bits().cast_signed();
    let (field, fraction) = (bits >> 52 & 0x7ff, bits & ((1 << 52) - 1));
    let magnitude = if field == 0 { fraction } else { fraction | 1 << 52 };
    let mantissa = if bits < 0 { -magnitude } else { magnitude };
    value.is_finite().then_some((mantissa, field.max(1) - 1075))
}

/// `value · 2^exponent`, in two steps so that each factor is a normal float.
#[inline]
fn scale(value: f64, exponent: i64) -> f64 {
    let power_of_two = |power: i64| f64::from_bits((power + 1023).cast_unsigned() << 52);
    let exponent = exponent.clamp(-2000, 2000);
    value * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}
