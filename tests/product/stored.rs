//! The centres that a whole mesh stores.

use serde_json::{Value, json};

use crate::support::{Desk, example};

fn with_sites(shift: f64) -> Value {
    let mut mesh = example("scipy-voronoi.json");
    mesh["sites"] = example("scipy-sites.json")["sites"].clone();
    mesh["sites"][5][0] = json!(mesh["sites"][5][0].as_f64().unwrap() + shift);
    mesh
}

/// The key comes from `check`, and the audit's answer from the checker.
#[test]
fn stored_sites_agrees_with_a_verified_audit() {
    let mut answers = Vec::new();
    for shift in [0.0, 1e-11, 2e-10, 1e-9, 3e-9, 1e-6, 0.3] {
        let desk = Desk::new().with("mesh.json", with_sites(shift).to_string());
        let (report, audit) =
            (desk.prove("mesh.json", &[]), desk.run(&["audit", "mesh.json", "--verify"]));
        assert_eq!(report["voronoi"], true);
        assert_eq!(
            json!([true, false].get(audit.code as usize)),
            report["stored_sites"],
            "{shift}"
        );
        answers.push(audit.code);
    }
    assert_eq!((answers[0], answers[6]), (0, 1));
}

#[test]
fn the_key_is_there_just_if_the_file_has_centres() {
    let stored = |mesh: Value, flags: &[&str]| {
        Desk::new()
            .with("mesh.json", mesh.to_string())
            .prove("mesh.json", flags)
            .get("stored_sites")
            .cloned()
    };
    assert_eq!(stored(example("scipy-voronoi.json"), &[]), None);
    assert_eq!(stored(with_sites(0.0), &["--exact"]), Some(Value::Null));
    assert_eq!(stored(with_sites(0.0), &["--partial"]), Some(json!(true)));
    assert_eq!(stored(with_sites(1e-6), &["--within", "1e-4"]), Some(json!(true)));
    let mut repeated = with_sites(0.0);
    repeated["sites"][1] = repeated["sites"][0].clone();
    assert_eq!(stored(repeated, &[]), Some(json!(false)));
}

/// At degree 4 the cells' angles do not show their sites.
#[test]
fn stored_centres_show_that_a_grid_is_a_voronoi_diagram() {
    let rows = [-70, -20, 10, 65].iter().flat_map(|lat| (0..6).map(move |k| [60 * k, *lat]));
    let sites: Vec<_> = rows.collect();
    let desk = Desk::new().with("sites.json", json!({"lonlat": sites}).to_string());
    let mut mesh = desk.run(&["build", "sites.json", "--float"]).json();
    let unit = |site: &[i32; 2]| {
        let [(y, x), (z, flat)] = site.map(|it| f64::from(it).to_radians().sin_cos());
        json!([flat * x, flat * y, z])
    };
    mesh["sites"] = sites.iter().map(unit).collect();
    let report = desk.with("mesh.json", mesh.to_string()).prove("mesh.json", &[]);
    assert_eq!((&report["voronoi"], &report["stored_sites"]), (&json!(true), &json!(true)));
}

/// Three sites nearly in a row make a narrow wedge. The mesh has its tip 4e-4 rad short of the true one,
/// and yet within 4.5e-5 of all three regions.
#[test]
fn stored_sites_answers_the_question_that_was_asked() {
    let row = [[10.0, -1.0, 0.0], [10.0, 0.0, 0.1], [10.0, 1.0, 0.0]];
    let others = [[1, 0, 1], [1, 0, -2], [0, 1, 0], [0, -1, 0], [-1, 0, 1], [-1, 0, -1]];
    let mut sites = json!([&row[..], &others.map(|site| site.map(f64::from))].concat());
    let desk = Desk::new().with("sites.json", json!({"sites": sites}).to_string());
    let mut mesh = desk.run(&["build", "sites.json", "--float"]).json();
    sites[1][2] = json!(0.0999);
    mesh["sites"] = sites;
    let desk = desk.with("mesh.json", mesh.to_string());
    for (flags, serve) in [
        (&["--within", "1e-3"][..], true),
        (&["--within", "1e-4"], false),
        (&["--within", "1e-4", "--partial"], true),
        (&["--within", "1e-5", "--partial"], false),
    ] {
        let audit = desk.run(&[&["audit", "mesh.json", "--verify"], flags].concat());
        assert_eq!(audit.code, i32::from(!serve), "{flags:?}");
        assert_eq!(desk.prove("mesh.json", flags)["stored_sites"], serve, "{flags:?}");
    }
}

#[test]
fn stored_radii_count_as_they_do_in_an_audit() {
    let sites = json!([[0, 0, 1], [2, 0, -1], [-1, 2, -1], [-1, -2, -1], [1, 1, 1]]);
    let circles = json!({"sites": sites, "radius_deg": [10, 25, 0, 5, 12]});
    let desk = Desk::new().with("circles.json", circles.to_string());
    let mut mesh = desk.run(&["build", "circles.json", "--float"]).json();
    mesh["sites"] = sites;
    for (last, serve) in [(12.0, true), (12.001, false)] {
        mesh["radius_deg"] = json!([10, 25, 0, 5, last]);
        let desk = Desk::new().with("mesh.json", mesh.to_string());
        assert_eq!(desk.run(&["audit", "mesh.json"]).code, i32::from(!serve));
        assert_eq!(desk.prove("mesh.json", &[])["stored_sites"], serve);
        assert!(desk.run(&["check", "mesh.json"]).out.contains("with their radii"));
    }
}

#[test]
fn a_written_mesh_is_its_own_circles_with_its_radii_and_names() {
    let sites = "name,lon,lat,r\nN,0,90,10\nA,0,-20,25\nB,120,-20,0\nC,240,-20,5\n=D,60,10,12\n";
    let desk = Desk::new().with("sites.csv", sites);
    assert_eq!(desk.run(&["build", "sites.csv", "-o", "mesh.nc"]).code, 0);
    assert_eq!(desk.run(&["audit", "mesh.nc", "--verify"]).code, 0);
    assert_eq!(desk.run(&["audit", "mesh.nc", "--radius-column", "none"]).code, 1);
    for flags in [&[][..], &["--partial"]] {
        let report = desk.prove("mesh.nc", flags);
        assert_eq!([&report["stored_sites"], &report["stored_radii"]], [true, true]);
    }
    let refused = desk.run(&["check", "mesh.nc", "--certificate", "proof.nc"]);
    assert!(refused.code == 2 && !desk.path("proof.nc").exists(), "{refused:?}");

    let map = desk.run(&["build", "sites.csv", "--map", "planar"]).json();
    assert_eq!(map["features"][4]["properties"], json!({"cell": 4, "name": "=D"}));
    let request = json!({"id": 7, "command": "build", "map": "planar", "radius_column": "size",
        "lonlat": [[0, 90], [0, -90]], "size": [0.5, 0.1], "weight": [1, 2]});
    let reply = desk.with("line.json", request.to_string()).run(&["batch", "line.json"]).json();
    assert_eq!(
        (&reply["id"], &reply["features"][1]["properties"]["weight"]),
        (&json!(7), &json!(2))
    );
    assert!(reply["warnings"][1].as_str().unwrap().contains("`weight`"), "{reply}");
}
