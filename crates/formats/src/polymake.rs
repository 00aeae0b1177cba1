//! Polyhedral fans in polymake's JSON.

use laguerre_exact_core::{Int, Rational, Ray};
use laguerre_float_front::{ExactMesh, Mesh};

use crate::error::{Cause, Place, Result};
use crate::json::{Cursor, Member, Object};
use crate::json_mesh::{cell, exact_row, ray};
use crate::limits;
use crate::mesh::{CellsBuilder, unordered};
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
        return Err(Cause::Unsupported
            .quoting(&name, |it| format!("expected a PolyhedralFan<Rational>, found {it}")));
    }
    // polymake renumbers the rays, so the two pairs of properties must never be mixed.
    let pair = |rays, cones| object.get(rays).zip(object.get(cones));
    let (rays, cones) =
        pair("RAYS", "MAXIMAL_CONES").or(pair("INPUT_RAYS", "INPUT_CONES")).ok_or_else(|| {
            Cause::Missing
                .error("the fan needs RAYS and MAXIMAL_CONES, or INPUT_RAYS and INPUT_CONES")
        })?;
    // The lengths may count a closing `{"cols": n}`.
    limits::CELLS.check(cones.length.saturating_sub(1))?;
    limits::VERTICES.check(rays.length.saturating_sub(1))?;
    let mut numbers = ExactParser::default();
    for lines in ["LINEALITY_SPACE", "INPUT_LINEALITY"].iter().filter_map(|key| object.get(key)) {
        rows(lines, |cursor, _| match ray(&vector(cursor, &mut numbers)?) {
            Err(_) => Ok(()),
            Ok(_) => Err(Cause::NoCells
                .error("the cones contain a line, so the rays do not give the cells' corners")),
        })?;
    }
    let mut directions: Vec<Ray> = limits::reserved(rays.length)?;
    rows(rays, |cursor, index| {
        let direction = vector(cursor, &mut numbers).and_then(|row| ray(&row));
        directions.push(direction.map_err(|error| error.at(Place::Item("ray".into(), index)))?);
        Ok(())
    })?;
    let mut cells = CellsBuilder::default();
    rows(cones, |cursor, _| cell(cursor, directions.len(), &mut cells))?;
    notes.push(format!("read the polymake fan from {} and {}", rays.key, cones.key));
    Ok(unordered(Mesh::Exact(ExactMesh::new(directions, cells.finish()))))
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
    matrix.cursor().list(each).map(drop).map_err(|error| error.at(Place::Key(matrix.key)))
}

fn check_dimension(cursor: &mut Cursor) -> Result<()> {
    match parse_whole(&cursor.scalar()?)? {
        0 | 3 => Ok(()),
        other => Err(Cause::Unsupported
            .error(format!("the fan lies in {other} dimensions, not 3"))
            .with_value(other)),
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
            let reason = |it| format!("column {it} is repeated, or past 3 dimensions");
            return Err(Cause::Malformed.quoting(key, reason));
        };
        *slot = Some(numbers.parse(&cursor.scalar()?)?);
        Ok(())
    })?;
    Ok(row.map(|value| value.unwrap_or(Int::ZERO.into())))
}
