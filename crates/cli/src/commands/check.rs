//! `laguerre check`.

use std::env::args_os;

use laguerre::Question;

use super::proof::ProofArgs;
use super::question::{Method, QuestionArgs};
use crate::input::MeshInput;
use crate::outcome::{Outcome, to_json};
use crate::{progress, wording};

/// Say whether a mesh is a Laguerre diagram, with a proof either way
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre check mesh.nc
  laguerre check ocean.nc --partial
  laguerre check mesh.geojson --within 5m --certificate proof.json --json")]
pub struct Args {
    #[command(flatten)]
    input: MeshInput,
    #[command(flatten)]
    question: QuestionArgs,
    /// Take each x, y, z, or each planar x, y, as the exact decimal that the file gives
    #[arg(long, conflicts_with_all = ["exact", "within", "method", "certificate"])]
    as_typed: bool,
    /// How exact input is decided
    #[arg(long, default_value = "auto")]
    method: Method,
    #[command(flatten)]
    proof: ProofArgs,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &Args) -> Outcome {
    args.proof.check_name(&[&args.input.file])?;
    let mut progress = progress::start(3);
    progress.step("reading");
    let file = args.input.read()?;
    progress.step("proving");
    let options = args.question.options_by(args.method, args.proof.verify, &file.mesh);
    let mut options = options.map_err(args.input.blame())?;
    if args.as_typed {
        options.question = Question::AsTyped;
    }
    let answer = laguerre::check(file, options).map_err(args.input.blame())?;
    let report = if args.json {
        to_json(&answer.report)?
    } else if args.as_typed {
        // The commands that come next would read the file as floats.
        wording::check::account(&answer)
    } else {
        wording::check::with_own_command(&wording::check::report(&answer), args_os())
    };
    progress.step("writing the certificate");
    let exit = answer.report.verdict.into();
    args.proof.finish(exit, &report, |out| answer.write_certificate(out))?;
    // The process ends here, and freeing a million cells one by one would only delay that.
    std::mem::forget(answer);
    Ok(exit)
}
