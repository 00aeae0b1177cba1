//! The commands that serve as a reference for other programs.

use crate::outcome::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    /// Whether an error is to be printed as JSON.
    pub fn wants_json(&self) -> bool {
        match *self {}
    }

    pub fn run(self) -> Outcome {
        match self {}
    }
}
