//! Integers and rationals of any length.

mod backend;
mod int;
mod products;
mod rational;

pub use int::{Int, ParseIntError};
pub(crate) use products::sum_of_products;
pub use rational::Rational;
