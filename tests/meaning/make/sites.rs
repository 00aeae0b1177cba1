//! Two to eight circles, most of them placed so that their diagram has long edges or thin cells.

use std::f64::consts::{FRAC_PI_2, TAU};

use laguerre::exact::Xyz;

use super::choose::{Choose, at};

pub struct Sites {
    pub centres: Vec<Xyz>,
    pub radii: Vec<f64>,
}

impl Sites {
    pub fn points(centres: Vec<Xyz>) -> Self {
        Self { radii: vec![0.0; centres.len()], centres }
    }
}

/// Some circles, and the name of their family.
pub fn sites(dice: &mut impl Choose) -> (&'static str, Sites) {
    let count = 2 + dice.below(7);
    let (family, centres) = match dice.below(9) {
        0 => ("scattered", (0..count).map(|_| dice.direction()).collect()),
        1..=3 => ("near one circle", near_one_circle(dice, count)),
        4 => ("clustered", clustered(dice, count)),
        5 => ("slivers", slivers(dice, count)),
        6 => ("near-hemispheres", in_a_short_row(dice, count)),
        7 => return ("nearly one circle", nearly_one_circle(dice, count)),
        _ => return ("near-hemispheres", with_a_belt(dice, count)),
    };
    let mut sites = Sites::points(centres);
    if dice.one_in(3) {
        let largest = if dice.one_in(2) { dice.small(1, 8) } else { 1.2 * dice.fraction() };
        sites.radii.fill_with(|| largest * dice.fraction());
    }
    (family, sites)
}

/// Many of their poles are exactly tied, as only the degrees themselves show: `cos 60°` is a half.
pub fn in_whole_degrees(dice: &mut impl Choose) -> Sites {
    let (count, step) = (2 + dice.below(7), dice.pick(&[90.0_f64, 45.0, 30.0]));
    let quarter = (90.0 / step) as usize;
    let centre = |_| {
        let [east, north] =
            [4 * quarter, 2 * quarter + 1].map(|steps| step * dice.below(steps) as f64);
        at(east.to_radians(), (north - 90.0).to_radians())
    };
    let mut sites = Sites::points((0..count).map(centre).collect());
    sites.radii.fill_with(|| dice.pick(&[0.0_f64, 0.0, 30.0, 45.0, 60.0]).to_radians());
    sites
}

/// Large circles that differ by little, so that the last digit of a radius moves their edges far.
fn nearly_one_circle(dice: &mut impl Choose, count: usize) -> Sites {
    let (middle, radius, size) = (dice.direction(), 0.2 + dice.fraction(), dice.small(3, 10));
    let centres = (0..count).map(|_| (middle + dice.direction() * size).unit()).collect();
    Sites { centres, radii: (0..count).map(|_| radius + 0.3 * size * dice.signed()).collect() }
}

/// Ascending, within one turn, and evenly spaced or not.
pub fn longitudes(dice: &mut impl Choose, count: usize) -> Vec<f64> {
    let (span, slack) = (dice.pick(&[TAU, TAU, 3.0, 0.5]), dice.pick(&[0.9, 0.9, 0.0]));
    (0..count).map(|k| span * (k as f64 + slack * dice.fraction()) / count as f64).collect()
}

/// Their cells are lunes, or nearly.
fn near_one_circle(dice: &mut impl Choose, count: usize) -> Vec<Xyz> {
    let latitude = if dice.one_in(2) { 1.5 * dice.signed() } else { 0.0 };
    let off = if dice.one_in(12) { 0.0 } else { dice.small(3, 16) };
    let longitudes = longitudes(dice, count);
    longitudes.into_iter().map(|longitude| at(longitude, latitude + off * dice.signed())).collect()
}

fn clustered(dice: &mut impl Choose, count: usize) -> Vec<Xyz> {
    let (middle, size, strays) = (dice.direction(), dice.small(1, 13), dice.pick(&[0, 0, 1, 2]));
    let place = |k| match k < strays {
        true => dice.direction(),
        false => (middle + dice.direction() * size).unit(),
    };
    (0..count).map(place).collect()
}

/// Rows of three that are close together, so that the middle one is squeezed.
fn slivers(dice: &mut impl Choose, count: usize) -> Vec<Xyz> {
    let mut centres = Vec::new();
    while centres.len() < count {
        let (middle, step) = (dice.direction(), dice.direction() * dice.small(2, 12));
        let steps = dice.pick(&[&[0.0, 1.0, -1.0][..], &[0.0]]);
        centres.extend(steps.iter().map(|&k| (middle + step * k).unit()));
    }
    centres.truncate(count);
    centres
}

/// The two at the ends take nearly half the sphere each.
fn in_a_short_row(dice: &mut impl Choose, count: usize) -> Vec<Xyz> {
    let step = dice.small(1, 10);
    let off = step * dice.small(1, 12);
    (0..count).map(|k| at(step * (k as f64 + 0.5 * dice.fraction()), off * dice.signed())).collect()
}

/// Two circles that are nearly great, and points round the belt between them.
fn with_a_belt(dice: &mut impl Choose, count: usize) -> Sites {
    let width = dice.small(1, 12);
    let belt = longitudes(dice, count - 2).into_iter().map(|longitude| at(longitude, 0.0));
    let tilt = width * dice.pick(&[0.0, 0.5, 3.0]);
    let caps = [Xyz([0.0, 0.0, 1.0]), Xyz([tilt, 0.0, -1.0])];
    let mut sites = Sites::points(caps.into_iter().chain(belt).collect());
    sites.radii[..2].fill(FRAC_PI_2 - width);
    sites
}
