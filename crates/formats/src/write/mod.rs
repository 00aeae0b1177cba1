//! The writers. The same values give the same bytes on every machine.

mod circles;
mod column;
mod data;
mod mesh;
pub(crate) mod properties;
pub(crate) mod sink;
mod ugrid;
mod vtu;

pub use circles::{CircleFormat, write_circles, write_circles_with};
pub use data::CellData;
pub use mesh::{
    MeshFormat, write_diagram, write_mesh, write_mesh_with, write_polyhedron, write_stereographic,
};
