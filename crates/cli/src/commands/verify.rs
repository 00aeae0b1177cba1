//! `laguerre verify`.

use std::path::PathBuf;

use laguerre_checker::Statement;
use laguerre_formats::{decode_text, read_mesh};
use laguerre_oracle::{Verification, verify, verify_audit};
use serde_json::json;

use super::oracle::build;
use crate::angle::{at_least, at_most};
use crate::files::{self, MeshInput};
use crate::outcome::{Exit, Failure, Outcome};
use crate::progress;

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
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &Args) -> Outcome {
    let verification = run_checker(args)?;
    let (line, object) = match &verification.outcome {
        Ok(statement) => {
            let ([no, yes], text) = match args.circles {
                Some(_) => (["differs", "matches"], audit_in_words(statement)),
                None => (["not-laguerre", "laguerre"], in_words(statement, verification.snap)),
            };
            let verdict = if statement.laguerre { yes } else { no };
            let object = json!({"proved": true, "verdict": verdict, "within": statement.within, "bound": statement.bound, "statement": text});
            (format!("proved: {text}"), object)
        }
        Err(refusal) => (
            format!("not proved: {refusal}."),
            json!({"proved": false, "reason": refusal.to_string()}),
        ),
    };
    files::print(&if args.json { object.to_string() } else { line })?;
    Ok(if verification.outcome.is_ok() { Exit::Yes } else { Exit::No })
}

fn run_checker(args: &Args) -> Outcome<Verification> {
    let paths = [&args.input.file, &args.certificate].into_iter().chain(&args.circles);
    if paths.filter(|path| files::is_standard(path)).count() > 1 {
        return Err(Failure::new("only one of the files can be standard input"));
    }
    let mut progress = progress::start(2);
    progress.step("reading");
    let mesh = read_mesh(&files::read(&args.input.file)?, args.input.format).map(|file| file.mesh);
    let circles = args.circles.as_deref().map(build::read).transpose()?;
    let bytes = files::read(&args.certificate)?;
    let text = decode_text(&bytes)
        .map_err(|error| Failure::within(&files::name(&args.certificate), &error))?;
    progress.step("verifying");
    let verification = match &circles {
        Some(circles) => verify_audit(circles, mesh.as_ref(), &text),
        None => mesh.as_ref().map_err(Clone::clone).and_then(|mesh| verify(mesh, &text)),
    };
    verification.map_err(|error| match mesh.as_ref().err() == Some(&error) {
        true => args.input.blame(&error),
        false => error.into(),
    })
}

fn audit_in_words(statement: &Statement) -> String {
    match (statement.laguerre, statement.within.zip(statement.bound)) {
        (true, None) => "the mesh is exactly the diagram of these circles.".to_owned(),
        (false, None) => "the mesh is not exactly the diagram of these circles.".to_owned(),
        (true, Some((within, bound))) => format!(
            "the mesh is within {within:e} rad of the diagram of these circles; its distance is at most {} rad.",
            at_most(bound)
        ),
        (false, Some((within, _))) => format!(
            "the mesh is not a tessellation within {within:e} rad of the diagram of these circles."
        ),
    }
}

fn in_words(statement: &Statement, snap: Option<f64>) -> String {
    let circles = if statement.voronoi { "circles, which are all equal" } else { "circles" };
    let Some((within, bound)) = statement.within.zip(statement.bound) else {
        let mesh = snap.map_or("the mesh".to_owned(), |moved| {
            format!("the mesh, snapped to rational points by at most {} rad,", at_most(moved))
        });
        return if statement.laguerre {
            format!("{mesh} is exactly the Laguerre diagram of the certificate's {circles}.")
        } else {
            format!("{mesh} is not exactly a Laguerre diagram.")
        };
    };
    if statement.laguerre {
        format!(
            "the mesh is within {within:e} rad of the Laguerre diagram of the certificate's {circles}; its distance is at most {} rad.",
            at_most(bound)
        )
    } else {
        format!(
            "the mesh is not within {within:e} rad of any Laguerre diagram with the same cells; its distance is at least {} rad.",
            at_least(bound)
        )
    }
}
