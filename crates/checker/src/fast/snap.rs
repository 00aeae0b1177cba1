//! Lemma 25 in machine words: a float vertex is near its ray.
//!
//! Errors are in the units of `fixed`, `2^-61`.

use std::sync::LazyLock;

use num_traits::ToPrimitive;

use super::short;
use crate::given::{AngleUnit, Points};
use crate::kernel::fixed::{self, ONE, Unit};
use crate::kernel::trigonometry::Trigonometry;
use crate::kernel::vector::each;
use crate::store::Row;

/// More than the errors of an angle between a vertex and a ray. The vertex is off by under 24
/// ([`direction`]), the ray by `2√3` from its scaling, and their cross product by `4√3` more.
const DOUBT: i128 = 48;
/// Up to this angle, `2^-16` rad, the square of the sine cannot overflow, and the sine is short of the
/// angle by far less than a `2^-16`th.
const WIDEST: f64 = 1.0 / 65536.0;
/// Angles of up to so many degrees or radians are taken.
const LARGEST: f64 = 1024.0;
/// The bits after the point while whole degrees are taken off an angle.
const FINE: u32 = 110;

/// Adding this and taking it off again rounds to the nearest whole number, with no call.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The cosine and sine of each whole degree, each off by under 2; and a degree times `2^FINE`.
static DEGREES: LazyLock<(Vec<[i64; 2]>, i128)> = LazyLock::new(|| {
    let trigonometry = Trigonometry::new(61);
    let of_whole = |degrees: u32| {
        let found = trigonometry.cos_sin(degrees.into(), AngleUnit::Degrees).unwrap_or_default();
        found.map(|value| value.to_i64().unwrap_or(0))
    };
    let degree = Trigonometry::new(FINE).radians(1.0, AngleUnit::Degrees) >> 32_u32;
    ((0..360).map(of_whole).collect(), degree.to_i128().unwrap_or(0))
});

/// `Some` only if the ray is within `angle` of the vertex.
#[inline]
pub(super) fn is_surely_near(
    vertex: (&Points, usize),
    chart: [f64; 3],
    ray: &Row<3>,
    angle: f64,
) -> Option<()> {
    (angle > 0.0).then_some(())?;
    let angle = fixed::angle(angle.min(WIDEST));
    let sine = Some(angle - (angle >> 16) - DOUBT).filter(|&sine| sine > 0)?;
    // Both are between 1/2 and `√3` long, unless they are zero.
    let (a, b) = (direction(vertex, chart)?, short::scaled(ray.short()?.map(Into::into), 61));
    let normal = fixed::cross(a, b);
    (fixed::dot(a, b) > 0 && normal.iter().all(|x| x.abs() < 1 << 47)).then_some(())?;
    // The squares of their lengths have 15 bits after the point, and are rounded down.
    let lengths = (fixed::dot(a, a) >> 46) * (fixed::dot(b, b) >> 46);
    let across: i128 = normal.iter().map(|x| x * x).sum();
    (across << 30 <= sine * sine * lengths).then_some(())
}

/// A vector along a vertex, off by an angle of under 24.
///
/// Cutting a point to 61 bits turns it by under `2√3`. In a plane the two differences are rounded
/// first, by a `2^-53`th of at most a 64th of the height, which adds `4√2`. From angles, each pair of
/// a cosine and a sine is off by under 10, and the two products add `√2`.
#[inline]
fn direction((points, vertex): (&Points, usize), [x0, y0, height]: [f64; 3]) -> Option<Unit> {
    let (angles, in_degrees) = match points {
        Points::Cartesian(points) => return scaled(points[vertex]),
        Points::Planar(points) => {
            let [x, y] = [points[vertex][0] - x0, points[vertex][1] - y0];
            return scaled([x, y, height]).filter(|_| 64.0 * x.abs().max(y.abs()) <= height);
        }
        Points::Degrees(points) => (points[vertex], true),
        Points::Radians(points) => (points[vertex], false),
        Points::Rays(_) | Points::ExactPlanar(_) => return None,
    };
    let ([east, north], [out, up]) =
        (cos_sin(angles[0], in_degrees)?, cos_sin(angles[1], in_degrees)?);
    Some([product(out, east), product(out, north), up].map(i128::from))
}

/// The point times the power of two that gives it 61 bits, cut to whole numbers.
#[inline]
fn scaled(point: [f64; 3]) -> Option<Unit> {
    let largest = point[0].abs().max(point[1].abs()).max(point[2].abs());
    (point.iter().all(|x| x.is_finite()) && (1e-200..1e200).contains(&largest)).then_some(())?;
    let power_below = f64::from_bits(largest.to_bits() >> 52 << 52);
    let factor = (ONE / 2) as f64 / power_below;
    Some(each(|axis| i128::from((point[axis] * factor) as i64)))
}

/// Off by under 1. Neither factor is over 2, so the product fits a word too.
#[inline]
fn product(a: i64, b: i64) -> i64 {
    ((i128::from(a) * i128::from(b)) >> 61) as i64
}

/// Together off by under 10. The whole degrees come from the table, and are off by `2√2`. The rest
/// is under 0.009 rad and off by under 1.1, and its series are off by under 2.1 each, of which the
/// terms that they drop are under 0.01. Turning the one by the other adds `2√2`.
#[inline(always)]
pub(super) fn cos_sin(angle: f64, in_degrees: bool) -> Option<[i64; 2]> {
    const ONE: i64 = fixed::ONE as i64;
    (angle.abs() < LARGEST).then_some(())?;
    let (table, degree) = &*DEGREES;
    let degrees = if in_degrees { angle } else { angle.to_degrees() };
    let whole = (degrees + ROUNDER - ROUNDER) as i64;
    let rest = if in_degrees {
        // The difference is exact.
        let rest = ((angle - whole as f64) * (2 * ONE) as f64) as i64;
        (i128::from(rest) * i128::from((degree >> 43) as i64)) >> 68
    } else {
        ((angle * (1_u128 << FINE) as f64) as i128 - i128::from(whole) * degree) >> (FINE - 61)
    } as i64;
    let square = product(rest, rest);
    let step = |sum: i64, divisor: i64| ONE - product(square, sum) / divisor;
    let cos = step(step(step(ONE, 30), 12), 2);
    let sin = product(rest, step(step(step(ONE, 42), 20), 6));
    let [x, y] = table[whole.rem_euclid(360) as usize];
    Some([product(x, cos) - product(y, sin), product(x, sin) + product(y, cos)])
}
