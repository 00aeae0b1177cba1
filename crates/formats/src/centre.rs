//! Spheres whose centre is not the origin.

use crate::MeshFile;
use crate::error::{Cause, Result};

pub(crate) fn apply(file: MeshFile, center: Option<[f64; 3]>) -> Result<MeshFile> {
    match center {
        None => Ok(file),
        Some(_) => Err(Cause::Unsupported.error("the sphere's centre must be the origin")),
    }
}
