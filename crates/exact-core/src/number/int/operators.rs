//! The arithmetic operators, and order.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Shl, Shr, Sub};

use super::Int;
use crate::number::backend::{Backend, Long};

#[inline]
fn short_product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $short:path, $long:path) => {
        impl $name<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.combine(other, $short, $long)
            }
        }
        operator!($name, $method, Int, Int, &Int, &);
        operator!($name, $method, Int, &Int, &Int);
        operator!($name, $method, &Int, Int, &Int, &);
    };
    // Passes owned operands on to the form that borrows.
    ($name:ident, $method:ident, $left:ty, $right:ty, $passed:ty $(, $borrow:tt)?) => {
        impl $name<$right> for $left {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                <&Int as $name<$passed>>::$method(&self, $($borrow)? other)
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

operator!(Shl, shl, Int, u64, u64);
operator!(Shr, shr, Int, u64, u64);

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
