//! The `laguerre` binary as a user meets it.

mod advice;
mod as_read;
mod causes;
mod commands;
mod grids;
mod large;
#[cfg(target_os = "linux")]
mod limits;
mod marginal;
mod partial;
mod proofs;
mod released_files;
mod stored;
mod support;
