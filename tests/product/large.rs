//! The grids of models, large enough for the methods that only large meshes get. The checker judges
//! each proof.

use std::f64::consts::FRAC_PI_4;
use std::process::Command;

use serde_json::{Value, json};

use crate::grids::{as_json, cubed_sphere, dual, icosahedral, lon_lat, noise, normal, unit};
use crate::support::{BINARY, Desk};

/// The report, once the checker has accepted its proof and other threads have given the same bytes.
fn proved(mesh: String, flags: &[&str]) -> Value {
    let desk = Desk::new().with("mesh.json", mesh);
    let report = desk.prove("mesh.json", flags);
    let words = ["check", "mesh.json", "--json", "--certificate", "again.json"];
    let again =
        desk.finish(Command::new(BINARY).env("RAYON_NUM_THREADS", "5").args(words).args(flags));
    assert!(again.json() == report && desk.read("again.json") == desk.read("proof.json"));
    report
}

fn assert_yes(mesh: String, most: f64, voronoi: Value) -> Value {
    let report = proved(mesh, &[]);
    assert_eq!(
        (&report["verdict"], &report["voronoi"]),
        (&json!("laguerre"), &voronoi),
        "{report}"
    );
    assert!(report["distance"]["upper"].as_f64().unwrap() < most, "{report}");
    report
}

fn assert_no(mesh: String, widest_ratio: f64) -> Value {
    let report = proved(mesh, &[]);
    let [lower, upper] = ["lower", "upper"].map(|key| report["distance"][key].as_f64().unwrap());
    assert!(report["verdict"] == "not-laguerre" && lower <= upper, "{lower} {upper}");
    assert!(upper < widest_ratio * lower, "{lower} {upper}");
    report
}

#[test]
fn stored_centres_are_confirmed_in_place_and_a_moved_one_is_not() {
    let triangles = icosahedral(6);
    let ((vertices, cells), mut sites) = (dual(&triangles, normal), triangles.0);
    let file = |sites: &[[f64; 3]]| {
        json!({"vertices": vertices, "cells": cells, "sites": sites}).to_string()
    };
    assert_eq!(assert_yes(file(&sites), 1e-12, json!(true))["stored_sites"], true);
    sites[777][0] += 3e-9;
    assert_eq!(assert_yes(file(&sites), 1e-9, json!(true))["stored_sites"], false);
}

#[test]
fn a_power_diagram() {
    let (mut poles, mut noise) = (icosahedral(6), noise());
    for pole in &mut poles.0 {
        let length = 1.0 + 0.1 * pole[0] * pole[1] + 1e-5 * noise();
        *pole = pole.map(|x| x * length);
    }
    let (points, cells) = dual(&poles, normal);
    let singles = points.iter().map(|it| it.map(|x| f64::from(x as f32))).collect();
    assert_yes(as_json("vertices", &(singles, cells.clone())), 3e-7, Value::Null);
    let noisy = points.iter().map(|it| it.map(|x| x + 1e-7 * noise())).collect();
    assert_no(as_json("vertices", &(noisy, cells.clone())), 10.0);
    assert_yes(as_json("vertices", &(points, cells)), 1e-9, Value::Null);
}

#[test]
fn random_sites_keep_their_equal_circles_at_six_decimals() {
    let mut noise = noise();
    let sites: Vec<_> = (0..60_000).map(|_| [noise(), noise(), noise()]).collect();
    let desk = Desk::new().with("sites.json", json!({"sites": sites}).to_string());
    let mut mesh = desk.run(&["build", "sites.json", "--float"]).json();
    for x in mesh["vertices"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .flat_map(|it| it.as_array_mut().unwrap())
    {
        *x = json!((x.as_f64().unwrap() * 1e6).round() / 1e6);
    }
    assert_yes(
        json!({"vertices": mesh["vertices"], "cells": mesh["cells"]}).to_string(),
        5e-6,
        json!(true),
    );
}

#[test]
fn triangles_and_cubed_spheres() {
    assert_yes(as_json("vertices", &icosahedral(6)), 1e-13, Value::Null);
    let (points, cells) = cubed_sphere(72, |t| (t * FRAC_PI_4).tan());
    let singles = points.iter().map(|&it| unit(it).map(|x| f64::from(x as f32))).collect();
    assert_yes(as_json("vertices", &(singles, cells.clone())), 1e-6, Value::Null);
    assert_yes(as_json("vertices", &(points, cells)), 1e-12, Value::Null);
}

#[test]
fn grids_of_longitudes_and_latitudes_have_equal_circles_where_they_can() {
    let rows = |count: u32| {
        (0..=count).map(|it| 180.0 * f64::from(it) / f64::from(count) - 90.0).collect::<Vec<_>>()
    };
    for (columns, count) in [(4, 4), (9, 6), (36, 18), (45, 31), (360, 90)] {
        assert_yes(lon_lat(columns, &rows(count)), 1e-11, json!(true));
    }
    // Sites are mirror images in their edges, so a row cannot be wider than both beside it together.
    let mut uneven = rows(90);
    (uneven[30], uneven[31]) = (uneven[30] - 1.5, uneven[31] + 1.5);
    assert_yes(lon_lat(360, &uneven), 1e-11, Value::Null);
}

#[test]
fn the_diagram_of_a_grid_of_sites_has_equal_circles() {
    for step in [0.01, 1.0, 10.0] {
        let sites: Vec<_> = (0..16)
            .map(|k| [10.0 + step * f64::from(k % 4), 50.0 + step * f64::from(k / 4)])
            .collect();
        let desk = Desk::new().with("sites.json", json!({"lonlat": sites}).to_string());
        assert_yes(desk.run(&["build", "sites.json", "--float"]).out, 1e-9, json!(true));
    }
}

#[test]
fn a_large_no_has_both_bounds() {
    let triangles = icosahedral(6);
    let centroids = dual(&triangles, |[a, b, c]| [0, 1, 2].map(|k| a[k] + b[k] + c[k]));
    assert_no(as_json("vertices", &centroids), 5.0);

    let mut moved = dual(&triangles, normal);
    moved.0[7777][0] += 1e-6;
    let failing = assert_no(as_json("vertices", &moved), 10.0)["failing_cells"].clone();
    assert!((1..=6).contains(&failing.as_array().unwrap().len()), "{failing}");
}

#[test]
fn an_exact_near_miss_that_no_piece_shows() {
    let (mut points, cells) =
        cubed_sphere(24, |t| (1e5 * (t * FRAC_PI_4).tan()).round() as i64 * 10_i64.pow(12));
    assert_eq!(
        proved(as_json("rays", &(points.clone(), cells.clone())), &[])["verdict"],
        "laguerre"
    );
    let mut noise = noise();
    points.as_flattened_mut().iter_mut().for_each(|x| *x += (9.0 * noise()) as i64);
    let shaken = (points, cells);
    assert_eq!(proved(as_json("rays", &shaken), &[])["verdict"], "not-laguerre");
}

#[test]
fn a_large_exact_diagram_of_short_poles() {
    let (points, triangles) = icosahedral(5);
    let poles: Vec<_> = points.iter().map(|it| it.map(|x| (x * 1e7).round())).collect();
    let (_, cells) = dual(&(points, triangles.clone()), normal);
    let mut rays: Vec<_> = triangles
        .iter()
        .map(|it| normal([0, 1, 2].map(|k| poles[it[k]])).map(|x| x as i64 * 1_000_003))
        .collect();
    assert_eq!(proved(as_json("rays", &(rays.clone(), cells.clone())), &[])["verdict"], "laguerre");
    rays[5000][1] += 1;
    assert_eq!(proved(as_json("rays", &(rays, cells)), &[])["verdict"], "not-laguerre");
}

#[test]
fn a_large_exact_build_says_what_it_will_cost() {
    let desk = Desk::new().with("sites.json", json!({"sites": icosahedral(5).0}).to_string());
    let exact = desk.run(&["build", "sites.json", "-o", "exact.json"]);
    assert!(
        exact.err.starts_with("The exact diagram of 10242 circles may take about 24 MB"),
        "{exact:?}"
    );
    assert!((12_000_000..30_000_000).contains(&desk.read("exact.json").len()));
    assert_eq!(desk.run(&["build", "sites.json", "--float", "-o", "float.json"]).err, "");
}
