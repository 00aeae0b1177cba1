//! The search that floats guide: they propose folds or a motion, and exact arithmetic confirms one.

use std::iter;

use super::{Lifting, Motion, Patch, Refutation, Verdict};
use crate::linear::Effort;
use crate::{Deadline, EdgeId, Surface, Tessellation, Vector, VertexId};

/// Past this many vertices, a search in more than doubles takes seconds.
const MANY: usize = 400;
/// Before it, so many pieces of so many vertices are searched, evenly spread.
const SAMPLES: usize = 6;
const SAMPLE: usize = 36;

/// A guess at a proof, for a [`Patch`]. Nothing in it is trusted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Proposal {
    /// For each edge of the patch, its left pole less its right one.
    Folds(Vec<Vector>),
    /// A motion of the patch.
    Motion {
        /// Each vertex with its spin, ascending.
        spins: Vec<(VertexId, Vector)>,
        /// The edges that have to keep their length.
        kept: Vec<EdgeId>,
        /// An end of the edge that shortens most.
        focus: VertexId,
    },
}

/// Asks `propose` for a guess on a patch, in floats of 53 bits and then of ever more, until one can
/// be made exact. `None` if none is confirmed.
pub fn decide_by_proposal(
    tessellation: &Tessellation,
    propose: impl Fn(&Patch, u64) -> Option<Proposal>,
    deadline: Deadline,
) -> Option<Verdict> {
    let length = tessellation.rays().iter().map(|ray| ray.vector().bits()).max()?;
    let wide = iter::successors(Some(192), |&bits| (bits < 16 * length + 1000).then_some(2 * bits));
    let whole = Patch::whole(tessellation.surface());
    let vertices = whole.vertices.len();
    let effort = |bits| Effort { bits: 16 * (length + bits), deadline };
    let confirm = |proposal: &Proposal, bits| match proposal {
        Proposal::Motion { spins, kept, .. } => {
            kept.iter().all(|edge| edge.index() < 2 * whole.edges.len()).then_some(())?;
            Motion::near(tessellation, spins, kept, effort(bits))
        }
        Proposal::Folds(_) => None,
    };
    // A motion near the fault alone shows where that is, its numbers are short, and a higher
    // precision costs little there.
    let local = |focus, size: usize, bits| {
        let patch = Patch::around(tessellation.surface(), focus, size);
        let rough = propose(&patch, bits).filter(|it| matches!(it, Proposal::Motion { .. }))?;
        let finer = || (20 * size < vertices).then(|| propose(&patch, 4 * bits))?;
        confirm(&rough, bits).or_else(|| confirm(&finer()?, bits))
    };
    let no = |motion| Verdict::NotLaguerre(Refutation::joint(tessellation, motion));
    let mut precisions = iter::once(53).chain(wide).take_while(|_| !deadline.has_passed());
    precisions.find_map(|bits| {
        if bits == 192 && vertices > MANY {
            let mut seeds = whole.vertices.iter().step_by(vertices / SAMPLES);
            if let Some(motion) = seeds.find_map(|&seed| local(seed, SAMPLE, bits)) {
                return Some(no(motion));
            }
        }
        let proposal = propose(&whole, bits)?;
        let focus = match &proposal {
            Proposal::Motion { focus, .. } => whole.place(*focus).map(|_| *focus)?,
            Proposal::Folds(folds) => {
                let poles = add_up(tessellation.surface(), &whole.edges, folds)?;
                return Lifting::near(tessellation, &poles, effort(bits)).map(Verdict::Laguerre);
            }
        };
        let sizes = iter::successors(Some(12), |size| Some(size * 3));
        let (cheap, dear): (Vec<_>, Vec<_>) =
            sizes.take_while(|size| 2 * size < vertices).partition(|&it| bits == 53 || it <= MANY);
        let near_focus = |sizes: Vec<_>| sizes.into_iter().find_map(|it| local(focus, it, bits));
        near_focus(cheap).or_else(|| confirm(&proposal, bits)).or_else(|| near_focus(dear)).map(no)
    })
}

/// Poles with these folds across these edges, which ascend, along a spanning tree.
pub(super) fn add_up(surface: &Surface, edges: &[EdgeId], folds: &[Vector]) -> Option<Vec<Vector>> {
    surface.spread(Vector::ZERO, |edge, pole| {
        let fold = folds.get(edges.binary_search(&surface.first_side(edge)).ok()?)?;
        Some(if edge == surface.first_side(edge) { pole - fold } else { pole + fold })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Diagram, Pole, decide};

    #[test]
    fn a_wrong_proposal_costs_only_time() {
        let cube = (0..8).map(|k| Pole::from(Vector::from([1, 2, 4].map(|bit| (k / bit) % 2))));
        let octants = Diagram::of(&cube.collect::<Vec<_>>()).unwrap().to_tessellation();
        let (spins, far) = (vec![(VertexId(0), Vector::from([3, 5, 7]))], u32::MAX);
        let lies = [
            Proposal::Folds(Vec::new()),
            Proposal::Folds(vec![Vector::ZERO; 12]),
            Proposal::Motion { spins: spins.clone(), kept: Vec::new(), focus: VertexId(0) },
            Proposal::Motion { spins: spins.clone(), kept: vec![EdgeId(far)], focus: VertexId(0) },
            Proposal::Motion { spins, kept: Vec::new(), focus: VertexId(far) },
        ];
        for lie in lies {
            let propose = |_: &Patch, _| Some(lie.clone());
            assert!(decide_by_proposal(&octants, propose, Deadline::NEVER).is_none());
            assert!(matches!(
                decide(&octants, propose, Deadline::NEVER),
                Some(Verdict::Laguerre(_))
            ));
        }
    }
}
