//! Meshes of a plane, in JSON and NetCDF.

use std::io::ErrorKind::InvalidInput;

use laguerre_exact_core::{CellId, Vector, VertexId};
use laguerre_float_front::Coordinates::Planar;
use laguerre_formats::{Cause, Mesh, MeshFormat, Place, write_mesh};

use crate::support::*;

const EXACT: &str = r#"{"points":[["0","0"],["1/2","-1/3"],["4","7"]],"cells":[[0,1,2]]}"#;
const FLOAT: &str = r#"{"vertices":[[0.0,0.0],[0.1,-300.0],[4.0,7.0]],"cells":[[0,1,2]]}"#;

#[test]
fn pairs_are_points_of_a_plane() {
    let Mesh::Exact(exact) = mesh(EXACT) else { panic!("expected rays") };
    let rays: Vec<_> = exact.rays.iter().map(|ray| ray.vector().clone()).collect();
    assert_eq!(rays, [[0, 0, 1], [3, -2, 6], [4, 7, 1]].map(Vector::from));
    assert!(exact.planar && exact.ordered);
    assert_eq!(floats(FLOAT).coordinates, Planar(vec![[0.0, 0.0], [0.1, -300.0], [4.0, 7.0]]));
}

#[test]
fn json_is_written_as_it_was_read_and_no_other_format_is() {
    for text in [EXACT, FLOAT] {
        for key in ["cells", "cones"] {
            let text = text.replace("cells", key) + "\n";
            for format in [MeshFormat::Json, MeshFormat::Stereographic] {
                let mut out = Vec::new();
                write_mesh(&mut out, &mesh(&text), format, None).unwrap();
                assert_eq!(String::from_utf8(out).unwrap(), text);
            }
        }
        for format in [MeshFormat::GeoJson, MeshFormat::Off, MeshFormat::Obj] {
            let mut out = Vec::new();
            let error = write_mesh(&mut out, &mesh(text), format, None).unwrap_err();
            assert_eq!((error.kind(), out.len()), (InvalidInput, 0));
            assert!(error.to_string().contains("planar"), "{error}");
        }
    }
}

#[test]
fn a_bad_vertex_is_named() {
    let place = [Place::Vertex(VertexId(1), None)];
    for key in ["points", "vertices"] {
        let with = |rows| format!(r#"{{"{key}": [{rows}], "cells": [[0, 1]]}}"#);
        assert_fault(with("[1, 0], [0, 1, 0]"), Cause::Malformed, &place, "3; vertex 0 has 2");
        assert_fault(with("[1, 0, 0], [0, 1]"), Cause::Malformed, &place, "3 numbers, found 2");
    }
    let place = [Place::Vertex(VertexId(1), Some(CellId(0)))];
    assert_fault(FLOAT.replace("0.1", "NaN"), Cause::OffSphere, &place, "not a number");
}

#[test]
fn mpas_and_ugrid_give_x_and_y() {
    let points = Planar(vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [2.0, 0.5]]);
    for name in ["mpas-planar", "ugrid-metres", "ugrid-projected", "ugrid-centres-in-km"] {
        assert_eq!(lists(&mesh(fixture(name))), [vec![0, 1, 2, 3], vec![1, 4, 2]], "{name}");
        let read = floats(fixture(name));
        let centres = (!name.ends_with("km")).then(|| Planar(vec![[0.5, 0.5], [1.25, 0.75]]));
        assert_eq!((&read.coordinates, read.centres), (&points, centres), "{name}");
    }
    let place = [Place::Variable("y".into())];
    assert_fault(fixture("ugrid-two-lengths"), Cause::Conflict, &place, "different units");
    let place = [Place::Vertex(VertexId(2), Some(CellId(0)))];
    assert_fault(fixture("ugrid-unmarked"), Cause::OffSphere, &place, "if the mesh is planar");
}

#[test]
fn periodic_meshes_are_refused() {
    for (name, places, words) in [
        ("mpas-periodic", &[][..], "is periodic (is_periodic is `YES`)"),
        ("mpas-period", &[], "is periodic (y_period is `2.5`)"),
        ("ugrid-periodic", &[Place::Variable("mesh".into())], "is periodic (periodic_y is `T`)"),
    ] {
        assert_fault(fixture(name), Cause::Unsupported, places, words);
    }
}

#[test]
fn a_period_means_nothing_in_a_mesh_that_says_it_is_not_periodic() {
    assert_eq!(mesh(fixture("mpas-stale-period")), mesh(fixture("mpas-planar")));
    crate::samples::assert_noted(fixture("mpas-stale-period"), "y_period are not used");
}
