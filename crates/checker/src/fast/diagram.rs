//! Lemmas 3 to 5 in fixed point, which spares a large diagram most long integers. This can only say
//! yes. Where it does not, [`planes::is_diagram`](crate::kernel::planes::is_diagram) decides.

use std::hint::black_box;

use num_bigint::Sign;
use rayon::prelude::*;

use super::short;
use crate::certificate::Plane;
use crate::kernel::fixed::{self, SURE, Unit};
use crate::kernel::planes::{Crease, fold};
use crate::kernel::regions::Regions;
use crate::kernel::surface::Edge;
use crate::store::{GRAIN, Row};

/// An edge, and in fixed point its ends, its fold, and the inner points of its left and right cells.
///
/// The inner points and the probe are exactly these vectors, which are no longer than a unit vector.
/// The ends are off by 4, and the fold by `√3` at a length of up to `√3`. So each product here is off
/// by under 20, which is less than [`SURE`].
struct Rough {
    edge: Edge,
    ends: [Unit; 2],
    fold: Unit,
    inner: [Unit; 2],
    /// Whether the planes are known to meet over both ends.
    meet: bool,
}

/// Any point will do for a cell's inner point, and here it is the mean of its unit vertices.
pub(crate) fn is_surely_diagram(regions: &Regions) -> bool {
    let cells = regions.surface.cells;
    let mean = |cell: usize| {
        let sum = |axis: usize| {
            cells[cell].iter().map(|&vertex| regions.unit(vertex)[axis]).sum::<i128>()
        };
        [0, 1, 2].map(|axis| (sum(axis) / cells[cell].len() as i128) as i64)
    };
    let inner: Vec<_> = (0..cells.len()).into_par_iter().with_min_len(GRAIN).map(mean).collect();
    let rough = |edge: Edge| Rough {
        edge,
        ends: [edge.u, edge.v].map(|end| regions.unit(end)),
        fold: scaled_fold([edge.left, edge.right].map(|cell| &regions.planes[cell]), 61),
        inner: [edge.left, edge.right].map(|cell| inner[cell].map(i128::from)),
        meet: [edge.u, edge.v].iter().all(|&end| planes_surely_meet(regions, edge, end)),
    };
    // The probe is well inside a triangle that is not thin, and on no line of symmetry.
    let length = |rough: &Rough| fixed::chord(rough.ends[0], rough.ends[1]);
    let Some(first) = regions.surface.edges().take(16).map(rough).max_by_key(length) else {
        return false;
    };
    let ([u, v], winding) = (first.ends, first.sense().unwrap_or(0));
    let probe = [0, 1, 2].map(|axis| (37 * first.inner[0][axis] + 17 * u[axis] + 9 * v[axis]) / 64);

    let count = |rough: Rough| {
        let runs_forward = match rough.sense() {
            Some(sense) if rough.meet => sense == winding,
            _ => exact_sense(regions, rough.edge) == Some(winding),
        };
        (runs_forward && rough.is_convex()).then(|| rough.triangles_that_may_hold(probe, winding))
    };
    let counts = regions.surface.par_chunks(|edges| {
        fetch(regions, edges, &inner);
        edges.iter().map(|&edge| count(rough(edge))).sum::<Option<usize>>()
    });
    winding != 0 && counts.sum::<Option<usize>>() == Some(1)
}

/// The fold from one plane to another, [scaled](fixed::scaled) to so many bits.
#[inline]
pub(super) fn scaled_fold([a, b]: [&Plane; 2], bits: u32) -> [i128; 3] {
    match a.short().zip(b.short()) {
        Some((a, b)) => short::scaled(short::fold(a, b), bits),
        None => fixed::scaled(&fold(a, b), bits),
    }
}

/// Reads what some edges need in one tight loop, so that the cache misses overlap. It decides nothing.
fn fetch(regions: &Regions, edges: &[Edge], inner: &[[i64; 3]]) {
    for edge in edges {
        let plane =
            |cell: usize| (regions.planes[cell].short().map(|row| row[0] ^ row[3]), inner[cell]);
        let ray = regions.rays.get(edge.v).and_then(Row::short).map(|row| row[0] ^ row[2]);
        let corner = regions.corners.get(edge.v).copied();
        black_box((plane(edge.left), plane(edge.right), regions.units[edge.v], corner, ray));
    }
}

/// A corner is perpendicular to the folds of its own three planes, and a short ray can be tested.
#[inline]
fn planes_surely_meet(regions: &Regions, edge: Edge, vertex: usize) -> bool {
    if let Some(corner) = regions.corners.get(vertex) {
        return [edge.left, edge.right]
            .iter()
            .all(|&cell| corner.iter().any(|&own| own as usize == cell));
    }
    let [left, right] = [edge.left, edge.right].map(|cell| regions.planes[cell].short());
    match (left, right, regions.rays[vertex - regions.corners.len()].short()) {
        (Some(a), Some(b), Some(ray)) if a[3] == b[3] => {
            short::dot([0, 1, 2].map(|axis| a[axis] - b[axis]), ray) == 0
        }
        _ => false,
    }
}

/// The sign of the fold as a multiple of `u × v`, if it is one.
#[cold]
fn exact_sense(regions: &Regions, edge: Edge) -> Option<i128> {
    let [u, v] = [edge.u, edge.v].map(|end| regions.ray(end));
    let crease = Crease::new(regions.planes, edge, [&u, &v]);
    crease.planes_meet().ok()?;
    Some(i128::from(crease.sense() == Sign::Plus) - i128::from(crease.sense() == Sign::Minus))
}

impl Rough {
    #[inline]
    fn sense(&self) -> Option<i128> {
        let product = fixed::dot(fixed::cross(self.ends[0], self.ends[1]), self.fold);
        (product.abs() > SURE).then(|| product.signum())
    }

    #[inline]
    fn is_convex(&self) -> bool {
        fixed::dot(self.fold, self.inner[0]) > SURE && fixed::dot(self.fold, self.inner[1]) < -SURE
    }

    /// How many of the two triangles do not surely have the probe beyond one of their sides.
    #[inline]
    fn triangles_that_may_hold(&self, probe: Unit, winding: i128) -> usize {
        let between = |inner, from, to| {
            let toward = fixed::cross(probe, inner);
            winding * fixed::dot(toward, from) >= -SURE && winding * fixed::dot(toward, to) <= SURE
        };
        let (side, [u, v]) = (fixed::dot(self.fold, probe), self.ends);
        usize::from(side >= -SURE && between(self.inner[0], u, v))
            + usize::from(side <= SURE && between(self.inner[1], v, u))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::fixed::ONE;
    use crate::kernel::surface::Surface;

    /// The edge from the `x` axis to the `y` axis, with inner points at these heights.
    fn between(left: i128, right: i128) -> Rough {
        let (edge, half) = (Edge { u: 0, v: 1, left: 0, right: 1 }, ONE / 2);
        let inner = [[half, half, left], [half, half, right]];
        Rough { edge, ends: [[ONE, 0, 0], [0, ONE, 0]], fold: [0, 0, ONE], inner, meet: true }
    }

    #[test]
    fn a_sign_within_the_rounding_is_not_sure() {
        let sure = SURE + 1;
        let heights = [[sure, -sure], [SURE, -sure], [sure, -SURE], [sure, sure], [-sure, -sure]];
        assert_eq!(
            heights.map(|[left, right]| between(left, right).is_convex()),
            [true, false, false, false, false]
        );
        let sense = |y| Rough { ends: [[ONE, 0, 0], [ONE, y, 0]], ..between(1, -1) }.sense();
        assert_eq!([sure, SURE, -SURE, -sure].map(sense), [Some(1), None, None, Some(-1)]);
    }

    #[test]
    fn a_triangle_may_hold_a_probe_that_is_on_its_side() {
        let (rough, quarter) = (between(ONE / 2, -ONE / 2), ONE / 4);
        let count = |probe| rough.triangles_that_may_hold(probe, 1);
        assert_eq!([0, -SURE, SURE, 2 * SURE].map(|z| count([quarter, quarter, z])), [2, 2, 2, 1]);
        let on_spokes = [[2 * quarter, quarter, quarter], [quarter, 2 * quarter, quarter]];
        assert_eq!(on_spokes.map(count), [1, 1]);
        assert_eq!(on_spokes.map(|[x, y, z]| count([x, y, z + 1000])), [0, 0]);
    }

    #[test]
    fn planes_meet_over_a_ray_only_if_their_difference_does() {
        let cells = [[0, 1, 2], [2, 1, 0]].into_iter().collect();
        let planes = [[1, 0, 1, 5], [1, 0, -1, 5]].map(Row::from);
        let rays = [[1, 0, 0], [0, 0, 1], [1, 1, 1]].map(Row::from);
        let (surface, (units, borders)) = (Surface::closed(&cells, 3).unwrap(), Default::default());
        let regions =
            Regions { planes: &planes, corners: &[], rays: &rays, surface, units, borders };
        let edge = regions.surface.edge(0);
        assert_eq!(
            [0, 1, 2].map(|vertex| planes_surely_meet(&regions, edge, vertex)),
            [true, false, false]
        );
    }
}
