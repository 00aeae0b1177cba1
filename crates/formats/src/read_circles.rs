//! Tells files of circles apart by content, and calls their readers.

use crate::error::{Cause, Error};
use crate::json::{self, Object};
use crate::json_mesh::CELL_KEYS;
use crate::read::unknown_format;
use crate::{Circles, decode_text, geojson, json_circles, netcdf, table};

/// Reads circles from JSON, from GeoJSON points, or from a table with a header.
///
/// ```
/// use laguerre_formats::{Circles, read_circles};
///
/// let circles = read_circles(b"Name;Latitude;Longitude\nOslo;59,9;10,7\n")?;
/// assert!(matches!(circles, Circles::Sites { radii: None, .. }));
/// assert_eq!(circles.len(), 1);
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn read_circles(bytes: &[u8]) -> Result<Circles, Error> {
    if netcdf::recognise(bytes) {
        return Err(
            Cause::Unsupported.error("expected circles as JSON, GeoJSON or CSV, found NetCDF")
        );
    }
    let text = decode_text(bytes)?;
    if text.trim().is_empty() {
        return Err(unknown_format(&text));
    }
    let circles = if json::recognise(&text) {
        let object = Object::document(&text, &[json_circles::KEYS, CELL_KEYS, geojson::KEYS])?;
        match geojson::recognise(&object) {
            true => geojson::read_circles(&object)?,
            false => json_circles::read(&object)?,
        }
    } else {
        table::read(&text)?
    };
    if circles.is_empty() {
        return Err(Cause::Missing.error("the file has no circles"));
    }
    Ok(circles)
}
