//! Messages blame the cause of a fault, and not what follows from it.

use serde_json::{Value, json};

use crate::support::{Desk, Run, example};

/// SciPy's diagram, with its cells edited.
fn edited(edit: impl FnOnce(&mut Vec<Vec<usize>>)) -> Value {
    let mesh = example("scipy-voronoi.json");
    let mut cells =
        serde_json::from_value(mesh.get("cells").unwrap_or(&mesh["regions"]).clone()).unwrap();
    edit(&mut cells);
    json!({"vertices": mesh["vertices"], "cells": cells})
}

/// The same cells, each with its own copies of its corners.
fn unwelded(mesh: &Value) -> Value {
    let mut vertices = Vec::new();
    let mut copy = |vertex: &Value| {
        vertices.push(mesh["vertices"][vertex.as_u64().unwrap() as usize].clone());
        vertices.len() - 1
    };
    let cells = mesh["cells"].as_array().unwrap().iter();
    let cells: Vec<Vec<_>> =
        cells.map(|it| it.as_array().unwrap().iter().map(&mut copy).collect()).collect();
    json!({"vertices": vertices, "cells": cells})
}

fn check(mesh: &Value, flags: &[&str]) -> Run {
    Desk::new().with("mesh.json", mesh.to_string()).run(&[&["check", "mesh.json"], flags].concat())
}

/// The report of an audit that differs, with a proof that the checker accepts.
fn differs(mesh: &Value, sites: &Value) -> Value {
    let desk =
        Desk::new().with("mesh.json", mesh.to_string()).with("sites.json", sites.to_string());
    let report = desk.run(&["audit", "sites.json", "mesh.json", "--json", "--verify"]).json();
    assert_eq!(
        (&report["verdict"], &report["verified"]),
        (&json!("differs"), &json!(true)),
        "{report}"
    );
    report
}

#[test]
fn corners_out_of_order_are_named() {
    let sides = |cell: usize| edited(|_| ())["cells"][cell].as_array().unwrap().len();
    for cell in (0..200).step_by(23).filter(|&cell| sides(cell) > 3) {
        let mesh = edited(|cells| cells[cell].swap(1, 2));
        for run in [check(&mesh, &[]), check(&unwelded(&mesh), &[])] {
            let words = format!("cell {cell} lists its corners out of order");
            assert!(
                run.code == 2 && run.err.contains(&words) && !run.err.contains("--partial"),
                "{run:?}"
            );
        }
    }
    let unsorted = edited(|cells| cells.iter_mut().for_each(|cell| cell.sort_unstable()));
    for flags in [&[][..], &["--partial"]] {
        assert!(check(&unsorted, flags).err.contains("sort_vertices_of_regions"));
    }
    let advised = json!({"vertices": unsorted["vertices"], "cones": unsorted["cells"]});
    assert_eq!(check(&advised, &[]).code, 0);
}

#[test]
fn a_hole_or_a_stray_vertex_is_not_blamed_on_the_order() {
    assert!(check(&edited(|cells| drop(cells.remove(7))), &[]).err.contains("is open"));
    let mut mesh = edited(|_| ());
    mesh["vertices"][0] = mesh["vertices"][100]
        .as_array()
        .unwrap()
        .iter()
        .map(|x| x.as_f64().unwrap() + 0.01)
        .collect();
    let run = check(&mesh, &[]);
    assert!(run.code == 2 && !run.err.contains("order") && !run.err.contains("centre"), "{run:?}");
}

#[test]
fn a_sphere_off_the_origin_is_named_with_the_flag_that_mends_it() {
    let moved = |points: &Value, by: [f64; 3]| -> Value {
        let points: Vec<[f64; 3]> = serde_json::from_value(points.clone()).unwrap();
        points.iter().map(|point| json!([0, 1, 2].map(|k| 3.0 * point[k] + by[k]))).collect()
    };
    for (by, code) in [([-20.0, 0.5, 7.0], 2), ([0.0, 0.01, 0.0], 1)] {
        let mut mesh = edited(|_| ());
        mesh["vertices"] = moved(&mesh["vertices"], by);
        let (run, flag) =
            (check(&mesh, &[]), format!("--center={:?},{:?},{:?}", by[0], by[1], by[2]));
        assert!(run.code == code && (run.out.clone() + &run.err).contains(&flag), "{run:?}");

        let sites = json!({"sites": moved(&example("scipy-sites.json")["sites"], by)});
        assert!(differs(&mesh, &sites)["notes"][0].as_str().unwrap().contains(&flag));
        let desk =
            Desk::new().with("mesh.json", mesh.to_string()).with("sites.json", sites.to_string());
        let point = flag.trim_start_matches("--center=");
        assert_eq!(
            desk.run(&["check", "mesh.json", "--center", point, "--certificate", "proof"]).code,
            0
        );
        assert_eq!(desk.run(&["verify", "mesh.json", "proof", &flag]).code, 0);
        assert_eq!(desk.run(&["verify", "mesh.json", "proof"]).code, 1);
        assert_eq!(desk.run(&["audit", "sites.json", "mesh.json", &flag]).code, 0);
    }
}

#[test]
fn an_audit_blames_only_the_cells_that_are_missing_or_too_many() {
    let sites = example("scipy-sites.json");
    for (mesh, failing, words) in [
        (edited(|it| drop(it.remove(17))), json!([17]), "the cell of circle 17 is missing"),
        (edited(|it| drop([it.remove(150), it.remove(0)])), json!([0, 150]), "circle 0 and 1 more"),
        (
            edited(|it| it.insert(5, it[40].clone())),
            json!([40]),
            "cell 41 of the file lies in the same true cell as its cell 5",
        ),
    ] {
        let report = differs(&mesh, &sites);
        assert_eq!(report["failing_cells"], failing);
        assert!(report["reason"].as_str().unwrap().contains(words), "{report}");
    }
}

#[test]
fn an_audit_names_another_order_and_rounded_sites() {
    let mut sites = example("scipy-sites.json");
    let report = differs(&edited(|cells| cells.swap(3, 90)), &sites);
    let words = "corners are right, but the cells are in another order than the circles: cell 3 lies where circle 90";
    assert!(report["notes"][0].as_str().unwrap().contains(words), "{report}");

    let round = |site: &Value| -> Value {
        site.as_array().unwrap().iter().map(|x| f64::from(x.as_f64().unwrap() as f32)).collect()
    };
    sites["sites"] = sites["sites"].as_array().unwrap().iter().map(round).collect();
    let report = differs(&edited(|_| ()), &sites);
    assert!(report["notes"][0].as_str().unwrap().contains("centres seem rounded"), "{report}");
}
