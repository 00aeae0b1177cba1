//! Sparse linear algebra and linear programming in floats. Nothing here decides anything.

mod laplacian;
mod matrix;
mod multigrid;
mod programme;
mod real;
mod tree;

pub(crate) use laplacian::Laplacian;
pub(crate) use matrix::Pattern;
pub(crate) use programme::{Ending, Programme};
pub(crate) use real::Real;
pub(crate) use tree::cheap_tree;
