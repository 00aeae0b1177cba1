//! MPAS meshes.

use laguerre_float_front::{Coordinates, Mesh};

use super::centres::{Source, stored};
use super::coordinates::{stated_unit, zipped};
use super::dataset::Dataset;
use super::plane::check_not_periodic;
use super::rows::Connectivity;
use crate::circles::Unit;
use crate::error::Result;
use crate::mesh::float_mesh;

pub(super) fn recognise(file: &Dataset) -> bool {
    file.get("verticesOnCell").is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let planar = file.text("on_a_sphere").is_some_and(|answer| answer.eq_ignore_ascii_case("no"));
    if planar {
        check_not_periodic(file, None)?;
    }
    let table = file.require("verticesOnCell")?;
    let connectivity = Connectivity::read(table, file.get("nEdgesOnCell"), Some("nCells"))?;
    let coordinates = match ["xVertex", "yVertex", "zVertex"].map(|name| file.get(name)) {
        _ if planar => {
            notes.push("read the planar MPAS cells, over xVertex and yVertex".to_owned());
            Coordinates::Planar(zipped([file.require("xVertex")?, file.require("yVertex")?])?)
        }
        [Some(x), Some(y), Some(z)] => {
            notes.push("read the MPAS cells, over xVertex, yVertex and zVertex".to_owned());
            Coordinates::Cartesian(zipped([x, y, z])?)
        }
        _ => {
            notes.push("read the MPAS cells, over lonVertex and latVertex".to_owned());
            let angles = [file.require("lonVertex")?, file.require("latVertex")?];
            stated_unit(&angles)?.unwrap_or(Unit::Radians).coordinates(zipped(angles)?)
        }
    };
    let cells = connectivity.cells(1.0, coordinates.len(), notes)?;
    let spherical = [
        file.all(["xCell", "yCell", "zCell"]).map(Source::Cartesian),
        file.all(["lonCell", "latCell"]).map(|axes| Source::Angles(axes, Some(Unit::Radians))),
    ];
    let flat = [file.all(["xCell", "yCell"]).map(Source::Planar), None];
    Ok(stored(float_mesh(coordinates, cells)?, if planar { flat } else { spherical }))
}
