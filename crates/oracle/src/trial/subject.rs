//! What a trial asks its questions of.

use std::io;
use std::panic::{self, AssertUnwindSafe};

use laguerre::Error;

/// What came of a request.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// One line.
    Answer(String),
    /// The program ended, for this reason.
    Crash(String),
    /// No line came in time. The text says how long was allowed.
    Hang(String),
    /// The output is not one line for each request, as the text explains.
    Garbled(String),
    /// A builder's mesh, which came in no line of text, was refused as it was read.
    Refused(Error),
}

/// A builder or a recogniser. A closure from a request to its answer is one, and its panics are
/// crashes.
pub trait Subject {
    /// Sends one line of JSON, given without its newline. An error ends the trial.
    fn ask(&mut self, request: &str) -> io::Result<Reply>;

    /// Forgets earlier requests.
    fn restart(&mut self) {}
}

impl<F: FnMut(&str) -> String> Subject for F {
    fn ask(&mut self, request: &str) -> io::Result<Reply> {
        Ok(panic::catch_unwind(AssertUnwindSafe(|| self(request))).map_or_else(
            |cause| {
                let text = cause.downcast_ref::<String>().map(String::as_str);
                let text = text.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no message");
                Reply::Crash(format!("it panicked: {}", excerpt(text)))
            },
            Reply::Answer,
        ))
    }
}

/// The start of another program's text, on one line and safe on a terminal.
pub(super) fn excerpt(text: &str) -> String {
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(240).collect();
    if characters.next().is_some() { start + "..." } else { start }
}
