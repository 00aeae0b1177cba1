//! `laguerre verify`.

use std::path::PathBuf;

use laguerre_checker::Statement;
use laguerre_formats::decode_text;
use serde_json::json;

use crate::angle::{at_least, at_most};
use crate::files::{self, MeshInput};
use crate::outcome::{Exit, Failure, Outcome};
use crate::progress;

/// Check a saved proof, with code that shares nothing with the solver
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  laguerre check mesh.nc --certificate proof.json
  laguerre verify mesh.nc proof.json

Exit codes: 0 proved (a yes or a no), 1 not proved, 2 unreadable.")]
pub struct Args {
    #[command(flatten)]
    input: MeshInput,
    /// The certificate, or - for standard input
    certificate: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &Args) -> Outcome {
    let mut progress = progress::start(2);
    progress.step("reading");
    let mesh = args.input.read()?.mesh;
    let bytes = files::read(&args.certificate)?;
    let text = decode_text(&bytes)
        .map_err(|error| Failure::within(&files::name(&args.certificate), &error))?;
    progress.step("verifying");
    let verification = laguerre_oracle::verify(&mesh, &text)?;
    let (line, object) = match &verification.outcome {
        Ok(statement) => {
            let text = in_words(statement, verification.snap);
            let verdict = if statement.laguerre { "laguerre" } else { "not-laguerre" };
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
