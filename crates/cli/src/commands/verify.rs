//! `laguerre verify`.

use std::path::PathBuf;

use laguerre::{Verification, decode_text, verify, verify_audit};

use crate::files;
use crate::input::{CircleFlags, MeshInput};
use crate::outcome::{Exit, Outcome, usage};
use crate::progress;
use crate::wording::statement::of_verification;

/// Check a saved proof, with code that shares nothing with the solver
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre check mesh.nc --certificate proof.json
  laguerre verify mesh.nc proof.json
  laguerre audit sites.csv cells.geojson --certificate proof.json
  laguerre verify cells.geojson proof.json --circles sites.csv

Exit codes: 0 proved (a yes or a no), 1 not proved, 2 unreadable.")]
pub struct Args {
    #[command(flatten)]
    input: MeshInput,
    /// The certificate, or - for standard input
    certificate: PathBuf,
    /// Check the proof of an audit, against these circles
    #[arg(long, value_name = "CIRCLES")]
    circles: Option<PathBuf>,
    #[command(flatten)]
    circle_flags: CircleFlags,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &Args) -> Outcome {
    let verification = run_checker(args)?;
    let (line, object) = of_verification(&verification, args.circles.is_some());
    files::print(&if args.json { object.to_string() } else { line })?;
    Ok(if verification.outcome.is_ok() { Exit::Yes } else { Exit::No })
}

fn run_checker(args: &Args) -> Outcome<Verification> {
    let paths = [&args.input.file, &args.certificate].into_iter().chain(&args.circles);
    if paths.filter(|path| files::is_standard(path)).count() > 1 {
        return usage("only one of the files can be standard input");
    }
    let mut progress = progress::start(2);
    progress.step("reading");
    let (circles, file) = match &args.circles {
        Some(path) => {
            let pair = args.circle_flags.read_beside(path, &args.input.file, &args.input.flags)?;
            (Some(pair.circles.circles), pair.mesh)
        }
        None => (None, Ok(args.input.read()?)),
    };
    let mesh = file.map(|file| file.mesh);
    let bytes = files::read(&args.certificate)?;
    let text = decode_text(&bytes).map_err(files::blame(&args.certificate))?;
    progress.step("verifying");
    let verification = match &circles {
        Some(circles) => verify_audit(circles, mesh.as_ref(), &text),
        None => mesh.as_ref().map_err(Clone::clone).and_then(|mesh| verify(mesh, &text)),
    };
    verification.map_err(|error| match mesh.as_ref().err() == Some(&error) {
        true => args.input.blame()(error),
        false => error,
    })
}
