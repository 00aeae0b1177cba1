//! The rational sphere points that floats snap to.
//!
//! Each hemisphere has its own stereographic chart, seen from the opposite pole, and a point goes
//! to the nearest chart point with coordinates that are multiples of `2^-bits`. A step `Δ` in the
//! chart at radius `s` is an angle `2Δ / (1 + s²)`, so the grid moves a point by at most
//! `√2 · 2^-bits`.

use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{GRAIN, Int, ROUNDOFF, SpherePoint, Vector, VertexId, Xyz};
use rayon::prelude::*;

use crate::{Coordinates, MeshError};

/// How fine the grid of rational points is: its step is `2^-bits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits(u32);

impl Bits {
    /// As fine as a double.
    pub const DOUBLE: Self = Self(53);
    /// The finest grid whose points fit in 128 bits.
    pub(crate) const WORD: Self = Self(62);
    pub(crate) const FINE: Self = Self(88);

    /// `None` outside 4 to 1,000.
    pub fn new(bits: u32) -> Option<Self> {
        (4..=1000).contains(&bits).then_some(Self(bits))
    }
}

impl Default for Bits {
    fn default() -> Self {
        Self::DOUBLE
    }
}

impl Coordinates {
    /// A rational sphere point for each vertex, and a bound in radians on how far any has moved.
    ///
    /// ```
    /// use laguerre_float_front::{Bits, Coordinates};
    ///
    /// let (points, moved) = Coordinates::Degrees(vec![[90.0, 0.0]]).snap(Bits::DOUBLE)?;
    /// assert_eq!(points[0].coordinates().map(|x| x.to_string()), ["0", "1", "0"]);
    /// assert!(moved < 2e-15);
    /// # Ok::<(), laguerre_float_front::MeshError>(())
    /// ```
    pub fn snap(&self, bits: Bits) -> Result<(Vec<SpherePoint>, f64), MeshError> {
        let units = self.units()?;
        let points = units.par_iter().with_min_len(GRAIN).enumerate();
        let points = points.map(|(vertex, &unit)| self.snap_one(VertexId::new(vertex), unit, bits));
        Ok((points.collect(), self.snap_error(bits)))
    }

    pub(super) fn snap_one(&self, vertex: VertexId, unit: Xyz, bits: Bits) -> SpherePoint {
        let precise =
            (bits.0 > Bits::DOUBLE.0).then(|| self.precise_direction(vertex, bits.0 + 8)).flatten();
        precise.map_or_else(|| nearest(unit, bits), |direction| nearest_exactly(&direction, bits))
    }

    /// In floats, `x / (r + |z|)` has a relative error of at most `4.6u`, which is an angle of at
    /// most as much. On a finer grid the quotient is in integers, and off by under `0.27` steps.
    pub(crate) fn snap_error(&self, bits: Bits) -> f64 {
        let step = libm::scalbn(1.0, -bits.0.cast_signed());
        if bits.0 > Bits::DOUBLE.0 {
            2.25 * step
        } else {
            1.42 * step + 4.7 * ROUNDOFF + self.unit_error()
        }
    }
}

/// The grid point for a float vector of about unit length.
pub(crate) fn nearest(unit: Xyz, bits: Bits) -> SpherePoint {
    let [x, y, z] = unit.0;
    let below = unit.length() + z.abs();
    on_hemisphere(
        [x, y].map(|value| Int::from_f64_scaled(value / below, bits.0.into())),
        bits,
        z > 0.0,
    )
}

/// A point of the grid of [`Bits::DOUBLE`], in machine words.
#[derive(Clone, Copy)]
pub(super) struct GridPoint {
    pub chart: [i64; 2],
    pub north: bool,
}

impl GridPoint {
    /// The same point as [`nearest`] gives.
    #[inline]
    pub fn nearest(unit: Xyz) -> Self {
        let [x, y, z] = unit.0;
        let below = unit.length() + z.abs();
        let whole = |value: f64| {
            let doubled = (value / below * (2_u64 << Bits::DOUBLE.0) as f64) as i64;
            (doubled + doubled.signum()) / 2
        };
        Self { chart: [whole(x), whole(y)], north: z > 0.0 }
    }

    #[inline]
    pub fn vector(self) -> Vector {
        let ([p, q], bits) = (self.chart, Bits::DOUBLE.0);
        let square = |x: i64| i128::from(x) * i128::from(x);
        let height = square(p) + square(q) - (1 << (2 * bits));
        let [x, y] = [p, q].map(|it| Int::from(i128::from(it) << (bits + 1)));
        Vector([x, y, if self.north { -height } else { height }.into()])
    }
}

/// A point of the grid of [`Bits::WORD`] near a unit vector.
pub(crate) fn near_fine([x, y, z]: [Double; 3]) -> SpherePoint {
    let below = Double::from(1.0) + if z.high > 0.0 { z } else { -z };
    let whole = |value: Double| {
        let (Double { high, low }, size) = (value / below, (1_u64 << Bits::WORD.0) as f64);
        Int::from((high * size) as i64 + (low * size) as i64)
    };
    on_hemisphere([whole(x), whole(y)], Bits::WORD, z.high > 0.0)
}

/// The grid point for a vector that is not zero.
pub(crate) fn nearest_exactly(direction: &Vector, bits: Bits) -> SpherePoint {
    let direction = direction * &(Int::ONE << (u64::from(bits.0) + 8));
    let [x, y, z] = &direction.0;
    let below = direction.dot(&direction).sqrt() + z.abs();
    let chart =
        [x, y].map(|value| ((value << (u64::from(bits.0) + 2)) / &below + Int::from(2)) >> 2);
    on_hemisphere(chart, bits, z.sign().is_gt())
}

fn on_hemisphere([p, q]: [Int; 2], bits: Bits, north: bool) -> SpherePoint {
    let south = SpherePoint::from_projective([p, q, Int::ONE << bits.0.into()])
        .expect("the denominator is not zero");
    if north { south.mirrored() } else { south }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{angle, coordinates, exact};
    use laguerre_exact_core::Ray;

    #[test]
    fn units_and_snapped_points_stay_within_their_bounds() {
        for points in coordinates() {
            let truths: Vec<_> =
                (0..3000).map(|k| points.precise_direction(VertexId(k), 200).unwrap()).collect();
            let worst = |found: Vec<Vector>| {
                found.iter().zip(&truths).map(|(a, b)| angle(a, b)).fold(0.0, f64::max)
            };
            assert!(
                worst(points.units().unwrap().into_iter().map(exact).collect())
                    <= points.unit_error()
            );
            for bits in [4, 40, 53, 54, 120] {
                let (snapped, bound) = points.snap(Bits(bits)).unwrap();
                let moved =
                    worst(snapped.into_iter().map(|it| Ray::from(it).vector().clone()).collect());
                assert!(
                    bound / 8.0 < moved && moved <= bound,
                    "{bits} bits: {moved:e} of {bound:e}"
                );
            }
        }
    }
}
