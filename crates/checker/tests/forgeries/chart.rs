//! A planar mesh that is laid on the sphere by another chart than its own.

use laguerre_checker::Refusal::{MovedTooFar, NotACell, NotAnAudit, NotOnSphere, OutsideRegion};
use laguerre_checker::file::Points;
use laguerre_checker::verify;
use serde_json::json;

use crate::as_read::{Read, lists, rays};
use crate::case::{Case, PLANES, tetrahedron};
use crate::inside::pair;

/// The box of these is 14.5 wide, so the chart has its centre at `(1007.25, -20)` and `L = 512`.
const POINTS: [[f64; 2]; 5] =
    [[1007.25, -23.0], [1007.25, -17.0], [1014.5, -20.0], [1000.0, -20.0], [1007.25, -20.0]];

/// The certificate puts the edge between the two cells at `x = x₀`.
fn laid(points: &[[f64; 2]], [x0, y0, height]: [f64; 3]) -> Read {
    let ray = |&[x, y]: &[f64; 2]| [x - x0, y - y0, height].map(|value| (value * 1048576.0) as i64);
    let case = Case { rays: points.iter().map(ray).collect(), ..pair(0).within(1e-3) };
    Read::floats(case, Points::Planar(points.to_vec()), 1e-15)
}

#[test]
fn rays_from_another_centre_or_height() {
    let statement = laid(&POINTS, [1007.25, -20.0, 512.0]).outcome().unwrap();
    assert!(statement.laguerre && statement.planar);
    for chart in [
        [1007.250001, -20.0, 512.0],
        [1007.25, -20.000002, 512.0],
        [1007.25, -20.0, 1024.0],
        [1007.25, -20.0, 256.0],
    ] {
        assert_eq!(laid(&POINTS, chart).answer(), Err(MovedTooFar(0)));
    }
}

#[test]
fn the_height_follows_the_longer_side_or_the_offset() {
    let with = |point: [f64; 2], number: usize| {
        let mut points = POINTS;
        points[number] = point;
        points
    };
    assert_eq!(laid(&with([1007.25, -8.25], 1), [1007.25, -15.625, 1024.0]).answer(), Ok(true));
    assert_eq!(laid(&with([1007.25, -8.5], 1), [1007.25, -15.75, 512.0]).answer(), Ok(true));
    let far = POINTS.map(|[x, y]| [x, y - 2e13]);
    assert_eq!(laid(&far, [1007.25, -20.0 - 2e13, 2048.0]).answer(), Ok(true));
}

#[test]
fn a_length_is_held_against_the_checkers_own_height() {
    let mut points = POINTS;
    points[4][0] -= 0.5;
    let within = |length| {
        laid(&points, [1007.25, -20.0, 512.0]).edited(|read| read.case = read.case.within(length))
    };
    assert_eq!(
        [0.506, 0.504].map(|length| within(length).answer()),
        [Ok(true), Err(OutsideRegion(0, 4))]
    );
}

#[test]
fn the_format_says_whether_unused_points_count() {
    let points = [&POINTS[..], &[[1007.25, 77.0]]].concat();
    let [of_used, of_all] =
        [[1007.25, -20.0, 512.0], [1007.25, 27.0, 4096.0]].map(|chart| laid(&points, chart));
    let newer = |read: &Read| {
        read.edited(|read| read.case.certificate["format"] = json!("laguerre-partial/2"))
    };
    assert_eq!([of_all.answer(), newer(&of_used).answer()], [Ok(true), Ok(true)]);
    assert_eq!(
        [of_used.answer(), newer(&of_all).answer()],
        [Err(MovedTooFar(0)), Err(MovedTooFar(0))]
    );

    for lost in [f64::NAN, 1e150] {
        let read = of_used.edited(|read| {
            read.mesh.points = Points::Planar([&POINTS[..], &[[0.0, lost]]].concat())
        });
        assert_eq!([read.answer(), newer(&read).answer()], [Err(MovedTooFar(5)), Ok(true)]);
    }
    let empty = newer(&of_used).edited(|read| read.mesh.cells = lists(json!([[]])));
    assert_eq!(empty.answer(), Err(NotACell(0)));
}

#[test]
fn exact_points_get_the_chart_of_their_doubles() {
    // The edge of the certificate is the line `x - x₀ = 128·(y - y₀) + L`, so all three have to be right.
    let edge =
        [[512, 0, 512], [128, 1, 0], [-512, 0, -512], [-128, -1, 0]].map(crate::case::digits);
    let with_scale = |scale: i64, overhang: i64| {
        // The box is from `(-10, -30)` to `(2, -18)`.
        let points =
            [[-4, -28, 1], [-4, -28, 1], [-20, -60, 2], [-4, -20, 1], [-10, -18, 1], [2, -30, 1]];
        let mut points = points.map(|point| point.map(|x| x * scale));
        points[0][0] -= overhang;
        let mut read = Read::exact(pair(0).planes(&[[1, -128, -1, 1], [-1, 128, 1, 1]]));
        read.case.certificate["diagram"]["rays"] = json!(edge);
        read.mesh.points = Points::ExactPlanar(rays(&points));
        read.mesh.cells = lists(json!([[0, 2, 5], [1, 3, 4]]));
        read.answer()
    };
    for scale in [1, 3, 1 << 40] {
        assert_eq!(
            [0, 1].map(|overhang| with_scale(scale, overhang)),
            [Ok(true), Err(OutsideRegion(0, 0))]
        );
    }
}

#[test]
fn the_proof_for_a_sphere_passed_off_as_one_for_a_plane() {
    let whole = laid(&POINTS, [1007.25, -20.0, 512.0]).edited(|read| read.case = tetrahedron());
    assert_eq!(whole.answer(), Err(NotOnSphere));
    let mut flat = tetrahedron().mesh();
    flat.lay_flat(1.0);
    assert_eq!(tetrahedron().on_mesh(flat, verify), Err(NotOnSphere));

    let audit = crate::audit::matching().with("format", json!("laguerre-partial-audit/1"));
    let unpaired = whole.edited(|read| read.case = audit).differing(json!({"kind": "unpaired"}));
    assert_eq!(unpaired.against(&PLANES), Err(NotAnAudit));
}
