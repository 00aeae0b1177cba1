//! From the numbers of a file to the mesh and the poles that the other lemmas speak of. Each step
//! that a solver took on the way is a hint, and is held against those numbers.

mod chart;
mod cones;
mod poles;
mod ties;
mod vertices;

use std::collections::BTreeSet;

use rayon::prelude::*;

pub(crate) use poles::confirm as confirm_poles;

use super::mesh::Mesh;
use super::shortcuts::Shortcuts;
use crate::certificate::Certificate;
use crate::given::{self, Hints, Points};
use crate::refusal::Refusal;
use crate::store::{GRAIN, Lists};

/// Lemmas 25 to 28. The mesh that the hints describe, if they are true of the file.
pub(crate) fn confirm(
    given::Mesh { points, cells, cones }: given::Mesh,
    hints: Hints,
    certificate: &Certificate,
    shortcuts: &'static dyn Shortcuts,
) -> Result<Mesh, Refusal> {
    let is_planar = matches!(points, Points::Planar(_) | Points::ExactPlanar(_));
    if is_planar && !certificate.is_partial() {
        return Err(Refusal::NotOnSphere);
    }
    if certificate.counts_cells_alone() && !is_planar {
        return Ok(Mesh::of(Vec::new(), cells, 0.0, shortcuts));
    }
    if !(0.0..=1.0).contains(&hints.slack) {
        return Err(Refusal::BadAngle);
    }
    let used = used_vertices(&cells, points.len())?;
    let counts = |vertex: usize| used[vertex] || !certificate.ignores_unused_points();
    let chart = is_planar.then(|| chart::of(&points, counts)).transpose()?;
    let weld = Weld::new(&hints.welds, points.len())?;

    let Hints { snapped, slack, sharp, boundaries, rings, open_edge, .. } = hints;
    let mut mesh = Mesh::of(Vec::new(), Lists::default(), 0.0, shortcuts);
    (mesh.height, mesh.open_edge) = (chart.map(|[.., height]| height), open_edge);
    mesh.welded = !weld.0.is_empty();
    let chart = chart.unwrap_or_default();
    match points {
        Points::Rays(rays) => mesh.rays = rays.0,
        Points::ExactPlanar(points) => mesh.rays = chart::rays(&points.0, chart),
        floats => {
            (mesh.rays, mesh.slack) = (snapped.0, slack);
            mesh.sharp =
                sharp.into_iter().map(|(vertex, ray, slack)| (vertex, (ray, slack))).collect();
            vertices::are_near_their_rays(&floats, chart, &used, &weld, cones, &mesh)?;
        }
    }
    if mesh.slack == 0.0 {
        vertices::copies_are_equal(&weld, &mesh)?;
    }
    if cones {
        cones::are_bounded_by(&cells, &boundaries, &weld, &mesh)?;
        mesh.cones = Some(boundaries.clone());
    }
    let listed = if cones { boundaries } else { cells };
    mesh.cells = match rings {
        Some(rings) => weld.gives(&listed, &rings, !certificate.is_partial()).map(|()| rings)?,
        None if mesh.welded => listed.iter().map(|ring| weld.ring(ring)).collect(),
        None => listed,
    };
    Ok(mesh)
}

/// Whether some cell lists each vertex. Every vertex that is listed has to exist.
fn used_vertices(cells: &Lists, count: usize) -> Result<Vec<bool>, Refusal> {
    let mut used = vec![false; count];
    for (cell, ring) in cells.iter().enumerate() {
        for &vertex in ring {
            *used.get_mut(vertex).ok_or(Refusal::NotACell(cell))? = true;
        }
    }
    Ok(used)
}

/// The vertex that stands for each. It is empty if each stands for itself.
struct Weld(Vec<usize>);

impl Weld {
    fn new(welds: &[[usize; 2]], count: usize) -> Result<Self, Refusal> {
        let mut names: Vec<_> = if welds.is_empty() { Vec::new() } else { (0..count).collect() };
        for &[copy, name] in welds {
            if copy.max(name) >= count {
                return Err(Refusal::MovedTooFar(copy));
            }
            names[copy] = name;
        }
        Ok(Self(names))
    }

    fn name(&self, vertex: usize) -> usize {
        self.0.get(vertex).copied().unwrap_or(vertex)
    }

    /// Lemma 26. A ring under its new names, without any that repeats the one before it.
    fn ring(&self, listed: &[usize]) -> Vec<usize> {
        let mut ring: Vec<_> = listed.iter().map(|&vertex| self.name(vertex)).collect();
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        ring
    }

    /// Lemma 26. Each ring is the welded one, forwards or backwards. Unless the order matters, as it
    /// does not in a part, the same vertices are enough.
    fn gives(&self, listed: &Lists, rings: &Lists, in_order: bool) -> Result<(), Refusal> {
        if rings.len() != listed.len() {
            return Err(Refusal::OtherRing(rings.len().min(listed.len())));
        }
        let differs = |&cell: &usize| {
            let (own, hinted) = (self.ring(&listed[cell]), &rings[cell]);
            let is_same = own == hinted || own.iter().rev().eq(hinted);
            !is_same && (in_order || set_of(&own) != set_of(hinted))
        };
        let other = (0..rings.len()).into_par_iter().with_min_len(GRAIN).find_first(differs);
        other.map_or(Ok(()), |cell| Err(Refusal::OtherRing(cell)))
    }
}

fn set_of(vertices: &[usize]) -> BTreeSet<usize> {
    vertices.iter().copied().collect()
}
