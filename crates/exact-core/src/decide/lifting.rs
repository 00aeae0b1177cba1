//! The proof of a yes: a pole for each cell.

use rayon::prelude::*;

use crate::tessellation::Sorted;
use crate::{CellId, Pole, Tessellation, par_map};

/// Poles whose Laguerre diagram is a given tessellation. It exists only once that is confirmed.
///
/// The poles are not normalised; [`Generators`](crate::Generators) turns them into circles.
#[derive(Clone, Debug)]
pub struct Lifting {
    poles: Vec<Pole>,
    /// Whether all other liftings are known to differ by a shift and a scale only.
    rigid: bool,
}

impl Lifting {
    /// Accepts poles if, on every edge `u → v`, the left cell's pole minus the right cell's is a
    /// positive multiple of `u × v`.
    pub fn confirm(tessellation: &Tessellation, poles: Vec<Pole>) -> Option<Self> {
        let fits = poles.len() == tessellation.cells().len()
            && tessellation.par_cells().all(|cell| folds_convexly(tessellation, &poles, cell));
        fits.then_some(Self { poles, rigid: false })
    }

    /// Like [`Self::confirm`], for poles that were forced one by one.
    pub(super) fn confirm_rigid(tessellation: &Tessellation, poles: Vec<Pole>) -> Option<Self> {
        Self::confirm(tessellation, poles).map(|lifting| Self { rigid: true, ..lifting })
    }

    /// This lifting of a sorted copy, as a lifting of its original.
    pub(super) fn unsorted(self, copy: &Sorted) -> Self {
        let pole = |cell: &CellId| self.poles[cell.index()].clone();
        Self { poles: par_map(&copy.places, pole), ..self }
    }

    /// One pole for each cell.
    pub fn poles(&self) -> &[Pole] {
        &self.poles
    }

    pub(crate) fn is_rigid(&self) -> bool {
        self.rigid
    }
}

/// The test of [`Lifting::confirm`] on the edges between a cell and its later neighbours.
fn folds_convexly(tessellation: &Tessellation, poles: &[Pole], cell: CellId) -> bool {
    let surface = tessellation.surface();
    surface.neighbours(cell).filter(|&(_, other)| cell < other).all(|(edge, other)| {
        let fold = poles[cell.index()].direction_from(&poles[other.index()]);
        let [u, v] = surface.ends(edge).map(|end| tessellation.vector(end));
        // A vector perpendicular to both ends is a multiple of `u × v`, and one coordinate
        // gives the sign of the multiple.
        let Some(k) = fold.0.iter().position(|x| !x.is_zero()) else { return false };
        let (i, j) = ((k + 1) % 3, (k + 2) % 3);
        fold.dot(u).is_zero()
            && fold.dot(v).is_zero()
            && (&u.0[i] * &v.0[j]).cmp(&(&u.0[j] * &v.0[i])) == fold.0[k].sign()
    })
}
