//! Reference answers for programs that build or recognise spherical Voronoi diagrams.
//!
//! - [`check`] decides whether a mesh is a Laguerre diagram, and [`verify`] checks the proof.
//! - [`build`] gives the diagram of circles, and [`audit`] holds another program's against it,
//!   with a proof for [`verify_audit`].
//! - [`generate`] makes instances whose answers are proved.
//! - [`trial`] tests a builder or a recogniser on them, and shrinks what it gets wrong.
//! - With the feature `proptest`, the module `strategies` offers them to property tests.

mod audit;
mod build;
mod check;
mod checker;
mod generate;
mod json;
mod prepare;
#[cfg(feature = "proptest")]
pub mod strategies;
pub mod trial;

pub use audit::{Agreement, Audit, AuditReport, CellError, Drawing, audit};
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use build::fuzzing;
pub use build::{BuildOptions, Built, Omissions, build};
pub use check::{Answer, Distance, Evidence, Question, Report, Verdict, check};
pub use checker::{Verification, verify, verify_audit};
pub use generate::{Instance, Kind, Recipe, generate};

/// The unit roundoff `u = 2^-53`.
const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// Below this many items a loop is not worth sharing among threads.
const GRAIN: usize = 512;

/// The consecutive pairs of a cycle.
fn sides<T: Copy>(cycle: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}
