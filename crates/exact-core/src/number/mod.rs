//! Integers and rationals of any length.

mod backend;
mod int;
mod rational;

pub use int::{Int, ParseIntError};
pub use rational::Rational;
