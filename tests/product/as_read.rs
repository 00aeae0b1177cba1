//! What is proved is true of the file: ordinary forms are taken, and a refusal is no proof.

use serde_json::{Value, json};

use crate::support::{CUBE, Desk, Run};

const OCTAHEDRON: &str =
    r#"{"planes": [[-1,0,0,1],[1,0,0,1],[0,-1,0,1],[0,1,0,1],[0,0,-1,1],[0,0,1,1]]}"#;

impl Desk {
    /// The report of an audit, and what `verify` says of its certificate with either engine.
    fn prove_audit(&self, circles: &str, mesh: &str, flags: &[&str]) -> (Value, Value) {
        let report = self.run(
            &[&["audit", circles, mesh, "--json", "--certificate", "proof.json"], flags].concat(),
        );
        let verify = ["verify", mesh, "proof.json", "--circles", circles, "--json"];
        let (proved, alone) = (self.run(&verify), self.run(&[&verify[..], &["--kernel"]].concat()));
        assert_eq!((proved.code, &proved.out), (0, &alone.out), "{report:?} {proved:?}");
        assert_eq!(report.json()["verdict"], proved.json()["verdict"]);
        (report.json(), proved.json())
    }
}

fn assert_refused(run: Run, cause: &str) {
    assert!(run.code == 2 && run.err.contains(cause), "{run:?}");
}

fn cube() -> Value {
    serde_json::from_str(CUBE).unwrap()
}

/// The cube under `key`, with a copy of each corner for each face, changed by `place`.
fn cube_of_copies(key: &str, place: impl Fn(usize, f64) -> f64) -> Value {
    let (cube, mut copies) = (cube(), Vec::new());
    for corner in cube["cells"].as_array().unwrap().iter().flat_map(|cell| cell.as_array().unwrap())
    {
        let point = &cube["vertices"][corner.as_u64().unwrap() as usize];
        copies.push(
            [0, 1, 2].map(|axis| place(3 * copies.len() + axis, point[axis].as_f64().unwrap())),
        );
    }
    json!({key: copies, "cells": Vec::from_iter((0..6).map(|face| [0, 1, 2, 3].map(|k| 4 * face + k)))})
}

#[test]
fn exact_cells_may_have_their_own_copies_of_the_rays() {
    let mesh = cube_of_copies("rays", |place, value| value * (1 + place / 3) as f64);
    let cones = json!({"rays": mesh["rays"], "cones": mesh["cells"]});
    for mesh in [mesh, cones] {
        let desk = Desk::new().with("mesh.json", mesh.to_string()).with("circles.json", OCTAHEDRON);
        let report = desk.prove("mesh.json", &[]);
        assert_eq!((&report["verdict"], &report["vertices"]), (&json!("laguerre"), &json!(8)));
        assert_eq!(desk.prove_audit("circles.json", "mesh.json", &[]).0["verdict"], "matches");
    }
}

#[test]
fn cells_that_the_welder_gives_up_on_differ_only_by_a_proof() {
    let mesh = cube_of_copies("vertices", |place, value| value + 1e-3 * (place as f64).sin());
    let desk = Desk::new().with("mesh.json", mesh.to_string()).with("circles.json", OCTAHEDRON);
    let wide = desk.run(&["audit", "circles.json", "mesh.json", "--within", "0.01"]);
    assert!(wide.code == 3 && wide.out.contains("could not be joined"), "{wide:?}");
    assert_eq!(
        desk.prove_audit("circles.json", "mesh.json", &["--within", "1e-5"]).0["verdict"],
        "differs"
    );
}

#[test]
fn corners_out_of_order_leave_an_edge_that_no_weld_can_close() {
    for key in ["vertices", "rays"] {
        let mut mesh = cube_of_copies(key, |_, value| value);
        mesh["cells"][2] = json!([8, 10, 9, 11]);
        let desk = Desk::new().with("mesh.json", mesh.to_string()).with("circles.json", OCTAHEDRON);
        assert_eq!(desk.prove_audit("circles.json", "mesh.json", &[]).0["verdict"], "differs");
        assert!(desk.read("proof.json").contains(r#""kind":"open","ends""#));
    }
}

#[test]
fn what_the_reader_refuses_is_not_proved_to_differ() {
    let desk = Desk::new().with("circles.json", OCTAHEDRON).with("cube.json", CUBE);
    let desk = desk.with("lost.json", CUBE.replace("[1,1,1]]", "[0,0,0]]"));
    let desk = desk.with("five.json", CUBE.replace(",[1,5,7,3]", ""));
    assert_refused(desk.run(&["audit", "circles.json", "lost.json"]), "vertex 7");

    let (report, proved) = desk.prove_audit("circles.json", "five.json", &[]);
    assert_eq!([&report["distance"], &proved["bound"]], [&Value::Null; 2]);
    assert_refused(
        desk.run(&["verify", "lost.json", "proof.json", "--circles", "circles.json"]),
        "vertex 7",
    );
}

#[test]
fn a_half_space_keeps_its_side() {
    let points =
        json!([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0], [1, 2, 3], [0, 1, -1], [0, 0, 1]]);
    for key in ["rays", "vertices"] {
        let with = |first: usize, second: usize| {
            let mesh = json!({key: points, "cones": [[0, 2, first, 1, 3], [second, 3, 2, 1, 0]]});
            let circles = r#"{"planes": [[0, 0, 1, 1], [0, 0, -1, 1]]}"#;
            Desk::new().with("mesh.json", mesh.to_string()).with("circles.json", circles)
        };
        for (desk, verdict) in [(with(4, 5), "matches"), (with(5, 4), "differs")] {
            assert_eq!(desk.prove("mesh.json", &[])["verdict"], "laguerre");
            assert_eq!(desk.prove_audit("circles.json", "mesh.json", &[]).0["verdict"], verdict);
        }
        assert_refused(with(4, 6).run(&["check", "mesh.json"]), "overlap");
        assert_refused(with(4, 0).run(&["check", "mesh.json"]), "cone 1");
        assert_eq!(with(4, 6).run(&["audit", "circles.json", "mesh.json"]).code, 3);
    }
}

fn rectangle([west, east]: [f64; 2], [south, north]: [f64; 2]) -> Value {
    json!([[west, south], [east, south], [east, north], [west, north], [west, south]])
}

fn map_of(cells: &[Value]) -> Desk {
    let geometries =
        cells.iter().map(|polygons| json!({"type": "MultiPolygon", "coordinates": polygons}));
    let file = json!({"type": "GeometryCollection", "geometries": Vec::from_iter(geometries)});
    Desk::new().with("map.json", file.to_string())
}

#[test]
fn the_holes_and_islands_of_a_cell_count() {
    for edge in [10.0, 0.0, 177.0] {
        let (lake, east) = (
            rectangle([edge - 3.0, edge - 2.0], [1.0, 2.0]),
            json!([[rectangle([edge, edge + 3.0], [0.0, 4.0])]]),
        );
        let with_island = |west: f64| {
            let island = rectangle([edge + west, edge + west + 1.0], [6.0, 7.0]);
            map_of(&[
                json!([[rectangle([edge - 5.0, edge], [0.0, 4.0]), lake], [island]]),
                east.clone(),
            ])
            .with("sites.csv", format!("lon,lat\n{},0\n{},0\n", edge - 1.0, edge + 1.0))
        };
        for (desk, verdicts) in [
            (with_island(-2.0), ["laguerre", "matches"]),
            (with_island(1.0), ["not-laguerre", "differs"]),
        ] {
            let report = desk.prove("map.json", &["--partial"]);
            assert_eq!((&report["verdict"], &report["cells"]), (&json!(verdicts[0]), &json!(2)));
            assert_eq!(desk.prove("map.json", &["--partial", "--exact"])["verdict"], verdicts[0]);
            assert_eq!(
                desk.prove_audit("sites.csv", "map.json", &["--partial"]).0["verdict"],
                verdicts[1]
            );
            assert_eq!(desk.run(&["snap", "map.json", "--partial", "-o", "exact.json"]).code, 0);
            assert_eq!(desk.prove("exact.json", &["--partial"])["verdict"], verdicts[0]);
            assert_refused(
                desk.run(&["check", "map.json"]),
                "cell 0 has a hole or is in several pieces",
            );
            assert_refused(desk.run(&["audit", "sites.csv", "map.json"]), "cell 0 has a hole");
        }
    }
}

#[test]
fn a_cell_in_the_hole_of_another_is_a_no_and_a_crossed_island_an_error() {
    let (outer, inner) = (rectangle([10.0, 20.0], [0.0, 9.0]), rectangle([13.0, 15.0], [3.0, 5.0]));
    let enclave = map_of(&[json!([[outer, inner]]), json!([[inner]])]);
    assert_eq!(enclave.prove("map.json", &["--partial"])["verdict"], "not-laguerre");
    let crossed = json!([[30, 0], [33, 3], [33, 0], [30, 4], [30, 0]]);
    let desk = map_of(&[json!([[inner]]), json!([[outer], [crossed]])]);
    assert_refused(desk.run(&["check", "map.json", "--partial"]), "cell 1");
}

#[test]
fn a_cell_that_the_map_cuts_may_have_an_island() {
    let halves = [[178.0, 180.0], [-180.0, -177.0]].map(|range| [rectangle(range, [0.0, 4.0])]);
    let cut = json!([halves[0], [rectangle([175.0, 176.0], [1.0, 2.0])], halves[1]]);
    let report = map_of(&[cut, json!([[rectangle([-177.0, -170.0], [0.0, 4.0])]])])
        .prove("map.json", &["--partial"]);
    assert_eq!(report["verdict"], "laguerre");
    assert!(report["notes"].to_string().contains("joined 1 cells"), "{report}");
}

#[test]
fn an_unused_point_changes_no_report() {
    let twisted = json!([[0, 0], [400, 0], [0, 400], [97, 101], [201, 97], [102, 202]]);
    let triangles =
        json!([[3, 4, 5], [0, 1, 3], [1, 4, 3], [1, 2, 4], [2, 5, 4], [2, 0, 5], [0, 3, 5]]);
    let cube = cube();
    let meshes = [
        (
            "vertices",
            &twisted,
            &triangles,
            json!([[1e6, 1e6], [0.123_456_789_012_3, 1.0], [1e149, 0]]),
        ),
        ("points", &twisted, &triangles, json!([[1e6, 1e6], ["1e200", "1/3"]])),
        (
            "vertices",
            &cube["vertices"],
            &cube["cells"],
            json!([[0.123_456_789_012_3, 9e9, 1.0], [0, 0, 0]]),
        ),
        ("rays", &cube["vertices"], &cube["cells"], json!([[0, 0, 0]])),
    ];
    for (key, points, cells, unused) in meshes {
        let report = |more: Option<&Value>| {
            let points = Vec::from_iter(points.as_array().unwrap().iter().chain(more));
            let desk =
                Desk::new().with("mesh.json", json!({key: points, "cells": cells}).to_string());
            desk.prove("mesh.json", &[])
        };
        for point in unused.as_array().unwrap() {
            assert_eq!(report(Some(point)), report(None), "{point}");
        }
    }
}

#[test]
fn a_cell_that_is_a_point_or_two_is_refused() {
    for corners in [json!([[5, 5], [5, 5], [5, 5]]), json!([[5, 5], [6, 5], [6, 5]])] {
        let points = [
            corners.as_array().unwrap().clone(),
            vec![json!([0, 0]), json!([1, 0]), json!([0, 1])],
        ]
        .concat();
        for (key, cells) in
            [("vertices", json!([[0, 1, 2]])), ("lonlat", json!([[0, 1, 2], [3, 4, 5]]))]
        {
            let desk =
                Desk::new().with("mesh.json", json!({key: points, "cells": cells}).to_string());
            assert_refused(desk.run(&["check", "mesh.json", "--partial"]), "cell 0 has no area");
        }
    }
}
