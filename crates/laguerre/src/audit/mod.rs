//! Holds another program's diagram against the true one.

mod angle;
mod causes;
mod certificate;
mod comparison;
mod gaps;
mod neighbours;
mod open;
mod pairing;
mod part;
mod places;
mod report;

use laguerre_exact_core::{Defect, ROUNDOFF, Xyz};
use laguerre_float_front::internal::{first_in_pieces, order_alone, refusal};
use laguerre_float_front::{Radius, Snapped};

pub(crate) use causes::rounded_sites_note;
use certificate::{Fault, Proof};
use comparison::Comparison;
use gaps::Truth;
pub(crate) use open::find_open_edge;
use pairing::Pairing;
pub use report::{Agreement, Audit, AuditReport, CellError, Drawing};

use crate::build::{Purpose, Reference};
use crate::check::{cap_note, check_radius, off_centre_note};
use crate::{AsCircles, Cause, Circles, Error, Mesh};

/// No default radius is below this, where doubles could decide nothing.
const FINEST_RADIUS: f64 = 1e-14;

/// How to audit. A radius, as an `Option<f64>`, converts to this.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AuditOptions {
    /// The radius, from 0 to 1 radian. It defaults as in [`check`](crate::check()), except that an
    /// exact mesh is compared with exact planes exactly.
    pub within: Option<f64>,
    /// Run the independent checker before answering, as [`Audit::verify`] does.
    pub verify: bool,
    /// Ask only that each cell lies inside the region of its circle. Any cell may then be empty,
    /// and the last ones may be left out.
    pub partial: bool,
}

impl From<Option<f64>> for AuditOptions {
    fn from(within: Option<f64>) -> Self {
        Self { within, ..Self::default() }
    }
}

/// Decides whether a mesh is the diagram of these circles. Cell `i` belongs to circle `i`; the
/// circles that have no cell may all be left out instead.
///
/// It matches within the angle `ρ` if its cells close up, every corner of a cell or of the true
/// cell is within `ρ` of a corner of the other, every vertex of degree 2 is within `ρ` of its edge,
/// and every point of a cell is within `2ρ` of the true cell.
///
/// Pass a [`CircleFile`](crate::CircleFile) to have radii in degrees or metres taken as they were read.
///
/// `mesh` is what reading the other program's output gave. An error is passed on: what could
/// not be read is not proved to differ.
///
/// ```
/// use laguerre::{Agreement, audit, read_circles, read_mesh};
///
/// let circles = read_circles(br#"{"sites": [[-1, -1, -1], [-1, 1, 1], [1, -1, 1], [1, 1, -1]]}"#)?;
/// let output = br#"{"vertices": [[1, 1, 1.001], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
///                   "cells": [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]}"#;
/// let mesh = read_mesh(output, None).map(|file| file.mesh);
/// assert_eq!(audit(&circles, mesh.clone(), Some(1e-3))?.report.verdict, Agreement::Matches);
/// assert_eq!(audit(&circles, mesh, Some(1e-4))?.report.failing_cells.len(), 3);
/// # Ok::<(), laguerre::Error>(())
/// ```
pub fn audit(
    circles: &impl AsCircles,
    mesh: Result<Mesh, Error>,
    options: impl Into<AuditOptions>,
) -> Result<Audit, Error> {
    let (given, circles) = (circles, circles.as_circles());
    let AuditOptions { within, verify, partial } = options.into();
    within.map_or(Ok(()), check_radius)?;
    let mesh = mesh?;
    check_auditable(&mesh, partial)?;
    let kept = verify.then(|| mesh.clone());
    let reference = Reference::of(given, Purpose::Audit)?;
    let cells = mesh.cells().len();
    let mut report = AuditReport::new(circles.len(), cells, within, &reference);
    report.partial = partial;
    let off_centre = off_centre_note(&mesh);
    let mut centres = Vec::new();
    let (theirs, errors, fault) = match partial {
        true => part::compare(&mesh, &reference, &mut report, &mut centres)?,
        false => compare(mesh, circles, &reference, &mut report)?,
    };
    if fault == Some(Fault::Unpaired) {
        // The errors are those of a guess at which cell is whose.
        report.distance = None;
    }
    if report.verdict == Agreement::Differs {
        report
            .notes
            .splice(..0, off_centre.or_else(|| causes::of(&theirs, circles, &reference, &report)));
    }
    let Reference { diagram, owners: numbers, hidden, inner, grid, .. } = reference;
    let (units, (corners, midpoints, cells)) = (diagram.units().to_vec(), diagram.into_parts());
    let proof = Proof {
        bits: grid.map(|grid| grid.bits),
        corners,
        midpoints,
        hidden,
        inner,
        fault,
        centres,
    };
    let mut audit =
        Audit { report, theirs, truth: Drawing { units, cells, numbers }, errors, proof };
    kept.inspect(|mesh| audit.verify(given, Ok(mesh)));
    Ok(audit)
}

/// Whether a closed mesh is within `radius` of the diagram of equal circles at its stored centres,
/// if either is proved.
pub(crate) fn matches_its_centres(mesh: &Snapped, radius: f64) -> Option<bool> {
    let circles = Circles::Sites { centres: mesh.centres()?.clone(), radii: None };
    let reference = &Reference::of(&circles, Purpose::Audit).ok()?;
    let pairing = &Pairing::new(mesh.surface().cells(), reference, circles.len());
    let (truth, units) = (Truth::of(reference), mesh.units());
    // The vertices as they came are gone, so they cannot sharpen a bound.
    let comparison = Comparison {
        reference,
        truth,
        pairing,
        units,
        closed: Ok(mesh),
        exact: None,
        ordered: false,
        open: None,
    };
    comparison.decide(radius)
}

pub(crate) fn check_auditable(mesh: &Mesh, partial: bool) -> Result<(), Error> {
    let reason = match () {
        () if mesh.is_planar() => {
            "the mesh is planar, and an audit compares it with circles on a sphere"
        }
        () if partial && !mesh.ordered() => {
            "the audit of a part needs cells that list their vertices in order, and these are cones"
        }
        () if !partial && let Some(cell) = first_in_pieces(mesh.cells()) => {
            return Err(refusal(Defect::InPieces(cell)).into());
        }
        () => return Ok(()),
    };
    Err(Cause::Unsupported.error(reason))
}

/// Fills in the report, and gives the mesh as it was judged, the error of each cell, and the fault
/// if it differs. An error means that a vertex is no point, or does not exist.
fn compare(
    mesh: Mesh,
    circles: &Circles,
    reference: &Reference,
    report: &mut AuditReport,
) -> Result<(Drawing, Vec<f64>, Option<Fault>), Error> {
    let units = mesh.units()?;
    let mut pairing = Pairing::by_place(mesh.cells(), &units, reference, circles.len())
        .unwrap_or_else(|| Pairing::new(mesh.cells(), reference, circles.len()));
    let mesh = mesh.with_cells(pairing.cells.clone());
    let closed = Snapped::of(&mesh).map_err(Error::from);
    let radius = match &closed {
        Ok(closed) => no_finer_than_doubles(closed.radius()),
        Err(error) if mesh.cells().corners().iter().any(|it| it.index() >= units.len()) => {
            return Err(error.clone());
        }
        Err(_) => radius_of_loose(&mesh, &units),
    };
    let (is_exact, ordered) = (matches!(mesh, Mesh::Exact(_)), mesh.ordered());
    if report.within.is_none() && !(is_exact && matches!(circles, Circles::Poles(_))) {
        (report.within, report.uncapped) = (Some(radius.angle), radius.uncapped);
    }
    let mut open = None;
    if closed.is_err() && pairing.fault.is_none() {
        open = open_fault(&mesh, &units, report.within.unwrap_or(0.0));
        if !ordered {
            // A ray inside a cone is no vertex, and may lie anywhere in the true cell.
            pairing.cells = order_alone(&mesh)?.boundaries.unwrap_or_default();
        }
    }
    drop(mesh);
    let exact = closed.as_ref().ok().filter(|_| is_exact).and_then(|it| it.to_tessellation().ok());

    let truth = Truth::of(reference);
    let (closed, exact) = (closed.as_ref(), exact.as_ref());
    let comparison = Comparison {
        reference,
        truth,
        pairing: &pairing,
        units: &units,
        closed,
        exact,
        ordered,

        open,
    };
    let (errors, fault) = comparison.judge(report);
    let uncapped = report.uncapped.filter(|_| report.verdict != Agreement::Matches);
    report.notes.extend(uncapped.map(|uncapped| cap_note(radius.angle, uncapped, false)));
    let (units, cells) = match (exact, closed) {
        (Some(exact), _) => (units, exact.cells().clone()),
        (_, Ok(closed)) => (closed.units().to_vec(), closed.surface().cells().clone()),
        (_, Err(_)) => (units, pairing.cells),
    };
    Ok((Drawing { units, cells, numbers: pairing.circles }, errors, fault))
}

/// What shows that no weld within the radius closes the cells.
fn open_fault(mesh: &Mesh, units: &[Xyz], radius: f64) -> Option<Fault> {
    if mesh.ordered() && mesh.cells().iter().any(|ring| ring.len() < 3) {
        return Some(Fault::Open { ends: None });
    }
    find_open_edge(mesh, units, radius).map(|ends| Fault::Open { ends: Some(ends) })
}

/// The default radius of cells that have not been welded. Their vertices must exist.
fn radius_of_loose(mesh: &Mesh, units: &[Xyz]) -> Radius {
    let chords = mesh.cells().sides().map(|[a, b]| (units[a.index()] - units[b.index()]).length());
    let mut chords: Vec<_> = chords.filter(|&chord| chord > FINEST_RADIUS).collect();
    chords.sort_unstable_by(f64::total_cmp);
    let rounding = if let Mesh::Float(mesh) = mesh { mesh.rounding() } else { ROUNDOFF };
    no_finer_than_doubles(Radius::new(
        rounding,
        chords.get(chords.len() / 2).copied().unwrap_or(0.0),
    ))
}

fn no_finer_than_doubles(mut radius: Radius) -> Radius {
    radius.angle = radius.angle.max(FINEST_RADIUS);
    radius.uncapped.take_if(|uncapped| *uncapped <= FINEST_RADIUS);
    radius
}
