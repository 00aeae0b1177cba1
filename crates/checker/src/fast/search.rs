//! Finds a vertex in a region or near its boundary, in few steps however many edges that has.

use num_bigint::Sign;
use num_traits::Signed;

use crate::kernel::fixed::{Unit, near};
use crate::kernel::regions::Regions;
use crate::kernel::vector::{Vector, cross, dot, sum};
use crate::store::Row;

/// A region with more edges is searched, and a vertex is not held against each.
const FEW: usize = 16;

/// A region, and the place on its boundary where the last vertex was found.
pub(crate) struct Search<'a> {
    regions: &'a Regions<'a>,
    cell: usize,
    last: usize,
    /// It is found when first needed.
    shape: Option<Shape>,
}

enum Shape {
    Folds(Vec<Vector>),
    Fan(Fan),
}

impl<'a> Search<'a> {
    pub fn new(regions: &'a Regions<'a>, cell: usize) -> Self {
        Self { regions, cell, last: 0, shape: None }
    }

    /// Lemmas 20 and 21. Whether the ray is in the region, or else its point within a chord of the
    /// boundary. A cell's vertices mostly run round its region, so the search starts at the last place.
    pub fn holds(&mut self, ray: &Row<3>, nearly: Option<(Unit, i128)>) -> bool {
        let Self { regions, cell, last, .. } = *self;
        let ring = &regions.surface.cells[cell];
        let around = |start: usize| {
            let steps = (0..=ring.len() / 2).flat_map(|step| [step, ring.len() - step]);
            steps.skip(1).map(move |step| (start + step) % ring.len())
        };
        let at_corner = |&place: &usize| {
            nearly.is_some_and(|(point, reach)| near(point, regions.unit(ring[place]), reach))
        };
        let found = around(last).take(FEW).find(at_corner).or_else(|| {
            let ray = &*ray.big();
            let shape = self.shape.get_or_insert_with(|| Shape::of(regions, cell));
            let (inside, place) = match shape {
                Shape::Folds(folds) => {
                    (folds.iter().all(|fold| !dot(fold, ray).is_negative()), last)
                }
                Shape::Fan(fan) => fan.locate(ray),
            };
            if inside {
                return Some(place);
            }
            let (point, reach) = nearly?;
            let ends = |place: usize| [ring[place], ring[(place + 1) % ring.len()]];
            let mut places = around(place).zip(around(last)).flat_map(<[usize; 2]>::from);
            places.find(|&place| regions.to_arc_between(point, ends(place)) <= reach)
        });
        found.map(|place| self.last = place).is_some()
    }
}

impl Shape {
    fn of(regions: &Regions, cell: usize) -> Self {
        let ring = &regions.surface.cells[cell];
        if regions.planes.len() == 2 {
            // A hemisphere has one fold, and the sum of its vertices is not inside it.
            Self::Folds(regions.folds(cell).take(1).collect())
        } else if ring.len() <= FEW {
            Self::Folds(regions.folds(cell).collect())
        } else {
            Self::Fan(Fan::new(ring.iter().map(|&vertex| regions.ray(vertex)).collect()))
        }
    }
}

/// The triangles from a region's inner point to its edges. By Lemmas 4 and 5 they all turn one way,
/// and go once round.
struct Fan {
    apex: Vector,
    rim: Vec<Vector>,
    /// For each vertex, the normal of the arc to it from the apex, on the side of the next.
    spokes: Vec<Vector>,
    /// How many vertices are less than half a turn past the first.
    half: usize,
}

impl Fan {
    fn new(rim: Vec<Vector>) -> Self {
        let apex = sum(rim.iter());
        let forward = dot(&cross(&apex, &rim[0]), &rim[1]).is_positive();
        let spoke = |ray: &Vector| if forward { cross(&apex, ray) } else { cross(ray, &apex) };
        let spokes: Vec<_> = rim.iter().map(spoke).collect();
        let half = 1 + rim[1..].partition_point(|ray| dot(&spokes[0], ray).is_positive());
        Self { apex, rim, spokes, half }
    }

    /// Whether a ray is in the region, and the edge that it lies toward. Bisection only proposes the
    /// triangle: a yes rests on [`in_triangle`] alone.
    fn locate(&self, ray: &Vector) -> (bool, usize) {
        let is_passed = |spoke: &Vector| !dot(spoke, ray).is_negative();
        let among =
            if is_passed(&self.spokes[0]) { 1..self.half } else { self.half..self.rim.len() };
        let place = among.start - 1 + self.spokes[among].partition_point(is_passed);
        let ends = [place, place + 1].map(|end| &self.rim[end % self.rim.len()]);
        (in_triangle(ray, &self.apex, ends), place)
    }
}

/// Whether a ray is a combination of three independent ones with no negative weight.
fn in_triangle(ray: &Vector, a: &Vector, [b, c]: [&Vector; 2]) -> bool {
    let turn = dot(&cross(a, b), c).sign();
    turn != Sign::NoSign
        && [(a, b), (b, c), (c, a)].iter().all(|(p, q)| dot(&cross(p, q), ray).sign() != -turn)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_holds_its_sides_in_either_winding_and_not_its_opposite() {
        let [x, y, z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|axis| axis.map(Into::into));
        let rays = [[1, 2, 3], [1, 2, 0], [1, 2, -1], [-1, -2, -3]].map(|ray| ray.map(Into::into));
        for ends in [[&y, &z], [&z, &y]] {
            let held = rays.each_ref().map(|ray| in_triangle(ray, &x, ends));
            assert_eq!(held, [true, true, false, false]);
        }
        assert!(!in_triangle(&x, &x, [&y, &y]));
    }
}
