//! A rectangle of the sphere in central projection, where every edge is straight.

use std::f64::consts::{PI, TAU};

use laguerre::exact::Xyz;

use crate::chart::Point;
use crate::sphere::{Frame, NORTH, direction, towards};

/// The cosine of 50°. A wider cap is drawn no smaller on a hemisphere, and with less distortion.
const WIDEST_CAP: f64 = 0.64;
/// At this half-width, rounding a coordinate still moves it by far less than a pixel.
const NARROWEST: f64 = 1e-10;
/// How far a polyline may stray from its circle, in half-widths.
const TOLERANCE: f64 = 2e-4;
const PLANE: Frame = Frame { right: Xyz([1.0, 0.0, 0.0]), up: Xyz([0.0, 1.0, 0.0]), out: NORTH };

/// `middle` and `half` lie in the plane that touches the sphere at `frame.out`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    frame: Frame,
    middle: Point,
    /// Half the width and half the height.
    pub half: [f64; 2],
    /// Whether a pole is so near the middle that longitude 90° east is put to the right instead
    /// of north being up.
    pub polar: bool,
}

impl Window {
    /// The box round points that stand for those of a plane.
    pub fn of_plane(points: &[Xyz]) -> Self {
        Self::boxing(PLANE, if points.is_empty() { &[NORTH] } else { points })
    }

    /// The box round points of the sphere, if they lie in a small enough cap.
    pub fn of_cap(points: &[Xyz]) -> Option<Self> {
        let middle = [0, 1, 2].map(|axis| span(points.iter().map(|v| v.0[axis])).0);
        let centre = direction(Xyz(middle)).filter(|_| !points.is_empty())?;
        let reach = points.iter().map(|&v| (v - centre).length()).fold(0.0, f64::max);
        let polar = libm::hypot(centre.0[0], centre.0[1]) < reach / 2.0;
        let facing = |out: Xyz| {
            let frame = if polar { Frame::leaning(out, PLANE.up) } else { Frame::facing(out) };
            let ahead = points.iter().all(|v| v.dot(out) > WIDEST_CAP / 2.0);
            ahead.then(|| Self { polar, ..Self::boxing(frame, points) })
        };
        // North is up where the plane touches, so that point moves to the middle of the box.
        let window = (0..3).try_fold(facing(centre)?, |window, _| facing(window.centre()))?;
        points.iter().all(|v| v.dot(window.frame.out) >= WIDEST_CAP).then_some(window)
    }

    fn boxing(frame: Frame, points: &[Xyz]) -> Self {
        let [x, y] = [frame.right, frame.up]
            .map(|axis| span(points.iter().map(|v| v.dot(axis) / v.dot(frame.out))));
        let half = [x.1, y.1].map(|half| half.max(NARROWEST));
        Self { frame, middle: [x.0, y.0], half, polar: false }
    }

    pub fn resized(self, half: [f64; 2]) -> Self {
        Self { half, ..self }
    }

    pub fn centre(&self) -> Xyz {
        self.unproject([0.0; 2])
    }

    /// The view from above the middle.
    pub fn front(&self) -> Frame {
        Frame::leaning(self.centre(), self.frame.right)
    }

    /// The window becomes the square from -1 to 1.
    pub fn project(&self, v: Xyz) -> Point {
        let [x, y, w] = self.homogeneous(v);
        [x / w, y / w]
    }

    fn unproject(&self, point: Point) -> Xyz {
        let [x, y] = [0, 1].map(|axis| self.middle[axis] + point[axis] * self.half[axis]);
        towards((self.frame.out + self.frame.right * x + self.frame.up * y).0)
    }

    fn homogeneous(&self, v: Xyz) -> [f64; 3] {
        let [x, y, w] = [self.frame.right, self.frame.up, self.frame.out].map(|axis| v.dot(axis));
        [(x - self.middle[0] * w) / self.half[0], (y - self.middle[1] * w) / self.half[1], w]
    }

    /// For each side of the window, a linear function that is positive within it.
    fn margins(&self, v: Xyz) -> [f64; 4] {
        let [x, y, w] = self.homogeneous(v);
        [w - x, w + x, w - y, w + y]
    }

    pub fn shows(&self, v: Xyz) -> bool {
        self.margins(v).iter().all(|&margin| margin >= 0.0)
    }

    /// The visible runs of the arcs between successive points.
    pub fn runs(&self, arcs: impl Iterator<Item = [Xyz; 2]>) -> Vec<Vec<Point>> {
        let mut runs: Vec<Vec<Point>> = Vec::new();
        for [from, to] in arcs.filter_map(|[a, b]| self.clip(a, b)) {
            match runs.last_mut() {
                Some(run) if run.last() == Some(&from) => run.push(to),
                _ => runs.push(vec![from, to]),
            }
        }
        runs
    }

    fn clip(&self, a: Xyz, b: Xyz) -> Option<[Point; 2]> {
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (from, to) in self.margins(a).into_iter().zip(self.margins(b)) {
            match (from < 0.0, to < 0.0) {
                (true, true) => return None,
                (true, false) => enters = enters.max(from / (from - to)),
                (false, true) => leaves = leaves.min(from / (from - to)),
                (false, false) => {}
            }
        }
        (enters < leaves).then(|| [enters, leaves].map(|t| self.project(a * (1.0 - t) + b * t)))
    }

    /// The visible runs of a circle. Only the arc near the window is traced, however long the rest.
    pub fn circle(&self, centre: Xyz, radius: f64) -> Vec<Vec<Point>> {
        let angle = |a: Xyz, b: Xyz| libm::atan2(a.cross(b - a).length(), a.dot(b));
        let haversine = |angle: f64| libm::sin(angle / 2.0) * libm::sin(angle / 2.0);
        let middle = self.centre();
        let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]];
        let reach = corners.map(|corner| angle(middle, self.unproject(corner)));
        let reach = reach.into_iter().fold(0.0, f64::max);
        let (distance, radius) = (angle(centre, middle), libm::remainder(radius, TAU).abs());
        let slack = haversine(reach) - haversine(distance - radius);
        if slack <= 0.0 {
            return Vec::new();
        }
        // By the law of haversines, the circle is within reach up to this bearing from the middle.
        let (width, height) = libm::sincos(radius);
        let spread = slack / (libm::sin(distance) * width);
        let sweep = if spread < 1.0 { 2.0 * libm::asin(spread.sqrt()) } else { PI };
        let bend = (width * height).abs() / (2.0 * TOLERANCE * self.half[0]);
        let steps = (sweep * bend.sqrt().max(2.5)).ceil().max(2.0);
        let frame = Frame::leaning(centre, middle);
        let point = |step: u32| {
            let (sin, cos) = libm::sincos(sweep * (2.0 * f64::from(step) / steps - 1.0));
            centre * height + (frame.right * cos + frame.up * sin) * width
        };
        self.runs((0..steps as u32).map(|step| [point(step), point(step + 1)]))
    }
}

/// The middle of the values' range, and half its length.
fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
    ((low + high) / 2.0, (high - low) / 2.0)
}
