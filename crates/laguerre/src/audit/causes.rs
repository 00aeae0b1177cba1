//! The likely cause of an audit that differs, where one fault shows in many cells.

use laguerre_exact_core::CellId;

use super::gaps::Truth;
use super::places::{locate, repeats};
use super::{AuditReport, Drawing};
use crate::build::Reference;
use crate::{Circles, Coordinates};

/// A rounding of the sites moves a corner by a few times as much, and more between near sites.
const LEVERAGE: f64 = 100.0;

pub(super) fn of(
    theirs: &Drawing,
    circles: &Circles,
    truth: &Reference,
    report: &AuditReport,
) -> Option<String> {
    (report.failing_cells.len() > 1).then_some(())?;
    let rounded = || {
        let Circles::Sites { centres, .. } = circles else { return None };
        let error = report.distance?.lower;
        rounded_sites_note(centres, report.within?, |wide| error <= wide)
    };
    another_order(theirs, truth, report).or_else(rounded)
}

/// Says so if the sites are rounded too coarsely for the radius, and `may_fit` a radius that allows
/// for that.
pub(crate) fn rounded_sites_note(
    sites: &Coordinates,
    radius: f64,
    may_fit: impl FnOnce(f64) -> bool,
) -> Option<String> {
    let rounding = sites.rounding();
    (radius < LEVERAGE * rounding && rounding <= 1e-4 && may_fit(LEVERAGE * rounding)).then(|| {
        format!(
            "the centres seem rounded to {rounding:.1e} rad, and that alone can move a corner by more than the radius"
        )
    })
}

/// Says so if the cells lie in the regions of other circles than their own, no two in the same.
fn another_order(theirs: &Drawing, truth: &Reference, report: &AuditReport) -> Option<String> {
    let Drawing { units, cells, numbers } = theirs;
    let places = locate(cells, units, truth).filter(|places| repeats(places, truth) == 0)?;
    let owner = |cell: CellId| truth.owners[places[cell.index()].index()];
    let mut moved = cells.ids().filter(|&cell| owner(cell) != numbers[cell.index()]);
    let (first, count) = (moved.next()?, moved.count() + 1);
    let (radius, whole) = (report.within.unwrap_or(0.0).max(1e-13), Truth::of(truth));
    let fits = |cell: CellId| {
        whole.gap_of_loose(&cells[cell], units, places[cell.index()]).angle.upper <= radius
    };
    let finding = match cells.ids().all(fits) {
        true => "the cells' corners are right, but the cells are in another order than the circles",
        false if 2 * count > report.failing_cells.len() => {
            "the cells seem to be in another order than the circles"
        }
        false => return None,
    };
    let (cell, circle) = (numbers[first.index()], owner(first));
    Some(format!(
        "{finding}: cell {cell} lies where circle {circle} has its cell ({count} are out of place)"
    ))
}
