//! What can keep cells from tessellating the sphere.

use crate::{CellId, VertexId};

/// Why some cells are not a tessellation of the sphere.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message is its documentation")]
pub enum Defect {
    #[error("there are no cells")]
    NoCells,
    #[error("cell {0} has fewer than three vertices")]
    TooFewVertices(CellId),
    #[error("cell {0} lists vertex {1}, which does not exist")]
    UnknownVertex(CellId, VertexId),
    #[error("cell {0} lists vertex {1} twice")]
    RepeatedVertex(CellId, VertexId),
    #[error("the edge from vertex {1} to vertex {2} is open: cell {0} has no neighbour across it")]
    OpenEdge(CellId, VertexId, VertexId),
    #[error(
        "the edge from vertex {1} to vertex {2} belongs to more than two cells, among them cell {0}"
    )]
    CrowdedEdge(CellId, VertexId, VertexId),
    #[error("the cells form a one-sided surface: cell {0} cannot be wound to match its neighbours")]
    OneSided(CellId),
    #[error("the cells form more than one closed surface: no path joins cell 0 to cell {0}")]
    Disconnected(CellId),
    #[error("the cells at vertex {0} form more than one ring round it")]
    PinchedVertex(VertexId),
    #[error("the cells form a surface of Euler number {0}, and a sphere has 2")]
    NotASphere(i64),
    #[error("no one arc joins vertices {0} and {1}: they are the same point or opposite points")]
    DegenerateEdge(VertexId, VertexId),
    #[error("the cells at vertex {0} overlap: they do not go round it exactly once")]
    OverlapAtVertex(VertexId),
    #[error("the boundary of cell {0} meets itself, at the edge that leaves vertex {1}")]
    SelfCrossing(CellId, VertexId),
    #[error("the rays of cone {0} are not the corners of a convex cone")]
    NotACone(CellId),
    #[error("cell {0} has no area: its vertices lie on one great circle")]
    FlatCell(CellId),
    #[error("cell {0} lists its corners out of order")]
    OutOfOrder(CellId),
    #[error(
        "cell {0} and {1} more list their corners out of order: sort each round its cell, as SciPy's \
         `sort_vertices_of_regions` does, or in JSON give convex cells as `cones`"
    )]
    Unsorted(CellId, usize),
    #[error("cell {0} has a hole or is in several pieces, as only a cell of a part may be")]
    InPieces(CellId),
    #[error(
        "the pieces of cell {0} lie too far apart for the exact question: it takes them within a quarter turn of their middle"
    )]
    TooBroad(CellId),
}
