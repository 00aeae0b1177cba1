//! An integer that stays in two machine words for as long as it fits.

mod float;
mod operators;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;

pub(super) use float::split_float;
pub use text::ParseIntError;

use super::backend::{Backend, Long};

/// An integer of any length. No operation overflows.
///
/// `/` rounds toward zero and panics on a zero divisor; `>>` rounds down.
///
/// ```
/// use laguerre_exact_core::Int;
///
/// let long = Int::from(10).pow(40);
/// assert_eq!((&long * &long).sqrt(), long);
/// assert_eq!("-12".parse::<Int>()? / Int::from(5), Int::from(-2));
/// # Ok::<(), laguerre_exact_core::ParseIntError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Long` holds only values outside `i128`, so equal numbers have equal forms.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Short(Words),
    Long(Box<Long>),
}

/// An `i128` aligned to eight bytes, which takes a quarter off the size of an `Int`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C, packed(8))]
struct Words(i128);

impl Int {
    /// Zero.
    pub const ZERO: Self = Self::short(0);
    /// One.
    pub const ONE: Self = Self::short(1);

    const fn short(value: i128) -> Self {
        Self(Repr::Short(Words(value)))
    }

    /// Every result of long arithmetic passes here, so all the exact methods can be stopped.
    fn from_long(value: Long) -> Self {
        crate::stop::checkpoint();
        match value.narrow() {
            Some(short) => Self::short(short),
            None => Self(Repr::Long(Box::new(value))),
        }
    }

    fn long(&self) -> Cow<'_, Long> {
        match &self.0 {
            Repr::Short(words) => Cow::Owned(Long::from(words.0)),
            Repr::Long(long) => Cow::Borrowed(long),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        short: impl Fn(i128, i128) -> Option<i128>,
        long: fn(&Long, &Long) -> Long,
    ) -> Self {
        if let (Some(a), Some(b)) = (self.to_i128(), other.to_i128())
            && let Some(result) = short(a, b)
        {
            return Self::short(result);
        }
        self.combine_long(other, long)
    }

    #[inline(never)]
    fn combine_long(&self, other: &Self, long: fn(&Long, &Long) -> Long) -> Self {
        Self::from_long(long(&self.long(), &other.long()))
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Repr::Short(words) => Some(words.0),
            Repr::Long(_) => None,
        }
    }

    /// The number with this sign and magnitude, least significant word first.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let signed = |magnitude: i128| Self::short(if negative { -magnitude } else { magnitude });
        match *limbs {
            [low] => signed(low.into()),
            [low, high] if high >> 63 == 0 => signed(i128::from(high) << 64 | i128::from(low)),
            _ => Self::from_long(Long::from_limbs(negative, limbs)),
        }
    }

    /// The magnitude, least significant word first.
    pub fn to_limbs(&self) -> Vec<u64> {
        let mut limbs = vec![0; self.bits().div_ceil(64) as usize];
        self.copy_limbs(&mut limbs);
        limbs
    }

    /// The magnitude in the first words of `room`, if it fits.
    #[inline]
    pub(super) fn copy_limbs<'a>(&self, room: &'a mut [u64]) -> Option<&'a [u64]> {
        let limbs = room.get_mut(..self.bits().div_ceil(64) as usize)?;
        match &self.0 {
            Repr::Short(words) => {
                let magnitude = words.0.unsigned_abs();
                limbs
                    .iter_mut()
                    .zip([magnitude as u64, (magnitude >> 64) as u64])
                    .for_each(|(limb, word)| *limb = word);
            }
            Repr::Long(long) => long.copy_limbs(limbs),
        }
        Some(limbs)
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Short(words) => { words.0 }.cmp(&0),
            Repr::Long(long) if long.below_zero() => Ordering::Less,
            Repr::Long(_) => Ordering::Greater,
        }
    }

    /// Whether the number is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    /// The magnitude.
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The length of the magnitude in bits; zero for zero.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Short(words) => u64::from(128 - words.0.unsigned_abs().leading_zeros()),
            Repr::Long(long) => long.bit_length(),
        }
    }

    /// The greatest common divisor, never negative; zero only for two zeros.
    pub fn gcd(&self, other: &Self) -> Self {
        // Even in words it takes hundreds of steps.
        crate::stop::checkpoint();
        self.combine(other, short_gcd, Long::common_divisor)
    }

    /// The square root of the magnitude, rounded down.
    pub fn sqrt(&self) -> Self {
        match self.to_i128() {
            Some(short) => Self::short(short.unsigned_abs().isqrt().cast_signed()),
            None => Self::from_long(self.long().floor_root()),
        }
    }

    /// The number raised to a power.
    pub fn pow(&self, exponent: u32) -> Self {
        let bits = (0..u32::BITS - exponent.leading_zeros()).rev();
        bits.fold(Self::ONE, |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { square * self } else { square }
        })
    }
}

fn short_gcd(a: i128, b: i128) -> Option<i128> {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    if a == 0 || b == 0 {
        return (a | b).try_into().ok();
    }
    if a == 1 || b == 1 {
        return Some(1);
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    (a << twos).try_into().ok()
}

macro_rules! from_primitive {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Int {
            #[inline]
            fn from(value: $kind) -> Self {
                Self::short(value.into())
            }
        }
    )*};
}
from_primitive!(i32, u32, i64, u64, i128);

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Numbers that crowd round the powers of two, where the short form ends.
    fn awkward() -> impl Strategy<Value = Int> {
        let powers = prop_oneof![0..200_u64, 62..66_u64, 125..130_u64];
        let offsets = prop_oneof![-2..3_i64, any::<i64>()];
        (powers, offsets, any::<bool>()).prop_map(|(power, offset, negative)| {
            let long = Long::from(1_i128).shifted_up(power).plus(&i128::from(offset).into());
            Int::from_long(if negative { long.negated() } else { long })
        })
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(5000))]
        #[test]
        fn short_arithmetic_matches_the_library(a in awkward(), b in awkward(), shift in 0..140_u64) {
            let (x, y) = (a.long(), b.long());
            prop_assert_eq!(&a + &b, Int::from_long(x.plus(&y)));
            prop_assert_eq!(&a - &b, Int::from_long(x.minus(&y)));
            prop_assert_eq!(&a * &b, Int::from_long(x.times(&y)));
            prop_assert_eq!(-&a, Int::from_long(x.negated()));
            prop_assert_eq!(a.gcd(&b), Int::from_long(x.common_divisor(&y)));
            prop_assert_eq!(a.sqrt(), Int::from_long(x.floor_root()));
            prop_assert_eq!(&a << shift, Int::from_long(x.shifted_up(shift)));
            prop_assert_eq!(&a >> shift, Int::from_long(x.shifted_down(shift)));
            prop_assert_eq!(a.cmp(&b), x.cmp(&y));
            if !b.is_zero() {
                prop_assert_eq!(&a / &b, Int::from_long(x.quotient(&y)));
            }
            prop_assert_eq!(a.to_string().parse::<Int>(), Ok(a.clone()));
            prop_assert_eq!(Int::from_limbs(a.sign().is_lt(), &a.to_limbs()), a);
        }

        #[test]
        fn conversion_to_float_keeps_its_bound(a in awkward()) {
            let error = (Int::from_f64_scaled(a.to_f64_scaled(-70), 70) - &a).abs();
            prop_assert!((error * Int::from(1000)) << 53 <= a.abs() * Int::from(1001));
        }
    }
}
