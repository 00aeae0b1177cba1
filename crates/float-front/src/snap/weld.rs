//! Joins the cells of a mesh that repeats its corners.

use std::collections::HashMap;

use laguerre_exact_core::internal::map_rings;
use laguerre_exact_core::{Cells, Defect, Surface, VertexId, Xyz, par_map, sides};
use rayon::prelude::*;

use super::Clusters;

/// Edges this short are noise in the last digits of a double, whatever the file's rounding.
const COLLAPSED: f64 = 1e-14;
/// Open edges are welded across gaps of at most this angle, and at most 1% of the median edge.
const WIDEST_GAP: f64 = 1e-5;

/// What welding did.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Welding {
    /// How many vertices were merged into another.
    pub merged: usize,
    /// How many corners were dropped because they repeat the corner before: padding, or the end
    /// of a collapsed edge.
    pub dropped: usize,
    /// The longest chord between a merged vertex and the one that stands for it.
    pub gap: f64,
}

/// A surface, what it took, and each merged vertex with the one that stands for it.
pub(super) type Welded = (Surface, Welding, Vec<[VertexId; 2]>);

/// Joins the cells into a surface, merging no more vertices than that takes.
///
/// A mesh that is closed as it comes only loses its edges of no length. Otherwise the ends of
/// open edges are merged across ever wider gaps until none is left.
pub(super) fn weld(cells: &Cells, units: &[Xyz]) -> Result<Welded, Defect> {
    let mut clusters = Clusters::new(units.len());
    let mut outcome = close(cells, units, &mut clusters);
    if outcome.is_err() {
        let widest = WIDEST_GAP.min(0.01 * super::edge_quantile(cells, units, 0.5));
        merge_equal(cells.corners(), units, &mut clusters);
        outcome = close(cells, units, &mut clusters);
        let mut gap = COLLAPSED;
        while outcome.is_err() && gap <= widest {
            let loose = ends(clusters.renamed(cells).open_edges());
            if loose.is_empty() {
                break;
            }
            while gap <= widest && !merge_near(&loose, units, gap, &mut clusters) {
                gap *= 4.0;
            }
            gap *= 4.0;
            outcome = close(cells, units, &mut clusters);
        }
    }
    let closed = outcome?;
    let surface = &closed.0;
    let mut collapsed = false;
    let (lists, is_short) = (surface.cells(), |[u, v]: [Xyz; 2]| (u - v).largest() <= COLLAPSED);
    let has_one = |_, ring: &[Xyz]| sides(ring).any(is_short);
    let found = map_rings(lists, |edge| surface.tail(edge), |it| units[it.index()], has_one);
    for [tail, head] in lists.iter().zip(found).filter(|it| it.1).flat_map(|it| sides(it.0)) {
        if is_short([units[tail.index()], units[head.index()]]) {
            collapsed |= clusters.join(tail, head);
        }
    }
    // Where a whole cell would vanish, its short edges stay.
    Ok(collapsed.then(|| close(cells, units, &mut clusters).ok()).flatten().unwrap_or(closed))
}

/// Joins cells that need not close up. Vertices of the rim are merged if they are equal, or if they
/// are near and that joins more edges: within a few `rounding`s, or at any gap that a closed mesh
/// may have while most edges are open.
pub(super) fn weld_part(cells: &Cells, units: &[Xyz], rounding: f64) -> Result<Welded, Defect> {
    let join =
        |clusters: &mut Clusters| join(cells, units, clusters, |it| Surface::of_part(it, units));
    let mut clusters = Clusters::new(units.len());
    let is_collapsed =
        |[u, v]: &[VertexId; 2]| (units[u.index()] - units[v.index()]).largest() <= COLLAPSED;
    let collapsed = cells.par_ids().flat_map_iter(|cell| sides(&cells[cell]).filter(is_collapsed));
    for [u, v] in collapsed.collect::<Vec<_>>() {
        clusters.join(u, v);
    }
    let mut best = join(&mut clusters).or_else(|_| {
        clusters = Clusters::new(units.len());
        join(&mut clusters)
    })?;
    let loose = |surface: &Surface| ends(surface.rim().map(|edge| surface.ends(edge)).collect());
    let widest = WIDEST_GAP.min(0.01 * super::edge_quantile(cells, units, 0.5));
    if merge_equal(&loose(&best.0), units, &mut clusters) {
        best = join(&mut clusters).unwrap_or(best);
    }
    let (mut gap, mut rim) = (COLLAPSED, loose(&best.0));
    let shared = |welded: &Welded| welded.0.cells().corners().len() - welded.0.rim().len();
    while gap <= widest
        && (gap <= (4.0 * rounding).max(1e-12) || best.0.rim().len() > shared(&best))
    {
        let mut trial = clusters.clone();
        if merge_near(&rim, units, gap, &mut trial)
            && let Some(more) = join(&mut trial).ok().filter(|it| shared(it) > shared(&best))
        {
            (rim, best, clusters) = (loose(&more.0), more, trial);
        }
        gap *= if gap < 0.1 * rounding { 16.0 } else { 4.0 };
    }
    Ok(best)
}

fn ends(edges: Vec<[VertexId; 2]>) -> Vec<VertexId> {
    let mut ends = edges.into_flattened();
    ends.sort_unstable();
    ends.dedup();
    ends
}

fn close(cells: &Cells, units: &[Xyz], clusters: &mut Clusters) -> Result<Welded, Defect> {
    join(cells, units, clusters, |joined| Surface::new(joined, units.len()))
}

fn join(
    cells: &Cells,
    units: &[Xyz],
    clusters: &mut Clusters,
    surface: impl FnOnce(Cells) -> Result<Surface, Defect>,
) -> Result<Welded, Defect> {
    let joined = clusters.renamed(cells);
    let mut welding =
        Welding { dropped: cells.corners().len() - joined.corners().len(), ..Welding::default() };
    let mut merges = Vec::new();
    for (vertex, &unit) in (0..).map(VertexId).zip(units) {
        let root = clusters.root(vertex);
        if root != vertex {
            welding.merged += 1;
            merges.push([vertex, root]);
            welding.gap = welding.gap.max((unit - units[root.index()]).length());
        }
    }
    Ok((surface(joined)?, welding, merges))
}

/// Says whether any was merged.
pub(super) fn merge_equal(vertices: &[VertexId], units: &[Xyz], clusters: &mut Clusters) -> bool {
    let key = |vertex: VertexId| units[vertex.index()].0.map(|x| (x + 0.0).to_bits());
    let mut seen = vec![false; units.len()];
    let is_new = |vertex: &VertexId| !std::mem::replace(&mut seen[vertex.index()], true);
    let vertices: Vec<_> = vertices.iter().copied().filter(is_new).collect();
    let mut sorted = par_map(&vertices, |&vertex| (key(vertex), vertex));
    sorted.par_sort_unstable();
    let equal = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    equal.fold(false, |merged, pair| clusters.join(pair[0].1, pair[1].1) | merged)
}

/// Merges each vertex into an earlier, unmerged one within `gap`. Says whether any was merged.
fn merge_near(vertices: &[VertexId], units: &[Xyz], gap: f64, clusters: &mut Clusters) -> bool {
    // Boxes are wide, so that most vertices have all that is near them in their own box.
    let place = |x: f64| (x / (16.0 * gap) + 0.5).floor() as i64;
    let mut boxes: HashMap<[i64; 3], Vec<VertexId>> = HashMap::with_capacity(vertices.len());
    let mut merged = false;
    for &vertex in vertices {
        let unit = units[vertex.index()];
        let [xs, ys, zs] = &unit.0.map(|x| place(x - gap)..=place(x + gap));
        let keys = xs
            .clone()
            .flat_map(|x| ys.clone().flat_map(move |y| zs.clone().map(move |z| [x, y, z])));
        let near = keys
            .filter_map(|key| boxes.get(&key))
            .flatten()
            .find(|other| (units[other.index()] - unit).length() <= gap);
        match near {
            Some(&other) => merged |= clusters.join(other, vertex),
            None => boxes.entry(unit.0.map(place)).or_default().push(vertex),
        }
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{angle, exact, vectors};
    use crate::{Bits, Coordinates, FloatMesh, Snapped};

    #[test]
    fn the_stated_move_covers_every_copy_of_a_corner() {
        let corners = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
        let listed = [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2];
        for noise in [0.0, 1e-15, 1e-11, 1e-6] {
            let copies =
                listed.iter().zip(vectors()).map(|(&k, off)| (Xyz(corners[k]) + off * noise).0);
            let points: Vec<_> = copies.collect();
            let cells = Cells::from_lists([0, 3, 6, 9].map(|k| [k, k + 1, k + 2]));
            let mesh = Snapped::new(
                &FloatMesh::new(Coordinates::Cartesian(points.clone()), cells),
                Bits::DOUBLE,
            )
            .unwrap();
            assert_eq!(mesh.welding().merged, 8);
            for (&corner, point) in listed.iter().zip(points) {
                let root = &mesh.rays()[listed.iter().position(|&it| it == corner).unwrap()];
                assert!(angle(root.vector(), &exact(Xyz(point))) <= mesh.largest_move());
            }
        }
    }
}
