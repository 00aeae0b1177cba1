//! The values after a PLY header, as text or in binary.

use std::str::SplitWhitespace;

use crate::error::{Cause, Place, Result};
use crate::number::parse_local_float;
use crate::scalar::{ByteOrder, Scalar};
use crate::scanner::cut_short;

/// A source of values, one row for each vertex or face.
pub(super) trait Body {
    /// No more values than this are left.
    fn capacity(&self) -> usize;
    /// Calls `read` to take all the values of the next row.
    fn row(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()>;
    fn value(&mut self, kind: Scalar) -> Result<f64>;
    fn is_finished(&mut self) -> bool;
}

pub(super) struct TextBody<'a, Lines> {
    pub(super) lines: Lines,
    pub(super) words: SplitWhitespace<'a>,
    pub(super) bytes: usize,
}

impl<'a, Lines: Iterator<Item = (usize, &'a str)>> Body for TextBody<'a, Lines> {
    fn capacity(&self) -> usize {
        self.bytes / 2
    }

    fn row(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (number, line) = self.lines.next().ok_or_else(cut_short)?;
        self.words = line.split_whitespace();
        read(self)
            .and_then(|()| match self.words.next() {
                Some(_) => Err(Cause::Conflict.error("more values than the header declares")),
                None => Ok(()),
            })
            .map_err(|error| error.at(Place::Line(number)))
    }

    fn value(&mut self, _: Scalar) -> Result<f64> {
        let short = || Cause::Conflict.error("fewer values than the header declares");
        parse_local_float(self.words.next().ok_or_else(short)?)
    }

    fn is_finished(&mut self) -> bool {
        self.lines.next().is_none()
    }
}

pub(super) struct BinaryBody<'a> {
    pub(super) rest: &'a [u8],
    pub(super) order: ByteOrder,
}

impl Body for BinaryBody<'_> {
    fn capacity(&self) -> usize {
        self.rest.len()
    }

    fn row(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        read(self)
    }

    fn value(&mut self, kind: Scalar) -> Result<f64> {
        Ok(kind.decode(self.rest.split_off(..kind.size()).ok_or_else(cut_short)?, self.order))
    }

    fn is_finished(&mut self) -> bool {
        self.rest.trim_ascii().is_empty()
    }
}
