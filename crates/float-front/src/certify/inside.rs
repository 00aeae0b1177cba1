//! How far cells reach out of their regions: the solver's form of Lemma 21 in `docs/checker.md`.
//!
//! A point of a cell is a combination of its vertices. If they all have a product of at least `c`
//! with some unit vector, the weights add up to at most `1/c`. So the sine of the point's angle from
//! a region, which is convex, is at most `1/c` times that of the worst vertex.

use laguerre_exact_core::{CellId, Cells, Diagram, Generators, ROUNDOFF, Vector, VertexId, Xyz};
use rayon::prelude::*;

use super::regions::{CLEARLY, MIDDLE_ERROR, Region};
use super::upper::angle_of;
use crate::{Fit, Snapped};

/// A vertex this near a corner of its region is not measured more closely.
const AT_CORNER: f64 = 1e-14;
/// The error of a product of two unit vectors, each within `5.7u`, with room for the checker's.
const PRODUCT_ERROR: f64 = 20.0 * ROUNDOFF;

/// The distances of some cells' vertices from their regions.
#[derive(Clone, Debug)]
pub struct Containment {
    /// For each cell: its farthest vertex, that one's chord as measured, and a lower bound on `c`.
    cells: Vec<(VertexId, f64, f64)>,
    centres: Vec<(CellId, Vector)>,
}

impl Containment {
    /// Measures cells, none of them empty, against those of a diagram with no empty cell. Each of
    /// `units` is from [`Vector::unit`].
    pub fn of(
        cells: &Cells,
        units: &[Xyz],
        diagram: &Diagram,
        region: impl Fn(CellId) -> CellId + Sync,
    ) -> Self {
        let (corners, _) = (diagram.units(), diagram.surface());
        let measure = |cell: CellId| {
            let (own, mut arcs) = (&diagram.cells()[region(cell)], None);
            let chord = |&vertex: &VertexId| {
                let point = units[vertex.index()];
                let near = |corner: &VertexId| {
                    Some((corners[corner.index()] - point).largest())
                        .filter(|&it| it <= AT_CORNER)
                        .map(|_| (corners[corner.index()] - point).length())
                };
                let far =
                    || arcs.get_or_insert_with(|| Region::of(diagram, region(cell))).chord(point);
                (vertex, own.iter().find_map(near).unwrap_or_else(far))
            };
            let worst = cells[cell]
                .iter()
                .map(chord)
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap_or_default();
            let (least, centre) = spread(&cells[cell], units);
            ((worst.0, worst.1, least), centre.map(|centre| (cell, centre)))
        };
        let (cells, centres): (_, Vec<_>) = cells.par_ids().map(measure).unzip();
        Self { cells, centres: centres.into_iter().flatten().collect() }
    }

    /// A cell's farthest vertex, and an angle that it surely exceeds if it may be off by `moved`.
    pub fn lower(&self, cell: CellId, moved: f64) -> (VertexId, f64) {
        let (vertex, chord, _) = self.cells[cell.index()];
        (vertex, (chord - MIDDLE_ERROR - 8.0 * CLEARLY - moved).max(0.0))
    }

    /// An angle within which a cell's vertices are of its region, and all its points within twice
    /// that. `None` if that is over half a radian, or the cell lies in no open hemisphere.
    ///
    /// Up to `s = 0.8`, the angle with the sine `s` is at most `s + s³/3`.
    pub fn upper(&self, cell: CellId, moved: f64) -> Option<f64> {
        let (_, chord, least) = self.cells[cell.index()];
        let sine = (chord + MIDDLE_ERROR + moved) / (least - moved) * (1.0 + 8.0 * ROUNDOFF);
        let whole = (least > moved && sine <= 0.8)
            .then(|| (sine + sine.powi(3) / 3.0) / 2.0 + 2.0 * ROUNDOFF)?;
        Some(angle_of(chord + MIDDLE_ERROR, moved)?.max(whole)).filter(|&angle| angle <= 0.59)
    }

    /// For each wide cell, the middle of a cap that holds it. That of any other is the sum of its
    /// vertices' unit vectors.
    pub fn centres(&self) -> &[(CellId, Vector)] {
        &self.centres
    }
}

/// A lower bound on `c`, and the vector that gives it unless the vertices' sum does.
///
/// Any `c` above 0.9 counts as 0.8, which leaves the checker's own sum room. For a wide cell the best
/// vector is the point of the vertices' hull that is nearest the origin, and each step toward it
/// shifts weight from the vertex farthest ahead to the one farthest behind.
fn spread(ring: &[VertexId], units: &[Xyz]) -> (f64, Option<Vector>) {
    let points = || ring.iter().map(|vertex| units[vertex.index()]);
    let least = |centre: Xyz| {
        points().min_by(|a, b| a.dot(centre).total_cmp(&b.dot(centre))).unwrap_or_default()
    };
    let mut centre = Xyz::middle(ring, units);
    if least(centre).dot(centre) > 0.9 {
        return (0.8, None);
    }
    let (at, mut weights) = (|k: usize| units[ring[k].index()], vec![0.0_f64; ring.len()]);
    (centre, weights[0]) = (at(0), 1.0);
    for _ in 0..2000 {
        let order = |a: &usize, b: &usize| at(*a).dot(centre).total_cmp(&at(*b).dot(centre));
        let to = (0..ring.len()).min_by(order).unwrap_or(0);
        let from = (0..ring.len()).filter(|&k| weights[k] > 0.0).max_by(order).unwrap_or(0);
        let step = at(to) - at(from);
        let share = -centre.dot(step) / step.dot(step);
        if share.is_nan() || share <= 1e-15 {
            break;
        }
        let share = share.min(weights[from]);
        (weights[from], weights[to]) = (weights[from] - share, weights[to] + share);
        centre += step * share;
    }
    let exact = Vector::from_xyz_scaled(centre.unit(), 40);
    let centre = if exact.is_zero() { Xyz::ZERO } else { exact.unit() };
    (least(centre).dot(centre) - PRODUCT_ERROR, Some(exact))
}

impl Fit {
    /// The fit of a part to circles with this diagram, which has no empty cell.
    pub(crate) fn of_part(
        mesh: &Snapped,
        generators: Generators,
        diagram: Diagram,
        inside: Containment,
    ) -> Option<Self> {
        let upper = |cell| inside.upper(cell, mesh.largest_move());
        let cell_distances: Vec<_> =
            mesh.surface.cells().ids().map(upper).collect::<Option<_>>()?;
        let distance = cell_distances.iter().copied().fold(0.0, f64::max);
        let (corners, midpoints, cells) = diagram.into_parts();
        Some(Self {
            generators,
            corners,
            midpoints,
            cells,
            cell_distances,
            distance,
            centres: inside.centres,
        })
    }

    /// The fit of one cell alone: the region of any circle is the whole sphere.
    pub(crate) fn of_lone_cell(generators: Generators) -> Self {
        let (corners, midpoints, cells, centres) = Default::default();
        Self {
            generators,
            corners,
            midpoints,
            cells,
            cell_distances: vec![0.0],
            distance: 0.0,
            centres,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use laguerre_exact_core::Pole;

    /// The northern hemisphere, and a triangle whose long edge sags below the equator.
    #[test]
    fn the_bound_covers_the_middle_of_a_long_edge() {
        let poles = [1, -1].map(|z| Pole::from(Vector::from([0, 0, z])));
        let diagram = Diagram::of(&poles).unwrap();
        for half in [0.1_f64, 1.0, 1.4, 1.55] {
            let ends = [half, -half].map(|it| Xyz([it.cos(), it.sin(), -1e-3]).unit());
            let units = [ends[0], ends[1], Xyz([0.6, 0.0, 0.8])];
            let inside =
                Containment::of(&Cells::from_lists([[0, 1, 2]]), &units, &diagram, |it| it);
            let (lower, upper) =
                (inside.lower(CellId(0), 0.0).1, inside.upper(CellId(0), 0.0).unwrap());
            let [vertex, middle] = [ends[0], (ends[0] + ends[1]).unit()].map(|it| -it.0[2].asin());
            let truth = vertex.max(middle / 2.0);
            assert!(
                0.99 * vertex < lower && lower <= vertex && truth <= upper && upper < 1.1 * truth
            );
        }
    }
}
