//! The linear programme of some pairs of a part's cells, whose vertices may each be off by a tilt `s`.
//!
//! The unknowns are the poles. A pair's fold `d` needs `d·v ≥ -s·|d|` at each vertex of its first
//! cell, and the opposite at those of its second. `|d|` is not linear, and `d·m` stands in for it,
//! where the *gauge* `m` comes from three of the vertices. Either all folds can do that with room to
//! spare, or there is a flow, in which each pair's multiple of `m` is its margin.

mod balance;
mod pair;

use laguerre_exact_core::{CellId, Deadline, Term, VertexId, Xyz};
use malachite::Float;
use rayon::prelude::*;

use super::frame;
use super::sparse::{Ending, Programme, Real};
use crate::Snapped;
use balance::balance;
use pair::Pair;
pub(super) use pair::bend;

/// What the programme proposes.
pub(super) enum Proposal {
    /// The poles of the cells that take part, in their order.
    Poles(Vec<Xyz>),
    /// A flow, and the pair that carries the most.
    Flow(Vec<Term>, [CellId; 2]),
}

/// `wide` asks for more bits than a double has.
pub(super) fn propose(
    mesh: &Snapped,
    pairs: &[[CellId; 2]],
    tilt: f64,
    wide: bool,
    deadline: Deadline,
) -> Option<Proposal> {
    let pairs: Vec<_> =
        pairs.par_iter().filter_map(|&cells| Pair::new(mesh, cells, tilt)).collect();
    let mut cells: Vec<_> = pairs.iter().flat_map(|pair| pair.cells).collect();
    cells.sort_unstable();
    cells.dedup();
    let (poles, tight, weights) = match wide {
        true => solve::<Float>(mesh, &pairs, &cells, tilt, 128, deadline)?,
        false => solve::<f64>(mesh, &pairs, &cells, tilt, 53, deadline)?,
    };
    let (mut collapsed, mut start) = (Vec::new(), 0);
    for pair in &pairs {
        let columns = start..start + pair.vertices.len();
        start = columns.end;
        collapsed
            .extend(tight[columns.clone()].iter().all(|&it| it).then(|| (pair, &weights[columns])));
    }
    let load = |weights: &[f64]| weights.iter().sum::<f64>();
    let Some(&(focus, most)) = collapsed.iter().max_by(|a, b| load(a.1).total_cmp(&load(b.1)))
    else {
        return Some(Proposal::Poles(poles));
    };
    // What the other pairs still carry would upset the balance, so these are solved for alone.
    if collapsed.len() < pairs.len() {
        let few: Vec<_> = collapsed.iter().map(|it| it.0.cells).collect();
        if let flow @ Some(Proposal::Flow(..)) = propose(mesh, &few, tilt, wide, deadline) {
            return flow;
        }
    }
    let longest = collapsed
        .iter()
        .flat_map(|it| &it.0.vertices)
        .map(|it| mesh.rays()[it.0.index()].vector().bits())
        .max()?;
    let exponent = longest.cast_signed() + 80 - i64::from(libm::frexp(load(most)).1);
    let mut flows: Vec<_> = collapsed
        .iter()
        .map(|(pair, weights)| (load(weights), pair.terms(mesh, weights, tilt, exponent)))
        .collect();
    balance(&mut flows);
    Some(Proposal::Flow(flows.into_iter().flat_map(|it| it.1).collect(), focus.cells))
}

/// The poles, which columns are tight, and their weights.
fn solve<T: Real>(
    mesh: &Snapped,
    pairs: &[Pair],
    cells: &[CellId],
    tilt: f64,
    bits: u64,
    deadline: Deadline,
) -> Option<(Vec<Xyz>, Vec<bool>, Vec<f64>)> {
    let frames: Vec<_> =
        cells.iter().map(|&cell| frame(mesh.unit(mesh.surface.cells()[cell][0]))).collect();
    let of = |value: f64| T::of(value, bits);
    let column = |pair: &Pair, (vertex, sign): (VertexId, f64)| {
        let force =
            [0, 1, 2].map(|k| of(sign * mesh.unit(vertex).0[k]) + &of(tilt * pair.gauge.0[k]));
        let along = |axis: Xyz| (0..3).fold(of(0.0), |sum, k| of(axis.0[k]) * &force[k] + &sum);
        [(0, 1.0), (1, -1.0)].map(|(end, sign)| {
            let node = cells.binary_search(&pair.cells[end]).ok()?;
            Some((node, frames[node].map(|axis| along(axis * sign))))
        })
    };
    let columns: Vec<_> =
        pairs.iter().flat_map(|pair| pair.vertices.iter().map(|&it| column(pair, it))).collect();
    let rough = |values: Vec<T>| values.iter().map(T::rough).collect::<Vec<_>>();
    (!columns.is_empty()).then_some(())?;
    Some(match (Programme { columns, block: 3, nodes: cells.len(), bits }).solve(deadline)? {
        Ending::Stress(weights) => (Vec::new(), vec![true; weights.len()], rough(weights)),
        Ending::Motion { spins, tight, weights, .. } => {
            let pole =
                |(values, frame): (&[f64], &[Xyz; 3])| (0..3).map(|k| frame[k] * values[k]).sum();
            (rough(spins).chunks(3).zip(&frames).map(pole).collect(), tight, rough(weights))
        }
    })
}
