//! From a mesh as it was read to one that can be asked about.

use laguerre_exact_core::{Cells, Tessellation, order_cones};
use laguerre_float_front::{Bits, FloatMesh, MeshError, Radius, Snapped};
use laguerre_formats::{Error, ErrorCode, ExactMesh, Mesh};
use rayon::prelude::*;

use crate::GRAIN;

/// An exact mesh as a tessellation, or the reason that it is none.
pub(crate) fn validate(mesh: ExactMesh) -> Result<Tessellation, Error> {
    let cells = ordered_cells(&mesh)?.unwrap_or(mesh.cells);
    let units: Vec<_> =
        mesh.rays.par_iter().with_min_len(GRAIN).map(|ray| ray.vector().unit()).collect();
    Tessellation::from_rays(mesh.rays, cells.clone())
        .map_err(|defect| MeshError::locate(defect, &cells, &units).into())
}

/// The cells of a mesh of unordered cones; `None` if it lists them in order already.
pub(crate) fn ordered_cells(mesh: &ExactMesh) -> Result<Option<Cells>, Error> {
    let ordered = (!mesh.ordered).then(|| order_cones(&mesh.rays, &mesh.cells));
    ordered
        .transpose()
        .map_err(|defect| Error::new(ErrorCode::NotATessellation, defect.to_string()))
}

pub(crate) fn snap(mesh: &FloatMesh) -> Result<Snapped, Error> {
    Ok(Snapped::new(mesh, Bits::DOUBLE)?)
}

/// Whether a reader's error is a fault of the mesh, and not of its file.
pub(crate) fn is_a_wrong_answer(error: &Error) -> bool {
    matches!(error.code(), ErrorCode::NotATessellation | ErrorCode::NotOnSphere)
}

pub(crate) fn with_cells(mut mesh: Mesh, cells: Cells) -> Mesh {
    match &mut mesh {
        Mesh::Exact(mesh) => mesh.cells = cells,
        Mesh::Float(mesh) => mesh.cells = cells,
    }
    mesh
}

/// In words, that a cap holds the default radius below the rounding, if one does.
pub(crate) fn cap_note(radius: Radius) -> Option<String> {
    radius.uncapped.map(|fitting| {
        format!(
            "the default radius is capped at {:.1e} rad, too little for numbers rounded as these seem to be: `--within {fitting:.1e}` would fit their rounding",
            radius.angle
        )
    })
}
