//! For each condition that the checker tests, a certificate that breaks that one alone.

mod as_read;
mod audit;
mod case;
mod chart;
mod cones;
mod flow;
mod inside;
mod large_regions;
mod open;
mod part_audit;
mod plane;
mod poles;
mod whole_cells;

use laguerre_checker::{Certificate, Refusal};
use serde_json::{Value, json};

use case::{CORNERS, Case, PLANES, faces, tetrahedron};

/// The tetrahedron with one corner off by 4.7e-4.
fn near_tetrahedron() -> Case {
    let diagram =
        json!({"corners": [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]], "cells": faces()});
    let mut case = tetrahedron().with("within", json!(1e-3)).with("diagram", diagram);
    case.rays[3] = [-1000, -1000, 1001];
    case
}

/// The tetrahedron with an edge bent by about 0.14, and the motion that straightens it.
fn bent() -> Case {
    let case = Case::new(&CORNERS, faces(), "not-laguerre").subdivided(&[[1000, 100, -100]]);
    case.motion(&[(4, [0, -1, -1])])
}

fn widely_bent() -> Case {
    bent().with("within", json!(0.01)).with("witnesses", json!([[0, 4, 2], [1, 4, 2]]))
}

#[test]
fn the_honest_certificates_are_accepted() {
    assert!(tetrahedron().with("voronoi", json!(true)).outcome().unwrap().voronoi);
    assert!(tetrahedron().subdivided(&[[2, 1, 1], [2, -1, -1]]).outcome().unwrap().laguerre);
    assert_eq!(
        near_tetrahedron().with("bound", json!(4.8e-4)).outcome().unwrap().bound,
        Some(4.8e-4)
    );
    assert!(near_tetrahedron().subdivided(&[[10_000, 1, -1]]).outcome().is_ok());
    assert!(!bent().outcome().unwrap().laguerre);
    assert!(!widely_bent().outcome().unwrap().laguerre);
}

#[test]
fn a_mesh_that_does_not_close() {
    let mut open = Case::new(&CORNERS, faces(), "laguerre").planes(&PLANES[..3]);
    open.cells.pop();
    assert!(matches!(open.refusal(), Refusal::NotClosed(_)));
    let mut open = bent();
    open.cells.pop();
    assert!(matches!(open.refusal(), Refusal::NotClosed(_)));
}

#[test]
fn a_plane_too_many() {
    assert_eq!(
        tetrahedron().planes(&[&PLANES[..], &PLANES[..1]].concat()).refusal(),
        Refusal::CellCount
    );
}

#[test]
fn planes_that_miss_the_sphere() {
    let far = PLANES.map(|[a, b, c, _]| [a, b, c, 2]);
    assert_eq!(tetrahedron().planes(&far).refusal(), Refusal::PlaneMissesSphere(0));
    let negated = PLANES.map(|plane| plane.map(|x| -x));
    assert_eq!(tetrahedron().planes(&negated).refusal(), Refusal::PlaneMissesSphere(0));
}

#[test]
fn a_false_claim_of_equal_radii() {
    let scaled = [0, 1, 2, 3].map(|cell| PLANES[cell].map(|x| x * (2 + cell as i64)));
    assert!(tetrahedron().planes(&scaled).with("voronoi", json!(true)).outcome().unwrap().voronoi);
    let shifted = tetrahedron().planes(&PLANES.map(|[a, b, c, d]| [a, b, c + 5, d]));
    assert!(shifted.outcome().is_ok());
    assert_eq!(shifted.with("voronoi", json!(true)).refusal(), Refusal::UnequalRadii(1));
}

#[test]
fn planes_that_do_not_meet_over_an_edge() {
    assert!(matches!(
        near_tetrahedron().with("within", Value::Null).refusal(),
        Refusal::PlanesMissEdge(..)
    ));
}

#[test]
fn an_edge_that_doubles_back() {
    let zigzag = tetrahedron().subdivided(&[[2, -1, -1], [2, 1, 1]]);
    assert!(matches!(zigzag.refusal(), Refusal::EdgeRunsBackwards(..)));
}

#[test]
fn the_planes_of_the_smallest_pole() {
    let opposite = tetrahedron().planes(&PLANES.map(|[a, b, c, d]| [-a, -b, -c, d]));
    assert!(matches!(opposite.refusal(), Refusal::ConcaveFold(..)));
}

#[test]
fn a_double_cover_whose_every_fold_is_convex() {
    // The octahedron twice over, branched at its poles.
    let equator = [[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]];
    let rays = [&equator[..], &equator, &[[0, 0, 1], [0, 0, -1]]].concat();
    let cells: Vec<_> = (0..16).map(|k| [k % 8, (k + 1) % 8, 8 + k / 8]).collect();
    let planes: Vec<_> = cells
        .iter()
        .map(|cell| [0, 1, 2].map(|axis| cell.iter().map(|&v| rays[v][axis]).sum()))
        .map(|[a, b, c]| [a, b, c, 1])
        .collect();
    assert_eq!(
        Case::new(&rays, json!(cells), "laguerre").planes(&planes).refusal(),
        Refusal::NotCoveredOnce
    );
}

#[test]
fn a_bound_that_does_not_answer_the_question() {
    assert_eq!(near_tetrahedron().with("bound", json!(2e-3)).refusal(), Refusal::BoundMissesRadius);
    assert_eq!(widely_bent().with("bound", json!(0.005)).refusal(), Refusal::BoundMissesRadius);
    let snapped = Case { slack: 1e-6, ..tetrahedron().with("within", json!(1e-7)) };
    assert_eq!(snapped.refusal(), Refusal::BoundMissesRadius);
}

#[test]
fn an_angle_out_of_range() {
    assert_eq!(near_tetrahedron().with("within", json!(2.0)).refusal(), Refusal::BadAngle);
    assert_eq!(widely_bent().with("within", json!(-0.01)).refusal(), Refusal::BadAngle);
}

#[test]
fn a_diagram_that_is_not_the_planes_own() {
    let mut planes = PLANES;
    planes[0][0] = 2;
    let diagram = json!({"corners": [], "rays": CORNERS.map(|ray| ray.map(|x| x.to_string())), "cells": faces()});
    let case = near_tetrahedron().with("diagram", diagram);
    assert!(case.outcome().is_ok());
    assert!(matches!(case.planes(&planes).refusal(), Refusal::PlanesMissEdge(..)));
}

#[test]
fn a_radius_that_is_too_small_or_used_up_by_the_snap() {
    assert_eq!(
        near_tetrahedron().with("within", json!(4.7e-4)).refusal(),
        Refusal::MeshCornerTooFar(1)
    );
    assert_eq!(Case { slack: 6e-4, ..near_tetrahedron() }.refusal(), Refusal::MeshCornerTooFar(1));
}

#[test]
fn a_diagram_with_a_corner_that_the_mesh_lacks() {
    // Cell 0 of the mesh has two corners in one place, so one of the diagram has no match.
    let mut case = near_tetrahedron();
    case.rays[2] = case.rays[1];
    assert_eq!(case.refusal(), Refusal::DiagramCornerTooFar(0));
}

#[test]
fn a_point_off_its_edge_or_past_its_end() {
    assert_eq!(near_tetrahedron().subdivided(&[[1000, 1, -1]]).refusal(), Refusal::PointOffEdge(4));
    assert_eq!(near_tetrahedron().subdivided(&[[1, 2, 2]]).refusal(), Refusal::PointOffEdge(4));
}

#[test]
fn a_sliver_passed_off_as_a_hemisphere() {
    let cells = json!([[0, 1, 2], [2, 1, 0]]);
    let equator = [["1", "0", "0"], ["0", "1", "0"], ["-1", "-1", "0"]];
    let with = |third| {
        Case::new(&[[1, 0, 0], [0, 1, 0], third], cells.clone(), "laguerre")
            .with("within", json!(0.01))
            .with("diagram", json!({"corners": [], "rays": equator, "cells": cells}))
            .planes(&[[0, 0, 1, 1], [0, 0, -1, 1]])
    };
    assert!(with([-1000, -1000, 1]).outcome().is_ok());
    assert_eq!(with([1000, 1000, 1]).refusal(), Refusal::NotRoundOnce);
}

#[test]
fn a_motion_that_turns_an_edge_between_opposite_points() {
    // Three lunes, which are a diagram, with no point on the edge between the first two.
    let rays = [[0, 0, 1], [0, 0, -1], [-1, 1, 0], [-1, -1, 0]];
    let lunes = Case::new(&rays, json!([[0, 1, 2], [1, 0, 3], [0, 2, 1, 3]]), "not-laguerre");
    assert_eq!(lunes.motion(&[(0, [0, -1, 0])]).refusal(), Refusal::NoArc(0, 1));
}

#[test]
fn a_skipped_vertex_that_does_not_exist() {
    let mut case = widely_bent().with("skipped", json!([9]));
    assert!(case.outcome().is_ok());
    case.cells[0].push(9);
    assert_eq!(case.refusal(), Refusal::NotClosed(0));
}

#[test]
fn a_motion_of_no_vertex_or_of_one_twice() {
    assert_eq!(bent().motion(&[(4, [0, -1, -1]), (5, [0, 1, 1])]).refusal(), Refusal::BadVertex(5));
    assert_eq!(
        bent().motion(&[(4, [0, -1, -1]), (4, [0, -1, -1])]).refusal(),
        Refusal::BadVertex(4)
    );
}

#[test]
fn a_motion_that_lengthens_an_edge() {
    // Sliding along the edge shortens one half and lengthens the other.
    assert!(matches!(bent().motion(&[(4, [0, -1, 1])]).refusal(), Refusal::EdgeLengthens(..)));
    assert!(matches!(
        widely_bent().motion(&[(4, [0, -1, 1])]).refusal(),
        Refusal::EdgeLengthens(..)
    ));
}

#[test]
fn a_rigid_rotation() {
    let rotation = [0, 1, 2, 3, 4].map(|vertex| (vertex, [1, 2, 3]));
    assert_eq!(bent().motion(&rotation).refusal(), Refusal::NothingShortens);
    assert_eq!(widely_bent().motion(&rotation).refusal(), Refusal::NothingShortens);
}

#[test]
fn a_witness_that_is_missing_foreign_or_on_the_edge() {
    let with = |witnesses| widely_bent().with("witnesses", witnesses);
    assert_eq!(with(json!([[0, 4, 2]])).refusal(), Refusal::NoWitness(1, 4));
    let mut foreign = with(json!([[0, 4, 2], [1, 4, 5]]));
    foreign.rays.push(CORNERS[2]);
    assert_eq!(foreign.refusal(), Refusal::NoWitness(1, 4));
    assert_eq!(with(json!([[0, 4, 2], [1, 4, 1]])).refusal(), Refusal::WeakWitness(1, 4));
}

#[test]
fn a_radius_that_is_too_large_or_widened_by_the_snap() {
    assert!(matches!(
        widely_bent().with("within", json!(0.1)).refusal(),
        Refusal::MarginTooThin(..)
    ));
    assert!(matches!(Case { slack: 0.09, ..widely_bent() }.refusal(), Refusal::MarginTooThin(..)));
}

#[test]
fn other_texts_are_unreadable() {
    let unreadable = |case: Case| Certificate::parse(&case.certificate.to_string()).is_err();
    assert!(unreadable(tetrahedron().with("format", json!("laguerre-certificate/2"))));
    assert!(unreadable(tetrahedron().with("verdict", json!("undecided"))));
    assert!(unreadable(tetrahedron().with("planes", json!([["1/2", "0", "0", "1"]]))));
}

#[test]
fn numbers_of_any_length_are_read_as_written() {
    // The planes are right only if all four are scaled by just the same factor.
    for zeros in [1, 18, 19, 20, 37, 38, 60] {
        let plane = |cell: usize| {
            let scaled = |value: i64| format!("{value}{}", "0".repeat(zeros * (cell % 2)));
            let [a, b, c, d] = PLANES[cell].map(|value| value * 17);
            [scaled(a), scaled(b), scaled(c), scaled(d)]
        };
        let mut planes = [0, 1, 2, 3].map(plane);
        assert!(tetrahedron().with("planes", json!(planes)).outcome().is_ok());
        planes[1][0].replace_range(zeros + 1.., "1");
        assert!(tetrahedron().with("planes", json!(planes)).outcome().is_err());
    }
    let too_long = json!([["1".repeat(1_000_001), "0", "0", "1"]]);
    assert!(
        Certificate::parse(&tetrahedron().with("planes", too_long).certificate.to_string())
            .is_err()
    );
}

/// Both edges at vertex 5 are 0.013 long.
#[test]
fn an_edge_so_short_that_its_fold_may_turn() {
    let points = [[1_000_000, 8000, 8000], [1_000_000, 4000, -4000], [1_000_000, -8000, -8000]];
    let kinked = Case::new(&CORNERS, faces(), "not-laguerre")
        .subdivided(&points)
        .motion(&[(5, [0, -1, -1])]);
    let kinked = kinked.with("witnesses", json!([[4, 5, 2], [5, 6, 2]]));
    // Without the factor for short edges, the two tests would pass up to 3.2e-3 and 1.3e-2.
    let answers =
        [2.619e-3, 2.620e-3, 4.928e-3, 4.930e-3].map(|radius| kinked.within(radius).answer());
    let (thin, weak) = (Err(Refusal::MarginTooThin(4, 5)), Err(Refusal::WeakWitness(4, 5)));
    assert_eq!(answers, [Ok(false), thin.clone(), thin, weak]);
}

#[test]
fn a_diagram_that_has_its_own_numbers_is_not_taken_for_the_mesh() {
    let mut case = near_tetrahedron();
    case.certificate["diagram"]["rays"] = json!([["1", "0", "0"]]);
    assert_eq!(case.answer(), Ok(true));
    case.certificate["diagram"]["cells"][0] = json!([0, 1, 4]);
    assert!(matches!(case.refusal(), Refusal::NotClosed(_)));

    let mut case = near_tetrahedron();
    case.certificate["diagram"]["cells"].as_array_mut().unwrap().swap(0, 1);
    assert!(matches!(case.refusal(), Refusal::ConcaveFold(..)));
    case.rays.push([1, 0, 0]);
    case.certificate["diagram"]["cells"] = faces();
    assert_eq!(case.answer(), Ok(true));
}

#[test]
fn a_witness_on_its_edge_at_radius_zero() {
    let case = widely_bent().within(0.0);
    assert_eq!(case.answer(), Ok(false));
    assert_eq!(
        case.with("witnesses", json!([[0, 4, 2], [1, 4, 1]])).refusal(),
        Refusal::WeakWitness(1, 4)
    );
}

#[test]
fn a_corner_within_rounding_of_the_bound() {
    let mut case = near_tetrahedron();
    case.rays[3] = [-1_000_000_000, -1_000_000_000, 1_000_000_001];
    let answer = |room| case.within(2_f64.sqrt() / 3_000_000_001.0 + room).answer();
    assert_eq!([2e-16, 5e-17].map(answer), [Ok(true), Err(Refusal::MeshCornerTooFar(1))]);
}
