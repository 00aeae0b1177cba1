//! Angles between points, and between a mesh and a diagram.

use laguerre_exact_core::{Int, Pole, Rational, Vector, Xyz};

use crate::Draft;

/// More than the error of [`distance`], in radians.
pub const FLOAT_ERROR: f64 = 4e-15;

/// Whether two directions are at most this far apart, exactly. It compares the sine of their angle
/// with `radians`, so it passes angles that are too large by a cubic term.
pub fn is_within(a: &Vector, b: &Vector, radians: f64) -> bool {
    let bound = Rational::from_f64(radians).expect("a bound is finite");
    let (across, square) = (a.cross(b), |x: &Int| x * x);
    a.dot(b).sign().is_gt()
        && across.dot(&across) * square(bound.denominator())
            <= a.dot(a) * b.dot(b) * square(bound.numerator())
}

/// The least angle within which a closed mesh is of the diagram of these poles, by trying every
/// pair. It is infinite if a pole has no cell.
pub fn distance(units: &[Xyz], cells: &[Vec<usize>], poles: &[Pole]) -> f64 {
    let full = |diagram: &Draft| diagram.cells.iter().all(|cell| !cell.is_empty());
    let Some(diagram) = Draft::diagram(poles).filter(full) else { return f64::INFINITY };
    let targets = diagram.units();
    let mut worst = 0.0_f64;
    for (cell, target) in cells.iter().zip(&diagram.cells) {
        let [ours, theirs] =
            [corners(cell, cells, units), corners(target, &diagram.cells, &targets)];
        for (from, to) in [(&ours, &theirs), (&theirs, &ours)] {
            let nearest = |&a: &Xyz| least(to.iter().map(|&b| angle(a, b)));
            worst = from.iter().map(nearest).fold(worst, f64::max);
        }
    }
    for (vertex, &point) in units.iter().enumerate() {
        let [left, right] = cells_at(vertex, cells)[..] else { continue };
        let shared = |ends: &[usize; 2]| ends.iter().all(|end| diagram.cells[right].contains(end));
        let arcs = diagram.sides().filter(|(cell, ends)| *cell == left && shared(ends));
        let gaps = arcs.map(|(_, ends)| to_arc(point, ends.map(|end| &diagram.rays[end])));
        worst = worst.max(least(gaps));
    }
    worst
}

fn cells_at(vertex: usize, cells: &[Vec<usize>]) -> Vec<usize> {
    (0..cells.len()).filter(|&cell| cells[cell].contains(&vertex)).collect()
}

fn corners(cell: &[usize], cells: &[Vec<usize>], units: &[Xyz]) -> Vec<Xyz> {
    cell.iter().filter(|&&v| cells_at(v, cells).len() > 2).map(|&v| units[v]).collect()
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

fn angle(a: Xyz, b: Xyz) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

fn to_arc(point: Xyz, [from, to]: [&Vector; 2]) -> f64 {
    let (normal, from, to) = (from.cross(to).unit(), from.unit(), to.unit());
    let beside = normal.cross(from).dot(point) > 1e-15 && to.cross(normal).dot(point) > 1e-15;
    if beside { normal.dot(point).abs().asin() } else { angle(point, from).min(angle(point, to)) }
}
