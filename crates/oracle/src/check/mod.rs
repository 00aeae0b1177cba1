//! From a mesh to a proved verdict.

pub(crate) mod certificate;
mod report;

use std::time::Duration;

use laguerre_exact_core::{self as core, Deadline, Generators, Surface, Tessellation};
use laguerre_float_front::{Doubt, Measurement, Snapped, decide, measure};
use laguerre_formats::{Error, ErrorCode, Mesh};

use crate::prepare::{cap_note, snap, validate};
pub use report::{Answer, Distance, Evidence, Report, Verdict};

/// Which question to ask of a mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Question {
    /// The exact question of exact input; of floats, whether they are within ten times their own
    /// rounding of a diagram.
    #[default]
    Natural,
    /// Is it exactly a Laguerre diagram? Floats are first snapped to rational points.
    Exact,
    /// Is a Laguerre diagram within this many radians? From 0 to 1.
    Within(f64),
    /// The exact question, decided by the paper's Algorithms 1 to 3 alone. It is an error unless all
    /// vertices have degree 3.
    ExactByPaper,
}

/// Decides whether a mesh is a Laguerre diagram, with a proof either way.
///
/// The verdict is undecided if `time_limit` ends a search, or if the radius falls between the two
/// bounds on the distance. An error means that the mesh is no tessellation.
///
/// ```
/// use laguerre_oracle::{Question, Verdict, check, verify};
///
/// let json = br#"{"rays": [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
///                 "cells": [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]}"#;
/// let mesh = laguerre_formats::read_mesh(json, None)?.mesh;
/// let answer = check(mesh.clone(), Question::Natural, None)?;
/// assert_eq!(answer.report.verdict, Verdict::Laguerre);
///
/// let mut certificate = Vec::new();
/// answer.write_certificate(&mut certificate)?;
/// assert!(verify(&mesh, std::str::from_utf8(&certificate)?)?.outcome?.laguerre);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(
    mesh: Mesh,
    question: Question,
    time_limit: Option<Duration>,
) -> Result<Answer, Error> {
    let deadline = time_limit.map_or(Deadline::NEVER, Deadline::after);
    if matches!(question, Question::Within(radius) if !(0.0..=1.0).contains(&radius)) {
        return Err(Error::new(ErrorCode::Unreadable, "the radius must be between 0 and 1 radian"));
    }
    match mesh {
        Mesh::Exact(mesh) if question == Question::ExactByPaper => by_paper(validate(mesh)?),
        Mesh::Exact(mesh) => {
            let answer = exactly(validate(mesh)?, deadline);
            let Question::Within(radius) = question else { return Ok(answer) };
            match &answer.evidence {
                Evidence::Refuted(tessellation, _) | Evidence::OutOfTime(tessellation) => {
                    within(tessellation.into(), radius, deadline)
                }
                _ => {
                    // Equal circles may still serve within the radius where they do not exactly.
                    let (distance, voronoi) = (
                        Distance { lower: 0.0, upper: Some(0.0) },
                        answer.report.voronoi.filter(|&equal| equal),
                    );
                    Ok(Answer {
                        report: Report {
                            within: Some(radius),
                            distance: Some(distance),
                            voronoi,
                            ..answer.report
                        },
                        ..answer
                    })
                }
            }
        }
        Mesh::Float(mesh) => {
            let snapped = snap(&mesh)?;
            drop(mesh);
            let (moved, mut notes) = (snapped.largest_move(), welding_notes(&snapped));
            if matches!(question, Question::Exact | Question::ExactByPaper) {
                notes.extend(snapped.long_edge_note());
            }
            let answer = match question {
                Question::Exact => exactly(snapped.to_tessellation()?, deadline),
                Question::Within(radius) => within(snapped, radius, deadline)?,
                Question::ExactByPaper => by_paper(snapped.to_tessellation()?)?,
                Question::Natural => within_rounding(snapped, deadline)?,
            };
            notes.extend_from_slice(&answer.report.notes);
            Ok(Answer { report: Report { snap: Some(moved), notes, ..answer.report }, ..answer })
        }
    }
}

fn exactly(tessellation: Tessellation, deadline: Deadline) -> Answer {
    let verdict = decide(&tessellation, deadline);
    exact_answer(tessellation, verdict, deadline)
}

fn by_paper(tessellation: Tessellation) -> Result<Answer, Error> {
    let surface = tessellation.surface();
    if let Some(vertex) = surface.vertices().find(|&vertex| surface.degree(vertex) != 3) {
        let message = format!(
            "vertex {vertex} has degree {}, and the paper's method needs degree 3 throughout; the default method takes any degree",
            surface.degree(vertex)
        );
        return Err(Error::new(ErrorCode::Unreadable, message));
    }
    let verdict = core::decide_by_paper(&tessellation);
    Ok(exact_answer(tessellation, verdict, Deadline::NEVER))
}

fn exact_answer(
    tessellation: Tessellation,
    verdict: Option<core::Verdict>,
    deadline: Deadline,
) -> Answer {
    let report = undecided(tessellation.surface());
    match verdict {
        Some(core::Verdict::Laguerre(lifting)) => {
            let generators = Generators::of(&tessellation, &lifting, deadline);
            let report =
                Report { verdict: Verdict::Laguerre, voronoi: generators.voronoi(), ..report };
            Answer { report, evidence: Evidence::Exact(tessellation, lifting, generators) }
        }
        Some(core::Verdict::NotLaguerre(refutation)) => {
            let failing_cells = refutation.failing_cells.clone();
            let report = Report {
                verdict: Verdict::NotLaguerre,
                voronoi: Some(false),
                failing_cells,
                failing_vertex: refutation.failing_vertex,
                ..report
            };
            Answer { report, evidence: Evidence::Refuted(tessellation, refutation) }
        }
        None => Answer {
            report: Report { reason: Some(Doubt::OutOfTime.to_string()), ..report },
            evidence: Evidence::OutOfTime(tessellation),
        },
    }
}

/// Asks at the default radius. If a cap on it may be why the answer is no yes, that is said.
fn within_rounding(mesh: Snapped, deadline: Deadline) -> Result<Answer, Error> {
    let radius = mesh.radius();
    let mut answer =
        within(mesh, radius.angle, deadline).map_err(|error| match cap_note(radius) {
            Some(note) => Error::new(error.code(), format!("{error}; {note}")),
            None => error,
        })?;
    answer.report.uncapped = radius.uncapped;
    answer
        .report
        .notes
        .extend(cap_note(radius).filter(|_| answer.report.verdict != Verdict::Laguerre));
    Ok(answer)
}

fn within(mesh: Snapped, radius: f64, deadline: Deadline) -> Result<Answer, Error> {
    let measurement: Measurement = measure(&mesh, radius, deadline)?;
    let (verdict, voronoi) = match (&measurement.fit, &measurement.obstruction) {
        (Some(fit), _) if fit.distance <= radius => (Verdict::Laguerre, fit.generators.voronoi()),
        (_, Some(obstruction)) if obstruction.distance >= radius => {
            (Verdict::NotLaguerre, Some(false))
        }
        _ => (Verdict::Undecided, None),
    };
    let report = Report {
        verdict,
        voronoi,
        within: Some(radius),
        distance: Some(Distance { lower: measurement.lower(), upper: measurement.upper() }),
        failing_cells: measurement.failing_cells.clone(),
        reason: measurement.doubt.map(|doubt| doubt.to_string()),
        ..undecided(mesh.surface())
    };
    Ok(Answer { report, evidence: Evidence::Measured(mesh, Box::new(measurement)) })
}

fn undecided(surface: &Surface) -> Report {
    Report {
        verdict: Verdict::Undecided,
        cells: surface.cells().len(),
        vertices: surface.vertices().count(),
        within: None,
        distance: None,
        voronoi: None,
        failing_cells: Vec::new(),
        snap: None,
        notes: Vec::new(),
        reason: None,
        uncapped: None,
        failing_vertex: None,
        verified: None,
    }
}

fn welding_notes(mesh: &Snapped) -> Vec<String> {
    let welding = mesh.welding();
    let merged = format!(
        "welded {} repeated vertices, across gaps of up to {:.1e} rad",
        welding.merged, welding.gap
    );
    let dropped =
        format!("dropped {} corners that are padding or end a collapsed edge", welding.dropped);
    [(welding.merged, merged), (welding.dropped, dropped)]
        .into_iter()
        .filter(|note| note.0 > 0)
        .map(|note| note.1)
        .collect()
}
