//! The cells of which a yes says little.

use serde_json::{Value, json};

use crate::support::{CUBE, Desk, example};

/// A triangle inside another, with the ring between them cut the same way round throughout. No heights
/// give that, but some give the ring uncut.
fn twisted(point: impl Fn(f64, f64) -> Value) -> Value {
    let points = [[0, 0], [8, 0], [0, 8], [2, 2], [4, 2], [2, 4]];
    let cells = [[3, 4, 5], [0, 1, 3], [1, 4, 3], [1, 2, 4], [2, 5, 4], [2, 0, 5], [0, 3, 5]];
    json!({"vertices": points.map(|[x, y]| point(x.into(), y.into())), "cells": cells})
}

/// A mesh whose cells each list their own points.
fn of_polygons(polygons: &[Vec<[i32; 2]>]) -> Value {
    let mut count = 0..;
    let cells: Vec<Vec<_>> =
        polygons.iter().map(|polygon| count.by_ref().take(polygon.len()).collect()).collect();
    json!({"vertices": polygons.concat(), "cells": cells})
}

fn square(x: i32, y: i32, side: i32) -> Vec<[i32; 2]> {
    vec![[x, y], [x + side, y], [x + side, y + side], [x, y + side]]
}

fn marginal(mesh: &Value, flags: &[&str]) -> Vec<usize> {
    let report = Desk::new().with("mesh.json", mesh.to_string()).prove("mesh.json", flags);
    assert_eq!(report["verdict"], "laguerre");
    serde_json::from_value(report["marginal_cells"].clone()).unwrap()
}

#[test]
fn a_cell_is_marginal_from_half_its_width() {
    let strip = vec![[0, 1000], [1000, 1000], [1000, 1002], [0, 1002]];
    let mesh = of_polygons(&[square(0, 0, 1000), strip]);
    assert_eq!(marginal(&mesh, &["--within", "0.99"]), [0; 0]);
    assert_eq!(marginal(&mesh, &["--within", "1.01"]), [1]);
}

#[test]
fn a_small_cell_that_lies_in_another_is_marginal() {
    let speck = vec![[9990, 9993], [9996, 9993], [9993, 9998]];
    assert_eq!(marginal(&of_polygons(&[square(0, 0, 10_000), speck]), &["--within", "20"]), [1]);
}

#[test]
fn a_limit_of_regular_triangulations_is_marginal_wherever_it_lies() {
    let ring = [1, 2, 3, 4, 5, 6];
    assert_eq!(marginal(&twisted(|x, y| json!([x, y])), &[]), ring);
    assert_eq!(marginal(&twisted(|x, y| json!([20.0 * x + 7.0 * y, y - 500.0])), &[]), ring);
    assert_eq!(marginal(&twisted(|x, y| json!([x, y, 9])), &["--partial"]), ring);
    let mut whole = twisted(|x, y| json!([x - 3.0, y - 3.0, 2]));
    whole["vertices"].as_array_mut().unwrap().push(json!([0, 0, -1]));
    let closing = [[0, 6, 1], [1, 6, 2], [2, 6, 0]].map(|cell| json!(cell));
    whole["cells"].as_array_mut().unwrap().extend(closing);
    assert_eq!(marginal(&whole, &[]), ring);
}

#[test]
fn all_the_cells_of_a_refined_square_are_marginal() {
    let places = || (0..9).map(|k| [k % 3, k / 3]);
    let fine = places().map(|[x, y]| square(3 + x, 3 + y, 1));
    let coarse = places().filter(|&place| place != [1, 1]).map(|[x, y]| square(3 * x, 3 * y, 3));
    let mesh = of_polygons(&fine.chain(coarse).collect::<Vec<_>>());
    assert_eq!(marginal(&mesh, &[]), Vec::from_iter(0..9));
}

#[test]
fn healthy_meshes_have_none() {
    let halves = |[x, y]: [i32; 2]| {
        [vec![[x, y], [x + 1, y], [x + 1, y + 1]], vec![[x, y], [x + 1, y + 1], [x, y + 1]]]
    };
    let triangles: Vec<_> = (0..16).flat_map(|k| halves([k % 4, k / 4])).collect();
    let hemispheres =
        json!({"lonlat": [[0, 0], [120, 0], [240, 0]], "cells": [[0, 1, 2], [2, 1, 0]]});
    for (mesh, flags) in [
        (example("scipy-voronoi.json"), &[][..]),
        (example("scipy-voronoi.json"), &["--partial", "--within", "1e-5"]),
        (serde_json::from_str(CUBE).unwrap(), &[]),
        (of_polygons(&triangles), &[]),
        (hemispheres, &[]),
    ] {
        assert_eq!(marginal(&mesh, flags), [0; 0], "{mesh}");
    }
}

/// The planes through these two triangles' own vertices all but coincide, and others serve as well.
#[test]
fn delaunay_triangles_with_nearly_one_circle_are_not_marginal() {
    let mut points = vec![[1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [-1.0, 0.0, 1.0], [0.0, -1.0, 1.0]];
    points[1][1] += 1e-9;
    points.push([0.0, 0.0, -1.0]);
    let cells = [[0, 1, 2], [0, 2, 3], [1, 0, 4], [2, 1, 4], [3, 2, 4], [0, 3, 4]];
    let mesh = json!({"vertices": points, "cells": cells});
    assert_eq!(marginal(&mesh, &["--partial", "--within", "1e-5"]), [0; 0]);
}

#[test]
fn the_command_for_the_exact_question_works_as_it_is_printed() {
    let planar = twisted(|x, y| json!([x / 10.0, y / 10.0]));
    let spherical = twisted(|x, y| json!([x / 10.0, y / 10.0, 1]));
    for (mesh, extent) in [(planar, "--verify"), (spherical, "--partial")] {
        let desk = Desk::new().with("ring.json", mesh.to_string());
        let flags = ["--within", "1e-5", "--certificate=proof.json"];
        let text = desk.run(&[&["check", "ring.json", extent][..], &flags].concat()).out;
        assert!(text.lines().nth(1).unwrap().starts_with("Marginal: this says little of cells 1,"));
        let command = text.split('`').find(|part| part.contains("--as-typed")).unwrap();
        let exact = desk.run(&command.split(' ').skip(1).collect::<Vec<_>>());
        assert!(exact.code == 1 && exact.out.contains("this is not exactly"), "{exact:?}");
        assert!(!exact.out.contains("Next:"), "the other commands read floats: {exact:?}");
    }
}

#[test]
fn computed_numbers_and_angles_are_not_taken_for_typed_ones() {
    let mesh = twisted(|x, y| json!([x / 7.0, y / 7.0]));
    let desk = Desk::new().with("ring.json", mesh.to_string());
    let text = desk.run(&["check", "ring.json", "--within", "1e-5"]).out;
    assert!(text.contains("Marginal") && !text.contains("--as-typed"), "{text}");
    let desk = desk.with("angles.json", mesh.to_string().replace("vertices", "lonlat"));
    let run = desk.run(&["check", "angles.json", "--partial", "--as-typed"]);
    assert!(run.code == 2 && run.err.contains("no rational direction"), "{run:?}");
}

#[test]
fn a_batch_reports_them_too() {
    let desk = Desk::new().with("line.json", twisted(|x, y| json!([x, y])).to_string());
    assert_eq!(
        desk.run(&["batch", "line.json"]).json()["marginal_cells"],
        json!([1, 2, 3, 4, 5, 6])
    );
}
