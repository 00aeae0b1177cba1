//! Gmsh's element types.

use crate::elements::solids;
use crate::error::{Cause, Result};

#[derive(Clone, Copy)]
pub(super) struct Kind {
    pub(super) nodes: usize,
    /// Fewer than 3 for a point or a line.
    pub(super) corners: usize,
    pub(super) order: usize,
}

/// The types of order 1, 2, 3 and so on.
const LINES: [usize; 10] = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
const TRIANGLES: [usize; 10] = [2, 9, 21, 23, 25, 42, 43, 44, 45, 46];
const QUADRANGLES: [usize; 10] = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
/// The same, with no nodes inside.
const HOLLOW_TRIANGLES: [usize; 10] = [2, 9, 20, 22, 24, 52, 53, 54, 55, 56];
const HOLLOW_QUADRANGLES: [usize; 10] = [3, 16, 39, 40, 41, 57, 58, 59, 60, 61];

impl Kind {
    pub(super) fn numbered(number: usize) -> Result<Self> {
        let among = |types: [usize; 10], corners, nodes: fn(usize) -> usize| {
            let order = 1 + types.iter().position(|&it| it == number)?;
            Some(Self { nodes: nodes(order), corners, order })
        };
        among(TRIANGLES, 3, |order| (order + 1) * (order + 2) / 2)
            .or_else(|| among(QUADRANGLES, 4, |order| (order + 1) * (order + 1)))
            .or_else(|| among(LINES, 2, |order| order + 1))
            .or_else(|| among(HOLLOW_TRIANGLES, 3, |order| 3 * order))
            .or_else(|| among(HOLLOW_QUADRANGLES, 4, |order| 4 * order))
            .or((number == 15).then_some(Self { nodes: 1, corners: 1, order: 1 }))
            .ok_or_else(|| match number {
                4..=7 | 11..=14 | 17..=19 | 29..=33 | 35 | 71..=75 | 79..=83 | 87..=132 => solids(),
                _ => Cause::Unsupported
                    .error(format!("Gmsh's element type {number} is not read"))
                    .with_value(number),
            })
    }
}
