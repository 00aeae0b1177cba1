//! Unit vectors and angles in fixed point, where a length of 1 is `2^61` units.
//!
//! Each function states its error in units, and [`MARGIN`] adds them up.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::vector::Vector;

const SCALE: u32 = 61;
pub(crate) const ONE: i128 = 1 << SCALE;

/// More than the error of a product of up to three unit vectors. Each factor adds its own error:
/// 4, or 20 for the middle of an edge, which is never more than one of them. Rounding adds 3.
pub(crate) const SURE: i128 = 32;

/// More than the error of any comparison of a distance with an angle. The distance is off by under
/// 112 ([`to_arc`]), its point by 20 (the middle of an edge), its region by 1 (Lemma 17), and the
/// angle by 60 ([`chord_of`]): 193 in all.
pub(crate) const MARGIN: i128 = 256;

pub(crate) type Unit = [i128; 3];

/// Off by under 4. Scaling the vector to 63 bits turns it by under 0.9, the root is short by under
/// 0.5, and the quotients are off by under `√3` together. Zero stays zero, which is near nothing.
pub(crate) fn unit(vector: &Vector) -> Unit {
    let bits = vector.iter().map(BigInt::bits).fold(0, u64::max);
    let short = vector.each_ref().map(|x| {
        if bits > 63 { x >> (bits - 63) } else { x << (63 - bits) }.to_i128().unwrap_or(0)
    });
    let length = length(short).max(1);
    short.map(|x| (x << SCALE) / length)
}

/// Rounded down.
pub(crate) fn length(vector: Unit) -> i128 {
    vector.iter().map(|x| x.unsigned_abs().pow(2)).sum::<u128>().isqrt().cast_signed()
}

pub(crate) fn dot(a: Unit, b: Unit) -> i128 {
    (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) >> SCALE
}

/// Exact, and so in units squared.
pub(crate) fn wide_cross(a: Unit, b: Unit) -> [i128; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub(crate) fn cross(a: Unit, b: Unit) -> Unit {
    wide_cross(a, b).map(|x| x >> SCALE)
}

pub(crate) fn minus(a: Unit, b: Unit) -> Unit {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

/// Off by under 9.
pub(crate) fn chord(a: Unit, b: Unit) -> i128 {
    length(minus(a, b))
}

/// Whether the chord is at most `reach`, without the cost of a root.
pub(crate) fn near(a: Unit, b: Unit, reach: i128) -> bool {
    reach >= 0 && minus(a, b).iter().map(|x| x.pow(2)).sum::<i128>() <= reach.pow(2)
}

/// The chord from a point to the arc that runs anticlockwise about `normal`. Off by under 112.
///
/// A point that is surely beside the arc is measured to its circle, from a sine and a cosine that
/// are each off by under 12. Any other is measured to the ends. If it is beside the arc after all,
/// one product is below `32 + 15`, and a move of under 50 puts it level with an end. That changes
/// either measure by under 50, and the chord adds 9.
pub(crate) fn to_arc(point: Unit, [from, to]: [Unit; 2], normal: Unit) -> i128 {
    let turns_left = |a, b| dot(cross(a, b), normal) > SURE;
    if turns_left(from, point) && turns_left(point, to) {
        length([dot(normal, point), ONE - length(cross(normal, point)), 0])
    } else {
        chord(point, from).min(chord(point, to))
    }
}

/// Radians from 0 to 2, rounded up.
pub(crate) fn angle(radians: f64) -> i128 {
    (radians * ONE as f64).ceil() as i128
}

/// The sine of an angle up to 1.2, off by under 27: the series has at most 12 terms, each off by
/// under 2, and those that it drops add up to under 3.
pub(crate) fn sine(angle: i128) -> i128 {
    let (mut sum, mut term, mut power) = (0, angle, 1);
    while term != 0 {
        sum += term;
        term = -(term * angle / ONE * angle / ONE) / ((power + 1) * (power + 2));
        power += 2;
    }
    sum
}

/// The chord of an angle up to 2.4. Off by under 60, if the angle is off by at most 4.
pub(crate) fn chord_of(angle: i128) -> i128 {
    2 * sine(angle / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `2^61·sin(k/10)` for `k` = 1, 6 and 12, from 60-digit arithmetic.
    const SINES: [(i128, i128); 3] =
        [(1, 230200185861006714), (6, 1301976899983071455), (12, 2149135810691449997)];

    #[test]
    fn the_sine_keeps_its_bound() {
        for (tenths, expected) in SINES {
            assert!((sine(ONE * tenths / 10) - expected).abs() < 27, "{tenths}");
        }
    }

    #[test]
    fn a_unit_vector_keeps_its_bound_at_any_length() {
        for scale in [BigInt::from(1), BigInt::from(3).pow(40), BigInt::from(-7).pow(301)] {
            let sign = if scale < BigInt::ZERO { -1 } else { 1 };
            let found = unit(&[2, -3, 6].map(|x| &scale * x));
            assert!(chord(found, [2, -3, 6].map(|x| sign * x * ONE / 7)) < 4);
        }
    }

    #[test]
    fn a_point_opposite_a_tiny_arc_is_not_beside_it() {
        let (ends, north) = ([[ONE, -1, 0], [ONE, 1, 0]], [0, 0, ONE]);
        assert!(to_arc([-ONE, 0, 0], ends, north) > ONE);
        assert!(to_arc([ONE, 0, 1000], ends, north).abs_diff(1000) < 9);
    }
}
