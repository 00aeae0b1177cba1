//! Says whether a tessellation of the sphere is a Laguerre (power) Voronoi diagram, with a proof
//! either way. No answer rests on a tolerance: without a proof it is [`Verdict::Undecided`].
//!
//! # Prove a mesh
//!
//! [`read`] takes NetCDF, GeoJSON, OFF, OBJ, PLY, polymake and JSON files.
//!
//! ```
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples"))?;
//! let mesh = laguerre::read("scipy-voronoi.json")?;
//! let answer = laguerre::check(mesh, laguerre::Question::Natural)?;
//! assert_eq!(answer.report.verdict, laguerre::Verdict::Laguerre);
//! # Ok::<(), laguerre::Error>(())
//! ```
//!
//! Exact input gets the exact question. Floats are asked whether a diagram lies within a radius,
//! and the [`Report`] bounds the distance from both sides.
//!
//! # Prove an ocean, or a subdivision of the plane
//!
//! [`Options::partial`] asks whether cells are part of a diagram. Points with two coordinates are
//! always asked that, and [`generators()`] gives them [`Heights`].
//!
//! ```
//! let square = br#"{"points": [[0, 0], [1, 0], [1, 1], [0, 1]], "cells": [[0, 1, 2], [0, 2, 3]]}"#;
//! let found = laguerre::generators(laguerre::read_mesh(square, None)?, laguerre::Question::Natural)?;
//! assert_eq!(found.heights.map(|it| it.heights.len()), Some(4));
//! # Ok::<(), laguerre::Error>(())
//! ```
//!
//! # Keep the proof, and find the circles
//!
//! [`verify`] hands a certificate to a checker that shares no code with the solver.
//!
//! ```
//! use laguerre::{Cells, Coordinates, FloatMesh, Mesh, Question, generators, verify};
//!
//! let corners = vec![[0.0, 90.0], [0.0, -20.0], [120.0, -20.0], [-120.0, -20.0]];
//! let cells = Cells::from_lists([[0, 1, 2], [0, 2, 3], [0, 3, 1], [1, 3, 2]]);
//! let mesh = Mesh::Float(FloatMesh::new(Coordinates::Degrees(corners), cells));
//! let found = generators(mesh.clone(), Question::Within(1e-6))?;
//! assert_eq!(found.circles.map(|circles| circles.len()), Some(4));
//!
//! let mut proof = Vec::new();
//! found.answer.write_certificate(&mut proof)?;
//! let statement = verify(&mesh, &String::from_utf8_lossy(&proof))?.outcome.unwrap();
//! assert!(statement.laguerre && statement.within == Some(1e-6));
//! # Ok::<(), laguerre::Error>(())
//! ```
//!
//! # Test your own Voronoi code
//!
//! [`build`] gives the true diagram of some circles, and [`audit`] holds yours against it.
//!
//! ```
//! use laguerre::{Agreement, BuildOptions, audit, build, read_circles};
//!
//! let sites = read_circles(b"lon,lat\n0,90\n0,-20\n120,-20\n240,-20\n60,10\n")?;
//! let yours = build(&sites, BuildOptions::FLOAT)?.mesh;
//! assert_eq!(audit(&sites, Ok(yours), Some(1e-12))?.report.verdict, Agreement::Matches);
//! # Ok::<(), laguerre::Error>(())
//! ```
//!
//! Bad input gives an [`Error`], which holds the [`Place`], the value and the [`Cause`]. The crate
//! `laguerre-oracle` makes test cases with proved answers, and `laguerre-draw` makes pictures.

mod audit;
mod build;
mod certificate;
mod check;
mod generators;
mod heights;
mod read;
mod snap;
mod verify;

/// The exact types that an [`Evidence`] holds, and the methods that decide them.
pub use laguerre_exact_core as exact;
/// Snapping, and the bounds on a float mesh's distance from a diagram.
pub use laguerre_float_front as float;

pub use audit::{Agreement, Audit, AuditOptions, AuditReport, CellError, Drawing, audit};
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use build::fuzzing;
pub use build::{BuildOptions, Built, Omissions, build, least_height};
pub use check::{Answer, Distance, Evidence, Options, Question, Report, Verdict, check};
pub use exact::{CellId, Cells, VertexId};
pub use float::{Coordinates, ExactMesh, FloatMesh, Mesh};
pub use generators::{Recovered, generators};
pub use heights::{Height, Heights};
pub use laguerre_checker::{Engine, Refusal, Statement};
pub use laguerre_formats::{
    AsCircles, Attribute, Cause, CircleFile, CircleFormat, Circles, Error, ErrorCode, Format, Map,
    MeshFile, MeshFormat, NumberType, Place, Property, RadiusUnit, ReadOptions, Value, Variable,
    Variables, decode_text, read_circles, read_circles_file, read_circles_with, read_mesh,
    read_mesh_file, read_mesh_with, write_circles, write_circles_with, write_map, write_mesh,
    write_mesh_with,
};
pub use read::read;
pub use snap::{Snap, SnapTo, snap, snap_part};
pub use verify::{Verification, verify, verify_audit, verify_audit_by, verify_by, verify_owned};
