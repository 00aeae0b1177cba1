//! Interval arithmetic. Every result holds the true value, because each bound is moved one float
//! outward after it is rounded.

use std::ops::{Add, Div, Mul, Sub};

use laguerre_exact_core::{ROUNDOFF, Xyz};

#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub fn exactly(value: f64) -> Self {
        Self { low: value, high: value }
    }

    fn outward(low: f64, high: f64) -> Self {
        Self { low: low.next_down(), high: high.next_up() }
    }

    /// Holds every result of an operation that is monotone in each operand.
    #[inline]
    fn hull(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let with = |x: f64| [operation(x, other.low), operation(x, other.high)];
        let (a, b) = (with(self.low), with(self.high));
        Self::outward(a[0].min(a[1]).min(b[0].min(b[1])), a[0].max(a[1]).max(b[0].max(b[1])))
    }

    /// The largest magnitude, exactly.
    pub fn magnitude(self) -> Self {
        Self::exactly(self.low.abs().max(self.high.abs()))
    }

    pub fn sqrt(self) -> Self {
        Self::outward(self.low.max(0.0).sqrt(), self.high.sqrt())
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::outward(self.low + other.low, self.high + other.high)
    }
}

impl Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::outward(self.low - other.high, self.high - other.low)
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.hull(other, f64::mul)
    }
}

impl Div for Interval {
    type Output = Self;
    /// The divisor must be positive.
    fn div(self, other: Self) -> Self {
        debug_assert!(other.low > 0.0);
        self.hull(other, f64::div)
    }
}

/// A box in space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cuboid(pub [Interval; 3]);

impl Cuboid {
    pub fn exactly(vector: Xyz) -> Self {
        Self(vector.0.map(Interval::exactly))
    }

    /// Holds the true unit vector behind a result of `Vector::unit`, whose coordinates are each
    /// within a factor `1 ± 6u` of it, or have underflowed.
    pub fn around_unit(unit: Xyz) -> Self {
        Self(unit.0.map(|x| {
            let radius = 7.0 * ROUNDOFF * x.abs() + 1e-100;
            Interval::outward(x - radius, x + radius)
        }))
    }

    pub fn dot(self, other: Self) -> Interval {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn cross(self, other: Self) -> Self {
        let minor = |i: usize, j: usize| self.0[i] * other.0[j] - self.0[j] * other.0[i];
        Self([minor(1, 2), minor(2, 0), minor(0, 1)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{exact, vectors};
    use laguerre_exact_core::Int;

    #[test]
    fn each_result_holds_the_exact_one() {
        let (whole, one) = (|x: f64| Int::from_f64_scaled(x, 600), Int::ONE << 600);
        for point @ Xyz([x, y, _]) in vectors() {
            let ([a, b], [p, q]) = ([x, y.abs()].map(Interval::exactly), [x, y.abs()].map(whole));
            let holds = |it: Interval, top: Int, bottom: &Int| {
                (whole(it.low) * bottom..=whole(it.high) * bottom).contains(&top)
            };
            assert!(holds(a + b, &p + &q, &Int::ONE) && holds(a - b, &p - &q, &Int::ONE));
            assert!(holds(a * b, &p * &q, &one) && holds(a / b, p * &one, &q));
            assert!(holds(b.sqrt(), (q * &one).sqrt(), &Int::ONE));
            let ray = exact(point);
            let (length, sides) = (ray.dot(&ray).sqrt(), Cuboid::around_unit(ray.unit()).0);
            assert!((0..3).all(|k| holds(sides[k], &ray.0[k] * &one, &length)));
        }
    }
}
