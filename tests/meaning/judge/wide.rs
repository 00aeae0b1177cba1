//! Vectors of long integers. A *unit* vector has length `2^BITS`, to within a few steps.

use num_bigint::BigInt;
use num_traits::{Float, Signed, ToPrimitive, Zero};

/// The bits after the point. Ends that are opposite to within `1e-35` still leave 260 for the middle.
pub const BITS: usize = 384;

#[derive(Clone, Debug)]
pub struct Wide(pub [BigInt; 3]);

impl Wide {
    /// Exactly the direction of three floats.
    pub fn direction(point: [f64; 3]) -> Self {
        let exponents = point.iter().filter(|x| **x != 0.0).map(|x| x.integer_decode().1);
        let least = exponents.min().unwrap_or(0);
        Self(point.map(|x| fixed(x, -i64::from(least))))
    }

    pub fn dot(&self, other: &Self) -> BigInt {
        self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
    }

    /// The sign of the scalar product.
    pub fn side(&self, other: &Self) -> i32 {
        let product = self.dot(other);
        i32::from(product.is_positive()) - i32::from(product.is_negative())
    }

    pub fn cross(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        Self([(1, 2), (2, 0), (0, 1)].map(|(j, k)| &a[j] * &b[k] - &a[k] * &b[j]))
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self([0, 1, 2].map(|k| &self.0[k] + &other.0[k]))
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self([0, 1, 2].map(|k| &self.0[k] - &other.0[k]))
    }

    pub fn times(&self, factor: &BigInt) -> Self {
        Self(self.0.each_ref().map(|x| x * factor))
    }

    pub fn opposite(&self) -> Self {
        Self(self.0.each_ref().map(|x| -x))
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Zero::is_zero)
    }

    /// The length in bits of the longest coordinate.
    pub fn bits(&self) -> usize {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0) as usize
    }

    /// `None` for zero.
    pub fn unit(&self) -> Option<Self> {
        let bits = self.bits();
        let even = Self(self.0.each_ref().map(|x| (x << (BITS + 8)) >> bits));
        let length = even.dot(&even).sqrt();
        (bits > 0).then(|| Self(even.0.map(|x| (x << BITS) / &length)))
    }

    /// The angle between two unit vectors.
    pub fn angle(&self, other: &Self) -> f64 {
        let length = |vector: Self| vector.floats().into_iter().fold(0.0, f64::hypot);
        2.0 * length(self.minus(other)).atan2(length(self.plus(other)))
    }

    /// The coordinates over `2^BITS`.
    pub fn floats(&self) -> [f64; 3] {
        self.0.each_ref().map(float)
    }
}

/// `value · 2^shift`, rounded down.
pub fn fixed(value: f64, shift: i64) -> BigInt {
    let (mantissa, exponent, sign) = value.integer_decode();
    let (whole, shift) = (BigInt::from(mantissa) * sign, shift + i64::from(exponent));
    if shift < 0 { whole >> -shift } else { whole << shift }
}

/// `value / 2^BITS`.
pub fn float(value: &BigInt) -> f64 {
    value.to_f64().expect("every integer has a nearest float") * 0.5_f64.powi(BITS as i32)
}
