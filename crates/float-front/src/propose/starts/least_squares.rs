//! The poles nearest to the cells' middles that satisfy `d·u = d·v = 0` on all edges, as far as the
//! noise allows. Those equations are linear, so one factorisation serves however far the poles must go.
//! Where they leave much freedom, or a fold is as short as the noise, it may get the wrong sign.

use laguerre_exact_core::{CellId, Deadline, Xyz};

use crate::propose::fit::{FinePole, Linear, Meeting, NormalEquations, Radii};
use crate::propose::layout::Layout;
use crate::propose::refute::ring_noise;
use crate::propose::sparse::Real;

/// Noise makes smaller poles fit better. Damping for this many times the noise keeps them from shrinking
/// much.
const CAUTION: f64 = 30.0;
/// A step that leaves the folds less than this share of their length has too little damping.
const SHRUNK: f64 = 0.95;
/// But below this share of an edge, damping is lost in the rounding of doubles.
const LEAST: f64 = 1e-6;
/// And above this share, it leaves the poles where they were.
const MOST: f64 = 0.1;
/// Each step gains the digits by which the damping is below the stiffness of the smoothest move.
const STEPS: usize = 4;

/// `None` if time or memory runs out.
pub(super) fn poles<T: Real>(
    layout: &Layout,
    bits: u64,
    deadline: Deadline,
) -> Option<Vec<FinePole>> {
    let (mesh, noise) = (layout.mesh(), ring_noise(layout.mesh()));
    let piece = layout.whole();
    let least = if bits > 53 { 1e-20 } else { LEAST * layout.edge };
    let middles: Vec<_> = piece.middles.iter().map(|&middle| FinePole::from(middle)).collect();
    // The middles of long edges would add no equation, and would magnify the rounding of their ends.
    let mut ends = layout.lines();
    ends.retain(|end| layout.is_given(end.vertex));
    // Two tiny cells may well have a long fold.
    let reach = |cell: CellId| {
        let spoke = |&vertex| (mesh.unit(vertex) - piece.middles[cell.index()]).length();
        mesh.surface.cells()[cell].iter().map(spoke).fold(0.0, f64::max)
    };
    let reaches: Vec<_> = mesh.surface.cells().ids().map(reach).collect();
    let around = |cell: CellId| {
        let others = mesh.surface.neighbours(cell).map(|(_, other)| reaches[other.index()]);
        others.fold(reaches[cell.index()], f64::max)
    };
    let reaches: Vec<_> = mesh.surface.cells().ids().map(around).collect();
    let length = |pair: [CellId; 2]| {
        let least = reaches[pair[0].index()].max(reaches[pair[1].index()]).max(1e-12);
        fold(&middles, pair).length().max(least)
    };
    let term = |end: &Meeting, poles: &[FinePole]| {
        let (pair, corner) = ([end.cells[0], end.cells[1]], mesh.unit(end.vertex));
        let gradient = Xyz([length(pair).recip(), 0.0, 0.0]);
        let error = -gradient * fold(poles, pair).dot(corner);
        let gradients = [gradient, -gradient, Xyz::ZERO];
        Linear { cells: end.cells, corner, gradients, error, inverted: false }
    };
    let pattern = piece.pattern(Radii::Free);
    let mut equations = NormalEquations::<T>::new(piece, &pattern, Radii::Free, bits);
    // The rings see little of a smooth error, so the damping may have to rise.
    let most = MOST * layout.edge;
    let mut caution = (CAUTION * noise).max(least).min(most);
    loop {
        equations.damp(&middles, caution * caution, length);
        ends.iter().for_each(|end| equations.add(&term(end, &middles)));
        equations.factorise(deadline)?;
        let step = |poles: &[FinePole]| -> Vec<_> {
            let moves = equations.solve(&equations.pulls(ends.iter().map(|end| term(end, poles))));
            poles.iter().zip(moves).map(|(pole, by)| pole.plus(by)).collect()
        };
        let size = |poles: &[FinePole]| {
            piece.ties.iter().map(|&tie| fold(poles, tie).length()).sum::<f64>()
        };
        let poles = step(&middles);
        let mut next = step(&poles);
        if size(&next) > SHRUNK * size(&poles) || caution == most {
            for _ in 2..STEPS {
                next = step(&next);
            }
            return Some(next);
        }
        caution = most.min(CAUTION * caution);
    }
}

fn fold(poles: &[FinePole], [left, right]: [CellId; 2]) -> Xyz {
    poles[left.index()].minus(poles[right.index()])
}
