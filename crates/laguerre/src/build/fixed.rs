//! Unit vectors in 128-bit fixed point, which spares the commonest sites any long arithmetic.

use std::hint::select_unpredictable;

use laguerre_exact_core::{Vector, Xyz};

use super::settle::FIRST_BITS;

/// The bits after the point. Errors below are in steps of `2^-POINT`.
const POINT: u32 = FIRST_BITS as u32 + 4;
const ONE: u128 = 1 << POINT;

/// The unit vector of a finite vector that is not zero, times `2^FIRST_BITS`. Each coordinate is
/// off by less than 2.
///
/// Truncating the input turns it by under 3.5 steps. The squared length is at least 1/4 and off by
/// under 3, which is 6 of its root. Two Newton steps leave only the rounding of the second, under 4,
/// and the last product adds 1. That is under 16 steps, or one unit, and rounding adds a half.
pub(super) fn unit(point: Xyz) -> Vector {
    let exponent = libm::frexp(point.largest()).1;
    let scaled = match exponent.abs() < 1000 {
        true => point * f64::from_bits(u64::from((1023 - exponent).cast_unsigned()) << 52),
        false => Xyz(point.0.map(|x| libm::scalbn(x, -exponent))),
    };
    let sizes = scaled.0.map(fixed);
    let squared: u128 = sizes.iter().map(|&size| product(size, size)).sum();
    let step = |root: u128| product(root, (3 * ONE - product(product(squared, root), root)) / 2);
    let inverse = step(step(fixed(1.0 / scaled.length())));
    Vector([0, 1, 2].map(|k| {
        let size = ((product(sizes[k], inverse) + 8) >> 4).cast_signed();
        select_unpredictable(point.0[k] < 0.0, -size, size).into()
    }))
}

/// The magnitude of a number below 4, rounded down. Words convert far faster than the whole, and
/// each step but the last is exact.
#[inline]
fn fixed(value: f64) -> u128 {
    const LOW: u32 = 63;
    let upper = value.abs() * (1_u64 << (POINT - LOW)) as f64;
    let high = upper as i64;
    let low = ((upper - high as f64) * (1_u64 << LOW) as f64) as i64;
    u128::from(high.cast_unsigned()) << LOW | u128::from(low.cast_unsigned())
}

/// Rounds down. Both factors must be below 4.
#[inline]
fn product(a: u128, b: u128) -> u128 {
    let halves = |value: u128| (u128::from((value >> 64) as u64), u128::from(value as u64));
    let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
    let middle = a_high * b_low + a_low * b_high + ((a_low * b_low) >> 64);
    ((a_high * b_high) << (128 - POINT)) + (middle >> (POINT - 64))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::sites::fixed_unit;

    #[test]
    fn it_keeps_its_bound_against_long_arithmetic() {
        let edges = [[1.0, 0.0, 0.0], [-0.5, 0.0, 1e-300], [f64::MAX; 3], [5e-324, 0.0, 5e-324]];
        let random =
            (0..20_000).map(|k| [1.0, 2.1, 3.7].map(|f| (f * f64::from(k * k + 1)).sin().powi(9)));
        for point in random.chain(edges).map(Xyz) {
            let finer = fixed_unit(&Vector::from_xyz_scaled(point, 1074), FIRST_BITS + 8);
            let error = &(&unit(point) * &256.into()) - &finer;
            assert!(error.0.iter().all(|x| x.abs() < 384.into()), "{point:?}: {error:?}");
        }
    }
}
