//! Readers and writers for meshes of the sphere and for the circles that generate them.
//!
//! A reader returns what the file says: padding dropped, vertex numbers counted from 0 and in
//! range, coordinates finite and in the file's own unit. It neither welds repeated corners nor
//! checks that the cells tile the sphere. Bad input gives an [`Error`], never a panic.
//!
//! ```
//! use laguerre_formats::{Mesh, MeshFormat, read_mesh, write_mesh};
//!
//! let json = br#"{"rays": [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
//!                 "cells": [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]}"#;
//! let file = read_mesh(json, None)?;
//! assert!(matches!(file.mesh, Mesh::Exact(_)));
//!
//! let mut off = Vec::new();
//! write_mesh(&mut off, &file.mesh, MeshFormat::Off, None)?;
//! assert!(off.starts_with(b"OFF\n4 4 6\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod centre;
mod circles;
mod companion;
mod elements;
mod error;
mod fesom;
mod file;
mod foreign;
mod format;
mod geojson;
mod gmsh;
mod heading;
mod jigsaw;
mod json;
mod json_circles;
mod json_mesh;
mod limits;
mod map;
mod memory;
mod mesh;
mod netcdf;
mod number;
mod obj;
mod off;
mod options;
mod placement;
mod ply;
mod polymake;
mod position;
mod properties;
mod qhull;
mod radii;
mod radius_unit;
mod read;
mod read_circles;
mod scalar;
mod scanner;
mod stl;
mod table;
mod text;
mod vtk;
mod write;

pub use circles::{AsCircles, CircleFile, Circles};
pub use error::{Cause, Error, ErrorCode, Place};
pub use file::{read_circles_file, read_mesh_file};
pub use format::Format;
pub use laguerre_float_front::{ExactMesh, Mesh};
pub use map::{Map, write_map};
pub use mesh::MeshFile;
pub use netcdf::{Attribute, NumberType, Variable, Variables};
pub use number::parse_exact;
pub use options::ReadOptions;
pub use properties::{Property, Value};
pub use radius_unit::RadiusUnit;
pub use read::{read_mesh, read_mesh_with};
pub use read_circles::{read_circles, read_circles_with};
pub use text::decode_text;
pub use write::{
    CellData, CircleFormat, MeshFormat, write_circles, write_circles_with, write_diagram,
    write_mesh, write_mesh_with, write_polyhedron, write_stereographic,
};
