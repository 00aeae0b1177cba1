//! `build`, `audit` and `generate`.

use serde_json::json;

use crate::support::Folder;

const SITES: &str = "lon,lat\n10,48\n-70,5\n10,48\n140,-35\n20,-60\n-150,60\n-120,-30\n";

#[test]
fn what_build_writes_reads_back_in_check_and_audit() {
    let folder = Folder::new();
    folder.write("sites.csv", SITES);
    for output in ["exact.json", "float.json --float", "a.geojson --areas", "a.off", "a.obj"] {
        let built = folder.run(&format!("build sites.csv -o {output}"));
        assert!(built.code == 0 && built.err.contains("2 (repeats 0)"), "{built:?}");
        assert_eq!(built.err.contains("moved"), output == "exact.json");
        let file = output.split(' ').next().unwrap();
        assert_eq!(folder.run(&format!("check {file} --json")).json()["voronoi"], true, "{file}");
        assert_eq!(folder.run(&format!("audit sites.csv {file}")).code, 0, "{file}");
    }
    let written = folder.run("build sites.csv --float --areas").json();
    assert_eq!(written["circle_of_cell"], json!([0, 1, 3, 4, 5, 6]));
    assert_eq!(written["areas"].as_array().unwrap().len(), 6);
}

#[test]
fn audit_tells_a_wrong_diagram_from_a_bad_file() {
    let folder = Folder::new();
    folder.write("sites.csv", SITES);
    folder.write("other.csv", SITES.replace("-70,5", "-70,5.001"));
    folder.write("none.json", r#"{"vertices": [], "cells": []}"#);
    folder.write("cut.json", r#"{"vertices": ["#);
    folder.run("build other.csv --float -o other.json");
    let wrong = folder.run("audit sites.csv other.json");
    assert!(
        wrong.code == 1 && wrong.out.starts_with("differs") && wrong.out.contains("Worst cells")
    );
    assert_eq!(folder.run("audit sites.csv other.json --within 1km").code, 0);
    assert_eq!(folder.run("audit sites.csv none.json --json").json()["verdict"], "differs");
    let cut = folder.run("audit sites.csv cut.json --json");
    assert!(
        cut.code == 2 && cut.json()["error"]["message"].as_str().unwrap().starts_with("cut.json")
    );
}

#[test]
fn generate_writes_circles_and_a_certificate_that_fit_its_mesh() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("generate laguerre -n 40 -o m.json --circles c.json --certificate p.json").code,
        0
    );
    assert_eq!(folder.run("verify m.json p.json").code, 0);
    assert!(folder.run("audit c.json m.json").out.contains("exactly"));
}

#[test]
fn impossible_requests_are_refused_and_write_nothing() {
    let folder = Folder::new();
    folder.write("one.csv", "lon,lat\n1,2\n");
    for (line, cause) in [
        ("build one.csv -o out.json", "two different circles"),
        ("build one.csv -o one.csv", "named twice"),
        ("build one.csv --areas -o out.off", "--areas"),
        ("audit - -", "standard input"),
        ("generate laguerre -n 1000000000 -o out.json", "too-large"),
        ("generate two --count 1000000000 -o out.json", "too-large"),
        ("generate near-miss --circles out.json", "not built from circles"),
        ("trial --kinds near-miss -- unused", "no circles"),
        ("trial -- ./absent", "cannot run ./absent"),
    ] {
        let run = folder.run(line);
        assert!(run.code == 2 && run.err.contains(cause), "{line}: {run:?}");
    }
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 1);
}
