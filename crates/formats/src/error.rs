//! Why a file was refused.

use std::fmt;

use laguerre_float_front::MeshError;

/// The kind of fault, as scripts see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorCode {
    /// The file is damaged, ambiguous or of no known format.
    Unreadable,
    /// A vertex or circle is not on the sphere.
    NotOnSphere,
    /// The cells do not cover the sphere exactly once.
    NotATessellation,
    /// The file is past a limit.
    TooLarge,
}

impl ErrorCode {
    /// The code in JSON reports, such as `too-large`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::NotOnSphere => "not-on-sphere",
            Self::NotATessellation => "not-a-tessellation",
            Self::TooLarge => "too-large",
        }
    }
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

/// A refusal. It prints as one line that names the place and the cause.
///
/// ```
/// use laguerre_formats::{ErrorCode, read_mesh};
///
/// let error = read_mesh(br#"{"rays": [[0, 0, 0]], "cells": [[0]]}"#, None).unwrap_err();
/// assert_eq!(error.code(), ErrorCode::NotOnSphere);
/// assert!(error.to_string().starts_with("vertex 0: "));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    code: ErrorCode,
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl From<MeshError> for Error {
    fn from(error: MeshError) -> Self {
        let code = match error {
            MeshError::NoDirection(_) => ErrorCode::NotOnSphere,
            _ => ErrorCode::NotATessellation,
        };
        Self::new(code, error.to_string())
    }
}

impl Error {
    /// An error with this code and message.
    #[cold]
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// The kind of fault.
    pub fn code(&self) -> ErrorCode {
        self.code
    }

    pub(crate) fn unreadable(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Unreadable, message)
    }

    pub(crate) fn not_on_sphere(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::NotOnSphere, message)
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::TooLarge, message)
    }

    /// Puts a place in front of the message.
    #[cold]
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self { code: self.code, message: format!("{place}: {}", self.message) }
    }

    /// Puts a numbered place, such as `line 3`, in front of the message.
    #[cold]
    pub(crate) fn at_item(self, noun: &str, number: usize) -> Self {
        self.at(format_args!("{noun} {number}"))
    }
}

/// The start of some text from a file, quoted, and escaped so that it is safe on a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    format!("`{}`", escaped(text, 32))
}

/// At most `length` characters of the text, with the unprintable ones escaped.
pub(crate) fn escaped(text: &str, length: usize) -> String {
    let mut characters = text.chars();
    let mut shown = String::new();
    for character in characters.by_ref().take(length) {
        match character {
            '"' | '\'' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    if characters.next().is_some() {
        shown.push_str("...");
    }
    shown
}
