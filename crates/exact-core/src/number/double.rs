//! Double-double arithmetic, for filters and proposals.
//!
//! With `u = 2^-53`, a product has a relative error below `8u²`, and a sum an error below `4u²` of
//! the magnitudes of its terms.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// `high + low`, where `high` is the nearest double to that sum.
#[derive(Clone, Copy, Debug, Default)]
pub struct Double {
    /// The leading part.
    pub high: f64,
    /// The rest.
    pub low: f64,
}

impl Double {
    /// The exact sum.
    #[inline]
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// `1/√self`, with a relative error below `32u²`: one Newton step squares the `2.5u` of the
    /// first guess, and adds half the error of two products and a sum.
    #[inline]
    pub fn inverse_root(self) -> Self {
        let guess = Self { high: 1.0 / self.high.sqrt(), low: 0.0 };
        let shortfall = Self { high: 1.0, low: 0.0 } - self * guess * guess;
        Self::sum(guess.high, 0.5 * guess.high * shortfall.high)
    }
}

impl From<f64> for Double {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl From<i128> for Double {
    /// With a relative error of at most `2u²`: only the sum of the two lower pieces is rounded.
    /// Each piece fits in a word, which converts far faster than the whole.
    #[inline]
    fn from(value: i128) -> Self {
        let shift = (128 - value.unsigned_abs().leading_zeros()).saturating_sub(53);
        let power_of_two = |power: u32| f64::from_bits(u64::from(1023 + power) << 52);
        let rest = value & ((1 << shift) - 1);
        let low = (rest >> 32) as i64 as f64 * power_of_two(32) + f64::from(rest as u32);
        Self::sum((value >> shift) as i64 as f64 * power_of_two(shift), low)
    }
}

impl Add for Double {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let leading = Self::sum(self.high, other.high);
        Self::sum(leading.high, leading.low + (self.low + other.low))
    }
}

impl Sub for Double {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Double {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Div for Double {
    type Output = Self;
    /// With a relative error below `32u²`. The first guess is off by `3u`, the remainder by `16u²`
    /// of the dividend, and its own quotient by `3u` of itself.
    #[inline]
    fn div(self, other: Self) -> Self {
        let guess = self.high / other.high;
        Self::sum(guess, (self - other * guess.into()).high / other.high)
    }
}

impl Mul for Double {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let high = self.high * other.high;
        let lost = self.high.mul_add(other.high, -high);
        Self::sum(high, lost + (self.high * other.low + self.low * other.high))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Int;

    #[test]
    fn each_operation_keeps_its_bound() {
        let whole =
            |it: Double| Int::from_f64_scaled(it.high, 400) + Int::from_f64_scaled(it.low, 400);
        // Whether an error is within so many `u²` of a size.
        let within =
            |error: Int, bound: i32, size: Int| error.abs() << 106 <= size * Int::from(bound);
        let value = |k: i128| {
            (k.wrapping_mul(0x5851_f42d_4c95_7f2d_1405_7b7e_f767_814f) >> (k % 70 + 3)) | 1
        };
        for k in 1..5000 {
            let [a, b] = [k, k * k].map(|k| Double::from(value(k)));
            let [x, y] = [a, b].map(whole);
            assert!(within(&x - (Int::from(value(k)) << 400), 2, x.abs()));
            assert!(within(whole(a + b) - &x - &y, 4, x.abs() + y.abs()));
            assert!(within((whole(a * b) << 400) - &x * &y, 8, (&x * &y).abs()));
            assert!(within(whole(a / b) * &y - (&x << 400), 32, x.abs() << 400));
            let root = whole((a * a).inverse_root()) * (whole(a * a) << 400).sqrt();
            assert!(within(root - (Int::ONE << 800), 32, Int::ONE << 800));
        }
    }
}
