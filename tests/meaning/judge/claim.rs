//! Holds each kind of statement against a file's own numbers.

use super::plane::Chart;
use super::read::Figure;
use super::region::{Pole, Region};
use super::wide::Wide;
use super::{Shape, judge, judge_part, vertex_distance, with_margin};

/// The judge only samples edges. Cells that pass at this share of a radius pass all over at the
/// radius itself, since an edge strays by at most `√2` times as much as the samples along it.
const SURELY: f64 = 0.4;

/// Cells and poles, about which something is claimed.
pub struct Claim<'a> {
    figure: &'a Figure,
    vertices: Vec<Wide>,
    poles: Vec<Pole>,
    /// The pole of each cell.
    owners: &'a [usize],
    /// The size of a radian in the unit of the claim.
    scale: f64,
}

impl<'a> Claim<'a> {
    /// Planar cells need a chart.
    pub fn new(
        figure: &'a Figure,
        poles: Vec<Pole>,
        owners: &'a [usize],
        chart: Option<Chart>,
    ) -> Self {
        assert_eq!(figure.is_planar, chart.is_some());
        let Some(chart) = chart else {
            return Self { figure, vertices: figure.vertices.clone(), poles, owners, scale: 1.0 };
        };
        let vertices = figure.vertices.iter().map(|vertex| chart.vertex(vertex)).collect();
        let poles = poles.iter().map(|pole| chart.pole(pole)).collect();
        Self { figure, vertices, poles, owners, scale: chart.scale() }
    }

    /// Judges that the cells are within `radius` of part of the diagram.
    pub fn is_part(&self, radius: f64) -> Result<(), String> {
        let cells = &self.figure.cells;
        judge_part(&self.vertices, cells, &self.poles, self.owners, radius / self.scale)
    }

    /// Judges that the cells are within `radius` of the whole diagram.
    pub fn is_whole(&self, radius: f64) -> Result<Shape, String> {
        let shape = if self.figure.is_cones {
            // A cone of floats is defined as the polygon that bounds it after snapping. Its hull may
            // be far larger, where two rays across it are all but opposite.
            if self.figure.is_exact {
                self.is_part(radius)?;
            }
            self.cones_fill_their_regions(radius)?;
            Shape::Cones
        } else {
            judge(&self.vertices, &self.figure.cells, &self.poles, self.owners, radius)?
        };
        match self.distance() {
            distance if distance > with_margin(radius) => {
                Err(format!("a vertex is {distance:e} from its region, but ρ is {radius:e}"))
            }
            _ => self.regions_have_their_corners(radius).map(|()| shape),
        }
    }

    /// The farthest that a vertex is from its region. No lower bound can be more.
    pub fn distance(&self) -> f64 {
        vertex_distance(&self.vertices, &self.figure.cells, &self.poles, self.owners) * self.scale
    }

    /// Whether the mesh is so plainly within `radius` of the whole diagram that a `differs` is false.
    /// That is told only where every vertex is a corner.
    pub fn surely_matches(&self, radius: f64) -> bool {
        let (cells, near) = (&self.figure.cells, SURELY * radius);
        let degree = |vertex: &usize| cells.iter().filter(|ring| ring.contains(vertex)).count();
        let has_true_corners = |(ring, region): (&Vec<usize>, Region)| {
            let corners = region.sharp_corners();
            self.units(ring).iter().all(|vertex| nearest(vertex, &corners) <= near)
        };
        cells.iter().flatten().all(|vertex| degree(vertex) > 2)
            && cells.iter().zip(self.regions()).all(has_true_corners)
            && self.is_whole(near) == Ok(Shape::Tessellation)
    }

    fn regions_have_their_corners(&self, radius: f64) -> Result<(), String> {
        for (cell, (ring, region)) in self.figure.cells.iter().zip(self.regions()).enumerate() {
            let vertices = self.units(ring);
            for corner in region.sharp_corners() {
                let distance = nearest(&corner, &vertices);
                if distance > with_margin(radius) {
                    return Err(format!(
                        "a corner of region {cell} is {distance:e} from the cell's, but ρ is {radius:e}"
                    ));
                }
            }
        }
        Ok(())
    }

    /// A point that is over `2ρ` deep in a region is in no other cone, and so has to be in this one.
    fn cones_fill_their_regions(&self, radius: f64) -> Result<(), String> {
        for (cell, (listed, region)) in self.figure.cells.iter().zip(self.regions()).enumerate() {
            let sum = |points: &[Wide]| points.iter().cloned().reduce(|a, b| a.plus(&b))?.unit();
            let rays: Vec<_> = listed.iter().map(|&vertex| &self.vertices[vertex]).collect();
            for point in [sum(&region.corners), sum(&region.folds)].into_iter().flatten() {
                if region.depth(&point) > with_margin(2.0 * radius) && !is_in_cone(&point, &rays) {
                    return Err(format!(
                        "cone {cell} lacks {:?}, deep in its region",
                        point.floats()
                    ));
                }
            }
        }
        Ok(())
    }

    fn regions(&self) -> impl Iterator<Item = Region> {
        self.owners.iter().map(|&owner| Region::new(&self.poles[owner], &self.poles))
    }

    fn units(&self, ring: &[usize]) -> Vec<Wide> {
        ring.iter().filter_map(|&vertex| self.vertices[vertex].unit()).collect()
    }
}

fn nearest(point: &Wide, others: &[Wide]) -> f64 {
    others.iter().map(|other| point.angle(other)).fold(f64::INFINITY, f64::min)
}

/// A point of a cone that has a volume is in the cone of three independent rays of it.
fn is_in_cone(point: &Wide, rays: &[&Wide]) -> bool {
    let holds = |[a, b, c]: [&Wide; 3]| {
        let turn = a.cross(b).side(c);
        turn != 0 && [(a, b), (b, c), (c, a)].iter().all(|(u, v)| u.cross(v).side(point) != -turn)
    };
    (0..rays.len()).any(|a| (0..a).any(|b| (0..b).any(|c| holds([rays[a], rays[b], rays[c]]))))
}
