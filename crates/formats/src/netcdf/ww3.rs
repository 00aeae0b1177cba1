//! The unstructured grids of WAVEWATCH III.

use laguerre_float_front::Mesh;

use super::dataset::Dataset;
use super::{plane, triangles};
use crate::error::{Cause, Result};

pub(super) fn recognise(file: &Dataset) -> bool {
    triangles::table(file, "tri").is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let table = file.require("tri")?;
    let names = [["longitude", "latitude"], ["lon", "lat"], ["x", "y"]];
    let axes = names.into_iter().find_map(|names| file.all(names)).ok_or_else(|| {
        table.error(Cause::Missing, "its nodes are missing: longitude and latitude, or x and y")
    })?;
    let [x, y] = axes.map(|it| it.label());
    notes.push(format!("read the WAVEWATCH III triangles, over {x} and {y}"));
    let vertices = match plane::axes(&axes)? {
        Some(axes) => triangles::in_plane(axes)?,
        None if x == "x" && axes[0].text("units").is_none() => {
            return Err(axes[0].error(Cause::Missing, "set its attribute units to m or degrees"));
        }
        None => triangles::in_degrees(axes, notes)?,
    };
    triangles::mesh(table, &["element"], vertices, notes)
}
