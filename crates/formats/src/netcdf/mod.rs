//! NetCDF, classic and NetCDF-4, with one module for each convention.

mod centres;
mod cf;
mod coordinates;
mod cover;
mod dataset;
mod esmf;
mod exodus;
mod geos;
mod mpas;
mod plane;
mod rows;
mod scrip;
mod ugrid;

use std::panic::catch_unwind;

use self::dataset::{Dataset, HDF5_SIGNATURE};
use crate::error::{Cause, Result};
use crate::{Format, Mesh, MeshFile};

struct Convention {
    format: Format,
    recognise: fn(&Dataset) -> bool,
    read: fn(&Dataset, &mut Vec<String>) -> Result<Mesh>,
}

/// In the order of trial. Variables decide, since files often inherit another kind's attributes.
const CONVENTIONS: [Convention; 8] = [
    Convention { format: Format::Mpas, recognise: mpas::recognise, read: mpas::read },
    Convention { format: Format::Ugrid, recognise: ugrid::recognise, read: ugrid::read },
    Convention { format: Format::Esmf, recognise: esmf::recognise, read: esmf::read },
    Convention { format: Format::Scrip, recognise: scrip::recognise, read: scrip::read },
    Convention { format: Format::Exodus, recognise: exodus::recognise, read: exodus::read },
    Convention { format: Format::Geos, recognise: geos::recognise, read: geos::read },
    Convention { format: Format::Cf, recognise: cf::recognise, read: cf::read },
    Convention { format: Format::Ugrid, recognise: ugrid::recognise_bare, read: ugrid::read },
];

pub(crate) fn recognise(bytes: &[u8]) -> bool {
    // HDF5 may start after a user block of 512 bytes, or 1024, and so on.
    let blocks = std::iter::successors(Some(512_usize), |size| size.checked_mul(2));
    let mut starts = [0].into_iter().chain(blocks).map_while(|start| bytes.get(start..));
    matches!(bytes, [b'C', b'D', b'F', 1 | 2 | 5, ..])
        || starts.any(|rest| rest.starts_with(HDF5_SIGNATURE))
}

/// Reads the convention that `format` names, or else the first that the file shows.
pub(crate) fn read(bytes: &[u8], format: Format) -> Result<MeshFile> {
    if !recognise(bytes) {
        return Err(Cause::Unsupported.error("the file does not start as NetCDF does"));
    }
    catch_unwind(|| read_unguarded(bytes, format))
        .unwrap_or_else(|_| Err(Cause::Malformed.error("the NetCDF file is damaged")))
}

fn read_unguarded(bytes: &[u8], format: Format) -> Result<MeshFile> {
    let file = Dataset::open(bytes)?;
    let fits =
        |it: &&Convention| it.format == format || format == Format::NetCdf && (it.recognise)(&file);
    let reason = "the NetCDF file holds no mesh: its root group has no MPAS, UGRID, ESMF, SCRIP, \
                  Exodus II or GEOS variables, and no CF cell bounds";
    let convention = CONVENTIONS.iter().find(fits).ok_or_else(|| Cause::Missing.error(reason))?;
    let mut notes = Vec::new();
    let mesh = (convention.read)(&file, &mut notes)?;
    file.check_complete()?;
    MeshFile::new(mesh, convention.format, notes)
}
