//! Starts that give each ray a height, and each cell the plane through the heights of its vertices.

use laguerre_exact_core::internal::may_fold;
use laguerre_exact_core::{CellId, EdgeId, Int, Pole, Rational, Vector, VertexId};
use rayon::prelude::*;

use super::outline::Outline;
use super::ties;

/// With this many bits to spare, rounded heights turn about one fold in ten million the wrong way.
const SPARE_BITS: u64 = 24;

pub(super) fn as_given(mesh: Outline) -> Option<Vec<Pole>> {
    poles(mesh, |_| Int::ONE.into())
}

pub(super) fn lengths(mesh: Outline) -> Option<Vec<Pole>> {
    poles(mesh, length(mesh))
}

/// Whether a sample of the edges are Delaunay on the sphere.
pub(super) fn seem_delaunay(mesh: Outline) -> bool {
    passes_sample(mesh, &length(mesh))
}

/// The length of each ray, times one power of two. It is exact if it is rational.
fn length(mesh: Outline) -> impl Fn(VertexId) -> Rational + Sync {
    let shortest = mesh.rays.iter().map(|ray| ray.vector().bits()).min().unwrap_or(0);
    let shift = mesh.curvature_bits(SPARE_BITS).saturating_sub(shortest);
    move |vertex| (mesh.ray(vertex).dot(mesh.ray(vertex)) << (2 * shift)).sqrt().into()
}

/// Each ray's distance from the line of a vertex that all cells list. A cell's plane goes through that
/// vertex and the two beside it, so the others may lie anywhere in their wedge.
pub(super) fn cone(mesh: Outline) -> Option<Vec<Pole>> {
    let cells = mesh.cells();
    let apex =
        *cells[CellId(0)].iter().find(|&&vertex| mesh.surface.degree(vertex) >= cells.len())?;
    let shift = mesh.curvature_bits(SPARE_BITS);
    let height = |vertex: VertexId| {
        let normal = mesh.ray(apex).cross(mesh.ray(vertex));
        (normal.dot(&normal) << (2 * shift)).sqrt()
    };
    let pole = |cell: CellId| {
        let ring = &cells[cell];
        let place = ring.iter().position(|&vertex| vertex == apex)?;
        let wedge = [0, 1, ring.len() - 1].map(|step| ring[(place + step) % ring.len()]);
        Pole::with_products(wedge.map(|vertex| mesh.ray(vertex)), wedge.map(height))
    };
    cells.par_ids().map(pole).collect()
}

/// The poles of some heights, unless an edge folds the wrong way. Where neighbours have one plane, the
/// heights are moved a little.
pub(super) fn poles(
    mesh: Outline,
    height: impl Fn(VertexId) -> Rational + Sync,
) -> Option<Vec<Pole>> {
    passes_sample(mesh, &height).then_some(())?;
    let used =
        |vertex| if mesh.surface.degree(vertex) > 0 { height(vertex) } else { Int::ZERO.into() };
    let heights: Vec<_> = VertexId::par_range(mesh.rays.len()).map(used).collect();
    let poles = planes(mesh, &heights)?;
    let beside = |edge| mesh.surface.beside(edge).map(|cell| &poles[cell.index()]);
    let edges: Vec<_> = mesh.surface.edges().collect();
    let is_unfolded = |&edge: &EdgeId| !may_fold(mesh.surface, mesh.rays, edge, beside(edge));
    let tied: Vec<_> = edges.into_par_iter().filter(is_unfolded).collect();
    if tied.is_empty() {
        return Some(poles);
    }
    tied.iter().map(|&edge| beside(edge)).all(|[left, right]| left == right).then_some(())?;
    let nudges = planes(mesh, &ties::nudges(mesh, &tied)?)?;
    Some(ties::nudged(mesh, &poles, &nudges))
}

/// Whether each of some edges is flat or may fold.
fn passes_sample(mesh: Outline, height: &impl Fn(VertexId) -> Rational) -> bool {
    mesh.sample_edges().all(|edge| {
        match mesh.surface.beside(edge).map(|cell| plane(mesh, cell, height)) {
            [Some(left), Some(right)] => {
                left == right || may_fold(mesh.surface, mesh.rays, edge, [&left, &right])
            }
            _ => false,
        }
    })
}

fn planes(mesh: Outline, heights: &[Rational]) -> Option<Vec<Pole>> {
    let height = |vertex: VertexId| heights[vertex.index()].clone();
    mesh.cells().par_ids().map(|cell| plane(mesh, cell, &height)).collect()
}

/// The pole whose products with three vertices of a cell are their heights.
fn plane(mesh: Outline, cell: CellId, height: &impl Fn(VertexId) -> Rational) -> Option<Pole> {
    let frame = mesh.frame(cell)?;
    let (Vector(heights), common) = Vector::from_rationals(&frame.map(height));
    let whole = Pole::with_products(frame.map(|vertex| mesh.ray(vertex)), heights)?;
    Some(Pole::new(whole.numerator().clone(), whole.denominator() * common)?.reduced())
}
