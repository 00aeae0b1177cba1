//! Properties of cells that cover part of the sphere. The checker accepts every verdict.
//!
//! Small cases are held against a programme over all pairs in `tests/meaning`.

mod generate;
mod pieces;
mod refuted;
mod subsets;
mod support;
mod whole;
