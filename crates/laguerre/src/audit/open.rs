//! Finds an edge which shows that no weld within the radius can close a mesh.
//!
//! That our own welder has given up shows nothing: it stops at gaps that the radius may allow.

use laguerre_exact_core::{ROUNDOFF, VertexId, Xyz};
use rayon::prelude::*;

use crate::Mesh;

/// More than what the checker adds to twice the radius, which is twice the snap's move of `17u` and
/// its margin of `u`, with the errors of two vertices here and of two there.
const ALLOWANCE: f64 = 128.0 * ROUNDOFF;
/// Edges are sorted along this unit vector, which no grid is aligned with.
const AXIS: Xyz = Xyz([0.48, 0.6, 0.64]);
/// The checker takes a radius and the snap's move up to a radian.
const WIDEST: f64 = 0.99;

/// The ends of an edge that is too long to collapse, and that over two cells list, or that has no
/// other near it. Copies of one vertex are within twice the radius of each other.
pub(crate) fn find_open_edge(mesh: &Mesh, units: &[Xyz], radius: f64) -> Option<[VertexId; 2]> {
    let exist = mesh.cells().corners().iter().all(|vertex| vertex.index() < units.len());
    (exist && mesh.ordered() && radius <= WIDEST).then_some(())?;
    let gap = 2.0 * radius * (1.0 + 16.0 * ROUNDOFF) + ALLOWANCE;
    let may_join = |a: VertexId, b: VertexId| {
        (units[a.index()] - units[b.index()]).length() <= gap
            && match mesh {
                Mesh::Exact(mesh) if radius == 0.0 => {
                    mesh.rays[a.index()].vector().cross(mesh.rays[b.index()].vector()).is_zero()
                }
                _ => true,
            }
    };
    let place = |[u, v]: [VertexId; 2]| (units[u.index()] + units[v.index()]).dot(AXIS);
    let ascending = mesh.cells().sides().map(|[u, v]| [u.min(v), u.max(v)]);
    let mut sides: Vec<_> = ascending.map(|ends| (place(ends), ends)).collect();
    sides.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

    let shows_it = |&number: &usize| {
        let (own, [u, v]) = sides[number];
        let is_close = |other: &&(f64, _)| (other.0 - own).abs() <= 2.0 * gap + ALLOWANCE;
        let is_twin = |&(_, [a, b]): &(f64, [VertexId; 2])| {
            may_join(a, u) && may_join(b, v) || may_join(b, u) && may_join(a, v)
        };
        let (before, after) = (&sides[..number], &sides[number + 1..]);
        // A twin is mostly next in line, so that is where the search starts.
        let has_twin = || {
            before.last().into_iter().chain(after.first()).any(is_twin)
                || before.iter().rev().take_while(is_close).any(is_twin)
                || after.iter().take_while(is_close).any(is_twin)
        };
        let is_crowded = after.get(1).is_some_and(|third| third.1 == [u, v]);
        !may_join(u, v) && (is_crowded || !has_twin())
    };
    (0..sides.len()).into_par_iter().find_first(shows_it).map(|number| sides[number].1)
}
