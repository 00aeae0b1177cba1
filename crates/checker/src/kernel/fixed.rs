//! Unit vectors and angles in fixed point, where a length of 1 is `2^61` units.
//!
//! Each function states its error in units, and [`MARGIN`] adds them up.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::vector::{Vector, each};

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
    unit_of_scaled(scaled(vector, 63))
}

/// The same, for a vector that has been scaled to 63 bits.
#[inline]
pub(crate) fn unit_of_scaled(vector: [i128; 3]) -> Unit {
    let length = length(vector).max(1);
    each(|axis| (vector[axis] << SCALE) / length)
}

/// The vector times the power of two that gives it so many bits, rounded down.
pub(crate) fn scaled(vector: &Vector, wanted: u32) -> [i128; 3] {
    let (bits, wanted) = (vector.iter().map(BigInt::bits).fold(0, u64::max), u64::from(wanted));
    vector.each_ref().map(|x| {
        if bits > wanted { x >> (bits - wanted) } else { x << (wanted - bits) }
            .to_i128()
            .unwrap_or(0)
    })
}

/// A unit vector in half the room.
pub(crate) fn packed(unit: Unit) -> [i64; 3] {
    unit.map(|x| x as i64)
}

/// The product of two numbers that fit in a word, as all here do, and which is then one instruction.
#[inline]
fn times(a: i128, b: i128) -> i128 {
    let word = |x: i128| i128::from(i64::try_from(x).expect("a length is under 4"));
    word(a) * word(b)
}

/// Rounded down.
pub(crate) fn length(vector: Unit) -> i128 {
    vector.iter().map(|x| x.unsigned_abs().pow(2)).sum::<u128>().isqrt().cast_signed()
}

#[inline]
pub(crate) fn dot(a: Unit, b: Unit) -> i128 {
    (times(a[0], b[0]) + times(a[1], b[1]) + times(a[2], b[2])) >> SCALE
}

/// Exact, and so in units squared.
#[inline]
pub(crate) fn wide_cross(a: Unit, b: Unit) -> [i128; 3] {
    each(|k| times(a[(k + 1) % 3], b[(k + 2) % 3]) - times(a[(k + 2) % 3], b[(k + 1) % 3]))
}

#[inline]
pub(crate) fn cross(a: Unit, b: Unit) -> Unit {
    let wide = wide_cross(a, b);
    each(|axis| wide[axis] >> SCALE)
}

pub(crate) fn minus(a: Unit, b: Unit) -> Unit {
    each(|axis| a[axis] - b[axis])
}

/// Off by under 9.
pub(crate) fn chord(a: Unit, b: Unit) -> i128 {
    length(minus(a, b))
}

/// Whether the chord is at most `reach`, without the cost of a root.
pub(crate) fn near(a: Unit, b: Unit, reach: i128) -> bool {
    reach >= 0 && minus(a, b).iter().map(|&x| times(x, x)).sum::<i128>() <= times(reach, reach)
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
    fn the_way_to_an_arc_is_a_chord_and_no_sine() {
        let (ends, north) = ([[ONE, 0, 0], [0, ONE, 0]], [0, 0, ONE]);
        let sixty_degrees_up =
            unit(&[1_000_000_000, 1_000_000_000, 2_449_489_743_i64].map(Into::into));
        assert!(to_arc(sixty_degrees_up, ends, north).abs_diff(ONE) < 1 << 30);
    }

    #[test]
    fn a_point_opposite_a_tiny_arc_is_not_beside_it() {
        let (ends, north) = ([[ONE, -1, 0], [ONE, 1, 0]], [0, 0, ONE]);
        assert!(to_arc([-ONE, 0, 0], ends, north) > ONE);
        assert!(to_arc([ONE, 0, 1000], ends, north).abs_diff(1000) < 9);
    }
}
