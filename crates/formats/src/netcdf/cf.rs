//! CF cell bounds, and ICON's variables, which often lack the attributes that CF asks for.

use laguerre_float_front::{Coordinates, Mesh};

use super::centres::{Source, stored};
use super::choice::choose;
use super::coordinates::{Axis, angles, likely_axis, lon_lat, stated_unit};
use super::dataset::{Dataset, Variable};
use super::graticule::{PARALLELS, STILL_ROTATED, is_rotated};
use super::lattice::Lattice;
use super::points::{Points, axis_values, product};
use super::repeats::without_repeats;
use super::rows::{Connectivity, corner_lists, grid_shape};
use super::unbounded;
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::{CellsBuilder, with_centres};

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

/// What such a name adds to that of its coordinate.
const AFFIXES: [&str; 3] = ["vertices", "bnds", "bounds"];

/// No real file has more coordinates with bounds than this.
const MAX_CANDIDATES: usize = 64;

/// The bounds of longitude or of latitude, and the coordinate that they belong to.
#[derive(Clone, Copy)]
struct Bounds<'a> {
    values: Variable<'a>,
    parent: Option<Variable<'a>>,
}

impl<'a> Bounds<'a> {
    fn is_interval(&self) -> bool {
        matches!(self.values.sizes()[..], [_, 2])
    }

    /// The coordinate, if its values lie in the order of the cells.
    fn centres(&self, file: &'a Dataset) -> Option<Variable<'a>> {
        let by_name = || {
            let name = self.values.name().split('_').find(|word| !AFFIXES.contains(word))?;
            file.get(name).or_else(|| file.get(&format!("nav_{name}")))
        };
        let centres = self.parent.or_else(by_name)?;
        let mut own = self.values.dimension_names().into_iter();
        centres.dimension_names().iter().all(|name| own.any(|it| it == *name)).then_some(centres)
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
        choose(file, &[table.name()], notes)?;
        notes.push("read the ICON cells from vertex_of_cell, over vlon and vlat".to_owned());
        let connectivity = Connectivity::read(table, None, Some("cell"))?;
        let vertices = lon_lat(vertices, notes)?;
        let cells = connectivity.cells(1.0, vertices.len(), notes)?;
        return Ok(stored(vertices.mesh(cells)?, [icon_centres]));
    }
    let pairs = candidates(file);
    if pairs.is_empty() {
        return unbounded::read(file, notes);
    }
    let grids: Vec<_> =
        pairs.iter().map(|[lon, _]| lon.parent.unwrap_or(lon.values).name()).collect();
    let [lon, lat] = pairs[choose(file, &grids, notes)?];
    let names = [lon, lat].map(|bounds| bounds.values.label()).join(" and ");
    notes.push(format!("read the CF cell bounds {names}"));
    let (values, parents) = ([lon.values, lat.values], [lon.parent, lat.parent]);
    let unit = match stated_unit(&values)? {
        None => stated_unit(&parents.into_iter().flatten().collect::<Vec<_>>())?,
        stated => stated,
    };
    if lon.parent.is_some_and(is_rotated) {
        notes.push(STILL_ROTATED.to_owned());
    }
    let centres = lon.centres(file).zip(lat.centres(file)).map(<[_; 2]>::from);
    if lon.is_interval() {
        let mesh = rectangles(values, unit, notes)?;
        let centres = centres.filter(|[axis, _]| axis.count() == lon.values.count() / 2);
        let mesh = with_centres(mesh, |mesh| crossings(centres?, &mesh.coordinates));
        let [columns, rows] = values.map(|bounds| bounds.count() / 2);
        return Ok(without_repeats(mesh, Some(Lattice { rows, columns }), notes));
    }
    if file.get("triag_nodes").is_some() && lon.values.sizes().iter().all(|&size| size != 3) {
        notes.push(
            "these are the cells round FESOM's nodes; --format fesom reads its triangles".into(),
        );
    }
    let cell_dimension = lon.parent.and_then(|parent| parent.dimension_names().last().copied());
    let mesh = corner_lists(values, cell_dimension, unit, notes)?;
    let icon_centres = icon_centres.filter(|_| lon.values.name().starts_with("clon"));
    let mesh = stored(mesh, [icon_centres, centres.map(|axes| Source::Angles(axes, None))]);
    Ok(without_repeats(mesh, grid_shape(lon.values, cell_dimension), notes))
}

/// The centres of a longitude-latitude grid. Without a unit they have that of its corners.
fn crossings(axes: [Variable; 2], corners: &Coordinates) -> Option<Coordinates> {
    let usual =
        if matches!(corners, Coordinates::Degrees(_)) { Unit::Degrees } else { Unit::Radians };
    let cross =
        axes[0].dataset.aside(|| Points::of_axes(axes, Some(usual), &mut Vec::new())).ok()?;
    let [lons, lats] = axis_values(&cross, axes[0].count());
    Some(cross.with(product(&lons, &lats).ok()?).coordinates())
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
    notes.push(PARALLELS.to_owned());
    angles(points, bounds[0], unit, notes).mesh(cells.finish())
}
