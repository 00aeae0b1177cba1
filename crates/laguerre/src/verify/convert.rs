//! Copies meshes and circles into the checker's own types, number for number. With the reader, this
//! is all that a proof takes on trust.

use laguerre_checker::file::{self, AngleUnit, Lists, Points, Rays};
use laguerre_exact_core::{Cells, Int, Pole, Ray, Vector};
use num_bigint::{BigInt, BigUint};

use crate::{AsCircles, Cause, Circles, Coordinates, Error, Mesh, RadiusUnit};

pub(super) fn mesh(mesh: &Mesh) -> Result<file::Mesh, Error> {
    let points = match mesh {
        Mesh::Exact(mesh) if mesh.planar => Points::ExactPlanar(rays(&mesh.rays)),
        Mesh::Exact(mesh) => Points::Rays(rays(&mesh.rays)),
        Mesh::Float(mesh) => points(&mesh.coordinates)?,
    };
    let mut copy = file::Mesh::new(points, lists(mesh.cells()));
    copy.cones = !mesh.ordered();
    Ok(copy)
}

/// `None` for exact planes.
pub(super) fn sites(circles: &dyn AsCircles) -> Result<Option<file::Sites>, Error> {
    let Circles::Sites { centres, .. } = circles.as_circles() else { return Ok(None) };
    let in_its_unit = |(radii, unit): (&[f64], RadiusUnit)| {
        let unit = match unit {
            RadiusUnit::Radians => AngleUnit::Radians,
            RadiusUnit::Degrees => AngleUnit::Degrees,
            RadiusUnit::Metres => AngleUnit::Metres,
            RadiusUnit::Kilometres => AngleUnit::Kilometres,
            _ => return Err(unknown("radii")),
        };
        Ok((radii.to_vec(), unit))
    };
    let radii = circles.given_radii().map(in_its_unit).transpose()?;
    Ok(Some(file::Sites::new(points(centres)?, radii)))
}

pub(super) fn planes(poles: &[Pole]) -> laguerre_checker::Circles<'static> {
    let plane = |pole: &Pole| {
        let [a, b, c] = &pole.numerator().0;
        [a, b, c, pole.denominator()].map(integer)
    };
    laguerre_checker::Circles::Planes(poles.iter().map(plane).collect())
}

fn points(coordinates: &Coordinates) -> Result<Points, Error> {
    Ok(match coordinates {
        Coordinates::Cartesian(points) => Points::Cartesian(points.clone()),
        Coordinates::Degrees(points) => Points::Degrees(points.clone()),
        Coordinates::Radians(points) => Points::Radians(points.clone()),
        Coordinates::Planar(points) => Points::Planar(points.clone()),
        _ => return Err(unknown("coordinates")),
    })
}

fn unknown(numbers: &str) -> Error {
    Cause::Unsupported.error(format!("the checker does not take {numbers} of this kind"))
}

pub(super) fn rays(rays: &[Ray]) -> Rays {
    Rays::gathered(rays.len(), |vertex| words(rays[vertex].vector()))
}

pub(super) fn lists(cells: &Cells) -> Lists {
    cells.iter().map(|cell| cell.iter().map(|vertex| vertex.index())).collect()
}

/// In machine words if it fits.
pub(super) fn words(ray: &Vector) -> Result<[i128; 3], [BigInt; 3]> {
    match ray.0.each_ref().map(Int::to_i128) {
        [Some(x), Some(y), Some(z)] => Ok([x, y, z]),
        _ => Err(vector(ray)),
    }
}

pub(super) fn vector(vector: &Vector) -> [BigInt; 3] {
    vector.0.each_ref().map(integer)
}

fn integer(value: &Int) -> BigInt {
    value.to_i128().map(BigInt::from).unwrap_or_else(|| {
        let bytes: Vec<_> = value.to_limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
        let magnitude = BigInt::from(BigUint::from_bytes_le(&bytes));
        if value.sign().is_lt() { -magnitude } else { magnitude }
    })
}
