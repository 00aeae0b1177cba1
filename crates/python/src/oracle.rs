//! `generate`, and `trial` on a Python function.

use std::io;
use std::ops::ControlFlow;
use std::sync::Arc;

use laguerre::{Cause, Circles, Error, MeshFormat, write_mesh};
use laguerre_cli::embed;
use laguerre_oracle::trial::{Event, Finding, Plan, Reply, Role, Subject, run_with};
use laguerre_oracle::{Kind, Recipe};
use numpy::IntoPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arrays::{Parts, Points};
use crate::errors::{Failure, Outcome};
use crate::job::{self, Caller};
use crate::source::Source;

/// Kind, cells, seed, float, size, partial.
type Typed = (String, Option<usize>, u64, bool, Option<String>, bool);

fn kind(name: &str) -> Result<Kind, Error> {
    let names: Vec<_> = Kind::ALL.iter().map(|kind| kind.as_str()).collect();
    name.parse()
        .map_err(|error: Error| error.with_remark(&format!("use one of {}", names.join(", "))))
}

fn recipe((name, cells, seed, float, size, partial): Typed) -> Result<Recipe, Error> {
    let kind = kind(&name)?;
    let mut recipe = Recipe::new(kind, cells.unwrap_or(kind.nearest_cells(20)), seed);
    (recipe.float, recipe.size, recipe.partial) =
        (float, embed::angle("size", size.as_deref())?, partial);
    Ok(recipe)
}

fn circles_to_python(py: Python<'_>, circles: Circles) -> Outcome<Bound<'_, PyAny>> {
    let (points, radii) = Points::of_circles(circles)?;
    Ok((points.into_python(py)?, radii.map(|it| it.into_pyarray(py))).into_bound_py_any(py)?)
}

/// The parts of a mesh, its circles, its label and its certificate.
#[pyfunction]
pub fn generate(py: Python<'_>, typed: Typed) -> Outcome<Bound<'_, PyAny>> {
    let recipe = recipe(typed)?;
    let instance = job::run(py, move |_| Ok(laguerre_oracle::generate(&recipe)?))?;
    let label = serde_json::to_string(&instance.label).map_err(io::Error::from)?;
    let circles = instance.circles.map(|it| circles_to_python(py, it)).transpose()?;
    let parts = Parts::of(instance.mesh).into_python(py)?;
    Ok((parts, circles, label, instance.certificate).into_bound_py_any(py)?)
}

/// Only the circles of a recipe, as floats.
#[pyfunction]
pub fn circles(py: Python<'_>, typed: Typed) -> Outcome<Bound<'_, PyAny>> {
    let recipe = recipe(typed)?;
    let lacking = || Cause::Unsupported.error(format!("the kind {} has no sites", recipe.kind));
    circles_to_python(py, job::run(py, move |_| Ok(recipe.float_circles()))?.ok_or_else(lacking)?)
}

/// The fewest and the most cells that a kind can have.
#[pyfunction]
pub fn cell_range(name: &str) -> Outcome<(usize, usize)> {
    Ok(kind(name)?.cells().into_inner())
}

/// A Python function from a request to a line of JSON, or to the source of a mesh.
struct Function {
    caller: Caller,
    ask: Arc<Py<PyAny>>,
}

impl Subject for Function {
    fn ask(&mut self, request: &str) -> io::Result<Reply> {
        let (ask, request) = (self.ask.clone(), request.to_owned());
        let answer = self.caller.run(move |py| {
            let answer = ask.bind(py).call1((request,))?;
            if let Ok((readable, text)) = answer.extract::<(bool, String)>() {
                return Ok(Err(if readable { Reply::Answer(text) } else { Reply::Garbled(text) }));
            }
            match Source::extract(&answer) {
                Ok(source) => Ok(Ok(source)),
                Err(Failure::Input(error)) => Ok(Err(Reply::Garbled(error.to_string()))),
                Err(Failure::Python(error)) => Err(error),
            }
        });
        let file = match answer.ok_or(io::ErrorKind::Interrupted)? {
            Ok(source) => source.mesh(&self.caller),
            Err(reply) => return Ok(reply),
        };
        let mut line = Vec::new();
        Ok(
            match file
                .and_then(|file| Ok(write_mesh(&mut line, &file.mesh, MeshFormat::Json, None)?))
            {
                Ok(()) => Reply::Answer(String::from_utf8_lossy(&line).trim_end().to_owned()),
                Err(error) => Reply::Refused(error),
            },
        )
    }
}

type TypedPlan = (String, Option<Vec<String>>, (usize, usize, u64), Option<String>, bool);

fn plan((role, kinds, (cases, cells, seed), within, lonlat): TypedPlan) -> Result<Plan, Error> {
    let mut plan = Plan::new(match role.as_str() {
        "builder" => Role::Builder,
        "recogniser" => Role::Recogniser,
        "exact-recogniser" => Role::ExactRecogniser,
        _ => {
            return Err(
                Cause::Unsupported.error("role: expected builder, recogniser or exact-recogniser")
            );
        }
    });
    if let Some(names) = kinds {
        plan.kinds = names.iter().map(|name| kind(name)).collect::<Result<_, _>>()?;
    }
    plan.within = embed::angle("within", within.as_deref())?.unwrap_or(plan.within);
    (plan.cases, plan.cells, plan.seed, plan.lonlat) = (cases, cells, seed, lonlat);
    embed::check_plan(&plan).map(|()| plan)
}

/// Runs a trial, calls `found` with each finding and its case, and counts those passed and skipped.
#[pyfunction]
pub fn trial(
    py: Python<'_>,
    typed: TypedPlan,
    ask: Py<PyAny>,
    found: Py<PyAny>,
) -> Outcome<(usize, usize)> {
    let (plan, found) = (plan(typed)?, Arc::new(found));
    Ok(job::run(py, move |caller| {
        let tell = |finding: &Finding| {
            let (mut case, found) = (Vec::new(), found.clone());
            finding.case.write(&mut case, &serde_json::Map::new()).ok()?;
            let texts = (serde_json::to_string(finding).ok()?, String::from_utf8(case).ok()?);
            caller.run(move |py| found.call1(py, texts).map(drop))
        };
        let mut function = Function { caller: caller.clone(), ask: Arc::new(ask) };
        let summary = run_with(&plan, &mut function, &mut |event| match event {
            Event::Shrunk(finding) if tell(finding).is_none() => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        })?;
        Ok((summary.passed, summary.skipped))
    })?)
}
