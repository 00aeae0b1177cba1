//! The second step: fits and linear programmes in floats. Nothing here is trusted. Each result goes to
//! the core or to `certify` before it counts.

mod covering;
mod exact;
mod exact_part;
mod fit;
mod flow;
mod marching;
mod motion;
mod pairs;
mod sparse;
mod tilted;

use laguerre_exact_core::Xyz;

pub(crate) use covering::{as_flow, as_whole};
pub use exact::{decide, decide_by_proposal};
pub use exact_part::decide_part;
pub(crate) use fit::{Fitting, PartFitting};
pub(crate) use flow::settle;
pub(crate) use motion::{Brief, Findings, obstruct};

/// Two tangents at a unit vector, and then that vector.
fn frame(up: Xyz) -> [Xyz; 3] {
    let [east, north] = up.tangents();
    [east, north, up]
}
