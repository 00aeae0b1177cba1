//! `check`, `audit` and `verify`, and what stands behind a report.

use std::path::PathBuf;
use std::sync::Arc;

use laguerre::{
    Answer, Audit, AuditOptions, Circles, Engine, Height, Heights, Verdict, decode_text,
    verify_audit_by, verify_by,
};
use laguerre_cli::embed::{self, Finding, Question};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{big, table};
use crate::errors::Outcome;
use crate::job;
use crate::source::Source;

enum Evidence {
    Check(Box<Answer>, Option<Heights>),
    Audit(Box<Audit>),
}

impl Evidence {
    fn finding(&self) -> Finding<'_> {
        match self {
            Self::Check(answer, _) => Finding::Check(answer),
            Self::Audit(audit) => Finding::Audit(audit),
        }
    }
}

/// A report as JSON and in words, with its evidence.
#[pyclass(frozen, module = "laguerre._native")]
pub struct Proof {
    #[pyo3(get)]
    report: String,
    #[pyo3(get)]
    text: String,
    #[pyo3(get)]
    warnings: Vec<String>,
    evidence: Arc<Evidence>,
}

impl Proof {
    fn new(evidence: Evidence, warnings: Vec<String>) -> Outcome<Self> {
        let (report, text) = (evidence.finding().json()?, evidence.finding().text());
        Ok(Self { report, text, warnings, evidence: Arc::new(evidence) })
    }

    fn with_evidence<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Evidence) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let evidence = self.evidence.clone();
        job::run(py, move |_| work(&evidence))
    }
}

#[pymethods]
impl Proof {
    fn certificate(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.with_evidence(py, |evidence| {
            let text = match evidence {
                Evidence::Check(answer, _) => {
                    answer.certificate().map(|it| serde_json::to_string(&it))
                }
                Evidence::Audit(audit) => audit.certificate().map(|it| serde_json::to_string(&it)),
            };
            Ok(text.transpose().map_err(std::io::Error::from)?)
        })
    }

    /// For a yes: `sites` and `radii`, or in a plane `sites`, `weights` and `heights`.
    fn circles<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let found = PyDict::new(py);
        if let Evidence::Check(_, Some(Heights { heights, sites, weights, .. })) = &*self.evidence {
            found.set_item("sites", table(py, sites.clone())?)?;
            found.set_item("weights", weights.clone().into_pyarray(py))?;
            let (mut exact, mut rounded) = (Vec::new(), Vec::new());
            for height in heights {
                match height {
                    Height::Exact(it) => exact.push((big(it.numerator()), big(it.denominator()))),
                    Height::Rounded(it) => rounded.push(*it),
                }
            }
            match exact.is_empty() {
                true => found.set_item("heights", rounded.into_pyarray(py))?,
                false => found.set_item("heights", exact)?,
            }
            return Ok(found);
        }
        let floats = self.with_evidence(py, |evidence| {
            let Evidence::Check(answer, _) = evidence else { return Ok(None) };
            let generators =
                answer.generators().filter(|_| answer.report.verdict == Verdict::Laguerre);
            let Some(generators) = generators else { return Ok(None) };
            let circles = Circles::Poles(generators.poles().to_vec());
            let (centres, radii) = circles.to_floats()?;
            Ok(radii.map(|radii| (centres.to_cartesian().into_owned(), radii)))
        })?;
        if let Some((sites, radii)) = floats {
            found.set_item("sites", table(py, sites)?)?;
            found.set_item("radii", radii.into_pyarray(py))?;
        }
        Ok(found)
    }

    fn picture(&self, py: Python<'_>) -> PyResult<String> {
        self.with_evidence(py, |evidence| Ok(evidence.finding().svg()?))
    }

    fn draw(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.with_evidence(py, move |evidence| Ok(evidence.finding().draw(&path)?))
    }
}

#[pyfunction]
pub fn check(
    mesh: &Bound<'_, PyAny>,
    question: (Option<String>, bool, bool, Option<String>, String),
    verify: bool,
) -> Outcome<Proof> {
    let (within, exact, partial, time_limit, method) = question;
    let question =
        Question::parse(within.as_deref(), exact, partial, time_limit.as_deref(), &method)?;
    let source = Source::extract(mesh)?;
    let blame = source.blame();
    Ok(job::run(mesh.py(), move |caller| {
        let file = source.mesh(caller).map_err(&blame)?;
        let options = question.options(verify, &file.mesh)?;
        let (answer, heights) = match file.mesh.is_planar() {
            true => laguerre::generators(file, options).map(|it| (it.answer, it.heights)),
            false => laguerre::check(file, options).map(|answer| (answer, None)),
        }
        .map_err(blame)?;
        Proof::new(Evidence::Check(Box::new(answer), heights), Vec::new())
    })?)
}

#[pyfunction]
pub fn audit(
    circles: &Bound<'_, PyAny>,
    mesh: &Bound<'_, PyAny>,
    within: Option<&str>,
    partial: bool,
    verify: bool,
) -> Outcome<Proof> {
    let mut options = AuditOptions::from(embed::angle("within", within)?);
    (options.partial, options.verify) = (partial, verify);
    let (py, circles, mesh) = (mesh.py(), Source::extract(circles)?, Source::extract(mesh)?);
    Ok(job::run(py, move |caller| {
        let (given, blame) = (mesh.center(), mesh.blame());
        let file = mesh.mesh(caller).map_err(blame);
        let circles =
            circles.circles(caller, file.as_ref().map_or(given, |it| it.center), false)?;
        let audit = embed::audit_with_notes(&circles, file, options)?;
        Proof::new(Evidence::Audit(Box::new(audit)), circles.warnings)
    })?)
}

/// What the checker makes of a certificate, as `laguerre verify --json` prints it, and the
/// warnings about any circles.
#[pyfunction]
pub fn verify(
    mesh: &Bound<'_, PyAny>,
    certificate: &[u8],
    circles: Option<&Bound<'_, PyAny>>,
    kernel: bool,
) -> Outcome<(String, Vec<String>)> {
    let engine = if kernel { Engine::Kernel } else { Engine::Fast };
    let circles = circles.map(Source::extract).transpose()?;
    let (py, mesh, certificate) = (mesh.py(), Source::extract(mesh)?, certificate.to_vec());
    Ok(job::run(py, move |caller| {
        let (text, given, blame) = (decode_text(&certificate)?, mesh.center(), mesh.blame());
        let (file, of_audit) = (mesh.mesh(caller).map_err(blame), circles.is_some());
        let (verification, warnings) = match circles {
            None => (verify_by(engine, || Ok(file?.mesh), || Ok(&text))?, Vec::new()),
            Some(circles) => {
                let center = file.as_ref().map_or(given, |it| it.center);
                let circles = circles.circles(caller, center, false)?;
                let mesh = file.as_ref().map(|file| &file.mesh);
                (verify_audit_by(engine, &circles, mesh, &text)?, circles.warnings)
            }
        };
        Ok((embed::verification_json(&verification, of_audit), warnings))
    })?)
}
