//! How far cells reach out of their regions: the solver's form of Lemma 21 in `docs/checker.md`.
//!
//! A point of a cell is a combination of its vertices. If they all have a product of at least `c`
//! with some unit vector, the weights add up to at most `1/c`. So the sine of the point's angle from
//! a region, which is convex, is at most `1/c` times that of the worst vertex.

use laguerre_exact_core::internal::{Borders, Fan};
use laguerre_exact_core::{
    CellId, Cells, Diagram, Generators, ROUNDOFF, Ray, Vector, VertexId, Xyz,
};
use rayon::prelude::*;

use super::chord::{LargeRegion, Region};
use super::regions::{CLEARLY, MIDDLE_ERROR};
use super::upper::angle_of;
use crate::{Fit, Snapped};

/// A vertex this near a corner of its region is not measured more closely.
const AT_CORNER: f64 = 1e-14;
/// The error of a product of two unit vectors, each within `5.7u`, with room for the checker's.
const PRODUCT_ERROR: f64 = 20.0 * ROUNDOFF;

/// What `c` counts as in every cell that is not wide, and in no other.
const NARROW: f64 = 0.8;
/// One cell in so many is measured first.
const SAMPLE_STEP: usize = 64;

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
        Self::along(cells, units, (diagram, &Borders::of(diagram)), region)
    }

    /// The same, where the borders of the diagram are at hand.
    pub(super) fn along(
        cells: &Cells,
        units: &[Xyz],
        (diagram, borders): (&Diagram, &Borders),
        region: impl Fn(CellId) -> CellId + Sync,
    ) -> Self {
        let farthest = |cell: CellId, near_enough: f64| {
            farthest(&cells[cell], units, (diagram, borders), region(cell), near_enough)
        };
        // To measure a vertex more closely than the worst of a sample cannot lower the largest chord.
        // Up to the doubt in a lower bound, it cannot change one of those either.
        let sample = cells.par_ids().skip(SAMPLE_STEP).step_by(SAMPLE_STEP);
        let worst = sample.map(|cell| farthest(cell, 0.0).1).reduce(|| 0.0, f64::max);
        let near_enough = worst.min(8.0 * CLEARLY);
        let measure = |cell: CellId| {
            // In a wide cell the chord counts for more.
            let (least, centre) = spread(&cells[cell], units);
            let (vertex, chord) = farthest(cell, if centre.is_some() { 0.0 } else { near_enough });
            (vertex, chord, least)
        };
        let measured: Vec<_> = cells.par_ids().map(measure).collect();
        let wide = cells.par_ids().filter(|cell| measured[cell.index()].2 != NARROW);
        let centres =
            wide.filter_map(|cell| Some((cell, spread(&cells[cell], units).1?))).collect();
        Self { cells: measured, centres }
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

/// The last vertex of a ring that is as far from a region as any, and its chord. One that is
/// `near_enough` to a corner of the region gets the chord to that.
fn farthest(
    ring: &[VertexId],
    units: &[Xyz],
    (diagram, borders): (&Diagram, &Borders),
    region: CellId,
    near_enough: f64,
) -> (VertexId, f64) {
    let (own, corners) = (&diagram.cells()[region], diagram.units());
    if ring.len().min(own.len()) > Fan::LEAST_EDGES {
        let region = LargeRegion::of(diagram, borders, region);
        let chords = ring.iter().map(|&vertex| (vertex, region.chord(units[vertex.index()])));
        return chords.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    }
    let (mut worst, mut arcs) = ((VertexId(0), 0.0), None);
    for &vertex in ring {
        let point = units[vertex.index()];
        let offsets = own.iter().map(|corner| corners[corner.index()] - point);
        let (mut offset, mut square) = (Xyz::ZERO, f64::INFINITY);
        for other in offsets {
            if other.dot(other) < square {
                (offset, square) = (other, other.dot(other));
            }
        }
        // The region is no farther than its nearest corner, which spares most vertices the arcs.
        let mut chord = square.sqrt();
        if chord >= worst.1 && chord > near_enough && offset.largest() > AT_CORNER {
            chord = arcs
                .get_or_insert_with(|| Region::of(diagram, borders, region))
                .chord(point, chord);
        }
        if chord >= worst.1 {
            worst = (vertex, chord);
        }
    }
    worst
}

/// A lower bound on `c`, and the vector that gives it unless the vertices' sum does.
///
/// Any `c` above 0.9 counts as 0.8, which leaves the checker's own sum room. For a wide cell the best
/// vector is the point of the vertices' hull that is nearest the origin, and each step toward it
/// shifts weight from the vertex farthest ahead to the one farthest behind.
fn spread(ring: &[VertexId], units: &[Xyz]) -> (f64, Option<Vector>) {
    let points = || ring.iter().map(|vertex| units[vertex.index()]);
    let least = |centre: Xyz| points().map(|point| point.dot(centre)).fold(f64::INFINITY, f64::min);
    let mut centre = Xyz::middle(ring, units);
    if least(centre) > 0.9 {
        return (NARROW, None);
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
    let least = least(centre) - PRODUCT_ERROR;
    (if least == NARROW { least.next_down() } else { least }, Some(exact))
}

impl Fit {
    /// The fit of a part to circles with this diagram, which has no empty cell.
    pub(crate) fn of_part(
        mesh: &Snapped,
        generators: Generators,
        diagram: Diagram,
        inside: Containment,
    ) -> Option<Self> {
        Self::of_regions(mesh, generators, diagram.into_parts(), inside)
    }

    /// The same from the parts of the diagram, which may have borrowed the circles' poles.
    pub(super) fn of_regions(
        mesh: &Snapped,
        generators: Generators,
        (corners, midpoints, cells): (Vec<[CellId; 3]>, Vec<Ray>, Cells),
        inside: Containment,
    ) -> Option<Self> {
        let upper = |cell| inside.upper(cell, mesh.largest_move());
        let cell_distances: Vec<_> =
            mesh.surface.cells().ids().map(upper).collect::<Option<_>>()?;
        let distance = cell_distances.iter().copied().fold(0.0, f64::max);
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

    /// A diagram against its own corners, each shaken by a few hundred roundings.
    #[test]
    fn the_largest_chord_is_that_of_measuring_every_vertex() {
        let site =
            |k: i32| Xyz([1.0, 2.1, 3.7].map(|rate| libm::sin(rate * f64::from(k * k)))).unit();
        let poles: Vec<_> =
            (1..1500).map(|k| Vector::from_xyz_scaled(site(k), 100).into()).collect();
        let diagram = Diagram::of(&poles).unwrap();
        let shaken =
            diagram.units().iter().zip(1..).map(|(&unit, k)| (unit + site(k) * 6e-14).unit());
        let (units, borders): (Vec<_>, _) = (shaken.collect(), Borders::of(&diagram));
        let inside = Containment::of(diagram.cells(), &units, &diagram, |cell| cell);
        let mut largest = [0.0_f64; 2];
        for (cell, &(_, chord, _)) in diagram.cells().ids().zip(&inside.cells) {
            let region = Region::of(&diagram, &borders, cell);
            let chords =
                diagram.cells()[cell].iter().map(|vertex| region.chord(units[vertex.index()], 2.0));
            let truth = chords.fold(0.0, f64::max);
            assert!(chord >= truth - ROUNDOFF);
            largest = [largest[0].max(chord), largest[1].max(truth)];
        }
        assert!(largest[0] <= largest[1] && largest[1] > AT_CORNER);
    }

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
