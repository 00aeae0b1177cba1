//! Points in rows and columns, and the quadrilaterals between them.

use laguerre_exact_core::Xyz;

use super::dataset::Variable;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::CellsBuilder;

/// The shape of points that are stored row by row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Lattice {
    pub(super) rows: usize,
    pub(super) columns: usize,
}

impl Lattice {
    /// The shape of a variable, which must have two rows and two columns.
    pub(super) fn of(variable: Variable) -> Result<Self> {
        let [rows, columns] =
            variable.shape().map_err(|error| error.with_remark("keep one tile or one step"))?;
        if rows < 2 || columns < 2 {
            return Err(variable.error(Cause::Malformed, "a grid needs two rows and two columns"));
        }
        Ok(Self { rows, columns })
    }

    pub(super) fn count(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub(super) fn at(self, row: usize, column: usize) -> usize {
        row * self.columns + column
    }

    /// Each row and column, in stored order.
    pub(super) fn places(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| (row, column)))
    }

    /// The shape of the cells between the points. If `closed`, the last column joins the first.
    pub(super) fn between(self, closed: bool) -> Self {
        Self { rows: self.rows - 1, columns: self.columns - usize::from(!closed) }
    }

    /// The points round a cell.
    pub(super) fn corners(self, row: usize, column: usize) -> [usize; 4] {
        let next = (column + 1) % self.columns;
        [(row, column), (row, next), (row + 1, next), (row + 1, column)].map(|(j, i)| self.at(j, i))
    }

    /// Adds the cells between the points, whose numbers start at `first`.
    pub(super) fn add_cells(
        self,
        first: usize,
        closed: bool,
        cells: &mut CellsBuilder,
    ) -> Result<()> {
        limits::CELLS.check(self.between(closed).count())?;
        for (row, column) in self.between(closed).places() {
            for corner in self.corners(row, column) {
                cells.corner(first + corner, first + self.count())?;
            }
            cells.close()?;
        }
        Ok(())
    }

    /// The number of columns before the first that repeats column 0, as a halo does, and whether
    /// the last of them lies beside column 0.
    pub(super) fn period(self, units: &[Xyz]) -> (usize, bool) {
        let apart = |one, other| -> f64 {
            let rows = 0..self.rows;
            rows.map(|j| (units[self.at(j, one)] - units[self.at(j, other)]).length()).sum()
        };
        let (step, last) = (apart(0, 1), self.columns - 1);
        let repeats = |&from: &usize| (from..=last).all(|i| apart(i, i - from) < REPEAT * step);
        match (self.columns.saturating_sub(WIDEST_HALO).max(3)..=last).find(repeats) {
            Some(period) => (period, true),
            None => {
                (self.columns, last > 1 && apart(last, 0) < 1.5 * step.max(apart(last - 1, last)))
            }
        }
    }
}

/// Points are taken for one if they are nearer than this share of a step of the grid.
pub(super) const REPEAT: f64 = 0.02;
/// The most columns at the end of a grid that may repeat those at its start.
pub(super) const WIDEST_HALO: usize = 8;
