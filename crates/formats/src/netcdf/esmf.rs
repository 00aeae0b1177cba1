//! ESMF unstructured meshes.

use laguerre_float_front::{Coordinates, Mesh};

use super::centres::stored_rows;
use super::coordinates::{Vertices, angle_rows, angles, stated_unit};
use super::dataset::{Dataset, Variable};
use super::repeats::{stated_shape, without_repeats};
use super::rows::Connectivity;
use crate::error::{Cause, Result};
use crate::limits;

pub(super) fn recognise(file: &Dataset) -> bool {
    file.get("elementConn").is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let table = file.require("elementConn")?;
    let connectivity = Connectivity::read(table, file.get("numElementConn"), Some("elementCount"))?;
    notes.push("read the ESMF mesh, with any masked elements".to_owned());
    let vertices = nodes(file.require("nodeCoords")?, notes)?;
    let first = table.number("start_index").unwrap_or(1.0);
    let cells = connectivity.cells(first, vertices.len(), notes)?;
    let mesh = stored_rows(vertices.mesh(cells)?, file.get("centerCoords"));
    Ok(without_repeats(mesh, stated_shape(file.get("origGridDims")), notes))
}

fn nodes<'a>(variable: Variable<'a>, notes: &mut Vec<String>) -> Result<Vertices<'a>> {
    let [count, width] = variable.shape()?;
    limits::VERTICES.check(count).map_err(|error| variable.place(error))?;
    match (width, stated_unit(&[variable])) {
        (3, Ok(None) | Err(_)) => {
            Ok(Coordinates::Cartesian(variable.values()?.as_chunks().0.to_vec()).into())
        }
        // A third value beside angles is a height.
        (2 | 3, unit) => Ok(angles(angle_rows(variable, width)?, variable, unit?, notes)),
        _ => Err(variable.error(
            Cause::Malformed,
            format!("expected 2 or 3 coordinates for a node, found {width}"),
        )),
    }
}
