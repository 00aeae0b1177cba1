//! Longitudes and latitudes that a reader works on before it has cells.

use std::f64::consts::TAU;

use laguerre_exact_core::{Cells, Xyz};
use laguerre_float_front::{Coordinates, Mesh};

use super::coordinates::{angles, stated_unit, zipped};
use super::dataset::Variable;
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::{float_mesh, with_centres};

/// Points of the sphere, in a unit that is settled.
pub(super) struct Points {
    pub(super) angles: Vec<[f64; 2]>,
    pub(super) unit: Unit,
    /// As [`FloatMesh::rounding`](laguerre_float_front::FloatMesh::rounding).
    pub(super) rounding: Option<f64>,
}

impl Points {
    /// One point from each position of two variables. `usual` is the convention's unit.
    pub(super) fn read(
        axes: [Variable; 2],
        usual: Option<Unit>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        Self::new(zipped(axes)?, axes, stated_unit(&axes)?.or(usual), notes)
    }

    /// The same, whatever unit the variables state.
    pub(super) fn in_degrees(axes: [Variable; 2], notes: &mut Vec<String>) -> Result<Self> {
        Self::new(zipped(axes)?, axes, Some(Unit::Degrees), notes)
    }

    /// The longitudes of one axis and then the latitudes of another, each paired with the first
    /// value of the other.
    pub(super) fn of_axes(
        axes: [Variable; 2],
        usual: Option<Unit>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        limits::CELLS.check(axes[0].count().saturating_mul(axes[1].count()))?;
        let (lons, lats) = (axes[0].values()?, axes[1].values()?);
        let (Some(&lon), Some(&lat)) = (lons.first(), lats.first()) else {
            return Err(Cause::NoCells.error("an axis of the grid is empty"));
        };
        let cross = lons.iter().map(|&it| [it, lat]).chain(lats.iter().map(|&it| [lon, it]));
        Self::new(cross.collect(), axes, stated_unit(&axes)?.or(usual), notes)
    }

    fn new(
        stored: Vec<[f64; 2]>,
        axes: [Variable; 2],
        stated: Option<Unit>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        for (axis, variable) in axes.iter().enumerate() {
            if stored.iter().any(|point| !point[axis].is_finite()) {
                return Err(variable.error(Cause::OffSphere, "a coordinate is missing or infinite"));
            }
        }
        // With no cell to blame, a point that is off the sphere comes back as a lack of cells.
        let mesh = angles(stored, axes[0], stated, notes).mesh(Cells::default());
        let mesh = mesh.map_err(|error| match error.cause() {
            Cause::NoCells => axes[1].error(Cause::OffSphere, "a latitude is past the pole"),
            _ => error,
        })?;
        let Mesh::Float(mesh) = mesh else { unreachable!("angles are floats") };
        let rounding = mesh.rounding;
        match (mesh.coordinates, stated) {
            (Coordinates::Degrees(angles), _) => Ok(Self { angles, unit: Unit::Degrees, rounding }),
            (Coordinates::Radians(angles), Some(unit)) => Ok(Self { angles, unit, rounding }),
            _ => Err(axes[0].error(
                Cause::Conflict,
                "no unit is stated, and the angles may be radians or degrees; set its attribute \
                 units to one of them",
            )),
        }
    }

    /// Other points in the same unit, and as rounded.
    pub(super) fn with(&self, angles: Vec<[f64; 2]>) -> Self {
        Self { angles, ..*self }
    }

    /// The points at these positions.
    pub(super) fn select(&self, positions: impl Iterator<Item = usize>) -> Result<Self> {
        let mut angles = Vec::new();
        for at in positions {
            limits::push(&mut angles, self.angles[at])?;
        }
        Ok(self.with(angles))
    }

    /// A whole turn, in this unit.
    pub(super) fn turn(&self) -> f64 {
        if self.unit == Unit::Degrees { 360.0 } else { TAU }
    }

    pub(super) fn coordinates(self) -> Coordinates {
        self.unit.coordinates(self.angles)
    }

    pub(super) fn units(&self) -> Result<Vec<Xyz>> {
        Ok(self.unit.coordinates(self.angles.clone()).units()?)
    }

    /// The rounding that the file declares or the numbers show, whichever is coarser.
    pub(super) fn seen_rounding(&self) -> f64 {
        self.unit.coordinates(self.angles.clone()).rounding().max(self.rounding.unwrap_or(0.0))
    }

    /// The mesh that has these points for its vertices.
    pub(super) fn mesh(self, cells: Cells, centres: Option<Self>) -> Result<Mesh> {
        let rounding = self.rounding;
        let mut mesh = float_mesh(self.coordinates(), cells)?;
        if let Mesh::Float(mesh) = &mut mesh {
            mesh.rounding = rounding;
        }
        Ok(with_centres(mesh, |_| centres.map(Self::coordinates)))
    }
}

/// Every longitude with every latitude, the longitude varying fastest.
pub(super) fn product(lons: &[f64], lats: &[f64]) -> Result<Vec<[f64; 2]>> {
    let mut points = limits::reserved(lons.len().saturating_mul(lats.len()))?;
    points.extend(lats.iter().flat_map(|&lat| lons.iter().map(move |&lon| [lon, lat])));
    Ok(points)
}

/// The longitudes of the first `columns` points and the latitudes of the rest.
pub(super) fn axis_values(cross: &Points, columns: usize) -> [Vec<f64>; 2] {
    let (lons, lats) = cross.angles.split_at(columns);
    [lons.iter().map(|it| it[0]).collect(), lats.iter().map(|it| it[1]).collect()]
}
