//! Neighbours whose circles all but coincide.
//!
//! The edge between two equal circles may run anywhere. So a mesh that no diagram has can still be
//! a limit of diagrams, in which some folds shrink to nothing, and then it is within every radius.
//!
//! A shift of the poles changes no fold, and a scale changes all alike, so a fold is held only
//! against the longest of its cell. To move the ends of an edge by `m` turns its fold by about `m`
//! over the cell's size. A fold is **short** if to turn the longest so far changes it by as much as
//! the short one's whole length.

use std::collections::{BTreeMap, BTreeSet};

use laguerre_exact_core::internal::map_rings;
use laguerre_exact_core::{CellId, Pole, ROUNDOFF, VertexId, Xyz, par_map};
use rayon::prelude::*;

use super::{needless, thin};
use crate::{Fit, Snapped};

/// Where a boundary runs straight past a vertex, moves of `m` can bend it by `4m` over the length of
/// its edges, and the cell may be twice as large as those.
const REACH: f64 = 8.0;
/// Round a loop of triangles the turns add up, and a small one in the loop levers the rest. This
/// much can be allowed them, because their needless short folds are taken out again.
const REACH_OF_TRIANGLES: f64 = 256.0;
/// At a radius near the size of a cell, the rule would call every fold short. Healthy cells have
/// folds down to about this share of their longest.
const LONGEST_SHORT: f64 = 1.0 / 32.0;
/// The error of a difference of two poles in floats, whose coordinates are at most 1.
const FOLD_ERROR: f64 = 16.0 * ROUNDOFF;

/// The cells that have a short fold which the mesh needs.
pub(super) fn cells(mesh: &Snapped, fit: &Fit, radius: f64) -> impl Iterator<Item = CellId> {
    let folds = Folds::new(mesh, fit, radius);
    let mut seeds = folds.seeds();
    seeds.sort_by(|a, b| b.1.total_cmp(&a.1));

    // Cells that share a circle share its longest fold, though all their own folds may be short.
    let (mut reached, mut short) = (BTreeSet::new(), BTreeSet::new());
    for (seed, longest) in seeds {
        let mut pending = vec![seed];
        while let Some(cell) = pending.pop() {
            if reached.insert(cell) {
                for other in folds.short(cell, longest) {
                    short.insert([cell.min(other), cell.max(other)]);
                    pending.push(other);
                }
            }
        }
    }
    needless::remove(&mut short, &mesh.surface, |cell| folds.has_hanging_vertex(cell));
    short.into_iter().flatten()
}

struct Folds<'a> {
    mesh: &'a Snapped,
    fit: &'a Fit,
    poles: &'a [Pole],
    /// The power of two that brings the coordinates of the poles down to 1.
    exponent: i64,
    radius: f64,
}

impl<'a> Folds<'a> {
    fn new(mesh: &'a Snapped, fit: &'a Fit, radius: f64) -> Self {
        let poles = fit.generators.poles();
        let size = |pole: &Pole| pole.numerator().bits() as i64 - pole.denominator().bits() as i64;
        let exponent = -1 - poles.par_iter().map(size).max().unwrap_or(0);
        Self { mesh, fit, poles, exponent, radius }
    }

    /// The share of a cell's longest fold up to which one is short.
    ///
    /// The radius is held against the cell's length, so that the narrow cells round the pole of a grid
    /// do not count. What the fit really misses by is held against its width.
    fn share(&self, cell: CellId) -> f64 {
        let ring = thin::ring(self.mesh, cell);
        let reach = if ring.len() == 3 { REACH_OF_TRIANGLES } else { REACH };
        let allowed = REACH * self.radius / thin::length(&ring);
        let used = reach * self.fit.distance / thin::width(&ring);
        allowed.max(used).min(LONGEST_SHORT)
    }

    /// The cells on the rim, and those that may have a short fold. This is the only step that looks
    /// at every cell, so it works in floats.
    fn suspects(&self) -> Vec<CellId> {
        let surface = &self.mesh.surface;
        let poles = par_map(self.poles, |pole| pole.to_xyz_scaled(self.exponent));
        let is_clear = |cell: CellId, others: &[Option<Xyz>]| {
            let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
            for other in others {
                let Some(fold) = other.map(|other| other - poles[cell.index()]) else {
                    return false;
                };
                (least, most) = (least.min(fold.dot(fold)), most.max(fold.dot(fold)));
            }
            let share = (least.sqrt() - FOLD_ERROR) / most.sqrt();
            share > LONGEST_SHORT || share > self.share(cell)
        };
        let pole = |other: CellId| poles.get(other.index()).copied();
        let clear = map_rings(surface.cells(), |edge| surface.right(edge), pole, is_clear);
        surface.cells().ids().filter(|cell| !clear[cell.index()]).collect()
    }

    fn fold(&self, cell: CellId, other: CellId) -> Xyz {
        self.poles[cell.index()].minus(&self.poles[other.index()]).to_xyz_scaled(self.exponent)
    }

    /// The cells that touch this one at a vertex which only this one lists, as at a hanging node.
    /// Their regions meet its own, and that vertex lies on the line between them.
    fn touching(&self, cell: CellId) -> impl Iterator<Item = CellId> {
        let surface = &self.mesh.surface;
        let on_rim = surface.boundary(cell).filter(|&edge| !surface.is_shared(edge));
        let on_rim: Vec<_> = on_rim.flat_map(|edge| surface.ends(edge)).collect();
        // A lone cell has no diagram.
        let has_region = !on_rim.is_empty() && cell.index() < self.fit.cells.len();
        let region = if has_region { &self.fit.cells[cell] } else { &[] };
        let corners = region.iter().filter_map(|corner| self.fit.corners.get(corner.index()));
        let mut met: BTreeSet<_> = corners.flatten().copied().collect();
        met.remove(&cell);
        for (_, neighbour) in surface.neighbours(cell) {
            met.remove(&neighbour);
        }
        met.into_iter().filter(move |&other| {
            let normal = self.fold(cell, other).unit();
            on_rim.iter().any(|&vertex| {
                normal.dot(self.mesh.unit(vertex)).abs() <= 2.0 * self.radius
                    && !self.lists(other, vertex)
            })
        })
    }

    /// Whether a cell lists a vertex. It looks round whichever of the two has fewer edges.
    fn lists(&self, cell: CellId, vertex: VertexId) -> bool {
        let (surface, ring) = (&self.mesh.surface, &self.mesh.surface.cells()[cell]);
        match ring.len() <= surface.degree(vertex) {
            true => ring.contains(&vertex),
            false => surface.spokes(vertex).any(|edge| surface.left(edge) == cell),
        }
    }

    fn has_hanging_vertex(&self, cell: CellId) -> bool {
        self.touching(cell).next().is_some()
    }

    /// The length of the fold to each cell that shares an edge with this one, or touches it.
    fn lengths(&self, cell: CellId) -> BTreeMap<CellId, f64> {
        let sharing = self.mesh.surface.neighbours(cell).map(|(_, other)| other);
        let others = sharing.chain(self.touching(cell));
        others.map(|other| (other, self.fold(cell, other).length())).collect()
    }

    /// The cells that have a short fold, each with the length of its longest.
    fn seeds(&self) -> Vec<(CellId, f64)> {
        let with_long_folds = |cell: CellId| {
            let mut lengths = self.lengths(cell);
            let least = lengths.values().copied().reduce(f64::min)? / self.share(cell);
            lengths.retain(|_, length| *length >= least);
            (!lengths.is_empty()).then_some((cell, least, lengths))
        };
        let found: Vec<_> = self.suspects().into_par_iter().filter_map(with_long_folds).collect();

        // The pole of a sliver lies far off, which says nothing of the other folds of a cell beside
        // it. So its fold counts for less, by the ratio of the two widths.
        let mut widths = BTreeMap::new();
        let mut width =
            |cell| *widths.entry(cell).or_insert_with(|| thin::width(&thin::ring(self.mesh, cell)));
        let seed = |(cell, least, lengths): (CellId, f64, BTreeMap<CellId, f64>)| {
            let counted = |(other, length)| length * f64::min(width(other) / width(cell), 1.0);
            let longest = lengths.into_iter().map(counted).fold(0.0, f64::max);
            (longest >= least).then_some((cell, longest))
        };
        found.into_iter().filter_map(seed).collect()
    }

    /// The cells to which this one has a fold that is short beside `longest`.
    fn short(&self, cell: CellId, longest: f64) -> impl Iterator<Item = CellId> {
        let most = longest * self.share(cell);
        self.lengths(cell).into_iter().filter(move |&(_, length)| length <= most).map(|pair| pair.0)
    }
}
