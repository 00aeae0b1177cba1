//! FESOM2's `fesom.mesh.diag.nc` from before it was UGRID, and its grid descriptions for CDO.

use laguerre_exact_core::{Cells, VertexId};
use laguerre_float_front::Mesh;

use super::coordinates::{angles, stated_unit};
use super::dataset::{Dataset, Variable};
use super::{cf, triangles};
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;

/// The names that the table of triangles has had, and those of its dimension of cells.
const TABLES: [&str; 4] = ["elements", "elem", "face_nodes", "triag_nodes"];
const CELLS: &[&str] = &["elem", "elem_n", "ntriags"];
/// The model's radius of the Earth, in metres.
const RADIUS: f64 = 6_367_500.0;

fn table(file: &Dataset) -> Option<Variable<'_>> {
    TABLES.iter().find_map(|name| triangles::table(file, name))
}

/// The names of the tables are common words, so a dimension must be FESOM's too.
pub(super) fn recognise(file: &Dataset) -> bool {
    let own = |name: &&str| ["n3", "elem_n", "ntriags"].contains(name);
    table(file).is_some_and(|table| table.dimension_names().iter().any(own))
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    // In the description of elements, `lon` and `lat` are centres and the corners are bounds.
    if let Some([lon, bounds]) = file.all(["lon", "lon_bnds"])
        && Some(bounds.count()) == lon.count().checked_mul(3)
    {
        return cf::read(file, notes);
    }
    let table = table(file).ok_or_else(|| {
        Cause::Missing.error(format!("no table of triangles is named {}", TABLES.join(", ")))
    })?;
    notes.push(format!("read the FESOM triangles {}", table.label()));
    let Some(nodes) = file.get("nodes") else {
        let vertices = triangles::in_degrees([file.require("lon")?, file.require("lat")?], notes)?;
        return triangles::mesh(table, CELLS, vertices, notes);
    };
    let points = points(nodes)?;
    let cells = triangles::cells(table, CELLS, points.len(), notes)?;
    let mut unit = stated_unit(&[nodes])?;
    if unit.is_none() {
        unit = file.get("elem_area").and_then(|areas| unit_by_area(&points, &cells, areas));
        if let Some(unit) = unit {
            let name = if unit == Unit::Degrees { "degrees" } else { "radians" };
            notes.push(format!("no unit is stated; elem_area shows {name}"));
        }
    }
    angles(points, nodes, unit, notes).mesh(cells)
}

/// A row of longitudes and a row of latitudes.
fn points(nodes: Variable) -> Result<Vec<[f64; 2]>> {
    let [2, count] = nodes.shape()? else {
        return Err(nodes.error(Cause::Malformed, "expected a row of longitudes and of latitudes"));
    };
    limits::VERTICES.check(count).map_err(|error| nodes.place(error))?;
    let values = nodes.values()?;
    let (lons, lats) = values.split_at(count);
    Ok(lons.iter().zip(lats).map(|(&lon, &lat)| [lon, lat]).collect())
}

/// Versions of the model differ in the unit and state none, and an ocean does not cover the sphere.
/// The stored areas settle it, since the wrong unit puts them out by a factor of thousands.
fn unit_by_area(points: &[[f64; 2]], cells: &Cells, areas: Variable) -> Option<Unit> {
    let areas = areas.values().ok().filter(|areas| areas.len() == cells.len())?;
    let fits = |unit: &Unit| {
        let agrees = |(cell, stored): &(&[VertexId], &f64)| {
            let corners = unit.coordinates(cell.iter().map(|it| points[it.index()]).collect());
            let Ok(&[a, b, c]) = corners.units().as_deref() else { return false };
            let area = a.triangle_area([b - a, c - a]).abs() * RADIUS * RADIUS;
            (0.5..2.0).contains(&(area / *stored))
        };
        let sample = || cells.iter().zip(&areas).step_by(1 + cells.len() / 1000);
        2 * sample().filter(agrees).count() > sample().count()
    };
    [Unit::Degrees, Unit::Radians].into_iter().find(fits)
}
