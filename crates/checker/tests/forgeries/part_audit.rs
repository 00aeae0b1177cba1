//! For each condition of the audit of a part, a certificate that breaks that one alone.

use laguerre_checker::Refusal::{self, CellsUnpaired, NoSuchFault, NotExact, OutsideRegion};
use laguerre_checker::{Circles, verify_audit};
use serde_json::{Value, json};

use crate::audit::Floats;
use crate::case::{CORNERS, Case, PLANES};
use crate::near_tetrahedron;

/// Circle 0 has no cell, and circles 2 and 3 are past the end. Cell 1 has two corners of its region,
/// and vertex 4, which is `7.07e-7·overhang` outside the edge between them.
fn lone(overhang: i64) -> Case {
    let rays = [&CORNERS[..], &[[2_000_000, overhang * 2, 0], [1, -1, 1]]].concat();
    Case::part(&rays, json!([[], [0, 4, 1, 5]]), "matches")
        .with("format", json!("laguerre-partial-audit/1"))
        .with("owners", json!([0, 1, 2, 3]))
        .with("diagram", near_tetrahedron().certificate["diagram"].clone())
}

fn outside(cell: usize, vertex: usize) -> Value {
    json!({"kind": "outside", "cell": cell, "vertex": vertex})
}

fn differs(case: Case, fault: Value) -> Case {
    case.with("verdict", json!("differs")).with("fault", fault)
}

#[test]
fn the_honest_parts_match() {
    let statement = lone(0).against(&PLANES).unwrap();
    assert!(statement.laguerre && statement.partial);
    assert!(lone(0).within(0.0).against(&PLANES).unwrap().laguerre);
    assert!(lone(0).within(1e-9).against_floats(&Floats::tetrahedron()).unwrap().laguerre);
}

#[test]
fn a_vertex_outside_the_region_of_its_circle() {
    let stray = Err(OutsideRegion(1, 4));
    assert_eq!(lone(1).against(&PLANES), stray);
    assert!(lone(1).within(7.1e-7).against(&PLANES).is_ok());
    assert_eq!(lone(1).within(7e-7).against(&PLANES), stray);
    assert_eq!(lone(1).within(7e-7).against_floats(&Floats::tetrahedron()), stray);
}

#[test]
fn a_cell_in_the_region_of_another_circle() {
    let mut moved = lone(0);
    moved.cells.swap(0, 1);
    assert_eq!(moved.against(&PLANES), Err(OutsideRegion(0, 5)));
}

#[test]
fn an_exact_match_of_a_part_that_is_not_exact() {
    for case in [lone(0), lone(0).within(0.0)] {
        assert_eq!(case.with_slack(1e-15).against(&PLANES), Err(NotExact));
        assert_eq!(case.against_floats(&Floats::tetrahedron()), Err(NotExact));
    }
}

#[test]
fn a_circle_that_cuts_the_cell_left_out_or_passed_off_as_hidden() {
    let five = [&PLANES[..], &[[9, 0, 0, 1]]].concat();
    assert_eq!(lone(0).against(&five), Err(Refusal::CircleList));
    let hidden = lone(0).with("hidden", json!([[4, [0, 1]]]));
    assert_eq!(hidden.against(&five), Err(Refusal::NotHidden(4)));
}

#[test]
fn the_audit_of_a_part_in_a_plane() {
    let (case, circles) = (lone(0), PLANES.map(|plane| plane.map(Into::into)));
    let mut mesh = case.mesh();
    mesh.lay_flat(1.0);
    let outcome = verify_audit(&mesh, &Circles::Planes(circles.to_vec()), &case.parsed());
    assert_eq!(outcome, Err(Refusal::NotAnAudit));
}

/// Circle 0 is hidden and circle 5 repeats circle 2, so no cell has the number of its region.
#[test]
fn cells_with_no_region_of_their_own() {
    let planes = [&[[0, 0, 0, 1]], &PLANES[..], &PLANES[1..2]].concat();
    let with_cells = |places: &[usize], overhang, ring: &[usize]| {
        let cell = |place| if places.contains(&place) { ring.to_vec() } else { Vec::new() };
        Case { cells: (0..7).map(cell).collect(), ..lone(overhang) }
            .with("owners", json!([1, 2, 3, 4]))
            .with("hidden", json!([[0, [1, 2, 3, 4]], [5, [2]]]))
    };
    let (ring, unpaired) = ([0, 4, 1, 5], json!({"kind": "unpaired"}));
    for place in [2, 5] {
        let honest = with_cells(&[place], 0, &ring);
        assert!(honest.against(&planes).unwrap().laguerre);
        assert!(!honest.has(&planes, unpaired.clone()));
        assert!(!honest.has(&planes, outside(place, 5)));
        assert!(with_cells(&[place], 1, &ring).has(&planes, outside(place, 4)));
    }
    for forged in [&[0][..], &[6], &[2, 5]].map(|places| with_cells(places, 0, &ring)) {
        assert_eq!(forged.against(&planes), Err(CellsUnpaired));
        assert!(!forged.has(&planes, outside(2, 99)));
        // That says nothing of how far any cell is from a region.
        let proved = differs(forged.within(1e-3), unpaired.clone()).against(&planes).unwrap();
        assert!(proved.unpaired && !proved.laguerre && proved.bound.is_none());
    }
    // What is no cell neither matches nor differs.
    for (cell, ring) in [(2, &[0, 1][..]), (2, &[0, 1, 99]), (0, &[])] {
        let malformed = with_cells(&[cell], 0, ring);
        assert_eq!(malformed.against(&planes), Err(Refusal::NotACell(cell)));
        assert!(!malformed.has(&planes, unpaired.clone()));
        assert!(!malformed.has(&planes, outside(2, 99)));
    }
}

#[test]
fn a_fault_of_a_vertex_that_is_inside_or_within_the_radius_or_the_slack() {
    let is_outside = |case: Case| case.has(&PLANES, outside(1, 4));
    assert!(is_outside(lone(1)) && !is_outside(lone(0)) && !is_outside(lone(-1)));
    assert!(is_outside(lone(1).within(7e-7)) && !is_outside(lone(1).within(7.1e-7)));
    assert!(is_outside(lone(1).with_slack(7e-7)) && !is_outside(lone(1).with_slack(7.1e-7)));
    assert!(!is_outside(lone(1).within(4e-7).with_slack(4e-7)));
    assert!(!is_outside(lone(1).within(1e-7).with("bound", json!(7.1e-7))));
    assert!(!lone(0).within(1e-9).has(&PLANES, outside(1, 5)));
}

#[test]
fn a_fault_that_is_within_the_rounding_of_float_circles() {
    let mut case = differs(lone(1), outside(1, 4));
    assert!(!case.against_floats(&Floats::tetrahedron()).unwrap().laguerre);
    case.rays[4] = [1 << 56, 1, 0];
    assert!(!case.against(&PLANES).unwrap().laguerre);
    assert_eq!(case.against_floats(&Floats::tetrahedron()), Err(NoSuchFault));
}

#[test]
fn a_fault_of_another_cell_or_of_a_vertex_that_the_cell_lacks() {
    let mut two = lone(0);
    two.cells[0] = vec![0, 1, 2];
    assert!(two.against(&PLANES).unwrap().laguerre);
    for [cell, vertex] in [[0, 5], [1, 2], [0, 2], [1, 5], [1, 99], [99, 4]] {
        assert!(!two.has(&PLANES, outside(cell, vertex)));
    }
}

#[test]
fn a_fault_of_a_whole_mesh_for_that_of_a_part_and_the_other_way_round() {
    for fault in [json!({"kind": "open"}), json!({"kind": "inexact"}), Value::Null] {
        assert!(!lone(0).has(&PLANES, fault));
    }
    let whole = lone(1).with("format", json!("laguerre-audit/1"));
    assert!(!whole.has(&PLANES, outside(1, 4)));
}
