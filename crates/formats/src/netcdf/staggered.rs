//! The tables in which models store the corners of their cells, beside those of the centres.

use laguerre_float_front::{Coordinates, Mesh};

use super::coordinates::zipped;
use super::dataset::{Dataset, Variable};
use super::lattice::Lattice;
use super::outline::selected;
use super::plane::length_unit;
use super::points::Points;
use super::repeats::without_repeats;
use crate::circles::Unit;
use crate::error::Result;
use crate::limits;
use crate::mesh::{CellsBuilder, float_mesh, with_centres};

/// Longitude and latitude of the centres, and then of the corners, as models name them.
const NAMES: &[[&str; 4]] = &[
    ["lon_rho", "lat_rho", "lon_vert", "lat_vert"], // ROMS, from pyroms
    ["lon_rho", "lat_rho", "lon_psi", "lat_psi"],   // ROMS
    ["XLONG_M", "XLAT_M", "XLONG_C", "XLAT_C"],     // WRF's geogrid
    ["glamt", "gphit", "glamf", "gphif"],           // NEMO
    ["TLONG", "TLAT", "ULONG", "ULAT"],             // POP
    ["TLON", "TLAT", "ULON", "ULAT"],               // CICE
    ["geolon", "geolat", "geolon_c", "geolat_c"],   // MOM6's static fields
    ["geolon", "geolat", "geolonb", "geolatb"],     // MOM6's and SIS2's geometry
    ["geolon_t", "geolat_t", "geolon_c", "geolat_c"], // MOM5
    ["lon", "lat", "lon_b", "lat_b"],               // xESMF
];

/// A table and an axis hold the same number if they differ by no more than this share of it, which
/// allows for one of them in float32.
const SAME_NUMBER: f64 = 2.0 * f32::EPSILON as f64;

#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub(super) centres: Option<[Variable<'a>; 2]>,
    pub(super) corners: [Variable<'a>; 2],
}

/// The tables of corners that have centres beside them, or else the first that has none.
pub(super) fn find(file: &Dataset) -> Vec<Tables<'_>> {
    let tables = NAMES.iter().filter_map(|&[lon, lat, east, north]| {
        Some(Tables { centres: file.all([lon, lat]), corners: file.all([east, north])? })
    });
    let whole = tables.clone().filter(|tables| {
        tables.centres.is_some_and(|[lon, _]| are_staggered(lon, tables.corners[0]))
    });
    let mut found: Vec<_> = whole.collect();
    if found.is_empty() {
        let is_alone =
            |tables: &Tables| tables.centres.is_none() && Lattice::of(tables.corners[0]).is_ok();
        found.extend(tables.filter(is_alone).take(1));
    }
    found
}

/// Whether one table of points can be the corners of cells round those of another.
fn are_staggered(centres: Variable, corners: Variable) -> bool {
    let (Ok(inner), Ok(outer)) = (Lattice::of(centres), Lattice::of(corners)) else { return false };
    let more = [outer.rows.abs_diff(inner.rows), outer.columns.abs_diff(inner.columns)];
    matches!(more, [0, 0] | [1, 1]) && (outer.rows > inner.rows) == (outer.columns > inner.columns)
}

/// The cells between the corners.
pub(super) fn read(Tables { centres, corners }: Tables, notes: &mut Vec<String>) -> Result<Mesh> {
    let stored = Lattice::of(corners[0])?;
    let inner = centres.map(|[lon, _]| Lattice::of(lon)).transpose()?;
    limits::CELLS.check(stored.between(false).count())?;
    if let Some(points) = in_plane(corners, stored) {
        let [x, y] = corners.map(|table| table.label());
        notes.push(format!("read a planar mesh, since {x} and {y} hold lengths and not angles"));
        let shape = stored.between(false);
        note_cells(corners, shape, inner, notes);
        let mut cells = CellsBuilder::default();
        stored.add_cells(0, false, &mut cells)?;
        let mesh = float_mesh(Coordinates::Planar(points), cells.finish())?;
        return Ok(with_centres(mesh, |_| {
            let (centres, inner) = centres.zip(inner)?;
            let all = corners[0].dataset.aside(|| zipped(centres)).ok()?;
            Some(selected(&Coordinates::Planar(all), centre_places(shape, inner)))
        }));
    }
    let points = angles(corners, notes)?;
    let (columns, round) = stored.period(&points.units()?);
    // A cell may close the turn only if the file has its centre.
    let closed = round && (columns < stored.columns || Some(stored) == inner);
    let kept = Lattice { columns, ..stored };
    let shape = kept.between(closed);
    note_cells(corners, shape, inner, notes);
    let centres = centres.zip(inner).and_then(|(centres, inner)| {
        let all = corners[0].dataset.aside(|| angles(centres, &mut Vec::new())).ok()?;
        all.select(centre_places(shape, inner)).ok()
    });
    let mut cells = CellsBuilder::default();
    kept.add_cells(0, closed, &mut cells)?;
    let points = points.select(kept.places().map(|(j, i)| stored.at(j, i)))?;
    Ok(without_repeats(points.mesh(cells.finish(), centres)?, Some(shape), notes))
}

fn note_cells(
    corners: [Variable; 2],
    shape: Lattice,
    inner: Option<Lattice>,
    notes: &mut Vec<String>,
) {
    let [lon, lat] = corners.map(|table| table.label());
    notes.push(format!(
        "read the {} rows of {} cells between the corners {lon} and {lat}",
        shape.rows, shape.columns
    ));
    if inner.is_some_and(|inner| inner.rows > shape.rows) {
        notes.push("left out the outer cells, whose corners are not all stored".to_owned());
    }
}

/// Where the centre of each cell is in its table. Unless the corners surround all the centres, the
/// first row and column of those have no cell.
fn centre_places(shape: Lattice, inner: Lattice) -> impl Iterator<Item = usize> {
    let skipped = usize::from(inner.rows > shape.rows);
    shape.places().map(move |(j, i)| inner.at(j + skipped, (i + skipped) % inner.columns))
}

/// Two tables as points of the sphere, in degrees unless they state radians.
fn angles(tables: [Variable; 2], notes: &mut Vec<String>) -> Result<Points> {
    if !are_mislabelled(tables) {
        return Points::read(tables, Some(Unit::Degrees), notes);
    }
    let [lon, lat] = tables.map(|table| table.label());
    notes.push(format!("read {lon} and {lat} as degrees, which pyroms and octant label as meters"));
    Points::in_degrees(tables, notes)
}

/// Whether ROMS's longitudes and latitudes claim to be in metres, but are degrees: they fit their
/// range, and are no copy of the `x` and `y` beside them.
fn are_mislabelled(tables: [Variable; 2]) -> bool {
    let file = tables[0].dataset;
    let Some(place @ ("rho" | "psi" | "vert")) = tables[0].name().strip_prefix("lon_") else {
        return false;
    };
    if tables.map(length_unit) != [Some("m"); 2] {
        return false;
    }
    let values = |tables| file.aside(|| zipped(tables)).ok();
    let Some(points) = values(tables) else { return false };
    let lengths = file.all([&format!("x_{place}"), &format!("y_{place}")]).and_then(values);
    let is_past_degrees = |[lon, lat]: &[f64; 2]| lon.abs() > 720.0 || lat.abs() > 90.0;
    !points.iter().any(is_past_degrees) && lengths.is_none_or(|lengths| lengths != points)
}

/// The corners of MOM's Cartesian grid, if it is one. Its tables keep their names and may still
/// claim degrees, but then they only repeat the axes of their dimensions, which state lengths.
fn in_plane(tables: [Variable; 2], shape: Lattice) -> Option<Vec<[f64; 2]>> {
    if !tables[0].name().starts_with("geolon") {
        return None;
    }
    let share_a_length =
        |pair: [Variable; 2]| matches!(pair.map(length_unit), [Some(x), Some(y)] if x == y);
    if share_a_length(tables) {
        return zipped(tables).ok();
    }
    let file = tables[0].dataset;
    let [.., down, across] = tables[0].dimension_names()[..] else { return None };
    let axes = file.all([across, down]).filter(|&axes| share_a_length(axes))?;
    let [Ok(xs), Ok(ys)] = axes.map(|axis| file.aside(|| axis.values())) else { return None };
    let points = zipped(tables).ok()?;
    let is_same = |table: f64, axis: Option<&f64>| {
        axis.is_some_and(|axis| (table - axis).abs() <= SAME_NUMBER * axis.abs())
    };
    let mut places = shape.places().zip(&points);
    places.all(|((j, i), &[x, y])| is_same(x, xs.get(i)) && is_same(y, ys.get(j))).then_some(points)
}
