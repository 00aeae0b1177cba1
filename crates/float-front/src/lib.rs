//! The float side of Laguerre recognition. Floats propose here; what is returned has been
//! confirmed exactly, or bounded with a derived error.
//!
//! - [`Snapped`] welds a [`FloatMesh`] and snaps it to rational points of the sphere.
//! - [`measure`] bounds its distance from the nearest Laguerre diagram, from both sides.
//! - [`decide`] answers the exact question at any vertex degree, and [`decide_part`] that of a part.

mod certify;
mod doubt;
mod marginal;
mod measure;
mod propose;
mod snap;
#[cfg(test)]
mod testing;

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use certify::fuzzing;
pub use certify::{Containment, EdgeBounds, Fit, Obstruction, Sides};
pub use doubt::Doubt;
pub use measure::{Measurement, measure};
pub use propose::{decide, decide_by_proposal, decide_part};
pub use snap::{
    Bits, Chart, Coordinates, ExactMesh, FloatMesh, Mesh, MeshError, Radius, Snapped, Welding,
};

/// What the other crates of this workspace share. It is not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::propose::{Means, Record, Start};
    pub use crate::snap::error::refusal;
    pub use crate::snap::exact::join;
    pub use crate::snap::steps::*;
}
