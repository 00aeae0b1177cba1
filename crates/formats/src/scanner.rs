//! Reads files whose keywords are text, and whose numbers are either text or binary.

use crate::error::{Cause, Error, Place, Result};
use crate::number::{parse_local_float, parse_whole, to_whole};
use crate::scalar::{ByteOrder, Scalar};
use crate::text::line_number;

/// A position in a file. A copy of it looks ahead.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    bytes: &'a [u8],
    next: usize,
    /// Where the last word or value began.
    last: usize,
    /// The byte order, if numbers are binary.
    pub(crate) binary: Option<ByteOrder>,
}

pub(crate) fn cut_short() -> Error {
    Cause::CutShort.error("the file is cut short")
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, next: 0, last: 0, binary: None }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.next..]
    }

    /// The same error, at the last word or value that was read.
    pub(crate) fn locate(&self, error: Error) -> Error {
        error.at(match self.binary {
            Some(_) => Place::Item("byte".into(), self.last),
            None => {
                let before = String::from_utf8_lossy(&self.bytes[..self.last]);
                Place::Line(line_number(&before, before.len()))
            }
        })
    }

    pub(crate) fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let taken = self.rest().get(..count).ok_or_else(cut_short)?;
        (self.last, self.next) = (self.next, self.next + count);
        Ok(taken)
    }

    /// The rest of the line, trimmed. Its end is passed, so binary data may follow.
    pub(crate) fn line(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest();
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let end = if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        self.next += rest.len().min(length + end);
        (!rest.is_empty()).then(|| rest[..length].trim_ascii())
    }

    /// The next word, past any white space and `#` comments.
    pub(crate) fn next_word(&mut self) -> Option<&'a str> {
        self.word_cut_at(usize::MAX)
    }

    fn word_cut_at(&mut self, longest: usize) -> Option<&'a str> {
        loop {
            self.next = self.bytes.len() - self.rest().trim_ascii_start().len();
            if *self.rest().first()? != b'#' {
                break;
            }
            self.line();
        }
        let rest = &self.rest()[..longest.min(self.rest().len())];
        let length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        Some(str::from_utf8(self.take(length).ok()?).unwrap_or("\u{fffd}"))
    }

    pub(crate) fn word(&mut self) -> Result<&'a str> {
        self.next_word().ok_or_else(cut_short)
    }

    /// Passes the next word if it is this one, in either case.
    pub(crate) fn eat(&mut self, keyword: &str) -> bool {
        let mut ahead = *self;
        // Compact JSON is one word, as long as its file.
        let word = ahead.word_cut_at(keyword.len() + 1);
        let found = word.is_some_and(|word| word.eq_ignore_ascii_case(keyword));
        if found {
            *self = ahead;
        }
        found
    }

    pub(crate) fn expect(&mut self, keyword: &str) -> Result<()> {
        match self.word()? {
            word if word.eq_ignore_ascii_case(keyword) => Ok(()),
            word => {
                Err(Cause::Malformed
                    .quoting(word, |it| format!("expected `{keyword}`, found {it}")))
            }
        }
    }

    /// Moves to just after the next occurrence of some bytes.
    pub(crate) fn pass(&mut self, mark: &[u8]) -> Option<()> {
        self.next += memchr::memmem::find(self.rest(), mark)? + mark.len();
        Some(())
    }

    /// A count that is text even in a binary file.
    pub(crate) fn count(&mut self) -> Result<usize> {
        parse_whole(self.word()?)
    }

    pub(crate) fn value(&mut self, kind: Scalar) -> Result<f64> {
        match self.binary {
            Some(order) => Ok(kind.decode(self.take(kind.size())?, order)),
            None => parse_local_float(self.word()?),
        }
    }

    pub(crate) fn whole(&mut self, kind: Scalar) -> Result<usize> {
        if self.binary.is_some() { to_whole(self.value(kind)?) } else { self.count() }
    }

    pub(crate) fn point(&mut self, kind: Scalar) -> Result<[f64; 3]> {
        Ok([self.value(kind)?, self.value(kind)?, self.value(kind)?])
    }

    pub(crate) fn skip(&mut self, count: usize, kind: Scalar) -> Result<()> {
        (0..count).try_for_each(|_| self.value(kind).map(drop))
    }
}
