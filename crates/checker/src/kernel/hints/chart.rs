//! Lays a planar mesh on the sphere (Lemma 27).
//!
//! The lemmas hold for any chart. The rule of `docs/certificates.md` only says which one a
//! certificate means, so doubles may follow it.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use rayon::prelude::*;

use crate::given::Points;
use crate::kernel::vector::whole_numbers;
use crate::refusal::Refusal;
use crate::store::{GRAIN, Row};

/// `[x₀, y₀, L]`, from the points that count.
pub(super) fn of(points: &Points, counts: impl Fn(usize) -> bool) -> Result<[f64; 3], Refusal> {
    let mut ranges = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
    for vertex in (0..points.len()).filter(|&vertex| counts(vertex)) {
        let point = match points {
            Points::Planar(points) => points[vertex],
            Points::ExactPlanar(points) => in_doubles(&points.0[vertex].big()),
            _ => [f64::NAN; 2],
        };
        if !point.iter().all(|value| value.abs() < 1e150) {
            return Err(Refusal::MovedTooFar(vertex));
        }
        for ([low, high], value) in ranges.iter_mut().zip(point) {
            (*low, *high) = (low.min(value), high.max(value));
        }
    }
    if ranges[0][0] > ranges[0][1] {
        return Err(Refusal::NotACell(0));
    }
    let reach = ranges.map(|[low, high]| (0.55 * (high - low)).max(1e-12 * high.abs()));
    let reach = reach[0].max(reach[1]).max(1e-150);
    // Without its mantissa a double is the power of two at or below it.
    let size = 2.0 * f64::from_bits(reach.to_bits() >> 52 << 52);
    let [x0, y0] = ranges.map(|[low, high]| (low + high) / 2.0);
    Ok([x0, y0, 64.0 * size])
}

/// `(x / w, y / w)`, from the leading 64 bits of each.
fn in_doubles([x, y, w]: &[BigInt; 3]) -> [f64; 2] {
    let double = |value: &BigInt| {
        let dropped = value.bits().saturating_sub(64);
        let leading = (value.abs() >> dropped).to_u64().unwrap_or(0) as f64;
        let exponent = (dropped.cast_signed() - w.bits().cast_signed()).clamp(-2000, 2000) as i32;
        let size = leading * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2);
        if value.is_negative() { -size } else { size }
    };
    [x, y].map(|value| double(value) / double(w))
}

/// The ray `(x - x₀, y - y₀, L)` of each exact point, times a number that has the sign of its `w`.
pub(super) fn rays(points: &[Row<3>], [x0, y0, height]: [f64; 3]) -> Vec<Row<3>> {
    let [x0, y0, height, one] = whole_numbers([x0, y0, height, 1.0]).unwrap_or_default();
    let ray = |point: &Row<3>| {
        let [x, y, w] = &*point.big();
        Row::from([x * &one - w * &x0, y * &one - w * &y0, w * &height])
    };
    points.par_iter().with_min_len(GRAIN).map(ray).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ray_is_the_point_less_a_centre_that_need_not_be_whole() {
        let laid = rays(&[[7, -5, 3].into()], [0.5, 0.25, 64.0]);
        assert_eq!(laid[0].short(), Some([28 - 6, -20 - 3, 3 * 256]));
    }

    #[test]
    fn long_integers_give_the_quotient_of_their_leading_bits() {
        for [long, longer] in [[0, 0], [70, 75], [3000, 3401], [3400, 3001]] {
            let point =
                [BigInt::from(-3) << longer, BigInt::from(7) << long, BigInt::from(5) << long];
            assert_eq!(in_doubles(&point), [-3.0 / 5.0 * 2_f64.powi(longer - long), 7.0 / 5.0]);
        }
    }
}
