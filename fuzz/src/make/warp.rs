//! Linear maps, which change no exact verdict but take a mesh to where floats cannot follow.

use laguerre_exact_core::{Int, Vector};

use crate::{Dice, Draft};

/// A linear map of positive determinant.
pub struct Warp(Vec<(Vector, Int)>);

impl Warp {
    /// One or two stretches by up to `2^bits`, which crowd the vertices toward two opposite points
    /// or a great circle.
    pub fn new(dice: &mut Dice, bits: usize) -> Self {
        let stretch = |dice: &mut Dice| {
            let length = dice.below(bits) as u64;
            (dice.vector(3), dice.long(length))
        };
        Self((0..=dice.below(2)).map(|_| stretch(dice)).collect())
    }

    pub fn vector(&self, vector: &Vector) -> Vector {
        self.0.iter().fold(vector.clone(), |v, (axis, gain)| &v + &(axis * &(axis.dot(&v) * gain)))
    }

    pub fn draft(&self, draft: &Draft) -> Draft {
        let rays = draft.rays.iter().map(|ray| self.vector(ray)).collect();
        Draft { rays, cells: draft.cells.clone() }
    }
}
