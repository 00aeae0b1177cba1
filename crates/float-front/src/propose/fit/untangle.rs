//! Turns corners right side out.
//!
//! Least squares cannot do that: on the way a corner passes through infinity. But poles that each lie
//! at the mean of their neighbours make no triangle that runs backwards, by Tutte's theorem. So the
//! poles of such corners are moved toward that mean, and refinement then brings them back as far as it can
//! without a turn.

use std::collections::BTreeMap;

use laguerre_exact_core::{CellId, Xyz};

use super::{FinePole, Misses, Piece};

/// Each round moves the cells that are still at fault, and can pass the fault to a neighbour.
const ROUNDS: usize = 12;

/// Changes nothing unless that leaves fewer corners inside out.
pub(super) fn untangle(piece: Piece, poles: &mut Vec<FinePole>, misses: &mut Misses) {
    let (mut moved, mut at_fault) = (poles.clone(), misses.inverted.clone());
    for _ in 0..ROUNDS {
        moved = loosened(piece, &moved, &at_fault);
        let found = Misses::of(piece.mesh, piece.meetings, &moved);
        at_fault.extend(&found.inverted);
        if found.inverted.len() < misses.inverted.len() {
            poles.clone_from(&moved);
            *misses = found;
        }
        if misses.inverted.is_empty() {
            return;
        }
    }
}

/// The poles, with the free ones of some meetings moved toward their neighbours.
pub(crate) fn loosened(piece: Piece, poles: &[FinePole], meetings: &[usize]) -> Vec<FinePole> {
    let cells = meetings.iter().flat_map(|&number| piece.meetings[number].cells);
    let mut movers: BTreeMap<_, _> =
        cells.filter(|cell| cell.index() < piece.free).map(|cell| (cell, Vec::new())).collect();
    for [cell, other] in piece.ties.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        movers.entry(cell).and_modify(|others| others.push(other));
    }
    let mut moved = poles.to_vec();
    for (cell, others) in movers {
        moved[cell.index()] = halfway(&moved, cell, &others, piece.middles[cell.index()]);
    }
    moved
}

/// A pole moved halfway to the mean of some others, and kept at its height over the cell's middle. So
/// its plane only tilts, and the cell stays about where it is.
fn halfway(poles: &[FinePole], cell: CellId, others: &[CellId], middle: Xyz) -> FinePole {
    let own = poles[cell.index()];
    let sum: Xyz = others.iter().map(|other| poles[other.index()].minus(own)).sum();
    let step = sum * (0.5 / others.len().max(1) as f64);
    own.moved(step - middle * middle.dot(step))
}
