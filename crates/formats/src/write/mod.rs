//! The writers. The same values give the same bytes on every machine.

mod circles;
mod convert;
mod mesh;
mod sink;

pub use circles::{CircleFormat, write_circles};
pub use mesh::{MeshFormat, write_mesh, write_polyhedron, write_stereographic};
