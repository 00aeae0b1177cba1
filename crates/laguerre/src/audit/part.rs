//! The audit of a part: how far each cell reaches out of the region of its circle.

use laguerre_exact_core::{CellId, Cells, Defect, Ray, Vector, VertexId, Xyz, par_map};
use laguerre_float_front::internal::{refusal, snap_vertices};
use laguerre_float_front::{Containment, Doubt, MeshError};
use rayon::prelude::*;

use super::angle::Angle;
use super::certificate::Fault;
use super::comparison::worst;
use super::pairing::Pairing;
use super::{Agreement, AuditReport, Drawing, radius_of_loose};
use crate::build::Reference;
use crate::check::cap_note;
use crate::{Distance, Error, Mesh};

/// As [`super::compare`]. `centres` gets those that a match needs.
pub(super) fn compare(
    mesh: &Mesh,
    truth: &Reference,
    report: &mut AuditReport,
    centres: &mut Vec<(CellId, Vector)>,
) -> Result<(Drawing, Vec<f64>, Option<Fault>), Error> {
    check_are_polygons(mesh.cells())?;
    let (rays, moved) = snap_vertices(mesh)?;
    let units = par_map(&rays, |ray| ray.vector().unit());
    let exact = moved == 0.0 && truth.is_exact();
    if report.within.is_none() && !exact {
        let radius = radius_of_loose(mesh, &units);
        (report.within, report.uncapped) = (Some(radius.angle), radius.uncapped);
    }
    let pairing = Pairing::of_part(mesh.cells(), truth, report.circles);
    let (errors, fault) = match &pairing.fault {
        Some(reason) => {
            (report.reason, report.failing_cells) =
                (Some(reason.clone()), pairing.unpaired.clone());
            let error = |partner: &Option<_>| partner.map_or(f64::INFINITY, |_| 0.0);
            (pairing.partners.iter().map(error).collect(), Some(Fault::Unpaired))
        }
        None => Judge { truth, pairing: &pairing, rays: &rays, units: &units, moved, exact }
            .judge(report, centres),
    };
    if report.verdict != Agreement::Matches {
        let capped = report.within.zip(report.uncapped);
        report.notes.extend(capped.map(|(radius, uncapped)| cap_note(radius, uncapped, false)));
        report.notes.extend((report.cells < report.circles && report.failing_cells.len() > 1).then(|| {
            "cell i is held against circle i; where a circle has no cell, keep its place with an empty list, or leave the circle out".to_owned()
        }));
    }
    Ok((Drawing { units, cells: pairing.cells, numbers: pairing.circles }, errors, fault))
}

/// There is a cell, and each that is not empty has three vertices or more.
fn check_are_polygons(cells: &Cells) -> Result<(), MeshError> {
    let short =
        cells.ids().find(|&cell| (1..3).contains(&cells[cell].len())).map(Defect::TooFewVertices);
    short
        .or(cells.corners().is_empty().then_some(Defect::NoCells))
        .map_or(Ok(()), |defect| Err(refusal(defect)))
}

/// Each cell that has such a vertex, with the first.
fn first_vertex(
    cells: &Cells,
    is_such: impl Fn(CellId, VertexId) -> bool + Sync,
) -> Vec<(CellId, VertexId)> {
    cells
        .par_ids()
        .filter_map(|cell| Some((cell, *cells[cell].iter().find(|&&it| is_such(cell, it))?)))
        .collect()
}

/// Cells that each have a region.
struct Judge<'a> {
    truth: &'a Reference<'a>,
    pairing: &'a Pairing,
    rays: &'a [Ray],
    units: &'a [Xyz],
    moved: f64,
    /// Whether the vertices and the poles are all exact.
    exact: bool,
}

impl Judge<'_> {
    /// Fills in the report, and returns the error of each cell and the fault of a mesh that differs.
    fn judge(
        &self,
        report: &mut AuditReport,
        centres: &mut Vec<(CellId, Vector)>,
    ) -> (Vec<f64>, Option<Fault>) {
        let (Pairing { cells, circles, partners, .. }, diagram) =
            (self.pairing, &self.truth.diagram);
        let (radius, region) =
            (report.within.unwrap_or(0.0), |cell: CellId| partners[cell.index()].unwrap_or(cell));
        let is_outside = |cell, it: VertexId| {
            diagram.leader(self.rays[it.index()].vector(), region(cell)) != region(cell)
        };
        let strays = self.exact.then(|| first_vertex(cells, is_outside));
        if strays.as_ref().is_some_and(Vec::is_empty) {
            (report.verdict, report.distance) =
                (Agreement::Matches, Some(Distance { lower: 0.0, upper: Some(0.0) }));
            return (vec![0.0; cells.len()], None);
        }

        let inside = Containment::of(cells, self.units, diagram, region);
        let lower = |cell| inside.lower(cell, self.moved);
        let upper = cells
            .ids()
            .try_fold(0.0, |most: f64, cell| Some(most.max(inside.upper(cell, self.moved)?)));
        let errors: Vec<_> = cells.ids().map(|cell| lower(cell).1).collect();
        report.distance =
            Some(Distance { lower: errors.iter().copied().fold(0.0, f64::max), upper });
        report.worst_cells = worst(
            circles.iter().zip(&errors).map(|(&it, &lower)| (it, Angle { lower, upper: lower })),
        );
        let far = || {
            cells
                .ids()
                .filter(|&cell| lower(cell).1 > radius)
                .map(|cell| (cell, lower(cell).0))
                .collect()
        };
        let failing = strays.filter(|_| radius == 0.0).unwrap_or_else(far);
        report.failing_cells = failing.iter().map(|it| circles[it.0.index()]).collect();
        let fault = failing
            .first()
            .map(|&(cell, vertex)| Fault::Outside { cell: circles[cell.index()], vertex });
        if upper.is_some_and(|upper| upper <= radius) {
            report.verdict = Agreement::Matches;
            centres.extend(inside.centres().iter().map(|it| (circles[it.0.index()], it.1.clone())));
        } else if fault.is_none() {
            let doubt = match upper {
                Some(upper) if radius < self.moved + 1e-13 => Doubt::TooFine(1.1 * upper),
                Some(upper) if errors.iter().any(|lower| upper <= 1.2 * lower + 1e-12) => {
                    Doubt::BetweenBounds
                }
                None if radius > 0.5 => Doubt::TooWide,
                _ => Doubt::BroadCell,
            };
            (report.verdict, report.reason) = (Agreement::Undecided, Some(doubt.to_string()));
        }
        (errors, fault)
    }
}
