//! Exact sparse linear algebra over the integers.

mod kernel;
mod row;
mod simplex;

pub(crate) use kernel::{Effort, Kernel};
pub(crate) use row::Row;
pub(crate) use simplex::{Feasibility, nonnegative_solution};
