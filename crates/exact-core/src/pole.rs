//! Poles: the points that stand for circles and their planes.

use crate::number::Double;
use crate::{Int, SpherePoint, Vector, Xyz};

/// A rational point `a` that stands for the plane `a·x = 1`.
///
/// The circle with centre `p` and radius `r` has the pole `p / cos r`. A cell of a Laguerre
/// diagram is where its pole's `a·x` is the largest.
#[derive(Clone, Debug)]
pub struct Pole {
    numerator: Vector,
    denominator: Int,
}

impl Pole {
    /// `numerator / denominator`, which is the pole of the plane `numerator·x = denominator`;
    /// `None` for a zero denominator.
    pub fn new(numerator: Vector, denominator: Int) -> Option<Self> {
        (!denominator.is_zero()).then(|| Self::ratio(numerator, denominator))
    }

    /// The point whose products with three vectors are these numbers; `None` unless the vectors are
    /// independent.
    pub fn with_products(vectors: [&Vector; 3], products: [Int; 3]) -> Option<Self> {
        let normals = [1, 2, 0].map(|k| vectors[k].cross(vectors[(k + 1) % 3]));
        let sum =
            normals.iter().zip(&products).fold(Vector::ZERO, |sum, (it, by)| &sum + &(it * by));
        Self::new(sum, normals[0].dot(vectors[0]))
    }

    /// The quotient by a denominator that is known not to be zero.
    pub(crate) fn ratio(numerator: Vector, denominator: Int) -> Self {
        debug_assert!(!denominator.is_zero());
        if denominator.sign().is_lt() {
            Self { numerator: -&numerator, denominator: -denominator }
        } else {
            Self { numerator, denominator }
        }
    }

    /// The normal of the plane.
    #[inline]
    pub fn numerator(&self) -> &Vector {
        &self.numerator
    }

    /// The offset of the plane; always positive.
    #[inline]
    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The same point in lowest terms.
    pub fn reduced(&self) -> Self {
        let common = self.numerator.common_divisor(&self.denominator);
        Self { numerator: self.numerator.divided(&common), denominator: &self.denominator / common }
    }

    /// `self - other`, not reduced.
    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        let denominator = if self.denominator == other.denominator {
            self.denominator.clone()
        } else {
            &self.denominator * &other.denominator
        };
        Self { numerator: self.direction_from(other), denominator }
    }

    /// A positive multiple of `self - other`.
    #[inline]
    pub fn direction_from(&self, other: &Self) -> Vector {
        if self.denominator == other.denominator {
            &self.numerator - &other.numerator
        } else {
            self.numerator.combine(&other.denominator, &other.numerator, &self.denominator)
        }
    }

    /// The point times `2^exponent`. Each coordinate has a relative error below `3.01 · 2^-53`
    /// unless it overflows or is subnormal.
    #[inline]
    pub fn to_xyz_scaled(&self, exponent: i64) -> Xyz {
        if self.denominator == Int::ONE {
            return self.numerator.to_xyz_scaled(exponent);
        }
        let shift = -self.denominator.bits().cast_signed();
        let denominator = self.denominator.to_f64_scaled(shift);
        Xyz(self.numerator.to_xyz_scaled(shift + exponent).0.map(|x| x / denominator))
    }

    /// The point times `2^exponent`. Each coordinate has a relative error below `2^-100` unless a
    /// part overflows or is subnormal: `2.01u²` for each conversion, `32u²` and `8u²`.
    #[doc(hidden)]
    pub fn to_doubles_scaled(&self, exponent: i64) -> [Double; 3] {
        let shift = -self.denominator.bits().cast_signed();
        let inverse = Double::from(1.0) / self.denominator.to_double_scaled(shift);
        self.numerator.0.each_ref().map(|x| x.to_double_scaled(shift + exponent) * inverse)
    }

    /// The binary logarithm of the largest coordinate, to within one; `None` at the origin.
    #[inline]
    pub(crate) fn magnitude(&self) -> Option<i64> {
        let bits = self.numerator.bits().cast_signed();
        (bits > 0).then(|| bits - self.denominator.bits().cast_signed())
    }
}

impl PartialEq for Pole {
    fn eq(&self, other: &Self) -> bool {
        self.direction_from(other).is_zero()
    }
}

impl Eq for Pole {}

impl From<Vector> for Pole {
    fn from(numerator: Vector) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl From<SpherePoint> for Pole {
    /// The pole of the circle of radius zero at a point.
    fn from(point: SpherePoint) -> Self {
        let (numerator, denominator) = point.into_parts();
        Self { numerator, denominator }
    }
}
