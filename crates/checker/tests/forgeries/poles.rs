//! Poles that are not those of the circles, and ties that are none.

use laguerre_checker::Refusal::{self, NotHidden, PoleTooFar};
use laguerre_checker::file::{AngleUnit, Points, Sites};
use laguerre_checker::{Circles, FloatCircles};
use num_bigint::BigInt;
use serde_json::json;

use crate::as_read::Read;
use crate::audit::{audited, matching};
use crate::case::{PLANES, digits};
use crate::whole_cells::halves;

const BITS: u32 = 120;

/// Poles on the grid, with a claim of every tie, which the checker must not heed.
struct Grid(Vec<[BigInt; 3]>);

impl FloatCircles for Grid {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn pole(&self, circle: usize, _: u32) -> [BigInt; 3] {
        self.0[circle].clone()
    }

    fn are_tied(&self, _: &[usize]) -> bool {
        true
    }
}

/// `±√(top / bottom)` on the grid, for each `top` with its sign.
fn roots(tops: [i64; 3], bottom: i64) -> [BigInt; 3] {
    tops.map(|top| ((BigInt::from(top.abs()) << (2 * BITS)) / bottom).sqrt() * top.signum())
}

/// The equator against two circles about the poles, whose diagram it is whatever their radii.
fn about_the_poles(sites: &Sites, heights: [BigInt; 2]) -> Result<bool, Refusal> {
    let case = audited(halves(&[[1, 0, 0], [0, 1, 0], [-1, -1, 0]])).with("bits", json!(BITS));
    let [north, south] = heights;
    let grid = Grid([north, -south].map(|z| [0.into(), 0.into(), z]).into());
    Read::exact(case)
        .audited(Some(sites), &Circles::Floats(&grid))
        .map(|statement| statement.laguerre)
}

fn with_radii(radii: [f64; 2], unit: AngleUnit) -> Sites {
    Sites::new(Points::Degrees(vec![[10.0, 90.0], [0.0, -90.0]]), Some((radii.into(), unit)))
}

fn steps(count: i64) -> BigInt {
    BigInt::from(count) << BITS
}

#[test]
fn a_pole_that_is_two_steps_off() {
    let sites = with_radii([0.0, 60.0], AngleUnit::Degrees);
    let off_by = |off: i64| about_the_poles(&sites, [steps(1), steps(2) + off]);
    assert_eq!([-1, 0, 1].map(off_by), [Ok(true), Ok(true), Ok(true)]);
    assert_eq!([-2, 2, 1 << 60].map(off_by), [(); 3].map(|()| Err(PoleTooFar(1))));
}

#[test]
fn a_radius_in_another_unit_than_its_own() {
    let rounded = [
        (60_f64.to_radians(), AngleUnit::Radians),
        (60.0, AngleUnit::Metres),
        (6671.7048, AngleUnit::Kilometres),
    ];
    for (radius, unit) in rounded {
        assert_eq!(
            about_the_poles(&with_radii([0.0, radius], unit), [steps(1), steps(2)]),
            Err(PoleTooFar(1))
        );
    }
}

#[test]
fn radii_that_are_passed_off_as_equal_or_are_a_quarter_turn() {
    let as_points =
        |radii| about_the_poles(&with_radii(radii, AngleUnit::Degrees), [steps(1), steps(1)]);
    assert_eq!([[0.0, 0.0], [89.9, 89.9]].map(as_points), [Ok(true), Ok(true)]);
    assert_eq!(as_points([0.0, 1e-9]), Err(PoleTooFar(1)));
    for radius in [90.0, 120.0, f64::NAN] {
        assert_eq!(as_points([radius; 2]), Err(PoleTooFar(0)));
    }
    let beyond = with_radii([0.0, 120.0], AngleUnit::Degrees);
    assert_eq!(about_the_poles(&beyond, [steps(1), steps(-2)]), Err(PoleTooFar(1)));
}

#[test]
fn centres_that_are_none_or_too_few() {
    let as_points =
        |centres, radii| about_the_poles(&Sites::new(centres, radii), [steps(1), steps(1)]);
    let with_south = |south| Points::Cartesian(vec![[0.0, 0.0, 1e300], south]);
    assert_eq!(as_points(with_south([0.0, 0.0, -5e-324]), None), Ok(true));
    for south in [[0.0; 3], [0.0, 0.0, 1.0], [1e-30, 0.0, -1.0], [0.0, f64::NAN, -1.0]] {
        assert_eq!(as_points(with_south(south), None), Err(PoleTooFar(1)));
    }
    assert_eq!(as_points(Points::Cartesian(vec![[0.0, 0.0, 1.0]]), None), Err(PoleTooFar(1)));
    assert_eq!(
        as_points(with_south([0.0, 0.0, -1.0]), Some((vec![0.1], AngleUnit::Radians))),
        Err(PoleTooFar(1))
    );
    assert_eq!(as_points(Points::Planar(vec![[0.0; 2]; 2]), None), Err(PoleTooFar(0)));
    let grid = Grid(vec![roots([1, 1, 1], 3); 4]);
    assert_eq!(Read::exact(matching()).audited(None, &Circles::Floats(&grid)), Err(PoleTooFar(0)));
}

#[test]
fn exact_planes_that_are_not_those_of_equal_circles() {
    let centres = || {
        Points::Cartesian(
            PLANES
                .iter()
                .zip([1.0, 0.1, 3.0, 7.0])
                .map(|(plane, length)| [0, 1, 2].map(|axis| plane[axis] as f64 * length))
                .collect(),
        )
    };
    let with_last = |last: [i64; 4], sites: Sites| {
        let planes = PLANES[..3].iter().chain([&last]).map(|plane| plane.map(Into::into));
        Read::exact(matching()).audited(Some(&sites), &Circles::Planes(planes.collect())).map(drop)
    };
    let equal = || Sites::new(centres(), Some((vec![0.3; 4], AngleUnit::Radians)));
    assert_eq!(with_last([-2, -2, -2, 2], equal()), Ok(()));
    for last in [[-1001, -1001, -1001, 1000], [-1, -1, -5, 3], [1, 1, 1, 1]] {
        assert_eq!(with_last(last, equal()), Err(PoleTooFar(3)));
    }
    let unequal = Sites::new(centres(), Some((vec![0.3, 0.3, 0.3, 0.31], AngleUnit::Radians)));
    assert_eq!(with_last(PLANES[3], unequal), Err(PoleTooFar(0)));
    assert_eq!(
        with_last(PLANES[3], Sites::new(Points::Degrees(vec![[0.0; 2]; 4]), None)),
        Err(PoleTooFar(0))
    );
}

/// Circles 0 and 1 have a cell, and circle 2 is said to be hidden by these. Their edge runs through
/// the two `rim` points. The mesh has no cells, and so differs if all that is so.
fn is_hidden(
    sites: Sites,
    poles: [[BigInt; 3]; 3],
    around: &[usize],
    [u, v]: [[i64; 3]; 2],
) -> Result<(), Refusal> {
    let rim = [u, v, u.map(|x| -x), v.map(|x| -x)].map(digits);
    let mut case = audited(halves(&[[1, 0, 0]]))
        .with("bits", json!(BITS))
        .with("hidden", json!([[2, around]]));
    case.certificate["diagram"] =
        json!({"corners": [], "rays": rim, "cells": [[0, 1, 2, 3], [3, 2, 1, 0]]});
    case.cells.clear();
    let read = Read::exact(case).differing(json!({"kind": "unpaired"}));
    read.audited(Some(&sites), &Circles::Floats(&Grid(poles.into()))).map(drop)
}

/// Both poles of circles 0 and 1 have the same `x` and `z`.
const MERIDIAN: [[i64; 3]; 2] = [[1, 0, 0], [0, 0, 1]];

#[test]
fn a_pole_that_is_on_a_line_only_to_the_bits_of_the_grid() {
    // Circles through the point `(1, 0, 0)` have their poles on the plane `x = 1`.
    for (degrees, tops, bottom) in [(45.0, 1, 1), (60.0, 3, 1), (30.0, 1, 3)] {
        let poles = || {
            [[bottom, tops, 0], [bottom, -tops, 0], [bottom, 0, 0]].map(|tops| roots(tops, bottom))
        };
        let with_last = |latitude: f64, radius: f64| {
            let centres = Points::Degrees(vec![[degrees, 0.0], [-degrees, 0.0], [720.0, latitude]]);
            let radii = (vec![degrees, degrees, radius], AngleUnit::Degrees);
            is_hidden(Sites::new(centres, Some(radii)), poles(), &[0, 1], MERIDIAN)
        };
        assert_eq!(with_last(0.0, 0.0), Ok(()));
        assert_eq!(
            [with_last(1e-60, 0.0), with_last(0.0, 1e-30)],
            [Err(NotHidden(2)), Err(NotHidden(2))]
        );
    }
}

#[test]
fn a_length_that_cancels_a_cosine_only_nearly() {
    // The first two poles are `(1, ±1, 0)`, since `√2·cos 45° = 1`.
    let with_last = |last: [f64; 3]| {
        let centres = Points::Cartesian(vec![[1.0, 1.0, 0.0], [3.0, -3.0, 0.0], last]);
        let sites = Sites::new(centres, Some((vec![45.0, 45.0, 0.0], AngleUnit::Degrees)));
        is_hidden(sites, [1, -1, 0].map(|y| roots([1, y, 0], 1)), &[0, 1], MERIDIAN)
    };
    assert_eq!(with_last([1.0, 0.0, 0.0]), Ok(()));
    assert_eq!(
        [[1.0, 0.0, 1e-60], [1.0, 1e-60, 0.0]].map(with_last),
        [Err(NotHidden(2)), Err(NotHidden(2))]
    );
}

#[test]
fn a_circle_that_repeats_another_only_to_the_bits_of_the_grid() {
    let poles = || [[0, 1, 0], [0, -1, 0], [0, 1, 0]].map(|tops| roots(tops, 1));
    let repeats = |centres| is_hidden(Sites::new(centres, None), poles(), &[0], MERIDIAN);
    let in_degrees = |last| Points::Degrees(vec![[90.0, 0.0], [-90.0, 0.0], last]);
    let in_space = |last| Points::Cartesian(vec![[0.0, 1.0, 0.0], [0.0, -1.0, 0.0], last]);
    assert_eq!(
        [in_degrees([-270.0, 0.0]), in_degrees([-90.0, 180.0]), in_space([0.0, 0.7, 0.0])]
            .map(repeats),
        [Ok(()), Ok(()), Ok(())]
    );
    assert_eq!(
        [in_degrees([90.0, 1e-60]), in_space([1e-60, 1.0, 0.0])].map(repeats),
        [Err(NotHidden(2)), Err(NotHidden(2))]
    );
}

#[test]
fn the_long_pole_of_a_radius_next_to_a_quarter_turn() {
    // `2^120 / cos r`, from mpmath.
    let truth: BigInt = "5359224036513293793205351615821506041572077901675372".parse().unwrap();
    let sites = with_radii([0.0, 90_f64.next_down()], AngleUnit::Degrees);
    let is_refused =
        |off: i64| about_the_poles(&sites, [steps(1), &truth + off]) == Err(PoleTooFar(1));
    assert_eq!([-3, -1, 1, 3].map(is_refused), [true, false, false, true]);
}
