//! polymake's matrices, dense and sparse.

use laguerre_exact_core::{Int, Rational};

use crate::error::{Cause, Place, Result};
use crate::json::{Cursor, Member, Object};
use crate::json_mesh::exact_row;
use crate::number::{ExactParser, parse_whole};

/// Judges the number of columns that a matrix or a row declares.
type Width = fn(usize) -> Result<()>;

/// Calls `read` for each row of a matrix, but not for the `{"cols": n}` that may close it.
pub(super) fn rows(
    matrix: Member,
    check: Width,
    mut read: impl FnMut(&mut Cursor, usize) -> Result<()>,
) -> Result<()> {
    let each = |cursor: &mut Cursor, index: usize| {
        if index + 1 == matrix.length && cursor.peek() == Some(b'{') {
            let mut after = *cursor;
            if let Some(width) = Object::scan(&mut after, &[&["cols"]])?.get("cols") {
                *cursor = after;
                return check(parse_whole(&width.cursor().scalar()?)?);
            }
        }
        read(cursor, index)
    };
    matrix.cursor().list(each).map(drop).map_err(|error| error.at(Place::Key(matrix.key)))
}

/// A dense row `["1", "0", "2"]` or a sparse one `{"0": "1", "2": "2"}`.
pub(super) fn vector(
    cursor: &mut Cursor,
    check: Width,
    numbers: &mut ExactParser,
) -> Result<[Rational; 3]> {
    if cursor.peek() != Some(b'{') {
        return exact_row(cursor, numbers);
    }
    let mut row = [None, None, None];
    cursor.object(|cursor, key| {
        if key == "_dim" {
            return check(parse_whole(&cursor.scalar()?)?);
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
