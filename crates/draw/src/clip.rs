//! Turns arcs and cells into polylines in a chart's disc.
//!
//! A cell's boundary shows as runs that begin and end on the rim. However the runs are joined
//! along the rim, the result winds round every point of the disc as the cell does, plus one whole
//! number. [`Chart::share`] fixes that number, so poles, lunes and hemispheres need no cases.

use std::f64::consts::{PI, TAU};

use laguerre::exact::{Xyz, sides};

use crate::chart::{Chart, Point};
use crate::region::Region;
use crate::sphere::{Frame, midway};

/// How far a polyline may stray from its curve, in radii of the disc.
const TOLERANCE: f64 = 5e-4;
/// A longer chord is halved untested: an S-shaped curve passes through its chord's middle.
const LONGEST_CHORD: f64 = 0.15;
const MOST_HALVINGS: u32 = 14;

/// The visible runs of the arcs between successive points, each at most a quarter circle.
pub(crate) fn runs(chart: &Chart, arcs: impl Iterator<Item = [Xyz; 2]>) -> Vec<Vec<Point>> {
    let mut runs = Vec::new();
    let mut run = Vec::new();
    let extend = |run: &mut Vec<Point>, a, b| {
        if run.is_empty() {
            run.push(chart.project(a));
        }
        flatten(chart, a, b, MOST_HALVINGS, run);
    };
    for [a, b] in arcs {
        match chart.cut(a, b) {
            None if chart.shows(a) => extend(&mut run, a, b),
            None => {}
            Some(cut) => {
                if chart.shows(a) {
                    extend(&mut run, a, cut.before);
                    runs.push(std::mem::take(&mut run));
                }
                if chart.shows(b) {
                    extend(&mut run, cut.after, b);
                }
            }
        }
    }
    runs.extend((!run.is_empty()).then_some(run));
    runs
}

/// The polygons that paint a cell under the nonzero rule.
pub(crate) fn polygons(chart: &Chart, ring: &[Xyz], region: &Region) -> Vec<Vec<Point>> {
    let mut runs = runs(chart, sides(ring));
    let is_cut = sides(ring).any(|[a, b]| chart.cut(a, b).is_some());
    if is_cut && chart.shows(ring[0]) {
        // The ring began in the middle of a run.
        let mut joined = runs.pop().unwrap_or_default();
        joined.extend(&runs[0][1..]);
        runs[0] = joined;
    }
    let missing_turns = |polygon: &[Point]| (chart.share(region) - area(polygon) / PI).round();
    if is_cut {
        return vec![join(&runs, missing_turns(&join(&runs, 0.0)))];
    }
    let turns = missing_turns(runs.first().map_or(&[], Vec::as_slice));
    if turns != 0.0 {
        runs.push(rim(0.0, turns * TAU).collect());
    }
    runs
}

/// Joins the runs the short way along the rim, but with `turns` more turns after the last.
fn join(runs: &[Vec<Point>], turns: f64) -> Vec<Point> {
    let bearing = |[x, y]: Point| libm::atan2(y, x);
    let mut polygon = Vec::new();
    for (i, run) in runs.iter().enumerate() {
        let next = (i + 1) % runs.len();
        let from = bearing(run[run.len() - 1]);
        let short_way = libm::remainder(bearing(runs[next][0]) - from, TAU);
        polygon.extend(run);
        polygon.extend(rim(from, short_way + if next == 0 { turns * TAU } else { 0.0 }));
    }
    polygon
}

fn rim(from: f64, sweep: f64) -> impl Iterator<Item = Point> {
    let steps = (sweep.abs() / (4.0 * TOLERANCE).sqrt()).ceil();
    (0..steps as u32).map(move |step| {
        let (sin, cos) = libm::sincos(from + sweep * f64::from(step) / steps);
        [cos, sin]
    })
}

/// Appends the arc from `a`, which is already the last point of `run`, to `b`.
fn flatten(chart: &Chart, a: Xyz, b: Xyz, halvings: u32, run: &mut Vec<Point>) {
    let middle = midway(a, b);
    let (p, q, m) = (run[run.len() - 1], chart.project(b), chart.project(middle));
    let stray = libm::hypot(m[0] - (p[0] + q[0]) / 2.0, m[1] - (p[1] + q[1]) / 2.0);
    if halvings > 0 && (stray > TOLERANCE || (a - b).length() > LONGEST_CHORD) {
        flatten(chart, a, middle, halvings - 1, run);
        flatten(chart, middle, b, halvings - 1, run);
    } else {
        run.push(q);
    }
}

/// Points round a circle, close enough together to be joined by great-circle arcs.
pub(crate) fn circle(centre: Xyz, radius: f64) -> Vec<Xyz> {
    let frame = Frame::facing(centre);
    let (width, height) = libm::sincos(radius);
    let steps = (PI * ((width * height).abs() / (4.0 * TOLERANCE)).sqrt()).ceil().max(8.0);
    (0..steps as u32)
        .map(|step| {
            let (sin, cos) = libm::sincos(TAU * f64::from(step) / steps);
            centre * height + (frame.right * cos + frame.up * sin) * width
        })
        .collect()
}

fn area(polygon: &[Point]) -> f64 {
    sides(polygon).map(|[p, q]| p[0] * q[1] - p[1] * q[0]).sum::<f64>() / 2.0
}
