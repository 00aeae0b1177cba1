//! The integer vector arithmetic that the checks need.

use num_bigint::BigInt;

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

/// A value for each axis. Unlike an array's `map`, this is always inlined.
#[inline(always)]
pub(crate) fn each<T>(value: impl Fn(usize) -> T) -> [T; 3] {
    [value(0), value(1), value(2)]
}
