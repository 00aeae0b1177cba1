//! The third step: the bounds that a proposal proves. Each error is derived beside its constant, and
//! a verdict rests on this code until the checker has run.

#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod interval;
mod lower;
mod regions;
mod upper;

pub(crate) use lower::Frame;
pub use lower::Obstruction;
pub use regions::{EdgeBounds, Sides};
pub use upper::Fit;
