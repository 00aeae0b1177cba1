//! Whether equal circles at the centres that a file stores give its cells.

use laguerre_exact_core::Deadline;
use laguerre_exact_core::internal::begin;

use super::{Answer, Evidence, Verdict};
use crate::Mesh;
use crate::audit::{matches_its_centres, rounded_sites_note};

/// Past this many cells, the audit of sites that share circles takes far longer than the check.
const MANY: usize = 100_000;
const NOT_AUDITED: &str = "the stored centres may generate the cells; `laguerre audit` on this file settles that, and takes longer";

pub(super) fn has_centres(mesh: &Mesh) -> bool {
    matches!(mesh, Mesh::Float(mesh) if mesh.centres.as_ref().is_some_and(|it| it.len() == mesh.cells.len()))
}

/// Sets [`Report::stored_sites`](super::Report::stored_sites) for a mesh that has centres.
pub(super) fn judge(answer: &mut Answer, deadline: Deadline) {
    let report = &mut answer.report;
    let (Evidence::Measured(mesh, _), Some(radius)) = (&answer.evidence, report.within) else {
        report.stored_sites = Some(None);
        return;
    };
    let serve = match report.stored_sites.flatten() {
        _ if report.verdict == Verdict::NotLaguerre => Some(false),
        _ if report.planar => None,
        Some(known) => Some(known),
        None if mesh.plainly_misses_its_centres(radius) => Some(false),
        None if mesh.is_part() || deadline.has_passed() => None,
        None if mesh.surface().cells().len() > MANY && !mesh.surface().is_cubic() => {
            report.notes.push(NOT_AUDITED.to_owned());
            None
        }
        None => {
            begin("auditing the stored centres");
            matches_its_centres(mesh, radius)
        }
    };
    if serve == Some(false) && report.verdict != Verdict::NotLaguerre {
        let note = mesh.centres().and_then(|centres| {
            rounded_sites_note(centres, radius, |wide| !mesh.plainly_misses_its_centres(wide))
        });
        report.notes.extend(note);
    }
    report.stored_sites = Some(serve);
}
