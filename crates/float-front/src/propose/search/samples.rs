//! True diagrams, and ways to disturb them, for the tests of the search.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_4, PI};

use laguerre_exact_core::{Cells, Diagram, Pole, Vector, VertexId, Xyz};

use crate::{Bits, Coordinates, FloatMesh, Snapped};

#[derive(Clone)]
pub(super) struct Sample {
    pub points: Vec<Xyz>,
    pub cells: Cells,
    is_part: bool,
    /// Whether it is projected from the centre onto the plane `z = 1`.
    is_planar: bool,
}

/// Numbers from 0 to 1 that look random, by SplitMix64.
fn chances(seed: u64) -> impl Iterator<Item = f64> {
    (seed << 32..).map(|count| {
        let mixed = count.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed >> 11) as f64 / (1_u64 << 53) as f64
    })
}

fn direction(height: f64, longitude: f64) -> Xyz {
    let across = (1.0 - height * height).sqrt();
    Xyz([across * longitude.cos(), across * longitude.sin(), height])
}

fn directions(seed: u64) -> impl Iterator<Item = Xyz> {
    chances(seed).zip(chances(seed + 1)).map(|(a, b)| direction(2.0 * a - 1.0, 2.0 * PI * b))
}

/// Random sites, each lengthened by up to `weight` over their number.
fn poles(count: usize, weight: f64) -> Vec<Xyz> {
    let lengths = chances(3).map(|chance| 1.0 + weight * chance / count as f64);
    directions(1).zip(lengths).take(count).map(|(site, length)| site * length).collect()
}

fn hull(poles: &[Xyz]) -> Diagram<'static> {
    let exact = poles.iter().map(|&pole| Pole::from(Vector::from_xyz_scaled(pole, 60)));
    Diagram::new(exact.collect::<Vec<_>>().into()).unwrap()
}

impl Sample {
    fn new(points: Vec<Xyz>, cells: Cells) -> Self {
        Self { points, cells, is_part: false, is_planar: false }
    }

    /// A Voronoi diagram if the weight is zero. At 2, a few circles are hidden.
    pub fn power(count: usize, weight: f64) -> Self {
        let diagram = hull(&poles(count, weight));
        Self::new(diagram.units().to_vec(), diagram.cells().without_empty())
    }

    /// Delaunay triangles if the weight is zero.
    pub fn triangles(vertices: usize, weight: f64) -> Self {
        let poles = poles(vertices, weight);
        let faces =
            hull(&poles).corners().iter().map(|face| face.map(|pole| VertexId(pole.0))).collect();
        Self::new(poles.into_iter().map(Xyz::unit).collect(), faces)
    }

    pub fn cubed(side: usize) -> Self {
        let (mut numbers, mut points, mut cells) = (BTreeMap::new(), Vec::new(), Cells::new());
        let line = |step: usize| (FRAC_PI_4 * (2.0 * step as f64 / side as f64 - 1.0)).tan();
        for (face, square) in (0..6).flat_map(|face| (0..side * side).map(move |k| (face, k))) {
            let (i, j) = (square / side, square % side);
            cells.push([[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(|[i, j]| {
                let mut place = [face / 3 * side, i, j];
                place.rotate_left(face % 3);
                *numbers.entry(place).or_insert_with(|| {
                    points.push(Xyz(place.map(line)).unit());
                    VertexId::new(points.len() - 1)
                })
            }));
        }
        Self::new(points, cells)
    }

    /// Longitudes and latitudes, with two triangular fans at the poles.
    pub fn lon_lat(bands: usize) -> Self {
        let step = PI / bands as f64;
        let point =
            |k: usize| direction((step * (1 + k / (2 * bands)) as f64).cos(), step * k as f64);
        let mut points: Vec<_> = (0..2 * bands * (bands - 1)).map(point).collect();
        let north = points.len();
        points.extend([1.0, -1.0].map(|height| direction(height, 0.0)));
        let vertex = |row: usize, column: usize| match row {
            0 => north,
            _ if row == bands => north + 1,
            _ => (row - 1) * 2 * bands + column % (2 * bands),
        };
        let cell = |k: usize| {
            let (row, column) = (k / (2 * bands), k % (2 * bands));
            let corners = [(0, 0), (1, 0), (1, 1), (0, 1)];
            let mut ring = corners.map(|(down, east)| vertex(row + down, column + east)).to_vec();
            ring.dedup();
            ring.truncate(if row == 0 { 3 } else { 4 });
            ring.into_iter().map(VertexId::new)
        };
        Self::new(points, (0..2 * bands * bands).map(cell).collect())
    }

    /// Thin triangles of random lengths round one point of the plane.
    pub fn star(count: usize) -> Self {
        let tip = |(k, chance): (usize, f64)| {
            direction(0.9 + 0.05 * chance, 2.0 * PI * k as f64 / count as f64)
        };
        let points = chances(9).take(count).enumerate().map(tip).chain([direction(1.0, 0.0)]);
        let cells = (0..count).map(|k| [k, (k + 1) % count, count].map(VertexId::new)).collect();
        Self { points: points.collect(), cells, is_part: true, is_planar: true }
    }

    /// Without the cells on some continents, which leave straits and lakes.
    pub fn ocean(self) -> Self {
        let height = |point: Xyz| {
            let waves =
                directions(5).zip(2..14).map(|(axis, k)| (axis * f64::from(k), f64::from(k)));
            waves.map(|(axis, k)| (point.dot(axis) + k).sin() / k.sqrt()).sum::<f64>()
        };
        let wet = self.cells.iter().filter(|ring| height(self.points[ring[0].index()]) < 0.5);
        Self { cells: wet.map(|ring| ring.iter().copied()).collect(), is_part: true, ..self }
    }

    /// A linear map takes a diagram to a diagram, but not its equal circles to equal ones.
    pub fn sheared(self) -> Self {
        self.moved(|_, Xyz([x, y, z])| Xyz([0.2 * y, 0.2 * z, -0.1 * x]))
    }

    /// Each vertex moved by up to an angle.
    pub fn noisy(self, angle: f64) -> Self {
        let noise: Vec<_> = directions(7).take(self.points.len()).collect();
        self.moved(|vertex, _| noise[vertex] * angle)
    }

    pub fn one_moved(self, angle: f64) -> Self {
        let chosen = self.cells.corners()[self.cells.corners().len() / 3].index();
        self.moved(|vertex, point| point.tangents()[0] * if vertex == chosen { angle } else { 0.0 })
    }

    /// Moved smoothly, by up to an angle.
    pub fn warped(self, angle: f64) -> Self {
        self.moved(|_, Xyz([x, y, z])| {
            Xyz([y, z, x].map(|along| (5.0 * along).sin())) * (angle / 2.0)
        })
    }

    fn moved(mut self, by: impl Fn(usize, Xyz) -> Xyz) -> Self {
        for (vertex, point) in self.points.iter_mut().enumerate() {
            *point = (*point + by(vertex, *point)).unit();
        }
        self
    }

    pub fn snapped(&self) -> Snapped {
        let points = self.points.iter().map(|point| point.0);
        let points = match self.is_planar {
            true => Coordinates::Planar(points.map(|[x, y, z]| [x / z, y / z]).collect()),
            false => Coordinates::Cartesian(points.collect()),
        };
        let snap = if self.is_part { Snapped::part } else { Snapped::new };
        snap(&FloatMesh::new(points, self.cells.clone()), Bits::DOUBLE).unwrap()
    }
}
