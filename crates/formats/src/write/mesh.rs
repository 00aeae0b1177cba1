//! Writes tessellations.

use std::borrow::Cow;
use std::io::{self, Write};

use laguerre_exact_core::{Cells, SpherePoint, Xyz};
use laguerre_float_front::Coordinates;

use super::convert::{cartesian, degrees};
use super::sink::{Sink, invalid};
use crate::Mesh;

/// A format that [`write_mesh`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MeshFormat {
    /// One line: exact `rays` as strings, or float `vertices` or `lonlat`.
    Json,
    /// One line: a Polygon feature for each cell, in degrees.
    GeoJson,
    /// Geomview's Object File Format.
    Off,
    /// Wavefront OBJ.
    Obj,
}

/// Writes a mesh. Only JSON keeps an exact mesh exact; the other formats get unit vectors.
///
/// `areas`, one for each cell, become the key `areas` in JSON and the property `area` in GeoJSON.
/// Cells that are not in order can be written as JSON only.
///
/// ```
/// use laguerre_formats::{MeshFormat, read_mesh, write_mesh};
///
/// let file = read_mesh(br#"{"rays": [[1,0,0], [0,1,0], [0,0,1]], "cells": [[0,1,2]]}"#, None)?;
/// let mut out = Vec::new();
/// write_mesh(&mut out, &file.mesh, MeshFormat::Obj, None)?;
/// assert!(out.ends_with(b"v 0.0 0.0 1.0\nf 1 2 3\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_mesh(
    out: &mut dyn Write,
    mesh: &Mesh,
    format: MeshFormat,
    areas: Option<&[f64]>,
) -> io::Result<()> {
    let cells = mesh.cells();
    if areas.is_some_and(|areas| areas.len() != cells.len()) {
        return Err(invalid("there must be one area for each cell"));
    }
    if !mesh.ordered() && format != MeshFormat::Json {
        return Err(invalid("cells whose vertices are not in order can be written as JSON only"));
    }
    Sink::with(out, |sink| match format {
        MeshFormat::Json => json(sink, mesh, areas),
        MeshFormat::GeoJson => geojson(sink, &degrees(&floats(mesh))?, cells, areas),
        MeshFormat::Off => off(sink, cartesian(&floats(mesh))?.iter().copied(), cells),
        MeshFormat::Obj => obj(sink, &cartesian(&floats(mesh))?, cells),
    })
}

/// Writes rational points of the sphere as one line of JSON, in the `stereographic` form.
///
/// ```
/// use laguerre_exact_core::{Cells, SpherePoint};
///
/// let mut out = Vec::new();
/// laguerre_formats::write_stereographic(&mut out, &[SpherePoint::north_pole()], &Cells::new())?;
/// assert_eq!(out, b"{\"stereographic\":[\"inf\"],\"cells\":[]}\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write_stereographic(
    out: &mut dyn Write,
    points: &[SpherePoint],
    cells: &Cells,
) -> io::Result<()> {
    Sink::with(out, |sink| {
        sink.text(r#"{"stereographic":"#)?;
        sink.list(points, |sink, point| match point.to_stereographic() {
            Some(pair) => sink.list(&pair, Sink::quoted_fraction),
            None => sink.text(r#""inf""#),
        })?;
        sink.text(r#","cells":"#)?;
        sink.cells(cells)?;
        sink.text("}\n")
    })
}

/// Writes a polyhedron as OFF, with its vertices where they are given.
///
/// ```
/// use laguerre_exact_core::{Cells, Xyz};
///
/// let vertices = [[2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 2.0]].map(Xyz);
/// let mut out = Vec::new();
/// laguerre_formats::write_polyhedron(&mut out, &vertices, &Cells::from_lists([[0, 1, 2]]))?;
/// assert!(out.ends_with(b"0.0 0.0 2.0\n3 0 1 2\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write_polyhedron(out: &mut dyn Write, vertices: &[Xyz], faces: &Cells) -> io::Result<()> {
    Sink::with(out, |sink| off(sink, vertices.iter().map(|vertex| vertex.0), faces))
}

fn floats(mesh: &Mesh) -> Cow<'_, Coordinates> {
    match mesh {
        Mesh::Float(mesh) => Cow::Borrowed(&mesh.coordinates),
        Mesh::Exact(mesh) => Cow::Owned(Coordinates::Cartesian(
            mesh.rays.iter().map(|ray| ray.vector().unit().0).collect(),
        )),
    }
}

fn json(sink: &mut Sink, mesh: &Mesh, areas: Option<&[f64]>) -> io::Result<()> {
    match mesh {
        Mesh::Exact(mesh) => {
            sink.text(r#"{"rays":"#)?;
            sink.list(&mesh.rays, |sink, ray| sink.list(&ray.vector().0, Sink::quoted_integer))?;
        }
        Mesh::Float(mesh) => {
            if let Coordinates::Cartesian(points) = &mesh.coordinates {
                sink.text(r#"{"vertices":"#)?;
                sink.float_rows(points)?;
            } else {
                sink.text(r#"{"lonlat":"#)?;
                sink.float_rows(&degrees(&mesh.coordinates)?)?;
            }
        }
    }
    sink.text(if mesh.ordered() { r#","cells":"# } else { r#","cones":"# })?;
    sink.cells(mesh.cells())?;
    if let Some(areas) = areas {
        sink.text(r#","areas":"#)?;
        sink.floats(areas)?;
    }
    sink.text("}\n")
}

fn geojson(
    sink: &mut Sink,
    points: &[[f64; 2]],
    cells: &Cells,
    areas: Option<&[f64]>,
) -> io::Result<()> {
    sink.feature_collection(cells.iter().enumerate(), |sink, (cell, corners)| {
        sink.text(r#""geometry":{"type":"Polygon","coordinates":["#)?;
        sink.list(corners.iter().chain(corners.first()), |sink, vertex| {
            sink.floats(points.get(vertex.index()).ok_or_else(|| invalid("a vertex is missing"))?)
        })?;
        sink.text(r#"]},"properties":{"cell":"#)?;
        sink.whole(cell)?;
        if let Some(areas) = areas {
            sink.text(r#","area":"#)?;
            sink.float(areas[cell])?;
        }
        sink.text("}")
    })
}

fn off(
    sink: &mut Sink,
    points: impl ExactSizeIterator<Item = [f64; 3]>,
    cells: &Cells,
) -> io::Result<()> {
    sink.text("OFF\n")?;
    sink.joined(" ", [points.len(), cells.len(), cells.corners().len() / 2], Sink::whole)?;
    for point in points {
        sink.text("\n")?;
        sink.joined(" ", point, Sink::float)?;
    }
    for corners in cells.iter() {
        sink.text("\n")?;
        let numbers = corners.iter().map(|vertex| vertex.index());
        sink.joined(" ", [corners.len()].into_iter().chain(numbers), Sink::whole)?;
    }
    sink.text("\n")
}

fn obj(sink: &mut Sink, points: &[[f64; 3]], cells: &Cells) -> io::Result<()> {
    for &point in points {
        sink.text("v ")?;
        sink.joined(" ", point, Sink::float)?;
        sink.text("\n")?;
    }
    for corners in cells.iter() {
        sink.text("f ")?;
        sink.joined(" ", corners, |sink, vertex| sink.whole(vertex.index() + 1))?;
        sink.text("\n")?;
    }
    Ok(())
}
