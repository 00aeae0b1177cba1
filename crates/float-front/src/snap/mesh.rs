//! A mesh with float coordinates, as a file gives it.

use laguerre_exact_core::Cells;

/// Float coordinates, one entry for each vertex.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Coordinates {
    /// `(x, y, z)` at any distance from the centre.
    Cartesian(Vec<[f64; 3]>),
    /// `(longitude, latitude)` in degrees.
    Degrees(Vec<[f64; 2]>),
    /// `(longitude, latitude)` in radians.
    Radians(Vec<[f64; 2]>),
}

impl Coordinates {
    /// The number of vertices.
    pub fn len(&self) -> usize {
        match self {
            Self::Cartesian(points) => points.len(),
            Self::Degrees(points) | Self::Radians(points) => points.len(),
        }
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// Cells over float vertices. Cells may share vertices, or each may list its own copies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatMesh {
    /// Where the vertices are.
    pub coordinates: Coordinates,
    /// Each cell's vertices.
    pub cells: Cells,
    /// Whether each cell lists its vertices in order round it, in either winding.
    pub ordered: bool,
}

impl FloatMesh {
    /// A mesh whose cells list their vertices in order.
    pub fn new(coordinates: Coordinates, cells: Cells) -> Self {
        Self { coordinates, cells, ordered: true }
    }
}
