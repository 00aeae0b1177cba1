//! Tests programs that build or recognise spherical Voronoi diagrams.
//!
//! - [`generate()`] makes instances whose answers are proved.
//! - [`trial`] tests a builder or a recogniser on them, and shrinks what it gets wrong.
//! - With the feature `proptest`, the module `strategies` offers them to property tests.
//!
//! The other items come from the crate [`laguerre`], which is the one to start from.

mod generate;
#[cfg(feature = "proptest")]
pub mod strategies;
pub mod trial;

use std::time::Duration;

pub use generate::{Instance, Kind, Recipe, generate};
pub use laguerre::{
    Agreement, Answer, Audit, AuditReport, BuildOptions, Built, CellError, Distance, Drawing,
    Evidence, Omissions, Question, Report, Verdict, Verification, build, verify, verify_audit,
};
use laguerre::{AsCircles, Error, Mesh, Options};

/// [`laguerre::check()`], with the time limit as an argument.
pub fn check(
    mesh: Mesh,
    question: Question,
    time_limit: Option<Duration>,
) -> Result<Answer, Error> {
    let mut options = Options::from(question);
    options.time_limit = time_limit;
    laguerre::check(mesh, options)
}

/// [`laguerre::audit()`], with the radius as an argument.
pub fn audit(
    circles: &impl AsCircles,
    mesh: Result<Mesh, Error>,
    within: Option<f64>,
) -> Result<Audit, Error> {
    laguerre::audit(circles, mesh, within)
}
