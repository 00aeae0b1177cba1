//! Reads from a path, and of a NetCDF file only the variables that are used.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use hdf5_reader::storage::{DynStorage, FileStorage};

use crate::error::Result;
use crate::{CircleFile, MeshFile, ReadOptions, centre, limits, netcdf};

/// Reads a mesh as [`read_mesh_with`](crate::read_mesh_with) does, with this for its
/// [`ReadOptions::path`]. The fields of a NetCDF file cost neither time nor memory.
pub fn read_mesh_file(path: &Path, options: &ReadOptions) -> Result<MeshFile> {
    let options = &ReadOptions { path: Some(path.to_owned()), ..options.clone() };
    match open(path, options.format.is_none_or(netcdf::is_convention))? {
        Contents::NetCdf(storage) => {
            centre::apply(netcdf::read_from(storage, options)?, options.center)
        }
        Contents::Whole(bytes) => crate::read_mesh_with(&bytes, options),
    }
}

/// The same for [`read_circles_with`](crate::read_circles_with).
pub fn read_circles_file(path: &Path, options: &ReadOptions) -> Result<CircleFile> {
    let options = &ReadOptions { path: Some(path.to_owned()), ..options.clone() };
    match open(path, true)? {
        Contents::NetCdf(storage) => netcdf::read_circles_from(storage, options),
        Contents::Whole(bytes) => crate::read_circles_with(&bytes, options),
    }
}

/// The bytes that one thread reads at a time.
#[cfg(unix)]
const PIECE: usize = 1 << 23;

enum Contents {
    NetCdf(DynStorage),
    Whole(Vec<u8>),
}

/// A pipe can be read only once and in order, so it is read whole.
fn open(path: &Path, may_be_netcdf: bool) -> Result<Contents> {
    let mut file = File::open(path)?;
    let facts = file.metadata()?;
    if facts.is_file()
        && may_be_netcdf
        && let Ok(storage) = FileStorage::open(path)
        && netcdf::recognise_in(&storage)
    {
        return Ok(Contents::NetCdf(Arc::new(storage)));
    }
    let length = facts.len().try_into().unwrap_or(usize::MAX);
    let mut bytes = limits::reserved(length)?;
    #[cfg(unix)]
    if facts.is_file() && length > PIECE {
        use rayon::prelude::*;
        use std::os::unix::fs::FileExt;
        drop(bytes);
        bytes = vec![0; length];
        let read = |(number, piece): (usize, &mut [u8])| {
            file.read_exact_at(piece, (number * PIECE) as u64)
        };
        bytes.par_chunks_mut(PIECE).enumerate().try_for_each(read)?;
        return Ok(Contents::Whole(bytes));
    }
    file.read_to_end(&mut bytes)?;
    Ok(Contents::Whole(bytes))
}
