//! Tells a comment from a row whose first field starts with `#`.
//!
//! To pass over a row would give each later circle to the wrong cell, so no line that could be one
//! is passed over in silence.

use super::header::Header;
use super::rows::fields;
use crate::error::{Cause, Result};
use crate::heading::Heading;
use crate::number::parse_local_float;
use crate::text::line_number;

/// What a spreadsheet saves for a formula that failed.
const FAILURES: &[&str] =
    &["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"];
/// Words in the name of a column of colours.
const COLOURS: &[&str] = &["colour", "color", "col", "fill", "stroke", "hex", "rgb", "rgba"];

pub(super) struct Comments<'a> {
    header: &'a Header,
    /// Whether there are several rows, and the first field of each starts with `#` or is empty.
    all_marked: bool,
    /// Where each comment that could be a row starts.
    doubtful: Vec<usize>,
}

impl<'a> Comments<'a> {
    pub(super) fn new(text: &str, header: &'a Header) -> Self {
        let mut comments = Self { header, all_marked: false, doubtful: Vec::new() };
        let lines = || text.get(header.end..).unwrap_or_default().lines();
        let is_unmarked = |line: &str| {
            let fields = fields(line, header.delimiter);
            fields
                .first()
                .is_some_and(|first| !first.trim().is_empty() && !first.trim().starts_with('#'))
        };
        let mut marked = lines().filter(|line| is_tight(line) && comments.has_a_centre(line));
        comments.all_marked = !lines().any(is_unmarked) && marked.nth(1).is_some();
        comments
    }

    /// Whether the line that starts at this byte is a comment. It is an error if that is unclear.
    pub(super) fn passes_over(&mut self, line: &str, start: usize) -> Result<bool> {
        // Between tabs, a line that starts with one has an empty first field.
        let is_indent = |letter: char| {
            letter.is_whitespace() && Some(letter) != self.header.delimiter.map(char::from)
        };
        let line = line.trim_start_matches(is_indent);
        let Some(rest) = line.strip_prefix('#') else { return Ok(false) };
        let fields = fields(line, self.header.delimiter);
        let (first, is_full) = (fields[0].trim(), fields.len() == self.header.names.len());
        if is_full && FAILURES.contains(&first) {
            return Ok(false);
        }
        // No number starts with `#`, so this is a row that someone has switched off.
        if self.header.holds_numbers(0) && is_number(first.trim_start_matches('#')) {
            return Ok(true);
        }
        if !is_tight(line) {
            if !self.header.holds_numbers(0) && (self.has_a_centre(line) || self.has_a_centre(rest))
            {
                self.doubtful.push(start);
            }
            return Ok(true);
        }
        let has_numbers = is_full && fields.iter().any(|field| is_number(field));
        if !has_numbers && !self.has_a_centre(line) {
            return Ok(true);
        }
        if self.all_marked
            || is_colour(first) && Heading::new(&self.header.names[0]).has_word(COLOURS)
        {
            return Ok(false);
        }
        let advice = match self.header.delimiter {
            Some(_) => "put its first field in quotes, or a space after the #",
            None => "remove the #, or put a space after it",
        };
        let reason = |line| format!("{line} may be a row or a comment; {advice}");
        Err(Cause::Conflict.quoting(line, reason))
    }

    /// Whether a line has numbers where the header has a centre.
    fn has_a_centre(&self, line: &str) -> bool {
        let fields = fields(line, self.header.delimiter);
        let has_number = |&column: &usize| fields.get(column).is_some_and(|field| is_number(field));
        self.header.centre.columns().iter().all(has_number)
    }

    /// The words of a row that spaces separate, up to any comment. A `#` within the header's
    /// columns of text starts none, unless it stands alone.
    pub(super) fn words_before_any<'t>(&self, line: &'t str) -> impl Iterator<Item = &'t str> {
        let width = self.header.names.len();
        let is_field = |&(column, word): &(usize, &str)| {
            word != "#" && !(word.starts_with('#') && column >= width)
        };
        let words = || line.split_whitespace().enumerate().take_while(is_field);
        let is_sound = |(column, word): (usize, &str)| {
            !(self.header.holds_numbers(column) && word.contains('#')) || FAILURES.contains(&word)
        };
        let (kept, most) = match line.trim_start().split_once('#') {
            Some(_) if words().count() == width && words().all(is_sound) => (line, width),
            // A line that starts with `#` has been found to be a row already.
            None | Some(("", _)) => (line, usize::MAX),
            Some((before, _)) => (before, usize::MAX),
        };
        kept.split_whitespace().take(most)
    }

    /// Names the first comment that could be a row.
    pub(super) fn warning(&self, text: &str) -> Option<String> {
        let number = line_number(text, *self.doubtful.first()?);
        let others = match self.doubtful.len() - 1 {
            0 => String::new(),
            more => format!(", as do {more} more"),
        };
        let advice = match self.header.delimiter {
            Some(_) => "put its first field in quotes",
            None => "remove the #",
        };
        Some(format!(
            "line {number} is left out as a comment, but has the fields of a row{others}; if it is one, {advice}"
        ))
    }
}

/// Whether a line starts with one `#` that no space follows, as a value would.
fn is_tight(line: &str) -> bool {
    line.trim_start().strip_prefix('#').is_some_and(|rest| !rest.starts_with([' ', '#']))
}

fn is_number(field: &str) -> bool {
    parse_local_float(super::digits_of(field)).is_ok()
}

/// Whether it is a colour as CSS spells one.
fn is_colour(field: &str) -> bool {
    let digits = field.trim_start_matches('#');
    [3, 4, 6, 8].contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}
