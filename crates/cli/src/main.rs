//! The `laguerre` command.

fn main() {}
