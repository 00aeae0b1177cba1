//! From a path to a mesh.

use std::path::Path;

use crate::{Error, MeshFile, Place, ReadOptions, read_mesh_file};

/// Reads a mesh in the format that the file's content shows. An error names the file. To name the
/// format there is [`read_mesh_file`], and for bytes [`read_mesh_with`](crate::read_mesh_with).
///
/// ```
/// use laguerre::{Cause, Place};
///
/// let error = laguerre::read("absent.nc").unwrap_err();
/// assert_eq!(error.cause(), &Cause::Io(std::io::ErrorKind::NotFound));
/// assert_eq!(error.places(), [Place::File("absent.nc".into())]);
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<MeshFile, Error> {
    let file = read_mesh_file(path.as_ref(), &ReadOptions::default());
    file.map_err(|error| error.at(Place::File(path.as_ref().display().to_string())))
}
