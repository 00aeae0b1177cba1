//! The flows of two cells that lie on each other, or whose border bends.

use laguerre_exact_core::{CellId, near_pairs, seem_apart};
use rayon::prelude::*;

use super::{Brief, Refuter};
use crate::Obstruction;
use crate::propose::layout::Layout;
use crate::propose::pairs::bend;

/// The most pairs that are tried. Noise makes thousands seem to overlap, and none of those does.
const TRIED: usize = 60;
/// A pair that overlaps by this share of an edge goes before those that noise would explain.
const GROSS: f64 = 0.01;

impl Refuter<'_> {
    /// Only the cells of a part can overlap.
    pub fn try_overlaps(&mut self, layout: &Layout) {
        let (mesh, least) = (self.mesh, self.decisive());
        let is_apart = |pair: &[CellId; 2], angle| {
            seem_apart(pair.map(|cell| &mesh.surface.cells()[cell]), &mesh.units, angle)
        };
        let near = near_pairs(&mesh.surface, &mesh.units).into_par_iter();
        let unclear: Vec<_> = near.filter(|pair| !is_apart(pair, least)).collect();
        let (mild, gross): (Vec<_>, Vec<_>) =
            unclear.into_iter().partition(|pair| is_apart(pair, GROSS * layout.edge));
        for pair in gross.into_iter().chain(mild).take(TRIED) {
            self.offer(bend(mesh, pair).and_then(|flow| Obstruction::of_flow(mesh, flow)));
            self.try_pairs(layout, &[pair], 2, Brief { least, upper: 1.0, poles: None });
            if self.is_refuted() {
                self.overlapping = pair.to_vec();
                return;
            }
        }
    }
}
