//! The radius that a motion rules out.
//!
//! If a diagram lies within `ρ`, the difference `d` of the poles across an edge `u → v`, taken to
//! unit length, has `|d·u| ≤ ρ` and `|d·v| ≤ ρ`. So `|d·n| ≥ 1 - (2ρ / sin θ)²`, where `n` is the
//! edge's unit normal and `θ` its length. Write any vector as `x·u + y·v + z·n`: its product with
//! `d` has the sign of `z·(d·n)` as soon as `|z|·(1 - (2ρ / sin θ)²) > ρ·(|x| + |y|)`.
//!
//! That is used twice on each edge: on a corner of one of its cells, the *witness*, to show that
//! `d·n > 0`; and on `g_u - g_v`, to show that it adds a positive term to a sum that must be zero.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use laguerre_exact_core::{CellId, EdgeId, Surface, Term, Vector, VertexId, Xyz};

use super::interval::{Cuboid, Interval};

/// How many corners of a cell are tried as a witness.
const CANDIDATES: usize = 8;

/// What proves a lower bound on the distance: a motion, or for a part a flow.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obstruction {
    /// The vertices that move, ascending, each with its vector.
    pub spins: Vec<(VertexId, Vector)>,
    /// For each edge whose ends have different vectors: its ends, and a corner of one of its cells
    /// that lies well off it.
    pub witnesses: Vec<[VertexId; 3]>,
    /// Vertices of degree 2 that the proof passes over.
    pub skipped: Vec<VertexId>,
    /// The flow of a part. The terms of a pair follow each other, and the first has the margin.
    pub flow: Vec<Term>,
    /// The cells beside those edges, or in the flow, ascending.
    pub cells: Vec<CellId>,
    /// No Laguerre diagram lies within this angle, snapping included.
    pub distance: f64,
}

/// A surface with its vertices, on which motions are judged.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    pub surface: &'a Surface,
    pub units: &'a [Xyz],
    /// How far the vertices may be from the input's.
    pub slack: f64,
    /// Room to keep the witness of each side, or none.
    pub witnesses: &'a [OnceLock<Option<(VertexId, f64)>>],
}

impl Frame<'_> {
    /// Rounds a proposed motion to integers and finds what it proves. `None` if that is nothing.
    pub fn certify(self, spins: &[(VertexId, Xyz)]) -> Option<Obstruction> {
        let size = spins.iter().map(|(_, spin)| spin.largest()).fold(0.0, f64::max);
        // Integers below 2^51, so that their differences are exact.
        let rounded = |spin: Xyz| Xyz(spin.0.map(|x| (x / size * 2e15).round()));
        let spins = spins.iter().map(|&(vertex, spin)| (vertex, rounded(spin)));
        let spins: BTreeMap<_, _> = spins.filter(|(_, spin)| *spin != Xyz::ZERO).collect();
        spins.values().all(|spin| spin.dot(*spin).is_finite()).then_some(())?;
        let edges = spins.keys().flat_map(|&vertex| self.surface.spokes(vertex));
        let (mut reach, mut witnesses, mut cells) = (f64::INFINITY, Vec::new(), BTreeSet::new());
        for edge in edges.map(|edge| self.surface.first_side(edge)).collect::<BTreeSet<_>>() {
            let [tail, head] = self.surface.ends(edge);
            let [from, to] = [tail, head].map(|end| spins.get(&end).copied().unwrap_or_default());
            if from != to {
                let (witness, sure) = self.witness(edge)?;
                reach = reach.min(sure).min(self.reach(edge, Cuboid::exactly(from - to), 0.0));
                witnesses.push([tail, head, witness]);
                cells.extend(self.surface.beside(edge));
            }
        }
        // The margin lets a checker round its own square roots.
        let distance = (reach * (1.0 - 1e-9) - self.slack).next_down();
        (distance > 0.0 && !witnesses.is_empty()).then_some(())?;
        let spins =
            spins.into_iter().map(|(at, spin)| (at, Vector::from_xyz_scaled(spin, 0))).collect();
        Some(Obstruction {
            spins,
            witnesses,
            skipped: Vec::new(),
            flow: Vec::new(),
            cells: Vec::from_iter(cells),
            distance,
        })
    }

    /// The best witness for an edge, and the radius up to which it serves.
    pub fn witness(self, edge: EdgeId) -> Option<(VertexId, f64)> {
        match self.witnesses.get(edge.index()) {
            Some(kept) => *kept.get_or_init(|| self.find_witness(edge)),
            None => self.find_witness(edge),
        }
    }

    fn find_witness(self, edge: EdgeId) -> Option<(VertexId, f64)> {
        let candidates = [edge, self.surface.twin(edge)].into_iter().flat_map(|side| {
            let corners = &self.surface.cells()[self.surface.left(side)];
            let [u, v] = self.surface.ends(side).map(|end| self.units[end.index()]);
            let normal = u.cross(v - u);
            let nearby = [
                self.surface.head(self.surface.next(side)),
                self.surface.tail(self.surface.previous(side)),
            ];
            let spread = corners.iter().copied().step_by(corners.len().div_ceil(CANDIDATES));
            spread.chain(nearby).map(move |corner| {
                let w = self.units[corner.index()];
                let cost = normal.dot(normal)
                    + w.cross(v).dot(normal).abs()
                    + u.cross(w).dot(normal).abs();
                (w.dot(normal) / cost, side, corner)
            })
        });
        let (_, side, corner) = candidates.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((corner, self.reach(side, Cuboid::around_unit(self.units[corner.index()]), 1.0)))
    }

    /// A radius below which `z·(1 - (2ρ / sin θ)²) > ρ·(|x| + |y| + extra)`; zero if there is none.
    pub(super) fn reach(self, edge: EdgeId, vector: Cuboid, extra: f64) -> f64 {
        let [u, v] =
            self.surface.ends(edge).map(|end| Cuboid::around_unit(self.units[end.index()]));
        let normal = u.cross(v);
        let (squared, height) = (normal.dot(normal), vector.dot(normal));
        if !(squared.low > 1e-60 && height.low > 1e-60) {
            return 0.0;
        }
        let z = Interval::exactly((height / squared.sqrt()).low);
        let along =
            vector.cross(v).dot(normal).magnitude() + u.cross(vector).dot(normal).magnitude();
        let along = along / squared + Interval::exactly(extra);
        let root = (along * along + Interval::exactly(16.0) * z * z / squared).sqrt();
        ((z + z) / (along + root)).low
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::vectors;
    use laguerre_exact_core::Cells;

    #[test]
    fn the_reach_is_where_the_inequality_turns() {
        let surface = Surface::new(Cells::from_lists([[0, 1, 2], [2, 1, 0]]), 3).unwrap();
        for (Xyz([x, y, z]), length) in vectors().zip([0.01_f64, 1.0, 3.0].into_iter().cycle()) {
            let units =
                [[1.0, 0.0, 0.0], [length.cos(), length.sin(), 0.0], [0.0, 0.0, 1.0]].map(Xyz);
            let vector = Cuboid::exactly(units[0] * x + units[1] * y + units[2] * z);
            let reach = Frame { surface: &surface, units: &units, slack: 0.0, witnesses: &[] }
                .reach(EdgeId(0), vector, 1.0);
            let holds = |r: f64| {
                z * (1.0 - (2.0 * r / length.sin()).powi(2)) > r * (x.abs() + y.abs() + 1.0)
            };
            assert!(if z > 0.0 { holds(reach) && !holds(1.001 * reach) } else { reach == 0.0 });
        }
    }
}
