//! Float vectors, for proposals, filters and display.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use crate::{VertexId, sides};

/// A vector of three floats.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Xyz(pub [f64; 3]);

impl Xyz {
    /// The zero vector.
    pub const ZERO: Self = Self([0.0; 3]);

    /// The scalar product.
    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        a * x + b * y + c * z
    }

    /// The vector product.
    #[inline]
    pub fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    /// The Euclidean length.
    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The largest magnitude among the coordinates.
    #[inline]
    pub fn largest(self) -> f64 {
        self.0[0].abs().max(self.0[1].abs()).max(self.0[2].abs())
    }

    /// The vector divided by its length; zero if that length is zero or not a number.
    #[inline]
    pub fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { Self(self.0.map(|x| x / length)) } else { Self::ZERO }
    }

    /// Two unit vectors that complete this unit vector to a right-handed frame.
    pub fn tangents(self) -> [Self; 2] {
        let axis = if self.0[0].abs() < 0.6 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] };
        let first = self.cross(Self(axis)).unit();
        [first, self.cross(first)]
    }

    /// The angle to another vector, in radians.
    pub fn angle_to(self, other: Self) -> f64 {
        libm::atan2(self.cross(other).length(), self.dot(other))
    }

    /// Positive if a ring of these unit vectors runs anticlockwise round its own middle.
    pub fn winding(ring: &[VertexId], units: &[Self]) -> f64 {
        let middle = Self::middle(ring, units);
        let spoke = |vertex: VertexId| units[vertex.index()] - middle;
        sides(ring).map(|[a, b]| spoke(a).cross(spoke(b))).sum::<Self>().dot(middle)
    }

    /// The direction of the sum of some of these unit vectors.
    pub fn middle(vertices: &[VertexId], units: &[Self]) -> Self {
        vertices.iter().map(|vertex| units[vertex.index()]).sum::<Self>().unit()
    }

    /// The longitude and latitude of this direction, in degrees.
    pub fn lon_lat(self) -> [f64; 2] {
        let [x, y, z] = self.0;
        [libm::atan2(y, x), libm::atan2(z, libm::hypot(x, y))].map(f64::to_degrees)
    }

    /// The area of the triangle of the unit sphere with corners `self`, `self + first` and
    /// `self + second`; negative if they run clockwise. The sides are given as differences so that
    /// a tiny triangle keeps its digits.
    #[inline]
    pub fn triangle_area(self, [first, second]: [Self; 2]) -> f64 {
        let (b, c) = (self + first, self + second);
        let (rise, run) = (self.dot(first.cross(second)), 1.0 + self.dot(b + c) + b.dot(c));
        // For so small a slope, the next term of the series is under a thousandth of an ulp.
        match rise / run {
            slope if run > 0.0 && slope.abs() < 2e-5 => 2.0 * (slope - slope * slope * slope / 3.0),
            _ => 2.0 * libm::atan2(rise, run),
        }
    }
}

macro_rules! by_coordinate {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Xyz {
            type Output = Self;
            #[inline]
            fn $method(self, Self([x, y, z]): Self) -> Self {
                Self([self.0[0].$method(x), self.0[1].$method(y), self.0[2].$method(z)])
            }
        }
    )*};
}
by_coordinate!(Add add, Sub sub);

impl AddAssign for Xyz {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul<f64> for Xyz {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|x| x * factor))
    }
}

impl Neg for Xyz {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(self.0.map(|x| -x))
    }
}

impl Sum for Xyz {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
