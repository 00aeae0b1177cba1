//! Whether the circles that a file stores give its cells.

use laguerre_exact_core::Deadline;
use laguerre_exact_core::internal::{begin, unless_cut_off};

use super::{Answer, Evidence, Report, Verdict};
use crate::audit::{matches_its_centres, rounded_sites_note};
use crate::{Agreement, AuditOptions, CircleFile, FloatMesh, Mesh, audit};

/// Past this many cells, the audit of sites that share circles takes far longer than the check.
const MANY: usize = 100_000;
const NOT_AUDITED: &str = "the stored centres may generate the cells; `laguerre audit` on this file settles that, and takes longer";

/// What a file stores beside its cells.
pub(super) enum Stored {
    Centres,
    /// Circles with radii, and the mesh as it was read.
    Circles(Box<(CircleFile, Mesh)>),
}

impl Stored {
    /// `None` unless there is a centre for each cell.
    pub fn of(mesh: &Mesh, circles: Option<CircleFile>) -> Option<Self> {
        let Mesh::Float(FloatMesh { centres: Some(centres), cells, .. }) = mesh else {
            return None;
        };
        (centres.len() == cells.len()).then(|| match circles {
            Some(circles) => Self::Circles(Box::new((circles, mesh.clone()))),
            None => Self::Centres,
        })
    }

    /// Sets [`Report::stored_sites`].
    pub fn judge(self, answer: &mut Answer) {
        let Self::Circles(file) = self else { return of_centres(answer) };
        let (circles, mesh) = *file;
        let serve = of_circles(&circles, mesh, &mut answer.report, answer.deadline);
        (answer.report.stored_sites, answer.report.stored_radii) = (Some(serve), true);
    }
}

/// What `audit` says of the file, asked the same question.
fn of_circles(
    circles: &CircleFile,
    mesh: Mesh,
    report: &mut Report,
    deadline: Deadline,
) -> Option<bool> {
    let radius = report.within?;
    if report.verdict == Verdict::NotLaguerre {
        return Some(false);
    }
    if report.cells > MANY || deadline.has_passed() {
        report.notes.push(NOT_AUDITED.to_owned());
        return None;
    }
    begin("auditing the stored circles");
    let options = AuditOptions { partial: report.partial, ..Some(radius).into() };
    let Some(audited) = unless_cut_off(deadline, || audit(circles, Ok(mesh), options)) else {
        report.notes.push(NOT_AUDITED.to_owned());
        return None;
    };
    match audited.ok()?.report.verdict {
        Agreement::Matches => Some(true),
        Agreement::Differs => Some(false),
        Agreement::Undecided => None,
    }
}

/// For equal circles, the search has mostly found the answer on its way.
fn of_centres(answer: &mut Answer) {
    let (report, deadline) = (&mut answer.report, answer.deadline);
    let (Evidence::Measured(mesh, _), Some(radius)) = (&answer.evidence, report.within) else {
        report.stored_sites = Some(None);
        return;
    };
    let plainly_misses = || mesh.plainly_misses_its_centres(radius);
    let serve = match report.stored_sites.flatten() {
        _ if report.verdict == Verdict::NotLaguerre => Some(false),
        _ if report.planar => None,
        Some(known) => Some(known),
        None if unless_cut_off(deadline, plainly_misses) == Some(true) => Some(false),
        None if mesh.is_part() || deadline.has_passed() => None,
        None if mesh.surface().cells().len() > MANY && !mesh.surface().is_cubic() => {
            report.notes.push(NOT_AUDITED.to_owned());
            None
        }
        None => {
            begin("auditing the stored centres");
            unless_cut_off(deadline, || matches_its_centres(mesh, radius)).flatten()
        }
    };
    if serve == Some(false) && report.verdict != Verdict::NotLaguerre {
        let may_serve = |wide| !mesh.plainly_misses_its_centres(wide);
        let note = || rounded_sites_note(mesh.centres()?, radius, may_serve);
        report.notes.extend(unless_cut_off(deadline, note).flatten());
    }
    report.stored_sites = Some(serve);
}
