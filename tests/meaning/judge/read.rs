//! What the text of a file says. It reads only the JSON and the tables that the cases write, and the
//! planes of a certificate. A float is the double nearest to its decimal, and an exact number is
//! the decimal itself.

use num_bigint::BigInt;

use super::angle::{Angle, FINE_BITS, place};
use super::region::Pole;
use super::wide::{BITS, Wide};

/// The cells of a file, over only the points that they list, each point once.
pub struct Figure {
    /// In a plane, `(x, y, w)` stands for `(x/w, y/w)`.
    pub vertices: Vec<Wide>,
    pub cells: Vec<Vec<usize>>,
    /// Whether a cell is the cone of its vertices, and lists them in no order.
    pub is_cones: bool,
    pub is_planar: bool,
    pub is_exact: bool,
}

pub fn mesh(text: &str) -> Figure {
    let (key, points) = ["vertices", "lonlat", "rays", "points"]
        .into_iter()
        .find_map(|key| Some((key, rows(text, key)?)))
        .expect("a mesh has vertices");
    let vertex = |row: &[&str]| match (key, row) {
        ("lonlat", [lon, lat]) => place(degrees(lon), degrees(lat), BITS),
        ("vertices", [x, y]) => Wide::direction([float(x), float(y), 1.0]),
        ("vertices", [x, y, z]) => Wide::direction([x, y, z].map(|word| float(word))),
        ("points", [x, y]) => exact([x, y, "1"]),
        ("rays", [x, y, z]) => exact([x, y, z]),
        _ => panic!("{row:?} is no vertex under {key}"),
    };
    let cones = rows(text, "cones");
    let mut figure = Figure {
        vertices: Vec::new(),
        cells: Vec::new(),
        is_cones: cones.is_some(),
        is_planar: key != "lonlat" && points[0].len() == 2,
        is_exact: matches!(key, "rays" | "points"),
    };
    let mut numbers = vec![None; points.len()];
    for listed in cones.or_else(|| rows(text, "cells")).expect("a mesh has cells") {
        let mut ring = Vec::new();
        for word in listed {
            let row: usize = word.parse().expect("a cell lists numbers");
            ring.push(*numbers[row].get_or_insert_with(|| figure.number_of(vertex(&points[row]))));
        }
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        figure.cells.push(ring);
    }
    figure
}

impl Figure {
    /// The vertex in this direction, which is added if there is none.
    fn number_of(&mut self, point: Wide) -> usize {
        let is_same = |other: &Wide| other.side(&point) > 0 && other.cross(&point).is_zero();
        self.vertices.iter().position(is_same).unwrap_or_else(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        })
    }
}

/// The poles of circles in JSON or in a table.
pub fn circles(text: &str) -> Vec<Pole> {
    let (centres, name, radii) = if text.starts_with('{') {
        let centres = rows(text, "sites").or_else(|| rows(text, "lonlat"));
        let (name, mut radii) = ["radii", "radius_deg", "radius_km", "radius_m"]
            .into_iter()
            .find_map(|key| Some((key, rows(text, key)?)))
            .expect("circles have radii");
        (centres.expect("circles have centres"), name, radii.remove(0))
    } else {
        let mut lines: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
        let mut last: Vec<_> = lines.iter_mut().filter_map(Vec::pop).collect();
        // A plain radius is in the unit of the angles beside it.
        let name = match (last.remove(0), lines.remove(0)[0]) {
            ("radius", "lon") => "radius_deg",
            (name, _) => name,
        };
        (lines, name, last)
    };
    let unit = match name {
        "radius_deg" => Angle::Degrees,
        "radius_km" => Angle::Kilometres,
        "radius_m" => Angle::Metres,
        _ => Angle::Radians,
    };
    let pole = |(centre, radius): (&Vec<&str>, &str)| {
        let direction = match centre[..] {
            [lon, lat] => place(degrees(lon), degrees(lat), FINE_BITS),
            [x, y, z] => Wide::direction([x, y, z].map(float)),
            _ => panic!("{centre:?} is no centre"),
        };
        Pole::of_circle(direction, unit(float(radius)))
    };
    centres.iter().zip(radii).map(pole).collect()
}

/// The poles of a certificate.
pub fn planes(text: &str) -> Vec<Pole> {
    let pole = |row: Vec<&str>| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|k| row[k].parse().expect("a plane is in integers"));
        Pole { top: Wide([a, b, c]), bottom: d }
    };
    rows(text, "planes").expect("a yes has planes").into_iter().map(pole).collect()
}

/// The words of each innermost list under a key.
fn rows<'a>(text: &'a str, key: &str) -> Option<Vec<Vec<&'a str>>> {
    let (_, rest) = text.split_once(&format!("\"{key}\":"))?;
    let (mut rows, mut depth, mut start) = (Vec::new(), 0, None);
    for (place, mark) in rest.match_indices(['[', ']']) {
        if mark == "[" {
            (depth, start) = (depth + 1, Some(place + 1));
            continue;
        }
        if let Some(start) = start.take() {
            let words = rest[start..place].split([',', ' ', '"']);
            rows.push(words.filter(|word| !word.is_empty()).collect());
        }
        depth -= 1;
        if depth == 0 {
            break;
        }
    }
    Some(rows)
}

fn float(word: &str) -> f64 {
    word.parse().expect("a float is a decimal")
}

fn degrees(word: &str) -> Angle {
    Angle::Degrees(float(word))
}

/// Integers in the ratio of three decimals.
fn exact(words: [&str; 3]) -> Wide {
    let decimals = words.map(|word| {
        let (mantissa, exponent) = word.split_once('e').unwrap_or((word, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: BigInt = [whole, fraction].concat().parse().expect("a decimal has digits");
        (digits, exponent.parse::<i32>().expect("an exponent is whole") - fraction.len() as i32)
    });
    let least = decimals.iter().map(|(_, exponent)| *exponent).min().unwrap_or(0);
    Wide(decimals.map(|(digits, exponent)| digits * BigInt::from(10).pow(exponent.abs_diff(least))))
}
