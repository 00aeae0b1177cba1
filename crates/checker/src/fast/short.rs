//! Exact arithmetic on [short](crate::store::Row) integers, which needs no memory of its own.

use ethnum::I256;

use crate::kernel::vector::each;

pub(crate) type Wide = [I256; 3];

/// The bits of the longest coordinate of a leading vector.
const LEADING: u32 = 124;

#[inline]
fn product(a: i128, b: i128) -> I256 {
    I256::from(a).wrapping_mul(b.into())
}

/// Coordinates must be below `2^127`, and those of one of the two below `2^126`.
#[inline]
pub(crate) fn dot(a: [i128; 3], b: [i128; 3]) -> I256 {
    product(a[0], b[0]) + product(a[1], b[1]) + product(a[2], b[2])
}

#[inline]
fn cross(a: [i128; 3], b: [i128; 3]) -> Wide {
    each(|k| product(a[(k + 1) % 3], b[(k + 2) % 3]) - product(a[(k + 2) % 3], b[(k + 1) % 3]))
}

/// `n·n - d²` for the plane `n·x = d`.
pub(crate) fn excess([a, b, c, d]: [i128; 4]) -> I256 {
    dot([a, b, c], [a, b, c]) - product(d, d)
}

/// The same as [`planes::fold`](crate::kernel::planes::fold).
#[inline]
pub(crate) fn fold(a: [i128; 4], b: [i128; 4]) -> Wide {
    match a[3] == b[3] {
        true => each(|axis| (a[axis] - b[axis]).into()),
        false => each(|axis| product(a[axis], b[3]) - product(b[axis], a[3])),
    }
}

#[inline]
fn bits(vector: Wide) -> u32 {
    256 - (vector[0].unsigned_abs() | vector[1].unsigned_abs() | vector[2].unsigned_abs())
        .leading_zeros()
}

/// The vector times the power of two that gives it so many bits, at most 126, rounded down.
#[inline]
pub(crate) fn scaled(vector: Wide, wanted: u32) -> [i128; 3] {
    match bits(vector) {
        bits if bits > wanted => each(|k| (vector[k] >> (bits - wanted)).as_i128()),
        bits => each(|k| vector[k].as_i128() << (wanted - bits)),
    }
}

/// Each coordinate is off by under 1, and at most `2^124` in magnitude.
#[inline]
fn leading(vector: Wide) -> [i128; 3] {
    scaled(vector, LEADING)
}

/// A vector within `2^-70` rad of `(b - a) × (c - a)` in three planes' poles, if one is found. Each
/// coordinate of the product of two leading vectors is off by under `2^127`.
#[inline]
pub(crate) fn corner([a, b, c]: [[i128; 4]; 3]) -> Option<Wide> {
    Some(cross(leading(fold(b, a)), leading(fold(c, a)))).filter(|&it| bits(it) > 200)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::kernel::{fixed, planes, vector};
    use crate::store::Row;

    /// Planes up to the longest that are short, of which the last three have poles nearly in line.
    fn planes(seed: i128) -> [[i128; 4]; 4] {
        let number = |k: i128| {
            (seed * 16 + k).pow(3).wrapping_mul(0x5851_f42d_4c95_7f2d_1405_7b7e_f767_814f)
                >> (2 + seed % 90)
        };
        let [a, b, c] = [0, 4, 8].map(|first| [0, 1, 2, 3].map(|k| number(first + k)));
        let between = [0, 1, 2, 3]
            .map(|k| b[k] / 4 + c[k] / 4 + (number(12 + k as i128) >> (2 + seed % 100)));
        [a, b, c, between]
            .map(|[x, y, z, d]| [x, y, z, if seed % 7 == 0 { 5 } else { d.abs() | 1 }])
    }

    #[test]
    fn short_folds_and_corners_are_those_of_long_integers() {
        let mut refused = 0;
        for all in (1..3000).map(planes) {
            for three in [[all[0], all[1], all[2]], [all[1], all[2], all[3]]] {
                let [a, b, c] = three.map(Row::from);
                let folds = [&b, &c].map(|it| planes::fold(it, &a));
                assert_eq!(scaled(fold(three[1], three[0]), 63), fixed::scaled(&folds[0], 63));
                let Some(found) = corner(three) else {
                    refused += 1;
                    continue;
                };
                let (found, truth) =
                    (scaled(found, 100).map(BigInt::from), vector::cross(&folds[0], &folds[1]));
                let off = vector::cross(&found, &truth);
                let along = vector::dot(&found, &truth);
                assert!(
                    along > BigInt::ZERO && vector::dot(&off, &off) << 140 < along.pow(2),
                    "{three:?}"
                );
            }
        }
        assert!((100..3000).contains(&refused), "{refused}");
    }
}
