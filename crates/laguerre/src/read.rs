//! From a path to a mesh.

use std::path::Path;

use crate::{Error, ErrorCode, MeshFile, Place, ReadOptions, read_mesh_with};

/// Reads a mesh in the format that the file's content shows. An error names the file. For bytes, or
/// to name the format, there is [`read_mesh_with`].
///
/// ```
/// use laguerre::{Cause, Place};
///
/// let error = laguerre::read("absent.nc").unwrap_err();
/// assert_eq!(error.cause(), &Cause::Io(std::io::ErrorKind::NotFound));
/// assert_eq!(error.places(), [Place::File("absent.nc".into())]);
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<MeshFile, Error> {
    let mut options = ReadOptions::default();
    options.path = Some(path.as_ref().to_owned());
    let bytes = std::fs::read(&path).map_err(Error::from);
    let file = bytes.and_then(|bytes| read_mesh_with(&bytes, &options));
    file.map_err(|error| error.at(Place::File(path.as_ref().display().to_string())))
}

/// Whether a reader's error is a fault of the mesh, and not of its file.
pub(crate) fn is_a_wrong_answer(error: &Error) -> bool {
    matches!(error.code(), ErrorCode::NotATessellation | ErrorCode::NotOnSphere)
}
