//! The second step: fits and linear programmes in floats. Nothing here is trusted. Each result goes to
//! the core or to `certify` before it counts.

mod exact;
mod exact_part;
mod fit;
mod layout;
mod marching;
mod pairs;
mod refute;
mod search;
mod sparse;
mod starts;
mod tilted;

use laguerre_exact_core::Xyz;

pub use exact::{decide, decide_by_proposal};
pub use exact_part::decide_part;
pub(crate) use layout::inner_point;
pub(crate) use search::{Budget, Search};
pub use search::{Means, Record};
pub use starts::Start;

/// Two tangents at a unit vector, and then that vector.
fn frame(up: Xyz) -> [Xyz; 3] {
    let [east, north] = up.tangents();
    [east, north, up]
}
