//! Lunes drawn directly, which need not be the diagram of any circles.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use laguerre::exact::Xyz;

use super::Sketch;
use super::choose::{Choose, at};
use super::sites::{Sites, longitudes};

/// Sites on the equator, and as many lunes: theirs, or others with the same corners.
pub fn lunes(dice: &mut impl Choose) -> (Sites, Sketch) {
    let count = 2 + dice.below(7);
    let sites = longitudes(dice, count);
    let before = |k: usize| if k == 0 { sites[count - 1] - TAU } else { sites[k - 1] };
    let meridians = match dice.below(3) {
        // Where these span less than half a turn, one lune is wider than a hemisphere.
        0 => longitudes(dice, count),
        _ => (0..count).map(|k| (before(k) + sites[k]) / 2.0).collect(),
    };

    // One meridian may have no point on it. Its course then comes from the tilt of a corner.
    let bare = dice.one_in(2).then(|| dice.below(count));
    let tilt = if bare.is_some() || dice.one_in(4) { dice.small(3, 17) } else { 0.0 };
    let course = meridians[bare.unwrap_or(0)] + dice.pick(&[0.0, 0.0, 0.0, 1e-6, 0.1, 2.0, PI]);
    let south = Xyz([0.0, 0.0, -1.0]);
    let mut points = vec![-south, south + at(course, 0.0) * tilt];

    let (low, gap) = (dice.below(3), dice.small(1, 15));
    let mut middles = Vec::new();
    for (k, &meridian) in meridians.iter().enumerate() {
        middles.push((bare != Some(k)).then(|| {
            points.push(match low > dice.below(2) {
                true => south + at(meridian, 0.0) * gap,
                false => at(meridian, 0.9 * FRAC_PI_2 * dice.signed()),
            });
            points.len() - 1
        }));
    }
    let ring = |k: usize| [Some(0), middles[k], Some(1), middles[(k + 1) % count]];
    let cells = (0..count).map(|k| ring(k).into_iter().flatten().collect()).collect();
    let centres = sites.iter().map(|&longitude| at(longitude, 0.0)).collect();
    (Sites::points(centres), Sketch { points, cells })
}
