//! What a mesh reader returns, and the checks that all of them share.

use laguerre_exact_core::{Cells, Ray, VertexId};
use laguerre_float_front::{Coordinates, FloatMesh};

use crate::Format;
use crate::error::{Error, ErrorCode, Result};
use crate::limits;
use crate::position::{check_cartesian, check_degrees, check_radians};

/// Cells over vertices, as a file gives them. Whether they tile the sphere is not yet checked.
#[derive(Clone, Debug, PartialEq)]
pub enum Mesh {
    /// The vertices are exact directions.
    Exact(ExactMesh),
    /// The vertices are floats.
    Float(FloatMesh),
}

impl Mesh {
    /// Each cell's vertices.
    pub fn cells(&self) -> &Cells {
        match self {
            Self::Exact(mesh) => &mesh.cells,
            Self::Float(mesh) => &mesh.cells,
        }
    }

    /// Whether each cell lists its vertices in order round it.
    pub fn ordered(&self) -> bool {
        match self {
            Self::Exact(mesh) => mesh.ordered,
            Self::Float(mesh) => mesh.ordered,
        }
    }

    /// The same mesh, marked as listing each cell's vertices in any order.
    pub(crate) fn unordered(mut self) -> Self {
        match &mut self {
            Self::Exact(mesh) => mesh.ordered = false,
            Self::Float(mesh) => mesh.ordered = false,
        }
        self
    }

    /// A float mesh, if every vertex in use is a point of the sphere. The others may hold fill
    /// values, which are replaced. Every corner must be the number of a vertex.
    pub(crate) fn from_floats(mut coordinates: Coordinates, cells: Cells) -> Result<Self> {
        match &mut coordinates {
            Coordinates::Cartesian(points) => check_used(points, &cells, check_cartesian)?,
            Coordinates::Degrees(points) => check_used(points, &cells, check_degrees)?,
            Coordinates::Radians(points) => check_used(points, &cells, check_radians)?,
            _ => return Err(Error::unreadable("the coordinates are of an unknown kind")),
        }
        Ok(Self::Float(FloatMesh::new(coordinates, cells)))
    }
}

fn check_used<P: Copy>(
    points: &mut [P],
    cells: &Cells,
    check: impl Fn(P) -> Result<()>,
) -> Result<()> {
    if points.iter().all(|&point| check(point).is_ok()) {
        return Ok(());
    }
    for (cell, corners) in cells.iter().enumerate() {
        for vertex in corners {
            check(points[vertex.index()])
                .map_err(|error| error.at(format_args!("vertex {vertex}, in cell {cell}")))?;
        }
    }
    let used = cells.corners().first().ok_or_else(no_cells)?;
    let stand_in = points[used.index()];
    points.iter_mut().filter(|point| check(**point).is_err()).for_each(|point| *point = stand_in);
    Ok(())
}

fn no_cells() -> Error {
    Error::new(ErrorCode::NotATessellation, "the file has no cells")
}

/// Cells over exact directions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExactMesh {
    /// The direction of each vertex.
    pub rays: Vec<Ray>,
    /// Each cell's vertices.
    pub cells: Cells,
    /// Whether each cell lists its vertices in order round it, in either winding.
    pub ordered: bool,
}

impl ExactMesh {
    /// A mesh whose cells list their vertices in order.
    pub fn new(rays: Vec<Ray>, cells: Cells) -> Self {
        Self { rays, cells, ordered: true }
    }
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
}

impl MeshFile {
    pub(crate) fn new(mesh: Mesh, format: Format, notes: Vec<String>) -> Result<Self> {
        if mesh.cells().is_empty() { Err(no_cells()) } else { Ok(Self { mesh, format, notes }) }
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
    pub(crate) fn current(&self) -> usize {
        self.cells.len()
    }

    /// Adds a corner, numbered from 0, of a mesh with this many vertices.
    #[inline]
    pub(crate) fn corner(&mut self, vertex: usize, vertices: usize) -> Result<()> {
        if vertex >= vertices {
            return Err(Error::unreadable(format!(
                "there is no vertex {vertex}: the file has {vertices}, numbered from 0"
            )));
        }
        limits::check_vertices(vertex + 1)?;
        limits::check_corners(self.cells.corners().len() + self.open.len() + 1)?;
        limits::push(&mut self.open, VertexId::new(vertex))
    }

    /// Ends the cell being gathered.
    #[inline]
    pub(crate) fn close(&mut self) -> Result<()> {
        limits::check_cells(self.cells.len() + 1)?;
        self.cells.push(self.open.drain(..));
        Ok(())
    }

    pub(crate) fn finish(self) -> Cells {
        self.cells
    }
}
