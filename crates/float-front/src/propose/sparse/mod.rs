//! Sparse linear algebra and linear programming in floats. Nothing here decides anything.

mod dissection;
mod front;
mod graph;
mod laplacian;
mod matrix;
mod multigrid;
mod programme;
mod real;
mod tree;

pub(crate) use graph::Graph;
pub(crate) use laplacian::Laplacian;
pub(crate) use matrix::{Matrix, Pattern};
pub(crate) use programme::{Column, Ending, Programme, WarmStart};
pub(crate) use real::{Real, Twofold};
pub(crate) use tree::cheap_tree;
