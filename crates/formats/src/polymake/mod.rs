//! polymake's JSON, bare or as Oscar wraps it, with one module for each kind of object.

mod fan;
mod matrix;
mod maximal;
mod subdivision;

use laguerre_float_front::Mesh;

use crate::error::{Cause, Place, Result};
use crate::json::Object;
use crate::json_mesh::CELL_KEYS;

/// Those after the first three belong to polymake alone.
pub(crate) const KEYS: &[&str] = &[
    "_type",
    "data",
    "POINTS",
    "MAXIMAL_CELLS",
    "RAYS",
    "MAXIMAL_CONES",
    "LINEALITY_SPACE",
    "INPUT_RAYS",
    "INPUT_CONES",
    "INPUT_LINEALITY",
];

pub(crate) fn recognise(object: &Object) -> bool {
    let has = |key: &&str| object.get(key).is_some();
    is_bare(object) || KEYS[..2].iter().all(has) && !CELL_KEYS.iter().any(has)
}

fn is_bare(object: &Object) -> bool {
    object.text("_type").is_some_and(|name| name.contains("::"))
        || KEYS[3..].iter().any(|key| object.get(key).is_some())
}

pub(crate) fn read(object: &Object, notes: &mut Vec<String>) -> Result<Mesh> {
    let Some(data) = object.get("data").filter(|_| !is_bare(object)) else {
        return read_bare(object, notes);
    };
    match Object::scan(&mut data.cursor(), &[KEYS]) {
        Ok(inner) if is_bare(&inner) => read_bare(&inner, notes),
        Err(error) if *error.cause() == Cause::Conflict => Err(error),
        _ => Err(Cause::Unsupported.error("expected a fan or a subdivision over the rationals")),
    }
    .map_err(|error| error.at(Place::Key(data.key)))
}

fn read_bare(object: &Object, notes: &mut Vec<String>) -> Result<Mesh> {
    let Some(name) = object.text("_type") else {
        let has_cells = object.get("MAXIMAL_CELLS").is_some();
        return if has_cells { subdivision::read(object, notes) } else { fan::read(object, notes) };
    };
    match name.trim_start_matches("fan::").trim_end_matches("<Rational>") {
        "PolyhedralFan" => fan::read(object, notes),
        "SubdivisionOfPoints" => subdivision::read(object, notes),
        _ => Err(Cause::Unsupported.quoting(&name, |it| {
            format!(
                "expected a PolyhedralFan<Rational> or a SubdivisionOfPoints<Rational>, found {it}"
            )
        })),
    }
}
