//! Float poles, how far they miss a mesh, and the one refinement that brings them nearer.

mod descent;
mod meeting;
mod misses;
mod normal;
mod pole;
mod refine;
mod untangle;

use laguerre_exact_core::{CellId, Xyz};

pub(crate) use meeting::{Kind, Linear, Meeting};
pub(crate) use misses::Misses;
pub(crate) use normal::NormalEquations;
pub(crate) use pole::{FinePole, Radii, middle, middle_of};
pub(crate) use refine::{Goal, Solver, Target, WIDE_BITS, refine};
pub(crate) use untangle::loosened;

use crate::Snapped;

/// Some cells of a mesh under numbers of their own, or all of them, and what their poles have to do.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub mesh: &'a Snapped,
    pub meetings: &'a [Meeting],
    /// The pairs whose folds a factorised step changes with care.
    pub ties: &'a [[CellId; 2]],
    /// Each cell's [`middle`]. Sites that move by conjugate gradients need none.
    pub middles: &'a [Xyz],
    /// This many cells come first and may move. The others are held.
    pub free: usize,
    /// The length of a typical edge.
    pub edge: f64,
}
