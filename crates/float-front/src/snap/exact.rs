//! Joins the cells of an exact mesh that is to cover the sphere.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use laguerre_exact_core::{Cells, Defect, VertexId, order_cones, par_map};

use super::error::refusal;
use super::{ExactMesh, MeshError};

/// The rings of an exact mesh, and each vertex that was welded with the one that stands for it.
pub type Joined<'a> = (Cow<'a, Cells>, Vec<[VertexId; 2]>);

/// Puts cones in order. If cells that share their vertices by number leave an edge open, vertices of
/// exactly one direction are welded.
pub fn join(mesh: &ExactMesh) -> Result<Joined<'_>, MeshError> {
    let rings = mesh.rings();
    let suspects = match &rings {
        Ok(rings) if seems_closed(rings) => Vec::new(),
        Ok(rings) if mesh.ordered => rings.open_edges().into_flattened(),
        _ => mesh.cells.corners().to_vec(),
    };
    let welds = equal_rays(mesh, suspects);
    if welds.is_empty() {
        return Ok((rings?, welds));
    }
    let names: HashMap<_, _> = welds.iter().map(|&[copy, name]| (copy, name)).collect();
    let cells = mesh.cells.renamed(|vertex| names.get(&vertex).copied().unwrap_or(vertex));
    let rings =
        if mesh.ordered { cells } else { order_cones(&mesh.rays, &cells).map_err(refusal)? };
    Ok((Cow::Owned(rings), welds))
}

/// Whether a hash of the edges shows each an even number of times. A wrong yes only leaves open
/// cells unwelded, and they are then refused.
fn seems_closed(rings: &Cells) -> bool {
    let hash = |[u, v]: [VertexId; 2]| {
        let mixed = (u64::from(u.min(v).0) << 32 | u64::from(u.max(v).0))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    rings.sides().map(hash).fold(0, |all, one| all ^ one) == 0
}

/// Each of some vertices that has the direction of a lower one, with the lowest.
fn equal_rays(mesh: &ExactMesh, mut vertices: Vec<VertexId>) -> Vec<[VertexId; 2]> {
    vertices.retain(|vertex| vertex.index() < mesh.rays.len());
    vertices.sort_unstable();
    vertices.dedup();
    let shortest = par_map(&vertices, |vertex| mesh.rays[vertex.index()].vector().primitive());
    let mut firsts = HashMap::new();
    let named = vertices
        .iter()
        .zip(&shortest)
        .map(|(&vertex, ray)| [vertex, *firsts.entry(ray).or_insert(vertex)]);
    named.filter(|[vertex, first]| vertex != first).collect()
}

/// Cones are put in order anticlockwise. Two that run along an edge the same way therefore lie on
/// the same side of it, and winding one of them backwards would hide that.
pub(super) fn check_cones_lie_apart(rings: &Cells) -> Result<(), Defect> {
    let mut seen = HashSet::with_capacity(rings.corners().len());
    rings
        .sides()
        .find(|&side| !seen.insert(side))
        .map_or(Ok(()), |[vertex, _]| Err(Defect::OverlapAtVertex(vertex)))
}
