//! `laguerre audit`.

use std::path::{Path, PathBuf};

use laguerre_exact_core::CellId;
use laguerre_formats::{Format, read_mesh};
use laguerre_oracle::{Agreement, Audit, AuditReport, Distance, audit};

use super::build::{self, listing, omitted};
use crate::angle::{self, at_least, at_most, on_earth};
use crate::commands::proof::ProofArgs;
use crate::outcome::{Exit, Failure, Outcome};
use crate::{files, progress, wording};

/// Say whether a mesh is the diagram of these circles, and where it is not
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre audit sites.csv cells.geojson
  laguerre audit sites.json scipy.json --within 1mm --certificate proof.json --json

Cell i belongs to circle i. Exit codes: 0 matches, 1 differs, 2 bad input, 3 undecided.")]
pub struct Args {
    /// The circles as CSV, JSON or GeoJSON, or - for standard input
    circles: PathBuf,
    /// The other program's tessellation, or - for standard input
    file: PathBuf,
    /// The tessellation's format, if its content should not decide; as for check
    #[arg(long)]
    format: Option<Format>,
    /// How far a corner may be off, and an edge twice as far: radians, or 0.001deg, or 5m on Earth
    /// [default: ten times the mesh's rounding; nothing for an exact mesh and exact planes]
    #[arg(long, value_name = "ANGLE", value_parser = angle::parse)]
    within: Option<f64>,
    #[command(flatten)]
    proof: ProofArgs,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &Args) -> Outcome {
    files::check_distinct(&[&args.circles, &args.file], &args.proof.certificate)?;
    let audit = of_files(&args.circles, &args.file, args.format, args.within, args.proof.verify)?;
    let report = if args.json {
        serde_json::to_string(&audit.report).map_err(|cause| Failure::new(cause.to_string()))?
    } else {
        lines(&audit.report).join("\n")
    };
    let exit = match audit.report.verdict {
        Agreement::Matches => Exit::Yes,
        Agreement::Differs => Exit::No,
        Agreement::Undecided => Exit::Undecided,
    };
    args.proof.finish(exit, &report, |out| audit.write_certificate(out))
}

/// Reads both files and audits one against the other.
pub fn of_files(
    circles: &Path,
    file: &Path,
    format: Option<Format>,
    within: Option<f64>,
    verify: bool,
) -> Outcome<Audit> {
    if files::is_standard(circles) && files::is_standard(file) {
        return Err(Failure::new("only one of the circles and the mesh can be standard input"));
    }
    let mut progress = progress::start(2 + u64::from(verify));
    progress.step("reading");
    let given = build::read(circles)?;
    let mesh = read_mesh(&files::read(file)?, format).map(|file| file.mesh);
    let unread = mesh.as_ref().err().cloned();
    let kept = verify.then(|| mesh.clone());
    progress.step("comparing");
    let mut audit = audit(&given, mesh, within).map_err(|error| {
        let culprit = if unread.as_ref() == Some(&error) { file } else { circles };
        Failure::within(&files::name(culprit), &error)
    })?;
    if let Some(mesh) = kept {
        progress.step("verifying");
        audit.verify(&given, mesh.as_ref());
    }
    Ok(audit)
}

/// The plain report: the verdict, and then one finding a line.
pub fn lines(report: &AuditReport) -> Vec<String> {
    let claim = match (report.verdict, report.within) {
        (Agreement::Matches, None) => {
            "this is exactly the diagram of these circles. Proved.".to_owned()
        }
        (Agreement::Matches, Some(radius)) => {
            format!(
                "this is within {} rad of the diagram of these circles. Proved.",
                at_most(radius)
            )
        }
        (Agreement::Differs, Some(radius)) if report.reason.is_none() => {
            format!(
                "this is not within {} rad of the diagram of these circles. Proved.",
                at_least(radius)
            )
        }
        (Agreement::Differs, _) => "this is not the diagram of these circles. Proved.".to_owned(),
        (Agreement::Undecided, _) => "neither answer is proved.".to_owned(),
    };
    let mut lines = vec![format!("{}: {claim}", report.verdict)];
    lines.extend(report.reason.iter().map(|reason| format!("Reason: {reason}.")));
    if let Some(Distance { lower, upper: Some(upper), .. }) = report.distance
        && upper > 0.0
    {
        let [least, most, length] = [at_least(lower), at_most(upper), on_earth(upper)];
        lines.push(format!(
            "Largest error: at least {least} rad, at most {most} rad ({length} on Earth)."
        ));
    }
    if !report.failing_cells.is_empty() {
        lines.push(format!("Wrong: {}.", wording::cell_list(&report.failing_cells)));
        let worst = report
            .worst_cells
            .iter()
            .take(5)
            .map(|it| format!("{} ({:.1e} rad)", it.cell, it.error));
        lines.extend(listing("Worst cells", worst, 5));
    }
    let pair = |[a, b]: &[CellId; 2]| format!("{a}-{b}");
    lines.extend(listing("Missing neighbours", report.missing_neighbours.iter().map(pair), 8));
    lines.extend(listing("Extra neighbours", report.extra_neighbours.iter().map(pair), 8));
    lines.extend(omitted(&report.omissions));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}.")));
    lines.extend(wording::verified(report.verified));
    lines
}
