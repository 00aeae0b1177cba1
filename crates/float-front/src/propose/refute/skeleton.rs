//! A mesh without the points that only subdivide its edges. Long edges give better bounds.

use laguerre_exact_core::{Surface, VertexId};

use crate::Snapped;

/// A surface, and the vertices of degree 2 that were left out of it.
pub(super) struct Skeleton {
    pub surface: Surface,
    pub skipped: Vec<VertexId>,
}

/// The skeletons worth trying: with no vertex of degree 2, and with the one on each edge that is
/// farthest from straight. Empty if there is no such vertex, or if neither is a surface.
pub(super) fn skeletons(mesh: &Snapped) -> Vec<Skeleton> {
    let surface = &mesh.surface;
    let points: Vec<_> = surface.vertices().filter(|&vertex| surface.degree(vertex) == 2).collect();
    if points.is_empty() {
        return Vec::new();
    }
    let mut kinks = vec![false; mesh.units.len()];
    let corners = surface.vertices().filter(|&vertex| surface.degree(vertex) > 2);
    for edge in corners.flat_map(|vertex| surface.spokes(vertex)) {
        let onward =
            |&edge: &_| (surface.degree(surface.head(edge)) == 2).then(|| surface.next(edge));
        let mut chain: Vec<_> =
            std::iter::successors(Some(edge), onward).map(|edge| surface.head(edge)).collect();
        let (Some(last), first) = (chain.pop(), surface.tail(edge)) else { continue };
        let [u, v] = [first, last].map(|end| mesh.unit(end));
        // Between ends that are nearly opposite, any point gives the edge its direction.
        let offset = |vertex: &VertexId| {
            let point = mesh.unit(*vertex);
            if u.dot(v) < -0.5 { u.cross(point).length() } else { u.cross(v).dot(point).abs() }
        };
        if let Some(kink) =
            chain.iter().filter(|_| first < last).max_by(|a, b| offset(a).total_cmp(&offset(b)))
        {
            kinks[kink.index()] = true;
        }
    }
    let without = |keep_kinks: bool| {
        let is_kept =
            |vertex: &VertexId| surface.degree(*vertex) > 2 || keep_kinks && kinks[vertex.index()];
        let cells =
            surface.cells().iter().map(|cell| cell.iter().copied().filter(is_kept)).collect();
        let skipped = points.iter().copied().filter(|vertex| !is_kept(vertex)).collect();
        Some(Skeleton { surface: Surface::new(cells, mesh.units.len()).ok()?, skipped })
    };
    [false, true].into_iter().filter_map(without).collect()
}
