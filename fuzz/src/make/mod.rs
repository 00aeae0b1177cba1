//! Structured input. Coordinates start small, so that ties are common.

mod edit;
mod floats;
mod forge;
mod part;
mod poles;
mod shapes;
mod warp;

pub use edit::{damage, edit, move_vertex, split_edge};
pub use floats::{any_coordinates, floats, separate_cells};
pub use forge::{guessed_motion, planes_through_corners, tamper};
pub use part::leave_out;
pub use poles::poles;
pub use shapes::{diagram, shape, tessellation};
pub use warp::Warp;
