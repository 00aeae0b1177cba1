//! How a command ends.

use laguerre_formats::{Error, ErrorCode};
use laguerre_oracle::Verdict;

use crate::files;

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

/// Bad input, bad usage, or a file that cannot be written.
#[derive(Debug)]
pub struct Failure(Error);

pub type Outcome<T = Exit> = Result<T, Failure>;

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self(Error::new(ErrorCode::Unreadable, message))
    }

    /// An error in the named input.
    pub fn within(name: &str, error: &Error) -> Self {
        Self(Error::new(error.code(), format!("{name}: {error}")))
    }

    /// Prints one line: JSON on standard output, or text on standard error.
    pub fn report(&self, json: bool) -> Exit {
        let (code, message) = (self.0.code().as_str(), self.0.to_string());
        let object = serde_json::json!({"error": {"code": code, "message": message}});
        if !json || files::print(&object.to_string()).is_err() {
            files::remark(&format!("error ({code}): {message}"));
        }
        Exit::BadInput
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}
