//! Between integers and decimal text.

use std::fmt;
use std::str::FromStr;

use super::{Int, Repr};
use crate::number::backend::{Backend, Long};

/// The text is not an optional sign followed by digits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not an integer")]
#[non_exhaustive]
pub struct ParseIntError;

impl FromStr for Int {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseIntError);
        }
        let magnitude = match digits.len() {
            ..=19 => digits.parse::<u64>().ok().map(Self::from),
            20..=38 => digits.parse().ok().map(Self::short),
            _ => <Long as Backend>::from_digits(digits).map(Self::from_long),
        };
        let magnitude = magnitude.ok_or(ParseIntError)?;
        Ok(if text.starts_with('-') { -magnitude } else { magnitude })
    }
}

impl fmt::Display for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Short(words) => fmt::Display::fmt(&{ words.0 }, out),
            Repr::Long(long) => fmt::Display::fmt(long, out),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
