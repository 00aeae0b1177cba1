//! The commands that serve as a reference for other programs.

pub mod audit;
mod batch;
pub mod build;
mod generate;
mod trial;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use laguerre_oracle::Kind;

use crate::outcome::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    Build(build::Args),
    Audit(audit::Args),
    Generate(generate::Args),
    Batch(batch::Args),
    Trial(trial::Args),
}

impl Command {
    /// Whether an error is to be printed as JSON.
    pub fn wants_json(&self) -> bool {
        match self {
            Self::Audit(args) => args.json,
            Self::Trial(args) => args.json,
            _ => false,
        }
    }

    pub fn run(self) -> Outcome {
        match self {
            Self::Build(args) => build::run(&args),
            Self::Audit(args) => audit::run(&args),
            Self::Generate(args) => generate::run(&args),
            Self::Batch(args) => batch::run(&args),
            Self::Trial(args) => trial::run(&args),
        }
    }
}

fn kind_parser() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.iter().map(|kind| kind.as_str()))
        .try_map(|name| name.parse::<Kind>())
}
