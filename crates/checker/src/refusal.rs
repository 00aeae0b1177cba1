//! The conditions that a certificate can fail.

/// Why a certificate proves nothing about a mesh. Numbers are cells or vertices, from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message is its documentation")]
pub enum Refusal {
    #[error("the cells do not close up into one two-sided surface at cell {0}")]
    NotClosed(usize),
    #[error("an angle is not between 0 and 1 radian")]
    BadAngle,
    #[error("the bound that it would prove does not settle the question that it names")]
    BoundMissesRadius,
    #[error("it does not have one plane and one cell for each cell of the mesh")]
    CellCount,
    #[error("the plane of cell {0} does not cut a circle from the sphere")]
    PlaneMissesSphere(usize),
    #[error("it claims equal radii, but the circle of cell {0} differs from that of cell 0")]
    UnequalRadii(usize),
    #[error("the planes of cells {0} and {1} do not meet over their edge")]
    PlanesMissEdge(usize, usize),
    #[error("an edge between cells {0} and {1} has no length or runs backwards")]
    EdgeRunsBackwards(usize, usize),
    #[error("the planes of cells {0} and {1} fold the wrong way")]
    ConcaveFold(usize, usize),
    #[error("the cells cover the sphere more than once")]
    NotCoveredOnce,
    #[error("a corner of cell {0} is too far from the diagram's corners")]
    MeshCornerTooFar(usize),
    #[error("a corner of the diagram's cell {0} is too far from the mesh's corners")]
    DiagramCornerTooFar(usize),
    #[error("vertex {0} is too far from its edge in the diagram")]
    PointOffEdge(usize),
    #[error("the boundary of the two cells does not go once round the diagram's great circle")]
    NotRoundOnce,
    #[error("no one arc joins vertices {0} and {1}: they are the same point or opposite points")]
    NoArc(usize, usize),
    #[error("the motion lists vertex {0} twice, or there is no such vertex")]
    BadVertex(usize),
    #[error("the motion lengthens the edge from vertex {0} to vertex {1}")]
    EdgeLengthens(usize, usize),
    #[error("the motion shortens no edge")]
    NothingShortens,
    #[error("the edge from vertex {0} to vertex {1} has no witness in its cells")]
    NoWitness(usize, usize),
    #[error("the witness of the edge from vertex {0} to vertex {1} is too near it")]
    WeakWitness(usize, usize),
    #[error("the edge from vertex {0} to vertex {1} shortens too slowly for this angle")]
    MarginTooThin(usize, usize),
}
