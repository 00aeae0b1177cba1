//! The centres that a file stores for its cells. No fault in them fails the read.

use std::panic::{AssertUnwindSafe, catch_unwind};

use laguerre_float_front::{Coordinates, FloatMesh, Mesh};

use super::axis::{Axis, states_direction};
use super::coordinates::{angle_rows, stated_unit, zipped};
use super::dataset::{Dataset, Variable};
use crate::circles::Unit;
use crate::mesh::with_centres;

/// Variables that hold points.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Cartesian([Variable<'a>; 3]),
    Planar([Variable<'a>; 2]),
    /// Longitude and latitude, with the convention's unit for them if it has one.
    Angles([Variable<'a>; 2], Option<Unit>),
}

impl<'a> Source<'a> {
    fn file(self) -> &'a Dataset {
        match self {
            Self::Cartesian([it, ..]) | Self::Planar([it, _]) | Self::Angles([it, _], _) => {
                it.dataset
            }
        }
    }
}

/// The mesh, with the centres of the first source that has a valid one for each cell.
pub(super) fn stored<'a>(
    mesh: Mesh,
    sources: impl IntoIterator<Item = Option<Source<'a>>>,
) -> Mesh {
    let add = |mesh, source: Source| guarded(mesh, source.file(), |mesh| read(source, mesh));
    sources.into_iter().flatten().fold(mesh, add)
}

/// The mesh, with the centres of a variable that has a row for each cell.
pub(super) fn stored_rows(mesh: Mesh, rows: Option<Variable>) -> Mesh {
    let Some(rows) = rows else { return mesh };
    guarded(mesh, rows.dataset, |mesh| {
        let [_, width] = rows.shape().ok().filter(|&[count, _]| count == mesh.cells.len())?;
        match (width, stated_unit(&[rows]).map(|unit| unit.or(vertex_unit(mesh)))) {
            (2 | 3, Ok(Some(unit))) => {
                let signs = signs([rows; 2])?;
                Some(unit.coordinates(signed(angle_rows(rows, width).ok()?, signs)))
            }
            (3, _) => Some(Coordinates::Cartesian(rows.values().ok()?.as_chunks().0.to_vec())),
            _ => None,
        }
    })
}

fn guarded(
    mesh: Mesh,
    file: &Dataset,
    read: impl FnOnce(&FloatMesh) -> Option<Coordinates>,
) -> Mesh {
    with_centres(mesh, |mesh| file.aside(|| catch_unwind(AssertUnwindSafe(|| read(mesh)))).ok()?)
}

/// The factors that make these angles run east and north. Those that state no unit run as the
/// vertices do. Beside vertices that run west or south, plain `degrees` could mean either way.
fn signs([lon, lat]: [Variable; 2]) -> Option<[f64; 2]> {
    let sign = |angles: Variable, axis| {
        if states_direction(angles) || !angles.dataset.findings.borrow().reversed.contains(&axis) {
            return Some(1.0);
        }
        stated_unit(&[angles]).ok()?.is_none().then_some(-1.0)
    };
    Some([sign(lon, Axis::Longitude)?, sign(lat, Axis::Latitude)?])
}

fn signed(points: Vec<[f64; 2]>, signs: [f64; 2]) -> Vec<[f64; 2]> {
    points.into_iter().map(|[lon, lat]| [signs[0] * lon, signs[1] * lat]).collect()
}

/// Angles that state no unit share that of the vertices.
fn vertex_unit(mesh: &FloatMesh) -> Option<Unit> {
    match mesh.coordinates {
        Coordinates::Degrees(_) => Some(Unit::Degrees),
        Coordinates::Radians(_) => Some(Unit::Radians),
        _ => None,
    }
}

fn read(source: Source, mesh: &FloatMesh) -> Option<Coordinates> {
    let count = mesh.cells.len();
    match source {
        Source::Cartesian(axes) => points(axes, count).map(Coordinates::Cartesian),
        Source::Planar(axes) => points(axes, count).map(Coordinates::Planar),
        Source::Angles(axes, usual) => {
            let unit = stated_unit(&axes).ok()?.or(usual).or(vertex_unit(mesh))?;
            let signs = signs(axes)?;
            Some(unit.coordinates(signed(points(axes, count)?, signs)))
        }
    }
}

fn points<const N: usize>(axes: [Variable; N], count: usize) -> Option<Vec<[f64; N]>> {
    (axes[0].count() == count).then(|| zipped(axes).ok())?
}
