//! Puts the rays of each cone of a fan in order.

use super::Defect;
use crate::predicates::{Compass, Direction, parallel, turn};
use crate::{CellId, Cells, Ray, Vector, VertexId};

/// Turns cones, each an unordered set of rays, into cells wound anticlockwise.
///
/// A ray that only one cone lists, and that lies in the cone of its other rays, is redundant and
/// is left out. The other rays must all be on the boundary of their cone.
///
/// ```
/// use laguerre_exact_core::{Cells, Ray, order_cones};
///
/// let rays = [[1, 1, 1], [-1, -1, 1], [1, -1, 1], [-1, 1, 1]].map(|v| Ray::new(v.into()).unwrap());
/// let cells = order_cones(&rays, &Cells::from_lists([[0, 1, 2, 3]]))?;
/// assert_eq!(cells, Cells::from_lists([[0, 3, 1, 2]]));
/// # Ok::<(), laguerre_exact_core::Defect>(())
/// ```
pub fn order_cones(rays: &[Ray], cones: &Cells) -> Result<Cells, Defect> {
    let mut uses = vec![0_u32; rays.len()];
    for cone in cones.ids() {
        for &vertex in &cones[cone] {
            *uses.get_mut(vertex.index()).ok_or(Defect::UnknownVertex(cone, vertex))? += 1;
        }
    }
    let mut cells = Cells::new();
    for cone in cones.ids() {
        let mut members = cones[cone].to_vec();
        members.sort_unstable();
        members.dedup();
        if members.len() < 3 {
            return Err(Defect::TooFewVertices(cone));
        }
        let members: Vec<_> =
            members.iter().map(|&vertex| (vertex, rays[vertex.index()].vector().into())).collect();
        let (shared, own): (Vec<_>, Vec<_>) =
            members.iter().partition(|(vertex, _)| uses[vertex.index()] > 1);
        let ordered = order(cone, &shared, &own).or_else(|_| order(cone, &members, &[]));
        cells.push(ordered?);
    }
    Ok(cells)
}

type Member<'a> = (VertexId, Direction<'a>);

/// Sorts `corners` about a direction inside them, and checks that they bound a convex cone that
/// holds `inner`.
fn order(cone: CellId, corners: &[Member], inner: &[Member]) -> Result<Vec<VertexId>, Defect> {
    let inside = inner_direction(corners, inner).ok_or(Defect::NotACone(cone))?;
    let axis = Direction::from(&inside);
    if corners.iter().any(|&(_, point)| parallel(axis, point)) {
        return Err(Defect::NotACone(cone));
    }
    let compass = Compass { axis, zero: corners[0].1 };
    let mut sorted: Vec<_> = corners
        .iter()
        .map(|&(vertex, point)| (vertex, (compass.past_half(point), point)))
        .collect();
    sorted.sort_by(|a, b| compass.compare(a.1, b.1));
    let at = |place: usize| sorted[place % sorted.len()].1.1;
    let convex = (0..sorted.len())
        .all(|k| turn(axis, at(k), at(k + 1)).is_gt() && turn(at(k), at(k + 1), at(k + 2)).is_ge());
    let holds = |&(_, point): &Member| {
        let after = if parallel(axis, point) {
            1
        } else {
            sorted.partition_point(|corner| {
                compass.compare(corner.1, (compass.past_half(point), point)).is_le()
            })
        };
        turn(at(after - 1), at(after), point).is_ge()
    };
    if convex && inner.iter().all(holds) {
        Ok(sorted.into_iter().map(|(vertex, _)| vertex).collect())
    } else {
        Err(Defect::NotACone(cone))
    }
}

/// The sum of the corners; or, for a half-space, a normal of their plane on the side of `inner`.
/// `None` if all the rays lie in one plane.
fn inner_direction(corners: &[Member], inner: &[Member]) -> Option<Vector> {
    let first = corners.first()?.1;
    let second = corners.iter().find(|(_, point)| !parallel(first, *point))?.1;
    let side = |members: &[Member]| {
        members.iter().map(|&(_, point)| turn(first, second, point)).find(|side| side.is_ne())
    };
    if side(corners).is_some() {
        return Some(corners.iter().fold(Vector::ZERO, |sum, (_, point)| &sum + point.exact));
    }
    let normal = first.exact.cross(second.exact);
    Some(if side(inner)?.is_lt() { -&normal } else { normal })
}
