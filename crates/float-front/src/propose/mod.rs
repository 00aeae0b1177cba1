//! The second step: fits and linear programmes in floats. Nothing here is trusted. Each result goes to
//! the core or to `certify` before it counts.

mod exact;
mod fit;
mod motion;
mod sparse;
mod tilted;

pub use exact::{decide, decide_by_proposal};
pub(crate) use fit::fit;
pub(crate) use motion::{Brief, Findings, obstruct};
