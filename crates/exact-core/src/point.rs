//! Rational points of the sphere, and rays.

use crate::{Int, Rational, Vector};

/// A point of the unit sphere with rational coordinates. It cannot be built off the sphere.
///
/// ```
/// use laguerre_exact_core::{Int, Rational, SpherePoint};
///
/// let [s, t] = [2, 0].map(|n| Rational::from(Int::from(n)));
/// let point = SpherePoint::from_stereographic(&s, &t);
/// assert_eq!(point.coordinates().map(|x| x.to_string()), ["4/5", "0", "3/5"]);
/// assert_eq!(point.to_stereographic(), Some([s, t]));
/// ```
#[derive(Clone, Debug)]
pub struct SpherePoint {
    direction: Vector,
    /// The length of `direction`.
    length: Int,
}

/// A direction from the centre: a point of the sphere whose coordinates may be irrational.
///
/// `==` compares the stored vectors, so two lengths of one direction differ.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Ray(Vector);

/// Why three numbers name no point of the sphere.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotOnSphere {
    /// The squares do not add up to one.
    #[error("its length is {} than 1", if *.too_long { "more" } else { "less" })]
    WrongLength {
        /// Whether the point is outside the sphere rather than inside.
        too_long: bool,
    },
    /// All three are zero.
    #[error("it is the zero vector, which has no direction")]
    Zero,
}

impl SpherePoint {
    /// `(0, 0, 1)`, the one point without stereographic coordinates.
    pub fn north_pole() -> Self {
        Self { direction: Vector::from([0, 0, 1]), length: Int::ONE }
    }

    /// The point `(2s, 2t, s² + t² - 1) / (s² + t² + 1)`.
    pub fn from_stereographic(s: &Rational, t: &Rational) -> Self {
        let w = Rational::common_denominator([s, t]);
        Self::from_projective([s.over(&w), t.over(&w), w]).unwrap_or_else(Self::north_pole)
    }

    /// The point with stereographic coordinates `(p/w, q/w)`: the north pole if `w` is zero,
    /// and `None` if all three are.
    pub fn from_projective([p, q, w]: [Int; 3]) -> Option<Self> {
        let (radial, unit, twice) = (&p * &p + &q * &q, &w * &w, w << 1);
        let length = &radial + &unit;
        let direction = Vector([p * &twice, q * &twice, radial - unit]);
        (!length.is_zero()).then_some(Self { direction, length })
    }

    /// The point with these coordinates, if they lie exactly on the sphere.
    pub fn from_coordinates(coordinates: &[Rational; 3]) -> Result<Self, NotOnSphere> {
        let (direction, length) = Vector::from_rationals(coordinates);
        let excess = direction.dot(&direction).cmp(&(&length * &length));
        if excess.is_ne() {
            return Err(NotOnSphere::WrongLength { too_long: excess.is_gt() });
        }
        Ok(Self { direction, length })
    }

    /// The point on a ray, if its coordinates are rational.
    pub fn on_ray(ray: &Ray) -> Option<Self> {
        let squared = ray.0.dot(&ray.0);
        let length = squared.sqrt();
        (&length * &length == squared).then(|| Self { direction: ray.0.clone(), length })
    }

    /// `(s, t)`, or `None` for the north pole.
    pub fn to_stereographic(&self) -> Option<[Rational; 2]> {
        let [x, y, z] = &self.direction.0;
        let below_pole = &self.length - z;
        (!below_pole.is_zero()).then(|| [x, y].map(|value| Rational::reduced(value, &below_pole)))
    }

    /// `(x, y, z)`.
    pub fn coordinates(&self) -> [Rational; 3] {
        self.direction.0.each_ref().map(|value| Rational::reduced(value, &self.length))
    }

    /// The mirror image in the equator.
    pub fn mirrored(mut self) -> Self {
        self.direction.0[2] = -&self.direction.0[2];
        self
    }

    /// An integer vector in this direction, and its length.
    pub(crate) fn into_parts(self) -> (Vector, Int) {
        (self.direction, self.length)
    }
}

impl PartialEq for SpherePoint {
    fn eq(&self, other: &Self) -> bool {
        &self.direction * &other.length == &other.direction * &self.length
    }
}

impl Eq for SpherePoint {}

impl Ray {
    /// The direction of a vector that is not zero.
    pub fn new(vector: Vector) -> Result<Self, NotOnSphere> {
        if vector.is_zero() { Err(NotOnSphere::Zero) } else { Ok(Self(vector)) }
    }

    /// The direction of three fractions that are not all zero.
    pub fn from_rationals(coordinates: &[Rational; 3]) -> Result<Self, NotOnSphere> {
        Self::new(Vector::from_rationals(coordinates).0)
    }

    /// The direction of a vector that is known not to be zero.
    pub(crate) fn nonzero(vector: Vector) -> Self {
        debug_assert!(!vector.is_zero());
        Self(vector)
    }

    /// An integer vector in this direction.
    #[inline]
    pub fn vector(&self) -> &Vector {
        &self.0
    }
}

impl From<SpherePoint> for Ray {
    fn from(point: SpherePoint) -> Self {
        Self(point.direction)
    }
}
