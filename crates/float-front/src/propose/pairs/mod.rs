//! The linear programme of some pairs of a part's cells, whose vertices may each be off by a tilt `s`.
//!
//! The unknowns are the poles. A pair's fold `d` needs `d·v ≥ -s·|d|` at each vertex of its first
//! cell, and the opposite at those of its second. `|d|` is not linear, and `d·m` stands in for it,
//! where the *gauge* `m` comes from three of the vertices. Either all folds can do that with room to
//! spare, or there is a flow, in which each pair's multiple of `m` is its margin.

mod balance;
mod pair;

use laguerre_exact_core::{CellId, Deadline, Term, VertexId, Xyz, par_map};
use rayon::prelude::*;

use super::fit::FinePole;
use super::frame;
use super::sparse::{Column, Ending, Programme, Real, Twofold, WarmStart};
use crate::Snapped;
pub(super) use balance::balance;
use pair::Pair;
pub(super) use pair::bend;

/// A vertex that two cells do not share starts as if it were at least this share of the way between
/// their middles from their line.
const LEAST_DEPTH: f64 = 0.1;

/// What the programme proposes.
pub(super) enum Proposal {
    /// The free cells that take part, each with its pole.
    Poles(Vec<(CellId, FinePole)>),
    /// A flow, and the pair that carries the most.
    Flow(Vec<Term>, [CellId; 2]),
}

/// Poles of all cells, near which a solution is sought.
#[derive(Clone, Copy)]
pub(super) struct Near<'a> {
    pub poles: &'a [FinePole],
    /// About how long the fold of each pair will be.
    pub sizes: &'a [f64],
    /// The cells that may move, ascending, if not all may.
    pub free: Option<&'a [CellId]>,
}

/// One such programme.
#[derive(Clone, Copy)]
pub(super) struct Paired<'a> {
    pub mesh: &'a Snapped,
    pub pairs: &'a [[CellId; 2]],
    pub tilt: f64,
    pub near: Option<Near<'a>>,
    /// Whether to work in pairs of doubles.
    pub wide: bool,
    pub deadline: Deadline,
}

/// The move of each node's pole, which columns are tight, and their weights.
type Solution = (Vec<Xyz>, Vec<bool>, Vec<f64>);

impl Paired<'_> {
    /// `None` if time or memory runs out, or if held cells leave no solution.
    pub fn propose(self) -> Option<Proposal> {
        let numbered = self.pairs.par_iter().enumerate();
        let (numbers, pairs): (Vec<_>, Vec<_>) = numbered
            .filter_map(|(number, &cells)| Some((number, Pair::new(self.mesh, cells, self.tilt)?)))
            .unzip();
        let free = self.near.and_then(|near| near.free);
        let mut cells: Vec<_> = pairs.iter().flat_map(|pair| pair.cells).collect();
        cells.sort_unstable();
        cells.dedup();
        cells.retain(|cell| free.is_none_or(|free| free.binary_search(cell).is_ok()));
        (!cells.is_empty()).then_some(())?;
        let middle =
            |&cell: &CellId| Xyz::middle(&self.mesh.surface.cells()[cell], &self.mesh.units);
        let start = WarmStart { points: par_map(&cells, middle), ..self.start(&pairs, &numbers) };
        let (moves, tight, weights) = match self.wide {
            true => self.solve::<Twofold>(&pairs, &cells, &start, Twofold::BITS)?,
            false => self.solve::<f64>(&pairs, &cells, &start, 53)?,
        };

        let (mut collapsed, mut first) = (Vec::new(), 0);
        for pair in &pairs {
            let columns = first..first + pair.vertices.len();
            first = columns.end;
            if !tight[columns.clone()].contains(&false) {
                collapsed.push((pair, &weights[columns]));
            }
        }
        if collapsed.is_empty() {
            let was = |cell: CellId| self.near.map(|near| near.poles[cell.index()]);
            let moved = |(cell, by)| (cell, was(cell).unwrap_or_default().moved(by));
            return Some(Proposal::Poles(cells.into_iter().zip(moves).map(moved).collect()));
        }
        free.is_none().then_some(())?;
        // What the other pairs still carry would upset the balance, so these are solved for alone.
        if collapsed.len() < pairs.len() {
            let few: Vec<_> = collapsed.iter().map(|(pair, _)| pair.cells).collect();
            let alone = Paired { pairs: &few, near: None, ..self }.propose();
            if matches!(alone, Some(Proposal::Flow(..))) {
                return alone;
            }
        }
        self.flow(&collapsed)
    }

    fn flow(self, collapsed: &[(&Pair, &[f64])]) -> Option<Proposal> {
        let load = |weights: &[f64]| weights.iter().sum::<f64>();
        let &(focus, most) = collapsed.iter().max_by(|a, b| load(a.1).total_cmp(&load(b.1)))?;
        let vertices = collapsed.iter().flat_map(|(pair, _)| &pair.vertices);
        let longest = vertices.map(|&(vertex, _)| self.mesh.ray(vertex).vector().bits()).max()?;
        let exponent = longest.cast_signed() + 80 - i64::from(libm::frexp(load(most)).1);
        let send = |(pair, weights): &(&Pair, &[f64])| {
            (load(weights), pair.terms(self.mesh, weights, self.tilt, exponent))
        };
        let mut flows: Vec<_> = collapsed.iter().map(send).collect();
        balance(&mut flows);
        Some(Proposal::Flow(flows.into_iter().flat_map(|(_, terms)| terms).collect(), focus.cells))
    }

    /// Each column starts at the room that it has now; or, if that is little, at what it should get.
    fn start(self, pairs: &[Pair], numbers: &[usize]) -> WarmStart {
        let Some(near) = self.near else {
            let rates = vec![1.0; pairs.iter().map(|pair| pair.vertices.len()).sum()];
            return WarmStart { rates, ..Default::default() };
        };
        let (cells, mut rates, mut offsets) = (self.mesh.surface.cells(), Vec::new(), Vec::new());
        for (pair, &number) in pairs.iter().zip(numbers) {
            let [a, b] = pair.cells.map(CellId::index);
            let (fold, size) = (near.poles[a].minus(near.poles[b]), near.sizes[number]);
            let [first, second] =
                pair.cells.map(|cell| Xyz::middle(&cells[cell], &self.mesh.units));
            let depth = LEAST_DEPTH * (first - second).length();
            for &(vertex, sign) in &pair.vertices {
                let lead = sign * fold.dot(self.mesh.unit(vertex));
                let is_shared = pair.vertices.contains(&(vertex, -sign));
                let allowed = self.tilt + if is_shared { 0.0 } else { depth };
                let offset = lead + self.tilt * fold.dot(pair.gauge);
                let least = size * allowed + if is_shared { lead.abs() } else { 0.0 };
                rates.push(least.max(offset.abs()));
                offsets.push(offset);
            }
        }
        WarmStart { rates, offsets, is_held: near.free.is_some(), points: Vec::new() }
    }

    fn solve<T: Real>(
        self,
        pairs: &[Pair],
        cells: &[CellId],
        start: &WarmStart,
        bits: u64,
    ) -> Option<Solution> {
        let (mesh, of) = (self.mesh, |value: f64| T::of(value, bits));
        let frames: Vec<_> =
            cells.iter().map(|&cell| frame(mesh.unit(mesh.surface.cells()[cell][0]))).collect();
        let mut columns: Vec<Column<T, 3>> = Vec::with_capacity(start.rates.len());
        for pair in pairs {
            let nodes = pair.cells.map(|cell| cells.binary_search(&cell).ok());
            let column = |&(vertex, sign): &(VertexId, f64)| {
                let [unit, gauge] = [mesh.unit(vertex) * sign, pair.gauge * self.tilt];
                let force = [0, 1, 2].map(|k| of(unit.0[k]) + &of(gauge.0[k]));
                let along =
                    |axis: Xyz| (0..3).fold(of(0.0), |sum, k| of(axis.0[k]) * &force[k] + &sum);
                [(nodes[0], 1.0), (nodes[1], -1.0)]
                    .map(|(node, sign)| Some((node?, frames[node?].map(|axis| along(axis * sign)))))
            };
            columns.extend(pair.vertices.iter().map(column));
        }
        let rough = |values: Vec<T>| values.iter().map(T::rough).collect::<Vec<_>>();
        let programme = Programme { columns, block: 3, nodes: cells.len(), bits };
        Some(match programme.solve_from(start, self.deadline)? {
            Ending::Stress(weights) => (Vec::new(), vec![true; weights.len()], rough(weights)),
            Ending::Motion { spins, tight, weights, .. } => {
                let in_space = |(values, frame): (&[f64], &[Xyz; 3])| {
                    (0..3).map(|k| frame[k] * values[k]).sum()
                };
                (rough(spins).chunks(3).zip(&frames).map(in_space).collect(), tight, rough(weights))
            }
        })
    }
}
