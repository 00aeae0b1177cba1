//! The units in which a radius may be given.

use std::f64::consts::FRAC_PI_2;

use crate::circles::{MAX_RADIUS, Unit};
use crate::error::{Cause, Result};

/// The Earth's mean radius in tenths of a metre, for radii that are lengths.
const EARTH_DECIMETRES: u32 = 63_710_088;
/// The same in metres, rounded.
pub(crate) const EARTH: f64 = EARTH_DECIMETRES as f64 / 10.0;

/// The unit of a circle's radius. A length lies on a sphere whose radius is exactly 6371008.8 m.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RadiusUnit {
    /// Radians.
    Radians,
    /// Degrees.
    Degrees,
    /// Metres on the Earth.
    Metres,
    /// Kilometres on the Earth.
    Kilometres,
}

impl RadiusUnit {
    /// Every unit.
    pub const ALL: &[Self] = &[Self::Radians, Self::Degrees, Self::Metres, Self::Kilometres];

    /// `rad`, `deg`, `m` or `km`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Radians => "rad",
            Self::Degrees => "deg",
            Self::Metres => "m",
            Self::Kilometres => "km",
        }
    }

    /// One of this unit in radians, as a numerator and a denominator. `None` for the degree, which
    /// is no fraction of a radian.
    pub fn as_fraction(self) -> Option<[u32; 2]> {
        match self {
            Self::Radians => Some([1, 1]),
            Self::Degrees => None,
            Self::Metres => Some([10, EARTH_DECIMETRES]),
            Self::Kilometres => Some([10_000, EARTH_DECIMETRES]),
        }
    }

    /// The double nearest to a right angle. A radius must be less, and so is less than the true
    /// right angle by at least half a step between doubles.
    pub fn right_angle(self) -> f64 {
        match self {
            Self::Radians => FRAC_PI_2,
            Self::Degrees => 90.0,
            Self::Metres => 10_007_557.221_017_962,
            Self::Kilometres => 10_007.557_221_017_962,
        }
    }

    /// A radius in radians, rounded. One that is in range stays so.
    pub fn to_radians(self, radius: f64) -> f64 {
        let radians = match self {
            Self::Radians => radius,
            Self::Degrees => radius.to_radians(),
            Self::Metres => radius / EARTH,
            Self::Kilometres => radius * 1e3 / EARTH,
        };
        if radius < self.right_angle() { radians.min(MAX_RADIUS) } else { radians }
    }

    /// Gives back a radius that is in range.
    pub(crate) fn checked(self, radius: f64) -> Result<f64> {
        if (0.0..self.right_angle()).contains(&radius) {
            return Ok(radius);
        }
        let limit = match self {
            Self::Radians => "pi/2 radians".to_owned(),
            Self::Degrees => "90 degrees".to_owned(),
            _ => format!("{:.3} {}, which is 90 degrees", self.right_angle(), self.as_str()),
        };
        let message = format!("radius {radius:?} must be at least 0 and less than {limit}");
        Err(Cause::OffSphere.error(message).with_value(radius))
    }
}

impl From<Unit> for RadiusUnit {
    fn from(unit: Unit) -> Self {
        match unit {
            Unit::Degrees => Self::Degrees,
            Unit::Radians => Self::Radians,
        }
    }
}
