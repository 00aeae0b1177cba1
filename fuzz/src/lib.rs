//! What the fuzz targets share: ways to make input, and slow references to judge the answers by.

mod dice;
mod draft;
pub mod files;
mod harness;
pub mod make;
pub mod meaning;
pub mod slow;

pub use dice::Dice;
pub use draft::Draft;
pub use harness::{ask, certificate_of, count, proved, rate, run, show};
