//! Snaps float meshes to rational points and bounds their distance from a Laguerre diagram.

mod mesh;

pub use mesh::{Coordinates, FloatMesh};
