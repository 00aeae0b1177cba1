//! Parts of a mesh.

use laguerre_exact_core::Pole;

use crate::{Dice, Draft};

/// Leaves out at least one cell with its pole, and cuts a corner off some of the rest.
pub fn leave_out(dice: &mut Dice, draft: &mut Draft, poles: &mut Vec<Pole>) {
    for _ in 0..dice.pick(&[1, 1, 2, 4]).min(poles.len() - 1) {
        let cell = dice.below(poles.len());
        draft.cells.remove(cell);
        poles.remove(cell);
    }
    for ring in &mut draft.cells {
        let corner = dice.below(ring.len());
        let [before, after] =
            [ring.len() - 1, 1].map(|k| &draft.rays[ring[(corner + k) % ring.len()]]);
        if ring.len() > 3 && before.dot(after).sign().is_ge() && dice.one_in(4) {
            ring.remove(corner);
        }
    }
}
