//! Integers and rationals of any length.

mod backend;
mod double;
mod int;
mod products;
mod rational;

pub use double::Double;
pub use int::{Int, ParseIntError};
pub(crate) use products::sum_of_products;
pub use rational::Rational;
