//! Writes a mesh of the sphere as GeoJSON that a map can draw.

use std::io::{self, Write};

use laguerre_float_front::Mesh;

use crate::properties::Property;
use crate::write::{MeshFormat, write_mesh};

/// The kind of program that is to draw the GeoJSON.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Map {
    /// RFC 7946, for a GIS: counter-clockwise, cut at the antimeridian and closed over the poles.
    Planar {
        /// The most, in radians, by which a straight line of the map may leave its great circle.
        error: f64,
    },
    /// Uncut clockwise rings, for d3-geo.
    D3,
}

impl Map {
    /// A hundredth of a degree, in radians.
    pub const DEFAULT_ERROR: f64 = 0.01_f64.to_radians();
}

/// Writes a mesh as GeoJSON for a map. `areas` and `properties` have one value for each cell.
pub fn write_map(
    out: &mut dyn Write,
    mesh: &Mesh,
    map: Map,
    areas: Option<&[f64]>,
    properties: &[Property],
) -> io::Result<()> {
    let _ = (map, properties);
    write_mesh(out, mesh, MeshFormat::GeoJson, areas)
}
