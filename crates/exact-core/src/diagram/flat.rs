//! Diagrams of poles that lie on a line or in a plane: hemispheres and lunes.

use rayon::prelude::*;

use super::Parts;
use crate::predicates::normal_through;
use crate::{CellId, Cells, Pole, Ray, Vector, VertexId};

/// The two extreme poles on the line through `a` and `b` share the sphere.
pub(super) fn hemispheres(poles: &[Pole], [a, b]: [CellId; 2]) -> Parts {
    let axis = poles[b.index()].direction_from(&poles[a.index()]).primitive();
    let along = |x: &usize, y: &usize| poles[*x].direction_from(&poles[*y]).dot(&axis).sign();
    let (north, south) = ((0..poles.len()).rev().max_by(along), (0..poles.len()).min_by(along));
    let [x, y] = [[1, 0, 0], [0, 1, 0]].map(|other| axis.cross(&other.into()));
    let first = if x.bits() >= y.bits() { x } else { y }.primitive();
    let second = axis.cross(&first).primitive();
    let cells = Cells::from_lists((0..poles.len()).map(|cell| match Some(cell) {
        cell if cell == north => &[0, 1, 2, 3][..],
        cell if cell == south => &[0, 3, 2, 1],
        _ => &[],
    }));
    let midpoints = [first.clone(), second.clone(), -&first, -&second].map(Ray::nonzero).to_vec();
    (Vec::new(), midpoints, cells)
}

/// Each corner of the polygon of the poles has a lune, with a midpoint on both its edges.
pub(super) fn lunes(poles: &[Pole], [a, b, c]: [CellId; 3]) -> Parts {
    let pole = |cell: CellId| &poles[cell.index()];
    let axis = normal_through([a, b, c].map(pole)).primitive();

    let mut polygon = polygon(poles, &axis);
    let count = polygon.len();
    let lowest = (0..count).min_by_key(|&k| polygon[k]).unwrap_or(0);
    polygon.rotate_left(lowest);

    let outward = |k: usize| -> Vector {
        pole(polygon[(k + 1) % count]).direction_from(pole(polygon[k])).cross(&axis)
    };
    let midpoints = (0..count).map(|k| Ray::nonzero(outward(k).primitive())).collect();
    let mut places = vec![None; poles.len()];
    polygon.iter().enumerate().for_each(|(k, cell)| places[cell.index()] = Some(k));
    let lune = |k| [0, 2 + (k + count - 1) % count, 1, 2 + k].map(VertexId::new);
    let cells = places.into_iter().map(|place| place.into_iter().flat_map(lune));
    let corners = vec![[polygon[0], polygon[1], polygon[2]], [polygon[0], polygon[2], polygon[1]]];
    (corners, midpoints, cells.collect())
}

/// The corners of the hull of poles in one plane, anticlockwise about its normal, by Andrew's monotone
/// chain. Of equal poles the first is taken.
fn polygon(poles: &[Pole], axis: &Vector) -> Vec<CellId> {
    let pole = |cell: CellId| &poles[cell.index()];
    // They are seen along a coordinate axis that is not in the plane.
    let depth = axis.0.iter().position(|x| !x.is_zero()).unwrap_or(0);
    let compare = |a: &CellId, b: &CellId| {
        let along = |step: usize| {
            let scaled = |own, other| {
                &pole(own).numerator().0[(depth + step) % 3] * pole(other).denominator()
            };
            scaled(*a, *b).cmp(&scaled(*b, *a))
        };
        along(1).then_with(|| along(2))
    };
    let mut sorted: Vec<_> = (0..poles.len()).map(CellId::new).collect();
    sorted.par_sort_by(compare);
    sorted.dedup_by(|later, kept| compare(later, kept).is_eq());
    let turns_left = |cells: [CellId; 3]| {
        normal_through(cells.map(pole)).0[depth].sign() == axis.0[depth].sign()
    };
    let chain = |cells: &mut dyn Iterator<Item = &CellId>| {
        let mut chain = Vec::new();
        for &cell in cells {
            crate::stop::checkpoint();
            while chain.last_chunk().is_some_and(|&[a, b]| !turns_left([a, b, cell])) {
                chain.pop();
            }
            chain.push(cell);
        }
        chain.pop();
        chain
    };
    [chain(&mut sorted.iter()), chain(&mut sorted.iter().rev())].concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]
        #[test]
        fn the_polygon_turns_at_every_corner_and_holds_every_pole(
            [first, second] in [[-2..3_i64, -2..3, -2..3], [-2..3_i64, -2..3, -2..3]],
            points in prop::collection::vec([-3..4_i64, -3..4, 1..3], 0..20),
        ) {
            let axis = Vector::from(first).cross(&second.into());
            prop_assume!(!axis.is_zero());
            let pole = |[x, y, below]: [i64; 3]| {
                Pole::ratio([0, 1, 2].map(|k| x * first[k] + y * second[k]).into(), below.into())
            };
            let poles: Vec<_> = points.into_iter().chain([[0, 0, 1], [1, 0, 1], [0, 1, 1]]).map(pole).collect();
            let corners = polygon(&poles, &axis);
            for [a, b] in crate::sides(&corners) {
                let side = |other: &Pole| normal_through([&poles[a.index()], &poles[b.index()], other]).dot(&axis).sign();
                prop_assert!(poles.iter().all(|other| side(other).is_ge()));
                prop_assert_eq!(corners.iter().filter(|cell| side(&poles[cell.index()]).is_eq()).count(), 2);
                prop_assert!(!poles[..a.index()].contains(&poles[a.index()]));
            }
        }
    }
}
