//! The intervals behind the lower bound, for the fuzz targets. Each is given by its two ends.

use laguerre_exact_core::{CellId, Cells, Surface, Vector, Xyz};

use super::interval::{Cuboid, Interval};
use crate::certify::Frame;

/// `a + b`, `a - b`, `a · b`, `a / positive` and `√positive`.
pub fn arithmetic(a: [f64; 2], b: [f64; 2], positive: [f64; 2]) -> [[f64; 2]; 5] {
    let [a, b, positive] = [a, b, positive].map(|[low, high]| Interval { low, high });
    [a + b, a - b, a * b, a / positive, positive.sqrt()].map(|it| [it.low, it.high])
}

/// The box that holds the unit vector of a direction.
pub fn around_unit(direction: &Vector) -> [[f64; 2]; 3] {
    Cuboid::around_unit(direction.unit()).0.map(|it| [it.low, it.high])
}

/// The radius up to which a corner serves as the witness of an edge.
pub fn reach_of_witness(ends: [&Vector; 2], corner: &Vector) -> f64 {
    reach(ends, Cuboid::around_unit(corner.unit()), 1.0)
}

/// The radius up to which a difference of spins adds a positive term on an edge.
pub fn reach_of_spin(ends: [&Vector; 2], spin: Xyz) -> f64 {
    reach(ends, Cuboid::exactly(spin), 0.0)
}

fn reach(ends: [&Vector; 2], vector: Cuboid, extra: f64) -> f64 {
    let surface = Surface::new(Cells::from_lists([[0, 1, 2], [2, 1, 0]]), 3).expect("it is closed");
    let edge = surface.boundary(CellId(0)).next().expect("a triangle has edges");
    let mut units = [Xyz::ZERO; 3];
    for (vertex, end) in surface.ends(edge).into_iter().zip(ends) {
        units[vertex.index()] = end.unit();
    }
    Frame { surface: &surface, units: &units, slack: 0.0, witnesses: &[] }
        .reach(edge, vector, extra)
}
