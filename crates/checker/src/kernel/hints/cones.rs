//! The conditions under which a ring is the boundary of a cone (Lemma 28).

use num_traits::Signed;
use rayon::prelude::*;

use super::{Weld, set_of};
use crate::kernel::fixed::{self, MARGIN, chord};
use crate::kernel::mesh::Mesh;
use crate::kernel::vector::{Vector, determinant, sum};
use crate::refusal::Refusal;
use crate::store::{Lists, sides};

/// The ends of a side of a float cone are this many slacks from being opposite, or more. Snapping
/// then swings its middle by under 1/16, and cannot turn the cone inside out.
const LEAST_SLACKS: i128 = 64;

/// Each ring runs anticlockwise round its cone. An empty cone has an empty ring.
pub(super) fn are_bounded_by(
    cones: &Lists,
    rings: &Lists,
    weld: &Weld,
    mesh: &Mesh,
) -> Result<(), Refusal> {
    if rings.len() != cones.len() {
        return Err(Refusal::NotTheCone(rings.len().min(cones.len())));
    }
    let is_bounded = |cone: usize| {
        let (listed, ring) = (&cones[cone], &rings[cone]);
        let mut own = set_of(listed);
        own.extend(listed.iter().map(|&vertex| weld.name(vertex)));
        listed.is_empty() && ring.is_empty()
            || set_of(ring).is_subset(&own) && holds(ring, listed, mesh) && is_steady(ring, mesh)
    };
    let other = (0..cones.len()).into_par_iter().find_first(|&cone| !is_bounded(cone));
    other.map_or(Ok(()), |cone| Err(Refusal::NotTheCone(cone)))
}

/// The ring goes once anticlockwise round the sum of the listed rays, never turns right, and has
/// none of those rays to the right of a side.
fn holds(ring: &[usize], listed: &[usize], mesh: &Mesh) -> bool {
    let ray = |&vertex: &usize| mesh.ray(vertex).into_owned();
    let inner = sum(listed.iter().map(ray).collect::<Vec<_>>().iter());
    let corners: Vec<Vector> = ring.iter().map(ray).collect();
    let at = |place: usize| &corners[place % corners.len()];
    let places = || 0..corners.len();

    let goes_round = places().all(|k| determinant(&inner, at(k), at(k + 1)).is_positive());
    // Each turn about the inner point passes once from the right of the first spoke to its left.
    let is_left = |place| determinant(&inner, at(0), at(place)).is_positive();
    let turns = places().filter(|&k| !is_left(k) && is_left(k + 1)).count();
    let is_inside = |k: usize, ray: &Vector| !determinant(at(k), at(k + 1), ray).is_negative();
    let is_convex = places().all(|k| is_inside(k, at(k + 2)));
    let others: Vec<_> = set_of(listed).difference(&set_of(ring)).map(ray).collect();
    let holds_others = others.iter().all(|other| places().all(|k| is_inside(k, other)));
    goes_round && turns == 1 && is_convex && holds_others
}

fn is_steady(ring: &[usize], mesh: &Mesh) -> bool {
    let least = LEAST_SLACKS * fixed::angle(mesh.slack) + MARGIN;
    let is_short = |[u, v]: [usize; 2]| chord(mesh.unit(u), mesh.unit(v).map(|x| -x)) >= least;
    mesh.slack == 0.0 || sides(ring).all(is_short)
}
