//! `laguerre verify`.

use std::path::PathBuf;

use laguerre::{Engine, Verification, decode_text, verify_audit_by, verify_by};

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
    /// Run the checker's plain kernel alone, without its shortcuts: slower, and less code to trust
    #[arg(long)]
    kernel: bool,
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
    let certificate = || {
        let bytes = files::read(&args.certificate)?;
        let text = decode_text(&bytes).map_err(files::blame(&args.certificate))?;
        // Most text is as it should be, and is not copied.
        let changed =
            (text.as_bytes().as_ptr_range() != bytes.as_ptr_range()).then(|| text.into_owned());
        Ok(changed.unwrap_or_else(|| String::from_utf8(bytes).unwrap_or_default()))
    };
    let engine = if args.kernel { Engine::Kernel } else { Engine::Fast };
    let Some(path) = &args.circles else {
        return verify_by(engine, || Ok(args.input.read()?.mesh), certificate);
    };
    let pair = args.circle_flags.read_beside(path, &args.input.file, &args.input.flags)?;
    let (mesh, text) = (pair.mesh.map(|file| file.mesh), certificate()?);
    progress.step("verifying");
    verify_audit_by(engine, &pair.circles, mesh.as_ref(), &text).map_err(|error| {
        match mesh.as_ref().err() == Some(&error) {
            true => args.input.blame()(error),
            false => error,
        }
    })
}
