//! Meshes and circles that a program holds, put through the checks that those of a file get.

use laguerre_exact_core::Defect;
use laguerre_float_front::{Coordinates, Mesh};

use crate::error::{Cause, Error, Result};
use crate::json_circles::check_plane;
use crate::mesh::checked_floats;
use crate::position::{check_degrees, check_radians};
use crate::{CircleFile, Circles, Format, MeshFile, centre, circles, limits};

impl MeshFile {
    /// A mesh as if it had been read from JSON with this `center`. It must be within the limits, and
    /// each vertex in use must exist and be a point. Centres that are no points are dropped.
    pub fn checked(mesh: Mesh, center: Option<[f64; 3]>) -> std::result::Result<Self, Error> {
        let (cells, vertices) = match &mesh {
            Mesh::Exact(mesh) => (&mesh.cells, mesh.rays.len()),
            Mesh::Float(mesh) => (&mesh.cells, mesh.coordinates.len()),
        };
        limits::CELLS.check(cells.len())?;
        limits::CORNERS.check(cells.corners().len())?;
        limits::VERTICES.check(vertices)?;
        for cell in cells.ids() {
            if let Some(&vertex) = cells[cell].iter().find(|it| it.index() >= vertices) {
                return Err(
                    Cause::OutOfRange.error(Defect::UnknownVertex(cell, vertex).to_string())
                );
            }
        }
        let mut file = centre::apply(Self::new(mesh, Format::Json, Vec::new())?, center)?;
        if file.center.is_none()
            && let Mesh::Float(mesh) = file.mesh
        {
            file.mesh = checked_floats(mesh)?;
        }
        Ok(file)
    }
}

impl CircleFile {
    /// Circles as if they had been read from JSON with this `center`. Each centre must be a point of
    /// the sphere, and each plane must meet it.
    pub fn checked(given: Circles, center: Option<[f64; 3]>) -> std::result::Result<Self, Error> {
        fn each<T>(items: &[T], check: impl Fn(&T) -> Result<()>) -> Result<()> {
            let mut numbered = items.iter().enumerate();
            numbered
                .try_for_each(|(number, it)| check(it).map_err(|it| it.at(circles::place(number))))
        }
        limits::CIRCLES.check(given.len())?;
        match &given {
            Circles::Poles(poles) => {
                each(poles, |it| check_plane(it.numerator(), it.denominator()))
            }
            Circles::Sites { centres: Coordinates::Degrees(all), .. } => {
                each(all, |&it| check_degrees(it))
            }
            Circles::Sites { centres: Coordinates::Radians(all), .. } => {
                each(all, |&it| check_radians(it))
            }
            Circles::Sites { .. } => Ok(()),
        }?;
        centre::of_circles(given, [center, None]).map(Self::from)
    }
}
