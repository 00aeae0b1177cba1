use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::str::FromStr;

use laguerre_exact_core::{Cells, Pole, Rational, Ray, SpherePoint, Xyz};
use laguerre_float_front::{Coordinates, FloatMesh, MeshError};
use laguerre_formats::{
    CircleFormat, Circles, Error, ErrorCode, ExactMesh, Format, Mesh, MeshFile, MeshFormat,
    decode_text, parse_exact, read_circles, read_mesh, write_circles, write_mesh, write_polyhedron,
    write_stereographic,
};

use crate::pins::Auto;

traits! {
    CircleFormat: Auto, Copy, Debug, Eq, Hash;
    Circles: Auto, Clone, Debug, PartialEq;
    Error: Auto, Clone, Eq, std::error::Error, From<MeshError>;
    ErrorCode: Auto, Copy, Debug, Display, Eq, Hash;
    ExactMesh: Auto, Clone, Debug, Eq;
    Format: Auto, Copy, Debug, Display, Eq, Hash, FromStr<Err = Error>;
    Mesh: Auto, Clone, Debug, PartialEq;
    MeshFile: Auto, Clone, Debug, PartialEq;
    MeshFormat: Auto, Copy, Debug, Eq, Hash;
}

const _: &[Format] = Format::ALL;

functions! {
    Circles::len(&Circles) -> usize;
    Circles::is_empty(&Circles) -> bool;
    Error::code(&Error) -> ErrorCode;
    ErrorCode::as_str(ErrorCode) -> &'static str;
    ExactMesh::new(Vec<Ray>, Cells) -> ExactMesh;
    Format::as_str(Format) -> &'static str;
    Mesh::cells(&Mesh) -> &Cells;
    Mesh::ordered(&Mesh) -> bool;

    decode_text(&[u8]) -> Result<Cow<'_, str>, Error>;
    parse_exact(&str) -> Result<Rational, Error>;
    read_circles(&[u8]) -> Result<Circles, Error>;
    read_mesh(&[u8], Option<Format>) -> Result<MeshFile, Error>;
    write_circles(&mut dyn Write, &Circles, CircleFormat) -> io::Result<()>;
    write_mesh(&mut dyn Write, &Mesh, MeshFormat, Option<&[f64]>) -> io::Result<()>;
    write_polyhedron(&mut dyn Write, &[Xyz], &Cells) -> io::Result<()>;
    write_stereographic(&mut dyn Write, &[SpherePoint], &Cells) -> io::Result<()>;
}

calls! { Error::new(code: ErrorCode, message: impl Into<String>) -> Error; }

fields! { ExactMesh { rays: Vec<Ray>, cells: Cells, ordered: bool, .. } }
fields! { MeshFile { mesh: Mesh, format: Format, notes: Vec<String>, .. } }

variants! { CircleFormat { Table, Csv, Json, GeoJson, .. } }
variants! { ErrorCode { Unreadable, NotOnSphere, NotATessellation, TooLarge, .. } }
variants! { Format {
    Json, GeoJson, Off, Obj, Ply, Polymake, NetCdf, Mpas, Ugrid, Scrip, Cf, Esmf, Exodus, Geos, ..
} }
variants! { Mesh { Exact(ExactMesh), Float(FloatMesh) } }
variants! { MeshFormat { Json, GeoJson, Off, Obj, .. } }

variants! { Circles { Poles(Vec<Pole>), .. } }
const _: fn(Coordinates, Option<Vec<f64>>) -> Circles =
    |centres, radii| Circles::Sites { centres, radii };
const _: fn(Circles) = |circles| match circles {
    Circles::Sites { .. } | Circles::Poles(_) => {}
};
