//! The `laguerre` command: wiring and wording only.

mod allocator;
mod angle;
mod commands;
#[doc(hidden)]
pub mod embed;
mod files;
mod finding;
mod input;
mod outcome;
mod output;
mod progress;
mod run;
mod wording;
