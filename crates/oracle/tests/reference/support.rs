//! What the tests share.

use laguerre::exact::CellId;
use laguerre::float::{Coordinates, FloatMesh};
use laguerre::{Circles, Mesh, MeshFormat, read_circles, read_mesh};
use laguerre_oracle::{AuditReport, BuildOptions, Built, audit, build};
use serde_json::Value;

pub fn circles(json: &Value) -> Circles {
    read_circles(json.to_string().as_bytes()).unwrap()
}

pub fn floats(circles: &Circles) -> Built {
    let mut options = BuildOptions::FLOAT;
    options.areas = true;
    build(circles, options).unwrap()
}

pub fn vertices(built: &Built) -> &[[f64; 3]] {
    match &built.mesh {
        Mesh::Float(FloatMesh { coordinates: Coordinates::Cartesian(points), .. }) => points,
        _ => panic!("not unit vectors"),
    }
}

pub fn to_json(built: &Built) -> Value {
    let mut out = Vec::new();
    built.write(&mut out, MeshFormat::Json).unwrap();
    serde_json::from_slice(&out).unwrap()
}

/// The report, once the checker has accepted the proof.
pub fn audited(circles: &Circles, mesh: &Value, within: Option<f64>) -> AuditReport {
    let mesh = read_mesh(mesh.to_string().as_bytes(), None).map(|file| file.mesh);
    let mut audit = audit(circles, mesh.clone(), within).unwrap();
    let verdict = audit.report.verdict;
    audit.verify(circles, mesh.as_ref());
    assert_eq!(audit.report.verdict, verdict, "{:?}", audit.report.reason);
    audit.report
}

pub fn numbers(cells: &[CellId]) -> Vec<u32> {
    cells.iter().map(|cell| cell.0).collect()
}
