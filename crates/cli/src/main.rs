//! The `laguerre` command.

fn main() -> std::process::ExitCode {
    laguerre_cli::embed::main(std::env::args_os().collect()).into()
}
