//! `build`, `audit`, `generate`, `batch` and `trial`, through the command line.

mod batch;
mod commands;
#[cfg(unix)]
mod interrupted;
mod support;
#[cfg(unix)]
mod trial;
