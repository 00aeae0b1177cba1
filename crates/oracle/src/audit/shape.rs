//! The audited mesh as unit vectors, and as much of a tessellation as it proves to be.

use laguerre_exact_core::{Cells, Surface, Tessellation, Xyz};
use laguerre_float_front::{MeshError, Radius, Snapped};
use laguerre_formats::{Error, ExactMesh, Mesh};

use crate::prepare::{ordered_cells, snap};
use crate::{ROUNDOFF, sides};

/// No default radius is below this, where doubles could decide nothing.
const FINEST_RADIUS: f64 = 1e-14;

pub(super) struct Shape {
    /// The vertices as the file gives them, each within `11u` radians of its direction.
    pub units: Vec<Xyz>,
    /// The welded surface, or why the cells do not close up.
    pub closed: Result<Snapped, Error>,
    /// For exact input that is a tessellation.
    pub exact: Option<Tessellation>,
    /// Whether the cells came as rings, and not as cones.
    pub ordered: bool,
    pub default_radius: Radius,
}

impl Shape {
    /// An error means that a vertex is no point, or does not exist.
    pub fn new(mesh: &Mesh) -> Result<Self, Error> {
        let (units, closed, exact, rounding) = match mesh {
            Mesh::Exact(mesh) => {
                let units: Vec<_> = mesh.rays.iter().map(|ray| ray.vector().unit()).collect();
                let closed = close(mesh, &units);
                let valid = closed.as_ref().ok().and_then(|closed| closed.to_tessellation().ok());
                (units, closed, valid, ROUNDOFF)
            }
            Mesh::Float(mesh) => {
                (mesh.coordinates.units()?, snap(mesh), None, mesh.coordinates.rounding())
            }
        };
        let mut default_radius = match &closed {
            Ok(closed) => closed.radius(),
            Err(error) if mesh.cells().corners().iter().any(|it| it.index() >= units.len()) => {
                return Err(error.clone());
            }
            Err(_) => Radius::new(rounding, median_side(mesh.cells(), &units)),
        };
        default_radius.angle = default_radius.angle.max(FINEST_RADIUS);
        default_radius.uncapped.take_if(|uncapped| *uncapped <= FINEST_RADIUS);
        Ok(Self { units, closed, exact, ordered: mesh.ordered(), default_radius })
    }

    /// Why the mesh is not exactly a tessellation. Rounding alone can tangle a short edge.
    pub fn defect(&self) -> Option<Error> {
        match &self.closed {
            Ok(_) if self.exact.is_some() => None,
            Ok(closed) => closed.to_tessellation().err().map(Error::from),
            Err(error) => Some(error.clone()),
        }
    }
}

fn close(mesh: &ExactMesh, units: &[Xyz]) -> Result<Snapped, Error> {
    let cells = ordered_cells(mesh)?.unwrap_or_else(|| mesh.cells.clone());
    let surface = Surface::new(cells.clone(), units.len())
        .map_err(|defect| MeshError::locate(defect, &cells, units))?;
    Ok(Snapped::exact(mesh.rays.clone(), units.to_vec(), surface))
}

fn median_side(cells: &Cells, units: &[Xyz]) -> f64 {
    let chords = cells.iter().flat_map(sides).map(|[a, b]| units[a.index()] - units[b.index()]);
    let mut lengths: Vec<_> = chords.map(Xyz::length).filter(|&it| it > FINEST_RADIUS).collect();
    lengths.sort_unstable_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied().unwrap_or(0.0)
}
