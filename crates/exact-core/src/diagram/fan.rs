//! Whether a region with many edges holds a direction, in logarithmic time.

use super::Diagram;
use crate::predicates::{Compass, Direction, parallel, turn};
use crate::{CellId, Int, Vector, Xyz};

/// A region, cut into triangles from an inner point to its edges.
#[derive(Clone, Debug)]
pub struct Fan {
    apex: (Vector, Xyz),
    rim: Vec<(Vector, Xyz)>,
    /// How many vertices are less than half a turn past the first.
    half: usize,
}

impl Fan {
    /// With more edges than this, making the fan costs less than a few tests of every edge.
    pub const LEAST_EDGES: usize = 32;

    /// That of a region with five edges or more. It is then strictly convex, so the sum of any three
    /// vertices is inside it.
    pub fn of(diagram: &Diagram, cell: CellId) -> Self {
        let with_unit = |vector: Vector| {
            let unit = vector.unit();
            (vector, unit)
        };
        let ring = diagram.cells()[cell].iter();
        let rim: Vec<_> = ring.map(|&vertex| with_unit(diagram.vector(vertex))).collect();
        let three = [0, 1, 2].map(|third| &rim[third * rim.len() / 3].0);
        // At about one length they give a point well inside, where floats decide most turns.
        let longest = three.iter().map(|vector| vector.bits()).max().unwrap_or(0);
        let levelled = three.map(|vector| vector * &(Int::ONE << (longest - vector.bits())));
        let apex = with_unit(&(&levelled[0] + &levelled[1]) + &levelled[2]);
        let compass = Compass { axis: direction(&apex), zero: direction(&rim[0]) };
        let half = rim.partition_point(|vertex| !compass.past_half(direction(vertex)));
        Self { apex, rim, half }
    }

    /// The place of an edge that a direction lies strictly beyond; `None` if the region holds it.
    pub fn exit(&self, point: &Vector) -> Option<usize> {
        let (point, apex) = (Direction::from(point), direction(&self.apex));
        let place = if parallel(apex, point) { 0 } else { self.sector(point) };
        let [from, to] = [place, (place + 1) % self.rim.len()].map(|k| direction(&self.rim[k]));
        turn(from, to, point).is_lt().then_some(place)
    }

    /// The last vertex that is not past a direction, as seen from the apex.
    fn sector(&self, point: Direction) -> usize {
        let compass = Compass { axis: direction(&self.apex), zero: direction(&self.rim[0]) };
        let among = if compass.past_half(point) { self.half..self.rim.len() } else { 0..self.half };
        let is_passed = |vertex: &_| turn(compass.axis, direction(vertex), point).is_ge();
        among.start + self.rim[among].partition_point(is_passed) - 1
    }
}

fn direction((exact, unit): &(Vector, Xyz)) -> Direction<'_> {
    Direction { exact, unit: *unit }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Pole;

    #[test]
    fn the_fan_agrees_with_testing_every_edge() {
        let parabola = (-20..=20).map(|x| [4 * x, x * x - 100, -50]);
        let poles: Vec<_> = [[0, 0, 0]]
            .into_iter()
            .chain(parabola)
            .map(|at| Pole::from(Vector::from(at)))
            .collect();
        let (diagram, hub) = (Diagram::of(&poles).unwrap(), CellId(0));
        let (fan, surface) = (Fan::of(&diagram, hub), diagram.surface().unwrap());
        let others: Vec<_> = surface.neighbours(hub).map(|(_, other)| other).collect();
        let lattice = (0..13 * 13 * 13).map(|k| [k % 13 - 6, k / 13 % 13 - 6, k / 169 - 6].into());
        let special = fan.rim.iter().chain([&fan.apex]).flat_map(|(at, _)| [at.clone(), -at]);
        for point in lattice.chain(special) {
            let leads = |other: CellId| diagram.pole(other).numerator().dot(&point).sign().is_gt();
            match fan.exit(&point) {
                Some(place) => assert!(leads(others[place])),
                None => assert!(!others.iter().copied().any(leads)),
            }
        }
    }
}
