//! Places a view on the page, and spells its polylines as compact path data.

use laguerre::exact::{Xyz, sides};

use crate::chart::{Chart, Point};
use crate::clip;
use crate::region::Region;
use crate::window::Window;

/// Path data is in whole numbers, this many to a pixel.
pub(super) const UNITS: f64 = 10.0;

pub(super) enum View {
    Disc(Chart),
    /// Holds every cell whole.
    Window(Window),
}

impl View {
    /// `None` for a point that the view does not show.
    pub fn find(&self, v: Xyz) -> Option<Point> {
        let shown = match self {
            Self::Disc(chart) => chart.shows(v),
            Self::Window(window) => window.shows(v),
        };
        shown.then(|| self.project(v))
    }

    pub fn project(&self, v: Xyz) -> Point {
        match self {
            Self::Disc(chart) => chart.project(v),
            Self::Window(window) => window.project(v),
        }
    }

    pub fn runs(&self, arcs: impl Iterator<Item = [Xyz; 2]>) -> Vec<Vec<Point>> {
        match self {
            Self::Disc(chart) => clip::runs(chart, arcs),
            Self::Window(window) => window.runs(arcs),
        }
    }

    pub fn polygons(&self, ring: &[Xyz], region: &Region) -> Vec<Vec<Point>> {
        match self {
            Self::Disc(chart) => clip::polygons(chart, ring, region),
            Self::Window(_) if ring.is_empty() => Vec::new(),
            Self::Window(window) => vec![ring.iter().map(|&v| window.project(v)).collect()],
        }
    }

    pub fn circle(&self, centre: Xyz, radius: f64) -> Vec<Vec<Point>> {
        match self {
            Self::Disc(chart) => clip::runs(chart, sides(&clip::circle(centre, radius))),
            Self::Window(window) => window.circle(centre, radius),
        }
    }
}

pub(super) struct Panel {
    pub view: View,
    /// In pixels.
    pub centre: [f64; 2],
    /// Half the width and half the height, in pixels.
    pub radii: [f64; 2],
}

impl Panel {
    /// Pixels to a radian, near the middle.
    pub fn scale(&self) -> f64 {
        match &self.view {
            View::Disc(_) => self.radii[1],
            View::Window(window) => self.radii[1] / window.half[1],
        }
    }

    /// The element that bounds the panel.
    pub fn border(&self, style: &str) -> String {
        let [rx, ry] = self.radii.map(|radius| radius * UNITS);
        match self.view {
            View::Disc(_) => format!(r#"<ellipse rx="{rx}" ry="{ry}" {style}/>"#),
            View::Window(_) => {
                let (width, height) = (2.0 * rx, 2.0 * ry);
                format!(r#"<rect x="-{rx}" y="-{ry}" width="{width}" height="{height}" {style}/>"#)
            }
        }
    }

    /// Pixels right of and below the centre.
    pub fn pixels(&self, [right, up]: Point) -> [f64; 2] {
        [right * self.radii[0], -up * self.radii[1]]
    }

    /// In pixels.
    pub fn length(&self, polyline: &[Point]) -> f64 {
        let steps = polyline.windows(2).map(|it| [0, 1].map(|axis| it[1][axis] - it[0][axis]));
        steps.map(|step| self.pixels(step)).map(|[x, y]| libm::hypot(x, y)).sum()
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
