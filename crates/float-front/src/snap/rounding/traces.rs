//! The rounding that numbers had before they were wrapped, converted or scaled in doubles.

use std::f64::consts::{PI, TAU};

use laguerre_exact_core::Xyz;

use super::digits::{Digits, could_be_single, decimal_form};
use super::lattice;

/// With fewer distinct values than this, round ones may be chance or design.
const FEWEST: usize = 8;
/// Numbers that are rounder than this share of a radian were chosen so.
const COARSEST: f64 = 1e-3;
/// What a few operations on angles of up to two turns can add, in radians.
const NOISE: f64 = 4e-15;
/// The radii that models give the Earth, in metres.
const EARTH: [f64; 5] = [6_371_000.0, 6_371_008.8, 6_371_220.0, 6_371_229.0, 6_378_137.0];

/// The rounding in radians of longitudes and latitudes whose unit is `per_radian` to a radian. Each
/// is judged by itself, in either unit, a turn away, and as a colatitude. `doubt` widens the noise.
pub(super) fn of_angles(points: &[[f64; 2]], per_radian: f64, doubt: f64) -> f64 {
    let (noise, mut packed, mut found) = (NOISE * doubt, Vec::new(), 0.0_f64);
    for axis in 0..2 {
        let values: Vec<_> = points.iter().map(|point| point[axis]).collect();
        let distinct = lattice::distinct(&values, noise * per_radian);
        let lattice = lattice::find(&distinct, noise * per_radian);
        if distinct.len() < FEWEST || lattice.is_some_and(|it| it.is_full) {
            continue;
        }
        packed.extend(lattice.map(|it| 0.5 * it.step / per_radian));
        for (radian, turn) in [(1.0, TAU), (180.0 / PI, 360.0)] {
            let shifts =
                if axis == 0 { [0.0, turn, -turn] } else { [0.0, -turn / 4.0, turn / 4.0] };
            let error = restored(&distinct, radian / per_radian, &shifts, noise * radian) / radian;
            found = found.max(plausible(error, lattice.map(|it| it.step / per_radian)));
        }
    }
    // One axis on a lattice is common by design; both are so when integers were unpacked.
    match packed[..] {
        [lon, lat] if lon.max(lat) <= COARSEST => found.max(lon).max(lat),
        _ => found,
    }
}

/// The rounding in radians of points about `radius` from the origin. Each axis is judged by itself,
/// at this radius, at 1 and at the Earth's, and the points are judged as angles.
pub(super) fn of_points(points: &[[f64; 3]], radius: f64) -> f64 {
    let mean = points.iter().map(|&it| Xyz(it).length()).sum::<f64>() / points.len() as f64;
    let typed = [4, 7].map(|digits| format!("{mean:.*e}", digits - 1).parse().unwrap_or(mean));
    let earths = || EARTH.into_iter().flat_map(|it| [it, it / 1e3]);
    let is_unit = (mean - 1.0).abs() < COARSEST;
    let mut scales: Vec<_> = match is_unit {
        true => earths().collect(),
        false => earths()
            .filter(|it| (it / mean - 1.0).abs() < COARSEST)
            .chain(typed)
            .map(f64::recip)
            .collect(),
    };
    scales.push(1.0);
    let mut found = 0.0_f64;
    for axis in 0..3 {
        let values: Vec<_> = points.iter().map(|point| point[axis]).collect();
        let distinct = lattice::distinct(&values, NOISE * radius);
        let lattice = lattice::find(&distinct, NOISE * radius);
        if distinct.len() < FEWEST || lattice.is_some_and(|it| it.is_full) {
            continue;
        }
        for &scale in &scales {
            let size = radius * scale;
            let error = restored(&distinct, scale, &[0.0], NOISE * size) / size;
            found = found.max(plausible(error, lattice.map(|it| it.step / radius)));
        }
    }
    // Near a pole the longitude that a point came from is lost.
    let angles = points.iter().map(|&it| Xyz(it).lon_lat()).filter(|it| it[1].abs() < 80.0);
    found.max(of_angles(&angles.collect::<Vec<_>>(), 180.0 / PI, 2.0))
}

/// A rounding, or 0 if the numbers are so round, or lie on so much wider a step, that they were chosen.
fn plausible(error: f64, step: Option<f64>) -> f64 {
    if error <= COARSEST && step.is_none_or(|step| step < 8.0 * error) { error } else { 0.0 }
}

/// The rounding of `value · scale + shift`, if for each value some shift brings that within `noise`
/// of a single-precision number, or for each of a short decimal. Otherwise 0.
fn restored(values: &[f64], scale: f64, shifts: &[f64], noise: f64) -> f64 {
    let candidates = |value: f64| shifts.iter().map(move |shift| value * scale + shift);
    let single = |value: f64| {
        // Its shortest form shows if it was a short decimal before it was stored.
        let narrow = Some(value as f32).filter(|&it| (f64::from(it) - value).abs() <= noise);
        let widened = narrow.and_then(|it| format!("{it:e}").parse().ok());
        let printed = || short(value, noise).filter(|&it| could_be_single(it, decimal_form(it).0));
        widened.or_else(printed)
    };
    let singles = values.iter().map(|&value| candidates(value).find_map(single));
    let decimals = values.iter().map(|&value| {
        candidates(value).filter_map(|it| short(it, noise)).min_by_key(|&it| decimal_form(it).0)
    });
    let error = |found: Option<Vec<f64>>| found.map_or(0.0, |it| Digits::of(&it).likely_error());
    error(singles.collect()).max(error(decimals.collect()))
}

/// The decimal within `noise` of a value, if it ends some places before the noise starts.
fn short(value: f64, noise: f64) -> Option<f64> {
    let places = (-libm::log10(100.0 * noise)).floor().clamp(0.0, 30.0) as usize;
    format!("{value:.places$}").parse().ok().filter(|it: &f64| (it - value).abs() <= noise)
}
