//! Whether an exact tessellation is a Laguerre diagram, with a proof either way.

mod algorithms;
mod general;
mod lifting;
mod motion;
pub(crate) mod near;
mod patch;
mod projective;
mod proposal;
pub(crate) mod ring;
pub(crate) mod rounding;
mod shortcut;

pub use algorithms::{Reconstruction, Start, decide_by_paper, reconstruct};
pub use general::decide_by_simplex;
pub use lifting::Lifting;
pub use motion::Motion;
pub use patch::Patch;
pub use proposal::{Proposal, decide_by_proposal};
pub use ring::ring_test;

use crate::{CellId, Deadline, Tessellation, Vector, VertexId};

/// A proved answer.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// It is a Laguerre diagram, of these poles.
    Laguerre(Lifting),
    /// It is not.
    NotLaguerre(Refutation),
}

/// The proof that a tessellation is not a Laguerre diagram.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refutation {
    /// A motion that no Laguerre diagram allows.
    pub motion: Motion,
    /// The cells that [`Self::reason`] applies to, ascending.
    pub failing_cells: Vec<CellId>,
    /// What gave the motion.
    pub reason: Reason,
    /// From [`decide_by_paper`]: the vertex at which `V = t·v` fails.
    pub failing_vertex: Option<VertexId>,
}

/// The kind of obstacle behind a [`Refutation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// This cell is not convex at this vertex. All cells with a reflex or flat corner fail.
    ReflexCorner(CellId, VertexId),
    /// This cell runs straight on at a vertex where other cells meet. All such cells fail.
    FlatCorner(CellId, VertexId),
    /// The failing cells are exactly those that fail the ring test.
    Ring,
    /// No one cell is at fault. The failing cells lie beside the edges that the motion shortens.
    Joint,
}

impl Refutation {
    /// The refutation by a motion that no local test gave.
    fn joint(tessellation: &Tessellation, motion: Motion) -> Self {
        Self::new(motion.squeezed_cells(tessellation), motion, Reason::Joint)
    }

    fn new(failing_cells: Vec<CellId>, motion: Motion, reason: Reason) -> Self {
        Self { motion, failing_cells, reason, failing_vertex: None }
    }
}

/// Decides any tessellation; `None` only if the deadline passes first.
///
/// The methods run from the cheapest up: [`decide_directly`], then [`decide_by_proposal`] with
/// `propose`, and behind them [`decide_by_simplex`], which is complete. So the proposer affects
/// only how long it takes.
pub fn decide(
    tessellation: &Tessellation,
    propose: impl Fn(&Patch, u64) -> Option<Proposal>,
    deadline: Deadline,
) -> Option<Verdict> {
    decide_directly(tessellation)
        .or_else(|| decide_by_proposal(tessellation, propose, deadline))
        .or_else(|| decide_by_simplex(tessellation, deadline))
}

/// Decides by the methods that need no search. Never `None` when all vertices have degree 3.
///
/// What is left is a linear programme, which [`decide_by_simplex`] solves.
pub fn decide_directly(tessellation: &Tessellation) -> Option<Verdict> {
    if let Some(refutation) = ring::corner_test(tessellation) {
        return Some(Verdict::NotLaguerre(refutation));
    }
    if let Some(lifting) =
        hemispheres(tessellation).or_else(|| shortcut::integer_lifting(tessellation))
    {
        return Some(Verdict::Laguerre(lifting));
    }
    match reconstruct(tessellation, &Start::simplest(tessellation)?) {
        Reconstruction::Fits(lifting) => Some(Verdict::Laguerre(lifting)),
        Reconstruction::Misfits | Reconstruction::OutOfReach => {
            ring_test(tessellation).map(Verdict::NotLaguerre)
        }
    }
}

fn hemispheres(tessellation: &Tessellation) -> Option<Lifting> {
    let edge = tessellation.surface().edges().next().filter(|_| tessellation.cells().len() == 2)?;
    let poles = [tessellation.normal(edge).primitive(), Vector::ZERO];
    Lifting::confirm(tessellation, poles.map(Into::into).to_vec())
}
