//! Splits the text of a table into rows and fields.

use std::io::Cursor;

use csv::StringRecord;

use super::comments::Comments;
use super::header::Header;
use crate::error::{Cause, Place, Result};
use crate::text::line_number;

/// The fields of one row.
#[derive(Default)]
pub(super) struct Row {
    pub(super) fields: StringRecord,
    /// Whether each field stood in quotes. Empty if none did.
    quoted: Vec<bool>,
}

impl Row {
    pub(super) fn is_quoted(&self, column: usize) -> bool {
        self.quoted.get(column) == Some(&true)
    }

    /// Finds which fields were quoted in the `text` that they came from. The parser lets a quote
    /// stay open, and so swallow the rows after it; this does not.
    fn find_quotes(&mut self, text: &str) -> Result<()> {
        self.quoted.clear();
        if !text.contains('"') {
            return Ok(());
        }
        let mut rest = text;
        for field in &self.fields {
            let is_quoted = rest.starts_with('"');
            // A quoted field has two quotes round it, and each of its own doubled.
            let quotes = if is_quoted { 2 + field.matches('"').count() } else { 0 };
            let length = field.len() + quotes;
            let is_closed =
                is_quoted && rest.get(..length).is_some_and(|raw| raw.trim_end().ends_with('"'));
            if field.contains('\n') && !is_closed {
                let message = "a quote that opens on or above this line is never closed";
                return Err(Cause::Malformed.error(message));
            }
            self.quoted.push(is_quoted);
            rest = rest.get(length + 1..).unwrap_or_default();
        }
        Ok(())
    }
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<Cursor<&str>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(Cursor::new(text))
}

/// The fields of the first row of a text. With no delimiter, spaces separate them.
pub(super) fn fields(text: &str, delimiter: Option<u8>) -> Vec<String> {
    match delimiter {
        None => text.split_whitespace().map(str::to_owned).collect(),
        Some(delimiter) if !text.contains('"') => {
            text.split(char::from(delimiter)).map(str::to_owned).collect()
        }
        Some(delimiter) => {
            let record = reader(text, delimiter).into_records().next().and_then(|row| row.ok());
            record.iter().flatten().map(str::to_owned).collect()
        }
    }
}

/// Whether some lines are one row, because their breaks all lie within quotes.
pub(super) fn is_one_row(lines: &str, delimiter: u8) -> bool {
    let mut row = Row { fields: fields(lines, Some(delimiter)).into(), ..Row::default() };
    row.fields.as_slice().matches('\n').count() == lines.matches('\n').count()
        && row.find_quotes(lines).is_ok()
}

/// Visits each row below the header, and gives any warning about the comments among them. Lines
/// must end in a line feed. An error gains the number of its line.
pub(super) fn each_row(
    text: &str,
    header: &Header,
    mut visit: impl FnMut(&Row) -> Result<()>,
) -> Result<Option<String>> {
    let mut comments = Comments::new(text, header);
    let mut parser = header.delimiter.map(|delimiter| reader(text, delimiter));
    let (mut row, mut start) = (Row::default(), header.end);
    while let Some(line) = text.get(start..).and_then(|rest| rest.lines().next()) {
        let mut end = start + line.len() + 1;
        let mut step = || {
            if line.trim().is_empty() || comments.passes_over(line, start)? {
                return Ok(());
            }
            if let Some(parser) = &mut parser {
                end = read_at(parser, start, &mut row.fields)?.max(end);
                row.find_quotes(text.get(start..end).unwrap_or(&text[start..]))?;
            } else {
                row.fields.clear();
                row.fields.extend(comments.words_before_any(line));
            }
            visit(&row)
        };
        step().map_err(|error| error.at(Place::Line(line_number(text, end - 1))))?;
        start = end;
    }
    Ok(comments.warning(text))
}

/// Reads the row that starts at a byte, and gives the byte after it.
fn read_at(
    parser: &mut csv::Reader<Cursor<&str>>,
    start: usize,
    fields: &mut StringRecord,
) -> Result<usize> {
    let mut position = csv::Position::new();
    position.set_byte(start as u64);
    let read = parser.seek(position).and_then(|()| parser.read_record(fields));
    read.map_err(|error| Cause::Malformed.error(error.to_string()))?;
    Ok(parser.position().byte() as usize)
}
