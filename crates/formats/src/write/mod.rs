//! The writers. The same values give the same bytes on every machine.

mod circles;
mod mesh;
mod sink;

pub use circles::{CircleFormat, write_circles, write_circles_with};
pub use mesh::{MeshFormat, write_mesh, write_mesh_with, write_polyhedron, write_stereographic};
