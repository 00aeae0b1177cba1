//! What the other crates of this workspace share. It is not part of the API.

pub use crate::cut_off::unless_cut_off;
pub use crate::decide::near::{lifting_near, planes_near, refutation_by};
pub use crate::diagram::{Borders, Fan};
pub use crate::memory::{Shortage, room_for, take_shortage};
pub use crate::number::Double;
pub use crate::parallel::map_rings;
pub use crate::part::{may_fold, unclear_pairs};
pub use crate::stage::{begin, watch};
pub use crate::stop::checkpoint;
