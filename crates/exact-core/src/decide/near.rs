//! Exact proofs from what a search in floats has found.

use super::rounding::meeting_poles;
use crate::linear::Effort;
use crate::{
    Deadline, Lifting, Motion, Part, Planes, Pole, Ray, Refutation, Tessellation, Vector, VertexId,
    par_map,
};

/// The bits of a pole that are taken, below its units. No fit has more.
const FRACTION_BITS: u64 = 96;
/// An elimination gives up at numbers this many times as long as a ray and a double together, as it
/// does for any other proposal in doubles.
const GROWTH: u64 = 16;

/// A confirmed lifting near the poles of some circles, if one is found.
pub fn lifting_near(mesh: &Tessellation, poles: &[Pole], deadline: Deadline) -> Option<Lifting> {
    Lifting::near(mesh, &offsets(poles), effort(mesh.rays(), deadline))
}

/// The same for a part.
pub fn planes_near(part: &Part, poles: &[Pole], deadline: Deadline) -> Option<Planes> {
    let (offsets, effort) = (offsets(poles), effort(part.rays(), deadline));
    meeting_poles(part.surface(), part.directions(), &offsets, effort)?
        .find_map(|poles| Planes::confirm(part, &poles))
}

/// The refutation by some spins, if they are a motion.
pub fn refutation_by(mesh: &Tessellation, spins: Vec<(VertexId, Vector)>) -> Option<Refutation> {
    Motion::confirm(mesh, spins).map(|motion| Refutation::joint(mesh, motion))
}

/// The poles in fixed point, as seen from the first, so that their leading bits all count.
fn offsets(poles: &[Pole]) -> Vec<Vector> {
    par_map(poles, |pole| {
        let offset = pole.minus(&poles[0]);
        Vector(offset.numerator().0.each_ref().map(|x| (x << FRACTION_BITS) / offset.denominator()))
    })
}

fn effort(rays: &[Ray], deadline: Deadline) -> Effort {
    let length = rays.iter().map(|ray| ray.vector().bits()).max().unwrap_or(0);
    Effort { bits: GROWTH * (length + u64::from(f64::MANTISSA_DIGITS)), deadline }
}
