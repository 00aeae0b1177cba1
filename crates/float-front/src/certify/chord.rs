//! How far a point is from a region of an exact diagram.

use std::ops::Range;

use laguerre_exact_core::internal::{Borders, Fan};
use laguerre_exact_core::{CellId, Diagram, Vector, VertexId, Xyz, sides};

use super::regions::{CLEARLY, is_beside};

/// So few arcs are each tried.
const FEW_ARCS: usize = 8;
/// A unit vector is made whole at this many bits, which moves it by far less than a rounding.
const WHOLE_BITS: i64 = 62;

/// The ends of an edge of a region, and its inward normal.
type Arc = ([Xyz; 2], Xyz);

/// The arcs of a region.
pub(super) struct Region(Vec<Arc>);

impl Region {
    pub fn of(diagram: &Diagram, borders: &Borders, cell: CellId) -> Self {
        let units = diagram.units();
        let arc = |(ends, &other): ([VertexId; 2], &CellId)| {
            (ends.map(|end| units[end.index()]), borders.fold(cell, other))
        };
        Self(sides(&diagram.cells()[cell]).zip(borders.neighbours(cell)).map(arc).collect())
    }

    /// The chord from a point, where `known` is that to one of the region's vertices, or infinite.
    /// Besides [`MIDDLE_ERROR`](super::regions::MIDDLE_ERROR), it may be too long by `8·CLEARLY`, where
    /// the point is not clearly inside the region or beside an arc.
    pub fn chord(&self, point: Xyz, known: f64) -> f64 {
        let inside = self.0.iter().all(|(_, normal)| normal.dot(point) > CLEARLY);
        if inside { 0.0 } else { nearest(&self.0, point, known) }
    }
}

/// The least of `known` and the chords to some arcs. An arc whose great circle is clearly farther
/// than that is passed over.
#[inline]
fn nearest(arcs: &[Arc], point: Xyz, known: f64) -> f64 {
    arcs.iter().fold(known, |least, &([from, to], normal)| {
        let height = normal.dot(point);
        if height.abs() > least + CLEARLY {
            least
        } else if is_beside(point, [from, to], normal) {
            least.min(height.hypot(1.0 - normal.cross(point).length()))
        } else {
            least.min((from - point).length()).min((to - point).length())
        }
    })
}

/// A region with many arcs, from which many points are measured. One that is inside it or near it
/// takes logarithmic time.
pub(super) struct LargeRegion {
    arcs: Vec<Arc>,
    fan: Fan,
    all: Run,
}

impl LargeRegion {
    pub fn of(diagram: &Diagram, borders: &Borders, cell: CellId) -> Self {
        let Region(arcs) = Region::of(diagram, borders, cell);
        Self { all: Run::of(&arcs, 0..arcs.len()), fan: Fan::of(diagram, cell), arcs }
    }

    /// As [`Region::chord`]. A point that is exactly inside stands for a vertex within `5.7u` of it,
    /// which the error of any chord covers.
    pub fn chord(&self, point: Xyz) -> f64 {
        let Some(place) = self.fan.exit(&Vector::from_xyz_scaled(point, WHOLE_BITS)) else {
            return 0.0;
        };
        let known = nearest(&self.arcs[place..=place], point, f64::INFINITY);
        self.all.nearest(&self.arcs, point, known)
    }
}

/// Some arcs in a row, and a ball that holds them.
struct Run {
    places: Range<usize>,
    centre: Xyz,
    radius: f64,
    halves: Option<Box<[Run; 2]>>,
}

impl Run {
    /// An arc is shorter than half a circle, so none of it is farther from its start than its end is.
    fn of(arcs: &[Arc], places: Range<usize>) -> Self {
        let middle = places.start.midpoint(places.end);
        let centre = arcs[middle].0[0];
        let reach = |&([from, to], _): &Arc| (from - centre).length() + (to - from).length();
        let radius = arcs[places.clone()].iter().map(reach).fold(0.0, f64::max);
        let halves = [places.start..middle, middle..places.end];
        let halves =
            (places.len() > FEW_ARCS).then(|| Box::new(halves.map(|half| Self::of(arcs, half))));
        Self { places, centre, radius, halves }
    }

    /// A chord that those from a point to these arcs exceed. It is made of three chords of at most 2,
    /// each off by `11.4u` for its ends and under `10u` of rounding, and [`CLEARLY`] covers that.
    fn gap(&self, point: Xyz) -> f64 {
        (point - self.centre).length() - self.radius - CLEARLY
    }

    fn nearest(&self, arcs: &[Arc], point: Xyz, known: f64) -> f64 {
        match self.halves.as_deref() {
            _ if self.gap(point) > known => known,
            None => nearest(&arcs[self.places.clone()], point, known),
            Some([a, b]) => {
                let [near, far] = if a.gap(point) <= b.gap(point) { [a, b] } else { [b, a] };
                far.nearest(arcs, point, near.nearest(arcs, point, known))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::vectors;
    use laguerre_exact_core::Pole;

    #[test]
    fn a_large_region_gives_the_chord_of_a_pass_over_every_arc() {
        let parabola = (-60..=60).map(|x| [12 * x, x * x - 900, -500]);
        let poles = [[0, 0, 0]].into_iter().chain(parabola).map(Vector::from);
        let poles: Vec<_> = poles.map(Pole::from).collect();
        let diagram = Diagram::of(&poles).unwrap();
        let borders = Borders::of(&diagram);
        let (plain, large) = (
            Region::of(&diagram, &borders, CellId(0)),
            LargeRegion::of(&diagram, &borders, CellId(0)),
        );
        let corners =
            diagram.units().iter().cycle().zip([0.0, 1e-15, 1e-9, 1e-3, 3.0].into_iter().cycle());
        for (offset, (&corner, step)) in vectors().zip(corners) {
            let point = (corner + offset * step).unit();
            let each = plain.0.chunks(1).map(|arc| nearest(arc, point, f64::INFINITY));
            let inside = plain.0.iter().all(|(_, normal)| normal.dot(point) > CLEARLY);
            let truth = if inside { 0.0 } else { each.fold(f64::INFINITY, f64::min) };
            assert_eq!(plain.chord(point, f64::INFINITY), truth);
            assert!((0.0..=8.0 * CLEARLY).contains(&(truth - large.chord(point))));
        }
    }
}
