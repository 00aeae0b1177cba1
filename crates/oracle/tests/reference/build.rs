//! The sites that break other programs.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use laguerre::exact::CellId;
use laguerre::float::Coordinates;
use laguerre::{Circles, ErrorCode};
use laguerre_oracle::{Agreement, BuildOptions, Kind, Question, Recipe, audit, build, check};
use serde_json::{Value, json};

use crate::support::{circles, floats, numbers, to_json, vertices};

fn hard_sites() -> Vec<Value> {
    let ring: Vec<_> = (0..9).map(|k| [40.0 * f64::from(k), 37.0]).collect();
    let grid: Vec<_> = (0..24).map(|k| [45 * (k % 8), 45 * (k / 8 - 1)]).collect();
    vec![
        json!({"lonlat": [[10, 20], [30, 40]]}),
        json!({"lonlat": [[10, 20], [-170, -20]]}),
        json!({"lonlat": [[10, 20], [30, 40], [-5, 7]]}),
        json!({"lonlat": ring}),
        json!({"lonlat": grid}),
        json!({"lonlat": [[10, -50], [10, 0], [10, 33], [-170, 5], [10, 90]]}),
        json!({"lonlat": [[10, 48], [10.00001, 48], [10, 48.00001], [10.00002, 48.00001], [9.99999, 48]]}),
        json!({"sites": [[1, -1, 0], [1, 2, -3], [-5, 1, 4], [0, -2, 2], [7, -3, -4]]}),
        json!({"sites": [[1, 0, 0], [1, 1e-200, 0], [1, 0, 1e-200], [0, 1, 2], [-1, -3, -1]]}),
    ]
}

#[test]
fn hard_sites_give_an_exact_voronoi_diagram_and_floats_that_match() {
    for sites in hard_sites() {
        let given = circles(&sites);
        let exact = build(&given, BuildOptions::EXACT).unwrap();
        assert_eq!(exact.circle_of_cell.len(), given.len(), "{sites}");
        let report = check(exact.mesh.clone(), Question::Natural, None).unwrap().report;
        assert_eq!(report.voronoi, Some(true), "{sites}");
        for mesh in [exact.mesh, floats(&given).mesh] {
            let report = audit(&given, Ok(mesh), Some(1e-14)).unwrap().report;
            assert_eq!(report.verdict, Agreement::Matches, "{sites}: {report:?}");
        }
    }
}

#[test]
fn a_grid_keeps_its_corners_of_degree_four() {
    let grid = circles(&hard_sites()[4]);
    assert_eq!(vertices(&floats(&grid)).len(), 18);
    assert_eq!(
        to_json(&build(&grid, BuildOptions::EXACT).unwrap())["rays"].as_array().unwrap().len(),
        18
    );
}

#[test]
fn sites_of_one_square_class_do_not_move_whatever_their_lengths() {
    let sites =
        json!({"sites": [[1, 1, 1], [2, -2, -2], [-0.5, 0.5, -0.5], [-7, -7, 7], [1, 1, -5]]});
    let built = build(&circles(&sites), BuildOptions::EXACT).unwrap();
    assert_eq!(built.moved, None);
    assert!(to_json(&built)["rays"].as_array().unwrap().contains(&json!(["1", "-1", "1"])));
}

#[test]
fn corners_are_correctly_rounded_and_zeros_are_zero() {
    let octants = floats(&circles(
        &json!({"lonlat": [[0, 0], [90, 0], [180, 0], [-90, 0], [0, 90], [0, -90]]}),
    ));
    // 1/√3 = 0.57735026918962576450...
    assert!(vertices(&octants).iter().flatten().all(|x| x.abs() == 0.577_350_269_189_625_7));
    assert!(octants.areas.iter().flatten().all(|area| (area - PI / 1.5).abs() < 2e-15));

    let lunes = floats(&circles(&json!({"sites": [[1, 1, 0.5], [3, 3, -1], [-1, -1, 0.25]]})));
    let axis = [FRAC_1_SQRT_2, -FRAC_1_SQRT_2, 0.0].map(f64::to_bits);
    assert!(vertices(&lunes).iter().any(|vertex| vertex.map(f64::to_bits) == axis));
}

#[test]
fn a_tiny_cell_keeps_the_digits_of_its_area() {
    let step = 1e-9;
    let sites =
        json!({"sites": [[1, 0, 0], [1, step, 0], [1, -step, 0], [1, 0, step], [1, 0, -step]]});
    assert!((floats(&circles(&sites)).areas.unwrap()[0] / (step * step) - 1.0).abs() < 1e-14);
}

#[test]
fn duplicates_are_found_in_any_spelling() {
    let by_angles =
        json!({"lonlat": [[180, 5], [3, 90], [-180, 5], [77, 90], [10, -8], [370, -8], [-90, 0]]});
    let by_vectors =
        json!({"sites": [[1, 2, 3], [0, 0, 1], [3, 6, 9], [-0.0, 0, 5], [1, -1, 0], [7, -7, 0]]});
    for sites in [by_angles, by_vectors] {
        for options in [BuildOptions::EXACT, BuildOptions::FLOAT] {
            let written = to_json(&build(&circles(&sites), options).unwrap());
            assert_eq!(written["duplicates"], json!([[2, 0], [3, 1], [5, 4]]), "{sites}");
        }
    }
}

#[test]
fn hidden_circles_are_found_even_on_the_hull_of_the_poles() {
    let inside = json!({"lonlat": [[0, 0], [5, 0], [180, 0], [0, 90], [90, -40], [-90, -40]], "radii": [1, 0, 0, 0, 0, 0]});
    let on_an_edge = json!({"sites": [[1, 2, 4], [1, 2, 4], [1, 2, 4], [3, -1, 0]], "radii": [0.1, 0.2, 0.3, 0]});
    let on_a_face = json!({
        "sites": [[1, -1, 0], [5, -4, -1], [-5, 1, 4], [1, 2, -3], [1, 1, 1]], "radii": [1.2, 0, 1.1, 1, 0]
    });
    for sites in [inside, on_an_edge, on_a_face] {
        for options in [BuildOptions::EXACT, BuildOptions::FLOAT] {
            let built = build(&circles(&sites), options).unwrap();
            assert_eq!(numbers(&built.omissions.hidden), [1], "{sites}");
            assert!(!built.circle_of_cell.contains(&CellId(1)));
        }
    }
}

#[test]
fn radii_that_differ_far_below_the_first_grid_are_told_apart() {
    let built = floats(&circles(&json!({"sites": [[1, 2, 3], [1, 2, 3]], "radii": [0, 1e-40]})));
    assert_eq!(
        built.areas.unwrap().iter().map(|area| (area / PI).round()).collect::<Vec<_>>(),
        [2.0, 2.0]
    );
}

#[test]
fn many_sites_give_the_same_mesh_on_any_number_of_threads() {
    let sites = Recipe::new(Kind::Voronoi, 6000, 1).float_circles().unwrap();
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| floats(&sites))
    });
    assert_eq!((&one.mesh, &one.areas), (&three.mesh, &three.areas));
    let Circles::Sites { centres: Coordinates::Cartesian(centres), .. } = &sites else { panic!() };
    for (cell, centre) in one.mesh.cells().iter().zip(centres) {
        let corner = vertices(&one)[cell[0].index()];
        assert!((0..3).all(|k| (corner[k] - centre[k]).abs() < 0.2));
    }
}

#[test]
fn bad_circles_are_refused() {
    let code = |points: &[[f64; 3]], radii: Option<Vec<f64>>| {
        let centres = Coordinates::Cartesian(points.to_vec());
        build(&Circles::Sites { centres, radii }, BuildOptions::FLOAT).unwrap_err().code()
    };
    let [x, y] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    assert_eq!(
        [code(&[], None), code(&[x], None), code(&[x, x], None)],
        [ErrorCode::NotATessellation; 3]
    );
    assert_eq!(code(&[x, [f64::NAN; 3]], None), ErrorCode::NotOnSphere);
    assert_eq!(code(&[x, y], Some(vec![0.0, 2.0])), ErrorCode::NotOnSphere);
    assert_eq!(code(&[x, y], Some(vec![0.0])), ErrorCode::Unreadable);
}
