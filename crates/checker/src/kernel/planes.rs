//! The conditions under which cells are exactly the Laguerre diagram of planes.

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};
use rayon::prelude::*;

use super::surface::{Edge, Surface};
use super::vector::{Vector, cross, cross_at, dot, sum};
use crate::certificate::Plane;
use crate::refusal::Refusal;

/// Lemma 2. The plane `n·x = d` has `0 < d ≤ |n|`.
pub(crate) fn cuts_circle(plane: &Plane) -> bool {
    let (normal, offset) = squares(plane);
    plane.big()[3].is_positive() && offset <= normal
}

/// Lemma 2. Two planes have the same `d² / n·n`.
pub(crate) fn have_one_radius(a: &Plane, b: &Plane) -> bool {
    let ((a_normal, a_offset), (b_normal, b_offset)) = (squares(a), squares(b));
    a_normal * b_offset == b_normal * a_offset
}

/// `n·n` and `d²`.
fn squares(plane: &Plane) -> (BigInt, BigInt) {
    let [a, b, c, d] = &*plane.big();
    (a * a + b * b + c * c, d * d)
}

/// A positive multiple of the difference of two planes' poles.
pub(crate) fn fold(a: &Plane, b: &Plane) -> Vector {
    let (a, b) = (a.big(), b.big());
    if a[3] == b[3] {
        return [0, 1, 2].map(|axis| &a[axis] - &b[axis]);
    }
    [0, 1, 2].map(|axis| &a[axis] * &b[3] - &b[axis] * &a[3])
}

/// `(b - a) × (c - a)` in the poles of three planes, times a positive number.
pub(crate) fn corner(planes: &[Plane], cells: [u32; 3]) -> Vector {
    let [a, b, c] = cells.map(|cell| &planes[cell as usize]);
    cross(&fold(b, a), &fold(c, a))
}

/// Lemmas 3 to 5. The cells are the regions of the planes, of which there is one for each.
pub(crate) fn is_diagram(
    planes: &[Plane],
    rays: &[Vector],
    surface: &Surface,
) -> Result<(), Refusal> {
    let inner = |cell: usize| sum(surface.cells[cell].iter().map(|&vertex| &rays[vertex]));
    let inside: Vec<_> = match planes {
        [a, b] => vec![fold(a, b), fold(b, a)],
        _ => (0..planes.len()).into_par_iter().map(inner).collect(),
    };
    let crease = |&edge: &Edge| Crease::new(planes, edge, [&rays[edge.u], &rays[edge.v]]);
    let first = crease(&surface.edges().next().ok_or(Refusal::NotClosed(0))?);
    let winding = first.sense();
    let probe = sum([&inside[first.edge.left], first.ends[0], first.ends[1]].into_iter());
    let toward_probe: Vec<_> = inside.par_iter().map(|point| cross(&probe, point)).collect();

    let check_edge = |edge: &Edge| {
        let crease = crease(edge);
        crease.planes_meet()?;
        crease.runs_forward(winding)?;
        crease.is_convex(&inside)?;
        Ok(crease.triangles_that_hold(&probe, &toward_probe, winding))
    };
    let counts = surface.par_chunks(|edges| edges.iter().map(check_edge).sum::<Result<usize, _>>());
    match counts.collect::<Vec<_>>().into_iter().sum::<Result<usize, _>>()? {
        1 => Ok(()),
        _ => Err(Refusal::NotCoveredOnce),
    }
}

/// An edge with the fold of its two planes.
pub(crate) struct Crease<'a> {
    edge: Edge,
    fold: Vector,
    ends: [&'a Vector; 2],
}

impl<'a> Crease<'a> {
    pub fn new(planes: &[Plane], edge: Edge, ends: [&'a Vector; 2]) -> Self {
        Self { edge, fold: fold(&planes[edge.left], &planes[edge.right]), ends }
    }

    /// Lemma 3. The fold is perpendicular to both ends.
    pub fn planes_meet(&self) -> Result<(), Refusal> {
        let meet = self.ends.iter().all(|end| dot(&self.fold, end).is_zero());
        if meet { Ok(()) } else { Err(Refusal::PlanesMissEdge(self.edge.left, self.edge.right)) }
    }

    /// The sign of the fold as a multiple of `u × v`.
    pub fn sense(&self) -> Sign {
        let axis = self.fold.iter().position(|x| !x.is_zero()).unwrap_or(0);
        self.fold[axis].sign() * cross_at(self.ends[0], self.ends[1], axis).sign()
    }

    /// Lemma 3. That sign is the same on every edge, and is not zero.
    fn runs_forward(&self, winding: Sign) -> Result<(), Refusal> {
        let forward = winding != Sign::NoSign && self.sense() == winding;
        if forward {
            Ok(())
        } else {
            Err(Refusal::EdgeRunsBackwards(self.edge.left, self.edge.right))
        }
    }

    /// Lemma 4. The fold points toward the inner point of its left cell, and away from the other.
    fn is_convex(&self, inside: &[Vector]) -> Result<(), Refusal> {
        let Edge { left, right, .. } = self.edge;
        let convex = dot(&self.fold, &inside[left]).is_positive()
            && dot(&self.fold, &inside[right]).is_negative();
        if convex { Ok(()) } else { Err(Refusal::ConcaveFold(left, right)) }
    }

    /// Lemma 5. How many of the two closed triangles from this edge to its cells' inner points hold
    /// the probe.
    fn triangles_that_hold(&self, probe: &Vector, toward_probe: &[Vector], winding: Sign) -> usize {
        let between = |cell: usize, from, to| {
            dot(&toward_probe[cell], from).sign() != -winding
                && dot(&toward_probe[cell], to).sign() != winding
        };
        let (side, [u, v]) = (dot(&self.fold, probe), self.ends);
        usize::from(!side.is_negative() && between(self.edge.left, u, v))
            + usize::from(!side.is_positive() && between(self.edge.right, v, u))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_inner_point_has_to_be_on_its_own_side() {
        let (planes, end) = ([[0, 0, 1, 1], [0, 0, -1, 1]].map(Plane::from), Vector::default());
        let crease = Crease::new(&planes, Edge { u: 0, v: 1, left: 0, right: 1 }, [&end; 2]);
        let is_convex = |heights: [i32; 2]| {
            crease.is_convex(&heights.map(|z| [1, 1, z].map(BigInt::from))).is_ok()
        };
        assert_eq!([[1, -1], [0, -1], [1, 0], [-1, 1]].map(is_convex), [true, false, false, false]);
    }
}
