//! `build`, `audit` and `generate`.

use serde_json::json;

use crate::support::Folder;

const SITES: &str = "lon,lat\n10,48\n-70,5\n10,48\n140,-35\n20,-60\n-150,60\n-120,-30\n";

#[test]
fn what_build_writes_reads_back_in_check_and_audit() {
    let folder = Folder::new();
    folder.write("sites.csv", SITES);
    for output in
        ["exact.json", "float.json --float", "a.geojson --areas", "a.off", "a.obj", "a.nc"]
    {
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
    let none = folder.run("audit sites.csv none.json --json");
    assert!(none.code == 2 && none.json()["error"]["code"] == "not-a-tessellation");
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
        ("build one.csv --map d3 -o out.off", "--map writes GeoJSON"),
        ("build one.csv --map planar --to json", "--map writes GeoJSON"),
        ("build one.csv --map d3 --map-error 1km", "for --map planar"),
        ("build one.csv --map planar --map-error 0", "more than 0"),
        ("build one.csv --map-error 1km", "--map"),
        ("build absent.csv -o out.PLY", "as .ply; end the name in one of .json, .geojson, .off"),
        ("build absent.csv -o out.json.gz", "as .gz"),
        ("build absent.csv --map planar -o out.shp", "as .shp"),
        ("snap absent.nc -o out.off", "end the name in .json"),
        ("generators absent.nc -o out.nc", "one of .json, .csv, .geojson, .txt"),
        ("generators absent.nc --polyhedron out.stl", "as .stl"),
        ("draw absent.nc -o out.png", ".svg or .html"),
        ("generate two -o out.msh", "as .msh"),
        ("generate two -o out.json --circles out.npz", "as .npz"),
        ("generate two -o out.json --certificate out.csv", "a certificate"),
        ("generate two --count 2 -o out.off", "several instances"),
        ("generate two -o out.nc --certificate out.json", "degrees"),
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

#[test]
fn an_extension_gets_its_format_unless_a_flag_decides() {
    let folder = Folder::new();
    folder.write("sites.csv", SITES);
    for (line, start) in [
        ("build sites.csv -o a.NC", "CDF\x02"),
        ("build sites.csv -o a.vtu", "<?xml"),
        ("build sites.csv --to ugrid -o a.json", "CDF\x02"),
        ("build sites.csv --to json -o a.ply", "{"),
        ("build sites.csv -o a.unknown", "{"),
        ("build sites.csv -o plain", "{"),
        ("generate voronoi -o b.nc", "CDF\x02"),
        ("generate voronoi --certificate proof.json -o b.off", "OFF"),
        ("generate voronoi -o b.json --circles b.csv", "lon,lat"),
        ("generators b.off --to csv -o c.nc", "lon,lat"),
        ("generators b.off --polyhedron c.obj", "v "),
        ("generators b.off --polyhedron c.unknown", "OFF"),
    ] {
        let run = folder.run(line);
        assert_eq!(run.code, 0, "{line}: {run:?}");
        let written = std::fs::read(folder.0.path().join(line.rsplit(' ').next().unwrap()));
        assert!(written.unwrap().starts_with(start.as_bytes()), "{line}");
    }
    assert_eq!(folder.run("verify b.off proof.json").code, 0);
}

#[test]
fn a_map_is_geojson_and_states_its_error() {
    let folder = Folder::new();
    folder.write("sites.csv", SITES);
    for (flags, remark) in [
        ("--map planar", "within 1.8e-4 rad"),
        ("--map planar --map-error 5km", "5.0 km"),
        ("--map d3", "repeats"),
        ("--to geojson", "--map planar"),
    ] {
        let run = folder.run(&format!("build sites.csv {flags}"));
        assert!(run.err.contains(remark), "{flags}: {}", run.err);
        let map = run.json();
        assert_eq!(map["type"], "FeatureCollection");
        assert_eq!(map["circle_of_cell"], json!([0, 1, 3, 4, 5, 6]));
    }
}

#[test]
fn hemispheres_lunes_and_hidden_circles_read_back_from_ugrid() {
    for sites in [
        "lon,lat\n10,20\n100,-30\n",
        "lon,lat\n0,0\n100,0\n-130,0\n",
        "lon,lat,radius\n1,89,0\n0,90,60\n0,-20,30\n120,-20,40\n240,-20,30\n",
    ] {
        let folder = Folder::new();
        folder.write("sites.csv", sites);
        let built = folder.run("build sites.csv -o mesh.nc");
        assert_eq!((built.code, built.err.contains("hid")), (0, sites.contains("radius")));
        assert_eq!(folder.run("check mesh.nc --verify").code, 0, "{sites}");
        assert_eq!(folder.run("audit sites.csv mesh.nc --verify").code, 0, "{sites}");
    }
}
