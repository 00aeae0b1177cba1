//! From a float mesh to an exact one.

use laguerre_exact_core::Ray;
use laguerre_float_front::internal::outlines;
use laguerre_float_front::{Bits, MeshError, Snapped};
use laguerre_formats::parse_exact;

use crate::{Cause, Coordinates, Error, ExactMesh, FloatMesh, Place, VertexId};

/// What the vertices become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SnapTo {
    /// Rational points of the sphere, on a grid this fine.
    Sphere(Bits),
    /// The directions of their `x, y, z`, each read as the shortest decimal that gives its float:
    /// the typed one, up to 15 digits.
    TypedRays,
}

/// An exact mesh, and how far it is from the floats that it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snap {
    /// The welded cells, over only the vertices that they list.
    pub mesh: ExactMesh,
    /// A bound in radians on the move of any vertex.
    pub moved: f64,
    /// How many repeated vertices were welded.
    pub welded: usize,
    /// In words, that a long edge may have moved much farther than its ends.
    pub note: Option<String>,
}

/// Welds a float mesh and makes its vertices exact. The cells have to close up.
pub fn snap(mesh: &FloatMesh, to: SnapTo) -> Result<Snap, Error> {
    snap_by(mesh, to, Snapped::new)
}

/// The same as [`snap`], for cells that need not close up.
pub fn snap_part(mesh: &FloatMesh, to: SnapTo) -> Result<Snap, Error> {
    snap_by(mesh, to, Snapped::part)
}

fn snap_by(
    mesh: &FloatMesh,
    to: SnapTo,
    weld: fn(&FloatMesh, Bits) -> Result<Snapped, MeshError>,
) -> Result<Snap, Error> {
    if let Coordinates::Planar(_) = mesh.coordinates {
        return Err(Cause::Conflict.error("a planar mesh has no points of the sphere to snap to; write its coordinates in quotes to make them exact"));
    }
    let snapped = weld(mesh, if let SnapTo::Sphere(bits) = to { bits } else { Bits::DOUBLE })?;
    let ray = |&vertex: &VertexId| match (to, &mesh.coordinates) {
        (SnapTo::Sphere(_), _) => Ok(snapped.rays()[vertex.index()].clone()),
        (SnapTo::TypedRays, Coordinates::Cartesian(points)) => {
            let [x, y, z] = points[vertex.index()].map(|value| parse_exact(&format!("{value:e}")));
            let refusal =
                |cause| Cause::OffSphere.error(format!("{cause}")).at(Place::Vertex(vertex, None));
            Ray::from_rationals(&[x?, y?, z?]).map_err(refusal)
        }
        _ => Err(Cause::Unsupported.error("a longitude and latitude give no rational direction")),
    };
    let kept: Vec<_> = snapped.surface().vertices().collect();
    let number = |vertex: &VertexId| VertexId::new(kept.partition_point(|other| other < vertex));
    let cells = outlines(&snapped).iter().map(|cell| cell.iter().map(number)).collect();
    let mesh = ExactMesh::new(kept.iter().map(ray).collect::<Result<_, _>>()?, cells);
    let welded = snapped.welding().merged;
    let moved = if to == SnapTo::TypedRays && welded == 0 { 0.0 } else { snapped.largest_move() };
    Ok(Snap { mesh, moved, welded, note: snapped.long_edge_note().filter(|_| moved > 0.0) })
}
