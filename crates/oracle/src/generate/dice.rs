//! Random numbers and points that are the same on every machine.

use std::f64::consts::TAU;

use laguerre::exact::{ROUNDOFF, Xyz};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.0.next_u64() >> 11) as f64 * ROUNDOFF
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }

    /// Uniform on the sphere.
    pub fn point(&mut self) -> Xyz {
        self.within_cap(Xyz([0.0, 0.0, 1.0]), 2.0)
    }

    /// Uniform in the cap of this height about a unit vector.
    pub fn within_cap(&mut self, centre: Xyz, height: f64) -> Xyz {
        let drop = self.between(0.0, height);
        centre * (1.0 - drop) + self.tangent(centre) * (drop * (2.0 - drop)).sqrt()
    }

    /// A unit vector perpendicular to this one.
    pub fn tangent(&mut self, at: Xyz) -> Xyz {
        let ([east, north], (sin, cos)) = (at.tangents(), libm::sincos(self.between(0.0, TAU)));
        east * cos + north * sin
    }

    /// A rotation, as a function.
    pub fn rotation(&mut self) -> impl Fn(Xyz) -> Xyz + use<> {
        let up = self.point();
        let east = self.tangent(up);
        move |Xyz([x, y, z])| east * x + up.cross(east) * y + up * z
    }
}
