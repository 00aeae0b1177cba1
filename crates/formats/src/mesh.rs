//! What a mesh reader returns, and the checks that all of them share.

use laguerre_exact_core::{CellId, Cells, Ray, SpherePoint, VertexId};
use laguerre_float_front::{Coordinates, ExactMesh, FloatMesh, Mesh};

use crate::Format;
use crate::error::{Cause, Error, Place, Result};
use crate::limits;
use crate::position::{check_cartesian, check_degrees, check_planar, check_radians};

/// The same mesh, marked as listing each cell's vertices in any order.
pub(crate) fn unordered(mut mesh: Mesh) -> Mesh {
    match &mut mesh {
        Mesh::Exact(mesh) => mesh.ordered = false,
        Mesh::Float(mesh) => mesh.ordered = false,
    }
    mesh
}

/// An exact mesh whose rays stand for points of a plane.
pub(crate) fn planar_mesh(rays: Vec<Ray>, cells: Cells) -> Mesh {
    let mut mesh = ExactMesh::new(rays, cells);
    mesh.planar = true;
    Mesh::Exact(mesh)
}

/// The same mesh, with the centres that `read` finds if they are a valid point for each cell,
/// and lie in a plane just if the vertices do. It is not called if there are centres already.
pub(crate) fn with_centres(
    mut mesh: Mesh,
    read: impl FnOnce(&FloatMesh) -> Option<Coordinates>,
) -> Mesh {
    let planar = mesh.is_planar();
    let valid = |centres: &Coordinates| match (centres, planar) {
        (Coordinates::Cartesian(all), false) => all.iter().all(|&it| check_cartesian(it).is_ok()),
        (Coordinates::Degrees(all), false) => all.iter().all(|&it| check_degrees(it).is_ok()),
        (Coordinates::Radians(all), false) => all.iter().all(|&it| check_radians(it).is_ok()),
        (Coordinates::Planar(all), true) => all.iter().all(|&it| check_planar(it).is_ok()),
        _ => false,
    };
    if let Mesh::Float(mesh @ FloatMesh { centres: None, .. }) = &mut mesh {
        mesh.centres = read(mesh).filter(|it| it.len() == mesh.cells.len() && valid(it));
    }
    mesh
}

/// A float mesh, if every vertex in use is a point of the sphere or the plane. The others may
/// hold fill values, which are replaced. Every corner must be the number of a vertex.
pub(crate) fn float_mesh(mut coordinates: Coordinates, cells: Cells) -> Result<Mesh> {
    match &mut coordinates {
        Coordinates::Cartesian(points) => check_used(points, &cells, check_cartesian)?,
        Coordinates::Degrees(points) => check_used(points, &cells, check_degrees)?,
        Coordinates::Radians(points) => check_used(points, &cells, check_radians)?,
        Coordinates::Planar(points) => check_used(points, &cells, check_planar)?,
        _ => return Err(Cause::Unsupported.error("the coordinates are of an unknown kind")),
    }
    Ok(Mesh::Float(FloatMesh::new(coordinates, cells)))
}

/// The same mesh, through [`float_mesh`] and [`with_centres`].
pub(crate) fn checked_floats(mesh: FloatMesh) -> Result<Mesh> {
    let mut checked = with_centres(float_mesh(mesh.coordinates, mesh.cells)?, |_| mesh.centres);
    if let Mesh::Float(checked) = &mut checked {
        (checked.ordered, checked.rounding) = (mesh.ordered, mesh.rounding);
    }
    Ok(checked)
}

fn check_used<P: Copy>(
    points: &mut [P],
    cells: &Cells,
    check: impl Fn(P) -> Result<()>,
) -> Result<()> {
    if points.iter().all(|&point| check(point).is_ok()) {
        return Ok(());
    }
    for cell in cells.ids() {
        for &vertex in &cells[cell] {
            check(points[vertex.index()])
                .map_err(|error| error.at(Place::Vertex(vertex, Some(cell))))?;
        }
    }
    let used = cells.corners().first().ok_or_else(no_cells)?;
    let stand_in = points[used.index()];
    points.iter_mut().filter(|point| check(**point).is_err()).for_each(|point| *point = stand_in);
    Ok(())
}

/// Exact vertices, if every one in use is a point of the sphere. The north pole stands in for the others.
pub(crate) fn used_rays(
    found: Vec<Result<Ray>>,
    cells: &Cells,
    place: impl Fn(usize) -> Place,
) -> Result<Vec<Ray>> {
    let faults = cells
        .corners()
        .iter()
        .filter_map(|vertex| Some((vertex.index(), found[vertex.index()].as_ref().err()?)));
    if let Some((vertex, error)) = faults.min_by_key(|fault| fault.0) {
        return Err(error.clone().at(place(vertex)));
    }
    Ok(found
        .into_iter()
        .map(|ray| ray.unwrap_or_else(|_| SpherePoint::north_pole().into()))
        .collect())
}

fn no_cells() -> Error {
    Cause::NoCells.error("the file has no cells")
}

/// A mesh and how it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshFile {
    /// The mesh, with its cells in file order.
    pub mesh: Mesh,
    /// The format; for NetCDF, the convention.
    pub format: Format,
    /// What the reader did, one short phrase each, such as the padding that it dropped.
    pub notes: Vec<String>,
    /// The sphere's centre, if it is not the origin. The mesh has been moved so that it is.
    pub center: Option<[f64; 3]>,
    /// The same file read as circles, if it stores radii or planes beside its cells.
    pub circles: Option<crate::CircleFile>,
}

impl MeshFile {
    pub(crate) fn new(mesh: Mesh, format: Format, notes: Vec<String>) -> Result<Self> {
        if mesh.cells().is_empty() {
            return Err(no_cells());
        }
        Ok(Self { mesh, format, notes, center: None, circles: None })
    }
}

impl From<Mesh> for MeshFile {
    /// The mesh, as if it had been read from JSON.
    fn from(mesh: Mesh) -> Self {
        Self { mesh, format: Format::Json, notes: Vec::new(), center: None, circles: None }
    }
}

/// Gathers cells corner by corner, within the limits.
#[derive(Default)]
pub(crate) struct CellsBuilder {
    cells: Cells,
    open: Vec<VertexId>,
}

impl CellsBuilder {
    /// The number of the cell being gathered.
    pub(crate) fn current(&self) -> CellId {
        CellId::new(self.cells.len())
    }

    /// Adds a corner, numbered from 0, of a mesh with this many vertices.
    #[inline]
    pub(crate) fn corner(&mut self, vertex: usize, vertices: usize) -> Result<()> {
        if vertex >= vertices {
            let reason =
                format!("there is no vertex {vertex}: the file has {vertices}, numbered from 0");
            return Err(Cause::OutOfRange.error(reason).with_value(vertex));
        }
        limits::VERTICES.check(vertex + 1)?;
        limits::CORNERS.check(self.cells.corners().len() + self.open.len() + 1)?;
        limits::push(&mut self.open, VertexId::new(vertex))
    }

    /// Drops the corners of the cell being gathered.
    pub(crate) fn restart(&mut self) {
        self.open.clear();
    }

    /// Ends the cell being gathered.
    #[inline]
    pub(crate) fn close(&mut self) -> Result<()> {
        limits::CELLS.check(self.cells.len() + 1)?;
        self.cells.push(self.open.drain(..));
        Ok(())
    }

    /// Adds cells that were gathered apart.
    pub(crate) fn append(&mut self, Self { cells, .. }: Self) -> Result<()> {
        limits::CELLS.check(self.cells.len() + cells.len())?;
        limits::CORNERS.check(self.cells.corners().len() + cells.corners().len())?;
        cells.iter().for_each(|cell| self.cells.push(cell.iter().copied()));
        Ok(())
    }

    pub(crate) fn finish(self) -> Cells {
        self.cells
    }
}
