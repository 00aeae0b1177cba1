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
    #[error("the cells, each on the side of its region, do not cover the sphere exactly once")]
    NotCoveredOnce,
    #[error("a corner of cell {0} is too far from the diagram's corners")]
    MeshCornerTooFar(usize),
    #[error("a corner of the diagram's cell {0} is too far from the mesh's corners")]
    DiagramCornerTooFar(usize),
    #[error("vertex {0} is too far from its edge in the diagram")]
    PointOffEdge(usize),
    #[error("the boundary of the two cells does not go once round the diagram's great circle")]
    NotRoundOnce,
    #[error(
        "no one arc joins vertices {0} and {1}: they are the same point, or opposite to within their error"
    )]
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
    #[error("the cells close up, but into another surface than a sphere")]
    NotASphere,
    #[error("the long edge from vertex {0} to vertex {1} runs too far from its cells' regions")]
    EdgeStrays(usize, usize),
    #[error("two regions are nearly hemispheres, and their cells may have changed places")]
    InsideOut,
    #[error("it is the proof of an audit, and has to be checked against the circles")]
    NeedsCircles,
    #[error("it is not the proof of an audit, and says nothing of these circles")]
    NotAnAudit,
    #[error("it does not list each circle once, in order, as having a cell or as having none")]
    CircleList,
    #[error("circle {0} is not shown to be hidden, or to repeat an earlier one")]
    NotHidden(usize),
    #[error("the poles have too few bits to fix the region of circle {0}")]
    RegionTooThin(usize),
    #[error("the cells of the mesh are not those of the circles that have one")]
    CellsUnpaired,
    #[error("only exact vertices and exact planes can be compared exactly")]
    NotExact,
    #[error("the fault that it names is not there")]
    NoSuchFault,
    #[error("there is no cell {0} with three vertices or more, each of them a direction")]
    NotACell(usize),
    #[error("vertex {1} of cell {0} is too far outside that cell's region")]
    OutsideRegion(usize, usize),
    #[error(
        "cell {0} is too broad, or its vertices too uncertain, for them to vouch for it at this angle"
    )]
    CellTooBroad(usize),
    #[error("cell {0} does not send as much as it receives")]
    Unbalanced(usize),
    #[error(
        "what cell {0} sends to cell {1} is not made of three independent vertices that allow it"
    )]
    BadTerm(usize, usize),
    #[error("the flow does not force any two poles to be equal")]
    NothingForced,
    #[error("what cell {0} sends to cell {1} has too little margin for this angle")]
    FlowTooWeak(usize, usize),
    #[error("cell {0} is too far from where the plane touches the sphere")]
    OffChart(usize),
    #[error("it is the proof for a mesh that covers the sphere, and this mesh is planar")]
    NotOnSphere,
    #[error(
        "vertex {0} is farther from the ray that stands for it than snapping and welding allow"
    )]
    MovedTooFar(usize),
    #[error("the ring that stands for cell {0} does not have that cell's vertices in their order")]
    OtherRing(usize),
    #[error("the ring that stands for cone {0} is not its boundary, anticlockwise")]
    NotTheCone(usize),
    #[error("cone {0} lies on the other side of its boundary than its region")]
    ConeFacesAway(usize),
    #[error("the pole that stands for circle {0} is not that of its centre and radius")]
    PoleTooFar(usize),
}
