//! The float side of Laguerre recognition. Floats propose here; what is returned has been
//! confirmed exactly, or bounded with a derived error.
//!
//! - [`Snapped`] welds a [`FloatMesh`] and snaps it to rational points of the sphere.
//! - [`measure`] bounds its distance from the nearest Laguerre diagram, from both sides.
//! - [`decide`] answers the exact question at any vertex degree.

mod clusters;
mod decide;
mod doubt;
mod error;
mod fit;
mod lower;
mod measure;
mod mesh;
mod patch;
mod regions;
mod snap;
mod sparse;
mod tilted;

pub use decide::{decide, decide_by_proposal};
pub use doubt::Doubt;
pub use error::MeshError;
pub use fit::Fit;
pub use lower::Obstruction;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use lower::fuzzing;
pub use measure::{Measurement, measure};
pub use mesh::{Coordinates, FloatMesh};
#[doc(hidden)]
pub use regions::{Regions, Sides};
#[doc(hidden)]
pub use snap::LongEdge;
pub use snap::{Bits, Radius, Snapped, Welding};

/// The unit roundoff `u = 2^-53`.
const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// Below this many items a loop is not worth sharing among threads.
const GRAIN: usize = 512;
