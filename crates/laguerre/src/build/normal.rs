//! The filter in front of correct rounding. It takes corners in batches, for vector instructions.

use laguerre_exact_core::ROUNDOFF;
use laguerre_exact_core::internal::Double;
use pulp::{Arch, Simd, WithSimd};

/// The corners of a batch.
pub(super) const LANES: usize = 16;
/// The error up to which the rest of a corner is kept.
const REST_ERROR: f64 = 1e-24;

/// A correctly rounded unit vector, and what rounding took off it. That rest is within `5e-24` in each
/// coordinate, or is NaN.
pub(super) type Rounded = ([f64; 3], [f32; 3]);

/// A vector for each corner of a batch.
#[derive(Default)]
struct Vectors {
    high: [[f64; LANES]; 3],
    low: [[f64; LANES]; 3],
}

impl Vectors {
    #[inline(always)]
    fn get(&self, lane: usize) -> [Double; 3] {
        let at = |k: usize| Double { high: self.high[k][lane], low: self.low[k][lane] };
        [at(0), at(1), at(2)]
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, k: usize, value: Double) {
        (self.high[k][lane], self.low[k][lane]) = (value.high, value.low);
    }
}

/// The unit normals of some planes, each with a bound on the error of its coordinates.
#[derive(Default)]
pub(super) struct Normals {
    units: Vectors,
    errors: [f64; LANES],
}

impl Normals {
    /// Those of up to [`LANES`] planes, each through three poles. A coordinate must be below `2^123`,
    /// and may be off by less than 2. The result has the same bits on every processor.
    pub fn through(count: usize, poles: impl Fn(usize) -> [[i128; 3]; 3]) -> Self {
        Arch::new().dispatch(Batch { count, poles })
    }

    /// A rounded normal, if it is beyond doubt.
    #[inline]
    pub fn get(&self, lane: usize) -> Option<Rounded> {
        let (unit, error) = (self.units.get(lane), self.errors[lane]);
        let sure = |it: &Double| [error, -error].iter().all(|e| it.high + (it.low + e) == it.high);
        let rest = |it: Double| if error <= REST_ERROR { it.low as f32 } else { f32::NAN };
        unit.iter().all(sure).then(|| (unit.map(|it| it.high), unit.map(rest)))
    }
}

/// The work of [`Normals::through`], which is compiled once for each set of instructions.
struct Batch<F> {
    count: usize,
    poles: F,
}

impl<F: Fn(usize) -> [[i128; 3]; 3]> WithSimd for Batch<F> {
    type Output = Normals;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Normals {
        let (mut upper, mut lower) = ([[0; LANES]; 6], [[0; LANES]; 6]);
        for lane in 0..self.count.min(LANES) {
            let [a, b, c] = (self.poles)(lane);
            for k in 0..3 {
                for (row, difference) in [(k, b[k] - a[k]), (3 + k, c[k] - a[k])] {
                    (upper[row][lane], lower[row][lane]) =
                        ((difference >> 64) as u64, difference as u64);
                }
            }
        }
        let [mut first, mut second]: [Vectors; 2] = Default::default();
        for k in 0..3 {
            for lane in 0..LANES {
                first.set(lane, k, from_words(upper[k][lane], lower[k][lane]));
                second.set(lane, k, from_words(upper[3 + k][lane], lower[3 + k][lane]));
            }
        }
        let mut normals = Normals::default();
        for lane in 0..LANES {
            let (unit, error) = unit_normal(first.get(lane), second.get(lane));
            (0..3).for_each(|k| normals.units.set(lane, k, unit[k]));
            normals.errors[lane] = error;
        }
        normals
    }
}

/// The `i128` with these two words, off by at most `2u²` of itself and `2^-11`.
///
/// Its three pieces of 42 or 44 bits are exact as floats, and so is the sum of the upper two. The one
/// rounding is of the lowest piece plus what that sum has beyond a double.
#[inline(always)]
fn from_words(upper: u64, lower: u64) -> Double {
    const STEP: f64 = (1_u64 << 42) as f64;
    // A float from 2^52 up holds an integer in its last bits.
    const BASE: f64 = (1_u64 << 52) as f64;
    let float = |piece: u64| f64::from_bits(BASE.to_bits() | piece) - BASE;
    let last = |word: u64| float(word & ((1 << 42) - 1));
    let top = float((upper ^ 1 << 63) >> 20) - 2.0 * STEP;
    let leading = Double::sum(top * (STEP * STEP), last(lower >> 42 | upper << 22) * STEP);
    Double::sum(leading.high, leading.low + last(lower))
}

/// The unit vector of the product of two differences of poles, and a bound on its error.
///
/// Let the differences have coordinates up to `P` and `Q`, each off by under 4.001. A coordinate of
/// their product is then off by under `8.01(P + Q + 4.01)`, and the arithmetic adds `2(2 + 2 + 8 + 4)u²`
/// times `PQ`. The unit vector moves by at most `2√3` times that over the length, and normalising
/// adds under `50u²`. The constants below are over 1.9 times these.
#[inline(always)]
fn unit_normal(p: [Double; 3], q: [Double; 3]) -> ([Double; 3], f64) {
    const SQUARED: f64 = ROUNDOFF * ROUNDOFF;
    let [x, y, z] =
        [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
    let scale = (x * x + y * y + z * z).inverse_root();
    let largest = |[x, y, z]: [Double; 3]| x.high.abs().max(y.high.abs()).max(z.high.abs());
    let (p, q) = (largest(p), largest(q));
    let error =
        4.0 * (16.0 * (p + q + 4.0) + 64.0 * SQUARED * p * q) * scale.high + 128.0 * SQUARED;
    ([x * scale, y * scale, z * scale], error)
}

/// The filter on one plane.
#[cfg(any(test, feature = "fuzzing"))]
pub(super) fn filtered(poles: [[i128; 3]; 3]) -> Option<Rounded> {
    Normals::through(1, |_| poles).get(0)
}

#[cfg(test)]
mod tests {
    use laguerre_exact_core::Int;

    use super::*;

    fn scattered(k: i128, shift: i128) -> i128 {
        (k * k).wrapping_mul(0x5851_f42d_4c95_7f2d_1405_7b7e_f767_814f) >> shift
    }

    #[test]
    fn a_conversion_keeps_its_bound() {
        let powers = (0..127).flat_map(|k| [-1, 0, 1].map(|step| (1_i128 << k) + step));
        let sizes = powers.chain((1..20_000).map(|k| scattered(k, 1 + k % 126)));
        for value in sizes.flat_map(|size| [size, -size]) {
            let Double { high, low } = from_words((value >> 64) as u64, value as u64);
            let [got, want] =
                [Int::from_f64_scaled(high, 0) + Int::from_f64_scaled(low, 0), value.into()];
            assert!((got - &want).abs() << 105 <= want.abs() + (Int::ONE << 94), "{value}");
            assert_eq!(high + low, high);
        }
    }

    #[test]
    fn every_lane_gives_the_bits_of_plain_instructions() {
        let poles = |lane: usize| {
            [0, 3, 6].map(|it| [1, 2, 3].map(|k| scattered(9 * lane as i128 + it + k, 6)))
        };
        let batch = Normals::through(LANES, poles);
        for lane in 0..LANES {
            let alone = Arch::Scalar.dispatch(Batch { count: 1, poles: |_| poles(lane) }).get(0);
            assert!(alone.is_some());
            assert_eq!(batch.get(lane), alone);
        }
    }
}
