//! The one trait behind which the long-integer library sits.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use malachite::base::num::arithmetic::traits::{FloorSqrt, Gcd, UnsignedAbs};
use malachite::base::num::conversion::traits::{FromStringBase, WrappingFrom};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

/// The library that holds integers too long for an `i128`.
#[cfg(not(feature = "gmp"))]
pub(super) type Long = Integer;
/// The library that holds integers too long for an `i128`.
#[cfg(feature = "gmp")]
pub(super) type Long = rug::Integer;

/// What the core asks of a long-integer library.
pub(super) trait Backend: Clone + Debug + Display + Ord + Hash + From<i128> {
    /// Parses ASCII digits with no sign.
    fn from_digits(digits: &str) -> Option<Self>;
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self;
    /// Fills `limbs`, which has just enough room, with the magnitude, least significant word first.
    fn copy_limbs(&self, limbs: &mut [u64]);
    fn narrow(&self) -> Option<i128>;
    fn below_zero(&self) -> bool;
    fn bit_length(&self) -> u64;
    /// The magnitude without its lowest `dropped` bits; what is left must fit.
    fn leading(&self, dropped: u64) -> u64;
    fn negated(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// Rounds toward zero.
    fn quotient(&self, other: &Self) -> Self;
    fn common_divisor(&self, other: &Self) -> Self;
    fn shifted_up(&self, bits: u64) -> Self;
    /// Rounds down.
    fn shifted_down(&self, bits: u64) -> Self;
    /// The square root of the magnitude, rounded down.
    fn floor_root(&self) -> Self;
}

/// Both libraries have these as operators.
macro_rules! operators {
    () => {
        fn negated(&self) -> Self {
            Self::from(-self)
        }
        fn plus(&self, other: &Self) -> Self {
            Self::from(self + other)
        }
        fn minus(&self, other: &Self) -> Self {
            Self::from(self - other)
        }
        fn times(&self, other: &Self) -> Self {
            Self::from(self * other)
        }
        fn quotient(&self, other: &Self) -> Self {
            Self::from(self / other)
        }
        fn shifted_up(&self, bits: u64) -> Self {
            Self::from(self << bits as usize)
        }
        fn shifted_down(&self, bits: u64) -> Self {
            Self::from(self >> bits as usize)
        }
    };
}

impl Backend for Integer {
    fn from_digits(digits: &str) -> Option<Self> {
        Natural::from_string_base(10, digits).map(Self::from)
    }
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        Self::from_sign_and_abs(!negative, Natural::from_limbs_asc(limbs))
    }
    fn copy_limbs(&self, limbs: &mut [u64]) {
        limbs.copy_from_slice(self.unsigned_abs_ref().as_limbs_asc());
    }
    fn narrow(&self) -> Option<i128> {
        (self.significant_bits() <= 128).then(|| i128::try_from(self).ok())?
    }
    fn below_zero(&self) -> bool {
        *self < 0
    }
    fn bit_length(&self) -> u64 {
        self.significant_bits()
    }
    fn leading(&self, dropped: u64) -> u64 {
        u64::wrapping_from(&(self.unsigned_abs_ref() >> dropped))
    }
    operators!();
    fn common_divisor(&self, other: &Self) -> Self {
        self.unsigned_abs_ref().gcd(other.unsigned_abs_ref()).into()
    }
    fn floor_root(&self) -> Self {
        self.unsigned_abs().floor_sqrt().into()
    }
}

#[cfg(feature = "gmp")]
impl Backend for rug::Integer {
    fn from_digits(digits: &str) -> Option<Self> {
        Self::from_str_radix(digits, 10).ok()
    }
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let magnitude = Self::from_digits(limbs, rug::integer::Order::Lsf);
        if negative { -magnitude } else { magnitude }
    }
    fn copy_limbs(&self, limbs: &mut [u64]) {
        self.write_digits(limbs, rug::integer::Order::Lsf);
    }
    fn narrow(&self) -> Option<i128> {
        self.to_i128()
    }
    fn below_zero(&self) -> bool {
        self.is_negative()
    }
    fn bit_length(&self) -> u64 {
        self.significant_bits().into()
    }
    fn leading(&self, dropped: u64) -> u64 {
        Self::from(&*self.as_abs() >> dropped as usize).to_u64_wrapping()
    }
    operators!();
    fn common_divisor(&self, other: &Self) -> Self {
        Self::from(self.gcd_ref(other))
    }
    fn floor_root(&self) -> Self {
        Self::from(self.as_abs().sqrt_ref())
    }
}

#[cfg(all(test, feature = "gmp"))]
mod tests {
    use super::Backend;
    use proptest::prelude::*;

    /// Every operation of the trait, printed.
    fn results<B: Backend>(a: &[u64], b: &[u64], negative: [bool; 2], shift: u64) -> Vec<String> {
        let (a, b) = (B::from_limbs(negative[0], a), B::from_limbs(negative[1], b));
        let quotient = (b.bit_length() > 0).then(|| a.quotient(&b).to_string());
        let reparsed = B::from_digits(a.to_string().trim_start_matches('-')).map(|n| n.to_string());
        let mut limbs = vec![0; a.bit_length().div_ceil(64) as usize];
        a.copy_limbs(&mut limbs);
        let leading = a.leading(a.bit_length().saturating_sub(64));
        let facts = (a.narrow(), a.below_zero(), a.bit_length(), a.cmp(&b), leading, limbs);
        [a.plus(&b), a.minus(&b), a.times(&b), a.common_divisor(&b)]
            .iter()
            .chain(&[a.shifted_up(shift), a.shifted_down(shift), a.floor_root()])
            .map(B::to_string)
            .chain([format!("{quotient:?} {reparsed:?} {facts:?}")])
            .collect()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]
        #[test]
        fn malachite_and_rug_agree(
            a in prop::collection::vec(any::<u64>(), 0..9),
            b in prop::collection::vec(any::<u64>(), 0..9),
            negative in any::<[bool; 2]>(),
            shift in 0..300_u64,
        ) {
            prop_assert_eq!(
                results::<malachite::Integer>(&a, &b, negative, shift),
                results::<rug::Integer>(&a, &b, negative, shift)
            );
        }
    }
}
