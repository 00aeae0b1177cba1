//! The steps from a mesh as it was read to exact rays. The checker takes them as hints.

use laguerre_exact_core::{CellId, Cells, Ray, VertexId, order_cones, par_map};

use super::error::refusal;
use super::grid::nearest;
use super::pieces::Pieces;
use super::used::check_vertices_exist;
use super::{Bits, Chart, ExactMesh, FloatMesh, Mesh, MeshError, Snapped, hull::hull};

/// What a [`Snapped`] mesh does not keep of how it was made.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    /// Each vertex that was welded, with the one that stands for it.
    pub welds: Vec<[VertexId; 2]>,
    /// For cones, their rings before welding.
    pub boundaries: Option<Cells>,
}

/// The points that fix the chart of a planar mesh, or how widely a part is welded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counted {
    /// Those that a cell lists.
    Used,
    /// All, as saved proofs may need.
    All,
}

/// [`Snapped::new`], as finely as doubles.
pub fn snap_whole(mesh: &FloatMesh) -> Result<(Snapped, Steps), MeshError> {
    Snapped::whole_by_steps(mesh, Bits::DOUBLE)
}

/// [`Snapped::part`], as finely as doubles.
pub fn snap_part(
    mesh: &FloatMesh,
    chart: Counted,
    weld: Counted,
) -> Result<(Snapped, Steps), MeshError> {
    Snapped::part_by_steps(mesh, Bits::DOUBLE, chart, weld)
}

/// A ray for each vertex, with no welding, and a bound on the move. The mesh is on the sphere.
pub fn snap_vertices(mesh: &Mesh) -> Result<(Vec<Ray>, f64), MeshError> {
    let (rays, moved) = match mesh {
        Mesh::Exact(mesh) => (mesh.rays.clone(), 0.0),
        Mesh::Float(mesh) => {
            let units = mesh.coordinates.units_under(&mesh.cells)?;
            let rays = par_map(&units, |&unit| nearest(unit, Bits::DOUBLE).into());
            (rays, mesh.coordinates.snap_error(Bits::DOUBLE))
        }
    };
    check_vertices_exist(mesh.cells(), rays.len()).map_err(refusal)?;
    Ok((rays, moved))
}

/// The rings of cones that need not close up, anticlockwise and with any welds that they take.
pub fn order_alone(mesh: &Mesh) -> Result<Steps, MeshError> {
    let (boundaries, welds) = match mesh {
        Mesh::Exact(mesh) => {
            super::exact::join(mesh).map(|(rings, welds)| (rings.into_owned(), welds))?
        }
        Mesh::Float(floats) => {
            (order_cones(&snap_vertices(mesh)?.0, &floats.cells).map_err(refusal)?, Vec::new())
        }
    };
    Ok(Steps { welds, boundaries: Some(boundaries) })
}

/// The rings of the cones of an exact part. A planar cell is the convex hull of its points.
pub fn order_part(mesh: &ExactMesh) -> Result<Cells, MeshError> {
    match mesh.planar && !mesh.ordered {
        true => Ok(mesh.cells.iter().map(|listed| hull(listed, &mesh.rays)).collect()),
        false => Ok(mesh.rings()?.into_owned()),
    }
}

/// The first cell that has a hole, or is in several pieces.
pub fn first_in_pieces(cells: &Cells) -> Option<CellId> {
    Pieces::of(cells).map(|pieces| pieces.first_split())
}

/// Whether the chart round all of a planar mesh's points is another than that round its used ones.
pub fn unused_points_move(chart: Chart) -> bool {
    chart.leaves_points_out
}

/// Each cell's ring as it came, but for welding. The surface of a part has a stand-in for a cell in pieces.
pub fn outlines(mesh: &Snapped) -> &Cells {
    let bridged = mesh.part.as_ref().and_then(|part| part.pieces.as_ref());
    bridged.map_or(mesh.surface().cells(), |(_, bridged)| bridged)
}
