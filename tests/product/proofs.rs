//! What an answer says of itself: that it is verified, how it was found, or why there is none.

use serde_json::{Value, json};

use crate::support::{CUBE, Desk, project_file};

const THIRDS: &str = r#"{"lonlat": [[60, 0], [180, 0], [300, 0]]}"#;

/// Lunes between the north pole and points just off the south pole, at these longitudes.
fn lunes(longitudes: [f64; 3], off: f64) -> Value {
    let ends = longitudes.map(f64::to_radians).map(|it| [off * it.cos(), off * it.sin(), -1.0]);
    let vertices = [&[[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]][..], &ends].concat();
    json!({"vertices": vertices, "cells": [[0, 2, 1, 3], [0, 3, 1, 4], [0, 4, 1, 2]]})
}

fn built(sites: &Value) -> Value {
    Desk::new()
        .with("sites.json", sites.to_string())
        .run(&["build", "sites.json", "--float"])
        .json()
}

#[test]
fn lunes_are_judged_by_where_their_edges_run() {
    let desk = Desk::new()
        .with("sites.json", THIRDS)
        .with("even.json", lunes([0.0, 120.0, 240.0], 1e-10).to_string())
        .with("wide.json", lunes([0.0, 30.0, 60.0], 1e-10).to_string());
    assert_eq!(desk.prove("even.json", &[])["voronoi"], true);
    let wide = desk.run(&["check", "wide.json", "--json"]);
    assert!(wide.code == 3 && wide.json()["reason"].as_str().unwrap().contains("add a vertex"));
    let codes = ["even.json", "wide.json"]
        .map(|it| desk.run(&["audit", "sites.json", it, "--verify"]).code);
    assert_eq!(codes, [0, 1]);

    let snap = desk.run(&["snap", "even.json"]).err;
    assert!(snap.contains("may have moved its middle by about 2e-5 rad"), "{snap}");

    // That advice settles it.
    let mut cut = lunes([0.0, 30.0, 60.0], 1e-10);
    let middles =
        [0.0, 30.0, 60.0_f64].map(f64::to_radians).map(|it| json!([it.cos(), it.sin(), 0.0]));
    cut["vertices"].as_array_mut().unwrap().extend(middles);
    cut["cells"] = json!([[0, 5, 2, 1, 3, 6], [0, 6, 3, 1, 4, 7], [0, 7, 4, 1, 2, 5]]);
    assert_eq!(
        desk.with("cut.json", cut.to_string()).prove("cut.json", &[])["verdict"],
        "not-laguerre"
    );
}

#[test]
fn every_undecided_says_why() {
    let desk = Desk::new()
        .with("sites.json", THIRDS)
        .with("opposite.json", lunes([0.0, 120.0, 240.0], 1e-16).to_string())
        .with("cube.json", CUBE);
    let h3 = project_file("examples/h3-resolution-1.json");
    let cases = [
        (&["check", "opposite.json"][..], "opposite to within their rounding"),
        (&["audit", "sites.json", "opposite.json"], "opposite to within their rounding"),
        (&["check", "cube.json", "--within", "1e-16"], "ask with at least"),
        (&["check", &h3, "--within", "1.8e-3"], "between the proved bounds"),
        (&["check", &h3, "--time-limit", "0"], "time limit"),
    ];
    for (words, reason) in cases {
        let (plain, json) = (desk.run(words), desk.run(&[words, &["--json", "--verify"]].concat()));
        assert!(plain.code == 3 && plain.out.contains(reason), "{plain:?}");
        assert!(json.json()["reason"].as_str().unwrap().contains(reason), "{json:?}");
        assert_eq!(json.json()["verified"], false);
    }
}

#[test]
fn a_capped_radius_is_named_with_the_one_that_fits() {
    let jitter = |k: i32| 3e-4 * f64::from(k * k).sin();
    let near = (0..100).map(|k| {
        [9e-4 * f64::from(k % 10) + jitter(k), 9e-4 * f64::from(k / 10) + jitter(k + 100)]
    });
    let far = [[90.0, 0.0], [-90.0, 0.0], [170.0, 10.0], [0.0, 90.0], [0.0, -90.0]];
    let sites = json!({"lonlat": near.chain(far).collect::<Vec<_>>()});
    let mesh = built(&sites);
    let typed = |vertex: &Value| {
        let [x, y, z]: [f64; 3] = serde_json::from_value(vertex.clone()).unwrap();
        [y.atan2(x), z.atan2(x.hypot(y))].map(|angle| (angle.to_degrees() * 1e4).round() / 1e4)
    };
    let lonlat: Vec<_> = mesh["vertices"].as_array().unwrap().iter().map(typed).collect();
    let mesh = json!({"lonlat": lonlat, "cells": mesh["cells"]});
    let desk =
        Desk::new().with("mesh.json", mesh.to_string()).with("sites.json", sites.to_string());
    for words in [&["check", "mesh.json"][..], &["audit", "sites.json", "mesh.json"]] {
        let (plain, report) = (desk.run(words), desk.run(&[words, &["--json"]].concat()).json());
        let fitting = format!("{:.1e}", report["uncapped"].as_f64().unwrap());
        assert!(
            plain.code == 1 && plain.out.contains(&format!("`--within {fitting}` would fit")),
            "{plain:?}"
        );
        assert_eq!(desk.run(&[words, &["--within", &fitting, "--verify"]].concat()).code, 0);
    }
}

#[test]
fn the_diagram_of_a_track_or_of_a_typed_circle_gets_a_yes() {
    let tracks = (0..40).map(|k| {
        let (step, heading) = (0.01 * 1.17_f64.powi(k), f64::from(k));
        let site = |n: i32| {
            [
                heading + step * heading.cos() * f64::from(n),
                20.0 + step * heading.sin() * f64::from(n),
            ]
        };
        json!({"lonlat": (0..7).map(site).collect::<Vec<_>>()})
    });
    let circles = (0..20).map(|k| {
        let site = |n: i32| {
            let (sin, cos) = f64::from(k + n * (n + k % 3 + 1)).sin_cos();
            [0.48 * cos + 0.48, 0.8 * sin, 0.36 - 0.64 * cos].map(|x| (x * 1e6).round() / 1e6)
        };
        json!({"sites": (0..5).map(site).collect::<Vec<_>>()})
    });
    for sites in tracks.chain(circles) {
        let desk = Desk::new()
            .with("sites.json", sites.to_string())
            .with("mesh.json", built(&sites).to_string());
        for words in [
            &["check", "mesh.json", "--verify"][..],
            &["audit", "sites.json", "mesh.json", "--verify"],
        ] {
            let run = desk.run(words);
            assert!(run.code == 0 && run.out.contains("has verified"), "{sites}: {run:?}");
        }
    }
}

#[test]
fn build_adds_a_point_only_to_an_edge_that_rounding_would_move() {
    let vertices = |off: f64| {
        let sites = json!({"lonlat": [[0, 30], [80, 30.0 + off], [170, 30], [280, 30]]});
        built(&sites)["vertices"].as_array().unwrap().len()
    };
    assert_eq!([vertices(1e-2), vertices(1e-7)], [4, 8]);
}

#[test]
fn the_proof_of_an_audit_holds_for_its_circles_only() {
    let [sites, mesh] =
        ["sites", "voronoi"].map(|it| project_file(&format!("examples/scipy-{it}.json")));
    let mut other: Value = serde_json::from_slice(&std::fs::read(&sites).unwrap()).unwrap();
    other["sites"].as_array_mut().unwrap().swap(0, 1);
    let desk = Desk::new().with("other.json", other.to_string());
    assert_eq!(desk.run(&["audit", &sites, &mesh, "--certificate", "yes.json"]).code, 0);
    assert_eq!(desk.run(&["audit", "other.json", &mesh, "--certificate", "no.json"]).code, 1);
    assert_eq!(desk.run(&["check", &mesh, "--certificate", "check.json"]).code, 0);
    let verdict = |proof, circles| {
        let run = desk.run(&["verify", &mesh, proof, "--circles", circles, "--json"]);
        (run.code, run.json()["verdict"].clone())
    };
    assert_eq!(verdict("yes.json", &sites), (0, json!("matches")));
    assert_eq!(verdict("no.json", "other.json"), (0, json!("differs")));
    for (proof, circles) in
        [("yes.json", "other.json"), ("no.json", &sites), ("check.json", &sites)]
    {
        assert_eq!(verdict(proof, circles), (1, Value::Null), "{proof}");
    }
    assert!(desk.run(&["verify", &mesh, "yes.json"]).out.contains("against the circles"));
    assert_eq!(desk.run(&["audit", "other.json", &mesh, "--certificate", "other.json"]).code, 2);
}

#[test]
fn the_papers_method_agrees_with_the_default_and_names_a_vertex() {
    let desk = Desk::new().with("cube.json", CUBE);
    for (kind, seed) in ["laguerre", "cut-box", "near-miss"]
        .iter()
        .flat_map(|kind| ["1", "2", "3"].map(|it| (kind, it)))
    {
        assert_eq!(desk.run(&["generate", kind, "--seed", seed, "-o", "mesh.json"]).code, 0);
        let (usual, mut paper) =
            (desk.prove("mesh.json", &[]), desk.prove("mesh.json", &["--method", "paper"]));
        let vertex = paper.as_object_mut().unwrap().remove("failing_vertex");
        assert_eq!((&paper, vertex.is_some()), (&usual, *kind == "near-miss"));
    }
    assert_eq!(desk.run(&["check", "cube.json", "--method", "paper", "--exact"]).code, 0);
    assert!(desk.run(&["check", "cube.json", "--method", "paper"]).err.contains("--exact"));
    desk.run(&["generate", "inscribed", "-o", "triangles.json"]);
    let refused = desk.run(&["check", "triangles.json", "--method", "paper"]);
    assert!(refused.code == 2 && refused.err.contains("needs degree 3"), "{refused:?}");
}

#[test]
fn batch_takes_the_flags_as_keys() {
    let mesh = built(&serde_json::from_str(THIRDS).unwrap());
    let with = |mesh: &Value, keys: Value| {
        let mut line = mesh.clone();
        line.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
        format!("{line}\n")
    };
    let circles: Value = serde_json::from_str(THIRDS).unwrap();
    let lines = [
        with(&mesh, json!({"verify": true})),
        with(
            &mesh,
            json!({"command": "audit", "circles": circles, "verify": true, "certificate": true}),
        ),
        with(
            &serde_json::from_str(CUBE).unwrap(),
            json!({"method": "paper", "exact": true, "verify": true}),
        ),
        with(&mesh, json!({"method": "guess"})),
    ];
    let out = Desk::new().with("lines", lines.concat()).run(&["batch", "lines"]).out;
    let answers: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(answers[..3].iter().all(|answer| answer["verified"] == true), "{out}");
    assert_eq!(answers[1]["certificate"]["verdict"], "matches");
    assert!(answers[3]["error"]["message"].as_str().unwrap().contains("auto or paper"));
}
