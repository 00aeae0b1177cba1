//! UGRID mesh topologies.

use laguerre_float_front::{Coordinates, Mesh};

use super::coordinates::{Axis, likely_axis, lon_lat, zipped};
use super::dataset::{Dataset, Variable};
use super::rows::Connectivity;
use crate::error::{Cause, Result};
use crate::mesh::float_mesh;

/// The topologies that have faces, each with the name of its table of faces.
fn topologies(file: &Dataset) -> impl Iterator<Item = (Variable<'_>, String)> {
    file.variables().filter_map(|it| Some((it, it.text("face_node_connectivity")?)))
}

pub(super) fn recognise(file: &Dataset) -> bool {
    topologies(file).next().is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let (topology, faces) = topologies(file).next().ok_or_else(|| {
        Cause::Missing.error("no variable has the UGRID attribute face_node_connectivity")
    })?;
    notes.push(match topologies(file).count() {
        1 => format!("read the UGRID mesh {}", topology.label()),
        all => format!("read the UGRID mesh {}, the first of {all}", topology.label()),
    });
    let faces = file.require(&faces)?;
    let connectivity = Connectivity::read(faces, None, topology.text("face_dimension").as_deref())?;
    let coordinates = nodes(file, topology, notes)?;
    let first = match faces.number("start_index") {
        Some(first) => first,
        None if connectivity.must_start_at_one(coordinates.len()) => {
            notes.push("no start_index is stated, but the numbers run from 1".to_owned());
            1.0
        }
        None => 0.0,
    };
    let cells = connectivity.cells(first, coordinates.len(), notes)?;
    float_mesh(coordinates, cells)
}

/// UGRID fixes no order for `node_coordinates`, so their attributes decide.
fn nodes(file: &Dataset, topology: Variable, notes: &mut Vec<String>) -> Result<Coordinates> {
    let names = topology.text("node_coordinates").unwrap_or_default();
    let names = names.split([' ', ',', '\t', '\n']).filter(|name| !name.is_empty()).take(8);
    let listed = names.map(|name| file.require(name)).collect::<Result<Vec<_>>>()?;
    let along = |axis| listed.iter().copied().find(|&it| likely_axis(it) == Some(axis));
    match (along(Axis::Longitude), along(Axis::Latitude), &listed[..]) {
        (Some(lon), Some(lat), _) => lon_lat([lon, lat], notes),
        (Some(lon), None, &[one, other]) => {
            lon_lat([lon, if lon.name() == one.name() { other } else { one }], notes)
        }
        (None, Some(lat), &[one, other]) => {
            lon_lat([if lat.name() == one.name() { other } else { one }, lat], notes)
        }
        (None, None, &[x, y]) => {
            notes.push(format!("took {} for longitude and {} for latitude", x.label(), y.label()));
            lon_lat([x, y], notes)
        }
        (None, None, &[x, y, _]) if x.text("units").is_some_and(|unit| unit.contains("deg")) => {
            lon_lat([x, y], notes)
        }
        (None, None, &[x, y, z]) => zipped([x, y, z]).map(Coordinates::Cartesian),
        _ => Err(topology.error(
            Cause::Missing,
            "node_coordinates must name longitude and latitude, or x, y and z",
        )),
    }
}
