//! From a mesh to a proved verdict.

mod advice;
mod certificate;
mod nearest;
mod part;
mod question;
mod report;
mod stored;
#[cfg(test)]
mod tests;
mod typed;

use laguerre_exact_core::internal::{begin, room_for, take_shortage, unless_cut_off};
use laguerre_exact_core::{self as core, Deadline, Generators, Surface, Tessellation};
use laguerre_float_front::{Bits, Chart, Doubt, Fit, Measurement, Snapped, decide, measure};

pub use question::{Options, Question};
pub(crate) use question::{cap_note, check_radius};
pub use report::{Answer, Distance, Evidence, Report, Verdict};

use stored::Stored;

use crate::{Cause, CircleFile, Error, Mesh, MeshFile};

const NOT_JOINED: &str = "the cells were not yet joined, so the vertices are counted as listed";
const NO_MARGINAL: &str =
    "the time limit ended the search for marginal cells, so there may be some";

/// Decides whether a mesh is a Laguerre diagram, with a proof either way. It takes a [`Mesh`] or
/// what [`read`](crate::read()) gives, and a [`Question`] or [`Options`].
///
/// The verdict is undecided if a time limit ends the work, or if the radius falls between the two
/// bounds on the distance. An error means that the mesh is no tessellation, or does not suit the
/// question. Cells that cover part of the sphere need [`Options::partial`].
///
/// ```
/// use laguerre::{Options, Verdict, check, read_mesh};
///
/// let json = br#"{"rays": [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
///                 "cells": [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]}"#;
/// let mut options = Options::default();
/// options.verify = true;
/// let report = check(read_mesh(json, None)?, options)?.report;
/// assert_eq!((report.verdict, report.verified), (Verdict::Laguerre, Some(true)));
/// # Ok::<(), laguerre::Error>(())
/// ```
pub fn check(mesh: impl Into<MeshFile>, options: impl Into<Options>) -> Result<Answer, Error> {
    let options = options.into();
    check_by(mesh.into(), options, options.time_limit.map_or(Deadline::NEVER, Deadline::after))
}

fn check_by(file: MeshFile, options: Options, deadline: Deadline) -> Result<Answer, Error> {
    let MeshFile { mesh, notes, circles, .. } = file;
    match options.question {
        Question::Within(length) if mesh.is_planar() && (0.0..1e150).contains(&length) => {}
        Question::Within(radius) => check_radius(radius)?,
        _ => {}
    }
    room_for(least_memory(&mesh))?;
    let mut unjoined = unjoined(&mesh, options, deadline);
    let Some(judged) = unless_cut_off(deadline, || judge(mesh, circles, options, deadline)) else {
        unjoined.report.notes.splice(..0, notes);
        return Ok(unjoined);
    };
    let Judged { mut answer, to_verify, short_numbers } = judged?;
    answer.report.notes.splice(..0, notes);
    to_verify.inspect(|mesh| answer.verify(mesh));
    let report = &mut answer.report;
    let short_numbers = short_numbers.filter(|_| !report.marginal_cells.is_empty());
    let has_an_answer =
        |mesh| unless_cut_off(deadline, || typed::has_an_answer(mesh, report.partial));
    if short_numbers.and_then(has_an_answer) == Some(true) {
        report.notes.push(typed::note(report));
    }
    Ok(answer)
}

/// An answer, with the copies of the mesh that the steps after it need.
struct Judged {
    answer: Answer,
    to_verify: Option<Mesh>,
    /// The mesh, if its numbers look exact.
    short_numbers: Option<Mesh>,
}

/// Each step that may run long catches its own cut-off, so that the answer keeps what the steps
/// before it have proved.
fn judge(
    mesh: Mesh,
    circles: Option<CircleFile>,
    Options { question, verify, partial, .. }: Options,
    deadline: Deadline,
) -> Result<Judged, Error> {
    take_shortage();
    begin("joining the cells");
    let (mesh, question) = match question {
        Question::AsTyped => (typed::exact(mesh)?, Question::Exact),
        _ => (mesh, question),
    };
    let short_numbers = typed::looks_exact(&mesh).then(|| mesh.clone());
    let to_verify = verify.then(|| mesh.clone());
    let ask = if partial || mesh.is_planar() { part::check } else { of_whole };
    let (off_centre, stored) = (off_centre_note(&mesh), Stored::of(&mesh, circles));
    let mut answer =
        ask(mesh, question, deadline).map_err(|error| match (&off_centre, error.cause()) {
            (Some(note), Cause::Defect(_)) => error.with_root(note),
            _ => error,
        })?;
    if let (Verdict::Undecided, Some(shortage)) = (answer.report.verdict, take_shortage()) {
        return Err(shortage.into());
    }
    if let Some(stored) = stored {
        stored.judge(&mut answer);
    }
    answer.report.notes.extend(off_centre.filter(|_| answer.report.verdict != Verdict::Laguerre));
    Ok(Judged { answer, to_verify, short_numbers })
}

/// The answer if the time runs out before the cells are joined.
fn unjoined(mesh: &Mesh, options: Options, deadline: Deadline) -> Answer {
    let vertices = match mesh {
        Mesh::Exact(mesh) => mesh.rays.len(),
        Mesh::Float(mesh) => mesh.coordinates.len(),
    };
    let report = Report {
        within: if let Question::Within(radius) = options.question { Some(radius) } else { None },
        notes: vec![NOT_JOINED.to_owned()],
        reason: Some(Doubt::OutOfTime.to_string()),
        verified: options.verify.then_some(false),
        partial: options.partial || mesh.is_planar(),
        planar: mesh.is_planar(),
        ..undecided_of(mesh.cells().len(), vertices)
    };
    Answer { report, evidence: Evidence::Unfinished(None), chart: None, deadline }
}

/// About the bytes that the cheapest yes takes, besides the mesh. Floats need a hull unless their
/// vertices have degree 3, and so their cells six corners on average.
fn least_memory(mesh: &Mesh) -> u64 {
    let (cells, corners) = (mesh.cells().len() as u64, mesh.cells().corners().len() as u64);
    match mesh {
        Mesh::Exact(_) => 120 * cells + 24 * corners,
        Mesh::Float(_) if corners > 5 * cells => 260 * cells,
        Mesh::Float(_) => 440 * cells,
    }
}

/// Says so if the vertices lie on a sphere about another point than the origin.
pub(crate) fn off_centre_note(mesh: &Mesh) -> Option<String> {
    let Mesh::Float(mesh) = mesh else { return None };
    let [x, y, z] = mesh.stray_centre()?;
    Some(format!(
        "the vertices lie on a sphere whose centre is not the origin; give `--center={x:?},{y:?},{z:?}`, or the JSON key `center`"
    ))
}

fn of_whole(mesh: Mesh, question: Question, deadline: Deadline) -> Result<Answer, Error> {
    match mesh {
        Mesh::Exact(mesh) => of_exact(mesh.into_tessellation()?, question, deadline),
        Mesh::Float(mesh) => {
            let snapped = Snapped::new(&mesh, Bits::DOUBLE)?;
            drop(mesh);
            of_floats(snapped, question, deadline)
        }
    }
}

fn of_exact(mesh: Tessellation, question: Question, deadline: Deadline) -> Result<Answer, Error> {
    if question == Question::ExactByPaper {
        return by_paper(mesh, deadline);
    }
    let mut answer = exactly(mesh, deadline);
    let Question::Within(radius) = question else { return Ok(answer) };
    if let Evidence::Refuted(mesh, _) | Evidence::OutOfTime(mesh) = &answer.evidence {
        return within(mesh.into(), radius, deadline);
    }
    answer.report.widen_exact_yes(radius);
    Ok(answer)
}

impl Report {
    fn find_marginal_cells(&mut self, mesh: &Snapped, fit: &Fit, radius: f64, deadline: Deadline) {
        match unless_cut_off(deadline, || mesh.marginal_cells(fit, radius)) {
            Some(cells) => self.marginal_cells = cells,
            None => self.notes.push(NO_MARGINAL.to_owned()),
        }
    }

    fn widen_exact_yes(&mut self, radius: f64) {
        (self.within, self.distance) =
            (Some(radius), Some(Distance { lower: 0.0, upper: Some(0.0) }));
        // Equal circles may still serve within the radius where they do not exactly.
        self.voronoi.take_if(|equal| !*equal);
    }
}

fn of_floats(mesh: Snapped, question: Question, deadline: Deadline) -> Result<Answer, Error> {
    let (moved, mut notes) = (length(mesh.largest_move(), mesh.chart()), welding_notes(&mesh));
    let mut answer = match question {
        Question::Natural => within_rounding(mesh, deadline)?,
        Question::Within(radius) => within(mesh, radius, deadline)?,
        Question::Exact if mesh.is_part() => part::exactly(mesh.to_part()?, mesh.chart(), deadline),
        Question::Exact | Question::ExactByPaper | Question::AsTyped => {
            notes.extend(mesh.long_edge_note());
            of_exact(mesh.to_tessellation()?, question, deadline)?
        }
    };
    answer.report.snap = moved;
    answer.report.notes.splice(..0, notes);
    Ok(answer)
}

fn exactly(tessellation: Tessellation, deadline: Deadline) -> Answer {
    begin("deciding");
    let verdict = unless_cut_off(deadline, || decide(&tessellation, deadline)).flatten();
    exact_answer(tessellation, verdict, deadline)
}

fn by_paper(tessellation: Tessellation, deadline: Deadline) -> Result<Answer, Error> {
    let surface = tessellation.surface();
    if let Some(vertex) = surface.vertices().find(|&vertex| surface.degree(vertex) != 3) {
        let message = format!(
            "vertex {vertex} has degree {}, and the paper's method needs degree 3 throughout; the default method takes any degree",
            surface.degree(vertex)
        );
        return Err(Cause::Unsupported.error(message).with_value(surface.degree(vertex)));
    }
    let verdict = unless_cut_off(deadline, || core::decide_by_paper(&tessellation)).flatten();
    Ok(exact_answer(tessellation, verdict, deadline))
}

fn exact_answer(
    tessellation: Tessellation,
    verdict: Option<core::Verdict>,
    deadline: Deadline,
) -> Answer {
    let mut report = undecided(tessellation.surface());
    let evidence = match verdict {
        Some(core::Verdict::Laguerre(lifting)) => {
            let generators = Generators::of(&tessellation, &lifting, deadline);
            (report.verdict, report.voronoi) = (Verdict::Laguerre, generators.voronoi());
            Evidence::Exact(tessellation, lifting, generators)
        }
        Some(core::Verdict::NotLaguerre(refutation)) => {
            (report.verdict, report.voronoi) = (Verdict::NotLaguerre, Some(false));
            report.failing_cells.clone_from(&refutation.failing_cells);
            report.failing_vertex = refutation.failing_vertex;
            Evidence::Refuted(tessellation, refutation)
        }
        None => {
            report.reason = Some(Doubt::OutOfTime.to_string());
            Evidence::OutOfTime(tessellation)
        }
    };
    Answer { report, evidence, chart: None, deadline }
}

/// Asks at the default radius. If a cap on it may be why the answer is no yes, that is said.
fn within_rounding(mesh: Snapped, deadline: Deadline) -> Result<Answer, Error> {
    let radius = mesh.radius();
    let note =
        radius.uncapped.map(|uncapped| cap_note(radius.angle, uncapped, mesh.chart().is_some()));
    let mut answer = within(mesh, radius.angle, deadline)
        .map_err(|error| note.iter().fold(error, |error, note| error.with_remark(note)))?;
    answer.report.uncapped = radius.uncapped;
    answer.report.notes.extend(note.filter(|_| answer.report.verdict != Verdict::Laguerre));
    Ok(answer)
}

/// A bound on an angle as it is reported: for a planar mesh, as one on a length.
fn length(angle: f64, chart: Option<Chart>) -> Option<f64> {
    chart.map_or(Some(angle), |chart| chart.length_above(angle))
}

fn within(mesh: Snapped, radius: f64, deadline: Deadline) -> Result<Answer, Error> {
    let (mut report, measurement) = measured(&mesh, radius, deadline)?;
    if report.verdict == Verdict::Undecided {
        let doubt = measurement.as_ref().map_or(Some(Doubt::OutOfTime), |bounds| bounds.doubt);
        report.reason = Some(advice::reason(&mesh, &report, doubt, deadline));
    }
    let chart = mesh.chart();
    let evidence = match measurement {
        Some(measurement) => Evidence::Measured(mesh, Box::new(measurement)),
        None => Evidence::Unfinished(Some(mesh)),
    };
    Ok(Answer { report, evidence, chart, deadline })
}

/// The report at a radius, but for its reason, and the bounds behind it unless the search was cut
/// off. It depends on nothing but the snapped mesh and the radius, so advice can be tried out with it.
fn measured(
    mesh: &Snapped,
    radius: f64,
    deadline: Deadline,
) -> Result<(Report, Option<Measurement>), Error> {
    let chart = mesh.chart();
    let angle = chart.map_or(radius, |chart| chart.angle_within(radius));
    let mut report = Report {
        within: Some(radius),
        distance: Some(Distance { lower: 0.0, upper: None }),
        ..undecided(mesh.surface())
    };
    let measurement = unless_cut_off(deadline, || measure(mesh, angle, deadline)).transpose()?;
    let Some(measurement) = measurement else { return Ok((report, None)) };
    let lower = measurement.lower() * chart.map_or(1.0, Chart::height);
    let upper = measurement.upper().and_then(|angle| length(angle, chart));
    report.distance = Some(Distance { lower, upper });
    report.stored_sites = measurement.stored_sites.map(Some);
    match (&measurement.fit, &measurement.obstruction) {
        (Some(fit), _) if upper.is_some_and(|upper| upper <= radius) => {
            (report.verdict, report.voronoi) = (Verdict::Laguerre, fit.generators.voronoi());
            report.find_marginal_cells(mesh, fit, radius, deadline);
        }
        (_, Some(_)) if lower >= radius => {
            (report.verdict, report.voronoi) = (Verdict::NotLaguerre, Some(false));
            report.failing_cells.clone_from(&measurement.failing_cells);
        }
        _ => {}
    }
    Ok((report, Some(measurement)))
}

fn undecided(surface: &Surface) -> Report {
    undecided_of(surface.cells().len(), surface.vertices().count())
}

fn undecided_of(cells: usize, vertices: usize) -> Report {
    Report {
        verdict: Verdict::Undecided,
        cells,
        vertices,
        within: None,
        distance: None,
        voronoi: None,
        failing_cells: Vec::new(),
        marginal_cells: Vec::new(),
        snap: None,
        notes: Vec::new(),
        reason: None,
        uncapped: None,
        failing_vertex: None,
        verified: None,
        partial: false,
        planar: false,
        stored_sites: None,
        stored_radii: false,
    }
}

fn welding_notes(mesh: &Snapped) -> Vec<String> {
    let welding = mesh.welding();
    let (merged, gap, dropped) = (welding.merged, welding.gap, welding.dropped);
    let notes = [
        (merged > 0).then(|| {
            let (gap, unit) =
                mesh.chart().map_or((gap, " rad"), |chart| (gap * chart.height(), ""));
            format!("welded {merged} repeated vertices, across gaps of up to {gap:.1e}{unit}")
        }),
        (dropped > 0)
            .then(|| format!("dropped {dropped} corners that are padding or end a collapsed edge")),
    ];
    notes.into_iter().flatten().collect()
}
