//! References that follow the definitions, with no filter and no shortcut.

mod distance;
mod drawing;
mod winners;

pub use distance::{FLOAT_ERROR, distance, is_within};
pub use drawing::{cycle, faces, is_tessellation};
pub use winners::is_diagram_of;
