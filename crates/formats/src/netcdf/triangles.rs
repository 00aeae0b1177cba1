//! What the triangular meshes of FESOM, FVCOM and WAVEWATCH III share.

use laguerre_exact_core::Cells;
use laguerre_float_front::{Coordinates, Mesh};

use super::coordinates::{Vertices, angles, stated_unit, zipped};
use super::dataset::{Dataset, Variable};
use super::rows::Connectivity;
use crate::circles::Unit;
use crate::error::Result;

/// The variable of this name, if it can be a table of triangles.
pub(super) fn table<'a>(file: &'a Dataset, name: &str) -> Option<Variable<'a>> {
    file.get(name).filter(|it| matches!(it.sizes()[..], [.., 3, _] | [.., _, 3]))
}

/// Vertices in the stated unit, or else in degrees.
pub(super) fn in_degrees<'a>(
    axes: [Variable<'a>; 2],
    notes: &mut Vec<String>,
) -> Result<Vertices<'a>> {
    let unit = stated_unit(&axes)?.unwrap_or(Unit::Degrees);
    Ok(angles(zipped(axes)?, axes[0], Some(unit), notes))
}

pub(super) fn in_plane<'a>(axes: [Variable; 2]) -> Result<Vertices<'a>> {
    Ok(Coordinates::Planar(zipped(axes)?).into())
}

/// The cells of a table that counts from 1, and lies either way round. `usual` names its dimension
/// of cells, which only matters where there are three.
pub(super) fn cells(
    table: Variable,
    usual: &[&str],
    vertices: usize,
    notes: &mut Vec<String>,
) -> Result<Cells> {
    let last_two = || table.dimension_names().into_iter().zip(table.sizes()).rev().take(2);
    let along =
        last_two().find(|it| it.1 != 3).or_else(|| last_two().find(|it| usual.contains(&it.0)));
    let first = table.number("start_index").unwrap_or(1.0);
    Connectivity::read(table, None, along.map(|it| it.0))?.cells(first, vertices, notes)
}

pub(super) fn mesh(
    table: Variable,
    usual: &[&str],
    vertices: Vertices,
    notes: &mut Vec<String>,
) -> Result<Mesh> {
    let cells = cells(table, usual, vertices.len(), notes)?;
    vertices.mesh(cells)
}
