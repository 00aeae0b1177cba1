//! What the writers write, the readers read.

use std::io;

use laguerre_exact_core::{Cells, Int, Pole, SpherePoint, Vector, Xyz};
use laguerre_float_front::{Coordinates, FloatMesh};
use laguerre_formats::*;
use proptest::prelude::*;

use crate::support::*;

const CIRCLE_FORMATS: [CircleFormat; 4] =
    [CircleFormat::Table, CircleFormat::Csv, CircleFormat::Json, CircleFormat::GeoJson];

fn written(write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn again(original: &Mesh, format: MeshFormat) -> Mesh {
    mesh(written(|out| write_mesh(out, original, format, None)))
}

fn circles_again(circles: &Circles, format: CircleFormat) -> Circles {
    read_circles(written(|out| write_circles(out, circles, format)).as_bytes()).unwrap()
}

fn triangle(coordinates: Coordinates) -> Mesh {
    Mesh::Float(FloatMesh::new(coordinates, Cells::from_lists([[0, 1, 2]])))
}

proptest! {
    #[test]
    fn vectors_keep_every_bit(points in [[prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL; 3]; 3]) {
        let original = triangle(Coordinates::Cartesian(points.to_vec()));
        for format in [MeshFormat::Json, MeshFormat::Off, MeshFormat::Obj] {
            prop_assert_eq!(&again(&original, format), &original);
        }
    }

    #[test]
    fn angles_keep_every_bit(points in prop::array::uniform3([-360.0..360.0, -90.0..90.0])) {
        let original = triangle(Coordinates::Degrees(points.to_vec()));
        for format in [MeshFormat::Json, MeshFormat::GeoJson] {
            prop_assert_eq!(&again(&original, format), &original);
        }
        prop_assert_eq!(outlines(&again(&original, MeshFormat::Off)), outlines(&original));
        let sites = Circles::Sites { centres: Coordinates::Degrees(points.to_vec()), radii: None };
        for format in CIRCLE_FORMATS {
            prop_assert_eq!(&circles_again(&sites, format), &sites);
        }
    }
}

#[test]
fn exact_meshes_stay_exact_in_json() {
    let cones = mesh(r#"{"rays": [[1e60, -1e30, 1], [0, 0, -2]], "cones": [[1, 0]]}"#);
    assert_eq!(again(&cones, MeshFormat::Json), cones);
    let refusal = write_mesh(&mut Vec::new(), &cones, MeshFormat::Off, None).unwrap_err();
    assert_eq!(refusal.kind(), io::ErrorKind::InvalidInput);
    let rays =
        mesh(r#"{"rays": [[1e400, 1e400, 0], [0, 3, 3], [-1, 0, 0]], "cells": [[0, 1, 2]]}"#);
    for format in [MeshFormat::GeoJson, MeshFormat::Off, MeshFormat::Obj] {
        assert_eq!(outlines(&again(&rays, format)), [[[45.0, 0.0], [90.0, 45.0], [180.0, 0.0]]]);
    }
}

#[test]
fn json_is_strict_and_on_one_line_with_its_areas() {
    for (format, pointer) in
        [(MeshFormat::Json, "/areas/1"), (MeshFormat::GeoJson, "/features/1/properties/area")]
    {
        let text = written(|out| write_mesh(out, &mesh(JSON), format, Some(&[1.0, 2.5])));
        assert_eq!(text.find('\n'), Some(text.len() - 1));
        let value: serde_json::Value = serde_json::from_str(&text).unwrap();
        assert_eq!(value.pointer(pointer), Some(&2.5.into()));
        assert_eq!(outlines(&mesh(text)), outlines(&mesh(JSON)));
    }
}

#[test]
fn stereographic_points_and_polyhedra_read_back() {
    let [s, t] = ["-1/3", "7"].map(|text| parse_exact(text).unwrap());
    let points = [SpherePoint::from_stereographic(&s, &t), SpherePoint::north_pole()];
    let cells = Cells::from_lists([[1, 0]]);
    let text = written(|out| write_stereographic(out, &points, &cells));
    assert_eq!(mesh(text), Mesh::Exact(ExactMesh::new(points.map(Into::into).into(), cells)));

    let corners = [[2.0, 0.0, 0.0], [0.0, 0.1, 0.0], [0.0, 0.0, -1e30]];
    let faces = Cells::from_lists([[0, 1, 2]]);
    let text = written(|out| write_polyhedron(out, &corners.map(Xyz), &faces));
    assert_eq!(mesh(text), triangle(Coordinates::Cartesian(corners.into())));
}

#[test]
fn poles_read_back_from_tiny_radii_to_near_hemispheres() {
    let huge = Int::from(10).pow(400);
    let normal = |x: Int| Vector([x, Int::ZERO, huge.clone()]);
    let poles = [
        (normal(Int::from(10).pow(370)), huge.clone()),
        (normal(huge.clone()), huge.clone()),
        (normal(Int::ZERO), Int::ONE),
    ];
    let poles = Circles::Poles(poles.map(|(normal, d)| Pole::new(normal, d).unwrap()).into());
    assert_eq!(circles_again(&poles, CircleFormat::Json), poles);
    for format in [CircleFormat::Table, CircleFormat::Csv, CircleFormat::GeoJson] {
        let Circles::Sites { centres, radii } = circles_again(&poles, format) else { panic!() };
        assert_eq!(degrees(&centres), [[0.0, 90.0], [0.0, 45.0], [0.0, 90.0]]);
        let expected = [1e-30, std::f64::consts::FRAC_PI_4, std::f64::consts::FRAC_PI_2];
        assert!(radii.unwrap().iter().zip(expected).all(|(r, e)| (r / e - 1.0).abs() < 1e-15));
    }
}

#[test]
fn the_table_is_aligned() {
    let circles = read_circles(b"lon,lat,radius\n-120.25,5,0\n1,2,45\n").unwrap();
    let expected =
        "cell      lon  lat  radius\n   0  -120.25  5.0     0.0\n   1      1.0  2.0    45.0\n";
    assert_eq!(written(|out| write_circles(out, &circles, CircleFormat::Table)), expected);
}

#[test]
fn a_full_device_is_reported() {
    let error = write_mesh(&mut &mut [0_u8; 8][..], &mesh(JSON), MeshFormat::Json, None);
    assert_eq!(error.unwrap_err().kind(), io::ErrorKind::WriteZero);
}
