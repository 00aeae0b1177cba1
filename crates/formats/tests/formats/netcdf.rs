//! The files that `fixtures/make.py` writes.

use laguerre_float_front::Coordinates;
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Format, Mesh, read_mesh};

use crate::support::*;

const PRISM: &str = r#"{"lonlat": [[10,30], [130,30], [250,30], [10,-30], [130,-30], [250,-30]],
    "cells": [[0,1,2], [0,3,4,1], [1,4,5,2], [2,5,3,0], [5,4,3]]}"#;

#[test]
fn every_convention_gives_the_same_prism() {
    for (format, names) in [
        (Format::Mpas, &["mpas", "mpas-angles"][..]),
        (Format::Ugrid, &["ugrid-transposed", "ugrid-unsigned", "ugrid-unstated"]),
        (Format::Scrip, &["scrip", "scrip-radians-unstated"]),
        (Format::Cf, &["cf", "cf-packed", "icon-corners", "icon-grid"]),
        (Format::Esmf, &["esmf", "esmf-ragged"]),
        (Format::Exodus, &["exodus", "exodus-nsided"]),
    ] {
        for name in names {
            let file = read_mesh(&fixture(name), None).unwrap_or_else(|it| panic!("{name}: {it}"));
            let mut cells = outlines(&file.mesh);
            if format == Format::Cf {
                cells.iter_mut().for_each(Vec::dedup);
            }
            assert_eq!((file.format, cells), (format, outlines(&mesh(PRISM))), "{name}");
            assert_eq!(read_mesh(&fixture(name), Some(format)), Ok(file));
        }
    }
}

#[test]
fn values_keep_their_unit_and_their_rounding() {
    let Mesh::Float(mesh) = mesh(fixture("mpas-angles")) else { panic!("expected floats") };
    let Coordinates::Radians(points) = mesh.coordinates else { panic!("expected radians") };
    assert_eq!(points[2][0], f64::from(250_f64.to_radians() as f32));
}

#[test]
fn an_unused_vertex_loses_its_fill_value() {
    let Mesh::Float(mesh) = mesh(fixture("ugrid-transposed")) else { panic!("expected floats") };
    assert_eq!(degrees(&mesh.coordinates)[6], [10.0, 30.0]);
}

#[test]
fn notes_say_what_was_assumed() {
    let notes = read_mesh(&fixture("ugrid-unstated"), None).unwrap().notes.join("; ");
    for words in ["UGRID", "x for longitude", "shows degrees", "run from 1", "dropped 2 entries"] {
        assert!(notes.contains(words), "{notes}");
    }
}

#[test]
fn structured_grids_run_row_by_row() {
    let expected = [[0, 1, 4, 3], [1, 2, 5, 4], [6, 7, 10, 9], [7, 8, 11, 10]];
    assert_eq!(lists(&mesh(fixture("geos"))), expected);
    let cells = outlines(&mesh(fixture("cf-rectangles")));
    assert_eq!(cells.len(), 6);
    assert_eq!(cells[4], [[120.0, 0.0], [240.0, 0.0], [240.0, 90.0], [120.0, 90.0]]);
}

#[test]
fn side_nodes_are_told_from_the_corners_of_a_hexagon() {
    assert_eq!(lists(&mesh(fixture("exodus-six-nodes"))), [[0, 1, 2, 3, 4, 5]; 2]);
}

#[test]
fn faults_are_refused_with_the_cause() {
    for (name, code, words) in [
        ("ugrid-furlongs", NotOnSphere, "`furlong` is no angle"),
        ("ugrid-out-of-range", Unreadable, "variable faces: cell 1"),
        ("scrip-missing-corner", NotOnSphere, "in cell 1"),
        ("esmf-multipart", Unreadable, "cell 1: it is made of several polygons"),
        ("exodus-solid", NotATessellation, "solids"),
        ("no-mesh", Unreadable, "holds no mesh"),
        ("declares-too-many", TooLarge, "100000001 cells"),
        ("declares-unbacked", Unreadable, "more than the file can hold"),
        ("declares-dimensions", Unreadable, "damaged"),
    ] {
        assert_refused(fixture(name), code, words);
    }
    assert_error(read_mesh(&fixture("scrip"), Some(Format::Mpas)), Unreadable, "verticesOnCell");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for bytes in ["mpas", "scrip", "cf"].map(fixture) {
        assert!((0..bytes.len()).all(|length| read_mesh(&bytes[..length], None).is_err()));
    }
}
