//! NetCDF, classic and NetCDF-4, with one module for each convention.

mod agreement;
mod axis;
mod centres;
mod cf;
mod choice;
mod chunks;
mod circles;
mod conventions;
mod coordinates;
mod cover;
mod curvilinear;
mod dataset;
mod edges;
mod esmf;
mod exodus;
mod fesom;
mod filters;
mod fv3;
mod fvcom;
mod geos;
mod graticule;
mod groups;
mod hdf5;
mod held;
mod lattice;
mod mosaic;
mod mpas;
mod oasis;
mod outline;
mod padding;
mod plane;
mod points;
mod repeats;
mod rounding;
mod rows;
mod scrip;
mod staggered;
mod steps;
mod store;
mod triangles;
mod ugrid;
mod unbounded;
mod values;
mod variable;
mod ww3;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use hdf5_reader::storage::{BytesStorage, DynStorage, Storage};
use laguerre_float_front::Coordinates::{Cartesian, Planar};
use laguerre_float_front::{FloatMesh, Mesh};

use self::conventions::{CONVENTIONS, Convention};
use self::dataset::Dataset;
use self::groups::Holder;
pub use self::held::{Attribute, NumberType, Variable, Variables};
use self::rounding::with_rounding;
use crate::error::{Cause, Result};
use crate::{CircleFile, Format, MeshFile, ReadOptions, limits};

pub(crate) fn recognise(bytes: &[u8]) -> bool {
    has_signature(bytes.len() as u64, |at, word| bytes[at as usize..].starts_with(word))
}

pub(crate) fn recognise_in(file: &dyn Storage) -> bool {
    has_signature(file.len(), |at, word| {
        file.read_range(at, word.len()).is_ok_and(|it| *it == *word)
    })
}

/// `holds` says whether some bytes stand at a place in a file of this length.
fn has_signature(length: u64, holds: impl Fn(u64, &[u8]) -> bool) -> bool {
    // HDF5 may start after a user block of 512 bytes, or 1024, and so on.
    let blocks = std::iter::successors(Some(512_u64), |size| size.checked_mul(2));
    let mut starts = [0].into_iter().chain(blocks).take_while(|&start| start < length);
    [1, 2, 5].into_iter().any(|version| holds(0, &[b'C', b'D', b'F', version]))
        || starts.any(|start| holds(start, hdf5::SIGNATURE))
}

/// Whether a format is NetCDF, or one of its conventions.
pub(crate) fn is_convention(format: Format) -> bool {
    format == Format::NetCdf || CONVENTIONS.iter().any(|it| it.format == format)
}

/// Reads the convention that the options name, or else the first that the file shows.
pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<MeshFile> {
    read_from(copied(bytes)?, options)
}

pub(crate) fn read_from(file: DynStorage, options: &ReadOptions) -> Result<MeshFile> {
    guarded(|| mesh_of(Dataset::open(file, options)?).map(|(file, _)| file))
}

/// Reads the centres that a mesh stores, with any radii that go with them.
pub(crate) fn read_circles(bytes: &[u8], options: &ReadOptions) -> Result<CircleFile> {
    read_circles_from(copied(bytes)?, options)
}

pub(crate) fn read_circles_from(file: DynStorage, options: &ReadOptions) -> Result<CircleFile> {
    guarded(|| circles::read(Dataset::open(file, options)?))
}

/// The libraries cannot borrow.
fn copied(bytes: &[u8]) -> Result<DynStorage> {
    if !recognise(bytes) {
        return Err(Cause::Unsupported.error("the file does not start as NetCDF does"));
    }
    let mut copy = limits::reserved(bytes.len())?;
    copy.extend_from_slice(bytes);
    Ok(Arc::new(BytesStorage::new(copy)))
}

fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Cause::Malformed.error("the NetCDF file is damaged")))
}

/// The mesh of a file, and the group that holds it.
fn mesh_of(root: Dataset) -> Result<(MeshFile, Dataset)> {
    let mut notes = Vec::new();
    let Holder { file, convention } = groups::choose(root, &mut notes)?;
    let mesh = match read_group(&file, convention, notes.clone()) {
        // Below another mesh, a group borrows variables only if it cannot do without them.
        Err(error) if *error.cause() == Cause::Missing && !file.path().is_empty() => {
            read_group(&file.inheriting(), convention, notes)
        }
        result => result,
    };
    let mesh = mesh?;
    Ok((MeshFile { circles: circles::with_radii(&mesh, &file), ..mesh }, file))
}

fn read_group(file: &Dataset, convention: &Convention, mut notes: Vec<String>) -> Result<MeshFile> {
    let mut mesh = (convention.read)(file, &mut notes)?;
    // Angles took their rounding as they became vertices.
    if let Mesh::Float(FloatMesh { coordinates: Cartesian(_) | Planar(_), .. }) = mesh {
        mesh = with_rounding(mesh, file);
    }
    file.check_complete()?;
    notes.append(&mut file.findings.borrow_mut().notes);
    MeshFile::new(mesh, convention.format, notes)
}
