//! A ring that is not the boundary of its cone, or a cone on the other side of it.

use laguerre_checker::Refusal::{ConeFacesAway, MovedTooFar, NoSuchFault, NotTheCone};
use laguerre_checker::file::Points;
use serde_json::{Value, json};

use crate::as_read::{Read, doubles, lists, rays, with_copy};
use crate::audit::audited;
use crate::case::{CORNERS, Case, faces, tetrahedron};
use crate::inside::pair;
use crate::whole_cells::{HALVES, halves};

fn as_cones(read: Read, cones: Value, boundaries: Value) -> Read {
    read.edited(|read| {
        (read.mesh.cells, read.mesh.cones, read.hints.boundaries) =
            (lists(cones), true, lists(boundaries));
    })
}

/// The equator, and then a ray to its north and one to its south.
fn equator() -> Case {
    let mut case = halves(&[[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]);
    case.rays.extend([[1, 1, 1], [0, 0, -1]]);
    case
}

/// Two half-spaces, each on the side of this ray, with their true boundaries.
fn half_spaces(read: Read, sides: [usize; 2]) -> Read {
    let boundary = |side| if side == 4 { [0, 1, 2, 3] } else { [3, 2, 1, 0] };
    as_cones(read, json!(sides.map(|side| [side, 0, 2, 1, 3])), json!(sides.map(boundary)))
}

#[test]
fn a_half_space_on_the_side_of_the_other_region() {
    let exact = equator().with("within", Value::Null);
    let part = exact.clone().with("format", json!("laguerre-partial/1"));
    for read in [
        Read::exact(exact),
        Read::exact(part),
        Read::exact(equator()),
        Read::cartesian(equator(), 1e-9),
    ] {
        assert_eq!(half_spaces(read.clone(), [4, 5]).answer(), Ok(true));
        assert_eq!(half_spaces(read.clone(), [4, 4]).answer(), Err(ConeFacesAway(1)));
        assert_eq!(half_spaces(read.clone(), [5, 4]).answer(), Err(ConeFacesAway(0)));
        let wound_backwards = json!([[0, 1, 2, 3], [3, 2, 1, 0]]);
        let forged =
            half_spaces(read, [4, 4]).edited(|read| read.hints.boundaries = lists(wound_backwards));
        assert_eq!(forged.answer(), Err(NotTheCone(1)));
    }
}

#[test]
fn half_spaces_that_have_changed_places_differ() {
    for (within, kind) in [(Value::Null, "inexact"), (json!(1e-6), "cover")] {
        let read = Read::exact(audited(equator()).with("within", within));
        let [right, swapped] = [[4, 5], [5, 4]].map(|sides| half_spaces(read.clone(), sides));
        assert!(right.against(&HALVES).unwrap().laguerre);
        assert_eq!(swapped.against(&HALVES), Err(ConeFacesAway(0)));
        assert!(!swapped.differing(json!({"kind": kind})).against(&HALVES).unwrap().laguerre);
        assert_eq!(right.differing(json!({"kind": kind})).against(&HALVES), Err(NoSuchFault));
    }
}

#[test]
fn a_cone_that_is_a_plane_or_all_of_space() {
    let rings = json!([[0, 1, 2, 3], [3, 2, 1, 0]]);
    for first in [json!([0, 1, 2, 3]), json!([0, 1, 2, 3, 4, 4, 5])] {
        let read = as_cones(Read::exact(equator()), json!([first, [0, 1, 2, 3, 5]]), rings.clone());
        assert_eq!(read.answer(), Err(NotTheCone(0)));
    }
}

#[test]
fn a_ring_that_leaves_out_a_ray_or_has_a_foreign_one() {
    let with_first = |ray: [i64; 3], cone: Value| {
        let case = Case { rays: [&CORNERS[..], &[ray]].concat(), ..tetrahedron() };
        as_cones(Read::exact(case), json!([cone, [0, 1, 3], [0, 2, 3], [1, 2, 3]]), faces())
            .answer()
    };
    for inside in [[1, 1, -1], [1, 0, 0], [1000, 1, -1], CORNERS[2]] {
        assert_eq!(with_first(inside, json!([4, 2, 1, 0])), Ok(true));
    }
    for outside in [[1000, -1, 1], [-1, 1000, 1], [-1, -1, -1000]] {
        assert_eq!(with_first(outside, json!([4, 2, 1, 0])), Err(NotTheCone(0)));
    }
    assert_eq!(with_first([1, 1, -1], json!([4, 1, 0])), Err(NotTheCone(0)));
    assert_eq!(with_first([1, 1, -1], json!([])), Err(NotTheCone(0)));
    let three = as_cones(Read::exact(tetrahedron()), faces(), json!(tetrahedron().cells[..3]));
    assert_eq!(three.answer(), Err(NotTheCone(3)));
}

#[test]
fn a_ring_that_is_dented_crossed_or_wound_twice() {
    let with_first = |overhang, ring: Value| {
        as_cones(
            Read::exact(pair(overhang)),
            json!([[0, 1, 2, 4], [0, 1, 3]]),
            json!([ring, [0, 1, 3]]),
        )
        .answer()
    };
    assert_eq!(
        [0, -5].map(|overhang| with_first(overhang, json!([0, 2, 1]))),
        [Ok(true), Ok(true)]
    );
    assert_eq!(with_first(0, json!([0, 2, 1, 4])), Ok(true));
    for start in 0..4 {
        let mut dented = [0, 2, 1, 4];
        dented.rotate_left(start);
        assert_eq!(with_first(-5, json!(dented)), Err(NotTheCone(0)));
    }
    for ring in [
        json!([0, 1, 2]),
        json!([0, 2, 4, 1]),
        json!([0, 2, 1, 0, 2, 1]),
        json!([0, 2, 2, 1]),
        json!([]),
    ] {
        assert_eq!(with_first(0, ring), Err(NotTheCone(0)));
    }
}

#[test]
fn a_float_cone_that_is_put_in_order_by_other_rays_than_its_own() {
    let case = with_copy(tetrahedron().within(1e-3), [1_000_000, 1_000_000, 1_000_001]);
    let cells = json!(case.cells);
    let read = as_cones(Read::cartesian(case, 4.8e-7), cells.clone(), cells)
        .edited(|read| read.hints.welds = vec![[4, 0]]);
    assert_eq!(read.answer(), Ok(true));
    // The first is near the copy alone, and the second near the vertex that stands for it alone.
    for own in [[1_000_000, 1_000_000, 1_000_002], [1_000_000, 1_000_000, 999_999]] {
        let forged =
            read.edited(|read| read.hints.snapped = rays(&[&CORNERS[..], &[own]].concat()));
        assert_eq!(forged.answer(), Err(MovedTooFar(4)));
    }
}

#[test]
fn a_float_cone_with_an_edge_that_the_snap_may_have_turned_over() {
    // The ends of the first edge are 1e-6 rad from opposite.
    let mut case = halves(&[[1, 0, 0], [-1_000_000, 1, 0], [0, -1, 0]]).within(0.5);
    case.rays.extend([[0, 0, 1], [0, 0, -1]]);
    let answer = |slack| {
        let read = Read::floats(case.clone(), Points::Cartesian(doubles(&case.rays)), slack);
        as_cones(read, json!([[0, 1, 2, 3], [0, 1, 2, 4]]), json!([[0, 1, 2], [2, 1, 0]])).answer()
    };
    assert_eq!([1.56e-8, 1.57e-8].map(answer), [Ok(true), Err(NotTheCone(0))]);
}
