//! Checks that cells are exactly the Laguerre diagram of planes.
//!
//! Cut each cell into triangles from a point inside it. If all triangles turn the same way, they
//! cover the sphere a whole number of times, which one probe counts. If that is once, the poles
//! give a function that is linear on each cell and convex across each edge. It is then convex, so
//! it is the largest of its pieces, and each cell is where its own pole wins.

use num_bigint::Sign;
use num_traits::{Signed, Zero};
use rayon::prelude::*;

use crate::Refusal;
use crate::certificate::Plane;
use crate::surface::Edge;
use crate::vector::{Vector, cross, cross_at, dot, minus, sum};

/// There is one plane for each cell, and each cuts a circle from the sphere.
pub(crate) fn check_circles(planes: &[Plane], cell_count: usize) -> Result<(), Refusal> {
    if planes.len() != cell_count {
        return Err(Refusal::CellCount);
    }
    let misses = |plane: &Plane| {
        !plane.offset.is_positive() || plane.offset.pow(2) > dot(&plane.normal, &plane.normal)
    };
    planes
        .par_iter()
        .position_first(misses)
        .map_or(Ok(()), |cell| Err(Refusal::PlaneMissesSphere(cell)))
}

/// All circles have the radius of the first.
pub(crate) fn check_equal_radii(planes: &[Plane]) -> Result<(), Refusal> {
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

pub(crate) fn check_diagram(
    planes: &[Plane],
    rays: &[Vector],
    cells: &[Vec<usize>],
    edges: &[Edge],
) -> Result<(), Refusal> {
    let inside: Vec<_> = match planes {
        [a, b] => vec![fold(a, b), fold(b, a)],
        _ => cells
            .par_iter()
            .map(|corners| sum(corners.iter().map(|&vertex| &rays[vertex])))
            .collect(),
    };
    // The sign of `d / (u × v)`, where `d` is a multiple of `u × v`.
    let sense = |d: &Vector, edge: &Edge| {
        let axis = d.iter().position(|x| !x.is_zero()).unwrap_or(0);
        d[axis].sign() * cross_at(&rays[edge.u], &rays[edge.v], axis).sign()
    };
    let first = &edges[0];
    let winding = sense(&fold(&planes[first.left], &planes[first.right]), first);
    let probe = sum([&inside[first.left], &rays[first.u], &rays[first.v]].into_iter());
    let toward_probe: Vec<_> = inside.par_iter().map(|point| cross(&probe, point)).collect();

    // Checks an edge, and counts the closed triangles beside it that hold the probe.
    let check_edge = |edge: &Edge| {
        let (d, u, v) =
            (fold(&planes[edge.left], &planes[edge.right]), &rays[edge.u], &rays[edge.v]);
        if !dot(&d, u).is_zero() || !dot(&d, v).is_zero() {
            return Err(Refusal::PlanesMissEdge(edge.left, edge.right));
        }
        if winding == Sign::NoSign || sense(&d, edge) != winding {
            return Err(Refusal::EdgeRunsBackwards(edge.left, edge.right));
        }
        if !dot(&d, &inside[edge.left]).is_positive() || !dot(&d, &inside[edge.right]).is_negative()
        {
            return Err(Refusal::ConcaveFold(edge.left, edge.right));
        }
        let between = |cell: usize, from, to| {
            dot(&toward_probe[cell], from).sign() != -winding
                && dot(&toward_probe[cell], to).sign() != winding
        };
        let side = dot(&d, &probe);
        Ok(usize::from(!side.is_negative() && between(edge.left, u, v))
            + usize::from(!side.is_positive() && between(edge.right, v, u)))
    };
    let outcomes =
        edges.par_chunks(256).map(|edges| edges.iter().map(check_edge).sum::<Result<usize, _>>());
    match outcomes.collect::<Vec<_>>().into_iter().sum::<Result<usize, _>>()? {
        1 => Ok(()),
        _ => Err(Refusal::NotCoveredOnce),
    }
}
