//! Holds another program's diagram against the true one.

mod angle;
mod corners;
mod neighbours;
mod pairing;
mod report;
mod shape;

use std::f64::consts::PI;

use laguerre_exact_core::{CellId, Cells, EdgeId, Tessellation, VertexId, share_covered};
use laguerre_float_front::Snapped;
use laguerre_formats::{Circles, Error, ErrorCode, Mesh};
use rayon::prelude::*;

use angle::Angle;
use corners::Truth;
use neighbours::Neighbours;
use pairing::Pairing;
pub use report::{Agreement, Audit, AuditReport, CellError, Drawing};
use shape::Shape;

use crate::build::Reference;
use crate::{Distance, GRAIN, sides};

/// How many of the worst cells a report lists.
const WORST: usize = 10;

/// Decides whether a mesh is the diagram of these circles. Cell `i` belongs to circle `i`; the
/// circles that have no cell may all be left out instead.
///
/// It matches within the angle `ρ` if its cells close up, every corner of a cell or of the true
/// cell is within `ρ` of a corner of the other, every vertex of degree 2 is within `ρ` of its edge,
/// and arcs longer than `2ρ` divide the same cells in both. `within` defaults as in
/// [`check`](crate::check), except that an exact mesh is compared with exact planes exactly.
///
/// `mesh` is what reading the other program's output gave. If that is no tessellation or not on
/// the sphere, it differs; any other error is passed on.
///
/// ```
/// use laguerre_formats::{read_circles, read_mesh};
/// use laguerre_oracle::{Agreement, audit};
///
/// let circles = read_circles(br#"{"sites": [[-1, -1, -1], [-1, 1, 1], [1, -1, 1], [1, 1, -1]]}"#)?;
/// let output = br#"{"vertices": [[1, 1, 1.001], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
///                   "cells": [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]}"#;
/// let mesh = read_mesh(output, None).map(|file| file.mesh);
/// assert_eq!(audit(&circles, mesh.clone(), Some(1e-3))?.report.verdict, Agreement::Matches);
/// assert_eq!(audit(&circles, mesh, Some(1e-4))?.report.failing_cells.len(), 3);
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn audit(
    circles: &Circles,
    mesh: Result<Mesh, Error>,
    within: Option<f64>,
) -> Result<Audit, Error> {
    if within.is_some_and(|radius| !(0.0..=1.0).contains(&radius)) {
        return Err(Error::new(ErrorCode::Unreadable, "the radius must be between 0 and 1 radian"));
    }
    if let Err(error) = &mesh
        && !matches!(error.code(), ErrorCode::NotATessellation | ErrorCode::NotOnSphere)
    {
        return Err(error.clone());
    }
    let diagram = Reference::of(circles)?;
    let truth = Truth::new(&diagram);
    let mut report = AuditReport {
        verdict: Agreement::Differs,
        circles: circles.len(),
        cells: mesh.as_ref().map_or(0, |mesh| mesh.cells().len()),
        within,
        distance: None,
        reason: None,
        failing_cells: Vec::new(),
        worst_cells: Vec::new(),
        missing_neighbours: Vec::new(),
        extra_neighbours: Vec::new(),
        omissions: diagram.omissions.clone(),
    };
    let exactly = matches!((circles, &mesh), (Circles::Poles(_), Ok(Mesh::Exact(_))));
    let prepared = mesh.and_then(|mesh| {
        let pairing = Pairing::new(mesh.cells(), &diagram, circles.len());
        Ok((Shape::new(mesh, &pairing.cells)?, pairing))
    });
    let (theirs, errors) = match prepared {
        Ok((shape, pairing)) => {
            report.within = within.or((!exactly).then_some(shape.default_radius));
            let errors =
                Comparison { truth: &truth, shape: &shape, pairing: &pairing }.judge(&mut report);
            let (units, cells) = match &shape.closed {
                Ok(closed) => (closed.units().to_vec(), closed.surface().cells().clone()),
                Err(_) => (shape.units, pairing.cells),
            };
            (Drawing { units, cells, numbers: pairing.circles }, errors)
        }
        Err(error) => {
            report.reason = Some(error.to_string());
            Default::default()
        }
    };
    let truth = Drawing { units: truth.units, cells: diagram.cells, numbers: diagram.owners };
    Ok(Audit { report, theirs, truth, errors })
}

struct Comparison<'a> {
    truth: &'a Truth<'a>,
    shape: &'a Shape,
    pairing: &'a Pairing,
}

impl Comparison<'_> {
    /// Fills in the report, and returns the error of each cell.
    fn judge(&self, report: &mut AuditReport) -> Vec<f64> {
        let Pairing { circles, unpaired, fault, .. } = self.pairing;
        let radius = report.within.unwrap_or(0.0);
        let paired = self.shape.closed.as_ref().ok().filter(|_| fault.is_none());
        let inexact = paired.and(self.shape.exact.as_ref()).and_then(|it| self.inexact_cells(it));
        if inexact.as_ref().is_some_and(Vec::is_empty) {
            report.verdict = Agreement::Matches;
            report.distance = Some(Distance { lower: 0.0, upper: Some(0.0) });
            return vec![0.0; circles.len()];
        }

        let errors = self.errors();
        let measured =
            || circles.iter().zip(&errors).filter_map(|(&circle, it)| Some((circle, (*it)?)));
        let largest = measured().map(|it| it.1).reduce(Angle::max);
        report.distance = largest.map(|it| Distance { lower: it.lower, upper: Some(it.upper) });
        report.worst_cells = worst(measured());
        let failing = &mut report.failing_cells;
        failing.extend(measured().filter(|it| it.1.lower > radius).map(|it| it.0));
        failing.extend(unpaired.iter().chain(inexact.iter().flatten().filter(|_| radius == 0.0)));

        let mut doubt = largest.is_none_or(|it| it.upper > radius);
        if let Some(mesh) = paired {
            doubt |= self.compare_neighbours(mesh, 2.0 * radius, report);
        }
        report.failing_cells.sort_unstable();
        report.failing_cells.dedup();
        report.reason = fault.clone().or_else(|| self.defect(report));
        report.verdict = match report.reason.is_none() && report.failing_cells.is_empty() {
            false => Agreement::Differs,
            true if doubt => Agreement::Undecided,
            true => Agreement::Matches,
        };
        errors.iter().map(|error| error.map_or(f64::INFINITY, Angle::estimate)).collect()
    }

    fn errors(&self) -> Vec<Option<Angle>> {
        let Pairing { cells, partners, .. } = self.pairing;
        let error = |cell: CellId| {
            let partner = partners[cell.index()]?;
            let loose = || self.truth.error_of_loose(&cells[cell], &self.shape.units, partner);
            let Ok(mesh) = &self.shape.closed else { return Some(loose()) };
            let error = self.truth.error_of_closed(mesh, cell, partners)?;
            // Welding blurs the bounds, and the vertices as they came sharpen the lower one.
            let blurred = mesh.welding().gap > 1e-14;
            Some(if blurred { Angle { upper: error.upper, ..error.max(loose()) } } else { error })
        };
        (0..cells.len()).into_par_iter().with_min_len(GRAIN).map(CellId::new).map(error).collect()
    }

    /// Lists the neighbours that only one diagram has, and says whether there may be more.
    fn compare_neighbours(&self, mesh: &Snapped, shortest: f64, report: &mut AuditReport) -> bool {
        let Truth { diagram, units, surface } = self.truth;
        let owner = |cell: CellId| diagram.owners[cell.index()];
        let ours = Neighbours::new(surface, units, 0.0, owner);
        let theirs = Neighbours::new(mesh.surface(), mesh.units(), mesh.largest_move(), |cell| {
            self.pairing.partners[cell.index()].map_or(cell, owner)
        });
        let (missing, more_missing) = ours.missing_from(&theirs, shortest);
        let (extra, more_extra) = theirs.missing_from(&ours, shortest);
        report.failing_cells.extend(missing.iter().chain(&extra).flatten());
        (report.missing_neighbours, report.extra_neighbours) = (missing, extra);
        more_missing || more_extra
    }

    /// The circles whose cells have an edge that is not exactly where the poles fold. `None` if
    /// the poles are not exact.
    fn inexact_cells(&self, mesh: &Tessellation) -> Option<Vec<CellId>> {
        let (diagram, surface) = (self.truth.diagram, mesh.surface());
        let partners = self.pairing.partners.iter().filter(|_| diagram.is_exact());
        let poles: Vec<_> = partners.flatten().map(|&cell| diagram.pole(cell)).collect();
        (poles.len() == surface.cells().len()).then_some(())?;
        let fits = |edge: EdgeId| {
            let right = poles[surface.right(edge).index()];
            let (fold, normal) =
                (poles[surface.left(edge).index()].direction_from(right), mesh.normal(edge));
            // Two hemispheres list the same vertices, so nothing says which is which.
            fold.cross(&normal).is_zero() && (poles.len() == 2 || fold.dot(&normal).sign().is_gt())
        };
        let cells = (0..poles.len()).into_par_iter().with_min_len(GRAIN).map(CellId::new);
        let failing = cells.filter(|&cell| !surface.boundary(cell).all(fits));
        Some(failing.map(|cell| self.pairing.circles[cell.index()]).collect())
    }

    /// Why the mesh is no tessellation. One that is near the true diagram and covers the sphere
    /// once is let off, because rounding alone can tangle its shortest edges.
    fn defect(&self, report: &AuditReport) -> Option<String> {
        if let (Ok(mesh), true) = (&self.shape.closed, report.failing_cells.is_empty()) {
            let cells = mesh.surface().cells();
            if cells.len() == 2 {
                let reason = "the edge between the two cells does not go once round the sphere";
                return (!self.circles_once(mesh, cells)).then(|| reason.to_owned());
            }
            if (share_covered(cells, mesh.units()) - 1.0).abs() < 0.01 {
                return None;
            }
        }
        let renumbered =
            self.pairing.circles.iter().zip(0..).any(|(circle, place)| circle.0 != place);
        let note = if renumbered { " (counting only the cells that are not empty)" } else { "" };
        self.shape.defect().map(|defect| format!("{defect}{note}"))
    }

    /// Whether the boundary of two hemispheres, which is near the true one, winds once about its axis.
    fn circles_once(&self, mesh: &Snapped, cells: &Cells) -> bool {
        let axis = self.truth.normal(EdgeId(0));
        let turn = |ends: [VertexId; 2]| {
            let [a, b] = ends.map(|end| axis.cross(mesh.units()[end.index()]));
            libm::atan2(a.cross(b).dot(axis), a.dot(b))
        };
        (PI..3.0 * PI).contains(&sides(&cells[CellId(0)]).map(turn).sum::<f64>().abs())
    }
}

fn worst(errors: impl Iterator<Item = (CellId, Angle)>) -> Vec<CellError> {
    let nonzero = errors.filter(|it| it.1.lower > 0.0);
    let mut cells: Vec<_> =
        nonzero.map(|(cell, it)| CellError { cell: cell.0, error: it.estimate() }).collect();
    cells.sort_by(|a, b| b.error.total_cmp(&a.error));
    cells.truncate(WORST);
    cells
}
