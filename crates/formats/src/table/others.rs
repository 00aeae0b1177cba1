//! The columns of a table that are no part of a circle.

use super::header::Header;
use crate::error::Result;
use crate::properties::Sparse;
use crate::{Value, limits};

/// Each such column's position, and its fields so far.
pub(super) struct Others(Vec<(usize, Sparse)>);

impl Others {
    pub(super) fn new(header: &Header, wanted: bool) -> Self {
        let is_used = |column: &usize| {
            header.centre.columns().contains(column)
                || header.radius.is_some_and(|it| it.0 == *column)
        };
        let columns = (0..header.names.len()).filter(|column| wanted && !is_used(column));
        Self(columns.map(|column| (column, Sparse::new(&header.names[column]))).collect())
    }

    pub(super) fn add(&mut self, circle: usize, row: &csv::StringRecord) -> Result<()> {
        for (column, Sparse { values, .. }) in &mut self.0 {
            if let Some(field) = row.get(*column).map(str::trim).filter(|it| !it.is_empty()) {
                limits::push(values, (circle, Value::of_word(field)))?;
            }
        }
        Ok(())
    }

    /// A column holds numbers only if all its fields are numbers, so `007` and `12` both stay text.
    pub(super) fn finish(self) -> Vec<Sparse> {
        let mut columns: Vec<_> = self.0.into_iter().map(|it| it.1).collect();
        let has_text = |it: &&mut Sparse| it.values.iter().any(|it| matches!(it.1, Value::Text(_)));
        for (_, value) in columns.iter_mut().filter(has_text).flat_map(|it| &mut it.values) {
            if let Value::Number(digits) = value {
                *value = Value::Text(std::mem::take(digits));
            }
        }
        columns
    }
}
