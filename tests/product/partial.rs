//! Meshes that cover part of the sphere, and planar ones.

use serde_json::{Value, json};

use crate::support::{CUBE, Desk, example};

const OVERLAP: &str = r#"{"rays": [[0,0,9],[4,0,9],[0,4,9],[1,1,9],[5,1,9],[1,5,9],[-9,0,9],[-9,1,9],[-8,0,9]],
    "cells": [[6,7,8],[0,1,2],[3,4,5]]}"#;

/// SciPy's diagram without every third cell, and the sites of those that stay.
fn ocean() -> (Value, Value) {
    let (mut mesh, mut sites) = (example("scipy-voronoi.json"), example("scipy-sites.json"));
    let key = if mesh.get("cells").is_some() { "cells" } else { "regions" };
    for list in [&mut mesh[key], &mut sites["sites"]] {
        *list = list.as_array().unwrap().chunks(3).flat_map(|it| it[1..].to_vec()).collect();
    }
    (json!({"vertices": mesh["vertices"], "cells": mesh[key]}), sites)
}

/// Two nested triangles, whose ring between is cut the same way round or not.
fn nested(twisted: bool, point: impl Fn(i64, i64) -> Value) -> String {
    let points = [[0, 0], [40, 0], [0, 40], [10, 10], [20, 10], [10, 20]].map(|[x, y]| point(x, y));
    let last = if twisted { [[2, 0, 5], [0, 3, 5]] } else { [[2, 0, 3], [2, 3, 5]] };
    let cells = [[0, 1, 3], [1, 4, 3], [1, 2, 4], [2, 5, 4], [3, 4, 5], last[0], last[1]];
    json!({"points": points, "cells": cells}).to_string()
}

#[test]
fn a_hole_is_refused_with_the_command_that_proves_it() {
    let desk = Desk::new().with("the sea.json", ocean().0.to_string());
    let run = desk.run(&["check", "the sea.json"]);
    assert!(
        run.code == 2 && run.err.contains("run: laguerre check --partial 'the sea.json'"),
        "{run:?}"
    );
    let report = desk.prove("the sea.json", &["--partial"]);
    assert_eq!((&report["voronoi"], &report["partial"]), (&json!(true), &json!(true)));
    assert!(
        report["distance"]["upper"].as_f64().unwrap() < 1e-11
            && report.get("stored_sites").is_none()
    );
    assert!(desk.read("proof.json").contains("laguerre-partial/1"));
}

#[test]
fn cells_that_cover_the_sphere_get_the_proof_of_a_part() {
    let mut mesh = example("scipy-voronoi.json");
    let desk = Desk::new().with("true.json", mesh.to_string());
    mesh["vertices"][7][0] = json!(mesh["vertices"][7][0].as_f64().unwrap() + 1e-4);
    let desk = desk.with("moved.json", mesh.to_string());
    for (file, verdict) in [("true.json", "laguerre"), ("moved.json", "not-laguerre")] {
        let report = desk.prove(file, &["--partial"]);
        let proved = desk.run(&["verify", file, "proof.json", "--json"]).json();
        assert_eq!(report["verdict"], verdict);
        assert_eq!([&report["partial"], &proved["partial"]], [true, true]);
        assert_eq!(report["failing_cells"], desk.prove(file, &[])["failing_cells"]);
    }
}

/// The ring dips south of the equator, so the hull of its vertices is nearly all the south.
#[test]
fn a_whole_yes_is_no_yes_for_a_part_whose_hull_strays() {
    let ring = [[1.0, 0.0, -1e-11], [0.0, 1.0, -1e-11], [-1.0, 0.0, -1e-11], [0.0, -1.0, -1e-11]];
    let mesh = json!({"vertices": ring, "cells": [[0, 1, 2, 3], [3, 2, 1, 0]]});
    let desk = Desk::new().with("halves.json", mesh.to_string());
    assert_eq!(desk.prove("halves.json", &["--within", "1e-6"])["verdict"], "laguerre");
    let run = desk.run(&["check", "halves.json", "--within", "1e-6", "--partial"]);
    assert!(run.code == 3 && run.out.contains("ask without `--partial`"), "{run:?}");
}

#[test]
fn the_exact_question_of_a_whole_mesh_is_the_plain_one() {
    let desk = Desk::new().with("cube.json", CUBE.replace("vertices", "rays"));
    let report = desk.prove("cube.json", &["--partial"]);
    assert!(report["notes"][0].as_str().unwrap().contains("cover the sphere"), "{report}");
    assert!(desk.read("proof.json").contains("laguerre-certificate/1"));
}

#[test]
fn stored_centres_are_proved_or_refuted() {
    let (mut mesh, sites) = ocean();
    mesh["sites"] = sites["sites"].clone();
    let desk = Desk::new().with("true.json", mesh.to_string());
    mesh["sites"][5][0] = json!(mesh["sites"][5][0].as_f64().unwrap() + 1e-6);
    let desk = desk.with("moved.json", mesh.to_string());
    for (file, serve) in [("true.json", true), ("moved.json", false)] {
        let report = desk.prove(file, &["--partial"]);
        assert_eq!((&report["voronoi"], &report["stored_sites"]), (&json!(true), &json!(serve)));
    }
}

#[test]
fn a_moved_vertex_gets_both_bounds_and_its_cells() {
    let mut mesh = ocean().0;
    let lists = |vertex: usize| {
        let cells = mesh["cells"].as_array().unwrap().iter().enumerate();
        cells
            .filter(|it| it.1.as_array().unwrap().contains(&json!(vertex)))
            .map(|it| it.0)
            .collect::<Vec<_>>()
    };
    // A corner of one cell is pushed into the middle of its neighbour.
    let (vertex, cells) = (0..).map(|it| (it, lists(it))).find(|it| it.1.len() == 3).unwrap();
    let far =
        mesh["cells"][cells[0]].as_array().unwrap().iter().map(|it| it.as_u64().unwrap() as usize);
    let points: Vec<[f64; 3]> = serde_json::from_value(mesh["vertices"].clone()).unwrap();
    let middle = far.fold([0.0; 3], |sum, it| [0, 1, 2].map(|k| sum[k] + points[it][k]));
    mesh["vertices"][vertex] = json!(middle);
    let desk = Desk::new().with("moved.json", mesh.to_string());
    let report = desk.prove("moved.json", &["--partial"]);
    let [lower, upper] = ["lower", "upper"].map(|side| report["distance"][side].as_f64().unwrap());
    assert!(report["verdict"] == "not-laguerre" && 1e-4 < lower && lower < upper, "{report}");
    assert!(
        cells
            .iter()
            .any(|&cell| report["failing_cells"].as_array().unwrap().contains(&json!(cell)))
    );
    assert_eq!(desk.run(&["generators", "moved.json", "--partial"]).code, 1);
    assert_eq!(desk.run(&["generators", "moved.json", "--partial", "--nearest"]).code, 0);
}

#[test]
fn an_overlap_names_both_cells() {
    let desk = Desk::new()
        .with("exact.json", OVERLAP)
        .with("float.json", OVERLAP.replace("rays", "vertices"));
    for file in ["exact.json", "float.json"] {
        assert_eq!(desk.prove(file, &["--partial"])["failing_cells"], json!([1, 2]));
        assert!(desk.run(&["check", file, "--partial"]).out.contains("cells 1, 2: they overlap"));
    }
}

#[test]
fn a_cell_that_is_listed_twice_overlaps_itself() {
    for key in ["rays", "vertices"] {
        let mesh = json!({key: [[0, 0, 9], [4, 0, 9], [0, 4, 9]], "cells": [[0, 1, 2], [2, 1, 0]]});
        let report =
            Desk::new().with("twice.json", mesh.to_string()).prove("twice.json", &["--partial"]);
        assert_eq!(report["failing_cells"], json!([0, 1]));
    }
}

#[test]
fn the_circles_of_a_part_pass_its_audit() {
    let (mut mesh, sites) = ocean();
    let desk = Desk::new().with("sea.json", mesh.to_string()).with("sites.json", sites.to_string());
    mesh["cells"][3] = json!([]);
    mesh["cells"].as_array_mut().unwrap().pop();
    let desk = desk.with("fewer.json", mesh.to_string());
    mesh["cells"].as_array_mut().unwrap().swap(0, 1);
    let desk = desk.with("swapped.json", mesh.to_string());
    assert_eq!(desk.run(&["generators", "sea.json", "--partial", "-o", "found.json"]).code, 0);
    for circles in ["sites.json", "found.json"] {
        for (file, failing) in
            [("sea.json", json!([])), ("fewer.json", json!([])), ("swapped.json", json!([0, 1]))]
        {
            let run = desk.run(&[
                "audit",
                circles,
                file,
                "--partial",
                "--json",
                "--certificate",
                "proof.json",
            ]);
            assert_eq!(
                (run.code, &run.json()["failing_cells"]),
                (i32::from(file == "swapped.json"), &failing)
            );
            let proved =
                desk.run(&["verify", file, "proof.json", "--circles", circles, "--json"]).json();
            assert_eq!(
                (&proved["verdict"], &proved["partial"]),
                (&run.json()["verdict"], &json!(true))
            );
        }
    }
    assert!(desk.run(&["audit", "sites.json", "sea.json"]).out.contains("add `--partial`"));
}

#[test]
fn a_part_is_snapped_drawn_and_answered_in_a_batch() {
    let mut mesh = ocean().0;
    let desk = Desk::new().with("sea.json", mesh.to_string());
    assert_eq!(desk.run(&["snap", "sea.json", "--partial", "-o", "exact.json"]).code, 0);
    assert_eq!(desk.prove("exact.json", &["--partial", "--within", "1e-9"])["verdict"], "laguerre");
    assert!(desk.run(&["draw", "sea.json", "--partial", "-o", "-"]).out.contains("rim"));
    mesh["partial"] = json!(true);
    let desk = desk.with("line.json", mesh.to_string());
    assert_eq!(desk.run(&["batch", "line.json"]).json()["verdict"], "laguerre");
    assert!(
        desk.run(&["batch", "sea.json"]).json()["error"]["message"]
            .as_str()
            .unwrap()
            .contains("\"partial\": true")
    );
}

#[test]
fn the_heights_of_a_regular_subdivision_are_whole_numbers() {
    let desk = Desk::new()
        .with("regular.json", nested(false, |x, y| json!([x, y])))
        .with("twisted.json", nested(true, |x, y| json!([x, y])));
    assert_eq!(desk.prove("twisted.json", &[])["verdict"], "not-laguerre");
    assert_eq!(desk.prove("regular.json", &[])["planar"], true);
    let (mesh, found): (Value, _) = (
        serde_json::from_str(&desk.read("regular.json")).unwrap(),
        desk.run(&["generators", "regular.json", "--json"]).json(),
    );
    let number = |it: &Value| it.as_f64().unwrap();
    let height = |point: usize| found["heights"][point].as_str().unwrap().parse::<i128>().unwrap();
    let at = |point: usize| [0, 1].map(|k| number(&mesh["points"][point][k]) as i128);
    let area = |[a, b, c]: [usize; 3]| {
        (at(b)[0] - at(a)[0]) * (at(c)[1] - at(a)[1])
            - (at(b)[1] - at(a)[1]) * (at(c)[0] - at(a)[0])
    };
    let cells: Vec<[usize; 3]> = serde_json::from_value(mesh["cells"].clone()).unwrap();
    for (cell, &[a, b, c]) in cells.iter().enumerate() {
        for p in (0..6).filter(|p| ![a, b, c].contains(p)) {
            let below = area([p, b, c]) * height(a)
                + area([a, p, c]) * height(b)
                + area([a, b, p]) * height(c);
            assert!(
                area([a, b, c]).signum() * (area([a, b, c]) * height(p) - below) > 0,
                "{found}"
            );
        }
        let power = |it: usize| {
            let gap = |k: usize| {
                (at(a)[k] + at(b)[k] + at(c)[k]) as f64 / 3.0 - number(&found["sites"][it][k])
            };
            gap(0).powi(2) + gap(1).powi(2) - number(&found["weights"][it])
        };
        assert!((0..7).all(|other| other == cell || power(cell) < power(other)));
    }
}

#[test]
fn a_planar_radius_is_a_length() {
    let bent = |scale: f64| {
        let points = [
            [0.0, 0.0],
            [10.0, 0.0],
            [11.0, 5.0],
            [10.0, 10.0],
            [0.0, 10.0],
            [20.0, 0.0],
            [20.0, 10.0],
        ];
        let points = points.map(|point| point.map(|x: f64| (x + 1000.125) * scale));
        json!({"points": points, "cells": [[0, 1, 2, 3, 4], [1, 5, 6, 3, 2]]}).to_string()
    };
    for scale in [1.1e-7, 1.1, 1.1e6] {
        let desk = Desk::new().with("bent.json", bent(scale));
        // Half the bend is the least move that straightens the border.
        for (share, verdict) in [(0.4, "not-laguerre"), (0.7, "laguerre")] {
            let report = desk.prove("bent.json", &["--within", &(share * scale).to_string()]);
            let [lower, upper] =
                ["lower", "upper"].map(|side| report["distance"][side].as_f64().unwrap() / scale);
            assert!(report["verdict"] == verdict && lower <= 0.5 && 0.5 <= upper, "{report}");
        }
        assert!(desk.run(&["check", "bent.json", "--within", "1m"]).err.contains("plain number"));
    }
}

#[test]
fn the_sites_of_a_planar_voronoi_diagram_are_found() {
    // The cell of the first site is a box, and the others are its mirror images in the sides.
    let points = [[1, 1], [-2, 1], [-2, -3], [1, -3], [2, 2], [-3, 3], [-5, -5], [4, -4]];
    let cells = [[0, 1, 2, 3], [0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0]];
    let mesh = json!({"points": points.map(|it| it.map(|x| f64::from(x) + 0.1)), "cells": cells});
    let found = Desk::new()
        .with("cells.json", mesh.to_string())
        .run(&["generators", "cells.json", "--json", "--within", "1e-9"])
        .json();
    let sites: Vec<[f64; 2]> = serde_json::from_value(found["sites"].clone()).unwrap();
    for (site, [x, y]) in
        sites.into_iter().zip([[0.1, 0.1], [0.1, 2.1], [-3.9, 0.1], [0.1, -5.9], [2.1, 0.1]])
    {
        assert!((site[0] - x).hypot(site[1] - y) < 1e-6, "{found}");
    }
}

#[test]
fn a_polymake_cell_may_list_points_that_are_no_corners() {
    let points = [[0, 0], [2, 0], [2, 2], [0, 2], [1, 1], [2, 1], [4, 0], [4, 2], [3, 1]];
    let subdivision = json!({"_type": "fan::SubdivisionOfPoints<Rational>",
        "POINTS": points.map(|[x, y]| [1, x, y].map(|it| it.to_string())),
        "MAXIMAL_CELLS": [[0, 1, 2, 3, 4, 5], [1, 2, 5, 6, 7], {"cols": 9}]});
    let desk = Desk::new().with("squares.json", subdivision.to_string());
    assert_eq!(desk.prove("squares.json", &[])["verdict"], "laguerre");
    // The second square rises from the first, and the point that it does not list is above it.
    let found = desk.run(&["generators", "squares.json", "--json"]).json();
    assert_eq!(found["heights"], json!(["0", "0", "0", "0", "0", "0", "2", "2", "2"]));
}
