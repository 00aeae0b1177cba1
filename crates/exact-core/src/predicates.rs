//! Signs of determinants: a float filter with a derived bound first, integers where it is unsure.

use std::cmp::Ordering;

use crate::{Int, Pole, ROUNDOFF, Ray, Vector, VertexId, Xyz, par_map};

/// Bounds the error of a determinant of three results of [`Vector::unit`].
///
/// Up to a positive scale of each vector, every coordinate is within a factor `1 ± 2.01u` of
/// the truth, and evaluation rounds each of the six terms at most five times. So each term is
/// off by at most `11.1u` of its size, and the sizes add up to at most `3√3 < 5.2`. That makes
/// `58u`; the rest covers underflow.
pub(crate) const TURN_ERROR: f64 = 64.0 * ROUNDOFF;

/// Rays, each with the unit vector that the filters read.
#[derive(Clone, Debug)]
pub(crate) struct Directions {
    pub rays: Vec<Ray>,
    pub units: Vec<Xyz>,
}

/// One ray with its unit vector.
#[derive(Clone, Copy)]
pub(crate) struct Direction<'a> {
    pub exact: &'a Vector,
    pub unit: Xyz,
}

impl Directions {
    pub fn new(rays: Vec<Ray>) -> Self {
        let units = par_map(&rays, |ray| ray.vector().unit());
        Self { rays, units }
    }

    #[inline]
    pub fn at(&self, vertex: VertexId) -> Direction<'_> {
        Direction { exact: self.rays[vertex.index()].vector(), unit: self.units[vertex.index()] }
    }

    /// The first of these vertices that are independent: up to three.
    pub fn spanning(&self, vertices: impl IntoIterator<Item = VertexId>) -> Vec<VertexId> {
        let (mut span, at) = (Vec::new(), |vertex| self.at(vertex));
        for vertex in vertices {
            match span[..] {
                [a] if parallel(at(a), at(vertex)) => {}
                [a, b] if turn(at(a), at(b), at(vertex)).is_eq() => {}
                [_, _, _] => break,
                _ => span.push(vertex),
            }
        }
        span
    }
}

impl<'a> From<&'a Vector> for Direction<'a> {
    fn from(exact: &'a Vector) -> Self {
        Self { exact, unit: exact.unit() }
    }
}

pub(crate) fn determinant(a: &Vector, b: &Vector, c: &Vector) -> Int {
    a.cross(b).dot(c)
}

#[inline]
pub(crate) fn filtered_turn(a: Xyz, b: Xyz, c: Xyz) -> Option<Ordering> {
    let value = a.cross(b).dot(c);
    (value.abs() > TURN_ERROR).then(|| value.total_cmp(&0.0))
}

/// `Greater` if the path `a`, `b`, `c` turns left, seen from outside the sphere.
#[inline]
pub(crate) fn turn(a: Direction, b: Direction, c: Direction) -> Ordering {
    filtered_turn(a.unit, b.unit, c.unit)
        .unwrap_or_else(|| determinant(a.exact, b.exact, c.exact).sign())
}

/// Whether two directions are the same or opposite. A coordinate of the vector product is a
/// determinant with an axis, so [`TURN_ERROR`] bounds its error too.
#[inline]
pub(crate) fn parallel(a: Direction, b: Direction) -> bool {
    a.unit.cross(b.unit).largest() <= TURN_ERROR && a.exact.cross(b.exact).is_zero()
}

/// Orders directions by their angle about an axis, anticlockwise from a zero.
/// None of them may be parallel to the axis.
#[derive(Clone, Copy)]
pub(crate) struct Compass<'a> {
    pub axis: Direction<'a>,
    pub zero: Direction<'a>,
}

impl Compass<'_> {
    /// Whether the angle is half a turn or more.
    pub fn past_half(&self, point: Direction) -> bool {
        match turn(self.axis, self.zero, point) {
            Ordering::Equal => {
                let [zero, point] = [self.zero, point].map(|end| self.axis.exact.cross(end.exact));
                zero.dot(&point).sign().is_lt()
            }
            side => side.is_lt(),
        }
    }

    /// Compares two directions, each given with its [`Self::past_half`].
    pub fn compare(&self, a: (bool, Direction), b: (bool, Direction)) -> Ordering {
        a.0.cmp(&b.0).then_with(|| turn(self.axis, b.1, a.1))
    }
}

/// Whether `point`, known to be on the great circle of the arc, lies on the closed arc.
fn on_arc([from, to]: [Direction; 2], point: Direction) -> bool {
    let normal = from.exact.cross(to.exact);
    determinant(from.exact, point.exact, &normal).sign().is_ge()
        && determinant(point.exact, to.exact, &normal).sign().is_ge()
}

/// Whether two closed arcs, each shorter than half a circle, share a point.
pub(crate) fn arcs_meet(first: [Direction; 2], second: [Direction; 2]) -> bool {
    let sides =
        |[from, to]: [Direction; 2], ends: [Direction; 2]| ends.map(|end| turn(from, to, end));
    let ([c, d], [a, b]) = (sides(first, second), sides(second, first));
    let touches = [
        (c, first, second[0]),
        (d, first, second[1]),
        (a, second, first[0]),
        (b, second, first[1]),
    ];
    // The great circles meet twice; `a == d` says that both arcs hold the same meeting.
    let cross = c.is_ne() && c == d.reverse() && a == b.reverse() && a == d;
    cross || touches.into_iter().any(|(side, arc, end)| side.is_eq() && on_arc(arc, end))
}

/// The plane through three poles, for telling which side a fourth is on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FloatPlane {
    origin: Xyz,
    normal: Xyz,
    /// The largest coordinate of the two spanning differences, plus their error.
    size: f64,
}

impl FloatPlane {
    /// The error of a difference of coordinates that are at most 1 and come from
    /// [`Pole::to_xyz_scaled`]: `3.01u` for each, and `2u` for the subtraction.
    const DIFFERENCE_ERROR: f64 = 8.1 * ROUNDOFF;

    /// Every coordinate must be at most 1 in magnitude.
    #[inline]
    pub fn through([a, b, c]: [Xyz; 3]) -> Self {
        let (first, second) = (b - a, c - a);
        let size = larger(largest(first), largest(second)) + Self::DIFFERENCE_ERROR;
        Self { origin: a, normal: first.cross(second), size }
    }

    /// An estimate of the determinant, and whether its sign is certain.
    ///
    /// With `L` the size, `Q` the like for the fourth point and `δ` the error of a difference,
    /// each of the six terms is perturbed by at most `δ(2LQ + L²)` and rounded by at most
    /// `5.1u·L²Q`. As `L ≤ 2.01`, the sum is below `160u·L(L + Q)`.
    #[inline]
    pub fn height(&self, point: Xyz) -> (f64, bool) {
        let offset = point - self.origin;
        let reach = largest(offset) + Self::DIFFERENCE_ERROR;
        let height = self.normal.dot(offset);
        (height, height.abs() > 161.0 * ROUNDOFF * self.size * (self.size + reach))
    }
}

/// [`f64::max`] for numbers that are not NaN, which is one instruction.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// [`Xyz::largest`], likewise.
#[inline]
fn largest(Xyz([x, y, z]): Xyz) -> f64 {
    larger(larger(x.abs(), y.abs()), z.abs())
}

/// A normal of the plane through three poles, on the side from which they run anticlockwise.
pub(crate) fn normal_through([a, b, c]: [&Pole; 3]) -> Vector {
    b.direction_from(a).cross(&c.direction_from(a))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// `a`, `b`, and a point that misses the line through them by a few units in `2^shift`.
    fn nearly_dependent() -> impl Strategy<Value = [Vector; 3]> {
        let vector = || any::<[i64; 3]>().prop_map(Vector::from);
        (vector(), vector(), [-2..3_i64, -2..3, -2..3], 0..24_u64).prop_map(
            |(a, b, miss, shift)| {
                let c = &(&(&a + &a) - &b) + &(&Vector::from(miss) * &(Int::ONE << shift));
                [a, b, c]
            },
        )
    }

    #[test]
    fn floats_decide_clear_turns_and_leave_flat_ones() {
        let [x, y, z, flat] =
            [[1, 0, 0], [0, 1, 0], [0, 0, 1], [3, 7, 0]].map(|v| Vector::from(v).unit());
        assert_eq!(filtered_turn(x, y, z), Some(Ordering::Greater));
        assert_eq!(filtered_turn(x, y, flat), None);
    }

    #[test]
    fn arcs_on_opposite_sides_do_not_meet() {
        let points =
            [[5, -1, 0], [5, 1, 0], [5, 0, -1], [5, 0, 1], [-5, 0, -1], [-5, 0, 1], [1, 0, 0]]
                .map(Vector::from);
        let arc = |a: usize, b: usize| [&points[a], &points[b]].map(Direction::from);
        assert!(arcs_meet(arc(0, 1), arc(2, 3)) && arcs_meet(arc(0, 1), arc(3, 2)));
        assert!(!arcs_meet(arc(0, 1), arc(4, 5)) && !arcs_meet(arc(0, 1), arc(5, 4)));
        assert!(arcs_meet(arc(0, 1), arc(6, 3)));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(20_000))]
        #[test]
        fn the_turn_filter_is_never_wrong([a, b, c] in nearly_dependent()) {
            let filtered = turn((&a).into(), (&b).into(), (&c).into());
            prop_assert_eq!(filtered, determinant(&a, &b, &c).sign());
        }

        #[test]
        fn the_plane_filter_is_never_wrong(
            [a, b, c] in nearly_dependent(),
            other in any::<[i64; 3]>(),
            denominator in 4..1000_i64,
        ) {
            let poles = [a, b, other.into(), c].map(|top| Pole::ratio(top, denominator.into()));
            let [a, b, other, c] = poles.each_ref().map(|pole| pole.to_xyz_scaled(-63));
            let (height, certain) = FloatPlane::through([a, b, other]).height(c);
            let exact = normal_through([&poles[0], &poles[1], &poles[2]]).dot(&poles[3].direction_from(&poles[0]));
            prop_assert!(!certain || height.total_cmp(&0.0) == exact.sign());
        }
    }
}
