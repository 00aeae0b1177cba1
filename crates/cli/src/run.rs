//! From arguments to an exit code.

use std::ffi::OsString;
use std::panic;
use std::sync::Mutex;

use clap::Parser;
use laguerre::Error;

use crate::commands::Cli;
use crate::outcome::{Exit, error_object, to_json};
use crate::{allocator, files};

/// The exit code for a fault in this program, which is none of the four that are answers.
const INTERNAL_FAULT: u8 = 101;

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// Runs the command on these arguments, of which the first is its name, and gives the exit code.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::parse_from(&arguments);
    // The NetCDF reader turns its library's panics into errors, so a panic is only reported if it
    // gets this far.
    panic::set_hook(Box::new(|details| {
        if let Ok(mut last) = LAST_PANIC.lock() {
            *last = details.to_string();
        }
    }));
    let json = cli.wants_json();
    let refuse = move |error: Error| {
        if !json || to_json(&error_object(&error)).and_then(|it| files::print(&it)).is_err() {
            files::remark(&format!("error ({}): {error}", error.code()));
        }
        Exit::BadInput as u8
    };
    allocator::on_failure(move |error| {
        files::discard_draft();
        std::process::exit(refuse(error).into())
    });
    match panic::catch_unwind(panic::AssertUnwindSafe(|| cli.run(&arguments))) {
        Ok(Ok(exit)) => exit as u8,
        Ok(Err(error)) => refuse(error),
        Err(_) => {
            let details = LAST_PANIC.lock().map(|last| last.clone()).unwrap_or_default();
            files::remark(&format!("laguerre: internal error, nothing was decided: {details}"));
            INTERNAL_FAULT
        }
    }
}
