//! Poles that are rational as they come, and each serve a whole kind of mesh. They are tried as they
//! are, before any search.

use laguerre_exact_core::{Deadline, Pole};

use super::outline::Outline;
use super::{folds, heights, paraboloid};

/// Up to this many cells the general methods are quick on any mesh, and their numbers are short.
pub(crate) const FEW_CELLS: usize = 40;

/// A way to give the cells poles with no search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// Heights on a paraboloid: in a plane, Delaunay cells, grids of rectangles, and their images under
    /// any shear.
    Paraboloid,
    /// Each ray at the height 1: the cones over the faces of a polytope with these vertices.
    AsGiven,
    /// Each ray at the height of its length: cells that are Delaunay on the sphere.
    Lengths,
    /// Heights on a cone: cells that all meet at one vertex.
    Cone,
    /// One fold for each great circle: arrangements of lines, and rows of cells.
    Lines,
    /// A circle round each cell: cells that lie well apart.
    Apart,
}

type Proposer = fn(Outline) -> Option<Vec<Pole>>;

/// Those with the shortest numbers come first. Each looks at a sample of the mesh before all of it.
const STARTS: [(Start, Proposer); 6] = [
    (Start::Paraboloid, paraboloid::poles),
    (Start::AsGiven, heights::as_given),
    (Start::Lengths, heights::lengths),
    (Start::Cone, heights::cone),
    (Start::Lines, folds::along_lines),
    (Start::Apart, folds::circles_apart),
];

/// The first start whose poles are confirmed, and what that gives.
pub(crate) fn first_to_serve<Proof>(
    mesh: Outline,
    deadline: Deadline,
    confirm: impl Fn(Vec<Pole>) -> Option<Proof>,
) -> Option<(Start, Proof)> {
    (mesh.cells().len() > FEW_CELLS).then_some(())?;
    let mut in_time = STARTS.into_iter().take_while(|_| !deadline.has_passed());
    in_time.find_map(|(start, propose)| Some((start, confirm(propose(mesh)?)?)))
}
