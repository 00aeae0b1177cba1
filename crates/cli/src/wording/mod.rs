//! The plain reports, for a reader who has not seen the paper.

pub mod audit;
pub mod check;
pub mod lists;
pub mod partial;
pub mod statement;
