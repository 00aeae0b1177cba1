//! What the writers write, the readers read.

use std::io;

use laguerre_exact_core::{CellId, Cells, Int, Pole, SpherePoint, Vector, Xyz};
use laguerre_float_front::{Coordinates, FloatMesh};
use laguerre_formats::*;
use proptest::prelude::*;
use serde_json::json;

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

/// Two cells, of the last and the first of three circles that have these properties.
fn with_properties(format: MeshFormat, properties: &[(&str, [Value; 3])]) -> io::Result<Vec<u8>> {
    let mut file =
        CircleFile::from(read_circles(b"lon,lat,radius\n1,2,3\n4,5,6\n7,8,9\n").unwrap());
    file.properties = properties.iter().map(|(name, it)| Property::new(*name, it.into())).collect();
    let (mut data, mut out) = (CellData::default(), Vec::new());
    data.areas = Some(&[1.0, 2.5]);
    data.circles = Some((&file, &[CellId(2), CellId(0)]));
    write_diagram(&mut out, &json!({}), &mesh(JSON), format, None, data).map(|()| out)
}

fn texts(values: [&str; 3]) -> [Value; 3] {
    values.map(|it| Value::Text(it.into()))
}

fn numbers(values: [&str; 3]) -> [Value; 3] {
    values.map(|it| Value::Number(it.into()))
}

#[test]
fn properties_follow_their_circles_and_keep_distinct_names() {
    let properties = [
        ("na\"me", texts(["007", "hidden", "\"Zoë\"\n\\"])),
        ("cell", numbers(["1", "2", "12345678901234567890"])),
        ("site_cell", [Value::Json("[true]".into()), Value::Absent, Value::Absent]),
        ("Area", numbers(["0.5", "2", "3"])),
    ];
    let parsed = |format| -> serde_json::Value {
        serde_json::from_slice(&with_properties(format, &properties).unwrap()).unwrap()
    };
    assert_eq!(
        parsed(MeshFormat::GeoJson)["features"][0]["properties"],
        json!({"cell": 0, "area": 1.0, "na\"me": "\"Zoë\"\n\\", "site_cell_2": 12345678901234567890_u64,
            "site_cell": null, "site_Area": 3})
    );
    assert_eq!(
        parsed(MeshFormat::Json)["properties"],
        json!({"na\"me": ["\"Zoë\"\n\\", "007"], "cell": [12345678901234567890_u64, 1],
            "site_cell": [null, [true]], "Area": [3, 0.5]})
    );
    for format in [MeshFormat::Json, MeshFormat::GeoJson, MeshFormat::Ugrid] {
        let file = read_mesh(&with_properties(format, &properties).unwrap(), None).unwrap();
        assert_eq!(outlines(&file.mesh), outlines(&mesh(JSON)));
    }
}

#[test]
fn a_value_cannot_break_out_of_its_place() {
    for value in ["1,\"cell\":9", "NaN", "[\n1]"] {
        let written = with_properties(MeshFormat::GeoJson, &[("n", numbers([value, "1", "1"]))]);
        assert_eq!(written.unwrap_err().kind(), io::ErrorKind::InvalidInput);
    }
}

#[test]
fn a_column_has_the_first_type_that_loses_no_digit() {
    for (values, kind, rows) in [
        (numbers(["1", "0.5", "-2"]), "Int32", "-2\n1\n"),
        (numbers(["3000000000", "0", "0.10000000000000001"]), "Float64", "0.1\n3000000000.0\n"),
        ([Value::Absent, Value::Absent, Value::Number("1E2".into())], "Float64", "100.0\nnan\n"),
        (numbers(["0", "0", "9007199254740993"]), "UInt8", "57 48 48 55 "),
        (numbers(["0", "0", "0.12345678901234567891"]), "UInt8", "48 46 49 "),
        (numbers(["0", "0", "1e999"]), "UInt8", "49 101 57 57 57\n48 0 0 0 0\n"),
        (texts(["1", "0", "é"]), "UInt8", "195 169\n49 0\n"),
    ] {
        let file = with_properties(MeshFormat::Vtu, &[("<a&\"b\">\n", values)]).unwrap();
        let file = String::from_utf8(file).unwrap();
        let tag = format!(r#"type="{kind}" Name="&lt;a&amp;&quot;b&quot;&gt;_""#);
        let (_, array) = file.split_once(&tag).unwrap_or_else(|| panic!("{tag}: {file}"));
        assert!(array.split_once(">\n").unwrap().1.starts_with(rows), "{array}");
    }
}

#[test]
fn ugrid_stores_the_site_of_each_cell_whatever_the_properties_are_called() {
    let names = ["verticesOnCell", "face_lon", "n_face", "mesh", "", "a/b", "a b", "lat", "_Fill"];
    let file = with_properties(MeshFormat::Ugrid, &names.map(|it| (it, texts(["a", "b", "c"]))));
    let MeshFile { mesh: Mesh::Float(mesh), format, .. } = read_mesh(&file.unwrap(), None).unwrap()
    else {
        panic!()
    };
    assert_eq!(format, Format::Ugrid);
    assert_eq!(mesh.centres, Some(Coordinates::Degrees(vec![[7.0, 8.0], [1.0, 2.0]])));
}

#[test]
#[ignore = "needs Python with netCDF4, xarray and meshio"]
fn peer_programs_read_the_properties() {
    const SCRIPT: &str = r#"
import sys, math, meshio, netCDF4, xarray
nc, vtu = sys.argv[1:]
names = ['<Zo\u00eb> & "x"', '007']
with netCDF4.Dataset(nc) as file:
    assert file['the__name_'][:].tolist() == names and file['the__name_'].long_name == 'the <name>'
    assert file['depth'][:].tolist() == [None, 0.25] and file['site_area'][:].tolist() == [3, 1]
assert xarray.load_dataset(nc)['the__name_'].values.tolist() == names
data = {name: [row for block in it for row in block] for name, it in meshio.read(vtu).cell_data.items()}
assert [bytes(row).rstrip(b'\0').decode() for row in data['the <name>']] == names
assert math.isnan(data['depth'][0]) and data['site_area'] == [3, 1] and data['area'] == [1, 2.5]
"#;
    let properties = [
        ("the <name>", texts(["007", "hidden", "<Zoë> & \"x\""])),
        ("depth", [Value::Number("0.25".into()), Value::Absent, Value::Absent]),
        ("area", numbers(["1", "2", "3"])),
    ];
    let paths = [(MeshFormat::Ugrid, "nc"), (MeshFormat::Vtu, "vtu")].map(|(format, extension)| {
        let path = format!("{}/properties.{extension}", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, with_properties(format, &properties).unwrap()).unwrap();
        path
    });
    let mut python = std::process::Command::new(std::env::var_os("LAGUERRE_PYTHON").unwrap());
    assert!(python.args(["-c", SCRIPT]).args(paths).status().unwrap().success());
}
