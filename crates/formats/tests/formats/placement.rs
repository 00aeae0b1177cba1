//! Whether three numbers are a direction, a point of the plane, or angles and a depth.

use laguerre_float_front::Coordinates;
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{Format, read_mesh};

use crate::samples::*;
use crate::support::*;

fn polygons(points: &str, faces: &str) -> String {
    let (count, size) = (faces.lines().count(), faces.split_whitespace().count());
    legacy("POLYDATA", points, &format!("POLYGONS {count} {size}\n{faces}"))
}

fn triangle(points: &str) -> String {
    polygons(points, "3 0 1 2\n")
}

fn is_directions(text: String) -> bool {
    matches!(floats(text).coordinates, Coordinates::Cartesian(_))
}

#[test]
fn a_mesh_with_no_height_is_planar() {
    let text = triangle("1 0 0\n0 1 0\n-1 0 -0.0\n5 5 5\n");
    let expected = vec![[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [5.0, 5.0]];
    assert_eq!(floats(&text).coordinates, Coordinates::Planar(expected));
    assert_noted(text, "planar");
}

#[test]
fn parts_of_a_sphere_and_bodies_round_the_origin_are_directions() {
    assert!(is_directions(triangle("6371 0 0\n0 6375 0\n0 0 6357\n")));
    assert!(is_directions(triangle("3 0 4\n0 3 4\n-3 0 4\n")));
    assert!(is_directions(polygons(&POINTS.replacen("1.5 1.5 1.5", "9 8 7", 1), FACES)));
    assert!(is_directions(polygons("1 0 0\n0 1 0\n-1 -1 0\n", "3 0 1 2\n3 2 1 0\n")));
}

#[test]
fn maps_with_heights_are_never_directions() {
    for points in [
        "120 10 1\n120.01 10 2\n120 10.01 3\n",
        "-4 1 1000\n-4.2 1 1000\n-4 1.2 1000\n",
        "-4 1 4000\n-4.2 1 4000.5\n-4 1.2 4001\n",
        "500000 4000000 3\n500010 4000000 4\n500000 4000010 5\n",
    ] {
        assert_refused(triangle(points), NotOnSphere, "`--center X,Y,Z`");
    }
}

#[test]
fn a_missing_coordinate_is_blamed_on_its_vertex() {
    assert_refused(triangle("1 0 0\n0 nan 0\n2 2 0\n"), NotOnSphere, "vertex 1, in cell 0");
}

#[test]
fn wavewatch_is_named_and_then_read_as_angles() {
    let text = "$MeshFormat\n2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 -83 10 2.5\n2 -82 10 7\n\
        3 -83 11 40\n$EndNodes\n$Elements\n2\n1 15 2 1 0 1\n2 2 3 0 1 0 1 2 3\n$EndElements\n";
    assert_refused(text, NotOnSphere, "`--format ww3`");
    let file = read_mesh(text.as_bytes(), Some(Format::Ww3)).unwrap();
    let expected = mesh(r#"{"lonlat": [[-83, 10], [-82, 10], [-83, 11]], "cells": [[0, 1, 2]]}"#);
    assert_eq!((file.mesh, file.format), (expected, Format::Ww3));
}

#[test]
fn cells_that_wrap_round_the_map_are_angles() {
    let faces = "4 0 1 5 4\n4 1 2 6 5\n4 2 3 7 6\n4 3 0 4 7\n";
    for depth in [0, 4000] {
        let row = |lat| [-170, -60, 60, 170].map(|lon| format!("{lon} {lat} {depth}\n")).concat();
        let text = polygons(&(row(-20) + &row(20)), faces);
        assert!(matches!(floats(&text).coordinates, Coordinates::Degrees(_)));
        assert_noted(text, "longitude and latitude");
    }
    let wide = polygons("0 0 0\n350 0 0\n350 50 0\n0 50 0\n", "3 0 1 2\n3 0 2 3\n");
    assert!(mesh(wide).is_planar());
}
