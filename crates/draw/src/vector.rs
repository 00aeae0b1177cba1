//! Vectors in space, and frames on the sphere.

use std::ops::{Add, Mul, Sub};

/// A sum of unit vectors shorter than this is mostly rounding error, and has no direction.
const ANTIPODAL: f64 = 1e-14;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub const ZERO: Self = Self::new(0.0, 0.0, 0.0);
    pub const NORTH: Self = Self::new(0.0, 0.0, 1.0);

    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// The point of the sphere in a direction that validation has accepted.
    pub fn towards([x, y, z]: [f64; 3]) -> Self {
        Self::new(x, y, z).unit().unwrap_or(Self::NORTH)
    }

    pub fn to_array(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// `None` for zero. No finite vector overflows or underflows.
    pub fn unit(self) -> Option<Self> {
        let largest = self.x.abs().max(self.y.abs()).max(self.z.abs());
        (largest > 0.0).then(|| {
            let scaled = Self::new(self.x / largest, self.y / largest, self.z / largest);
            scaled * (1.0 / scaled.length())
        })
    }

    /// The middle of the minor arc to `other`, or of some half circle if `other` is antipodal.
    pub fn midway(self, other: Self) -> Self {
        let sum = self + other;
        sum.unit()
            .filter(|_| sum.length() >= ANTIPODAL)
            .unwrap_or_else(|| Frame::facing(self).right)
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

/// A right-handed orthonormal frame, as a viewer above the point `out` sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub right: Vector,
    pub up: Vector,
    pub out: Vector,
}

impl Frame {
    /// The frame with north up; at a pole, the one with longitude 90° east to the right.
    pub fn facing(out: Vector) -> Self {
        let right = Vector::NORTH.cross(out).unit().unwrap_or(Vector::new(0.0, 1.0, 0.0));
        Self { right, up: out.cross(right), out }
    }

    /// The view from the other side, with the same up.
    pub fn behind(self) -> Self {
        Self { right: self.right * -1.0, up: self.up, out: self.out * -1.0 }
    }
}

/// Each item with the next, and the last with the first.
pub(crate) fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}
