//! Why an input was refused.

use std::{fmt, io};

use laguerre_exact_core::internal::Shortage;
use laguerre_exact_core::{CellId, Defect, VertexId};
use laguerre_float_front::MeshError;

/// The kind of fault, as scripts see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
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
        self.into()
    }
}

/// What is wrong, for a program to act on. The error's text says the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Reading or writing failed.
    Io(io::ErrorKind),
    /// The text or data breaks the rules of its format.
    Malformed,
    /// The file ends too soon.
    CutShort,
    /// Something that is needed is not there.
    Missing,
    /// Two things disagree, or one can be read in two ways.
    Conflict,
    /// It may be sound, but it is of a kind that is not taken.
    Unsupported,
    /// A vertex number or a setting is outside its range.
    OutOfRange,
    /// The numbers name no point or circle of the sphere.
    OffSphere,
    /// The cells do not tessellate the sphere.
    Defect(Defect),
    /// What stands for cells is no polygons, or there are none.
    NoCells,
    /// A count or a length is past a limit.
    PastLimit,
    /// Memory is short.
    OutOfMemory,
    /// The error came from [`Error::new`].
    Other(ErrorCode),
}

impl Cause {
    /// An error with this cause, explained in words.
    #[cold]
    pub fn error(self, reason: impl Into<String>) -> Error {
        Error(Box::new(Details {
            places: Vec::new(),
            value: None,
            cause: self,
            reason: reason.into(),
        }))
    }

    /// An error in some text of a file. `reason` gets an [`excerpt`] of it.
    pub(crate) fn quoting(self, text: &str, reason: impl FnOnce(String) -> String) -> Error {
        self.error(reason(excerpt(text))).with_value(format_args!("{text:.256}"))
    }
}

/// Where a fault is. Lines and columns count from 1, and all else from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A file, by its path.
    File(String),
    /// A line of text.
    Line(usize),
    /// A column of a table.
    Column(usize),
    /// A line, and a character in it.
    Position(usize, usize),
    /// A line of a stream of requests.
    Request(usize),
    /// A member of a JSON object.
    Key(&'static str),
    /// A NetCDF variable.
    Variable(String),
    /// A GeoJSON feature.
    Feature(usize),
    /// A vertex, and perhaps a cell that lists it.
    Vertex(VertexId, Option<CellId>),
    /// A cell.
    Cell(CellId),
    /// A circle.
    Circle(CellId),
    /// An item that the file has its own word for.
    Item(String, usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(name) => name.chars().try_for_each(|c| match c.is_control() {
                true => write!(out, "{}", c.escape_default()),
                false => write!(out, "{c}"),
            }),
            Self::Line(line) => write!(out, "line {line}"),
            Self::Column(column) => write!(out, "column {column}"),
            Self::Position(line, column) => write!(out, "line {line}, column {column}"),
            Self::Request(line) => write!(out, "request on line {line}"),
            Self::Key(key) => out.write_str(key),
            Self::Variable(name) => write!(out, "variable {}", escaped(name, 48)),
            Self::Feature(feature) => write!(out, "feature {feature}"),
            Self::Vertex(vertex, None) => write!(out, "vertex {vertex}"),
            Self::Vertex(vertex, Some(cell)) => write!(out, "vertex {vertex}, in cell {cell}"),
            Self::Cell(cell) => write!(out, "cell {cell}"),
            Self::Circle(circle) => write!(out, "circle {circle}"),
            Self::Item(noun, number) => write!(out, "{} {number}", escaped(noun, 32)),
        }
    }
}

/// A refusal, with its place, the value at fault and the cause. It prints as one line.
///
/// ```
/// use laguerre_exact_core::VertexId;
/// use laguerre_formats::{Cause, Place, read_mesh};
///
/// let error = read_mesh(br#"{"lonlat": [[0, "north"]], "cells": [[0]]}"#, None).unwrap_err();
/// assert_eq!(error.to_string(), "vertex 0: `north` is not a number");
/// assert_eq!(error.places(), [Place::Vertex(VertexId(0), None)]);
/// assert_eq!((error.value(), error.cause()), (Some("north"), &Cause::Malformed));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    places: Vec<Place>,
    value: Option<String>,
    cause: Cause,
    reason: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error with only a code and a message. [`Cause::error`] says more.
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Cause::Other(code).error(message)
    }

    /// The kind of fault.
    pub fn code(&self) -> ErrorCode {
        match self.0.cause {
            Cause::OffSphere => ErrorCode::NotOnSphere,
            Cause::Defect(_) | Cause::NoCells => ErrorCode::NotATessellation,
            Cause::PastLimit | Cause::OutOfMemory => ErrorCode::TooLarge,
            Cause::Other(code) => code,
            _ => ErrorCode::Unreadable,
        }
    }

    /// What is wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// Where it is, from the widest place to the narrowest. A [`Defect`] names its own.
    pub fn places(&self) -> &[Place] {
        &self.0.places
    }

    /// The number, or up to 256 characters of the text, that is at fault.
    pub fn value(&self) -> Option<&str> {
        self.0.value.as_deref()
    }

    /// The same error, inside a wider place.
    #[cold]
    pub fn at(mut self, place: Place) -> Self {
        self.0.places.insert(0, place);
        self
    }

    /// The same error, with the value at fault.
    pub fn with_value(mut self, value: impl fmt::Display) -> Self {
        self.0.value = Some(value.to_string());
        self
    }

    /// The same error, with the likely root of it before its reason.
    pub fn with_root(mut self, root: &str) -> Self {
        self.0.reason = format!("{root}. As it stands, {}", self.0.reason);
        self
    }

    /// The same error, with a remark after its reason.
    pub fn with_remark(mut self, remark: &str) -> Self {
        self.0.reason = format!("{}; {remark}", self.0.reason);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.places().iter().try_for_each(|place| write!(out, "{place}: "))?;
        out.write_str(&self.0.reason)
    }
}

impl std::error::Error for Error {}

impl From<MeshError> for Error {
    fn from(error: MeshError) -> Self {
        match &error {
            MeshError::NotATessellation { defect, .. } => Cause::Defect(defect.clone()),
            _ => Cause::OffSphere,
        }
        .error(error.to_string())
    }
}

impl From<Shortage> for Error {
    fn from(shortage: Shortage) -> Self {
        Cause::OutOfMemory.error(shortage.to_string()).with_value(shortage.needed)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Cause::OutOfMemory,
            kind => Cause::Io(kind),
        }
        .error(error.to_string())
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
