//! Polyhedral fans in polymake's JSON.

use laguerre_exact_core::{Int, Rational, Ray};

use crate::error::{Error, ErrorCode, Result, excerpt};
use crate::json::{Cursor, Member, Object};
use crate::json_mesh::{cell, exact_row, ray};
use crate::limits;
use crate::mesh::{CellsBuilder, ExactMesh, Mesh};
use crate::number::{ExactParser, parse_whole};

pub(crate) const KEYS: &[&str] = &[
    "_type",
    "RAYS",
    "MAXIMAL_CONES",
    "LINEALITY_SPACE",
    "INPUT_RAYS",
    "INPUT_CONES",
    "INPUT_LINEALITY",
];

pub(crate) fn recognise(object: &Object) -> bool {
    object.text("_type").is_some_and(|name| name.contains("::"))
        || KEYS[1..].iter().any(|key| object.get(key).is_some())
}

pub(crate) fn read(object: &Object, notes: &mut Vec<String>) -> Result<Mesh> {
    if let Some(name) = object.text("_type")
        && !matches!(name.trim_start_matches("fan::"), "PolyhedralFan" | "PolyhedralFan<Rational>")
    {
        let found = excerpt(&name);
        return Err(Error::unreadable(format!(
            "expected a PolyhedralFan<Rational>, found {found}"
        )));
    }
    // polymake renumbers the rays, so the two pairs of properties must never be mixed.
    let pair = |rays, cones| object.get(rays).zip(object.get(cones));
    let (rays, cones) =
        pair("RAYS", "MAXIMAL_CONES").or(pair("INPUT_RAYS", "INPUT_CONES")).ok_or_else(|| {
            Error::unreadable("the fan needs RAYS and MAXIMAL_CONES, or INPUT_RAYS and INPUT_CONES")
        })?;
    // The lengths may count a closing `{"cols": n}`.
    limits::check_cells(cones.length.saturating_sub(1))?;
    limits::check_vertices(rays.length.saturating_sub(1))?;
    let mut numbers = ExactParser::default();
    for lines in ["LINEALITY_SPACE", "INPUT_LINEALITY"].iter().filter_map(|key| object.get(key)) {
        rows(lines, |cursor, _| match ray(&vector(cursor, &mut numbers)?) {
            Err(_) => Ok(()),
            Ok(_) => Err(Error::new(
                ErrorCode::NotATessellation,
                "the cones contain a line, so the rays do not give the cells' corners",
            )),
        })?;
    }
    let mut directions: Vec<Ray> = limits::reserved(rays.length)?;
    rows(rays, |cursor, index| {
        let direction = vector(cursor, &mut numbers).and_then(|row| ray(&row));
        directions.push(direction.map_err(|error| error.at_item("ray", index))?);
        Ok(())
    })?;
    let mut cells = CellsBuilder::default();
    rows(cones, |cursor, _| cell(cursor, directions.len(), &mut cells))?;
    notes.push(format!("read the polymake fan from {} and {}", rays.key, cones.key));
    Ok(Mesh::Exact(ExactMesh::new(directions, cells.finish())).unordered())
}

/// Calls `read` for each row of a matrix, but not for the `{"cols": n}` that may close it.
fn rows(matrix: Member, mut read: impl FnMut(&mut Cursor, usize) -> Result<()>) -> Result<()> {
    let each = |cursor: &mut Cursor, index: usize| {
        if index + 1 == matrix.length && cursor.peek() == Some(b'{') {
            let mut after = *cursor;
            if let Some(width) = Object::scan(&mut after, &[&["cols"]])?.get("cols") {
                *cursor = after;
                let holds_cones = matrix.key.ends_with("CONES");
                return if holds_cones { Ok(()) } else { check_dimension(&mut width.cursor()) };
            }
        }
        read(cursor, index)
    };
    matrix.cursor().list(each).map(drop).map_err(|error| error.at(matrix.key))
}

fn check_dimension(cursor: &mut Cursor) -> Result<()> {
    match parse_whole(&cursor.scalar()?)? {
        0 | 3 => Ok(()),
        other => Err(Error::unreadable(format!("the fan lies in {other} dimensions, not 3"))),
    }
}

/// A dense row `["1", "0", "2"]` or a sparse one `{"0": "1", "2": "2"}`.
fn vector(cursor: &mut Cursor, numbers: &mut ExactParser) -> Result<[Rational; 3]> {
    if cursor.peek() != Some(b'{') {
        return exact_row(cursor, numbers);
    }
    let mut row = [None, None, None];
    cursor.object(|cursor, key| {
        if key == "_dim" {
            return check_dimension(cursor);
        }
        let Some(slot @ None) = row.get_mut(parse_whole(key)?) else {
            let message = format!("column {} is repeated, or past 3 dimensions", excerpt(key));
            return Err(Error::unreadable(message));
        };
        *slot = Some(numbers.parse(&cursor.scalar()?)?);
        Ok(())
    })?;
    Ok(row.map(|value| value.unwrap_or(Int::ZERO.into())))
}
