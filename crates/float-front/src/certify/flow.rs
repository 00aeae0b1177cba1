//! The radius that a flow rules out: the solver's form of Lemma 22 in `docs/checker.md`.
//!
//! Every sign and every determinant is exact. Only their quotients are floats, each off by a few
//! units in its last place, and [`MARGIN`] covers that.

use std::collections::BTreeMap;

use laguerre_exact_core::{Term, Vector};

use crate::{Obstruction, Snapped};

/// It also lets the checker round its own square roots.
const MARGIN: f64 = 1e-9;

/// A term's vector as `Σ c_k·v_k` in the unit vectors of its vertices, whose dual basis is `e_k`.
struct Parts {
    /// `Σ |c_k|`.
    cost: f64,
    /// `Σ |e_k|`.
    spread: f64,
    /// The least `|c_k| / |e_k|` of a vertex that is not shared.
    depth: f64,
}

impl Obstruction {
    /// What these terms prove. `None` if that is nothing.
    pub(crate) fn of_flow(mesh: &Snapped, flow: Vec<Term>) -> Option<Self> {
        let mut sent = BTreeMap::<_, Vector>::new();
        for Term { cells: [from, to], vector, .. } in &flow {
            for (cell, amount) in [(*from, vector), (*to, &-vector)] {
                let total = sent.entry(cell).or_default();
                *total = &*total + amount;
            }
        }
        (!flow.is_empty() && sent.values().all(Vector::is_zero)).then_some(())?;
        let mut reaches = flow.chunk_by(|a, b| a.cells == b.cells).map(|pair| reach(mesh, pair));
        let reach = reaches.try_fold(1.0, |least: f64, reach| Some(least.min(reach?)))?;
        let distance = Some((reach * (1.0 - MARGIN) - mesh.largest_move()).next_down())
            .filter(|&it| it > 0.0)?;
        let (spins, witnesses, skipped) = Default::default();
        Some(Self { spins, witnesses, skipped, flow, cells: sent.into_keys().collect(), distance })
    }
}

/// The radius `r` up to which `depth·(1 - r·spread) > r·Σ cost`, for the terms of one pair.
fn reach(mesh: &Snapped, pair: &[Term]) -> Option<f64> {
    let size = pair.iter().map(|term| term.vector.bits()).max()?.cast_signed();
    let parts: Vec<_> = pair.iter().map(|term| parts(mesh, term, size)).collect::<Option<_>>()?;
    let (cost, Parts { spread, depth, .. }) =
        (parts.iter().map(|it| it.cost).sum::<f64>(), &parts[0]);
    (*depth > 1e-100 && pair[0].cells[0] != pair[0].cells[1]).then(|| 1.0 / (spread + cost / depth))
}

/// `None` if a weight has a sign that its vertex does not allow. Lengths are in units of `2^size`.
fn parts(mesh: &Snapped, Term { cells, vector, vertices }: &Term, size: i64) -> Option<Parts> {
    let rays = vertices.map(|vertex| mesh.rays()[vertex.index()].vector());
    let bits = rays.map(|ray| ray.bits().cast_signed());
    let (all, normals) =
        (bits.iter().sum::<i64>(), [1, 2, 0].map(|k| rays[k].cross(rays[(k + 1) % 3])));
    let volume = normals[0].dot(rays[0]);
    let scale = 1.0 / Some(volume.to_f64_scaled(-all).abs()).filter(|&it| it > 1e-100)?;
    let mut parts = Parts { cost: 0.0, spread: 0.0, depth: f64::INFINITY };
    for k in 0..3 {
        let [sender, receiver] =
            cells.map(|cell| mesh.surface.cells()[cell].contains(&vertices[k]));
        let weight = normals[k].dot(vector);
        let allowed = if weight.sign() == volume.sign() { sender } else { receiver };
        (allowed || weight.is_zero() && sender).then_some(())?;
        let length = rays[k].to_xyz_scaled(-bits[k]).length() * scale;
        let weight = weight.to_f64_scaled(bits[k] - all - size).abs() * length;
        let dual = normals[k].to_xyz_scaled(bits[k] - all).length() * length;
        let depth = if sender && receiver { f64::INFINITY } else { weight / dual };
        parts = Parts {
            cost: parts.cost + weight,
            spread: parts.spread + dual,
            depth: parts.depth.min(depth),
        };
    }
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use laguerre_exact_core::{CellId, Cells, Part, Ray, VertexId};

    /// The border of two cells bends by about `depth / 1000`, and moves of half that straighten it.
    #[test]
    fn the_bound_is_below_the_move_that_mends_a_bent_border() {
        for depth in [1, 10, 50] {
            let points = [[0, -100], [0, 100], [depth, 0], [-100, 0], [100, 0]];
            let rays = points.map(|[x, y]| Ray::new([x, y, 1000].into()).unwrap()).to_vec();
            let part =
                Part::from_rays(rays, &Cells::from_lists([[0, 2, 1, 3], [0, 4, 1, 2]])).unwrap();
            let term = |vertices: [u32; 3], vector: [i64; 3]| {
                vec![Term {
                    cells: [0, 1].map(CellId),
                    vector: vector.into(),
                    vertices: vertices.map(VertexId),
                }]
            };
            let proves = |flow| {
                Obstruction::of_flow(&Snapped::of_part(&part, None), flow).map(|it| it.distance)
            };
            let (bound, mending) =
                (proves(term([0, 1, 2], [0; 3])).unwrap(), depth as f64 / 2000.0);
            assert!(0.9 * mending < bound && bound < mending, "{bound} {mending}");
            assert_eq!(
                [proves(term([0, 1, 3], [0; 3])), proves(term([0, 1, 2], [1, 0, 0]))],
                [None; 2]
            );
        }
    }
}
