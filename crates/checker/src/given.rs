//! What the checker is given besides a certificate: numbers as they were read, and hints.

use num_bigint::BigInt;

use crate::store::{Lists, Rays};

/// The vertices of a mesh, or the centres of circles, as they were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Points {
    /// Exact directions.
    Rays(Rays),
    /// Exact points of a plane: `(x, y, w)` with `w > 0` for `(x / w, y / w)`.
    ExactPlanar(Rays),
    /// Directions `(x, y, z)` of any length.
    Cartesian(Vec<[f64; 3]>),
    /// Longitudes and latitudes in degrees.
    Degrees(Vec<[f64; 2]>),
    /// Longitudes and latitudes in radians.
    Radians(Vec<[f64; 2]>),
    /// Points of a plane.
    Planar(Vec<[f64; 2]>),
}

impl Points {
    /// Whether two float points have the same numbers.
    pub(crate) fn are_same(&self, a: usize, b: usize) -> bool {
        match self {
            Self::Rays(_) | Self::ExactPlanar(_) => false,
            Self::Cartesian(points) => points[a] == points[b],
            Self::Degrees(points) | Self::Radians(points) | Self::Planar(points) => {
                points[a] == points[b]
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Rays(rays) | Self::ExactPlanar(rays) => rays.0.len(),
            Self::Cartesian(points) => points.len(),
            Self::Degrees(points) | Self::Radians(points) | Self::Planar(points) => points.len(),
        }
    }
}

/// A mesh as it was read. Nothing is assumed of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mesh {
    /// The vertices. One that no cell lists may be anything.
    pub points: Points,
    /// Each cell's vertices.
    pub cells: Lists,
    /// Whether each cell is the convex cone of its vertices, which then come in any order.
    pub cones: bool,
}

impl Mesh {
    /// A mesh whose cells list their vertices in order, in either winding.
    pub fn new(points: Points, cells: Lists) -> Self {
        Self { points, cells, cones: false }
    }
}

/// How a mesh was prepared for the solver. The checker holds each item against the mesh as it was
/// read. An exact mesh that shares its vertices and lists them in order needs none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Hints {
    /// For floats, an exact ray for each vertex.
    pub snapped: Rays,
    /// For floats, a bound in radians on the angle from each vertex to the ray that stands for it.
    pub slack: f64,
    /// A second ray for some vertices, with a smaller slack of its own.
    pub sharp: Vec<(usize, [BigInt; 3], f64)>,
    /// Each vertex that was welded away, with the one that stands for it.
    pub welds: Vec<[usize; 2]>,
    /// For cones, the boundary of each, anticlockwise and before welding.
    pub boundaries: Lists,
    /// The cells after welding, if the certificate winds them otherwise than the file does.
    pub rings: Option<Lists>,
    /// For an `open` fault that names no edge: the ends of one.
    pub open_edge: Option<[usize; 2]>,
}

/// The unit of an angle. A length is an arc of a sphere whose radius is 6,371,008.8 m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum AngleUnit {
    Radians,
    Degrees,
    Metres,
    Kilometres,
}

/// Float circles as they were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sites {
    /// The centres, which are floats on the sphere.
    pub centres: Points,
    /// A radius for each; `None` if they are all equal.
    pub radii: Option<(Vec<f64>, AngleUnit)>,
}

impl Sites {
    /// Circles with these centres and radii.
    pub fn new(centres: Points, radii: Option<(Vec<f64>, AngleUnit)>) -> Self {
        Self { centres, radii }
    }
}

/// The poles of the circles that a mesh is audited against.
#[non_exhaustive]
pub enum Circles<'a> {
    /// `[a, b, c, d]` for each: the plane `ax + by + cz = d`, with `d > 0`.
    Planes(Vec<[BigInt; 4]>),
    /// Circles whose poles are irrational.
    Floats(&'a dyn FloatCircles),
}

/// The digits of irrational poles. [`verify_audit`](crate::verify_audit) takes them on trust, and
/// [`file::verify_audit`](crate::file::verify_audit) holds them against the [`Sites`].
pub trait FloatCircles: Sync {
    /// The number of circles.
    fn count(&self) -> usize;
    /// A circle's pole times `2^bits`, each coordinate off by less than 2.
    fn pole(&self, circle: usize, bits: u32) -> [BigInt; 3];
    /// True only if the poles of two circles are exactly equal, those of three exactly on a line,
    /// or those of four exactly in a plane.
    fn are_tied(&self, circles: &[usize]) -> bool;
}
