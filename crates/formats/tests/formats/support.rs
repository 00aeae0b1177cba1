//! Samples, and views of what was read.

use std::fmt::Debug;
use std::path::PathBuf;

use laguerre_float_front::{Coordinates, FloatMesh};
use laguerre_formats::{Cause, Error, ErrorCode, Mesh, Place, read_mesh};

pub const JSON: &str = "{\"vertices\": [[1.5, 0, 0], [0, 1.5, 0], [0, 0, 1.5], [-1, -1, -1]],
    \"cells\": [[0, 1, 2], [3, 2, 1]]}\n";
pub const OFF: &str = "OFF\n4 2 0\n1.5 0 0\n0 1.5 0\n0 0 1.5\n-1 -1 -1\n3 0 1 2\n3 3 2 1\n";
pub const OBJ: &str = "v 1.5 0 0\nv 0 1.5 0\nv 0 0 1.5\nv -1 -1 -1\nf 1 2 3\nf 4 3 2\n";
pub const PLY: &str = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\n\
    property float y\nproperty float z\nelement face 2\nproperty list uchar int vertex_indices\n\
    end_header\n1.5 0 0\n0 1.5 0\n0 0 1.5\n-1 -1 -1\n3 0 1 2\n3 3 2 1\n";

/// The mesh of [`PLY`] in binary.
pub fn binary_ply(big_endian: bool) -> Vec<u8> {
    let name = if big_endian { "binary_big_endian" } else { "binary_little_endian" };
    let word = |bits: u32| if big_endian { bits.to_be_bytes() } else { bits.to_le_bytes() };
    let (header, body) = PLY.split_once("end_header\n").unwrap();
    let mut bytes = format!("{}end_header\n", header.replace("ascii", name)).into_bytes();
    for value in body.split_whitespace().take(12) {
        bytes.extend(word(value.parse::<f32>().unwrap().to_bits()));
    }
    for face in [[0, 1, 2], [3, 2, 1]] {
        bytes.push(3);
        bytes.extend(face.into_iter().flat_map(word));
    }
    bytes
}

pub fn fixtures() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(fixtures().join(format!("{name}.nc"))).unwrap()
}

#[track_caller]
pub fn floats(bytes: impl AsRef<[u8]>) -> FloatMesh {
    let Mesh::Float(mesh) = mesh(bytes) else { panic!("expected floats") };
    mesh
}

#[track_caller]
pub fn mesh(bytes: impl AsRef<[u8]>) -> Mesh {
    read_mesh(bytes.as_ref(), None).unwrap().mesh
}

pub fn lists(mesh: &Mesh) -> Vec<Vec<u32>> {
    mesh.cells().iter().map(|cell| cell.iter().map(|vertex| vertex.0).collect()).collect()
}

/// Longitudes and latitudes in degrees.
pub fn degrees(coordinates: &Coordinates) -> Vec<[f64; 2]> {
    let angles = |&[x, y, z]: &[f64; 3]| [y.atan2(x), z.atan2(x.hypot(y))].map(f64::to_degrees);
    match coordinates {
        Coordinates::Degrees(points) => points.clone(),
        Coordinates::Radians(points) => points.iter().map(|p| p.map(f64::to_degrees)).collect(),
        Coordinates::Cartesian(points) => points.iter().map(angles).collect(),
        _ => unreachable!(),
    }
}

/// Each cell's corners to four decimals of a degree, with longitudes from 0 up to 360.
pub fn outlines(mesh: &Mesh) -> Vec<Vec<[f64; 2]>> {
    let Mesh::Float(mesh) = mesh else { panic!("expected floats") };
    let points = degrees(&mesh.coordinates);
    let corner = |index: usize| {
        let [lon, lat] = points[index].map(|angle| (angle * 1e4).round());
        [lon.rem_euclid(360e4) / 1e4, lat / 1e4]
    };
    mesh.cells.iter().map(|cell| cell.iter().map(|it| corner(it.index())).collect()).collect()
}

#[track_caller]
pub fn assert_error<T: Debug>(result: Result<T, Error>, code: ErrorCode, words: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.code(), code, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, code: ErrorCode, words: &str) {
    assert_error(read_mesh(bytes.as_ref(), None), code, words);
}

#[track_caller]
pub fn assert_fault(bytes: impl AsRef<[u8]>, cause: Cause, places: &[Place], words: &str) {
    let error = read_mesh(bytes.as_ref(), None).unwrap_err();
    assert_eq!((error.cause(), error.places()), (&cause, places), "{error}");
    assert!(error.to_string().contains(words), "{error}");
}
