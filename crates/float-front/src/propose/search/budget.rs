//! How much work a search may do beyond what settles the question.
//!
//! Each allowance falls off gradually with the number of cells. So a mesh gets about the bounds of one
//! that is a little smaller, and the work does not depend on the machine.

use laguerre_exact_core::Deadline;

use crate::Snapped;

/// Bounds are polished in full up to the first number of cells, where that takes about a second, and
/// not at all from the second on.
const POLISHED: [f64; 2] = [25_000.0, 100_000.0];
/// The same where each step of that is a factorisation.
const POLISHED_BY_FACTORISING: [f64; 2] = [10_000.0, 25_000.0];
/// The same for unequal circles that a start has fitted, where polishing needs a first factorisation.
const POLISHED_START: [f64; 2] = [1000.0, 10_000.0];
/// The same for solving over all cells only to bring the bounds of a no together. At the second
/// number one factorisation takes several seconds and a gigabyte.
const TIGHTENED: [f64; 2] = [200_000.0, 400_000.0];
/// No fit in doubles gets below this.
pub(super) const FINEST: f64 = 2e-15;

#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub deadline: Deadline,
    /// From 1 down to 0: the share of its steps that polishing gets.
    pub polish: f64,
    /// The same where each step is a factorisation.
    pub factorised_polish: f64,
    /// The same for tightening a no.
    pub tighten: f64,
    /// A miss of this angle is not worth improving.
    pub enough: f64,
    /// And for one of this, it is not worth setting up a factorisation.
    pub enough_for_start: f64,
}

impl Budget {
    /// `usual` is the default radius.
    pub fn new(mesh: &Snapped, radius: f64, usual: f64, deadline: Deadline) -> Self {
        let cells = mesh.surface.cells().len() as f64;
        let (polish, half) = (taper(cells, POLISHED), radius / 2.0);
        let rounding = mesh.rounding.max(FINEST).min(half);
        let enough = between(half, rounding, polish);
        let of_start = between(half.min(usual / 2.0), rounding, taper(cells, POLISHED_START));
        let enough_for_start = of_start.max(enough);
        Self {
            deadline,
            polish,
            factorised_polish: taper(cells, POLISHED_BY_FACTORISING),
            tighten: taper(cells, TIGHTENED),
            enough,
            enough_for_start,
        }
    }

    /// With no regard to the size of the mesh.
    pub fn lavish(deadline: Deadline) -> Self {
        Self {
            deadline,
            polish: 1.0,
            factorised_polish: 1.0,
            tighten: 1.0,
            enough: FINEST,
            enough_for_start: FINEST,
        }
    }
}

/// A share of so many steps.
pub(super) fn share_of(steps: usize, share: f64) -> usize {
    (steps as f64 * share).ceil() as usize
}

/// 1 up to the first number, 0 from the second on, and straight in the logarithm between them.
fn taper(cells: f64, [full, none]: [f64; 2]) -> f64 {
    (libm::log(none / cells) / libm::log(none / full)).clamp(0.0, 1.0)
}

/// A share of the way from one angle to another, in the logarithm.
pub(super) fn between(from: f64, to: f64, share: f64) -> f64 {
    libm::pow(from, 1.0 - share) * libm::pow(to, share)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hundredth_more_cells_changes_what_is_enough_by_under_a_quarter() {
        let enough = |cells| between(5e-10, FINEST, taper(cells, POLISHED));
        assert_eq!([enough(100.0), enough(1e6)], [FINEST, 5e-10]);
        for cells in (10_000..100_000).step_by(250).map(f64::from) {
            assert!((1.0..1.25).contains(&(enough(1.01 * cells) / enough(cells))), "{cells}");
        }
    }
}
