//! The certificate of a check, as the checker reads it.

use laguerre_exact_core::{CellId, Generators, PartVerdict, Planes, Pole, Term, Vector, VertexId};
use laguerre_float_front::internal::unused_points_move;
use serde::Serialize;

use super::{Answer, Evidence, Verdict};
use crate::certificate::DiagramParts;

#[derive(Default, Serialize)]
pub(super) struct Certificate<'a> {
    format: &'static str,
    verdict: Option<Verdict>,
    within: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    voronoi: bool,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    planes: &'a [Pole],
    #[serde(skip_serializing_if = "Option::is_none")]
    diagram: Option<DiagramParts<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    motion: Vec<(VertexId, &'a Vector)>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    witnesses: &'a [[VertexId; 3]],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    skipped: &'a [VertexId],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    flow: &'a [Term],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    centres: &'a [(CellId, Vector)],
}

impl<'a> Certificate<'a> {
    /// The short members, the planes and the diagram.
    pub fn split(mut self) -> (Self, &'a [Pole], Option<DiagramParts<'a>>) {
        let (planes, diagram) = (std::mem::take(&mut self.planes), self.diagram.take());
        (self, planes, diagram)
    }

    pub fn of(Answer { report, evidence, chart, .. }: &'a Answer) -> Option<Self> {
        let partial = matches!(evidence, Evidence::Part(..))
            || matches!(evidence, Evidence::Measured(mesh, _) if mesh.is_part());
        let format = match chart {
            // A reader of the first format would lay its chart round the unused points too.
            Some(chart) if unused_points_move(*chart) => "laguerre-partial/2",
            _ if partial => "laguerre-partial/1",
            _ => "laguerre-certificate/1",
        };
        let (within, distance) = (report.within, report.distance);
        let mut it = Self { format, verdict: Some(report.verdict), within, ..Self::default() };
        let planes = |circles: &'a Generators| {
            (circles.poles(), circles.voronoi() == Some(true) && !report.planar)
        };
        match (evidence, report.verdict) {
            (Evidence::OutOfTime(_) | Evidence::Unfinished(_) | Evidence::Part(_, None), _)
            | (_, Verdict::Undecided) => {
                return None;
            }
            (Evidence::Exact(.., circles), _) => {
                ((it.planes, it.voronoi), it.bound) = (planes(circles), within.map(|_| 0.0));
            }
            (Evidence::Part(_, Some(PartVerdict::Laguerre(found))), _) => {
                let Planes { generators, corners, midpoints, cells, .. } = found;
                ((it.planes, it.voronoi), it.bound) = (planes(generators), within.map(|_| 0.0));
                it.diagram = Some(DiagramParts { corners, rays: midpoints, cells });
            }
            (Evidence::Part(_, Some(PartVerdict::NotLaguerre(flow))), _) => it.flow = flow.terms(),
            (Evidence::Refuted(_, refutation), _) => {
                it.motion = refutation.motion.spins().collect()
            }
            (Evidence::Measured(_, measurement), Verdict::Laguerre) => {
                let fit = measurement.fit.as_ref()?;
                ((it.planes, it.voronoi), it.bound) = (planes(&fit.generators), distance?.upper);
                it.centres = &fit.centres;
                it.diagram = Some(DiagramParts {
                    corners: &fit.corners,
                    rays: &fit.midpoints,
                    cells: &fit.cells,
                });
            }
            (Evidence::Measured(_, measurement), Verdict::NotLaguerre) => {
                let proof = measurement.obstruction.as_ref()?;
                it.motion = proof.spins.iter().map(|(vertex, spin)| (*vertex, spin)).collect();
                (it.witnesses, it.skipped, it.bound) =
                    (&proof.witnesses, &proof.skipped, Some(distance?.lower));
                it.flow = &proof.flow;
            }
        }
        Some(it)
    }
}
