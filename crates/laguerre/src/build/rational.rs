//! Rational poles for float circles, such that equal radii give exactly equal lengths.

use laguerre_exact_core::{CellId, Int, Pole, Vector};
use laguerre_float_front::Coordinates;
use rayon::prelude::*;

use super::reference::Grid;
use super::sites::{Sites, nearest_quotient};
use crate::{Cause, Error};

/// Cells times bits. A ray is twelve times as long as a tangent, so this is about 4 GB.
const MOST_BITS: u64 = 1 << 28;
/// Worked with beyond the bits that are kept, so that equal angles round alike.
const GUARD: u64 = 64;

/// The centres scaled to one length, if they are Cartesian and rational factors can do that.
pub(super) fn of_one_length(sites: Sites) -> Option<Vec<Pole>> {
    matches!(sites.centres, Coordinates::Cartesian(_)).then_some(())?;
    let mut directions =
        sites.ids().map(|circle| sites.direction(circle, 0).primitive()).peekable();
    let first = directions.peek().map(|first| first.dot(first))?;
    let scaled = |direction: Vector| {
        let product = direction.dot(&direction) * &first;
        let root = product.sqrt();
        (&root * &root == product).then_some(())?;
        Some(Pole::new(&direction * &first, root)?.reduced())
    };
    directions.map(scaled).collect()
}

/// Poles for these circles, at least as near the true ones as the grid's, and a bound on the move
/// of a centre and the relative change of a cosine.
pub(super) fn poles(grid: Grid, circles: &[CellId]) -> Result<(Vec<Pole>, f64), Error> {
    let sites = grid.sites;
    let widest = sites.radii.into_iter().flatten().copied().fold(0.0, f64::max);
    let widest = sites.radius_unit.to_radians(widest);
    let bits = grid.bits + 8 + (-libm::log2(libm::cos(widest))) as u64;
    if bits * circles.len() as u64 > MOST_BITS {
        let message = format!(
            "the exact diagram of {} float circles would not fit in memory: ask for floats",
            circles.len()
        );
        return Err(Cause::PastLimit.error(message).with_value(circles.len()));
    }
    let unmoved = of_one_length(sites);
    let pole = |&circle: &CellId| {
        let centre = match &unmoved {
            Some(centres) => centres[circle.index()].clone(),
            None => on_sphere(&sites.direction(circle, bits + GUARD), bits),
        };
        let Some([top, bottom]) = sites.cosine(circle, bits) else { return centre };
        let pole = Pole::new(centre.numerator() * &bottom, centre.denominator() * top);
        pole.expect("the cosine is positive").reduced()
    };
    let moved = libm::scalbn(2.0, -(bits.min(1000) as i32));
    Ok((circles.par_iter().with_min_len(16).map(pole).collect(), moved))
}

/// A rational point of the sphere whose longitude and latitude are each within a little over
/// `2^-bits` of a direction's. Rounding them apart keeps parallels and meridians exact.
fn on_sphere(direction: &Vector, bits: u64) -> Pole {
    let [x, y, z] = direction.0.each_ref().map(|value| value << (bits + GUARD));
    let from_axis = (&x * &x + &y * &y).sqrt();
    let [cos_lon, sin_lon, lon_scale] = on_circle(&x, &y, bits);
    let [cos_lat, sin_lat, lat_scale] = on_circle(&from_axis, &z, bits);
    let point = Vector([&cos_lat * cos_lon, cos_lat * sin_lon, sin_lat * &lon_scale]);
    Pole::new(point, lon_scale * lat_scale).expect("both scales are positive").reduced()
}

/// `[c, s, w]` with `c² + s² = w²`, at nearly the angle of `(x, y)`. The tangent of half the angle
/// is rounded in the first octant, so the result follows quarter turns and reflections.
fn on_circle(x: &Int, y: &Int, bits: u64) -> [Int; 3] {
    // The margin keeps all sites at 45° in one octant, whatever the noise in their guard bits.
    let steep = y.abs() - x.abs() > x.abs() >> (bits + GUARD / 2);
    let (long, short) = if steep { (y.abs(), x.abs()) } else { (x.abs(), y.abs()) };
    if long.is_zero() {
        return [Int::ONE, Int::ZERO, Int::ONE];
    }
    let length = (x * x + y * y).sqrt();
    let tangent = nearest_quotient(short << bits, &(length + long));
    let (square, one) = (&tangent * &tangent, Int::ONE << (2 * bits));
    let (long, short) = (&one - &square, tangent << (bits + 1));
    let (cos, sin) = if steep { (short, long) } else { (long, short) };
    let signed = |value: Int, like: &Int| if like.sign().is_lt() { -value } else { value };
    [signed(cos, x), signed(sin, y), one + square]
}
