//! `laguerre check`.

use std::path::PathBuf;

use laguerre_oracle::Verdict;

use super::question::QuestionArgs;
use crate::files::{self, MeshInput};
use crate::outcome::{Failure, Outcome};
use crate::{progress, wording};

/// Say whether a mesh is a Laguerre diagram, with a proof either way
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre check mesh.nc
  laguerre check mesh.geojson --within 5m --certificate proof.json --json")]
pub struct Args {
    #[command(flatten)]
    input: MeshInput,
    #[command(flatten)]
    question: QuestionArgs,
    /// Save the proof for `laguerre verify`; with -, the report goes to standard error
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.input.file], &args.certificate)?;
    let mut progress = progress::start(3);
    progress.step("reading");
    let file = args.input.read()?;
    progress.step("proving");
    let answer = args.question.ask(&args.input, file)?;
    progress.step("writing the certificate");
    match &args.certificate {
        Some(_) if answer.report.verdict == Verdict::Undecided => {
            files::remark("No certificate was written: nothing is proved.")
        }
        Some(path) => files::write(path, |out| answer.write_certificate(out))?,
        None => {}
    }
    let report = if args.json {
        serde_json::to_string(&answer.report).map_err(|cause| Failure::new(cause.to_string()))?
    } else {
        wording::report(&answer)
    };
    if args.certificate.as_deref().is_some_and(files::is_standard) {
        files::remark(&report);
    } else {
        files::print(&report)?;
    }
    let exit = answer.report.verdict.into();
    // The process ends here, and freeing a million cells one by one would only delay that.
    std::mem::forget(answer);
    Ok(exit)
}
