//! The other files of a mesh that is spread over several.

use std::fs;
use std::path::Path;

use crate::error::{Cause, Error, Place, Result, escaped};

/// A file that lies beside the one being read.
pub(crate) struct Companion {
    /// Its base name, fit for a message.
    pub(crate) label: String,
    pub(crate) bytes: Vec<u8>,
}

impl Companion {
    /// Reads the regular file that has the base name of `name`, in the folder of `path`. The name
    /// may come from a stranger's file, so neither it nor a link leads out of that folder.
    pub(crate) fn beside(path: &Path, name: &str) -> Result<Self> {
        let name = name.rsplit(['/', '\\', ':']).next().unwrap_or_default();
        let label = escaped(name, 80);
        let folder = path.parent().filter(|it| !it.as_os_str().is_empty());
        match read_within(folder.unwrap_or(Path::new(".")), name) {
            Ok(bytes) => Ok(Self { label, bytes }),
            Err(error) => Err(error.at(Place::File(label))),
        }
    }

    pub(crate) fn place(&self, error: Error) -> Error {
        error.at(Place::File(self.label.clone()))
    }
}

fn read_within(folder: &Path, name: &str) -> Result<Vec<u8>> {
    let folder = folder.canonicalize()?;
    let target = folder.join(name).canonicalize().map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => {
            Cause::Missing.error("the mesh needs this file, and it is not in the same folder")
        }
        _ => error.into(),
    })?;
    if !target.is_file() {
        return Err(Cause::Unsupported.error("it is not a regular file"));
    }
    if target.parent() != Some(&folder) {
        return Err(Cause::Unsupported
            .error("it is a link out of the folder, which is not followed; copy the file there"));
    }
    Ok(fs::read(target)?)
}

/// The refusal of bytes that came with no path, such as standard input.
pub(crate) fn no_path(needed: &str) -> Error {
    Cause::Missing
        .error(format!("the mesh also needs {needed}; give this file by its path, in their folder"))
}
