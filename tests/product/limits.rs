//! Inputs at and past the limits, and outputs that fail.

use std::f64::consts::TAU;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::grids::{as_json, cubed_sphere};
use crate::support::{BINARY, CUBE, Desk, Run, project_file};

const MANY: usize = 100_000;

/// Runs the binary after a line of shell that sets its limits.
fn limited(desk: &Desk, limits: &str, words: &[&str]) -> Run {
    desk.finish(
        Command::new("sh")
            .args(["-c", &format!("{limits}; exec \"$@\""), "sh", BINARY])
            .args(words),
    )
}

/// Integer points on a circle of latitude.
fn ring(height: i64) -> impl Iterator<Item = [i64; 3]> {
    (0..MANY)
        .map(|k| (TAU * k as f64 / MANY as f64).sin_cos())
        .map(move |(sin, cos)| [(cos * 1e15) as i64, (sin * 1e15) as i64, height])
}

fn verdict(key: &str, points: &[[i64; 3]], cells: &[Vec<usize>]) -> Value {
    let desk = Desk::new().with("mesh.json", json!({key: points, "cells": cells}).to_string());
    desk.prove("mesh.json", &[])["verdict"].clone()
}

#[test]
fn inputs_past_the_limits_are_refused_under_a_memory_cap() {
    let digits = format!(r#"{{"rays": [[{}, 1, 1]], "cells": [[0, 0, 0]]}}"#, "9".repeat(100_001));
    let exponent = r#"{"rays": [["1e-100001", 1, 1]], "cells": [[0, 0, 0]]}"#.to_owned();
    let nesting = format!(r#"{{"note": {}{}, {}"#, "[".repeat(65), "]".repeat(65), &CUBE[1..]);
    let listed =
        format!(r#"{{"rays": [[1, 1, 1]], "cells": [{}[0]]}}"#, "[0],".repeat(100_000_000));
    let off = "OFF\n8 100000001 0\n".to_owned();
    let ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n\
               element face 4000000000\nproperty list uchar int vertex_indices\nend_header\n";
    for contents in [digits, exponent, nesting, listed, off, ply.to_owned()] {
        let run = limited(
            &Desk::new().with("mesh", contents),
            "ulimit -v 2000000",
            &["check", "mesh", "--json"],
        );
        assert_eq!((run.code, &run.json()["error"]["code"]), (2, &json!("too-large")), "{run:?}");
    }
}

#[test]
fn a_job_that_cannot_get_its_memory_says_how_much_it_needs() {
    let desk = Desk::new().with("mesh.json", as_json("vertices", &cubed_sphere(160, |t| t)));
    let (mut refused, mut done) = (0, 0);
    for megabytes in [50, 65, 80, 95, 110, 140, 170, 1000] {
        let limits = format!("export RAYON_NUM_THREADS=2; ulimit -v {megabytes}000");
        let run =
            limited(&desk, &limits, &["check", "mesh.json", "--json", "--certificate", "proof"]);
        if run.code == 0 {
            done += 1;
            continue;
        }
        let error = &run.json()["error"];
        assert_eq!((run.code, &error["code"]), (2, &json!("too-large")), "{run:?}");
        let needed = error["message"].as_str().unwrap().split("at least ").nth(1).unwrap();
        assert!(needed.split(' ').next().unwrap().parse::<u32>().unwrap() > megabytes, "{run:?}");
        assert_eq!(desk.path("").read_dir().unwrap().count(), 1 + done.min(1));
        refused += 1;
    }
    assert!(refused >= 3 && done >= 1, "{refused} {done}");
}

/// Bytes past the last variable stand in for a field, and a sparse file has them at no cost.
#[test]
fn what_is_no_part_of_the_mesh_is_not_read() {
    let desk = Desk::new();
    desk.run(&["build", &project_file("examples/scipy-sites.json"), "-o", "mesh.nc"]);
    std::fs::File::options()
        .write(true)
        .open(desk.path("mesh.nc"))
        .unwrap()
        .set_len(3 << 30)
        .unwrap();
    for command in ["check", "audit"] {
        let run =
            limited(&desk, "export RAYON_NUM_THREADS=2; ulimit -v 500000", &[command, "mesh.nc"]);
        assert_eq!(run.code, 0, "{run:?}");
    }
}

#[test]
fn numbers_at_the_limit_are_decided() {
    let long = format!("[1{0},1{0},9{1}]", "0".repeat(99_999), "9".repeat(99_998));
    let desk =
        Desk::new().with("mesh.json", CUBE.replace("vertices", "rays").replace("[1,1,1]", &long));
    assert_eq!(desk.prove("mesh.json", &[])["verdict"], "not-laguerre");
}

#[test]
fn a_cell_with_very_many_corners() {
    let mut points: Vec<_> = ring(1 << 49).chain(ring(-1 << 49)).collect();
    let sides = (0..MANY).map(|k| vec![k, (k + 1) % MANY, MANY + (k + 1) % MANY, MANY + k]);
    let prism: Vec<_> = sides.chain([(0..MANY).collect(), (MANY..2 * MANY).collect()]).collect();
    assert_eq!(verdict("rays", &points, &prism), "laguerre");
    assert_eq!(verdict("vertices", &points, &prism), "laguerre");
    points[7][2] += 1;
    assert_eq!(verdict("rays", &points, &prism), "not-laguerre");
}

#[test]
fn a_cell_with_very_many_reflex_corners() {
    let zigzag: Vec<_> =
        ring(0).zip([0, 1 << 49].into_iter().cycle()).map(|([x, y, _], z)| [x, y, z]).collect();
    assert_eq!(
        verdict("rays", &zigzag, &[(0..MANY).collect(), (0..MANY).collect()]),
        "not-laguerre"
    );
}

#[test]
fn a_vertex_of_very_high_degree() {
    let points: Vec<_> = ring(0).chain([[0, 0, 1 << 49], [0, 0, -1 << 49]]).collect();
    let bipyramid: Vec<_> =
        (0..2 * MANY).map(|k| vec![k % MANY, (k + 1) % MANY, MANY + k / MANY]).collect();
    assert_eq!(verdict("rays", &points, &bipyramid), "laguerre");
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(BINARY);
    command
        .args(["check", &project_file("examples/h3-resolution-1.json")])
        .stdout(writer)
        .stderr(Stdio::piped());
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_no_other() {
    let (desk, mesh) =
        (Desk::new().with("proof.json", "old"), project_file("examples/scipy-voronoi.json"));
    let run = limited(
        &desk,
        "trap '' XFSZ; ulimit -f 4",
        &["check", &mesh, "--certificate", "proof.json"],
    );
    assert!(run.code == 2 && run.err.contains("cannot write proof.json"), "{run:?}");
    assert_eq!(
        (desk.read("proof.json").as_str(), desk.path("").read_dir().unwrap().count()),
        ("old", 1)
    );

    let run = limited(&desk, "exec >/dev/full", &["generators", &mesh]);
    assert!(run.code == 2 && run.err.contains("cannot write standard output"), "{run:?}");
}
