//! Places a chart on the page, and spells its polylines as compact path data.

use crate::chart::{Chart, Point};

/// Path data is in whole numbers, this many to a pixel.
pub(super) const UNITS: f64 = 10.0;

pub(super) struct Panel {
    pub chart: Chart,
    /// In pixels.
    pub centre: [f64; 2],
    /// Half the width and half the height, in pixels.
    pub radii: [f64; 2],
}

impl Panel {
    /// Pixels right of and below the centre.
    pub fn pixels(&self, [right, up]: Point) -> [f64; 2] {
        [right * self.radii[0], -up * self.radii[1]]
    }

    pub fn path(&self, polyline: &[Point]) -> String {
        path(polyline.iter().map(|&point| self.pixels(point)))
    }
}

/// Path data through points given in pixels. If they all round to one, it draws a dot.
pub(super) fn path(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let mut points = points.into_iter().map(|point| point.map(|x| (x * UNITS).round() as i64));
    let Some(start) = points.next() else { return String::new() };
    let mut last = start;
    let mut steps = String::new();
    for point in points {
        if point != last {
            for step in [point[0] - last[0], point[1] - last[1]] {
                if step >= 0 && !steps.is_empty() {
                    steps.push(' ');
                }
                steps += &step.to_string();
            }
        }
        last = point;
    }
    format!("M{} {}l{}", start[0], start[1], if steps.is_empty() { "0 0" } else { &steps })
}
