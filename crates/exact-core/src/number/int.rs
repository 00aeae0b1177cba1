//! An integer that stays in two machine words for as long as it fits.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Shl, Shr, Sub};
use std::str::FromStr;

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

/// The text is not an optional sign followed by digits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not an integer")]
#[non_exhaustive]
pub struct ParseIntError;

impl Int {
    /// Zero.
    pub const ZERO: Self = Self::short(0);
    /// One.
    pub const ONE: Self = Self::short(1);

    const fn short(value: i128) -> Self {
        Self(Repr::Short(Words(value)))
    }

    fn from_long(value: Long) -> Self {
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
        if self.sign().is_lt() { -magnitude } else { magnitude }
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
pub(super) fn split_float(value: f64) -> Option<(i64, i64)> {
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

#[inline]
fn short_product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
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

macro_rules! operator {
    ($name:ident, $method:ident, $short:path, $long:path) => {
        impl $name<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.combine(other, $short, $long)
            }
        }
        operator!(owned $name, $method, Int, Int);
        operator!(owned $name, $method, Int, &Int);
        operator!(owned $name, $method, &Int, Int);
    };
    (owned $name:ident, $method:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                <&Int as $name<&Int>>::$method(&self, &other)
            }
        }
    };
}
operator!(Add, add, i128::checked_add, Long::plus);
operator!(Sub, sub, i128::checked_sub, Long::minus);
operator!(Mul, mul, short_product, Long::times);
operator!(Div, div, i128::checked_div, Long::quotient);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        match self.to_i128().and_then(i128::checked_neg) {
            Some(short) => Int::short(short),
            None => Int::from_long(self.long().negated()),
        }
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl Shl<u64> for &Int {
    type Output = Int;
    #[inline]
    fn shl(self, bits: u64) -> Int {
        match self.to_i128() {
            Some(short) if self.bits() + bits < 128 => Int::short(short << bits),
            _ => Int::from_long(self.long().shifted_up(bits)),
        }
    }
}

impl Shl<u64> for Int {
    type Output = Int;
    #[inline]
    fn shl(self, bits: u64) -> Int {
        &self << bits
    }
}

impl Shr<u64> for &Int {
    type Output = Int;
    #[inline]
    fn shr(self, bits: u64) -> Int {
        match self.to_i128() {
            Some(short) => Int::short(short >> bits.min(127)),
            None => Int::from_long(self.long().shifted_down(bits)),
        }
    }
}

impl Shr<u64> for Int {
    type Output = Int;
    #[inline]
    fn shr(self, bits: u64) -> Int {
        &self >> bits
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.to_i128(), other.to_i128()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.long().cmp(&other.long()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl FromStr for Int {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseIntError);
        }
        let magnitude = match digits.len() {
            ..=19 => digits.parse::<u64>().ok().map(Self::from),
            20..=38 => digits.parse().ok().map(Self::short),
            _ => <Long as Backend>::from_digits(digits).map(Self::from_long),
        };
        let magnitude = magnitude.ok_or(ParseIntError)?;
        Ok(if text.starts_with('-') { -magnitude } else { magnitude })
    }
}

impl fmt::Display for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Short(words) => fmt::Display::fmt(&{ words.0 }, out),
            Repr::Long(long) => fmt::Display::fmt(long, out),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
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
