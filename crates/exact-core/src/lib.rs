//! Exact recognition of spherical Laguerre diagrams.
#![allow(dead_code)]

mod cells;
mod number;
mod point;
mod pole;
#[cfg(test)]
mod testing;
mod vector;
mod xyz;

pub use cells::{CellId, Cells, EdgeId, VertexId};
pub use number::{Int, ParseIntError, Rational};
pub use point::{NotOnSphere, Ray, SpherePoint};
pub use pole::Pole;
pub use vector::Vector;
pub use xyz::Xyz;
