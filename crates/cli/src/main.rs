//! The `laguerre` command.

#[global_allocator]
static ALLOCATOR: laguerre_cli::embed::Allocator = laguerre_cli::embed::Allocator;

fn main() -> std::process::ExitCode {
    laguerre_cli::embed::main(std::env::args_os().collect()).into()
}
