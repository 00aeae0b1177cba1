//! A mesh that is said not to close, and that some weld may close.

use serde_json::json;

use crate::as_read::{Read, lists, with_copy};
use crate::audit::{exactly, matching};
use crate::case::{CORNERS, Case, PLANES};

fn is_open(case: &Case, ends: [usize; 2]) -> bool {
    case.has(&PLANES, json!({"kind": "open", "ends": ends}))
}

/// The copy is 4.714e-7 rad off.
fn ajar() -> Case {
    with_copy(matching(), [1_000_000, 1_000_000, 1_000_001])
}

#[test]
fn copies_that_are_within_twice_the_radius_and_the_slack() {
    for ends in [[4, 1], [1, 4], [0, 2]] {
        assert!(is_open(&ajar().within(2.35e-7), ends));
        assert!(!is_open(&ajar().within(2.36e-7), ends));
        assert!(is_open(&ajar().within(1e-7).with_slack(1.35e-7), ends));
        assert!(!is_open(&ajar().within(1e-7).with_slack(1.36e-7), ends));
    }
}

#[test]
fn an_edge_that_has_a_twin_or_is_no_edge() {
    for ends in [[1, 2], [4, 3], [4, 0], [4, 4], [4, 5]] {
        assert!(!is_open(&ajar().within(1e-9), ends), "{ends:?}");
    }
    assert!(!ajar().within(1e-9).has(&PLANES, json!({"kind": "open"})));
}

#[test]
fn exact_copies_of_one_direction() {
    assert!(!is_open(&with_copy(exactly(), [7, 7, 7]), [4, 1]));
    let barely = with_copy(exactly(), [1 << 62, 1 << 62, (1 << 62) + 1]);
    assert!(is_open(&barely, [4, 1]));
    assert!(!is_open(&barely.with_slack(1e-30), [4, 1]) && !is_open(&barely.within(1e-30), [4, 1]));
}

#[test]
fn an_edge_that_may_collapse() {
    let mut case = ajar();
    case.cells[0] = vec![0, 4, 1, 2];
    assert!(is_open(&case.within(2.35e-7), [0, 4]) && !is_open(&case.within(2.36e-7), [0, 4]));
    assert!(!is_open(&case.within(1.0).with_slack(1.0), [0, 4]));
}

#[test]
fn an_edge_of_three_cells_or_a_cell_of_two_vertices() {
    let mut crowded = matching();
    crowded.cells[3] = vec![0, 1, 2];
    assert!(
        is_open(&crowded, [0, 1]) && !is_open(&crowded, [0, 3]) && !is_open(&matching(), [0, 1])
    );
    crowded.cells[3] = vec![0, 1];
    assert!(crowded.has(&PLANES, json!({"kind": "open"})));
}

#[test]
fn cells_that_a_hint_has_left_open() {
    let open = |read: &Read| read.differing(json!({"kind": "open"})).against(&PLANES).is_ok();
    let read = Read::exact(ajar().within(1e-9)).edited(|read| read.hints.open_edge = Some([4, 1]));
    assert!(open(&read));
    assert!(!open(&read.edited(|read| read.hints.welds = vec![[0, 0]])));

    // One cone's ring has a ray of its edge that the other's leaves out.
    let mut cones = Read::exact(Case { rays: [&CORNERS[..], &[[1, 0, 0]]].concat(), ..exactly() });
    cones.mesh.cells = lists(json!([[0, 1, 2, 4], [0, 1, 3, 4], [0, 2, 3], [1, 2, 3]]));
    cones.hints.boundaries = lists(json!([[0, 4, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]));
    (cones.mesh.cones, cones.hints.open_edge) = (true, Some([0, 4]));
    let refusal = cones.differing(json!({"kind": "open"})).against(&PLANES);
    assert_eq!(refusal, Err(laguerre_checker::Refusal::NoSuchFault));
}
