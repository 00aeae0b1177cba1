//! The definition of the diagram: a cell is where its pole's product is the largest.

use laguerre_exact_core::{Pole, Vector};

use crate::Draft;

/// Whether the cells of a tessellation are the diagram of the poles. A pole that has no cell must
/// have an empty list, and of equal poles the first gets the cell.
///
/// A pole that wins at every corner of its cell wins on their hull. Each cell lies on that side of
/// its edges on which its own pole wins, so it is that hull.
pub fn is_diagram_of(draft: &Draft, poles: &[Pole]) -> bool {
    let lead = |cell: usize, rival: &Pole, point: &Vector| {
        poles[cell].direction_from(rival).dot(point).sign()
    };
    let wins = |(cell, [vertex, _]): (usize, [usize; 2])| {
        !poles[..cell].contains(&poles[cell])
            && poles.iter().all(|rival| lead(cell, rival, &draft.rays[vertex]).is_ge())
    };
    let convex = |corners: &Vec<usize>| {
        let point = |k: usize| &draft.rays[corners[k % corners.len()]];
        let turns = (0..corners.len()).map(|k| point(k).cross(point(k + 1)).dot(point(k + 2)));
        let signs: Vec<_> = turns.map(|turn| turn.sign()).collect();
        signs.iter().all(|sign| sign.is_ge()) || signs.iter().all(|sign| sign.is_le())
    };
    poles.len() == draft.cells.len() && draft.sides().all(wins) && draft.cells.iter().all(convex)
}
