//! CF cell bounds, and ICON's variables, which often lack the attributes that CF asks for.

use laguerre_float_front::Mesh;

use super::centres::{Source, stored};
use super::coordinates::{Axis, angles, likely_axis, lon_lat, stated_unit};
use super::dataset::{Dataset, Variable};
use super::rows::{Connectivity, corner_lists};
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::CellsBuilder;

/// Names that bounds go by where no `bounds` attribute points to them.
const CUSTOMARY: &[[&str; 2]] = &[
    ["clon_vertices", "clat_vertices"],
    ["clon_bnds", "clat_bnds"],
    ["lon_vertices", "lat_vertices"],
    ["vertices_longitude", "vertices_latitude"],
    ["bounds_lon", "bounds_lat"],
    ["lon_bnds", "lat_bnds"],
    ["lon_bounds", "lat_bounds"],
];

/// No real file has more coordinates with bounds than this.
const MAX_CANDIDATES: usize = 64;

/// The bounds of longitude or of latitude, and the coordinate that they belong to.
#[derive(Clone, Copy)]
struct Bounds<'a> {
    values: Variable<'a>,
    parent: Option<Variable<'a>>,
}

impl Bounds<'_> {
    fn is_interval(&self) -> bool {
        matches!(self.values.sizes()[..], [_, 2])
    }
}

/// The pairs of bounds, polygons before intervals, and ICON's cells before its other grids.
fn candidates(file: &Dataset) -> Vec<[Bounds<'_>; 2]> {
    let along = |axis| -> Vec<Bounds> {
        let bounded = file.variables().filter_map(|parent| {
            let values = file.get(&parent.text("bounds")?)?;
            (likely_axis(parent) == Some(axis)).then_some(Bounds { values, parent: Some(parent) })
        });
        bounded.take(MAX_CANDIDATES).collect()
    };
    let latitudes = along(Axis::Latitude);
    let mut pairs = Vec::new();
    for lon in along(Axis::Longitude) {
        let partner = latitudes.iter().find(|lat| {
            let same = lat.values.dimension_names() == lon.values.dimension_names();
            if lon.is_interval() { lat.is_interval() && !same } else { same }
        });
        pairs.extend(partner.map(|&lat| [lon, lat]));
    }
    for names in CUSTOMARY {
        if let [Some(lon), Some(lat)] = names.map(|name| file.get(name))
            && pairs.iter().all(|pair| pair[0].values.name() != lon.name())
        {
            pairs.push([lon, lat].map(|values| Bounds { values, parent: None }));
        }
    }
    pairs.sort_by_key(|[lon, _]| (lon.is_interval(), !lon.values.name().starts_with("clon")));
    pairs
}

/// The table of a full ICON grid file, with its longitudes and latitudes.
fn icon_grid(file: &Dataset) -> Option<(Variable<'_>, [Variable<'_>; 2])> {
    Some((file.get("vertex_of_cell")?, [file.get("vlon")?, file.get("vlat")?]))
}

pub(super) fn recognise(file: &Dataset) -> bool {
    icon_grid(file).is_some() || !candidates(file).is_empty()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let icon_centres = file.all(["clon", "clat"]).map(|axes| Source::Angles(axes, None));
    if let Some((table, vertices)) = icon_grid(file) {
        notes.push("read the ICON cells from vertex_of_cell, over vlon and vlat".to_owned());
        let connectivity = Connectivity::read(table, None, Some("cell"))?;
        let vertices = lon_lat(vertices, notes)?;
        let cells = connectivity.cells(1.0, vertices.len(), notes)?;
        return Ok(stored(vertices.mesh(cells)?, [icon_centres]));
    }
    let pairs = candidates(file);
    let none = || Cause::Missing.error("no longitude and latitude have cell bounds");
    let &[lon, lat] = pairs.first().ok_or_else(none)?;
    let choice =
        if pairs.len() > 1 { format!(", one of {} grids", pairs.len()) } else { "".into() };
    let names = [lon, lat].map(|bounds| bounds.values.label()).join(" and ");
    notes.push(format!("read the CF cell bounds {names}{choice}"));
    let (values, parents) = ([lon.values, lat.values], [lon.parent, lat.parent]);
    let unit = match stated_unit(&values)? {
        None => stated_unit(&parents.into_iter().flatten().collect::<Vec<_>>())?,
        stated => stated,
    };
    if lon.is_interval() {
        return rectangles(values, unit, notes);
    }
    let cell_dimension = lon.parent.and_then(|parent| parent.dimension_names().last().copied());
    let mesh = corner_lists(values, cell_dimension, unit, notes)?;
    Ok(stored(mesh, [icon_centres.filter(|_| lon.values.name().starts_with("clon"))]))
}

/// The cells of a longitude-latitude grid, with longitude varying fastest.
fn rectangles(bounds: [Variable; 2], unit: Option<Unit>, notes: &mut Vec<String>) -> Result<Mesh> {
    let ([columns, _], [rows, 2]) = (bounds[0].shape()?, bounds[1].shape()?) else {
        return Err(bounds[1].error(Cause::Malformed, "expected two bounds for each latitude"));
    };
    limits::CELLS.check(columns.saturating_mul(rows))?;
    let (longitudes, latitudes) = (bounds[0].values()?, bounds[1].values()?);
    let (mut points, mut cells) = (limits::reserved(4 * columns * rows)?, CellsBuilder::default());
    for &[south, north] in latitudes.as_chunks().0 {
        for &[west, east] in longitudes.as_chunks().0 {
            for point in [[west, south], [east, south], [east, north], [west, north]] {
                points.push(point);
                cells.corner(points.len() - 1, points.len())?;
            }
            cells.close()?;
        }
    }
    notes.push("edges along parallels are read as great-circle arcs".to_owned());
    angles(points, bounds[0], unit, notes).mesh(cells.finish())
}
