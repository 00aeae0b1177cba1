//! What can keep cells from tessellating the sphere.

use std::f64::consts::PI;

use crate::{CellId, Cells, VertexId, Xyz};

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
}

/// An estimate of how many times the cells cover the sphere: the sum of their areas over `4π`.
///
/// Each cell counts as the smaller side of its boundary. `units` holds a unit vector for every
/// vertex that the cells list.
#[doc(hidden)]
pub fn share_covered(cells: &Cells, units: &[Xyz]) -> f64 {
    let area = |corners: &[VertexId]| {
        let points = || corners.iter().map(|vertex| units[vertex.index()]);
        let sides = || points().zip(points().cycle().skip(1));
        let apex = apex(points(), || sides().map(|(a, b)| a.cross(b)).sum());
        let half_area =
            |(a, b): (Xyz, Xyz)| apex.dot(a.cross(b)).atan2(1.0 + apex.dot(a + b) + a.dot(b));
        let area = 2.0 * sides().map(half_area).sum::<f64>().abs();
        area.min((4.0 * PI - area).abs())
    };
    cells.iter().map(area).sum::<f64>() / (4.0 * PI)
}

/// A point to fan a cell out from. Any would do, but for the cancellation that spoils the area of a
/// triangle with nearly opposite corners. So it keeps away from the opposite of every vertex.
fn apex(points: impl Iterator<Item = Xyz> + Clone, normal: impl FnOnce() -> Xyz) -> Xyz {
    let clearance = |apex: Xyz| points.clone().map(|point| apex.dot(point)).fold(1.0, f64::min);
    let is_unit = |apex: &Xyz| (apex.dot(*apex) - 1.0).abs() < 1e-9;
    let middle = points.clone().sum::<Xyz>().unit();
    if is_unit(&middle) && clearance(middle) > 0.0 {
        return middle;
    }
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(Xyz);
    let candidates = axes.into_iter().chain([middle, normal().unit()]).filter(is_unit);
    candidates.max_by(|a, b| clearance(*a).total_cmp(&clearance(*b))).unwrap_or(middle)
}
