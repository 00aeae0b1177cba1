//! Poles in pairs of doubles: a filter between plain floats and long integers.

use std::cmp::Ordering;

use rayon::prelude::*;

use crate::number::Double;
use crate::{CellId, GRAIN, Pole, ROUNDOFF, Xyz, par_map};

const U2: f64 = ROUNDOFF * ROUNDOFF;
/// The error `δ` of a difference of coordinates that are at most 1: `64u²` for each, from
/// [`Pole::to_doubles_scaled`], and `8u²` for the subtraction. The rest covers underflow.
const DIFFERENCE_ERROR: f64 = 140.0 * U2;
/// The error `E` of a coordinate of a vector product, over the sum of the sizes `P` and `Q` of its
/// factors. Each of two terms is off by `δ(P + Q) + 8u²PQ`, and their difference by `8u²PQ` more.
/// No size is over 2.01, so `PQ ≤ 1.01(P + Q)`, and the sum is under `305u²(P + Q)`.
const NORMAL_ERROR: f64 = 320.0 * U2;
/// The error of a product with a normal of size `N`, over `N`, besides `3ER` for the size `R` of the
/// other factor: `3δ`, then `24u²R` for the three products and `20u²R` for the two sums.
const HEIGHT_ERROR: f64 = 520.0 * U2;
/// With an error of this share, the leading double of a number is within `1.001u` of the truth. That
/// is what [`Vector::unit`](crate::Vector::unit) allows for its own conversion.
const NEGLIGIBLE: f64 = ROUNDOFF / 1024.0;

/// Poles, all scaled by one power of two so that no coordinate is over 1.
pub(super) struct FinePoles(Vec<[Double; 3]>);

impl FinePoles {
    pub fn of(poles: &[Pole]) -> Self {
        let sizes = poles.par_iter().with_min_len(GRAIN).filter_map(Pole::magnitude);
        let exponent = -1 - sizes.max().unwrap_or(0);
        Self(par_map(poles, |pole| pole.to_doubles_scaled(exponent)))
    }

    /// The direction from one pole to another, if it is known as well as a unit vector needs. An error
    /// of that share of the largest coordinate turns it by `0.002u`, so by under `2.01u` in all.
    #[inline]
    pub fn direction(&self, from: CellId, to: CellId) -> Option<Xyz> {
        let offset = leading(self.offset(from, to));
        (DIFFERENCE_ERROR <= NEGLIGIBLE * offset.largest()).then(|| offset.unit())
    }

    /// The unit normal of the plane through three poles, if each coordinate is known that well.
    #[inline]
    pub fn corner(&self, cells: [CellId; 3]) -> Option<Xyz> {
        let (normal, error) = self.normal(cells);
        let normal = leading(normal);
        normal.0.iter().all(|x| error <= NEGLIGIBLE * x.abs()).then(|| normal.unit())
    }

    /// The side of that plane on which a fourth pole lies, if that is certain.
    #[inline]
    pub fn side(&self, cells: [CellId; 3], other: CellId) -> Option<Ordering> {
        let ((normal, error), offset) = (self.normal(cells), self.offset(cells[0], other));
        let height = (normal[0] * offset[0] + normal[1] * offset[1] + normal[2] * offset[2]).high;
        let doubt = 3.1 * error * size(offset) + HEIGHT_ERROR * leading(normal).largest();
        (height.abs() > doubt).then(|| height.total_cmp(&0.0))
    }

    /// `(b - a) × (c - a)`, and the bound `E`.
    #[inline]
    fn normal(&self, [a, b, c]: [CellId; 3]) -> ([Double; 3], f64) {
        let (p, q) = (self.offset(a, b), self.offset(a, c));
        let minor = |i: usize, j: usize| p[i] * q[j] - p[j] * q[i];
        ([minor(1, 2), minor(2, 0), minor(0, 1)], NORMAL_ERROR * (size(p) + size(q)))
    }

    #[inline]
    fn offset(&self, from: CellId, to: CellId) -> [Double; 3] {
        let (from, to) = (&self.0[from.index()], &self.0[to.index()]);
        [to[0] - from[0], to[1] - from[1], to[2] - from[2]]
    }
}

#[inline]
fn leading([x, y, z]: [Double; 3]) -> Xyz {
    Xyz([x.high, y.high, z.high])
}

/// A bound on the coordinates of a difference, true or computed, to within a factor `1 + 2u`.
#[inline]
fn size(offset: [Double; 3]) -> f64 {
    leading(offset).largest() + DIFFERENCE_ERROR
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::predicates::normal_through;
    use crate::{Int, Vector};
    use proptest::prelude::*;

    const FIRST_THREE: [CellId; 3] = [CellId(0), CellId(1), CellId(2)];

    /// The angle between a float vector and an exact one, in units of `u`.
    fn turned(unit: Xyz, truth: &Vector) -> f64 {
        let (unit, bits) = (Vector::from_xyz_scaled(unit, 300), truth.bits().cast_signed());
        assert!(unit.dot(truth).sign().is_gt());
        let sine = unit.cross(truth).to_xyz_scaled(-300 - bits).length();
        sine / truth.to_xyz_scaled(-bits).length() / ROUNDOFF
    }

    #[test]
    fn a_miss_that_doubles_cannot_see_is_decided_and_a_tie_is_not() {
        let side = |miss: i64| {
            let pole = |point: [i64; 3], raised: i64| {
                let far = &Vector::from(point) * &(Int::ONE << 80);
                Pole::ratio(&far + &[0, 0, raised].into(), 7.into())
            };
            let poles = [([1, 2, 3], 0), ([4, 2, 5], 0), ([1, 5, 7], 0), ([4, 5, 9], miss)];
            let fine = FinePoles::of(&poles.map(|(point, raised)| pole(point, raised)));
            assert!(fine.corner(FIRST_THREE).is_some());
            fine.side(FIRST_THREE, CellId(3))
        };
        assert_eq!([1, 0, -1].map(side), [Some(Ordering::Greater), None, Some(Ordering::Less)]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(20_000))]
        /// Four poles in a cluster of any size, of which the last misses the others' plane by any amount.
        #[test]
        fn the_filter_keeps_its_bounds(
            [centre, p, q] in any::<[[i64; 3]; 3]>(),
            miss in [-2..3_i64, -2..3, -2..3],
            (spread, shift) in (0..110_u64, 0..80_u64),
            denominator in 3..1000_i64,
        ) {
            let raised = |vector: [i64; 3], by: u64| &Vector::from(vector) * &(Int::ONE << by);
            let (a, p, q) = (raised(centre, 100), raised(p, spread), raised(q, spread));
            let last = &(&(&a + &p) + &q) + &raised(miss, shift);
            let poles = [a.clone(), &a + &p, &a + &q, last].map(|top| Pole::ratio(top, denominator.into()));
            let (fine, normal) = (FinePoles::of(&poles), normal_through([&poles[0], &poles[1], &poles[2]]));
            let truth = normal.dot(&poles[3].direction_from(&poles[0])).sign();
            prop_assert!(fine.side(FIRST_THREE, CellId(3)).is_none_or(|side| side == truth));
            prop_assert!(fine.corner(FIRST_THREE).is_none_or(|unit| turned(unit, &normal) <= 2.01));
            prop_assert!(fine.direction(CellId(0), CellId(1)).is_none_or(|unit| turned(unit, &p) <= 2.01));
        }
    }
}
