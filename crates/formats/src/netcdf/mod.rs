//! NetCDF, classic and NetCDF-4, with one module for each convention.

mod centres;
mod cf;
mod choice;
mod conventions;
mod coordinates;
mod cover;
mod curvilinear;
mod dataset;
mod edges;
mod esmf;
mod exodus;
mod fesom;
mod fv3;
mod fvcom;
mod geos;
mod graticule;
mod lattice;
mod mosaic;
mod mpas;
mod oasis;
mod plane;
mod points;
mod rows;
mod scrip;
mod triangles;
mod ugrid;
mod unbounded;
mod ww3;

use std::panic::catch_unwind;

use self::conventions::{CONVENTIONS, Convention, LACKING};
use self::dataset::{Dataset, HDF5_SIGNATURE};
use crate::error::{Cause, Result};
use crate::{Format, MeshFile, ReadOptions};

pub(crate) fn recognise(bytes: &[u8]) -> bool {
    // HDF5 may start after a user block of 512 bytes, or 1024, and so on.
    let blocks = std::iter::successors(Some(512_usize), |size| size.checked_mul(2));
    let mut starts = [0].into_iter().chain(blocks).map_while(|start| bytes.get(start..));
    matches!(bytes, [b'C', b'D', b'F', 1 | 2 | 5, ..])
        || starts.any(|rest| rest.starts_with(HDF5_SIGNATURE))
}

/// Whether a format is NetCDF, or one of its conventions.
pub(crate) fn is_convention(format: Format) -> bool {
    format == Format::NetCdf || CONVENTIONS.iter().any(|it| it.format == format)
}

/// Reads the convention that the options name, or else the first that the file shows.
pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<MeshFile> {
    if !recognise(bytes) {
        return Err(Cause::Unsupported.error("the file does not start as NetCDF does"));
    }
    catch_unwind(|| read_unguarded(bytes, options))
        .unwrap_or_else(|_| Err(Cause::Malformed.error("the NetCDF file is damaged")))
}

fn read_unguarded(bytes: &[u8], options: &ReadOptions) -> Result<MeshFile> {
    let (file, format) = (Dataset::open(bytes, options)?, options.format.unwrap_or(Format::NetCdf));
    let fits =
        |it: &&Convention| it.format == format || format == Format::NetCdf && (it.recognise)(&file);
    let reason = format!("the NetCDF file holds no mesh: its root group has {LACKING}");
    let convention = CONVENTIONS.iter().find(fits).ok_or_else(|| Cause::Missing.error(reason))?;
    let mut notes = Vec::new();
    let mesh = (convention.read)(&file, &mut notes)?;
    file.check_complete()?;
    MeshFile::new(mesh, convention.format, notes)
}
