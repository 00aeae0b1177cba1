//! Whether rings are valid polygons of the plane, as their doubles stand.

use laguerre_exact_core::{ROUNDOFF, sides};

use super::line::{Line, Spot};
use super::parts::Stroke;

/// 1 for a left turn and -1 for a right turn, both certain; otherwise 0.
///
/// Each product carries three roundings, so it is off by less than `3.1u` of itself. Their
/// difference is rounded once more, which cannot make up the rest.
fn turn(a: Spot, b: Spot, c: Spot) -> i8 {
    let (left, right) = ((b.lon - a.lon) * (c.lat - a.lat), (b.lat - a.lat) * (c.lon - a.lon));
    let doubt = 4.0 * ROUNDOFF * (left.abs() + right.abs()) + f64::MIN_POSITIVE;
    i8::from(left - right > doubt) - i8::from(right - left > doubt)
}

fn span(one: f64, other: f64) -> [f64; 2] {
    [one.min(other), one.max(other)]
}

/// For two lines that have a longitude in common.
fn may_meet(one: Line, other: Line) -> bool {
    let [[low, high], [other_low, other_high]] =
        [one, other].map(|it| span(it.from.lat, it.to.lat));
    let clears = |a: Line, b: Line| turn(a.from, a.to, b.from) * turn(a.from, a.to, b.to) == 1;
    low <= other_high && other_low <= high && !clears(one, other) && !clears(other, one)
}

/// For a line and the next one.
fn may_double_back(Line { from, to: corner }: Line, Line { to, .. }: Line) -> bool {
    let along = (from.lon - corner.lon) * (to.lon - corner.lon)
        + (from.lat - corner.lat) * (to.lat - corner.lat);
    along >= 0.0 && turn(from, corner, to) == 0
}

/// Of each two strokes that may meet, the one that strays more; or else all those of the rings that
/// run clockwise. If there are none, the rings are simple, anticlockwise and apart.
///
/// If both were divided, the finer side of a sharp tip would stay ahead of the other for ever.
pub(super) fn faults<T: Copy>(rings: &[Vec<Stroke<T>>]) -> Vec<Stroke<T>> {
    let lons =
        |(ring, at): (usize, usize)| span(rings[ring][at].0.from.lon, rings[ring][at].0.to.lon);
    let places = (0..rings.len()).flat_map(|ring| (0..rings[ring].len()).map(move |at| (ring, at)));
    let mut eastward: Vec<_> = places.collect();
    eastward.sort_by(|&one, &other| lons(one)[0].total_cmp(&lons(other)[0]));

    let mut found = Vec::new();
    for (rank, &(ring, at)) in eastward.iter().enumerate() {
        let (one, east) = (rings[ring][at], lons((ring, at))[1]);
        for &(other_ring, other_at) in
            eastward[rank + 1..].iter().take_while(|&&it| lons(it)[0] <= east)
        {
            let other = rings[other_ring][other_at];
            let follows = |a, b| ring == other_ring && (a + 1) % rings[ring].len() == b;
            let is_fault = match [follows(at, other_at), follows(other_at, at)] {
                [true, _] => may_double_back(one.0, other.0),
                [_, true] => may_double_back(other.0, one.0),
                _ => may_meet(one.0, other.0),
            };
            if is_fault {
                found.push(if one.0.stray() > other.0.stray() { one } else { other });
            }
        }
    }
    if found.is_empty() {
        found.extend(rings.iter().filter(|ring| !is_anticlockwise(ring)).flatten());
    }
    found
}

/// A simple ring winds the way that it turns at its westernmost corner.
fn is_anticlockwise<T: Copy>(ring: &[Stroke<T>]) -> bool {
    let corners = sides(ring).map(|[(one, _), (next, _)]| [one.from, one.to, next.to]);
    let key = |[_, corner, _]: [Spot; 3]| [corner.lon, corner.lat];
    let westernmost = corners.reduce(|a, b| if key(b) < key(a) { b } else { a });
    westernmost.is_some_and(|[a, b, c]| turn(a, b, c) == 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(corners: &[[i32; 2]]) -> usize {
        let spot = |[lon, lat]: [i32; 2]| Spot { lon: lon.into(), lat: lat.into() };
        let ring = sides(corners).map(|[a, b]| (Line { from: spot(a), to: spot(b) }, Some(())));
        faults(&[ring.collect()]).len()
    }

    #[test]
    fn only_a_simple_anticlockwise_ring_has_no_faults() {
        assert_eq!(count(&[[0, 0], [1, 0], [2, 0], [2, 2], [0, 2], [0, 1]]), 0);
        assert_eq!(count(&[[0, 0], [0, 2], [2, 0]]), 3, "clockwise");
        assert_eq!(count(&[[0, 0], [2, 0], [0, 2], [2, 2]]), 1, "crossing");
        assert_eq!(count(&[[0, 0], [4, 0], [4, 2], [2, 0], [0, 2]]), 2, "touching");
        assert_eq!(count(&[[0, 0], [4, 0], [2, 0], [0, 2]]), 2, "a spike");
    }
}
