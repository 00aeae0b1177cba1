//! What a circle reader returns, and the checks that all of them share.

use std::f64::consts::FRAC_PI_2;
use std::ops::Deref;

use laguerre_exact_core::{CellId, Pole};
use laguerre_float_front::{Coordinates, FloatMesh, Mesh};

use crate::error::{Cause, Place, Result};
use crate::{MeshFile, Property, RadiusUnit};

/// The circles that generate a diagram. Circle `i` belongs to cell `i`.
#[derive(Clone, Debug, PartialEq)]
pub enum Circles {
    /// Float centres and radii.
    Sites {
        /// The centre of each circle.
        centres: Coordinates,
        /// Radians, with `0 <= r < π/2`. `None` if the file gives no radii. Those of another unit
        /// are rounded here, and a [`CircleFile`] has them as they were given.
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
    /// A sentence for each guess that the reader made, and each thing that it left out and may have
    /// been meant: a radius, a weight or a row.
    pub warnings: Vec<String>,
    /// The radii from which those of `circles` were rounded, if their unit is not the radian.
    given: Option<Radii>,
}

/// Radii in their own unit.
pub(crate) type Radii = (Vec<f64>, RadiusUnit);

impl From<Circles> for CircleFile {
    fn from(circles: Circles) -> Self {
        Self { circles, properties: Vec::new(), warnings: Vec::new(), given: None }
    }
}

impl CircleFile {
    /// What a reader found. Cartesian centres are seen from whichever of `origins` suits them.
    pub(crate) fn of_sites(
        centres: Coordinates,
        radii: Option<Radii>,
        origins: [Option<[f64; 3]>; 2],
    ) -> Result<Self> {
        let circles = crate::centre::of_circles(Circles::Sites { centres, radii: None }, origins)?;
        let mut file = Self::from(circles);
        if let Some((radii, unit)) = radii {
            file.set_radii(radii, unit)?;
        }
        Ok(file)
    }

    /// Replaces the radii. It is an error if the circles are planes. The number and the range of
    /// the radii are checked where they are used.
    pub fn set_radii(&mut self, radii: Vec<f64>, unit: RadiusUnit) -> Result<()> {
        let Circles::Sites { radii: radians, .. } = &mut self.circles else {
            return Err(Cause::Conflict.error("planes take no radii"));
        };
        *radians = Some(radii.iter().map(|&radius| unit.to_radians(radius)).collect());
        self.given = (unit != RadiusUnit::Radians).then_some((radii, unit));
        Ok(())
    }
}

/// [`Circles`], a [`CircleFile`], or a pointer to either. Only the file knows radii in degrees or
/// metres as they were given, so pass the file for a proof about the file.
///
/// ```
/// use laguerre_formats::{AsCircles, RadiusUnit, ReadOptions, read_circles_with};
///
/// let file = read_circles_with(b"lon,lat,radius\n0,90,30\n", &ReadOptions::default())?;
/// assert_eq!(file.given_radii(), Some((&[30.0][..], RadiusUnit::Degrees)));
/// assert_eq!(file.circles.given_radii(), Some((&[30_f64.to_radians()][..], RadiusUnit::Radians)));
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub trait AsCircles {
    /// The circles, with any radii rounded to radians.
    fn as_circles(&self) -> &Circles;

    /// The radii of float circles in their own unit, if they have radii.
    ///
    /// Once any radius in [`CircleFile::circles`] has been changed, all the radians there count,
    /// and what the file gave does not.
    fn given_radii(&self) -> Option<(&[f64], RadiusUnit)>;
}

impl AsCircles for Circles {
    fn as_circles(&self) -> &Circles {
        self
    }

    fn given_radii(&self) -> Option<(&[f64], RadiusUnit)> {
        match self {
            Self::Sites { radii, .. } => Some((radii.as_deref()?, RadiusUnit::Radians)),
            Self::Poles(_) => None,
        }
    }
}

impl AsCircles for CircleFile {
    fn as_circles(&self) -> &Circles {
        &self.circles
    }

    fn given_radii(&self) -> Option<(&[f64], RadiusUnit)> {
        let (radians, _) = self.circles.given_radii()?;
        // `circles` is public, so it may have been changed since the file was read.
        Some(match &self.given {
            Some((given, unit)) if round_to(given, *unit, radians) => (given, *unit),
            _ => (radians, RadiusUnit::Radians),
        })
    }
}

impl<P: Deref<Target: AsCircles>> AsCircles for P {
    fn as_circles(&self) -> &Circles {
        (**self).as_circles()
    }

    fn given_radii(&self) -> Option<(&[f64], RadiusUnit)> {
        (**self).given_radii()
    }
}

/// Whether rounding the `given` radii gives just these `radians`.
pub(crate) fn round_to(given: &[f64], unit: RadiusUnit, radians: &[f64]) -> bool {
    given.iter().map(|&radius| unit.to_radians(radius)).eq(radians.iter().copied())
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
    /// Longitudes and latitudes in this unit.
    pub(crate) fn coordinates(self, points: Vec<[f64; 2]>) -> Coordinates {
        match self {
            Self::Degrees => Coordinates::Degrees(points),
            Self::Radians => Coordinates::Radians(points),
        }
    }
}
