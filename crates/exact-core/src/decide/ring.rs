//! The local deciders: the shape of one corner, and the ring test round one cell.

#[cfg(feature = "fuzzing")]
pub(crate) mod fuzzing;

use std::cmp::Ordering;

use rayon::prelude::*;

use super::{Motion, Reason, Refutation};
use crate::predicates::{Direction, TURN_ERROR, determinant};
use crate::{CellId, EdgeId, Int, ROUNDOFF, Tessellation};

/// The ring test: a second decider for vertices of degree 3, independent of Algorithms 1 to 3.
///
/// A cell with corners `v_k`, whose third edges lead to `w_k`, passes if
/// `∏ det(v_{k-1}, v_k, w_k) = ∏ det(w_k, v_k, v_{k+1})`. Cells with a vertex of another degree
/// are not tested. If some cells are not strictly convex, those are the ones that fail.
///
/// When all vertices have degree 3, `None` means that the tessellation is a Laguerre diagram.
pub fn ring_test(tessellation: &Tessellation) -> Option<Refutation> {
    if let Some(refutation) = corner_test(tessellation) {
        return Some(refutation);
    }
    let surface = tessellation.surface();
    let cubic =
        |&cell: &CellId| surface.cells()[cell].iter().all(|&vertex| surface.is_threefold(vertex));
    let ring = |cell| Ring { tessellation, cell };
    let failing: Vec<_> =
        tessellation.par_cells().filter(|cell| cubic(cell) && !ring(*cell).closes()).collect();
    let smallest = failing.iter().min_by_key(|&&cell| surface.cells()[cell].len())?;
    let motion = ring(*smallest).motion();
    Some(Refutation::new(failing, motion, Reason::Ring))
}

/// Refutes a tessellation with a reflex corner, or with a flat one where three or more edges meet.
pub(super) fn corner_test(tessellation: &Tessellation) -> Option<Refutation> {
    let surface = tessellation.surface();
    let is_reflex = |&edge: &EdgeId| tessellation.turn_into(edge).is_lt();
    let fails = |edge: &EdgeId| surface.degree(surface.tail(*edge)) > 2 || is_reflex(edge);
    let corners: Vec<_> = tessellation.blunt_corners().iter().copied().filter(fails).collect();
    let reflex = corners.iter().copied().find(is_reflex);
    let edge = reflex.or(corners.first().copied())?;

    // All the vertex's edges lie to one side of this one, so moving it that way lengthens none.
    let (vertex, before) = (surface.tail(edge), surface.tail(surface.previous(edge)));
    let motion = Motion::confirm(tessellation, [(vertex, -tessellation.vector(before))])?;
    let mut failing_cells: Vec<_> = corners.iter().map(|&edge| surface.left(edge)).collect();
    failing_cells.dedup();
    let cell = surface.left(edge);
    let reason =
        reflex.map_or(Reason::FlatCorner(cell, vertex), |_| Reason::ReflexCorner(cell, vertex));
    Some(Refutation::new(failing_cells, motion, reason))
}

/// A cell whose corners all have degree 3, among strictly convex cells.
struct Ring<'a> {
    tessellation: &'a Tessellation,
    cell: CellId,
}

impl<'a> Ring<'a> {
    /// For each corner: `v_{k-1}`, `v_k`, `v_{k+1}` and `w_k`.
    fn corners(&self) -> impl Iterator<Item = [Direction<'a>; 4]> {
        let surface = self.tessellation.surface();
        surface.boundary(self.cell).map(|edge| {
            let (before, outward) = (surface.previous(edge), surface.next(surface.twin(edge)));
            let vertices = [before, edge, surface.next(edge), surface.twin(outward)]
                .map(|it| surface.tail(it));
            vertices.map(|vertex| self.tessellation.direction(vertex))
        })
    }

    /// The two factors at each corner, with the sign that makes them positive.
    fn factors(&self) -> (Vec<Int>, Vec<Int>) {
        self.corners()
            .map(|corner| corner.map(|point| point.exact))
            .map(|[before, v, after, w]| (determinant(v, before, w), determinant(v, w, after)))
            .unzip()
    }

    fn closes(&self) -> bool {
        !self.fails_in_floats() && {
            let (behind, ahead) = self.factors();
            product(&behind) == product(&ahead)
        }
    }

    /// Each vector appears equally often in both products, so its scale cancels. A factor has a
    /// relative error of at most `TURN_ERROR` over its size, and each step rounds twice. While
    /// these add up to `e < 1/4`, the ratio of the products is within `2e` of its true value.
    fn fails_in_floats(&self) -> bool {
        let (mut ratio, mut error) = (1.0_f64, 0.0);
        for [before, v, after, w] in self.corners().map(|corner| corner.map(|point| point.unit)) {
            let (behind, ahead) = (v.cross(before).dot(w).abs(), v.cross(w).dot(after).abs());
            ratio *= behind / ahead;
            error += TURN_ERROR / behind + TURN_ERROR / ahead + 2.0 * ROUNDOFF;
            if !ratio.is_normal() {
                return false;
            }
        }
        error < 0.25 && (ratio - 1.0).abs() > 2.0 * error
    }

    /// A motion of the corners of a failing ring.
    ///
    /// With `g_k = t_k·w_k` the third edges keep their length, and the edge from `v_k` shortens at
    /// the rate `t_{k+1}·behind_{k+1} - t_k·ahead_k`. Taking each `t` just large enough leaves a
    /// gain on the last edge, once `t_0` has the right sign and outweighs the rounding.
    fn motion(&self) -> Motion {
        let (behind, ahead) = self.factors();
        let grows = product(&behind).cmp(&product(&ahead));
        assert_ne!(grows, Ordering::Equal, "only a failing ring has a motion");
        let vertices = &self.tessellation.cells()[self.cell];
        let mut bits = 8;
        loop {
            let mut t = Int::from(grows as i32) << bits;
            let spins = self.corners().enumerate().map(|(k, [.., w])| {
                if k > 0 {
                    t = &t * &ahead[k - 1] / &behind[k] + Int::ONE;
                }
                (vertices[k], w.exact * &t)
            });
            if let Some(motion) = Motion::confirm(self.tessellation, spins) {
                return motion;
            }
            bits *= 2;
        }
    }
}

/// Multiplies by halves, which keeps a cell with very many corners from taking quadratic time.
fn product(factors: &[Int]) -> Int {
    match factors {
        [] => Int::ONE,
        [only] => only.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            product(left) * product(right)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Diagram, Ray, Vector, Xyz};

    #[test]
    fn floats_refuse_a_moved_ring_and_never_a_true_one() {
        let point = |k: i32| Xyz([1.0, 2.1, 3.7].map(|f| (f * f64::from(k * k + 1)).sin())).unit();
        let poles: Vec<_> =
            (0..200).map(|k| Vector::from_xyz_scaled(point(k), 40).into()).collect();
        let mesh = Diagram::of(&poles).unwrap().to_tessellation();
        let refused = |tessellation| {
            mesh.cells().ids().filter(|&cell| Ring { tessellation, cell }.fails_in_floats()).count()
        };
        let mut rays = mesh.rays().to_vec();
        rays[0] = Ray::nonzero(Vector::from_xyz_scaled(mesh.units()[0], 24));
        let moved = Tessellation::from_rays(rays, mesh.cells().clone()).unwrap();
        assert_eq!(refused(&mesh), 0);
        assert_eq!(refused(&moved), ring_test(&moved).unwrap().failing_cells.len());
    }
}
