//! The audited mesh as unit vectors, and as much of a tessellation as it proves to be.

use laguerre_exact_core::{Cells, Tessellation, Xyz};
use laguerre_float_front::Snapped;
use laguerre_formats::{Error, Mesh};

use crate::check::{snap, validate};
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
    pub default_radius: f64,
}

impl Shape {
    /// The mesh with `cells` in place of its own. An error means that a vertex is no point.
    pub fn new(mesh: Mesh, cells: &Cells) -> Result<Self, Error> {
        let (units, closed, exact, rounding) = match mesh {
            Mesh::Exact(mut mesh) => {
                mesh.cells = cells.clone();
                let units: Vec<_> = mesh.rays.iter().map(|ray| ray.vector().unit()).collect();
                let valid = validate(mesh);
                let closed = valid.as_ref().map(Snapped::from).map_err(Error::clone);
                (units, closed, valid.ok(), ROUNDOFF)
            }
            Mesh::Float(mut mesh) => {
                mesh.cells = cells.clone();
                (mesh.coordinates.units()?, snap(&mesh), None, mesh.coordinates.rounding())
            }
        };
        let default_radius = match &closed {
            Ok(closed) => closed.default_radius(),
            Err(error) if cells.corners().iter().any(|it| it.index() >= units.len()) => {
                return Err(error.clone());
            }
            Err(_) => (10.0 * rounding).clamp(1e-9, 1e-5).min(0.01 * median_side(cells, &units)),
        };
        Ok(Self { units, closed, exact, default_radius: default_radius.max(FINEST_RADIUS) })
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

fn median_side(cells: &Cells, units: &[Xyz]) -> f64 {
    let chords = cells.iter().flat_map(sides).map(|[a, b]| units[a.index()] - units[b.index()]);
    let mut lengths: Vec<_> = chords.map(Xyz::length).filter(|&it| it > FINEST_RADIUS).collect();
    lengths.sort_unstable_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied().unwrap_or(0.0)
}
