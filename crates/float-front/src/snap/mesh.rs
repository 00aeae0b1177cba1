//! A mesh as a file gives it.

use std::borrow::Cow;

use laguerre_exact_core::{Cells, Ray, Tessellation, Xyz, order_cones, par_map};

use super::error::refusal;
use super::{Coordinates, MeshError, exact};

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

    /// Whether the vertices are points of a plane.
    pub fn is_planar(&self) -> bool {
        match self {
            Self::Exact(mesh) => mesh.planar,
            Self::Float(mesh) => matches!(mesh.coordinates, Coordinates::Planar(_)),
        }
    }

    /// The same vertices under other cells.
    pub fn with_cells(mut self, cells: Cells) -> Self {
        match &mut self {
            Self::Exact(mesh) => mesh.cells = cells,
            Self::Float(mesh) => (mesh.cells, mesh.centres) = (cells, None),
        }
        self
    }

    /// A unit vector for each vertex, within `1.2e-15` radians of its direction. One that no
    /// cell lists need not have a direction.
    pub fn units(&self) -> Result<Vec<Xyz>, MeshError> {
        match self {
            Self::Exact(mesh) => Ok(units_of(&mesh.rays)),
            Self::Float(mesh) => mesh.coordinates.units_under(&mesh.cells),
        }
    }
}

pub(super) fn units_of(rays: &[Ray]) -> Vec<Xyz> {
    par_map(rays, |ray| ray.vector().unit())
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
    /// Whether the rays stand for points of a plane: `(x, y, w)` with `w > 0` for `(x/w, y/w)`.
    pub planar: bool,
}

impl ExactMesh {
    /// A mesh whose cells list their vertices in order.
    pub fn new(rays: Vec<Ray>, cells: Cells) -> Self {
        Self { rays, cells, ordered: true, planar: false }
    }

    /// Each cell's vertices in order round it, even if they came as cones.
    pub fn rings(&self) -> Result<Cow<'_, Cells>, MeshError> {
        if self.ordered {
            return Ok(Cow::Borrowed(&self.cells));
        }
        order_cones(&self.rays, &self.cells).map(Cow::Owned).map_err(refusal)
    }

    /// The mesh, validated exactly. Cells may each have their own copies of the rays.
    pub fn into_tessellation(self) -> Result<Tessellation, MeshError> {
        let (cells, welds) = exact::join(&self)?;
        let cells = cells.into_owned();
        let listed = if self.ordered && welds.is_empty() { self.cells } else { cells.clone() };
        let locate =
            |defect, units: &[Xyz]| MeshError::locate(defect, &listed, units).of_whole(&listed);
        let valid = Tessellation::validate(self.rays, cells)
            .map_err(|(defect, units)| locate(defect, &units))?;
        if !self.ordered {
            exact::check_cones_lie_apart(&listed)
                .map_err(|defect| locate(defect, valid.units()))?;
        }
        Ok(valid)
    }
}

/// Cells over float vertices. Cells may share vertices, or each may list its own copies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatMesh {
    /// Where the vertices are.
    pub coordinates: Coordinates,
    /// Each cell's vertices.
    pub cells: Cells,
    /// Whether each cell lists its vertices in order round it, in either winding.
    pub ordered: bool,
    /// The centre that the file stores for each cell, if it stores one for every cell.
    pub centres: Option<Coordinates>,
    /// How far rounding may have moved a coordinate, if the file says so in a way that the numbers
    /// do not show: in radians, or in a plane as a length. It guides the default radius, and no proof.
    pub rounding: Option<f64>,
}

impl FloatMesh {
    /// A mesh whose cells list their vertices in order.
    pub fn new(coordinates: Coordinates, cells: Cells) -> Self {
        Self { coordinates, cells, ordered: true, centres: None, rounding: None }
    }
}
