//! Writes a mesh of the sphere as GeoJSON that a map can draw.

mod d3;
mod line;
mod outlines;
mod parts;
mod planar;
mod simple;

use std::io::{self, Write};

use laguerre_exact_core::{CellId, Xyz};
use laguerre_float_front::{FloatMesh, Mesh};

use self::line::Spot;
use self::outlines::Outlines;
use self::planar::Layout;
use crate::write::properties::FeatureProperties;
use crate::write::sink::{Sink, invalid};
use crate::{Circles, Property};

/// The least error of a planar map, in radians: 6 cm on Earth, or 20,000 points to a great circle.
const LEAST_ERROR: f64 = 1e-8;

/// The kind of program that is to draw the GeoJSON.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Map {
    /// RFC 7946, for a GIS: counter-clockwise, cut at the antimeridian and closed over the poles.
    Planar {
        /// The most, in radians, by which a straight line of the map may leave its great circle.
        /// At least `1e-8`.
        error: f64,
    },
    /// Uncut clockwise rings, for d3-geo.
    D3,
}

impl Map {
    /// A hundredth of a degree, in radians.
    pub const DEFAULT_ERROR: f64 = 0.01_f64.to_radians();
}

/// Writes a mesh as GeoJSON for a map. `areas` and `properties` have one value for each cell.
///
/// Feature `i` is cell `i`, and an empty cell has a null geometry. Cells must be convex. If the mesh
/// has [centres](FloatMesh::centres), a planar map keeps each inside its cell. It is an error if a
/// cell is too thin for degrees in doubles to hold it, and nothing is written then.
///
/// ```
/// use laguerre_formats::{Map, read_mesh, write_map};
///
/// let cap = read_mesh(br#"{"lonlat": [[0, 60], [120, 60], [240, 60]], "cells": [[0, 1, 2]]}"#, None)?;
/// let mut out = Vec::new();
/// write_map(&mut out, &cap.mesh, Map::Planar { error: Map::DEFAULT_ERROR }, None, &[])?;
/// assert!(String::from_utf8(out)?.contains("[180.0,90.0],[-180.0,90.0]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_map(
    out: &mut dyn Write,
    mesh: &Mesh,
    map: Map,
    areas: Option<&[f64]>,
    properties: &[Property],
) -> io::Result<()> {
    write_map_of(out, mesh, map, areas, properties, None)
}

/// Like [`write_map`]. If circles are given, with the circle of each cell, their centres are the
/// ones to keep inside the cells.
pub(crate) fn write_map_of(
    out: &mut dyn Write,
    mesh: &Mesh,
    map: Map,
    areas: Option<&[f64]>,
    properties: &[Property],
    circles: Option<(&Circles, &[CellId])>,
) -> io::Result<()> {
    let cells = mesh.cells();
    let properties = FeatureProperties::new(cells.len(), areas, properties)?;
    if mesh.is_planar() || !mesh.ordered() {
        return Err(invalid("a map needs cells of the sphere, with their vertices in order"));
    }
    let units = mesh.units().map_err(|error| invalid(&error.to_string()))?;
    if cells.corners().iter().any(|vertex| vertex.index() >= units.len()) {
        return Err(invalid("a vertex is missing"));
    }
    let outlines = |snap| Outlines::new(&units, cells, snap);
    let features = |sink: &mut Sink, rings: &dyn Fn(CellId) -> Vec<Vec<Spot>>| {
        sink.feature_collection(cells.ids(), |sink, cell| {
            sink.text(r#""geometry":"#)?;
            geometry(sink, &rings(cell))?;
            sink.text(r#","properties":"#)?;
            properties.write(sink, cell.index())
        })
    };
    match map {
        Map::Planar { error } if error.is_finite() && error >= LEAST_ERROR => {
            let sites = sites(mesh, circles).unwrap_or_default();
            let layout =
                first_that_fits(planar::SNAPS, |snap| Layout::new(outlines(snap)?, &sites, error))?;
            Sink::with(out, |sink| {
                sink.text(r#"{"map":"planar","map_error":"#)?;
                sink.float(error)?;
                sink.text(",")?;
                features(sink, &|cell| layout.rings(cell))
            })
        }
        Map::Planar { error } => Err(invalid(&format!(
            "a map's error must be at least {LEAST_ERROR:e} rad (6.4 cm on Earth), and it is {error:e}"
        ))),
        Map::D3 => {
            let outlines = first_that_fits(d3::SNAPS, outlines)?;
            Sink::with(out, |sink| {
                sink.text(r#"{"map":"d3","#)?;
                features(sink, &|cell| d3::ring(&outlines, cell).into_iter().collect())
            })
        }
    }
}

/// The site of each cell, if they are known.
fn sites(mesh: &Mesh, circles: Option<(&Circles, &[CellId])>) -> Option<Vec<Xyz>> {
    let Some((circles, owners)) = circles else {
        let Mesh::Float(FloatMesh { centres: Some(centres), .. }) = mesh else { return None };
        return centres.units().ok();
    };
    let all: Vec<Xyz> = match circles {
        Circles::Sites { centres, .. } => centres.units().ok()?,
        Circles::Poles(poles) => poles.iter().map(|pole| pole.numerator().unit()).collect(),
    };
    owners.iter().map(|circle| all.get(circle.index()).copied()).collect()
}

/// What `draw` gives at the first snap at which no cell fails.
fn first_that_fits<T>(snaps: &[f64], draw: impl Fn(f64) -> Result<T, CellId>) -> io::Result<T> {
    let mut blamed = None;
    for &snap in snaps {
        match draw(snap) {
            Ok(drawn) => return Ok(drawn),
            Err(cell) => blamed = blamed.or(Some(cell.index())),
        }
    }
    Err(invalid(&format!(
        "cell {} makes no valid polygon in degrees: it is too thin for doubles, or is not convex. \
         Leave out sites that all but repeat another, or write no map",
        blamed.unwrap_or_default()
    )))
}

fn geometry(sink: &mut Sink, rings: &[Vec<Spot>]) -> io::Result<()> {
    let polygon = |sink: &mut Sink, ring: &Vec<Spot>| {
        sink.text("[")?;
        sink.list(ring.iter().chain(ring.first()), |sink, it| sink.floats(&[it.lon, it.lat]))?;
        sink.text("]")
    };
    match rings {
        [] => return sink.text("null"),
        [ring] => {
            sink.text(r#"{"type":"Polygon","coordinates":"#)?;
            polygon(sink, ring)?;
        }
        _ => {
            sink.text(r#"{"type":"MultiPolygon","coordinates":"#)?;
            sink.list(rings, polygon)?;
        }
    }
    sink.text("}")
}
