//! Meshes that need not cover the sphere.

use laguerre_exact_core::{CellId, Cells, Defect, Part, ROUNDOFF, VertexId, Xyz};
use rayon::prelude::*;

use super::hull::hull;
use super::mesh::units_of;
use super::weld::weld_part;
use super::{Bits, Chart, ExactMesh, FloatMesh, MeshError, Snapped, share_covered};

/// What only a part has.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub chart: Option<Chart>,
}

impl ExactMesh {
    /// The cells as part of the sphere, validated exactly. A planar mesh needs its [`Chart`].
    pub fn into_part(self, chart: Option<Chart>) -> Result<Part, MeshError> {
        let mesh = self.on_sphere(chart);
        let (cells, units) = (mesh.rings()?.into_owned(), units_of(&mesh.rays));
        Part::from_rays(mesh.rays, &cells)
            .map_err(|it| MeshError::locate(it, &cells, &units).of_part(chart))
    }

    /// A planar mesh in the directions that its chart gives it; any other as it is. A planar cell
    /// that lists its points in no order becomes their convex hull.
    pub fn on_sphere(self, chart: Option<Chart>) -> Self {
        let Some(chart) = chart else { return self };
        let cells = match self.ordered {
            true => self.cells,
            false => self.cells.iter().map(|listed| hull(listed, &self.rays)).collect(),
        };
        Self::new(chart.rays(&self.rays), cells)
    }
}

impl Snapped {
    /// Welds and snaps cells that may lie apart, touch or overlap. A planar mesh is laid on the
    /// sphere by its [`Chart`].
    pub fn part(mesh: &FloatMesh, bits: Bits) -> Result<Self, MeshError> {
        let chart = Chart::of_floats(&mesh.coordinates)?;
        let laid = chart.and_then(|chart| chart.directions(&mesh.coordinates));
        let roundings = mesh.coordinates.roundings();
        let grain = (roundings[0] / chart.map_or(1.0, Chart::height)).max(ROUNDOFF);
        let weld = |cells: &Cells, units: &[Xyz]| weld_part(cells, units, grain);
        let welded = Self::welded(mesh, laid.as_ref().unwrap_or(&mesh.coordinates), bits, weld);
        let (snapped, _) = welded.map_err(|error| error.of_part(chart))?;
        Ok(Self {
            largest_move: snapped.largest_move + chart.map_or(0.0, |_| ROUNDOFF / 32.0),
            part: Some(Setting { chart }),
            ..snapped.rounded(mesh, roundings, chart)
        })
    }

    /// An exact part needs no move.
    pub fn of_part(part: &Part, chart: Option<Chart>) -> Self {
        let mesh = Self::exact(part.rays().to_vec(), part.units().to_vec(), part.surface().clone());
        Self { part: Some(Setting { chart }), ..mesh }
    }

    /// Whether it was made as a part.
    pub fn is_part(&self) -> bool {
        self.part.is_some()
    }

    /// The chart of a planar mesh.
    pub fn chart(&self) -> Option<Chart> {
        self.part.as_ref()?.chart
    }

    /// Whether the cells' areas add up to about that of the sphere. It is an estimate.
    pub fn seems_whole(&self) -> bool {
        (share_covered(self.surface.cells(), &self.units) - 1.0).abs() <= 0.01
    }

    /// The snapped cells, validated exactly.
    pub fn to_part(&self) -> Result<Part, MeshError> {
        Part::from_rays(self.rays.to_vec(&self.units), self.surface.cells())
            .map_err(|it| self.refusal(it))
    }

    /// Whether each boundary is simple once its edges shorter than `length` have collapsed.
    pub(crate) fn check_simple_without_edges_below(&self, length: f64) -> Result<(), MeshError> {
        let defect = |cell| self.crossing(cell, 0.0).and_then(|_| self.crossing(cell, length));
        self.surface
            .cells()
            .par_ids()
            .find_map_first(defect)
            .map_or(Ok(()), |it| Err(self.refusal(it)))
    }

    fn crossing(&self, cell: CellId, length: f64) -> Option<Defect> {
        let is_near = |u: VertexId, v: VertexId| (self.unit(u) - self.unit(v)).length() < length;
        let listed = &self.surface.cells()[cell];
        let turns_left = |[a, b, c]: [Xyz; 3]| (b - a).cross(c - a).dot(a) > 0.0;
        let at = |k: usize| self.unit(listed[k % listed.len()]);
        let convex = |k| {
            turns_left([k, k + 1, k + 2].map(at))
                && (k == 0 || k + 1 == listed.len() || turns_left([0, k, k + 1].map(at)))
        };
        if (0..listed.len()).all(convex) {
            return None;
        }
        let mut ring = listed.to_vec();
        ring.dedup_by(|next, last| is_near(*next, *last));
        while ring.len() > 1 && is_near(ring[0], ring[ring.len() - 1]) {
            ring.pop();
        }
        let rays = ring.iter().map(|&vertex| self.ray(vertex).into_owned()).collect();
        let alone = Cells::from_iter([(0..ring.len()).map(VertexId::new)]);
        match Part::from_rays(rays, &alone).err()? {
            Defect::SelfCrossing(_, k) | Defect::RepeatedVertex(_, k) => {
                Some(Defect::SelfCrossing(cell, ring[k.index()]))
            }
            _ => None,
        }
    }

    fn refusal(&self, defect: Defect) -> MeshError {
        MeshError::locate(defect, self.surface.cells(), &self.units).of_part(self.chart())
    }
}
