//! The table of starts: poles that are quick to find, and that fit some kind of mesh.

mod cone;
mod flat;
mod lakes;
mod least_squares;
mod lines;
mod mirrors;
mod sites;
mod stress;

use laguerre_exact_core::{Deadline, Xyz};
use malachite::Float;

use super::fit::{FinePole, Radii, WIDE_BITS};
use super::layout::Layout;
pub(super) use sites::rational;

/// A way to guess the poles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Equal circles at the centres that the file stores.
    Stored,
    /// One site, mirrored from cell to cell: Voronoi diagrams with vertices of degree 4.
    Mirrors,
    /// The sites that the angles at each cell's corners point to: other Voronoi diagrams.
    Angles,
    /// The plane through each cell's vertices: Delaunay triangles, and grids of longitudes and latitudes.
    Flat,
    /// The distance from a vertex that all cells share: fans of any shape.
    Cone,
    /// One fold for each run of edges along a great circle: gnomonic cubed spheres.
    Lines,
    /// The folds that balance at each vertex of degree 3: power diagrams.
    Stress,
    /// The poles that put the ends of all edges nearest their lines: a few cells of very unequal folds.
    LeastSquares,
    /// The same in wide floats: lunes and slivers.
    WideLeastSquares,
    /// Sites at the cells' middles. They fit nothing closely, but every fold has the right sign.
    Middles,
    /// The centres of unequal circles that fit, which may serve as sites.
    Centres,
    /// The exact answer for the snapped mesh itself, where floats lose all their digits.
    Exact,
}

impl Start {
    /// Those that need no other's result, from the cheapest up. Equal circles come first, since a yes
    /// with them says more.
    pub(super) const TABLE: [Self; 10] = [
        Self::Mirrors,
        Self::Angles,
        Self::Stored,
        Self::Flat,
        Self::Cone,
        Self::Lines,
        Self::Stress,
        Self::LeastSquares,
        Self::WideLeastSquares,
        Self::Middles,
    ];

    /// `None` if this start does not apply to the mesh.
    pub(super) fn poles(
        self,
        layout: &Layout,
        radius: f64,
        deadline: Deadline,
    ) -> Option<(Vec<FinePole>, Radii)> {
        let mesh = layout.mesh();
        let free = |poles| (poles, Radii::Free);
        // Equal circles on the sphere mean nothing in a plane, but may still be a start for others.
        let equal = |sites| as_sites(layout, sites, radius);
        match self {
            Self::Stored => equal(mesh.centres()?.units().ok()?),
            Self::Mirrors if mesh.chart().is_none() => equal(mirrors::sites(mesh, radius)?),
            Self::Angles if layout.is_closed() => equal(sites::from_angles(mesh)),
            Self::Angles if layout.has_angles || mesh.chart().is_none() => {
                equal(lakes::start(mesh))
            }
            Self::Flat if !layout.has_angles => flat::poles(mesh, radius).map(free),
            Self::Cone => cone::poles(mesh).map(free),
            Self::Lines => lines::poles(mesh, radius, deadline).map(free),
            Self::Stress => stress::poles(mesh, radius, deadline).map(free),
            Self::LeastSquares if layout.has_angles => {
                least_squares::poles::<f64>(layout, 53, deadline).map(free)
            }
            Self::WideLeastSquares if layout.has_thin_cells => {
                least_squares::poles::<Float>(layout, WIDE_BITS, deadline).map(free)
            }
            Self::Middles => equal(layout.middles().to_vec()),
            _ => None,
        }
    }
}

/// Unit vectors as poles, which stay sites unless the mesh is planar.
pub(super) fn as_sites(
    layout: &Layout,
    directions: Vec<Xyz>,
    radius: f64,
) -> Option<(Vec<FinePole>, Radii)> {
    let (mesh, mut poles) = (layout.mesh(), sites::on_sphere(directions)?);
    if layout.is_closed() {
        sites::level_round_hubs(mesh, &mut poles, radius);
    }
    Some((poles, if mesh.chart().is_some() { Radii::Free } else { Radii::Equal }))
}
