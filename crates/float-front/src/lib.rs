//! The float side of Laguerre recognition. Floats propose here; what is returned has been
//! confirmed exactly, or bounded with a derived error.
//!
//! - [`Snapped`] welds a [`FloatMesh`] and snaps it to rational points of the sphere.
//! - [`measure`] bounds its distance from the nearest Laguerre diagram, from both sides.
//! - [`decide`] answers the exact question at any vertex degree.

mod certify;
mod doubt;
mod measure;
mod propose;
mod snap;

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use certify::fuzzing;
pub use certify::{Fit, Obstruction};
#[doc(hidden)]
pub use certify::{Regions, Sides};
pub use doubt::Doubt;
pub use measure::{Measurement, measure};
pub use propose::{decide, decide_by_proposal};
#[doc(hidden)]
pub use snap::LongEdge;
pub use snap::{Bits, Coordinates, FloatMesh, MeshError, Radius, Snapped, Welding};

/// The unit roundoff `u = 2^-53`.
const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// Below this many items a loop is not worth sharing among threads.
const GRAIN: usize = 512;
