//! What `check` is asked.

use std::time::Duration;

use crate::{Cause, Error};

/// Which question to ask of a mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Question {
    /// The exact question of exact input; of floats, whether they are within ten times their own
    /// rounding of a diagram.
    #[default]
    Natural,
    /// Is it exactly a Laguerre diagram? Floats are first snapped to rational points.
    Exact,
    /// Is a Laguerre diagram within this many radians? From 0 to 1. For a planar mesh it is any
    /// length, in the units of its coordinates.
    Within(f64),
    /// The exact question, decided by the paper's Algorithms 1 to 3 alone. It is an error unless all
    /// vertices have degree 3.
    ExactByPaper,
    /// Is it exactly a Laguerre diagram, if each float is the shortest decimal that gives it? That is
    /// the typed number, up to 15 digits. It is an error for longitudes and latitudes. The proof is
    /// about those exact numbers, so [`Options::verify`] checks it, and the floats do not pass it.
    AsTyped,
}

/// A question, and how to go about it. A [`Question`] converts to this.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The question.
    pub question: Question,
    /// When to give up a search, and answer undecided. Any other step is cut off half as long again
    /// after that, by unwinding on threads that the call has to itself. The checker is not.
    pub time_limit: Option<Duration>,
    /// Run the independent checker before answering, as [`Answer::verify`](crate::Answer::verify) does.
    pub verify: bool,
    /// Have [`generators`](crate::generators()) give the nearest circles that it finds, whatever the verdict.
    pub nearest: bool,
    /// Ask whether the cells are part of a diagram: whether there are circles such that each lies
    /// inside its region. A planar mesh is always asked this.
    pub partial: bool,
}

impl From<Question> for Options {
    fn from(question: Question) -> Self {
        Self { question, ..Self::default() }
    }
}

pub(crate) fn check_radius(radius: f64) -> Result<(), Error> {
    let refusal = || Cause::OutOfRange.error("the radius must be between 0 and 1 radian");
    if (0.0..=1.0).contains(&radius) { Ok(()) } else { Err(refusal().with_value(radius)) }
}

/// In words, that a cap holds the default radius below the one that fits the input's rounding.
pub(crate) fn cap_note(radius: f64, uncapped: f64, planar: bool) -> String {
    let unit = if planar { "" } else { " rad" };
    format!(
        "the default radius is capped at {radius:.1e}{unit}, too little for numbers rounded as these seem to be: `--within {uncapped:.1e}` would fit their rounding"
    )
}
