//! How a command ends.

use laguerre::{Agreement, Cause, Error, Verdict};
use serde::Serialize;

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Undecided = 3,
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Laguerre => Self::Yes,
            Verdict::NotLaguerre => Self::No,
            Verdict::Undecided => Self::Undecided,
        }
    }
}

impl From<Agreement> for Exit {
    fn from(verdict: Agreement) -> Self {
        match verdict {
            Agreement::Matches => Self::Yes,
            Agreement::Differs => Self::No,
            Agreement::Undecided => Self::Undecided,
        }
    }
}

pub type Outcome<T = Exit> = Result<T, Error>;

/// Refuses flags or files that do not go together.
pub fn usage<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Cause::Conflict.error(reason))
}

/// An error as scripts get it.
pub fn error_object(error: &Error) -> impl Serialize + use<> {
    serde_json::json!({"error": {"code": error.code().as_str(), "message": error.to_string()}})
}

pub fn to_json(report: &impl Serialize) -> Outcome<String> {
    Ok(serde_json::to_string(report).map_err(std::io::Error::from)?)
}
