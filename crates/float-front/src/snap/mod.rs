//! The first step: from a float mesh to rational sphere points on a surface, with a bound on
//! the move. The checker takes what it does as hints, and holds them against the floats.

mod chart;
mod clusters;
mod contract;
mod coordinates;
pub(crate) mod error;
pub(crate) mod exact;
mod grid;
mod hull;
mod long;
mod mesh;
mod order;
mod part;
mod pieces;
mod radius;
mod rays;
mod rounding;
mod share;
mod sphere;
pub(crate) mod steps;
mod used;
mod weld;

use std::borrow::Cow;
use std::collections::BTreeMap;

use laguerre_exact_core::{
    Cells, Defect, ROUNDOFF, Ray, SpherePoint, Surface, Tessellation, Vector, VertexId, Xyz,
    order_cones,
};
use rayon::prelude::*;

pub use chart::Chart;
pub(crate) use clusters::Clusters;
pub use coordinates::Coordinates;
pub(crate) use coordinates::scaled_to_int;
pub use error::MeshError;
pub use grid::Bits;
pub(crate) use grid::{near_fine, nearest, nearest_exactly};
pub(crate) use long::LongEdge;
use mesh::units_of;
pub use mesh::{ExactMesh, FloatMesh, Mesh};
pub use radius::Radius;
use rays::Rays;
pub(crate) use share::share_covered;
use steps::Steps;
pub use weld::Welding;

/// A surface of cells over exact directions, each near the vertex that it stands for. It is closed
/// unless it was made as a [part](Self::part).
///
/// Unlike a [`Tessellation`], it may have short edges that rounding has flipped. Vertices keep
/// the input's numbers; those that welding merged away belong to no cell.
#[derive(Clone, Debug)]
pub struct Snapped {
    rays: Rays,
    pub(crate) units: Vec<Xyz>,
    pub(crate) surface: Surface,
    largest_move: f64,
    /// The input's rounding, as its numbers show it to the snap.
    grain: f64,
    /// And as it is best known.
    pub(crate) rounding: f64,
    /// The centres that its file stores.
    pub(crate) centres: Option<Coordinates>,
    welding: Welding,
    sharp: BTreeMap<VertexId, Vector>,
    /// Ascending.
    pub(crate) long_edges: Vec<LongEdge>,
    /// Whether the cells came as cones, and so are the left sides of their rings.
    pub(crate) cones: bool,
    /// `None` if the cells are to cover the sphere.
    pub(crate) part: Option<part::Setting>,
}

impl Snapped {
    /// Welds a mesh and snaps its vertices to rational points of the sphere.
    pub fn new(mesh: &FloatMesh, bits: Bits) -> Result<Self, MeshError> {
        Self::whole_by_steps(mesh, bits).map(|(snapped, _)| snapped)
    }

    fn whole_by_steps(mesh: &FloatMesh, bits: Bits) -> Result<(Self, Steps), MeshError> {
        let (snapped, steps) = Self::welded(mesh, &mesh.coordinates, bits, weld::weld)
            .map_err(|error| error.of_whole(&mesh.cells))?;
        let mut snapped = snapped.rounded(mesh, mesh.used_coordinates().roundings(), None);
        if let Some(boundaries) = &steps.boundaries {
            let names: BTreeMap<_, _> =
                steps.welds.iter().map(|&[copy, name]| (copy, name)).collect();
            let rings = boundaries.renamed(|vertex| names.get(&vertex).copied().unwrap_or(vertex));
            exact::check_cones_lie_apart(&rings)
                .map_err(|defect| MeshError::locate(defect, &rings, &snapped.units))?;
        } else {
            snapped.surface = anticlockwise(snapped.surface, &snapped.units);
        }
        Ok((snapped.with_long_edges(Some((&mesh.coordinates, &steps))), steps))
    }

    /// The mesh's cells over these coordinates.
    fn welded(
        mesh: &FloatMesh,
        coordinates: &Coordinates,
        bits: Bits,
        weld: impl FnOnce(&Cells, &[Xyz]) -> Result<weld::Welded, Defect>,
    ) -> Result<(Self, Steps), MeshError> {
        let mut units = coordinates.units_under(&mesh.cells)?;
        let locate = |defect| MeshError::locate(defect, &mesh.cells, &units);
        used::check_vertices_exist(&mesh.cells, units.len()).map_err(locate)?;
        let snap_where = |wanted: &(dyn Fn(VertexId) -> bool + Sync)| -> Vec<Ray> {
            let vertices = VertexId::par_range(units.len());
            let snap = |it: VertexId| {
                wanted(it).then(|| coordinates.snap_one(it, units[it.index()], bits))
            };
            vertices
                .map(|vertex| snap(vertex).unwrap_or_else(SpherePoint::north_pole).into())
                .collect()
        };
        let ordered = (!mesh.ordered)
            .then(|| order_cones(&snap_where(&|_| true), &mesh.cells))
            .transpose()
            .map_err(locate)?;
        let (surface, welding, welds) =
            weld(ordered.as_ref().unwrap_or(&mesh.cells), &units).map_err(locate)?;
        // The ring of a cone has to hold the rays that it leaves out.
        let is_used = |vertex| surface.degree(vertex) > 0 || !mesh.ordered;
        let rays = if bits == Bits::DOUBLE {
            Rays::snapping(&mut units, is_used)
        } else {
            let rays = snap_where(&is_used);
            units = units_of(&rays);
            rays.into()
        };

        // A merged vertex is off its own unit vector, then a chord away, and then snapped. The
        // chord's ends are within `3.6u` of the sphere, and an arc under 1e-3 is 1.000001 chords.
        let weld_move = if welding.merged == 0 {
            0.0
        } else {
            1.000_001 * welding.gap + 8.0 * ROUNDOFF + 2.0 * coordinates.unit_error()
        };
        let snapped = Self {
            units,
            rays,
            surface,
            largest_move: (coordinates.snap_error(bits) + weld_move).next_up(),
            grain: ROUNDOFF,
            rounding: ROUNDOFF,
            centres: None,
            welding,
            sharp: BTreeMap::new(),
            long_edges: Vec::new(),
            cones: !mesh.ordered,
            part: None,
        };
        Ok((snapped, Steps { welds, boundaries: ordered }))
    }

    /// With what the file says beside its cells: its [roundings](Coordinates::roundings), and its
    /// centres.
    fn rounded(self, mesh: &FloatMesh, [grain, shown]: [f64; 2], chart: Option<Chart>) -> Self {
        let angle = |it: f64| {
            (it / chart.map_or(1.0, Chart::height)).max(ROUNDOFF).max(self.welding.gap / 2.0)
        };
        let centres = mesh.centres.as_ref().filter(|it| it.len() == mesh.cells.len());
        let laid =
            |it: &Coordinates| chart.map_or_else(|| Some(it.clone()), |chart| chart.directions(it));
        let rounding = angle(shown.max(mesh.rounding.unwrap_or(0.0)));
        Self { grain: angle(grain), rounding, centres: centres.and_then(laid), ..self }
    }

    /// Closes up a mesh of either kind. Floats are snapped as finely as doubles; exact rays stay as
    /// they are, and need not make a tessellation. Only those of one direction are welded.
    pub fn of(mesh: &Mesh) -> Result<Self, MeshError> {
        let mesh = match mesh {
            Mesh::Float(mesh) => return Self::new(mesh, Bits::DOUBLE),
            Mesh::Exact(mesh) => mesh,
        };
        let ((cells, welds), units) = (exact::join(mesh)?, units_of(&mesh.rays));
        let apart = if mesh.ordered { Ok(()) } else { exact::check_cones_lie_apart(&cells) };
        let surface = Surface::new(Cells::clone(&cells), units.len())
            .and_then(|surface| apart.map(|()| surface))
            .map_err(|defect| MeshError::locate(defect, &cells, &units))?;
        let mut snapped = Self::exact(mesh.rays.clone(), units, surface);
        (snapped.welding.merged, snapped.cones) = (welds.len(), !mesh.ordered);
        Ok(snapped.with_long_edges(None))
    }

    fn exact(rays: Vec<Ray>, units: Vec<Xyz>, surface: Surface) -> Self {
        let ((largest_move, welding, sharp, long_edges), rounding) = (Default::default(), ROUNDOFF);
        Self {
            rays: rays.into(),
            units,
            surface,
            largest_move,
            grain: rounding,
            rounding,
            centres: None,
            welding,
            sharp,
            long_edges,
            cones: false,
            part: None,
        }
    }

    /// The snapped vertices. Each is an integer vector of integer length, unless the input was exact.
    pub fn rays(&self) -> &[Ray] {
        self.rays.all(&self.units)
    }

    /// One of [`Self::rays`]. It spares a large mesh the memory for all.
    pub fn ray(&self, vertex: VertexId) -> Cow<'_, Ray> {
        self.rays.one(vertex, self.unit(vertex))
    }

    /// The vertices as floats.
    pub fn units(&self) -> &[Xyz] {
        &self.units
    }

    /// The cells after welding, anticlockwise.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// A bound in radians on how far snapping and welding have moved any vertex.
    pub fn largest_move(&self) -> f64 {
        self.largest_move
    }

    /// The centres that the mesh's file stores, one for each cell.
    pub fn centres(&self) -> Option<&Coordinates> {
        self.centres.as_ref()
    }

    /// What welding did.
    pub fn welding(&self) -> Welding {
        self.welding
    }

    /// Ten times the input's rounding, kept between `1e-9` and `1e-5` radians, and never above 1%
    /// of the median edge; to two digits.
    pub fn default_radius(&self) -> f64 {
        self.radius().angle
    }

    /// The default radius, and whether a cap keeps it below the input's rounding. For a planar mesh
    /// these are lengths, and its size stands in for a radian.
    pub fn radius(&self) -> Radius {
        let (scale, size) = self.chart().map_or((1.0, 1.0), |it| (it.height(), it.size()));
        Radius::at_size(self.rounding * scale, self.median_edge() * scale, size)
    }

    /// The snapped mesh, validated exactly.
    pub fn to_tessellation(&self) -> Result<Tessellation, MeshError> {
        let cells = self.surface.cells();
        Tessellation::from_rays(self.rays.to_vec(&self.units), cells.clone())
            .map_err(|defect| MeshError::locate(defect, cells, &self.units))
    }

    /// Whether the mesh is a tessellation once the edges shorter than `length` have collapsed.
    pub(crate) fn check_valid_without_edges_below(&self, length: f64) -> Result<(), MeshError> {
        let Err(error) = self.to_tessellation() else { return Ok(()) };
        let valid = [0.125, 1.0].into_iter().any(|share| {
            let cells =
                contract::without_short_edges(self.surface.cells(), &self.units, share * length);
            Tessellation::from_rays(self.rays.to_vec(&self.units), cells).is_ok()
        });
        if valid { Ok(()) } else { Err(error) }
    }

    pub(crate) fn median_edge(&self) -> f64 {
        edge_quantile(self.surface.cells(), &self.units, 0.5)
    }

    pub(crate) fn unit(&self, vertex: VertexId) -> Xyz {
        self.units[vertex.index()]
    }
}

impl From<&Tessellation> for Snapped {
    /// An exact tessellation needs no move.
    fn from(tessellation: &Tessellation) -> Self {
        let (rays, units) = (tessellation.rays().to_vec(), tessellation.units().to_vec());
        Self::exact(rays, units, tessellation.surface().clone()).with_long_edges(None)
    }
}

/// The chord that this share of the edges fall short of, in a sample of those that have a length.
fn edge_quantile(cells: &Cells, units: &[Xyz], share: f64) -> f64 {
    let (step, mut next, mut chords) = ((cells.corners().len() / 100_000) | 1, 0, Vec::new());
    for ring in cells.iter() {
        while next < ring.len() {
            let [a, b] = [next, (next + 1) % ring.len()].map(|place| units[ring[place].index()]);
            chords.extend(Some((a - b).length()).filter(|&chord| chord > 1e-14));
            next += step;
        }
        next -= ring.len();
    }
    let place = (chords.len() as f64 * share) as usize;
    if chords.is_empty() { 1e-14 } else { *chords.select_nth_unstable_by(place, f64::total_cmp).1 }
}

/// The winding in which most cells go anticlockwise round their own middle.
fn anticlockwise(surface: Surface, units: &[Xyz]) -> Surface {
    let vote = |cell: &[VertexId]| Xyz::winding(cell, units).total_cmp(&0.0) as i64;
    let votes: i64 = surface.cells().iter().take(10_000).map(vote).sum();
    if votes < 0 { surface.reversed() } else { surface }
}
