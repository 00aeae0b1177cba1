//! Choices, from a fuzzer or from proptest.

use std::f64::consts::TAU;

use laguerre::exact::Xyz;

pub trait Choose {
    /// From 0 to `count - 1`, where `count` is at most `2^16`.
    fn below(&mut self, count: usize) -> usize;

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// From 0 up to 1.
    fn fraction(&mut self) -> f64 {
        self.below(65_521) as f64 / 65_521.0
    }

    /// From -1 up to 1.
    fn signed(&mut self) -> f64 {
        2.0 * self.fraction() - 1.0
    }

    /// A power of ten from `10^-first` down to `10^-last`.
    fn small(&mut self, first: usize, last: usize) -> f64 {
        0.1_f64.powi((first + self.below(last - first + 1)) as i32)
    }

    fn direction(&mut self) -> Xyz {
        at(TAU * self.fraction(), self.signed().asin())
    }
}

/// The unit vector at a longitude and a latitude.
pub fn at(longitude: f64, latitude: f64) -> Xyz {
    Xyz([latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()])
}

/// A point turned about a unit vector.
pub fn turned(point: Xyz, axis: Xyz, angle: f64) -> Xyz {
    let along = axis * axis.dot(point);
    along + (point - along) * angle.cos() + axis.cross(point) * angle.sin()
}
