//! The values after a PLY header, as text or in binary.

use std::str::SplitWhitespace;

use super::header::Scalar;
use crate::error::{Cause, Error, Place, Result};
use crate::number::parse_local_float;

/// A source of values, one row for each vertex or face.
pub(super) trait Body {
    /// No more values than this are left.
    fn capacity(&self) -> usize;
    /// Calls `read` to take all the values of the next row.
    fn row(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()>;
    fn value(&mut self, kind: Scalar) -> Result<f64>;
    fn is_finished(&mut self) -> bool;
}

pub(super) fn cut_short() -> Error {
    Cause::CutShort.error("the file is cut short")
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
    pub(super) big_endian: bool,
}

impl Body for BinaryBody<'_> {
    fn capacity(&self) -> usize {
        self.rest.len()
    }

    fn row(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        read(self)
    }

    fn value(&mut self, kind: Scalar) -> Result<f64> {
        let bytes = self.rest.split_off(..kind.size()).ok_or_else(cut_short)?.iter();
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) };
        Ok(match kind {
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Signed(size) => {
                let unused = 64 - 8 * size;
                ((bits << unused).cast_signed() >> unused) as f64
            }
            Scalar::Single => f32::from_bits(bits as u32).into(),
            Scalar::Double => f64::from_bits(bits),
        })
    }

    fn is_finished(&mut self) -> bool {
        self.rest.trim_ascii().is_empty()
    }
}
