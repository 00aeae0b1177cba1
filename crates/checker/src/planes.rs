//! The conditions under which cells are exactly the Laguerre diagram of planes.

use num_bigint::Sign;
use num_traits::{Signed, Zero};
use rayon::prelude::*;

use crate::Refusal;
use crate::certificate::Plane;
use crate::surface::{Edge, Surface};
use crate::vector::{Vector, cross, cross_at, dot, minus, sum};

/// Lemma 2. Each plane cuts a circle from the sphere.
pub(crate) fn cut_circles(planes: &[Plane]) -> Result<(), Refusal> {
    let misses = |plane: &Plane| {
        !plane.offset.is_positive() || plane.offset.pow(2) > dot(&plane.normal, &plane.normal)
    };
    planes
        .par_iter()
        .position_first(misses)
        .map_or(Ok(()), |cell| Err(Refusal::PlaneMissesSphere(cell)))
}

/// Lemma 2. All circles have the radius of the first.
pub(crate) fn have_equal_radii(planes: &[Plane]) -> Result<(), Refusal> {
    let squares = |plane: &Plane| (dot(&plane.normal, &plane.normal), plane.offset.pow(2));
    let Some((normal, offset)) = planes.first().map(squares) else { return Ok(()) };
    let differs = |(own_normal, own_offset)| own_normal * &offset != own_offset * &normal;
    planes
        .par_iter()
        .map(squares)
        .position_first(differs)
        .map_or(Ok(()), |cell| Err(Refusal::UnequalRadii(cell)))
}

/// A positive multiple of the difference of two planes' poles.
pub(crate) fn fold(a: &Plane, b: &Plane) -> Vector {
    if a.offset == b.offset {
        return minus(&a.normal, &b.normal);
    }
    [0, 1, 2].map(|axis| &a.normal[axis] * &b.offset - &b.normal[axis] * &a.offset)
}

/// Lemmas 3 to 5. The cells are the regions of the planes.
pub(crate) fn is_diagram(
    planes: &[Plane],
    rays: &[Vector],
    surface: &Surface,
) -> Result<(), Refusal> {
    if planes.len() != surface.cells.len() {
        return Err(Refusal::CellCount);
    }
    let inside: Vec<_> = match planes {
        [a, b] => vec![fold(a, b), fold(b, a)],
        _ => surface.cells.par_iter().map(|cell| sum(cell.iter().map(|&it| &rays[it]))).collect(),
    };
    let crease = |&edge: &Edge| Crease {
        edge,
        fold: fold(&planes[edge.left], &planes[edge.right]),
        ends: [&rays[edge.u], &rays[edge.v]],
    };
    let first = crease(&surface.edges[0]);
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
    let chunks = surface.edges.par_chunks(256);
    let counts = chunks.map(|edges| edges.iter().map(check_edge).sum::<Result<usize, _>>());
    match counts.collect::<Vec<_>>().into_iter().sum::<Result<usize, _>>()? {
        1 => Ok(()),
        _ => Err(Refusal::NotCoveredOnce),
    }
}

/// An edge with the fold of its two planes.
struct Crease<'a> {
    edge: Edge,
    fold: Vector,
    ends: [&'a Vector; 2],
}

impl Crease<'_> {
    /// Lemma 3. The fold is perpendicular to both ends.
    fn planes_meet(&self) -> Result<(), Refusal> {
        let meet = self.ends.iter().all(|end| dot(&self.fold, end).is_zero());
        if meet { Ok(()) } else { Err(Refusal::PlanesMissEdge(self.edge.left, self.edge.right)) }
    }

    /// The sign of the fold as a multiple of `u × v`.
    fn sense(&self) -> Sign {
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
