//! `build`, `audit`, `generate`, `batch` and `trial`, through the command line.

mod batch;
mod commands;
mod support;
#[cfg(unix)]
mod trial;
