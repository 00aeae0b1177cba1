//! One question, and the judgement of its answer.

use std::io::{self, Write};

use laguerre::exact::ROUNDOFF;
use laguerre::{
    Agreement, AuditOptions, Cause, CircleFormat, Circles, Error, ErrorCode, Mesh, MeshFormat,
    Question, Verdict, audit, check, decode_text, least_height, read_circles, read_mesh,
    write_circles_with, write_mesh_with,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::order;
use super::subject::{Reply, Subject, excerpt};
use super::symptom::Symptom;

/// A builder is let off this many times the error that rounding its input once could cause.
const ROUNDINGS: f64 = 1000.0;
/// A float recogniser is blamed only this many times inside or outside its tolerance.
const MARGIN: f64 = 100.0;

const BLANK: &str =
    "it wrote a blank line in place of an answer (is each answer ended by just one newline?)";

/// How an answer went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Fault {
    /// It is proved wrong.
    #[strum(to_string = "wrong answer")]
    Wrong,
    /// It reports an error on valid input.
    Error,
    /// It cannot be read.
    #[strum(to_string = "unreadable answer")]
    Unreadable,
    /// The program ended.
    Crash,
    /// It did not come in time.
    Hang,
}

/// The judgement of one answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It is right, or not wrong beyond doubt.
    Passed,
    /// The program declined the case, or the audit of its diagram is undecided.
    Skipped,
    /// A fault, and what shows it.
    Failed(Fault, String),
}

/// An outcome, with what tells it from others of the same fault.
pub(super) type Judgement = (Outcome, Symptom);

/// A request for a builder or a recogniser.
#[derive(Clone, Debug)]
pub struct Case {
    pub(super) input: Input,
    /// The tolerance; `None` for the exact question.
    pub(super) within: Option<f64>,
}

#[derive(Clone, Debug)]
pub(super) enum Input {
    Circles(Circles),
    Mesh(Mesh),
}

/// The members of an answer that are not geometry.
#[derive(Default, Deserialize)]
struct Remarks {
    id: Option<Value>,
    skip: Option<Value>,
    error: Option<Value>,
    verdict: Option<Value>,
}

impl Case {
    /// Reads a request, or a saved finding.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Heading {
            command: String,
            within: Option<f64>,
        }
        let refusal =
            |cause: &str| Cause::Malformed.error(format!("not a saved case: {}", excerpt(cause)));
        let heading = serde_json::from_str(&decode_text(bytes)?);
        let Heading { command, within } = heading.map_err(|cause| refusal(&cause.to_string()))?;
        if within.is_some_and(|radius| !(0.0..=1.0).contains(&radius)) {
            return Err(refusal("\"within\" must be between 0 and 1 radian"));
        }
        let input = match &*command {
            "build" => {
                let circles = read_circles(bytes)?;
                least_height(&circles)?;
                Input::Circles(circles)
            }
            "check" => {
                let mesh = read_mesh(bytes, None)?.mesh;
                check(mesh.clone(), within.map_or(Question::Exact, Question::Within))?;
                Input::Mesh(mesh)
            }
            _ => return Err(refusal("\"command\" must be build or check")),
        };
        Ok(Self { input, within })
    }

    /// The number of circles or cells.
    pub fn size(&self) -> usize {
        match &self.input {
            Input::Circles(circles) => circles.len(),
            Input::Mesh(mesh) => mesh.cells().len(),
        }
    }

    /// Writes the request as one line of JSON, led by the members of `extra`, a struct or a map.
    pub fn write(&self, out: &mut dyn Write, extra: &impl Serialize) -> io::Result<()> {
        #[derive(Serialize)]
        struct Heading<'a, T> {
            #[serde(flatten)]
            extra: &'a T,
            command: &'static str,
            within: Option<f64>,
        }
        let command = if matches!(self.input, Input::Circles(_)) { "build" } else { "check" };
        let heading = Heading { extra, command, within: self.within };
        match &self.input {
            Input::Circles(circles) => {
                write_circles_with(out, &heading, circles, CircleFormat::Json)
            }
            Input::Mesh(mesh) => write_mesh_with(out, &heading, mesh, MeshFormat::Json, None),
        }
    }

    /// Asks, and judges the answer. An answer that has an `id` must have this one.
    pub fn put_to(&self, subject: &mut dyn Subject, id: usize) -> io::Result<Outcome> {
        self.examine(subject, id).map(|(outcome, _)| outcome)
    }

    pub(super) fn examine(&self, subject: &mut dyn Subject, id: usize) -> io::Result<Judgement> {
        let mut request = Vec::new();
        self.write(&mut request, &serde_json::json!({"id": id}))?;
        let (outcome, symptom) = match subject.ask(String::from_utf8_lossy(&request).trim_end())? {
            Reply::Answer(line) => self.judge(&line, id),
            Reply::Crash(cause) => {
                let symptom = Symptom::of_crash(&cause);
                (Outcome::Failed(Fault::Crash, cause), symptom)
            }
            Reply::Hang(cause) => (Outcome::Failed(Fault::Hang, cause), Symptom::Plain),
            Reply::Refused(error) => {
                let unreadable = |error: Error| {
                    (Outcome::Failed(Fault::Unreadable, error.to_string()), Symptom::Plain)
                };
                match &self.input {
                    Input::Circles(circles) => {
                        self.against_builder(circles, Err(error)).unwrap_or_else(unreadable)
                    }
                    Input::Mesh(_) => unreadable(error),
                }
            }
            Reply::Garbled(cause) => (Outcome::Failed(Fault::Unreadable, cause), Symptom::Plain),
        };
        // The real answer may still be on its way, and must not be taken for the next.
        if matches!(outcome, Outcome::Failed(Fault::Unreadable, _)) {
            subject.restart();
        }
        Ok((outcome, symptom))
    }

    fn judge(&self, line: &str, id: usize) -> Judgement {
        let unreadable = |cause: &str| {
            let detail = format!("{cause}: `{}`", excerpt(line));
            (Outcome::Failed(Fault::Unreadable, detail), Symptom::of_message(cause))
        };
        if line.trim_start_matches('\u{feff}').trim().is_empty() {
            return (Outcome::Failed(Fault::Unreadable, BLANK.into()), Symptom::of_message(BLANK));
        }
        // A mesh with NaN in it is no JSON, but the mesh reader can still name the vertex.
        let remarks: Remarks =
            serde_json::from_str(line.trim_start_matches('\u{feff}')).unwrap_or_default();
        if remarks.id.is_some_and(|echo| echo != id) {
            return unreadable(&format!("the answer to request {id} has another id"));
        }
        if remarks.skip.is_some_and(|skip| skip != false) {
            return (Outcome::Skipped, Symptom::Plain);
        }
        if let Some(error) = remarks.error {
            let text = error.as_str().map_or(error.to_string(), str::to_owned);
            return (Outcome::Failed(Fault::Error, excerpt(&text)), Symptom::of_message(&text));
        }
        let (mesh, said_yes) = match (&self.input, remarks.verdict.as_ref().and_then(Value::as_str))
        {
            (Input::Circles(circles), _) => {
                let mesh = read_mesh(line.as_bytes(), None).map(|file| file.mesh);
                let outcome = self.against_builder(circles, mesh);
                return outcome.unwrap_or_else(|error| unreadable(&error.to_string()));
            }
            (Input::Mesh(mesh), Some("laguerre")) => (mesh, true),
            (Input::Mesh(mesh), Some("not-laguerre")) => (mesh, false),
            (Input::Mesh(_), Some("undecided")) => return (Outcome::Skipped, Symptom::Plain),
            (Input::Mesh(_), _) => {
                return unreadable("expected the verdict laguerre, not-laguerre or undecided");
            }
        };
        let proof = self.against_recogniser(mesh, said_yes);
        let outcome = proof.map_or(Outcome::Passed, |proof| Outcome::Failed(Fault::Wrong, proof));
        (outcome, Symptom::Verdict(said_yes))
    }

    /// A builder passes or fails only by an audit that the checker accepts, or fails by an answer
    /// that has a vertex which is no point, or no cells.
    fn against_builder(
        &self,
        circles: &Circles,
        mesh: Result<Mesh, Error>,
    ) -> Result<Judgement, Error> {
        let mesh = match mesh {
            Err(error)
                if matches!(error.code(), ErrorCode::NotOnSphere | ErrorCode::NotATessellation) =>
            {
                return Ok((
                    Outcome::Failed(Fault::Wrong, error.to_string()),
                    Symptom::of_error(&error),
                ));
            }
            mesh => mesh?,
        };
        let excusable = ROUNDINGS * ROUNDOFF / least_height(circles)?;
        let radius = self.within.unwrap_or(0.0).max(excusable).min(1.0);
        let mut options = AuditOptions::from(Some(radius));
        options.verify = true;
        let audit = audit(circles, Ok(mesh.clone()), options)?;
        match audit.report.verdict {
            Agreement::Matches => return Ok((Outcome::Passed, Symptom::Plain)),
            Agreement::Undecided => return Ok((Outcome::Skipped, Symptom::Plain)),
            Agreement::Differs => {}
        }
        if let Some(detail) = order::misplaced(circles, &mesh, options) {
            return Ok((Outcome::Failed(Fault::Wrong, detail), Symptom::Order));
        }
        let (symptom, report) = (Symptom::of_diagram(&mesh, &audit), audit.report);
        let worst = report.worst_cells.first().filter(|worst| worst.error > radius).map(|worst| {
            format!(
                "cell {} is off by {:.1e} rad, and {radius:.1e} is allowed",
                worst.cell, worst.error
            )
        });
        let wrong = report.missing_neighbours.len() + report.extra_neighbours.len();
        let neighbours =
            (wrong > 0).then(|| format!("{wrong} pairs of neighbours are missing or extra"));
        let findings: Vec<_> = [worst, neighbours, report.reason].into_iter().flatten().collect();
        Ok((Outcome::Failed(Fault::Wrong, findings.join("; ")), symptom))
    }

    /// What shows that a verdict is wrong, if the checker accepts a certificate of that.
    fn against_recogniser(&self, mesh: &Mesh, said_yes: bool) -> Option<String> {
        let factor = if said_yes { MARGIN } else { 1.0 / MARGIN };
        let question =
            self.within.map_or(Question::Exact, |radius| Question::Within(radius * factor));
        let mut answer = check(mesh.clone(), question).ok()?;
        let opposite = if said_yes { Verdict::NotLaguerre } else { Verdict::Laguerre };
        (answer.report.verdict == opposite).then(|| answer.verify(mesh))?;
        (answer.report.verified == Some(true)).then_some(())?;
        let bound =
            answer.report.distance.and_then(|it| if said_yes { Some(it.lower) } else { it.upper });
        let truth = match (said_yes, bound) {
            (true, None) => "the mesh is proved not to be".to_owned(),
            (false, None) => "the mesh is proved to be a diagram".to_owned(),
            (true, Some(bound)) => format!("no diagram is within {bound:.1e} rad"),
            (false, Some(bound)) => format!("a diagram is within {bound:.1e} rad"),
        };
        Some(format!("it said {}laguerre, and {truth}", if said_yes { "" } else { "not-" }))
    }
}
