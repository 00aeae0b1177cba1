//! What a vertex's three numbers mean, in formats that do not say: a direction, a point of the
//! plane, or a longitude and a latitude beside a depth.
//!
//! The tolerances here choose a reading, which is noted or is the plain one. They decide no verdict.

use std::f64::consts::PI;

use laguerre_exact_core::{Cells, VertexId, Xyz, sides};
use laguerre_float_front::{Coordinates, Mesh};

use crate::error::{Cause, Error, Result};
use crate::mesh::float_mesh;

/// What is known about the numbers from elsewhere.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    Directions,
    Plane,
    Degrees,
    Radians,
    Unknown,
    /// Unknown, in a format that WAVEWATCH III uses.
    PerhapsWaves,
}

pub(crate) fn mesh(
    points: Vec<[f64; 3]>,
    cells: Cells,
    reading: Reading,
    notes: &mut Vec<String>,
) -> Result<Mesh> {
    let reading = match reading {
        Reading::Unknown | Reading::PerhapsWaves => {
            Survey { points: &points, cells: &cells }.infer(reading, notes)?
        }
        known => known,
    };
    let pairs = || points.iter().map(|&[x, y, _]| [x, y]).collect();
    let coordinates = match reading {
        Reading::Plane => Coordinates::Planar(pairs()),
        Reading::Degrees => Coordinates::Degrees(pairs()),
        Reading::Radians => Coordinates::Radians(pairs()),
        _ => Coordinates::Cartesian(points),
    };
    float_mesh(coordinates, cells)
}

/// The least and the greatest of some values.
#[derive(Clone, Copy)]
struct Span(f64, f64);

impl Span {
    fn width(self) -> f64 {
        self.1 - self.0
    }

    fn reach(self) -> f64 {
        self.1.max(-self.0)
    }
}

/// Measures the vertices that are in use.
struct Survey<'a> {
    points: &'a [[f64; 3]],
    cells: &'a Cells,
}

impl Survey<'_> {
    fn at(&self, vertex: VertexId) -> Xyz {
        Xyz(self.points[vertex.index()])
    }

    fn span(&self, measure: impl Fn(Xyz) -> f64) -> Span {
        let values = self.cells.corners().iter().map(|&vertex| measure(self.at(vertex)));
        values.fold(Span(f64::INFINITY, f64::NEG_INFINITY), |span, value| {
            Span(span.0.min(value), span.1.max(value))
        })
    }

    fn infer(&self, known: Reading, notes: &mut Vec<String>) -> Result<Reading> {
        let corners = self.cells.corners();
        let finite = |&vertex: &VertexId| self.at(vertex).0.iter().all(|it| it.is_finite());
        // A missing cell or number is reported later, whatever the reading.
        if corners.is_empty() || !corners.iter().all(finite) || self.is_two_halves() {
            return Ok(Reading::Directions);
        }
        let extent = [0, 1, 2].map(|axis| self.span(|point| point.0[axis]));
        let [x, y, z] = extent;
        let flat = z.reach() == 0.0;
        if !flat && (self.is_on_sphere(extent) || self.surrounds_origin()) {
            return Ok(Reading::Directions);
        }
        let could_be_degrees = x.reach() <= 360.0 && y.reach() <= 90.0;
        if could_be_degrees && self.wraps(x, y) {
            let note = "read x and y as longitude and latitude, since cells wrap round the map";
            notes.push(note.into());
            return Ok(Reading::Degrees);
        }
        let waves = known == Reading::PerhapsWaves && could_be_degrees;
        if !flat {
            return Err(unplaced(waves));
        }
        notes.push(match waves {
            true => format!("read as a planar mesh, since z is 0; for {WAVES}"),
            false => "read as a planar mesh, not as longitude and latitude, since z is 0".into(),
        });
        Ok(Reading::Plane)
    }

    /// Two hemispheres have all their vertices in one plane.
    fn is_two_halves(&self) -> bool {
        let sorted = |cell: &[VertexId]| {
            let mut cell = cell.to_vec();
            cell.sort_unstable();
            cell
        };
        let mut cells = self.cells.iter().map(sorted);
        self.cells.len() == 2 && cells.next() == cells.next()
    }

    /// The spread of the radii is set against the mesh's size, not against the radius: a small
    /// map far from the origin has nearly equal radii too, but they spread as the map does.
    fn is_on_sphere(&self, extent: [Span; 3]) -> bool {
        let scale = extent.map(Span::reach).into_iter().fold(0.0, f64::max);
        let radii = self.span(|point| Xyz(point.0.map(|it| it / scale)).length());
        let thinnest = extent.map(Span::width).into_iter().fold(f64::INFINITY, f64::min);
        radii.width() <= (thinnest / scale / 100.0).max(1e-14)
    }

    /// Whether the cells, seen from the origin, have the area of the sphere. No map has.
    fn surrounds_origin(&self) -> bool {
        let area = |cell: &[VertexId]| {
            let half = |[from, to]: [VertexId; 2]| {
                let [a, b, c] = [cell[0], from, to].map(|vertex| self.at(vertex).unit());
                libm::atan2(a.dot(b.cross(c)), 1.0 + a.dot(b) + b.dot(c) + c.dot(a))
            };
            2.0 * sides(cell).map(half).sum::<f64>().abs()
        };
        (self.cells.iter().map(area).sum::<f64>() - 4.0 * PI).abs() < 1e-6
    }

    /// Whether an edge jumps across a map of the world, and the cells would overlap in the plane.
    fn wraps(&self, x: Span, y: Span) -> bool {
        let jumps = |[from, to]: [VertexId; 2]| (self.at(from) - self.at(to)).0[0].abs() > 270.0;
        let area = |cell: &[VertexId]| {
            let twice = |[from, to]: [VertexId; 2]| self.at(from).cross(self.at(to)).0[2];
            sides(cell).map(twice).sum::<f64>().abs() / 2.0
        };
        x.width() <= 360.0
            && self.cells.sides().any(jumps)
            && self.cells.iter().map(area).sum::<f64>() > 1.001 * x.width() * y.width()
    }
}

const WAVES: &str = "WAVEWATCH III's longitude, latitude and depth, give `--format ww3`";

fn unplaced(waves: bool) -> Error {
    let angles = if waves { WAVES } else { "longitude and latitude, save JSON with `lonlat`" };
    Cause::OffSphere.error(format!(
        "the vertices lie neither on a sphere round the origin nor in the plane z = 0; for \
         {angles}; for a planar mesh, set z to 0; for directions from a centre, give \
         `--center X,Y,Z`"
    ))
}
