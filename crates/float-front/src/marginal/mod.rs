//! The cells of which a yes within a radius says little. They are a warning, and no part of the
//! proof, so plain floats find them.

mod coinciding;
mod needless;
mod thin;

use laguerre_exact_core::CellId;

use crate::{Chart, Fit, Snapped};

impl Snapped {
    /// The cells that are thinner than `width`, ascending. It is an angle, or in a plane a length.
    /// The widths are estimates.
    pub fn cells_thinner_than(&self, width: f64) -> Vec<CellId> {
        thin::cells(self, self.angle_for(width))
    }

    /// The cells of which it says little that `fit` is within `radius`, ascending: those thinner than
    /// twice the radius, and those whose circle all but coincides with a neighbour's. The radius is
    /// an angle, or in a plane a length.
    pub fn marginal_cells(&self, fit: &Fit, radius: f64) -> Vec<CellId> {
        let mut cells = self.cells_thinner_than(2.0 * radius);
        cells.extend(coinciding::cells(self, fit, self.angle_for(radius)));
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    fn angle_for(&self, length: f64) -> f64 {
        length / self.chart().map_or(1.0, Chart::height)
    }
}
