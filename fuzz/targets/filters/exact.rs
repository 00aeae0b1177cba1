//! The exact side, in arithmetic that the filters' crates do not use, and long random numbers.

use std::cmp::Ordering;

use laguerre_exact_core::{Int, Vector};
use laguerre_fuzz::Dice;
use num_bigint::BigInt;
use num_traits::{Float, Signed};

pub type Big = [BigInt; 3];

/// Every double, and every number halfway between two, is a whole multiple of `2^-POINT`.
pub const POINT: usize = 1076;

/// `value · 2^POINT`.
pub fn fixed(value: f64) -> BigInt {
    assert!(value.is_finite());
    let (mantissa, exponent, sign) = value.integer_decode();
    (BigInt::from(mantissa) * sign) << (POINT as i64 + i64::from(exponent))
}

pub fn sign(value: &BigInt) -> Ordering {
    value.cmp(&BigInt::ZERO)
}

pub fn dot(a: &Big, b: &Big) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn cross(a: &Big, b: &Big) -> Big {
    [(1, 2), (2, 0), (0, 1)].map(|(j, k)| &a[j] * &b[k] - &a[k] * &b[j])
}

pub fn determinant(a: &Big, b: &Big, c: &Big) -> BigInt {
    dot(&cross(a, b), c)
}

pub fn plus(a: &Big, b: &Big) -> Big {
    [0, 1, 2].map(|k| &a[k] + &b[k])
}

pub fn minus(a: &Big, b: &Big) -> Big {
    [0, 1, 2].map(|k| &a[k] - &b[k])
}

pub fn times(a: &Big, factor: &BigInt) -> Big {
    a.each_ref().map(|x| x * factor)
}

pub fn bits(a: &Big) -> usize {
    a.iter().map(BigInt::bits).max().unwrap_or(0) as usize
}

/// The same direction but for rounding, with a longest coordinate of this many bits.
pub fn resized(a: &Big, size: usize) -> Big {
    a.each_ref().map(|x| (x << size) >> bits(a))
}

/// Compares a coordinate of the unit vector in a direction with `value · 2^-POINT`.
pub fn compare_unit(direction: &Big, axis: usize, value: &BigInt) -> Ordering {
    let signed_square = |x: &BigInt| x * x.abs();
    (signed_square(&direction[axis]) << (2 * POINT))
        .cmp(&(signed_square(value) * dot(direction, direction)))
}

pub fn int(value: &BigInt) -> Int {
    Int::from_limbs(value.is_negative(), &value.magnitude().to_u64_digits())
}

pub fn vector(a: &Big) -> Vector {
    Vector(a.each_ref().map(int))
}

/// A positive number of exactly this many bits, all of them noise whatever the fuzzer chose.
pub fn positive(dice: &mut Dice, bits: usize) -> BigInt {
    let mut state = dice.below(1 << 16) as u64;
    let mut word = || {
        state = (state ^ (state >> 29)).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        state
    };
    let words = bits.div_ceil(64);
    let noise = (0..words).fold(BigInt::from(1), |noise, _| (noise << 64) + (word() ^ word()));
    noise >> (64 * words + 1 - bits.max(1))
}

pub fn signed(dice: &mut Dice, bits: usize) -> BigInt {
    if dice.one_in(2) { -positive(dice, bits) } else { positive(dice, bits) }
}

/// A vector whose coordinates all have this many bits.
pub fn noise(dice: &mut Dice, bits: usize) -> Big {
    [(); 3].map(|()| signed(dice, bits))
}

/// A vector that is not zero. It may be short, or lie so near an axis that floats underflow.
pub fn direction(dice: &mut Dice) -> Big {
    let bits = dice.pick(&[70, 70, 130, 54, 30, 3]);
    let mut direction = noise(dice, bits);
    direction[dice.below(3)] <<= dice.pick(&[0, 0, 0, 0, 0, 2, 10, 60, 530, 1060]);
    direction
}

/// A vector, or one whose direction misses it by about `2^-k`, with `k` within 10 of `near`.
pub fn missed(dice: &mut Dice, vector: &Big, near: usize) -> Big {
    if dice.one_in(5) {
        return vector.clone();
    }
    let shift = near.saturating_add_signed(dice.signed(10) as isize).max(2);
    plus(&vector.each_ref().map(|x| x << shift), &noise(dice, bits(vector)))
}
