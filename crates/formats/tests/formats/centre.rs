//! Spheres off the origin, and SciPy's attributes.

use laguerre_float_front::Coordinates::Cartesian;
use laguerre_formats::ErrorCode::*;
use laguerre_formats::{
    Circles, Mesh, ReadOptions, read_circles, read_circles_with, read_mesh_with,
};

use crate::support::*;

const CORNERS: [[f64; 3]; 4] =
    [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
const MOVED: &str = "[[0, 0, 0], [0, -2, -2], [-2, 0, -2], [-2, -2, 0]]";
const REGIONS: &str = "[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]";

fn about(center: [f64; 3]) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.center = Some(center);
    options
}

#[test]
fn scipys_attributes_are_a_mesh_and_its_circles() {
    let text = format!(
        r#"{{"points": [[-2, -2, -2], [-2, 0, 0], [0, -2, 0], [0, 0, -2]], "radius": 1.7320508075688772,
            "center": [-1, -1, -1], "vertices": {MOVED}, "regions": {REGIONS}}}"#
    );
    let (mesh, sites) = (floats(&text), Cartesian(CORNERS.map(|it| it.map(|x| -x)).to_vec()));
    assert_eq!(
        (mesh.coordinates, mesh.centres),
        (Cartesian(CORNERS.to_vec()), Some(sites.clone()))
    );
    assert_eq!(read_circles(text.as_bytes()), Ok(Circles::Sites { centres: sites, radii: None }));
}

#[test]
fn a_given_centre_wins_over_a_stated_one() {
    let text = format!(r#"{{"centre": [5, 5, 5], "vertices": {MOVED}, "cones": {REGIONS}}}"#);
    let file = read_mesh_with(text.as_bytes(), &about([-1.0; 3])).unwrap();
    let Mesh::Float(mesh) = file.mesh else { panic!("expected floats") };
    assert_eq!((mesh.coordinates, mesh.ordered), (Cartesian(CORNERS.to_vec()), false));
    assert_eq!(file.center, Some([-1.0; 3]));
    let file = read_mesh_with(OFF.as_bytes(), &about([0.5, 0.0, 0.0])).unwrap();
    assert_eq!(file.mesh.units().unwrap()[0].0, [1.0, 0.0, 0.0]);
}

#[test]
fn sites_that_are_directions_are_not_moved() {
    let read =
        |text: &str| read_circles_with(text.as_bytes(), &about([10.0, 0.0, 0.0])).unwrap().circles;
    let directions = "x,y,z\n1,0,0\n0,1,0\n0,0,-1\n";
    assert_eq!(read(directions), read_circles(directions.as_bytes()).unwrap());
    assert_eq!(read("x,y,z\n11,0,0\n10,1,0\n10,0,-1\n"), read(directions));
}

#[test]
fn a_centre_that_cannot_apply_is_refused() {
    let with = |key: &str, center: &str| {
        format!(r#"{{"center": {center}, "{key}": {CORNERS:?}, "cells": {REGIONS}}}"#)
    };
    assert_refused(with("vertices", "[1, 2]"), Unreadable, "center: expected 3 numbers");
    assert_refused(with("vertices", "[1, 2, NaN]"), Unreadable, "finite");
    assert_refused(with("vertices", "[1, 1, 1]"), NotOnSphere, "vertex 0");
    assert_refused(with("rays", "[1, 2, 3]"), Unreadable, "not floats x, y, z");
    assert!(matches!(mesh(with("rays", "[0, 0, 0]")), Mesh::Exact(_)));
    let map = r#"{"center": [10, 50], "lonlat": [[0, 0], [9, 0], [0, 9]], "cells": [[0, 1, 2]]}"#;
    assert_eq!(lists(&mesh(map)), [[0, 1, 2]]);
    assert_error(read_mesh_with(map.as_bytes(), &about([1.0; 3])), Unreadable, "not floats");
}
