//! `check`, `verify`, `generators`, `snap` and `draw`.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{BINARY, CUBE, Desk, project_file};

fn scipy() -> String {
    project_file("examples/scipy-voronoi.json")
}

fn h3() -> String {
    project_file("examples/h3-resolution-1.json")
}

fn bound(report: &Value, side: &str) -> f64 {
    report["distance"][side].as_f64().unwrap()
}

#[test]
fn the_scipy_example_is_a_voronoi_diagram_of_its_own_sites() {
    let desk = Desk::new();
    let report = desk.prove(&scipy(), &[]);
    assert_eq!(
        [&report["verdict"], &report["voronoi"], &report["within"]],
        [&json!("laguerre"), &json!(true), &json!(1e-9)]
    );
    assert!(bound(&report, "upper") < 1e-12);

    let sites = |file: Value| {
        serde_json::from_value::<Vec<[f64; 3]>>(file["sites"].clone()).unwrap().concat()
    };
    let found = sites(desk.run(&["generators", &scipy(), "--json"]).json());
    let original = sites(desk.read(&project_file("examples/scipy-sites.json")).parse().unwrap());
    assert_eq!(found.len(), original.len());
    assert!(found.iter().zip(original).all(|(a, b)| (a - b).abs() < 1e-12));
}

#[test]
fn the_h3_example_is_refuted_with_cells_and_close_bounds() {
    let desk = Desk::new();
    let report = desk.prove(&h3(), &[]);
    assert_eq!(report["verdict"], "not-laguerre");
    assert!(bound(&report, "upper") <= 10.0 * bound(&report, "lower"));
    let plain = desk.run(&["check", &h3()]).out;
    assert!(plain.contains(&format!("Fails at cells {}, ", report["failing_cells"][0])), "{plain}");

    // The radius that the report advises does give a yes.
    let advised = plain.split("`--within ").nth(1).unwrap().split('`').next().unwrap();
    assert_eq!(desk.prove(&h3(), &["--within", advised])["verdict"], "laguerre");
}

#[test]
fn a_radius_between_the_bounds_is_undecided_and_has_no_certificate() {
    let desk = Desk::new();
    let radius = 0.995 * bound(&desk.run(&["check", &h3(), "--json"]).json(), "upper");
    let run = desk.run(&[
        "check",
        &h3(),
        "--within",
        &radius.to_string(),
        "--json",
        "--certificate",
        "proof.json",
    ]);
    assert_eq!((run.code, &run.json()["verdict"]), (3, &json!("undecided")));
    assert!(bound(&run.json(), "lower") < radius && radius < bound(&run.json(), "upper"));
    assert!(!desk.path("proof.json").exists());
}

#[test]
fn the_exact_question_on_floats_is_the_one_about_the_snapped_file() {
    let desk = Desk::new();
    let direct = desk.prove(&scipy(), &["--exact"]);
    assert!(desk.run(&["check", &scipy(), "--exact"]).out.contains("a no is expected"));
    assert!(
        desk.run(&["snap", &scipy(), "-o", "snapped.json"])
            .err
            .contains("largest move is at most 8.1e-16")
    );
    assert!(desk.read("snapped.json").starts_with(r#"{"stereographic":"#));
    let snapped = desk.prove("snapped.json", &[]);
    assert_eq!(
        (&direct["verdict"], &direct["failing_cells"]),
        (&json!("not-laguerre"), &snapped["failing_cells"])
    );
    assert_eq!(desk.prove("snapped.json", &["--within", "1e-12"])["verdict"], "laguerre");
}

#[test]
fn typed_numbers_can_be_kept_as_rays() {
    let desk = Desk::new().with("cube.json", CUBE.replace("[-1,-1,1]", "[-0.3,-0.3,0.3]"));
    assert_eq!(desk.run(&["snap", "cube.json", "--rays", "-o", "rays.json"]).code, 0);
    let report = desk.prove("rays.json", &[]);
    assert_eq!([&report["voronoi"], &report["distance"]], [&json!(true), &Value::Null]);
}

#[test]
fn a_certificate_proves_nothing_about_another_mesh() {
    let desk = Desk::new()
        .with("cube.json", CUBE)
        .with("other.json", CUBE.replace("[1,1,1]", "[1,1,1.01]"))
        .with("junk.json", "{");
    desk.prove("cube.json", &[]);
    assert!(desk.run(&["verify", "cube.json", "proof.json"]).out.contains("within 1e-5 rad"));
    assert_eq!(desk.run(&["verify", "other.json", "proof.json"]).code, 1);
    assert_eq!(desk.run(&["verify", "cube.json", "junk.json"]).code, 2);
    assert_eq!(desk.run(&["verify", "cube.json", "missing.json"]).code, 2);
}

#[test]
fn circles_in_every_format_generate_the_mesh() {
    let desk = Desk::new();
    for name in ["circles.csv", "circles.json", "circles.geojson", "circles.txt"] {
        assert_eq!(desk.run(&["generators", &scipy(), "-o", name]).code, 0);
        assert_eq!(
            desk.run(&["audit", name, &scipy(), "--json"]).json()["verdict"],
            "matches",
            "{name}"
        );
    }
}

#[test]
fn only_nearest_gives_circles_for_a_no() {
    let desk = Desk::new();
    let refused = desk.run(&["generators", &h3()]);
    assert_eq!((refused.code, refused.out.as_str()), (1, ""));
    assert_eq!(
        desk.run(&["generators", &h3(), "--nearest", "-o", "fit.csv", "--polyhedron", "fit.off"])
            .code,
        0
    );
    assert_eq!(desk.run(&["audit", "fit.csv", &h3(), "--within", "3e-3"]).code, 0);
    assert_eq!(desk.run(&["audit", "fit.csv", "fit.off"]).code, 0);
}

#[test]
fn repeated_corners_are_welded_and_said_to_be() {
    let cube: Value = CUBE.parse().unwrap();
    let corners =
        cube["cells"].as_array().unwrap().iter().flat_map(|cell| cell.as_array().unwrap());
    let shifted = |(k, vertex): (usize, &Value)| {
        let [x, y, z]: [f64; 3] =
            serde_json::from_value(cube["vertices"][vertex.as_u64().unwrap() as usize].clone())
                .unwrap();
        [x + 1e-12 * k as f64, y, z]
    };
    let cells: Vec<_> = (0..6).map(|k| [0, 1, 1, 2, 3, 0].map(|corner| 4 * k + corner)).collect();
    let soup =
        json!({"vertices": corners.enumerate().map(shifted).collect::<Vec<_>>(), "cells": cells});
    let report = Desk::new().with("soup.json", soup.to_string()).prove("soup.json", &[]);
    assert_eq!([&report["verdict"], &report["vertices"]], [&json!("laguerre"), &json!(8)]);
    assert!(
        report["notes"].to_string().contains("welded 16")
            && report["notes"].to_string().contains("dropped 12")
    );
    assert!(bound(&report, "upper") > 1e-12, "the weld counts toward the distance");
}

#[test]
fn a_partial_or_double_cover_is_refused_with_its_share() {
    let twice = CUBE.replace(
        "[1,5,7,3]]",
        "[1,5,7,3],[0,1,3,2],[4,6,7,5],[0,4,5,1],[2,3,7,6],[0,2,6,4],[1,5,7,3]]",
    );
    let desk =
        Desk::new().with("open.json", CUBE.replace(",[1,5,7,3]", "")).with("twice.json", twice);
    for (file, words) in
        [("open.json", ["covers 83%", "is open"]), ("twice.json", ["covers 200%", "more than two"])]
    {
        let run = desk.run(&["check", file, "--json"]);
        assert_eq!((run.code, &run.json()["error"]["code"]), (2, &json!("not-a-tessellation")));
        assert!(words.iter().all(|word| run.out.contains(word)), "{run:?}");
    }
}

#[test]
fn an_output_never_replaces_the_input() {
    let desk = Desk::new().with("cube.json", CUBE);
    assert_eq!(desk.run(&["check", "cube.json", "--certificate", "./cube.json"]).code, 2);
    assert_eq!(desk.run(&["snap", "cube.json", "-o", "cube.json"]).code, 2);
    assert_eq!(desk.read("cube.json"), CUBE);
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let desk = Desk::new();
    assert_eq!(
        desk.run(&["generate", "laguerre", "--cells", "5000", "--float", "-o", "large.json"]).code,
        0
    );
    for file in ["large.json", &h3()] {
        let [one, five] = ["1", "5"].map(|threads| {
            let run = desk.finish(
                Command::new(BINARY)
                    .args(["check", file, "--json", "--certificate", "-"])
                    .env("RAYON_NUM_THREADS", threads),
            );
            (run.out, run.err)
        });
        assert!(one == five && one.0.contains("laguerre-certificate/1"));
    }
}

#[test]
fn pictures_keep_a_file_name_as_text() {
    let desk = Desk::new().with("a&b'.json", CUBE);
    assert_eq!(desk.run(&["draw", "a&b'.json", "-o", "cube.svg"]).code, 0);
    assert!(desk.read("cube.svg").contains("a&amp;b") && desk.read("cube.svg").contains("Voronoi"));
    assert_eq!(desk.run(&["draw", &h3(), "-o", "h3.html"]).code, 0);
    assert!(desk.read("h3.html").contains("not-laguerre"));
    assert_eq!(desk.run(&["draw", &h3(), "-o", "h3.png"]).code, 2);
    let sites = project_file("examples/scipy-sites.json");
    assert_eq!(desk.run(&["draw", &scipy(), "--audit", &sites, "-o", "audit.svg"]).code, 0);
    assert!(desk.read("audit.svg").contains("the true diagram"));
}

#[test]
fn every_command_has_an_example_and_completes() {
    let desk = Desk::new();
    let script = desk.run(&["completions", "bash"]).out;
    for command in [
        "check",
        "verify",
        "generators",
        "snap",
        "draw",
        "build",
        "audit",
        "generate",
        "batch",
        "trial",
        "completions",
    ] {
        let help = desk.run(&[command, "--help"]).out;
        assert!(
            help.split("Example")
                .nth(1)
                .is_some_and(|examples| examples.contains(&format!("laguerre {command}"))),
            "{command}"
        );
        assert!(script.contains(command));
    }
}
