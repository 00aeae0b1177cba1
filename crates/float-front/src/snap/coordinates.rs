//! Float coordinates: the directions that they name, with a bound on the error of computing them,
//! and their other forms.

use std::borrow::Cow;
use std::f64::consts::TAU;

use laguerre_exact_core::{Int, ROUNDOFF, Rational, Vector, VertexId, Xyz};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Integer};
use rayon::prelude::*;

use super::MeshError;

/// Float coordinates, one entry for each vertex or site.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Coordinates {
    /// `(x, y, z)` at any distance from the centre.
    Cartesian(Vec<[f64; 3]>),
    /// `(longitude, latitude)` in degrees.
    Degrees(Vec<[f64; 2]>),
    /// `(longitude, latitude)` in radians.
    Radians(Vec<[f64; 2]>),
    /// `(x, y)` in a plane, in any unit. Each stands for the direction `(x, y, 1)`.
    Planar(Vec<[f64; 2]>),
}

impl Coordinates {
    /// The number of points.
    pub fn len(&self) -> usize {
        match self {
            Self::Cartesian(points) => points.len(),
            Self::Degrees(points) | Self::Radians(points) | Self::Planar(points) => points.len(),
        }
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// `(longitude, latitude)` in degrees, the same on every machine.
    pub fn to_degrees(&self) -> Cow<'_, [[f64; 2]]> {
        // The rounding of the product grows with the angle, so whole turns come off first.
        let convert = |angle: f64| match angle.abs() <= TAU {
            true => angle.to_degrees(),
            false => libm::atan2(libm::sin(angle), libm::cos(angle)).to_degrees(),
        };
        match self {
            Self::Degrees(points) => Cow::Borrowed(points),
            Self::Radians(points) => points.iter().map(|point| point.map(convert)).collect(),
            Self::Cartesian(points) => points.iter().map(|&point| Xyz(point).lon_lat()).collect(),
            Self::Planar(points) => {
                points.iter().map(|&[x, y]| Xyz([x, y, 1.0]).lon_lat()).collect()
            }
        }
    }

    /// `(x, y, z)`: as they are, or else of unit length.
    pub fn to_cartesian(&self) -> Cow<'_, [[f64; 3]]> {
        match self {
            Self::Cartesian(points) => Cow::Borrowed(points),
            _ => (0..self.len()).map(|vertex| self.unit(vertex).0).collect(),
        }
    }

    /// A unit vector for each vertex, within `1.2e-15` radians of its true direction.
    pub fn units(&self) -> Result<Vec<Xyz>, MeshError> {
        let units: Vec<_> =
            VertexId::par_range(self.len()).map(|vertex| self.unit(vertex.index())).collect();
        match units.iter().position(|&unit| !is_unit(unit)) {
            Some(vertex) => Err(MeshError::NoDirection(VertexId::new(vertex))),
            None => Ok(units),
        }
    }

    pub(super) fn checked_unit(&self, vertex: usize) -> Result<Xyz, MeshError> {
        Some(self.unit(vertex))
            .filter(|&unit| is_unit(unit))
            .ok_or(MeshError::NoDirection(VertexId::new(vertex)))
    }

    /// A bound on the angle between a result of [`Self::units`] and the true direction.
    ///
    /// Dividing by the length changes each coordinate by a factor within `u` of one. A sine or
    /// cosine is off by `1.2u` from the reduced angle and by under one unit in the last place,
    /// at most `u`, from `libm`; so each pair of them is off by `3.2u`, and the products add `u`.
    pub(super) fn unit_error(&self) -> f64 {
        match self {
            Self::Cartesian(_) | Self::Planar(_) => 1.1 * ROUNDOFF,
            Self::Degrees(_) | Self::Radians(_) => 10.0 * ROUNDOFF,
        }
    }

    fn unit(&self, vertex: usize) -> Xyz {
        let scaled = |point: [f64; 3]| {
            // A power of two changes no digit, so it is needed only against overflow and underflow.
            if point.iter().all(|x| *x == 0.0 || (1e-70..1e70).contains(&x.abs())) {
                return Xyz(point).unit();
            }
            let (_, exponent) = libm::frexp(Xyz(point).largest());
            Xyz(point.map(|x| libm::scalbn(x, -exponent))).unit()
        };
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = match self {
            Self::Cartesian(points) => return scaled(points[vertex]),
            Self::Planar(points) => return scaled([points[vertex][0], points[vertex][1], 1.0]),
            Self::Degrees(points) => points[vertex].map(sin_cos_degrees),
            Self::Radians(points) => points[vertex].map(libm::sincos),
        };
        Xyz([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat])
    }

    /// An integer vector within `2^-bits` radians of a vertex's direction, and exactly in it for
    /// Cartesian coordinates. `None` if the vertex has no direction or does not exist.
    pub fn precise_direction(&self, vertex: VertexId, bits: u32) -> Option<Vector> {
        let precision = u64::from(bits) + 8;
        let exactly = |point: [f64; 3]| {
            let [x, y, z] = point.map(Rational::from_f64);
            Some(Vector::from_rationals(&[x?, y?, z?]).0).filter(|vector| !vector.is_zero())
        };
        let (angles, period) = match self {
            Self::Cartesian(points) => return exactly(*points.get(vertex.index())?),
            Self::Planar(points) => {
                return points.get(vertex.index()).and_then(|&[x, y]| exactly([x, y, 1.0]));
            }
            Self::Degrees(points) => (points.get(vertex.index())?, Some(360)),
            Self::Radians(points) => (points.get(vertex.index())?, None),
        };
        angles.iter().all(|angle| angle.is_finite()).then_some(())?;
        let [[sin_lon, cos_lon], [sin_lat, cos_lat]] = angles.map(|angle| {
            let (sin, cos, ..) = match period {
                Some(period) => Float::from(angle).sin_cos_with_period_prec(period, precision),
                None => Float::from(angle).sin_cos_prec(precision),
            };
            [sin, cos].map(|value| scaled_to_int(&value, precision.cast_signed()))
        });
        let up: Int = sin_lat << precision;
        Some(Vector([&cos_lat * cos_lon, cos_lat * sin_lon, up]))
    }
}

/// A point with no direction gives no unit vector.
fn is_unit(unit: Xyz) -> bool {
    (0.5..2.0).contains(&unit.dot(unit))
}

/// `value · 2^exponent`, rounded; zero if that is not a number.
pub(crate) fn scaled_to_int(value: &Float, exponent: i64) -> Int {
    if !value.is_finite() {
        return Int::ZERO;
    }
    let value = Integer::rounding_from(value << exponent, Nearest).0;
    Int::from_limbs(value < 0, &value.unsigned_abs_ref().to_limbs_asc())
}

/// Takes off whole quarter turns first, which is exact, so that `90°` gives exactly `(1, 0)`.
fn sin_cos_degrees(angle: f64) -> (f64, f64) {
    let angle = angle % 360.0;
    let quarters = (angle / 90.0).round();
    let (sin, cos) = libm::sincos((angle - 90.0 * quarters).to_radians());
    match quarters as i32 & 3 {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}
