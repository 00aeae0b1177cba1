//! Tells formats apart by content, and calls their readers.

use crate::error::{Cause, Error, Place};
use crate::json::{self, Object};
use crate::json_mesh::{CELL_KEYS, OTHER_KEYS, VERTEX_KEYS};
use crate::placement::Reading;
use crate::text::content_lines;
use crate::{Format, Mesh, MeshFile, ReadOptions, decode_text};
use crate::{
    fesom, geojson, gmsh, jigsaw, json_circles, json_mesh, netcdf, obj, off, ply, polymake, qhull,
    stl, vtk,
};

pub(crate) use crate::foreign::foreign;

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
    read_binary(bytes, options)
        .unwrap_or_else(|| read_text(bytes, options))
        .map_err(|error| foreign(bytes).unwrap_or(error))
}

/// What the options say of a vertex's three numbers.
fn reading(options: &ReadOptions) -> Reading {
    match options {
        ReadOptions { format: Some(Format::Ww3), .. } => Reading::Degrees,
        // Whoever gives a centre says that there is a sphere.
        ReadOptions { center: Some(_), .. } => Reading::Directions,
        _ => Reading::Unknown,
    }
}

/// Reads the file if it is in a format that must not be decoded as text.
fn read_binary(bytes: &[u8], options: &ReadOptions) -> Option<Result<MeshFile, Error>> {
    use Format::*;
    let reading = reading(options);
    Some(match options.format {
        None if netcdf::recognise(bytes) => netcdf::read(bytes, options),
        None | Some(Gmsh | Ww3) if gmsh::is_binary(bytes) => gmsh::read(bytes, reading),
        Some(Ww3 | Fesom) if !netcdf::recognise(bytes) => return None,
        Some(format) if netcdf::is_convention(format) => netcdf::read(bytes, options),
        None | Some(Vtk) if vtk::legacy::is_binary(bytes) => vtk::legacy::read(bytes, reading),
        None | Some(Vtk) if vtk::xml::recognise(bytes) => vtk::xml::read(bytes, reading),
        None | Some(Ply) if let Some(mesh) = ply::read_binary(bytes) => {
            mesh.and_then(|mesh| MeshFile::new(mesh, Ply, Vec::new()))
        }
        None | Some(Stl) if stl::is_binary(bytes) => stl::read_binary(bytes, reading),
        _ => return None,
    })
}

fn read_text(bytes: &[u8], options: &ReadOptions) -> Result<MeshFile, Error> {
    use Format::*;
    let (format, reading) = (options.format, reading(options));
    let text = match decode_text(bytes) {
        // A binary STL of the wrong length is told so.
        Err(_) if stl::has_title(bytes) && matches!(format, None | Some(Stl)) => {
            return stl::read_binary(bytes, reading);
        }
        // Text that was pasted from a page may have no-break spaces between its words.
        Ok(text) if !json::recognise(&text) && text.contains('\u{a0}') => {
            text.replace('\u{a0}', " ").into()
        }
        text => text?,
    };
    let plain = |mesh: Result<Mesh, Error>, format| MeshFile::new(mesh?, format, Vec::new());
    let is =
        |kind, recognise: fn(&str) -> bool| format.map_or_else(|| recognise(&text), |f| f == kind);
    // VTK's first line is a comment to the others, and its title may look like any of them.
    if matches!(format, None | Some(Vtk)) && vtk::xml::recognise(text.as_bytes()) {
        vtk::xml::read(text.as_bytes(), reading)
    } else if is(Vtk, vtk::legacy::recognise) {
        vtk::legacy::read(text.as_bytes(), reading)
    } else if is(Json, json::recognise) || matches!(format, Some(GeoJson | Polymake)) {
        read_json(&text, options)
    } else if matches!(format, None | Some(Off)) && is_qhulls(&text) {
        let mut notes = Vec::new();
        MeshFile::new(qhull::read(&text, reading, &mut notes)?, Off, notes)
    } else if is(Off, off::recognise) {
        plain(off::read(&text), Off)
    } else if is(Ply, ply::recognise) {
        plain(ply::read_text(&text), Ply)
    } else if is(Stl, stl::recognise) {
        stl::read_text(&text, reading)
    } else if is(Gmsh, gmsh::recognise) || format == Some(Ww3) {
        gmsh::read(text.as_bytes(), reading)
    } else if is(Jigsaw, jigsaw::recognise) {
        jigsaw::read(&text, reading)
    } else if is(Obj, obj::recognise) {
        plain(obj::read(&text), Obj)
    } else if is(Fesom, fesom::recognise) {
        fesom::read(&text, options.path.as_deref())
    } else {
        Err(unknown_format(&text))
    }
}

/// FESOM's elements start as Qhull's output does, but their first line counts all the others.
fn is_qhulls(text: &str) -> bool {
    let mut lines = content_lines(text);
    let first = lines.next().and_then(|(_, line)| line.trim().parse().ok());
    qhull::recognise(text)
        && (!fesom::recognise(text) || first.and_then(|it| lines.nth(it)).is_some())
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
        _ => {
            let file = json_mesh::read(&object, options.center)?;
            return Ok(MeshFile {
                circles: json_circles::with_radii(&object, text, options),
                ..file
            });
        }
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
        "does not start a mesh in JSON, GeoJSON, OFF, OBJ, PLY, VTK, STL, MSH or NetCDF"
    };
    Cause::Unsupported.quoting(line, |it| format!("{it} {advice}")).at(Place::Line(number))
}
