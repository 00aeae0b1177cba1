//! The `crs` member of GeoJSON before RFC 7946, which GDAL and PostGIS still write.

use crate::error::{Cause, Result};
use crate::json::{Member, Object};

/// Refuses an object whose `crs` is not known to mean longitude and latitude in degrees.
pub(super) fn check(object: &Object) -> Result<()> {
    let Some(crs) = object.get("crs") else { return Ok(()) };
    match name(crs) {
        Some(name) if is_in_degrees(&name) => Ok(()),
        name => Err(Cause::Unsupported.quoting(name.as_deref().unwrap_or("crs"), |it| {
            format!(
                "the coordinate system {it} is not known to be longitude and latitude in degrees; \
                 convert the file with `ogr2ogr -t_srs EPSG:4326 OUT IN`, or remove \"crs\" if it is"
            )
        })),
    }
}

/// From a plain string, or from the `name`, `href`, `urn` or `code` among the properties.
fn name(crs: Member) -> Option<String> {
    const NAMES: &[&str] = &["name", "href", "urn"];
    if crs.cursor().peek() == Some(b'"') {
        return crs.cursor().string().ok().map(String::from);
    }
    let crs = Object::scan(&mut crs.cursor(), &[&["type", "properties"]]).ok()?;
    let properties =
        Object::scan(&mut crs.get("properties")?.cursor(), &[NAMES, &["code"]]).ok()?;
    NAMES.iter().find_map(|key| properties.text(key)).map(String::from).or_else(|| {
        let code = properties.get("code")?.cursor().scalar().ok()?;
        Some(format!("{}:{code}", crs.text("type")?))
    })
}

fn is_in_degrees(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let words: Vec<_> =
        name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).collect();
    match words[..] {
        ["wgs84"] | ["wgs", "84"] | [.., "crs84" | "crs84h" | "crs83" | "crs27"] => true,
        [.., "crs", "84"] | ["proj", "longlat" | "latlong", ..] => true,
        ["geogcs" | "geogcrs", ..] => words.contains(&"degree") && !words.contains(&"grad"),
        // A link may end in the format of its page.
        [.., code, "proj4" | "ogcwkt" | "esriwkt"] | [.., code] => {
            words.contains(&"epsg") && code.parse().is_ok_and(is_geographic)
        }
        [] => false,
    }
}

/// The EPSG codes of the spheres, the classic datums and their common successors.
fn is_geographic(code: u32) -> bool {
    matches!(
        code,
        4035 | 4047 | 4052..=4055 | 4120..=4216 | 4218..=4327 | 4490 | 4600..=4646 | 4657..=4765
            | 4937 | 4979 | 6318 | 6668 | 7844 | 7912 | 9000 | 9057 | 9755
    )
}
