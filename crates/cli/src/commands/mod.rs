//! The commands, one file each.

pub mod audit;
mod batch;
pub mod build;
mod check;
mod draw;
mod generate;
mod generators;
mod proof;
pub mod question;
mod snap;
pub mod trial;
mod verify;

use std::ffi::OsString;
use std::path::Path;

use clap::{CommandFactory, Parser, Subcommand};

use crate::files;
use crate::outcome::{Exit, Outcome};
use crate::wording::partial;

/// Proves whether a tessellation of the sphere is a Laguerre (power) Voronoi diagram
#[derive(Parser)]
#[command(
    name = "laguerre",
    version,
    after_help = "\
Example:
  laguerre check mesh.nc

Exit codes: 0 yes, 1 no, 2 bad input or usage, 3 undecided."
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Verify(verify::Args),
    Generators(generators::Args),
    Snap(snap::Args),
    Draw(draw::Args),
    Build(build::Args),
    Audit(audit::Args),
    Generate(generate::Args),
    Batch(batch::Args),
    Trial(trial::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  laguerre completions bash > ~/.local/share/bash-completion/completions/laguerre"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Cli {
    /// Whether an error is to be printed as JSON.
    pub fn wants_json(&self) -> bool {
        match &self.command {
            Command::Check(args) => args.json,
            Command::Verify(args) => args.json,
            Command::Generators(args) => args.json,
            Command::Audit(args) => args.json,
            Command::Trial(args) => args.json,
            _ => false,
        }
    }

    pub fn run(self, arguments: &[OsString]) -> Outcome {
        let offer =
            |error| partial::if_open(error, || partial::rerun(arguments.iter().skip(1).cloned()));
        match self.command {
            Command::Check(args) => check::run(&args).map_err(offer),
            Command::Verify(args) => verify::run(&args),
            Command::Generators(args) => generators::run(&args).map_err(offer),
            Command::Snap(args) => snap::run(&args).map_err(offer),
            Command::Draw(args) => draw::run(&args).map_err(offer),
            Command::Build(args) => build::run(&args),
            Command::Audit(args) => audit::run(&args),
            Command::Generate(args) => generate::run(&args),
            Command::Batch(args) => batch::run(&args),
            Command::Trial(args) => trial::run(&args),

            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "laguerre", &mut script);
                files::write(Path::new("-"), |out| out.write_all(&script)).map(|()| Exit::Yes)
            }
        }
    }
}
