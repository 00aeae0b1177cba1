//! Writes tessellations.

use std::borrow::Cow;
use std::io::{self, Write};

use laguerre_exact_core::{Cells, Rational, Ray, SpherePoint, Xyz};
use laguerre_float_front::{Coordinates, ExactMesh, Mesh};
use serde::Serialize;

use super::data::CellData;
use super::properties::{FeatureProperties, json_columns};
use super::sink::{Bare, Sink, invalid};
use super::{ugrid, vtu};
use crate::map::write_map_of;
use crate::{Map, Property};

/// A format that [`write_mesh`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MeshFormat {
    /// One line: exact `rays` or planar `points` as strings, or float `vertices` or `lonlat`.
    Json,
    /// One line: a Polygon feature for each cell, in degrees.
    GeoJson,
    /// Geomview's Object File Format.
    Off,
    /// Wavefront OBJ.
    Obj,
    /// Like JSON, but with `stereographic` in place of `rays` if all are rational sphere points.
    Stereographic,
    /// NetCDF by the UGRID conventions, in degrees.
    Ugrid,
    /// An unstructured grid of polygons in VTK's XML format.
    Vtu,
}

/// Writes a mesh. Only JSON keeps an exact mesh exact; the other formats get unit vectors.
///
/// `areas`, one for each cell, become `areas` in JSON, `area` in GeoJSON and VTU, and `face_areas`
/// in UGRID.
/// Planar meshes, and cells that are not in order, can be written as JSON only.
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
    write_mesh_with(out, &Bare {}, mesh, format, areas)
}

/// Like [`write_mesh`]. In JSON and GeoJSON, the `members` of a struct or a map come first.
pub fn write_mesh_with(
    out: &mut dyn Write,
    members: &impl Serialize,
    mesh: &Mesh,
    format: MeshFormat,
    areas: Option<&[f64]>,
) -> io::Result<()> {
    write_diagram(out, members, mesh, format, None, CellData { areas, circles: None })
}

/// Like [`write_mesh_with`], and each cell gets the properties of its circle, except in OFF and OBJ.
/// A `map` lays GeoJSON out as [`write_map`](crate::write_map) does, and is an error with any other format.
pub fn write_diagram(
    out: &mut dyn Write,
    members: &impl Serialize,
    mesh: &Mesh,
    format: MeshFormat,
    map: Option<Map>,
    data: CellData,
) -> io::Result<()> {
    let (cells, areas) = (mesh.cells(), data.areas);
    let properties = &*data.checked_properties(cells.len())?;
    if map.is_some() && format != MeshFormat::GeoJson {
        return Err(invalid("a map can be written as GeoJSON only"));
    }
    let is_json = matches!(format, MeshFormat::Json | MeshFormat::Stereographic);
    if mesh.is_planar() && !is_json {
        return Err(invalid(
            "a planar mesh can be written as JSON only: other formats would read back as a sphere",
        ));
    }
    if !mesh.ordered() && !is_json {
        return Err(invalid("cells whose vertices are not in order can be written as JSON only"));
    }
    Sink::with(out, |sink| match format {
        MeshFormat::Json | MeshFormat::Stereographic => {
            sink.open_object(members)?;
            json(sink, mesh, format == MeshFormat::Stereographic, areas, properties)
        }
        MeshFormat::GeoJson => {
            sink.open_object(members)?;
            match map {
                Some(map) => sink.finish_object(|out| {
                    let circles = data.circles.map(|(file, owners)| (&file.circles, owners));
                    write_map_of(out, mesh, map, areas, properties, circles)
                }),
                None => {
                    let properties = FeatureProperties::new(cells.len(), areas, properties)?;
                    geojson(sink, &floats(mesh).to_degrees(), cells, &properties)
                }
            }
        }
        MeshFormat::Off => off(sink, floats(mesh).to_cartesian().iter().copied(), cells),
        MeshFormat::Obj => obj(sink, &floats(mesh).to_cartesian(), cells),
        MeshFormat::Ugrid => ugrid::write(sink.bytes(), &floats(mesh), cells, data, properties),
        MeshFormat::Vtu => vtu::write(sink, &floats(mesh).to_cartesian(), cells, data, properties),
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
    let rays = points.iter().cloned().map(Ray::from).collect();
    let mesh = Mesh::Exact(ExactMesh::new(rays, cells.clone()));
    write_mesh(out, &mesh, MeshFormat::Stereographic, None)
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

fn json(
    sink: &mut Sink,
    mesh: &Mesh,
    chart: bool,
    areas: Option<&[f64]>,
    properties: &[Property],
) -> io::Result<()> {
    let on_sphere = |rays: &[Ray]| rays.iter().map(SpherePoint::on_ray).collect::<Option<Vec<_>>>();
    match mesh {
        Mesh::Exact(mesh) if mesh.planar => {
            sink.text(r#""points":"#)?;
            sink.list(&mesh.rays, |sink, ray| {
                let [x, y, w] = &ray.vector().0;
                sink.list([x, y], |sink, value| {
                    let value = Rational::new(value.clone(), w.clone());
                    sink.quoted_fraction(&value.ok_or_else(|| invalid("a point is at infinity"))?)
                })
            })?;
        }
        Mesh::Exact(mesh) if chart && let Some(points) = on_sphere(&mesh.rays) => {
            sink.text(r#""stereographic":"#)?;
            sink.list(points, |sink, point| match point.to_stereographic() {
                Some(pair) => sink.list(&pair, Sink::quoted_fraction),
                None => sink.text(r#""inf""#),
            })?;
        }
        Mesh::Exact(mesh) => {
            sink.text(r#""rays":"#)?;
            sink.long_list(mesh.rays.len(), |sink, ray| {
                sink.list(&mesh.rays[ray].vector().0, Sink::quoted_integer)
            })?;
        }
        Mesh::Float(mesh) => sink.points("vertices", &mesh.coordinates)?,
    }
    sink.text(if mesh.ordered() { r#","cells":"# } else { r#","cones":"# })?;
    sink.cells(mesh.cells())?;
    if let Some(areas) = areas {
        sink.text(r#","areas":"#)?;
        sink.long_list(areas.len(), |sink, cell| sink.float(areas[cell]))?;
    }
    if !properties.is_empty() {
        sink.text(r#","properties":"#)?;
        json_columns(sink, properties)?;
    }
    sink.text("}\n")
}

fn geojson(
    sink: &mut Sink,
    points: &[[f64; 2]],
    cells: &Cells,
    properties: &FeatureProperties,
) -> io::Result<()> {
    sink.feature_collection(cells.iter().enumerate(), |sink, (cell, corners)| {
        sink.text(r#""geometry":{"type":"Polygon","coordinates":["#)?;
        sink.list(corners.iter().chain(corners.first()), |sink, vertex| {
            sink.floats(points.get(vertex.index()).ok_or_else(|| invalid("a vertex is missing"))?)
        })?;
        sink.text(r#"]},"properties":"#)?;
        properties.write(sink, cell)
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
