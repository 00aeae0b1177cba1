//! Circles for the upper bound: they are fitted in floats, made rational, and then certified.

mod convex;
mod descent;
mod flat;
mod general;
mod lakes;
mod lines;
mod mend;
mod mirrors;
mod part;
mod poles;
mod sites;
mod stress;
mod whole;

use laguerre_exact_core::Deadline;

use crate::{LARGE, Snapped};
use general::Fitter;
pub(crate) use part::PartFitting;
pub(crate) use whole::Fitting;

/// Up to this many cells the exact question costs next to nothing.
const TINY: usize = 24;

/// Up to this many cells a fit of thin cells that fails in doubles is tried again with [`WIDE_BITS`].
const SMALL: usize = 500;
/// And up to this many, so is the search for equal circles once others serve.
const VERY_SMALL: usize = 50;
const WIDE_BITS: u64 = 256;

/// When a fit may stop.
#[derive(Clone, Copy)]
struct Goal {
    /// A fit within this angle answers yes.
    radius: f64,
    /// A fit within this one is not worth improving.
    enough: f64,
    /// Whether a fit that fails in doubles is tried again with [`WIDE_BITS`].
    wide: bool,
    deadline: Deadline,
}

impl Goal {
    fn new(mesh: &Snapped, radius: f64, deadline: Deadline) -> Self {
        let large = mesh.surface.cells().len() > LARGE;
        let enough = if large { radius / 2.0 } else { mesh.rounding.max(2e-15).min(radius / 2.0) };
        Self { radius, enough, wide: false, deadline }
    }
}
