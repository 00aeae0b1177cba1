//! The range of indices that a structured grid, or a piece of one, takes.

use crate::error::{Cause, Result};

#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The indices of the first point.
    pub(super) first: [i64; 3],
    /// The number of points along each axis.
    pub(super) sizes: [usize; 3],
}

impl Extent {
    pub(super) fn from_zero(sizes: [usize; 3]) -> Self {
        Self { first: [0; 3], sizes }
    }

    /// From the first and the last index on each axis.
    pub(super) fn parse(text: &str) -> Result<Self> {
        let bounds: Option<Vec<i32>> =
            text.split_whitespace().map(|word| word.parse().ok()).collect();
        let Some(&[a, b, c, d, e, f]) = bounds.as_deref() else {
            let reason = |shown| format!("the extent {shown} is not six integers");
            return Err(Cause::Malformed.quoting(text, reason));
        };
        let ranges = [[a, b], [c, d], [e, f]].map(|range| range.map(i64::from));
        Ok(Self {
            first: ranges.map(|[low, _]| low),
            sizes: ranges.map(|[low, high]| (high - low + 1).max(0) as usize),
        })
    }

    pub(super) fn points(self) -> usize {
        self.sizes.into_iter().fold(1, usize::saturating_mul)
    }

    /// As VTK counts them: an axis with one point has one layer of cells.
    pub(super) fn cells(self) -> usize {
        let layers = |size: usize| if size > 1 { size - 1 } else { size };
        self.sizes.map(layers).into_iter().fold(1, usize::saturating_mul)
    }

    /// The indices of a point, from its position among the extent's.
    pub(super) fn indices(self, point: usize) -> [i64; 3] {
        let [columns, rows, _] = self.sizes;
        let steps = [point % columns, point / columns % rows, point / columns / rows];
        [0, 1, 2].map(|axis| self.first[axis] + steps[axis] as i64)
    }
}
