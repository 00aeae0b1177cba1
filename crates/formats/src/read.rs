//! Tells formats apart by content, and calls their readers.

use crate::error::Error;
use crate::json::{self, Object};
use crate::{Circles, Format, MeshFile, decode_text, json_circles, json_mesh};

/// Reads a mesh in the given format, or in the one that its content shows.
pub fn read_mesh(bytes: &[u8], _format: Option<Format>) -> Result<MeshFile, Error> {
    let text = decode_text(bytes)?;
    if !json::recognise(&text) {
        return Err(Error::unreadable("the file is in no known format"));
    }
    let object = Object::document(&text, &[json_mesh::CELL_KEYS, json_mesh::VERTEX_KEYS])?;
    MeshFile::new(json_mesh::read(&object)?, Format::Json, Vec::new())
}

/// Reads circles.
pub fn read_circles(bytes: &[u8]) -> Result<Circles, Error> {
    let text = decode_text(bytes)?;
    json_circles::read(&Object::document(&text, &[json_circles::KEYS, json_mesh::CELL_KEYS])?)
}
