//! Small exact parts, as degenerate as they come, and what has to hold of their answers.

pub mod claims;
mod heights;
mod make;
#[path = "../../../crates/oracle/tests/partial/pieces.rs"]
mod pieces;
mod programme;

use laguerre::exact::Vector;
use num_bigint::BigInt;

pub use make::Small;
pub use programme::is_served;

fn big(vector: &Vector) -> [BigInt; 3] {
    vector.0.each_ref().map(super::claims::big)
}
