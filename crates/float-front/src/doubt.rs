//! Why a question is left open.

use laguerre_exact_core::VertexId;

/// What stood in the way of a proof. It prints as the cause, and then what would settle it.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message is its documentation")]
pub enum Doubt {
    #[error("the time limit ran out before a proof was found; raise it, or leave it out")]
    OutOfTime,
    #[error(
        "vertices {0} and {1} are opposite to within their rounding, so the file does not say where \
         the edge between them runs; add a vertex partway along that edge"
    )]
    OppositeEnds(VertexId, VertexId),
    #[error(
        "the corners fit, but the long edge from vertex {0} to vertex {1} is not shown to stay near \
         its cells' regions; add a vertex partway along that edge"
    )]
    LongEdge(VertexId, VertexId),
    #[error(
        "the boundaries fit, but a wide cell is not shown to lie on the same side of its boundary as \
         its region; add vertices along its long edges"
    )]
    WideCell,
    #[error(
        "the radius is below the error of snapping, welding and measuring; ask with at least {0:.1e} rad"
    )]
    TooFine(f64),
    #[error(
        "the radius lies between the proved bounds; a radius above the upper bound gives a yes, and \
         one below the lower bound a no"
    )]
    BetweenBounds,
    #[error(
        "no circles were found that give every cell, and none are ruled out at this radius; a \
         smaller radius may give a no, and a larger one or more digits in the file a yes"
    )]
    NoFit,
    #[error("no yes is proved for errors of over half a radian; ask with a smaller radius")]
    TooWide,
    #[error(
        "the vertices fit, but a cell reaches across nearly a hemisphere, and they do not vouch for the \
         rest of it; cut that cell down"
    )]
    BroadCell,
    #[error(
        "the cells cover the sphere, but one is so broad that its vertices do not vouch for their \
         hull, which is what a part is judged by; ask without `--partial`"
    )]
    BroadCellOfWhole,
}
