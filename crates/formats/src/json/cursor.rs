//! A pull parser for JSON that builds no tree.
//!
//! It hands numbers over as text, so that exact ones never pass through a float. Beyond strict
//! JSON it takes comments, trailing commas and Python's `NaN` and `Infinity`.

use std::borrow::Cow;

use crate::error::{Cause, Error, Place, Result};
use crate::limits::MAX_NESTING;
use crate::number::{leading_digits, parse_float};
use crate::text::line_number;

/// A position in JSON text.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) depth: u32,
}

/// The bytes of numbers and of words such as `null`.
static WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// The length of the number or word that some bytes start with.
#[inline]
pub(super) fn word(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        while let Some(&eight) = bytes[length..].first_chunk() {
            let digits = leading_digits(eight);
            length += digits;
            if digits < 8 {
                break;
            }
        }
        match bytes.get(length) {
            Some(&byte) if WORD[usize::from(byte)] => length += 1,
            _ => return length,
        }
    }
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0, depth: 0 }
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The first byte of the next token.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'/' | b'#' | 0xc2 if self.skip_comment() => {}
                byte => return Some(byte),
            }
        }
    }

    /// Passes a comment, or the no-break space that text copied from a web page is indented with.
    #[cold]
    fn skip_comment(&mut self) -> bool {
        let rest = self.rest();
        self.at += match rest {
            [b'#', ..] | [b'/', b'/', ..] => {
                memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
            }
            [b'/', b'*', body @ ..] => match memchr::memmem::find(body, b"*/") {
                Some(length) => length + 4,
                None => return false,
            },
            [0xc2, 0xa0, ..] => 2,
            _ => return false,
        };
        true
    }

    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn located(&self, error: Error) -> Error {
        let before = &self.text[..self.at];
        let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1;
        error.at(Place::Position(line_number(self.text, self.at), column))
    }

    /// The error for finding something else here.
    #[cold]
    pub(crate) fn expected(&self, what: &str) -> Error {
        self.located(match self.text[self.at..].lines().next() {
            Some(line) => {
                Cause::Malformed.quoting(line, |it| format!("expected {what}, found {it}"))
            }
            None => Cause::CutShort.error(format!("expected {what}, found the end of the file")),
        })
    }

    #[inline]
    pub(super) fn open(&mut self, bracket: u8, what: &str) -> Result<()> {
        if !self.eat(bracket) {
            return Err(self.expected(what));
        }
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("the nesting is deeper than {MAX_NESTING}");
            return Err(self.located(Cause::PastLimit.error(message)));
        }
        Ok(())
    }

    /// Moves to the next item of a list or object, or past its closing bracket.
    #[inline]
    pub(super) fn next_item(&mut self, closing: u8, first: bool) -> Result<bool> {
        let separated = first || self.eat(b',');
        if self.eat(closing) {
            self.depth -= 1;
            Ok(false)
        } else if separated {
            Ok(true)
        } else {
            Err(self.expected(if closing == b']' { "`,` or `]`" } else { "`,` or `}`" }))
        }
    }

    /// Calls `item` with each position of a list, to read one value. Returns the length.
    #[inline]
    pub(crate) fn list(
        &mut self,
        mut item: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<usize> {
        self.open(b'[', "a list")?;
        let mut length = 0;
        while self.next_item(b']', length == 0)? {
            item(self, length)?;
            length += 1;
        }
        Ok(length)
    }

    /// Where the first item of a list stands.
    pub(crate) fn first_item(mut self) -> Option<Self> {
        (self.open(b'[', "a list").is_ok() && self.peek() != Some(b']')).then_some(self)
    }

    /// Calls `member` with each key of an object, to read its value.
    pub(crate) fn object(
        &mut self,
        mut member: impl FnMut(&mut Self, &str) -> Result<()>,
    ) -> Result<()> {
        self.open(b'{', "an object")?;
        let mut first = true;
        while self.next_item(b'}', first)? {
            let key = self.key()?;
            member(self, &key)?;
            first = false;
        }
        Ok(())
    }

    fn key(&mut self) -> Result<Cow<'a, str>> {
        let key = self.string()?;
        if self.eat(b':') { Ok(key) } else { Err(self.expected("`:`")) }
    }

    #[inline]
    pub(crate) fn string(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a string in double quotes"));
        }
        let body = &self.rest()[1..];
        match memchr::memchr2(b'"', b'\\', body) {
            Some(length) if body[length] == b'"' => {
                let start = self.at + 1;
                self.at = start + length + 1;
                Ok(Cow::Borrowed(&self.text[start..start + length]))
            }
            _ => self.escaped_string().map(Cow::Owned),
        }
    }

    #[cold]
    fn escaped_string(&mut self) -> Result<String> {
        let mut strings = serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter();
        let Some(Ok(string)) = strings.next() else {
            return Err(self.located(Cause::Malformed.error("a string has a bad escape or no end")));
        };
        self.at += strings.byte_offset();
        Ok(string)
    }

    /// The text of a number, a word such as `null`, or a string.
    #[inline]
    pub(crate) fn scalar(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() == Some(b'"') {
            return self.string();
        }
        let rest = self.rest();
        let mut length = word(rest);
        if let [b'/', b'0'..=b'9', ..] = rest[length..] {
            length += 1 + word(&rest[length + 1..]);
        }
        match rest[..length] {
            [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => {}
            ref word if matches!(word, b"null" | b"true" | b"false" | b"NaN" | b"Infinity") => {}
            _ => return Err(self.expected("a number or a string")),
        }
        self.at += length;
        Ok(Cow::Borrowed(&self.text[self.at - length..self.at]))
    }

    /// A float, quoted or not. JavaScript writes `null` for one that is not a number.
    #[inline]
    pub(crate) fn float(&mut self) -> Result<f64> {
        match &*self.scalar()? {
            "null" => Ok(f64::NAN),
            text => parse_float(text),
        }
    }

    /// A list of exactly `N` values.
    #[inline]
    pub(crate) fn tuple<T, const N: usize>(
        &mut self,
        mut values: [T; N],
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<[T; N]> {
        let length = self.list(|cursor, index| match values.get_mut(index) {
            Some(slot) => read(cursor).map(|value| *slot = value),
            None => cursor.skip().map(drop),
        })?;
        if length != N {
            return Err(Cause::Malformed.error(format!("expected {N} numbers, found {length}")));
        }
        Ok(values)
    }

    /// Passes one value, checking its syntax. Returns the number of items directly inside it.
    pub(crate) fn skip(&mut self) -> Result<usize> {
        let outside = self.depth;
        // One bit for each open bracket, innermost lowest: set for an object.
        let mut objects = 0_u64;
        let mut length = 0;
        loop {
            let mut first = match self.peek() {
                Some(bracket @ (b'[' | b'{')) => {
                    self.open(bracket, "a value")?;
                    objects = objects << 1 | u64::from(bracket == b'{');
                    true
                }
                _ => self.scalar().map(|_| false)?,
            };
            loop {
                if self.depth == outside {
                    return Ok(length);
                }
                if self.next_item(if objects & 1 == 1 { b'}' } else { b']' }, first)? {
                    break;
                }
                objects >>= 1;
                first = false;
            }
            length += usize::from(self.depth == outside + 1);
            if objects & 1 == 1 {
                self.key()?;
            }
        }
    }
}
