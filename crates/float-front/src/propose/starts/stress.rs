//! Poles for a mesh of degree 3, from two Laplacians and no factorisation.
//!
//! The three folds at a vertex add up to zero, which fixes their lengths up to one factor. The
//! logarithms of those factors are fitted so that the two ends of each edge agree, and then the poles
//! so that they differ by the folds. Both start from sums along a tree, and are only corrected.

use laguerre_exact_core::{CellId, Deadline, EdgeId, VertexId, Xyz, par_map, spatial_order};
use rayon::prelude::*;

use super::sites::normal;
use crate::Snapped;
use crate::propose::fit::FinePole;
use crate::propose::sparse::Laplacian;

/// Faults of this share of an edge are mended only if they are few.
const GROSS: f64 = 0.01;

/// What the vertex at the start of a side says of the length of its fold.
#[derive(Clone, Copy, Default)]
struct Share {
    /// The logarithm of that length, less that of the vertex's factor.
    logarithm: f64,
    /// Its variance, over that of a vertex.
    variance: f64,
}

/// `None` unless all vertices have degree 3, or if the mesh is plainly no diagram.
pub(super) fn poles(mesh: &Snapped, radius: f64, deadline: Deadline) -> Option<Vec<FinePole>> {
    let surface = &mesh.surface;
    (surface.is_cubic() && surface.rim().len() == 0).then_some(())?;
    let folds = folds(mesh, radius, deadline)?;
    let cells = surface.cells();
    let order = spatial_order(cells.len(), |cell| mesh.unit(cells[CellId::new(cell)][0]));
    let arcs = |cell| {
        let arc = |(edge, other): (EdgeId, CellId)| {
            let (fold, weight) = folds[edge.index()];
            (other.index(), weight, (-fold).0)
        };
        surface.neighbours(CellId::new(cell)).map(arc)
    };
    let poles = Laplacian::fit(&order, cells.len(), arcs, deadline)?;
    Some(par_map(&poles, |it| {
        FinePole::from(Xyz(it.map(|x| x.high))).moved(Xyz(it.map(|x| x.low)))
    }))
}

/// The fold of each side, and the inverse of its variance.
fn folds(mesh: &Snapped, radius: f64, deadline: Deadline) -> Option<Vec<(Xyz, f64)>> {
    let surface = &mesh.surface;
    let sides = || EdgeId::par_range(surface.cells().corners().len());
    let normals: Vec<_> = sides().map(|edge| normal(mesh, edge)).collect();
    let turning = |edge: EdgeId| 1.0 / normals[edge.index()].dot(normals[edge.index()]).max(1e-32);
    let share = |edge: EdgeId| {
        let others = [surface.previous(edge), surface.twin(edge)];
        let others = [others[0], surface.next(others[1])];
        let [a, b] = others.map(|it| normals[it.index()]);
        let doubt = others.map(turning);
        let squared = (a.cross(b).dot(a.cross(b)) * doubt[0] * doubt[1]).max(1e-18);
        Share { logarithm: 0.5 * libm::log(squared), variance: (doubt[0] + doubt[1]) / squared }
    };
    let shares: Vec<_> = sides().map(share).collect();
    let both = |edge: EdgeId| [edge, surface.twin(edge)].map(|it| shares[it.index()]);
    // Round a cell, the two ends' accounts of each fold have to cancel.
    let miss = |cell: CellId| {
        let (gap, variance) = surface.boundary(cell).map(both).fold((0.0, 0.0), |sum, [a, b]| {
            (sum.0 + a.logarithm - b.logarithm, sum.1 + a.variance + b.variance)
        });
        gap.abs() / f64::sqrt(variance)
    };
    let gross = radius.max(GROSS * mesh.median_edge());
    let faults = surface.cells().par_ids().filter(|&cell| miss(cell) > gross).count();
    (faults <= surface.cells().len() / 500).then_some(())?;
    let arcs = |vertex| {
        surface.spokes(VertexId::new(vertex)).map(|edge| {
            let [own, other] = both(edge);
            let weight = 1.0 / (own.variance + other.variance);
            (surface.head(edge).index(), weight, [own.logarithm - other.logarithm])
        })
    };
    let mut order = spatial_order(mesh.units.len(), |vertex| mesh.units[vertex]);
    order.retain(|&vertex| surface.degree(VertexId::new(vertex)) > 0);
    let logarithms = Laplacian::fit(&order, mesh.units.len(), arcs, deadline)?;
    let factor = |vertex: VertexId| {
        let variance = 1.0 / arcs(vertex.index()).map(|arc| arc.1).sum::<f64>();
        (logarithms[vertex.index()][0].high, variance)
    };
    let factors: Vec<_> = VertexId::par_range(mesh.units.len()).map(factor).collect();
    let fold = |side: EdgeId| {
        let edge = surface.first_side(side);
        let [(a, x), (b, y)] = [0, 1].map(|k| {
            let (share, factor) = (both(edge)[k], factors[surface.ends(edge)[k].index()]);
            (share.logarithm + factor.0, share.variance + factor.1)
        });
        let length = libm::exp(a + (b - a) * (x / (x + y)));
        let fold = normals[edge.index()].unit() * if edge == side { length } else { -length };
        (fold, 1.0 / (length * length * (x * y / (x + y) + turning(edge))))
    };
    Some(sides().map(fold).collect())
}
