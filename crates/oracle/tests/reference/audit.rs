//! Each way in which a diagram can differ, and each that must not count.

use laguerre::exact::{CellId, Xyz};
use laguerre::{Circles, ErrorCode, read_mesh};
use laguerre_oracle::Agreement::{Differs, Matches, Undecided};
use laguerre_oracle::{BuildOptions, Kind, Recipe, audit, build, generate};
use serde_json::{Value, json};

use crate::support::{audited, circles, floats, numbers, to_json};

fn random_diagram() -> (Circles, Value) {
    let sites = Recipe::new(Kind::Voronoi, 30, 3).float_circles().unwrap();
    let mesh = to_json(&floats(&sites));
    (sites, mesh)
}

fn vertex(mesh: &Value, number: &Value) -> Xyz {
    Xyz(serde_json::from_value(mesh["vertices"][number.as_u64().unwrap() as usize].clone())
        .unwrap())
}

#[test]
fn a_moved_corner_is_measured_and_its_three_cells_are_named() {
    let (sites, mut mesh) = random_diagram();
    let corner = vertex(&mesh, &json!(0));
    mesh["vertices"][0] = json!((corner + corner.tangents()[0] * 1e-7).0);
    let report = audited(&sites, &mesh, None);
    let distance = report.distance.unwrap();
    assert!(distance.lower <= 1e-7 && 1e-7 <= distance.upper.unwrap() && distance.lower > 0.999e-7);
    assert_eq!((report.verdict, report.failing_cells.len()), (Differs, 3));
    assert!(report.failing_cells.contains(&CellId(report.worst_cells[0].cell)));
    let verdicts =
        [0.99999e-7, 1e-7, 1.00001e-7].map(|radius| audited(&sites, &mesh, Some(radius)).verdict);
    assert_eq!(verdicts, [Differs, Undecided, Matches]);
}

#[test]
fn swapped_cells_have_missing_and_extra_neighbours() {
    let (sites, mut mesh) = random_diagram();
    mesh["cells"].as_array_mut().unwrap().swap(0, 1);
    let report = audited(&sites, &mesh, None);
    assert_eq!(report.verdict, Differs);
    assert!(!report.missing_neighbours.is_empty());
    assert!(
        report.extra_neighbours.iter().all(|pair| pair[0].0 < 2)
            && !report.extra_neighbours.is_empty()
    );
}

#[test]
fn output_that_is_no_tessellation_differs_with_a_reason() {
    let (sites, mesh) = random_diagram();
    type Edit = fn(&mut Value);
    let edits: [(Edit, &str); 3] = [
        (|mesh| mesh["cells"][4] = json!([]), "cell 4 is empty"),
        (|mesh| drop(mesh["cells"].as_array_mut().unwrap().pop()), "29 cells for 30 circles"),
        (
            |mesh| mesh["cells"][2].as_array_mut().unwrap().swap(0, 1),
            "cell 2 lists its corners out of order",
        ),
    ];
    for (edit, reason) in edits {
        let mut broken = mesh.clone();
        edit(&mut broken);
        let report = audited(&sites, &broken, None);
        assert_eq!(report.verdict, Differs);
        assert!(report.reason.as_ref().unwrap().contains(reason), "{report:?}");
    }
}

#[test]
fn output_that_the_reader_refuses_is_an_error() {
    let (sites, mesh) = random_diagram();
    let (mut lost, mut empty) = (mesh.clone(), mesh);
    (lost["vertices"][3], empty["cells"]) = (json!([0, 0, 0]), json!([]));
    let outputs = [
        (lost.to_string(), ErrorCode::NotOnSphere),
        (empty.to_string(), ErrorCode::NotATessellation),
        ("{".to_owned(), ErrorCode::Unreadable),
    ];
    for (text, code) in outputs {
        let unread = audit(&sites, read_mesh(text.as_bytes(), None).map(|file| file.mesh), None);
        assert_eq!(unread.unwrap_err().code(), code);
    }
}

#[test]
fn a_point_on_an_edge_must_lie_near_it() {
    let (sites, mesh) = random_diagram();
    let ends = [mesh["cells"][0][0].clone(), mesh["cells"][0][1].clone()];
    let [from, to] = ends.each_ref().map(|end| vertex(&mesh, end));
    for (offset, verdict) in [(0.0, Matches), (1e-6, Differs)] {
        let mut cut = mesh.clone();
        let points = cut["vertices"].as_array_mut().unwrap();
        points.push(json!(((from + to).unit() + from.cross(to).unit() * offset).0));
        let middle = json!(points.len() - 1);
        for cell in
            cut["cells"].as_array_mut().unwrap().iter_mut().map(|it| it.as_array_mut().unwrap())
        {
            let is_edge =
                |k: &usize| ends.contains(&cell[*k]) && ends.contains(&cell[(k + 1) % cell.len()]);
            if let Some(place) = (0..cell.len()).find(is_edge) {
                cell.insert(place + 1, middle.clone());
            }
        }
        assert_eq!(audited(&sites, &cut, None).verdict, verdict);
    }
}

#[test]
fn an_edge_shorter_than_the_radius_may_flip_or_collapse() {
    let shaken = |by: f64| {
        circles(&json!({"lonlat": [[0, 40], [90, 40.0 + by], [180, 40], [270, 40], [0, -90]]}))
    };
    for other in [0.0, -1e-6] {
        let mesh = to_json(&floats(&shaken(other)));
        assert_eq!(audited(&shaken(1e-6), &mesh, Some(1e-6)).verdict, Matches);
        let strict = audited(&shaken(1e-6), &mesh, Some(1e-10));
        assert_eq!(strict.missing_neighbours, [[CellId(1), CellId(3)]]);
    }
}

#[test]
fn circles_with_no_cell_may_be_left_out_or_listed_as_empty() {
    let sites = circles(&json!({"lonlat": [[0, 90], [9, 90], [0, -20], [120, -20], [240, -20]]}));
    let mut mesh = to_json(&floats(&sites));
    assert_eq!(audited(&sites, &mesh, None).verdict, Matches);
    mesh["cells"].as_array_mut().unwrap().insert(1, json!([]));
    assert_eq!(audited(&sites, &mesh, None).verdict, Matches);
    mesh["cells"].as_array_mut().unwrap().swap(0, 1);
    assert_eq!(audited(&sites, &mesh, None).verdict, Matches);
    mesh["cells"][0] = mesh["cells"][1].clone();
    assert_eq!(numbers(&audited(&sites, &mesh, None).failing_cells), [1]);
}

#[test]
fn exact_input_is_compared_exactly() {
    let planes = generate(&Recipe::new(Kind::Laguerre, 12, 0)).unwrap().circles.unwrap();
    let mut mesh = to_json(&build(&planes, BuildOptions::EXACT).unwrap());
    let report = audited(&planes, &mesh, None);
    assert_eq!((report.verdict, report.within), (Matches, None));
    mesh["rays"][0][0] =
        json!(format!("{}.{}1", mesh["rays"][0][0].as_str().unwrap(), "0".repeat(60)));
    let report = audited(&planes, &mesh, None);
    assert_eq!((report.verdict, report.failing_cells.len()), (Differs, 3));
    assert_eq!(audited(&planes, &mesh, Some(1e-12)).verdict, Matches);
}

#[test]
fn lunes_and_hemispheres_are_judged_by_their_edges() {
    let three = circles(&json!({"lonlat": [[0, 0], [100, 0], [200, 0]]}));
    let mut lunes = to_json(&floats(&three));
    lunes["cells"].as_array_mut().unwrap().swap(0, 1);
    assert_eq!(audited(&three, &lunes, None).verdict, Differs);

    let two = circles(&json!({"lonlat": [[0, 90], [0, -90]]}));
    let halves = |ring: Value| {
        audited(&two, &json!({"lonlat": ring, "cells": [[0, 1, 2], [2, 1, 0]]}), Some(1e-3)).verdict
    };
    assert_eq!(halves(json!([[0, 0], [120, 0], [240, 0]])), Matches);
    assert_eq!(halves(json!([[0, 0], [120, 1], [240, 0]])), Differs);
    assert_eq!(halves(json!([[0, 0], [20, 0.01], [40, 0]])), Differs);
}

#[test]
fn hidden_circles_are_proved_so_in_a_tie_and_get_a_cell_just_off_it() {
    // Circle 1 lies between the others on their great circle, and its pole in a face of their hull.
    let with = |lon: f64| {
        let lonlat = json!([[30, -60], [lon, 5], [30, 70], [-150, 10], [-60, 0]]);
        circles(&json!({"lonlat": lonlat, "radii": [1.2, 0, 1.3, 0.2, 0]}))
    };
    let (tied, inside, outside) =
        (with(30.0), with(30.0_f64.next_down()), with(30.0_f64.next_up()));
    let mesh = to_json(&floats(&tied));
    for sites in [&tied, &inside] {
        let report = audited(sites, &mesh, None);
        assert_eq!((report.verdict, numbers(&report.omissions.hidden)), (Matches, vec![1]));
    }
    let report = audited(&outside, &mesh, None);
    assert_eq!((report.verdict, report.omissions.hidden.len()), (Differs, 0));
}

#[test]
fn a_cell_far_below_any_grid_is_not_taken_for_hidden() {
    let with = |z: f64| {
        let sites = json!([[1, -2, 0], [1, 0, z], [1, 2, 0], [-1, 0, 0], [0, 0, -1]]);
        floats(&circles(&json!({"sites": sites, "radii": [1.3, 0, 1.3, 0, 0]}))).omissions.hidden
    };
    assert_eq!([with(1e-300).len(), with(0.0).len(), with(-1e-300).len()], [0, 1, 1]);
}

#[test]
fn many_hidden_and_repeated_circles_are_each_accounted_for() {
    let site = |k: i32| [f64::from(k * 37 % 360), f64::from(k * k % 170 - 85)];
    let (lonlat, radii): (Vec<_>, Vec<_>) =
        (0..600).map(|k| k % 500).map(|k| (site(k), 0.3 * f64::from(k).sin().abs())).unzip();
    let sites = circles(&json!({"lonlat": lonlat, "radii": radii}));
    let report = audited(&sites, &to_json(&floats(&sites)), None);
    assert_eq!((report.verdict, report.omissions.duplicates.len()), (Matches, 100));
    assert!(report.omissions.hidden.len() > 100);

    let planes = (0..343).map(|k| [k % 7, k / 7 % 7, k / 49 + 1, 1].map(|x| x.to_string()));
    let lattice = circles(&json!({"planes": planes.collect::<Vec<_>>()}));
    let report = audited(&lattice, &to_json(&build(&lattice, BuildOptions::EXACT).unwrap()), None);
    assert_eq!((report.verdict, report.omissions.hidden.len()), (Matches, 335));
}

#[test]
fn copies_of_a_corner_that_welding_joins_are_measured_as_they_came() {
    let (sites, mesh) = random_diagram();
    let (mut points, mut cells) = (Vec::new(), Vec::new());
    for cell in mesh["cells"].as_array().unwrap().iter().map(|it| it.as_array().unwrap()) {
        cells.push((points.len()..points.len() + cell.len()).collect::<Vec<_>>());
        points.extend(cell.iter().map(|corner| vertex(&mesh, corner).0));
    }
    let last = Xyz(points.pop().unwrap());
    points.push((last + last.tangents()[0] * 1e-7).0);
    let soup = json!({"vertices": points, "cells": cells});
    assert_eq!(
        [1e-9, 1e-6].map(|radius| audited(&sites, &soup, Some(radius)).verdict),
        [Differs, Matches]
    );
}
