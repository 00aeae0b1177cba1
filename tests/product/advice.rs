//! Each radius that a report recommends gets the verdict that it promises.

use serde_json::{Value, json};

use crate::support::Desk;

const TRIES: u32 = 24;

/// Numbers from -1 to 1 that follow no pattern, the same on every run.
fn scatter(seed: u32) -> impl FnMut() -> f64 {
    let mut step = 1000.0 * f64::from(seed);
    move || {
        step += 1.0;
        (step.sin() * 43_758.545).fract()
    }
}

/// A diagram with noise of this size in its vertices, and the flags that it needs: whole, whole but
/// asked as a part, a part, or planar.
fn noisy(seed: u32, noise: f64) -> (Value, &'static [&'static str]) {
    let mut next = scatter(seed);
    let sites: Vec<_> = (0..14).map(|_| [next(), next(), next()]).collect();
    let desk = Desk::new().with("sites.json", json!({"sites": sites}).to_string());
    let built = desk.run(&["build", "sites.json", "--float"]).json();
    let points: Vec<[f64; 3]> = serde_json::from_value(built["vertices"].clone()).unwrap();
    let points: Vec<_> = points.iter().map(|point| point.map(|x| x + noise * next())).collect();
    let cells: Vec<Vec<usize>> = serde_json::from_value(built["cells"].clone()).unwrap();
    match seed % 4 {
        0 => (json!({"vertices": points, "cells": cells}), &[]),
        1 => (json!({"vertices": points, "cells": cells}), &["--partial"]),
        2 => (json!({"vertices": points, "cells": cells[3..]}), &["--partial"]),
        _ => {
            let node = |k: i32| [k % 4, k / 4].map(|x| f64::from(x) + noise * next());
            // Noise bends the long side between two oblongs, and no diagram has such an edge.
            let row =
                |k| [vec![k, k + 1, k + 2, k + 6, k + 5, k + 4], vec![k + 2, k + 3, k + 7, k + 6]];
            let cells = [0, 4, 8].map(row).concat();
            (json!({"vertices": (0..16).map(node).collect::<Vec<_>>(), "cells": cells}), &[])
        }
    }
}

/// Each radius that a report names, with the exit code that it promises.
fn promises(text: &str) -> Vec<(&str, i32)> {
    fn promise(rest: &str) -> Option<(&str, i32)> {
        let (radius, verdict) = rest.split_once("` gives a ")?;
        Some((radius, i32::from(verdict.starts_with("no"))))
    }
    text.split("`--within ").skip(1).filter_map(promise).collect()
}

#[test]
fn every_promise_is_kept() {
    let mut kept = [0; 2];
    for seed in 0..TRIES {
        let noise = [1e-3, 1e-5, 1e-7][seed as usize % 3];
        let (mesh, flags) = noisy(seed, noise);
        let desk = Desk::new().with("mesh.json", mesh.to_string());
        let ask = |radius: &str, more: &[&str]| {
            desk.run(&[&["check", "mesh.json", "--within", radius], flags, more].concat())
        };
        // Far below the noise the answer is no, and between its bounds often undecided.
        let fine = format!("{:e}", noise / 100.0);
        let bounds = &ask(&fine, &["--json"]).json()["distance"];
        let [lower, upper] = ["lower", "upper"].map(|side| bounds[side].as_f64().unwrap_or(noise));
        for radius in [fine, format!("{:e}", (lower * upper).sqrt())] {
            let text = ask(&radius, &[]).out;
            for (radius, code) in promises(&text) {
                assert_eq!(ask(radius, &[]).code, code, "{text}{mesh} {flags:?}");
                kept[code as usize] += 1;
            }
        }
    }
    assert!(kept[0] >= TRIES && kept[1] >= TRIES / 4, "{kept:?}");
}

#[test]
fn no_radius_is_offered_for_a_cell_that_lies_over_others() {
    let squares = [[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [8, 9, 10, 11]];
    for top in [0.9, 3.0] {
        let row = (0..8).map(|k| [f64::from(k % 4), f64::from(k / 4)]);
        let over = [[0.5, 0.6], [2.5, 0.6], [2.5, top], [0.5, top]];
        let points: Vec<_> = row.chain(over).map(|[x, y]| [x, y, 20.0]).collect();
        let mesh = json!({"vertices": points, "cells": squares});
        let run = Desk::new().with("over.json", mesh.to_string()).run(&[
            "check",
            "over.json",
            "--partial",
        ]);
        assert!(
            run.code == 1 && run.out.contains("at most") && promises(&run.out).is_empty(),
            "{run:?}"
        );
    }
}
