//! The centres that a file stores for its cells. No fault in them fails the read.

use std::panic::{AssertUnwindSafe, catch_unwind};

use laguerre_float_front::{Coordinates, FloatMesh, Mesh};

use super::coordinates::{stated_unit, zipped};
use super::dataset::Variable;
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

/// The mesh, with the centres of the first source that has a valid one for each cell.
pub(super) fn stored<'a>(
    mesh: Mesh,
    sources: impl IntoIterator<Item = Option<Source<'a>>>,
) -> Mesh {
    let add = |mesh, source| guarded(mesh, |mesh| read(source, mesh));
    sources.into_iter().flatten().fold(mesh, add)
}

/// The mesh, with the centres of a variable that has a row for each cell.
pub(super) fn stored_rows(mesh: Mesh, rows: Option<Variable>) -> Mesh {
    guarded(mesh, |mesh| {
        let rows = rows?;
        let [_, width] = rows.shape().ok().filter(|&[count, _]| count == mesh.cells.len())?;
        match (width, stated_unit(&[rows]).map(|unit| unit.or(vertex_unit(mesh)))) {
            (2 | 3, Ok(Some(unit))) => {
                let values = rows.values().ok()?;
                Some(unit.coordinates(values.chunks(width).map(|it| [it[0], it[1]]).collect()))
            }
            (3, _) => Some(Coordinates::Cartesian(rows.values().ok()?.as_chunks().0.to_vec())),
            _ => None,
        }
    })
}

fn guarded(mesh: Mesh, read: impl FnOnce(&FloatMesh) -> Option<Coordinates>) -> Mesh {
    with_centres(mesh, |mesh| catch_unwind(AssertUnwindSafe(|| read(mesh))).ok()?)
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
            Some(unit.coordinates(points(axes, count)?))
        }
    }
}

fn points<const N: usize>(axes: [Variable; N], count: usize) -> Option<Vec<[f64; N]>> {
    (axes[0].count() == count).then(|| zipped(axes).ok())?
}
