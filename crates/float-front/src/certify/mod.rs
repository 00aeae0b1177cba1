//! The third step: the bounds that a proposal proves. Each error is derived beside its constant, and
//! a verdict rests on this code until the checker has run.

mod chord;
mod flow;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod in_place;
mod inside;
mod interval;
mod lower;
mod regions;
pub(crate) mod stored;
mod upper;

pub use inside::Containment;
pub(crate) use lower::Frame;
pub use lower::Obstruction;
pub use regions::{EdgeBounds, Sides};
pub use upper::Fit;
