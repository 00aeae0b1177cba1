//! The columns of a table that are no part of a circle.

use super::header::Header;
use super::rows::Row;
use crate::error::Result;
use crate::properties::Sparse;
use crate::{Value, limits};

pub(super) struct Others {
    /// Each such column's position, and its fields so far.
    columns: Vec<(usize, Sparse)>,
    /// The position of a coordinate, which shows whether the writer quotes its numbers.
    coordinate: usize,
}

impl Others {
    pub(super) fn new(header: &Header, wanted: bool) -> Self {
        let columns =
            (0..header.names.len()).filter(|&column| wanted && !header.holds_numbers(column));
        let columns = columns.map(|column| (column, Sparse::new(&header.names[column]))).collect();
        Self { columns, coordinate: header.centre.columns()[0] }
    }

    pub(super) fn add(&mut self, circle: usize, row: &Row) -> Result<()> {
        // R, pandas and GDAL can quote text and leave numbers bare, to keep the two apart.
        let quotes_mean_text = !row.is_quoted(self.coordinate);
        for (column, Sparse { values, .. }) in &mut self.columns {
            let value = match row.fields.get(*column).unwrap_or_default().trim() {
                "" => continue,
                field if quotes_mean_text && row.is_quoted(*column) => {
                    Value::Text(field.to_owned())
                }
                field => Value::of_word(field),
            };
            limits::push(values, (circle, value))?;
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Vec<Sparse> {
        let mut columns: Vec<_> = self.columns.into_iter().map(|(_, column)| column).collect();
        let of_text = columns.iter_mut().filter(|column| !holds_numbers(column));
        for (_, value) in of_text.flat_map(|column| &mut column.values) {
            if let Value::Number(digits) = value {
                *value = Value::Text(std::mem::take(digits));
            }
        }
        columns
    }
}

/// A column holds numbers only if all its fields are numbers, so `007` and `12` both stay text.
///
/// A code such as `10E20` is spelled as a number is. It is one only beside a field with a point or a
/// signed exponent, since programs write floats with those.
fn holds_numbers(column: &Sparse) -> bool {
    let (mut has_code, mut has_float) = (false, false);
    for (_, value) in &column.values {
        let Value::Number(digits) = value else { return false };
        let exponent = digits.split_once(['e', 'E']).map(|(_, exponent)| exponent);
        if exponent.is_some() && !digits.parse().is_ok_and(f64::is_finite) {
            return false;
        }
        let is_float =
            digits.contains('.') || exponent.is_some_and(|power| power.starts_with(['+', '-']));
        has_float |= is_float;
        has_code |= exponent.is_some() && !is_float;
    }
    has_float || !has_code
}
