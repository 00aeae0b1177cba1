//! The report of `audit`.

use laguerre::{Agreement, AuditReport, CellId, Distance};

use super::lists::{cell_list, listing, omitted};
use super::statement::verified;
use crate::angle::{at_least, at_most, on_earth};

/// The plain report: the verdict, and then one finding a line.
pub fn lines(report: &AuditReport) -> Vec<String> {
    let part = if report.partial { "part of " } else { "" };
    let claim = |how: String| format!("this is {how} {part}the diagram of these circles. Proved.");
    let claim = match (report.verdict, report.within) {
        (Agreement::Matches, None) => claim("exactly".into()),
        (Agreement::Matches, Some(radius)) => claim(format!("within {} rad of", at_most(radius))),
        (Agreement::Differs, Some(radius)) if report.reason.is_none() => {
            claim(format!("not within {} rad of", at_least(radius)))
        }
        (Agreement::Differs, _) => claim("not".into()),
        (Agreement::Undecided, _) => "neither answer is proved.".to_owned(),
    };
    let mut lines = vec![format!("{}: {claim}", report.verdict)];
    lines.extend(report.reason.iter().map(|reason| format!("Reason: {reason}.")));
    if let Some(Distance { lower, upper: Some(upper), .. }) = report.distance
        && upper > 0.0
    {
        let [least, most, length] = [at_least(lower), at_most(upper), on_earth(upper)];
        lines.push(format!(
            "Largest error: at least {least} rad, at most {most} rad ({length} on Earth)."
        ));
    }
    if !report.failing_cells.is_empty() {
        lines.push(format!("Wrong: {}.", cell_list(&report.failing_cells)));
        let worst =
            report.worst_cells.iter().map(|it| format!("{} ({:.1e} rad)", it.cell, it.error));
        lines.extend(listing("Worst cells", worst.take(5), 5));
    }
    let pair = |[a, b]: &[CellId; 2]| format!("{a}-{b}");
    lines.extend(listing("Missing neighbours", report.missing_neighbours.iter().map(pair), 8));
    lines.extend(listing("Extra neighbours", report.extra_neighbours.iter().map(pair), 8));
    lines.extend(omitted(&report.omissions));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}.")));
    lines.extend(verified(report.verified));
    if report.reason.as_ref().is_some_and(|reason| reason.contains("has no neighbour across it")) {
        lines.push(
            "Next: if the mesh is meant to cover only part of the sphere, add `--partial`."
                .to_owned(),
        );
    }
    lines
}
