//! The `laguerre` binary as a user meets it.

mod causes;
mod commands;
mod grids;
mod large;
#[cfg(target_os = "linux")]
mod limits;
mod partial;
mod proofs;
mod released_files;
mod stored;
mod support;
