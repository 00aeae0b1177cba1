//! What a circle reader returns, and the checks that all of them share.

use std::f64::consts::FRAC_PI_2;

use laguerre_exact_core::{CellId, Pole};
use laguerre_float_front::{Coordinates, FloatMesh, Mesh};

use crate::error::{Cause, Place, Result};
use crate::{MeshFile, Property};

/// The circles that generate a diagram. Circle `i` belongs to cell `i`.
#[derive(Clone, Debug, PartialEq)]
pub enum Circles {
    /// Float centres and radii.
    Sites {
        /// The centre of each circle.
        centres: Coordinates,
        /// Radians, with `0 <= r < π/2`. `None` if the file gives no radii.
        radii: Option<Vec<f64>>,
    },
    /// Exact planes, each of which meets the sphere.
    Poles(Vec<Pole>),
}

impl Circles {
    /// The number of circles.
    pub fn len(&self) -> usize {
        match self {
            Self::Sites { centres, .. } => centres.len(),
            Self::Poles(poles) => poles.len(),
        }
    }

    /// Whether there are no circles.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// Circles, and what else their file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CircleFile {
    /// The circles, in file order.
    pub circles: Circles,
    /// The other columns or properties, in file order, with distinct names.
    pub properties: Vec<Property>,
    /// A sentence for each thing that looks like a radius or a weight and was not used.
    pub warnings: Vec<String>,
}

impl From<Circles> for CircleFile {
    fn from(circles: Circles) -> Self {
        Self { circles, properties: Vec::new(), warnings: Vec::new() }
    }
}

/// The centres that a mesh of the sphere stores.
pub(crate) fn centres_of(file: MeshFile) -> Result<Coordinates> {
    let reason = match file.mesh {
        mesh if mesh.is_planar() => {
            "expected circles on a sphere, but the file holds a planar mesh"
        }
        Mesh::Float(FloatMesh { centres: Some(centres), .. }) => return Ok(centres),
        _ => {
            "expected circles, but the file holds a mesh that stores no valid centre for each cell"
        }
    };
    Err(Cause::Unsupported.error(reason))
}

pub(crate) fn place(number: usize) -> Place {
    Place::Circle(CellId::new(number))
}

/// The largest radius that is read or written, in radians.
pub(crate) const MAX_RADIUS: f64 = FRAC_PI_2.next_down();

/// The unit of an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Degrees,
    Radians,
}

impl Unit {
    /// A radius in this unit, as radians.
    pub(crate) fn radius(self, value: f64) -> Result<f64> {
        let (radians, quarter_turn, range) = match self {
            Self::Degrees => (value.to_radians(), 90.0, "90 degrees"),
            Self::Radians => (value, FRAC_PI_2, "pi/2 radians"),
        };
        if !(0.0..quarter_turn).contains(&value) {
            let message = format!("radius {value:?} must be at least 0 and less than {range}");
            return Err(Cause::OffSphere.error(message).with_value(value));
        }
        Ok(radians.min(MAX_RADIUS))
    }

    /// Longitudes and latitudes in this unit.
    pub(crate) fn coordinates(self, points: Vec<[f64; 2]>) -> Coordinates {
        match self {
            Self::Degrees => Coordinates::Degrees(points),
            Self::Radians => Coordinates::Radians(points),
        }
    }
}
