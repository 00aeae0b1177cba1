//! What tells one fault from another, so that shrinking does not trade the first for a second.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::mem::{Discriminant, discriminant};

use laguerre::exact::Defect;
use laguerre::float::Snapped;
use laguerre::{Audit, Cause, Error, Mesh};

/// Errors further apart than this factor are taken to have different causes.
const SPREAD: f64 = 1000.0;

/// The part of a failure that does not depend on the size of the case.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symptom {
    /// The fault says all.
    Plain,
    /// How a program ended if it did, and the words of a message without its numbers.
    Message(String, BTreeSet<String>),
    /// A recogniser's false verdict: whether it was a yes.
    Verdict(bool),
    /// The cells are right, in another order.
    Order,
    /// The reader refused the cells or their vertices.
    Refused(Discriminant<Cause>),
    /// There are too few cells or too many.
    Count(Ordering),
    /// The cells do not close up.
    Defect(Discriminant<Defect>),
    /// The cells close up, and the worst is off by this angle.
    Off(f64),
}

impl Symptom {
    pub fn of_message(text: &str) -> Self {
        Self::Message(String::new(), words(text))
    }

    /// The numbers of an exit status count, and it ends at the first colon after a bracket.
    pub fn of_crash(text: &str) -> Self {
        match text.split_once("): ").or(text.strip_suffix(')').map(|ending| (ending, ""))) {
            Some((ending, rest)) if text.starts_with("it ended") => {
                Self::Message(ending.to_owned(), words(rest))
            }
            _ => Self::of_message(text),
        }
    }

    pub fn of_error(error: &Error) -> Self {
        match error.cause() {
            Cause::Defect(defect) => Self::Defect(discriminant(defect)),
            cause => Self::Refused(discriminant(cause)),
        }
    }

    /// For a mesh that the audit has refuted.
    pub fn of_diagram(mesh: &Mesh, audit: &Audit) -> Self {
        let filled = mesh.cells().iter().filter(|ring| !ring.is_empty());
        let filled = mesh.clone().with_cells(filled.map(|ring| ring.iter().copied()).collect());
        match (filled.cells().len().cmp(&audit.truth.cells.len()), Snapped::of(&filled)) {
            (Ordering::Equal, Ok(_)) => {
                Self::Off(audit.report.worst_cells.first().map_or(0.0, |worst| worst.error))
            }
            (Ordering::Equal, Err(error)) => Self::of_error(&error.into()),
            (count, _) => Self::Count(count),
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (&Self::Off(one), &Self::Off(other)) => one.max(other) <= SPREAD * one.min(other),
            _ => self == other,
        }
    }
}

fn words(text: &str) -> BTreeSet<String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    let is_word = |word: &&str| !word.is_empty() && !word.contains(char::is_numeric);
    words.filter(is_word).map(str::to_owned).collect()
}
