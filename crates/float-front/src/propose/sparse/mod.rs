//! Sparse linear algebra and linear programming in floats. Nothing here decides anything.

mod matrix;
mod programme;
mod real;

pub(crate) use matrix::Pattern;
pub(crate) use programme::{Ending, Programme};
pub(crate) use real::Real;
