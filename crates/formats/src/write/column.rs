//! A property as an array of one type, for the formats that need that.

use std::io;

use super::sink::invalid;
use crate::Value;

/// The most bytes in an array whose rows are padded to one length.
const LARGEST_TABLE: usize = 1 << 31;

/// The first of these that holds every value with no digit lost.
#[derive(Debug, PartialEq)]
pub(super) enum Column {
    Whole(Vec<i32>),
    /// An absent value is NaN.
    Real(Vec<f64>),
    /// Rows of UTF-8, padded with zeros. An absent value is empty.
    Text {
        width: usize,
        bytes: Vec<u8>,
    },
}

impl Column {
    pub(super) fn of(name: &str, values: &[Value]) -> io::Result<Self> {
        if let Some(numbers) = values.iter().map(whole).collect() {
            return Ok(Self::Whole(numbers));
        }
        if let Some(numbers) = values.iter().map(real).collect() {
            return Ok(Self::Real(numbers));
        }
        let width = values.iter().map(|value| text(value).len()).fold(1, usize::max);
        let rows = values.iter().map(|value| text(value).bytes());
        let bytes = padded(&format!("the property {name:?}"), rows, width, 0)?;
        Ok(Self::Text { width, bytes })
    }
}

/// Rows filled up to one width. A single long row among many could take any amount of memory.
pub(super) fn padded<T: Copy>(
    what: &str,
    rows: impl ExactSizeIterator<Item = impl IntoIterator<Item = T>>,
    width: usize,
    fill: T,
) -> io::Result<Vec<T>> {
    let count = rows.len();
    if count.saturating_mul(width).saturating_mul(size_of::<T>()) > LARGEST_TABLE {
        return Err(invalid(&format!(
            "{what} would take over 2 GiB, as {count} rows padded to {width}: write JSON or GeoJSON"
        )));
    }
    let mut table = Vec::new();
    table.try_reserve_exact(count * width)?;
    for (row, items) in rows.enumerate() {
        table.extend(items);
        table.resize((row + 1) * width, fill);
    }
    Ok(table)
}

fn text(value: &Value) -> &str {
    match value {
        Value::Absent => "",
        Value::Text(text) | Value::Number(text) | Value::Json(text) => text,
    }
}

/// NetCDF's readers take its default fill value for a gap, so that is no whole number here.
fn whole(value: &Value) -> Option<i32> {
    let Value::Number(text) = value else { return None };
    text.parse().ok().filter(|&number| number > netcdf_writer::NC_FILL_INT)
}

/// A double, if rounding it gives back the digits as they were typed. A whole number past `2^53` is
/// likely an identifier, whose digits other programs would not show.
fn real(value: &Value) -> Option<f64> {
    let text = match value {
        Value::Absent => return Some(f64::NAN),
        Value::Number(text) => text,
        _ => return None,
    };
    let digits = |text: &str| {
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
        mantissa.replace(['-', '.'], "").trim_matches('0').to_owned()
    };
    let (number, typed) = (text.parse::<f64>().ok()?, digits(text));
    let is_identifier = number.abs() >= 2_f64.powi(53) && !text.contains(['.', 'e', 'E']);
    let decimals = u16::try_from(typed.len().saturating_sub(1)).ok().filter(|&it| it < 800)?;
    let shown = format!("{number:.*e}", decimals.into());
    (!is_identifier && digits(&shown) == typed).then_some(number)
}
