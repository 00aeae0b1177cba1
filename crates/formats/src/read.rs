//! Tells formats apart by content, and calls their readers.

use crate::error::{Cause, Error, Place};
use crate::json::{self, Object};
use crate::json_mesh::{CELL_KEYS, OTHER_KEYS, VERTEX_KEYS};
use crate::text::content_lines;
use crate::{Format, Mesh, MeshFile, ReadOptions, decode_text};
use crate::{fesom, geojson, json_mesh, netcdf, obj, off, ply, polymake};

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
    read_mesh_with(bytes, &format.into())
}

/// Reads a mesh as [`read_mesh`] does, with more to go by.
pub fn read_mesh_with(bytes: &[u8], options: &ReadOptions) -> Result<MeshFile, Error> {
    crate::centre::apply(read_as_stored(bytes, options)?, options.center)
}

fn read_as_stored(bytes: &[u8], options: &ReadOptions) -> Result<MeshFile, Error> {
    use Format::*;
    let format = options.format;
    match format {
        None if netcdf::recognise(bytes) => return netcdf::read(bytes, options),
        Some(Fesom) if !netcdf::recognise(bytes) => {}
        Some(format) if netcdf::is_convention(format) => return netcdf::read(bytes, options),
        None | Some(Ply) => {
            if let Some(mesh) = ply::read_binary(bytes) {
                return MeshFile::new(mesh?, Ply, Vec::new());
            }
        }
        Some(_) => {}
    }
    let text = decode_text(bytes)?;
    let plain = |mesh: Result<Mesh, Error>, format| MeshFile::new(mesh?, format, Vec::new());
    let is =
        |kind, recognise: fn(&str) -> bool| format.map_or_else(|| recognise(&text), |f| f == kind);
    if format.map_or_else(|| json::recognise(&text), |f| matches!(f, Json | GeoJson | Polymake)) {
        read_json(&text, options)
    } else if is(Off, off::recognise) {
        plain(off::read(&text), Off)
    } else if is(Ply, ply::recognise) {
        plain(ply::read_text(&text), Ply)
    } else if is(Obj, obj::recognise) {
        plain(obj::read(&text), Obj)
    } else if is(Fesom, fesom::recognise) {
        fesom::read(&text, options.path.as_deref())
    } else {
        Err(unknown_format(&text))
    }
}

fn read_json(text: &str, options: &ReadOptions) -> Result<MeshFile, Error> {
    let keys = [CELL_KEYS, VERTEX_KEYS, OTHER_KEYS, geojson::KEYS, polymake::KEYS];
    let object = Object::document(text, &keys)?;
    let format = options.format.unwrap_or_else(|| {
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
        _ => return json_mesh::read(&object, options.center),
    };
    MeshFile::new(mesh?, format, notes)
}

pub(crate) fn unknown_format(text: &str) -> Error {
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
