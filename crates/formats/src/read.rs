//! Tells formats apart by content, and calls their readers.

use crate::error::{Cause, Error, Place};
use crate::json::{self, Object};
use crate::json_mesh::{CELL_KEYS, CENTRE_KEY, VERTEX_KEYS};
use crate::text::content_lines;
use crate::{Circles, Format, Mesh, MeshFile, decode_text};
use crate::{geojson, json_circles, json_mesh, netcdf, obj, off, ply, polymake, table};

/// Reads a mesh in the given format, or in the one that its content shows.
///
/// A panic in the NetCDF library is caught and returned as an error, but the panic hook still
/// runs.
///
/// ```
/// use laguerre_formats::{Format, read_mesh};
///
/// let file = read_mesh(b"v 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n", None)?;
/// assert_eq!(file.format, Format::Obj);
/// assert_eq!(file.mesh.cells().len(), 1);
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn read_mesh(bytes: &[u8], format: Option<Format>) -> Result<MeshFile, Error> {
    use Format::*;
    match format {
        None if netcdf::recognise(bytes) => return netcdf::read(bytes, NetCdf),
        Some(format @ (NetCdf | Mpas | Ugrid | Scrip | Cf | Esmf | Exodus | Geos)) => {
            return netcdf::read(bytes, format);
        }
        None | Some(Ply) => {
            if let Some(mesh) = ply::read_binary(bytes) {
                return MeshFile::new(mesh?, Ply, Vec::new());
            }
        }
        Some(Json | GeoJson | Polymake | Off | Obj) => {}
    }
    let text = decode_text(bytes)?;
    let plain = |mesh: Result<Mesh, Error>, format| MeshFile::new(mesh?, format, Vec::new());
    let is =
        |kind, recognise: fn(&str) -> bool| format.map_or_else(|| recognise(&text), |f| f == kind);
    if format.map_or_else(|| json::recognise(&text), |f| matches!(f, Json | GeoJson | Polymake)) {
        read_json(&text, format)
    } else if is(Off, off::recognise) {
        plain(off::read(&text), Off)
    } else if is(Ply, ply::recognise) {
        plain(ply::read_text(&text), Ply)
    } else if is(Obj, obj::recognise) {
        plain(obj::read(&text), Obj)
    } else {
        Err(unknown_format(&text))
    }
}

fn read_json(text: &str, format: Option<Format>) -> Result<MeshFile, Error> {
    let keys = [CELL_KEYS, VERTEX_KEYS, &[CENTRE_KEY], geojson::KEYS, polymake::KEYS];
    let object = Object::document(text, &keys)?;
    let format = format.unwrap_or_else(|| {
        if geojson::recognise(&object) {
            Format::GeoJson
        } else if polymake::recognise(&object) {
            Format::Polymake
        } else {
            Format::Json
        }
    });
    let mut notes = Vec::new();
    let mesh = match format {
        Format::GeoJson => geojson::read_mesh(&object, &mut notes),
        Format::Polymake => polymake::read(&object, &mut notes),
        _ => json_mesh::read(&object),
    };
    MeshFile::new(mesh?, format, notes)
}

fn unknown_format(text: &str) -> Error {
    let Some((number, line)) = content_lines(text).next() else {
        return Cause::Missing.error("the file is empty");
    };
    let advice = if line.starts_with("<?xml") || line.starts_with("_application") {
        "is not read; if this is a fan or a subdivision, save it again with polymake 4"
    } else {
        "does not start a mesh in JSON, GeoJSON, OFF, OBJ, PLY or NetCDF"
    };
    Cause::Unsupported.quoting(line, |it| format!("{it} {advice}")).at(Place::Line(number))
}

/// Reads circles from JSON, from GeoJSON points, or from a table with a header.
///
/// ```
/// use laguerre_formats::{Circles, read_circles};
///
/// let circles = read_circles(b"Name;Latitude;Longitude\nOslo;59,9;10,7\n")?;
/// assert!(matches!(circles, Circles::Sites { radii: None, .. }));
/// assert_eq!(circles.len(), 1);
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn read_circles(bytes: &[u8]) -> Result<Circles, Error> {
    if netcdf::recognise(bytes) {
        return Err(
            Cause::Unsupported.error("expected circles as JSON, GeoJSON or CSV, found NetCDF")
        );
    }
    let text = decode_text(bytes)?;
    if text.trim().is_empty() {
        return Err(unknown_format(&text));
    }
    let circles = if json::recognise(&text) {
        let object = Object::document(&text, &[json_circles::KEYS, CELL_KEYS, geojson::KEYS])?;
        match geojson::recognise(&object) {
            true => geojson::read_circles(&object)?,
            false => json_circles::read(&object)?,
        }
    } else {
        table::read(&text)?
    };
    if circles.is_empty() {
        return Err(Cause::Missing.error("the file has no circles"));
    }
    Ok(circles)
}
