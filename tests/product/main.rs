//! The `laguerre` binary as a user meets it.

mod causes;
mod commands;
#[cfg(target_os = "linux")]
mod limits;
mod partial;
mod proofs;
mod released_files;
mod stored;
mod support;
