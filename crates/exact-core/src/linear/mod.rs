//! Exact sparse linear algebra over the integers.

mod kernel;
mod row;
mod simplex;

pub(crate) use kernel::Kernel;
pub(crate) use row::Row;
pub(crate) use simplex::{Feasibility, nonnegative_solution};
