//! The verdict on cells that need not cover the sphere.

use laguerre_exact_core::internal::unless_cut_off;
use laguerre_exact_core::{Deadline, Part, PartVerdict};
use laguerre_float_front::{Bits, Chart, Doubt, Snapped, decide_part};

use super::{Answer, Evidence, Question, Verdict, of_floats, of_whole, undecided, within};
use crate::{Cause, Error, ExactMesh, FloatMesh, Mesh};

const WHOLE_PROOF: &str =
    "the cells cover the sphere, so the exact question is the plain one, and the proof is of that";

pub(super) fn check(mesh: Mesh, question: Question, deadline: Deadline) -> Result<Answer, Error> {
    if question == Question::ExactByPaper {
        return Err(
            Cause::Unsupported.error("the paper's method needs cells that cover the sphere")
        );
    }
    let chart = Chart::of(&mesh)?;
    let mut answer = match mesh {
        Mesh::Exact(mesh) => of_exact(mesh, chart, question, deadline)?,
        Mesh::Float(mesh) => of_rounded(mesh, question, deadline)?,
    };
    let report = &mut answer.report;
    (report.partial, report.planar) = (true, chart.is_some());
    let refuted = report.verdict == Verdict::NotLaguerre;
    // Equal circles on the sphere are not equal in the plane.
    report.voronoi.take_if(|_| report.planar && !refuted);
    Ok(answer)
}

/// Of cells that cover the sphere, the exact question is the plain one: they lie inside distinct
/// regions only if they are those regions. Within a radius the two differ, so that is never asked here.
///
/// Two cells with one ring cover the sphere only as hemispheres; any others lie on each other.
fn exactly_as_whole(mesh: Mesh, deadline: Deadline) -> Option<Answer> {
    let mut answer = of_whole(mesh, Question::Exact, deadline).ok()?;
    answer.report.notes.push(WHOLE_PROOF.to_owned());
    match answer.report.verdict {
        Verdict::Undecided => None,
        Verdict::NotLaguerre if answer.report.cells == 2 => None,
        _ => Some(answer),
    }
}

fn of_exact(
    mesh: ExactMesh,
    chart: Option<Chart>,
    question: Question,
    deadline: Deadline,
) -> Result<Answer, Error> {
    let whole = chart.is_none().then(|| exactly_as_whole(Mesh::Exact(mesh.clone()), deadline));
    let mut answer = match (whole.flatten(), question) {
        (Some(whole), Question::Within(radius)) if whole.report.verdict != Verdict::Laguerre => {
            return within(Snapped::of_part(&mesh.into_part(None)?, None), radius, deadline);
        }
        (Some(whole), _) => whole,
        (None, _) => exactly(mesh.into_part(chart)?, chart, deadline),
    };
    let Question::Within(radius) = question else { return Ok(answer) };
    if let Evidence::Part(part, None | Some(PartVerdict::NotLaguerre(_))) = &answer.evidence {
        return within(Snapped::of_part(part, chart), radius, deadline);
    }
    answer.report.widen_exact_yes(radius);
    Ok(answer)
}

fn of_rounded(mesh: FloatMesh, question: Question, deadline: Deadline) -> Result<Answer, Error> {
    let part = Snapped::part(&mesh, Bits::DOUBLE);
    let may_be_whole = |part: &Snapped| part.surface().rim().len() == 0 || part.seems_whole();
    // The floats are let go here, before any search takes its memory.
    let kept = Some(mesh)
        .filter(|_| question == Question::Exact && part.as_ref().map_or(true, may_be_whole));
    if let Some(whole) = kept.and_then(|mesh| exactly_as_whole(Mesh::Float(mesh), deadline)) {
        return Ok(whole);
    }
    of_floats(part?, question, deadline)
}

pub(super) fn exactly(part: Part, chart: Option<Chart>, deadline: Deadline) -> Answer {
    let verdict = unless_cut_off(deadline, || decide_part(&part, deadline)).flatten();
    let mut report = undecided(part.surface());
    match &verdict {
        Some(PartVerdict::Laguerre(planes)) => {
            (report.verdict, report.voronoi) = (Verdict::Laguerre, planes.generators.voronoi());
        }
        Some(PartVerdict::NotLaguerre(flow)) => {
            (report.verdict, report.voronoi) = (Verdict::NotLaguerre, Some(false));
            report.failing_cells = flow.cells();
        }
        None => report.reason = Some(Doubt::OutOfTime.to_string()),
    }
    Answer { report, evidence: Evidence::Part(part, verdict), chart, deadline }
}
