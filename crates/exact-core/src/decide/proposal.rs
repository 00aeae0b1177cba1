//! The search that floats guide: they propose folds or a motion, and exact arithmetic confirms one.

use std::iter;

use super::{Lifting, Motion, Patch, Refutation, Verdict};
use crate::linear::Effort;
use crate::{Deadline, EdgeId, Surface, Tessellation, Vector, VertexId};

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
    let mut precisions = iter::once(53).chain(wide).take_while(|_| !deadline.has_passed());
    precisions.find_map(|bits| {
        let effort = Effort { bits: 16 * (length + bits), deadline };
        let confirm = |proposal: &Proposal| match proposal {
            Proposal::Motion { spins, kept, .. } => {
                kept.iter().all(|edge| edge.index() < 2 * whole.edges.len()).then_some(())?;
                Motion::near(tessellation, spins, kept, effort)
            }
            Proposal::Folds(_) => None,
        };
        let proposal = propose(&whole, bits)?;
        let focus = match &proposal {
            Proposal::Motion { focus, .. } => whole.place(*focus).map(|_| *focus)?,
            Proposal::Folds(folds) => {
                let poles = add_up(tessellation.surface(), &whole.edges, folds)?;
                return Lifting::near(tessellation, &poles, effort).map(Verdict::Laguerre);
            }
        };
        // A motion near the focus alone shows where the fault is, its numbers are short, and a
        // higher precision costs little there.
        let vertices = whole.vertices.len();
        let sizes = iter::successors(Some(12), |size| Some(size * 3));
        let local = sizes.take_while(|size| 2 * size < vertices).find_map(|size| {
            let patch = Patch::around(tessellation.surface(), focus, size);
            let rough = propose(&patch, bits).filter(|it| matches!(it, Proposal::Motion { .. }))?;
            confirm(&rough)
                .or_else(|| confirm(&(20 * size < vertices).then(|| propose(&patch, 4 * bits))??))
        });
        let motion = local.or_else(|| confirm(&proposal))?;
        Some(Verdict::NotLaguerre(Refutation::joint(tessellation, motion)))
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
