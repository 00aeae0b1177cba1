//! Reads an SVG back as shapes, with each panel scaled to the unit disc or square, and y up.

use laguerre_draw::{Projection, Scene, write_html, write_svg};

use crate::meshes::{Vector, at};

pub const PROJECTIONS: [Projection; 2] = [Projection::Hemispheres, Projection::EqualArea];

pub type Point = [f64; 2];

pub fn svg(scene: &Scene, projection: Projection) -> String {
    let mut bytes = Vec::new();
    write_svg(&mut bytes, scene, projection).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn html(scene: &Scene) -> String {
    let mut bytes = Vec::new();
    write_html(&mut bytes, scene).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub struct Shape {
    pub class: String,
    pub cell: Option<usize>,
    pub fill: String,
    pub lines: Vec<Vec<Point>>,
}

impl Shape {
    fn sides(&self) -> impl Iterator<Item = (Point, Point)> {
        self.lines.iter().flat_map(|l| (0..l.len()).map(|i| (l[i], l[(i + 1) % l.len()])))
    }

    /// The signed fraction of the disc that the shape encloses.
    pub fn share(&self) -> f64 {
        self.sides().map(|(p, q)| p[0] * q[1] - p[1] * q[0]).sum::<f64>() / std::f64::consts::TAU
    }

    pub fn paints(&self, [x, y]: Point) -> bool {
        let crossings = self.sides().filter(|(p, q)| {
            (p[1] > y) != (q[1] > y) && p[0] + (q[0] - p[0]) * (y - p[1]) / (q[1] - p[1]) > x
        });
        crossings.map(|(p, q)| if q[1] > p[1] { 1 } else { -1 }).sum::<i32>() != 0
    }
}

/// The shapes of each panel, bottom first.
pub fn panels(scene: &Scene, projection: Projection) -> Vec<Vec<Shape>> {
    let text = svg(scene, projection);
    let document = roxmltree::Document::parse(&text).unwrap();
    let panels = document.descendants().filter(|node| node.attribute("class") == Some("panel"));
    panels
        .map(|panel| {
            let radii = [["rx", "x"], ["ry", "y"]].map(|names| {
                let radius =
                    panel.children().find_map(|n| names.iter().find_map(|&a| n.attribute(a)));
                radius.unwrap().parse::<f64>().unwrap().abs()
            });
            let paths = panel.descendants().filter(|node| node.has_tag_name("path"));
            paths
                .map(|path| Shape {
                    class: path.attribute("class").unwrap_or_default().into(),
                    cell: path.attribute("data-cell").map(|cell| cell.parse().unwrap()),
                    fill: path.attribute("fill").unwrap_or_default().into(),
                    lines: polylines(path.attribute("d").unwrap(), radii),
                })
                .collect()
        })
        .collect()
}

fn polylines(d: &str, [rx, ry]: [f64; 2]) -> Vec<Vec<Point>> {
    let read = |subpath: &str| {
        let spaced = subpath.replace(['l', 'z'], " ").replace('-', " -");
        let numbers: Vec<f64> = spaced.split_whitespace().map(|n| n.parse().unwrap()).collect();
        let mut pen = [0.0; 2];
        let points = numbers.chunks(2).map(|step| {
            pen = [pen[0] + step[0], pen[1] + step[1]];
            [pen[0] / rx, -pen[1] / ry]
        });
        points.collect()
    };
    d.split('M').skip(1).map(read).collect()
}

/// The point of the sphere that Hammer's map shows at a point of the disc.
pub fn unmap([u, v]: Point) -> Vector {
    let z = (1.0 - (u * u + v * v) / 2.0).sqrt();
    let longitude = 2.0 * (2.0_f64.sqrt() * u * z).atan2(2.0 * z * z - 1.0);
    at(longitude.to_degrees(), (2.0_f64.sqrt() * v * z).clamp(-1.0, 1.0).asin().to_degrees())
}

/// Points spread evenly over the disc, clear of the rim.
pub fn samples() -> impl Iterator<Item = Point> {
    (0..400).map(f64::from).map(|i| {
        let (radius, bearing) = (0.995 * ((i + 0.5) / 400.0).sqrt(), 0.3 + 2.399963 * i);
        [radius * bearing.cos(), radius * bearing.sin()]
    })
}
