//! Tells files of circles apart by content, and calls their readers.

use crate::error::{Cause, Error, excerpt};
use crate::json::{self, Object};
use crate::json_mesh::{CELL_KEYS, OTHER_KEYS, VERTEX_KEYS};
use crate::read::{foreign, unknown_format};
use crate::{CircleFile, Circles, MeshFile, Property, ReadOptions, Value, read_mesh_with};
use crate::{circles, geojson, json_circles, netcdf, table, text};

/// Reads circles from JSON, from GeoJSON points, from a table with a header, or from a mesh that
/// stores its centres. [`read_circles_with`] also warns of radii that were not used.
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
    read_circles_with(bytes, &ReadOptions::default()).map(|file| file.circles)
}

/// Reads circles as [`read_circles`] does, with what else their file holds.
///
/// ```
/// use laguerre_formats::{ReadOptions, Value, read_circles_with};
///
/// let mut options = ReadOptions::default();
/// options.properties = true;
/// let file = read_circles_with(b"name,lat,lon,weight\nOslo,59.9,10.7,3\n", &options)?;
/// assert_eq!(file.properties[0].values, [Value::Text("Oslo".into())]);
/// assert!(file.warnings[0].contains("`weight`"));
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn read_circles_with(bytes: &[u8], options: &ReadOptions) -> Result<CircleFile, Error> {
    match netcdf::recognise(bytes) {
        true => netcdf::read_circles(bytes, options),
        false => read_text(bytes, options).map_err(|error| foreign(bytes).unwrap_or(error)),
    }
}

fn read_text(bytes: &[u8], options: &ReadOptions) -> Result<CircleFile, Error> {
    let (text, is_guess) = text::decode(bytes)?;
    if text.trim().is_empty() {
        return Err(unknown_format(&text));
    }
    let mut file = if json::recognise(&text) {
        let keys = [json_circles::KEYS, CELL_KEYS, VERTEX_KEYS, OTHER_KEYS, geojson::KEYS];
        let object = Object::document(&text, &keys)?;
        match geojson::recognise(&object) {
            true => geojson::read_circles(&object, options).or_else(|error| {
                let cells = read_mesh_with(bytes, &options.format.into()).map_err(|_| error)?;
                of_polygons(cells, options)
            })?,
            false => json_circles::read(&object, options)?,
        }
    } else {
        table::read(&text, options)?
    };
    if file.circles.is_empty() {
        return Err(Cause::Missing.error("the file has no circles"));
    }
    if is_guess && let Some(sample) = file.properties.iter().find_map(first_beyond_ascii) {
        file.warnings.push(format!(
            "the encoding is not UTF-8, and is taken for the code page Windows-1252, which gives {}; \
             if that is garbled, save the file as UTF-8",
            excerpt(sample)
        ));
    }
    Ok(file)
}

/// The first text of a property whose letters depend on the encoding.
fn first_beyond_ascii(property: &Property) -> Option<&str> {
    let texts = property.values.iter().filter_map(|value| match value {
        Value::Text(text) | Value::Json(text) => Some(text),
        _ => None,
    });
    [&property.name].into_iter().chain(texts).map(String::as_str).find(|text| !text.is_ascii())
}

/// Equal circles at the points that GeoJSON has beside its polygons.
fn of_polygons(file: MeshFile, options: &ReadOptions) -> Result<CircleFile, Error> {
    if options.radius_column.as_ref().is_some_and(|name| name != "none") {
        let reason = "radii are not read from polygons; save their centres and radii as points";
        return Err(Cause::Unsupported.error(reason));
    }
    Ok(Circles::Sites { centres: circles::centres_of(file)?, radii: None }.into())
}
