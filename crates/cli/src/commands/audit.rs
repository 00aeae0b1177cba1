//! `laguerre audit`.

use std::path::{Path, PathBuf};

use laguerre::{Audit, AuditOptions, Cause, CircleFile, MeshFile, audit};

use super::proof::ProofArgs;
use crate::input::{CircleFlags, MeshFlags, Pair};
use crate::outcome::{Outcome, to_json, usage};
use crate::{angle, files, progress, wording};

/// Say whether a mesh is the diagram of these circles, and where it is not
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre audit sites.csv cells.geojson
  laguerre audit mpas.nc
  laguerre audit sites.json scipy.json --within 1mm --certificate proof.json --json

Cell i belongs to circle i. Exit codes: 0 matches, 1 differs, 2 bad input, 3 undecided.")]
pub struct Args {
    /// The circles as CSV, JSON or GeoJSON, or a mesh that stores its centres; - for standard input
    circles: PathBuf,
    /// The other program's tessellation, or - for standard input [default: the same file]
    file: Option<PathBuf>,
    #[command(flatten)]
    mesh_flags: MeshFlags,
    #[command(flatten)]
    circle_flags: CircleFlags,
    /// How far a corner may be off, and an edge twice as far: radians, or 0.001deg, or 5m on Earth
    /// [default: ten times the mesh's rounding; nothing for an exact mesh and exact planes]
    #[arg(long, value_name = "ANGLE", value_parser = angle::parse)]
    within: Option<f64>,
    /// Ask only that each cell lies in its circle's region; a circle may have an empty cell, or none
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    proof: ProofArgs,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
}

pub fn run(args: &Args) -> Outcome {
    let file = args.file.as_ref().unwrap_or(&args.circles);
    if args.file.is_some() && files::is_standard(&args.circles) && files::is_standard(file) {
        return usage("only one of the circles and the mesh can be standard input");
    }
    args.proof.check_name(&[&args.circles, file])?;
    let mut options = AuditOptions::from(args.within);
    (options.verify, options.partial) = (args.proof.verify, args.partial);
    let audit = of_files((&args.circles, &args.circle_flags), (file, &args.mesh_flags), options)?;
    let report = if args.json {
        to_json(&audit.report)?
    } else {
        wording::audit::lines(&audit.report).join("\n")
    };
    args.proof.finish(audit.report.verdict.into(), &report, |out| audit.write_certificate(out))
}

/// Reads both files and audits one against the other.
pub fn of_files(
    (circles, circle_flags): (&Path, &CircleFlags),
    (file, mesh_flags): (&Path, &MeshFlags),
    options: AuditOptions,
) -> Outcome<Audit> {
    let mut progress = progress::start(2);
    progress.step("reading");
    let Pair { circles: given, mesh } = circle_flags.read_beside(circles, file, mesh_flags)?;
    let (unread, unsuited) = (
        mesh.as_ref().err().cloned(),
        mesh.as_ref().is_ok_and(|it| it.mesh.is_planar() || options.partial && !it.mesh.ordered()),
    );
    progress.step("comparing");
    audit_with_notes(&given, mesh, options).map_err(|error| {
        let of_the_mesh =
            unread.as_ref() == Some(&error) || matches!(error.cause(), Cause::Defect(_));
        let at_fault = if unsuited || of_the_mesh { file } else { circles };
        files::blame(at_fault)(error)
    })
}

/// An audit whose report has the reader's notes too.
pub fn audit_with_notes(
    circles: &CircleFile,
    file: Outcome<MeshFile>,
    options: AuditOptions,
) -> Outcome<Audit> {
    let notes = file.as_ref().map_or(Vec::new(), |file| file.notes.clone());
    let mut audit = audit(circles, file.map(|file| file.mesh), options)?;
    audit.report.notes.extend(notes);
    Ok(audit)
}
