//! The integer vector arithmetic that the checks need.

use num_bigint::BigInt;
use num_traits::Signed;
use num_traits::float::FloatCore;

/// Every double is a whole multiple of `2^-FINEST_BIT`.
pub(crate) const FINEST_BIT: u32 = 1074;

pub(crate) type Vector = [BigInt; 3];

pub(crate) fn dot(a: &Vector, b: &Vector) -> BigInt {
    &a[0] * &b[0] + &a[1] * &b[1] + &a[2] * &b[2]
}

/// One coordinate of `a × b`.
pub(crate) fn cross_at(a: &Vector, b: &Vector, axis: usize) -> BigInt {
    let (i, j) = ((axis + 1) % 3, (axis + 2) % 3);
    &a[i] * &b[j] - &a[j] * &b[i]
}

pub(crate) fn cross(a: &Vector, b: &Vector) -> Vector {
    [0, 1, 2].map(|axis| cross_at(a, b, axis))
}

pub(crate) fn minus(a: &Vector, b: &Vector) -> Vector {
    [0, 1, 2].map(|axis| &a[axis] - &b[axis])
}

pub(crate) fn sum<'a>(terms: impl Iterator<Item = &'a Vector> + Clone) -> Vector {
    [0, 1, 2].map(|axis| terms.clone().map(|term| &term[axis]).sum())
}

pub(crate) fn determinant(a: &Vector, b: &Vector, c: &Vector) -> BigInt {
    dot(&cross(a, b), c)
}

/// Roots are taken to this many bits after the point.
pub(crate) const ROOT_BITS: u32 = 64;

/// At most the root times `2^ROOT_BITS`.
pub(crate) fn root_below(square: &BigInt) -> BigInt {
    (square << (2 * ROOT_BITS)).sqrt()
}

/// More than the root times `2^ROOT_BITS`.
pub(crate) fn root_above(square: &BigInt) -> BigInt {
    root_below(square) + 1
}

/// Whether each is a positive multiple of the other.
pub(crate) fn point_one_way(a: &Vector, b: &Vector) -> bool {
    cross(a, b) == Vector::default() && dot(a, b).is_positive()
}

/// Doubles times one power of two that makes them all whole. `None` if one is not finite.
pub(crate) fn whole_numbers<const N: usize>(values: [f64; N]) -> Option<[BigInt; N]> {
    values.iter().all(|value| value.is_finite()).then_some(())?;
    let wholes = values.map(|value| scaled_exactly(value, FINEST_BIT));
    let twos = wholes.iter().filter_map(BigInt::trailing_zeros).min().unwrap_or(0);
    Some(wholes.map(|whole| whole >> twos))
}

/// A finite double times `2^bits`, which is whole from [`FINEST_BIT`] on, and else is rounded down.
pub(crate) fn scaled_exactly(value: f64, bits: u32) -> BigInt {
    let (mantissa, exponent, sign) = value.integer_decode();
    let (whole, shift) = (BigInt::from(mantissa) * sign, i64::from(exponent) + i64::from(bits));
    if shift < 0 { whole >> -shift } else { whole << shift }
}

/// A value for each axis. Unlike an array's `map`, this is always inlined.
#[inline(always)]
pub(crate) fn each<T>(value: impl Fn(usize) -> T) -> [T; 3] {
    [value(0), value(1), value(2)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_is_scaled_exactly_or_rounded_down() {
        let scaled = [(0.75, 2), (0.75, 1), (-0.75, 1), (5e-324, FINEST_BIT)]
            .map(|(value, bits)| scaled_exactly(value, bits));
        assert_eq!(scaled, [3, 1, -2, 1].map(BigInt::from));
        assert_eq!(whole_numbers([0.75, -8.0, 0.0]), Some([3, -32, 0].map(BigInt::from)));
    }

    #[test]
    fn the_two_roots_are_a_step_apart_on_either_side() {
        for square in [0, 2, 9].map(BigInt::from) {
            let (below, above, scaled) = (root_below(&square), root_above(&square), square << 128);
            assert!(below.pow(2) <= scaled && scaled < above.pow(2) && above == below + 1);
        }
    }
}
