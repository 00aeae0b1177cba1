//! The radii that a report recommends.
//!
//! A bound proves that circles or a motion exist, and not that a search at another radius finds
//! them again. So a radius is named only after that very search has been run.

use laguerre_exact_core::Deadline;
use laguerre_exact_core::internal::{begin, unless_cut_off};
use laguerre_float_front::{Doubt, Snapped};

use super::{Answer, Evidence, Report, Verdict, measured};

/// Past this many cells, to try advice out could double a wait of many seconds, so none is given.
const MOST_CELLS: usize = 10_000;
/// The multiples of a bound that are tried: just past it, and well past it.
const ABOVE: [f64; 2] = [1.1, 2.0];
const BELOW: [f64; 2] = [0.9, 0.5];
/// A yes lets an edge stray by twice the radius. In a cell that is not this many radii wide, that
/// is a gross fault and no noise.
const RADII_ACROSS: f64 = 10.0;

impl Answer {
    /// For a no or an undecided answer within a radius: a wider one, of two digits, at which `check`
    /// gives a yes.
    ///
    /// It runs that check, so it may take as long again, and it gives `None` for over 10,000 cells.
    /// It also gives `None` if the yes would mislead: if it has marginal cells, or if the radius is
    /// over a tenth of the width of a failing cell, or of most cells.
    pub fn radius_of_a_yes(&self) -> Option<f64> {
        let Evidence::Measured(mesh, _) = &self.evidence else { return None };
        (self.report.verdict != Verdict::Laguerre).then_some(())?;
        radius_of_a_yes(mesh, &self.report, self.deadline)
    }
}

fn radius_of_a_yes(mesh: &Snapped, report: &Report, deadline: Deadline) -> Option<f64> {
    let upper = report.distance?.upper?;
    let is_small_beside_cells = |radius: &f64| {
        let narrow = mesh.cells_thinner_than(RADII_ACROSS * radius);
        2 * narrow.len() < report.cells
            && report.failing_cells.iter().all(|cell| narrow.binary_search(cell).is_err())
    };
    let radii = ABOVE.into_iter().map(|factor| two_digits(factor * upper));
    let yes = first_with(Verdict::Laguerre, radii.filter(is_small_beside_cells), mesh, deadline)?;
    yes.within.filter(|_| yes.marginal_cells.is_empty())
}

fn radius_of_a_no(mesh: &Snapped, report: &Report, deadline: Deadline) -> Option<f64> {
    let lower = report.distance.map(|distance| distance.lower).filter(|&lower| lower > 0.0)?;
    let radii = BELOW.into_iter().map(|factor| two_digits(factor * lower));
    first_with(Verdict::NotLaguerre, radii, mesh, deadline)?.within
}

/// The report at the first of these radii that gets this verdict.
fn first_with(
    verdict: Verdict,
    radii: impl Iterator<Item = f64> + Send,
    mesh: &Snapped,
    deadline: Deadline,
) -> Option<Report> {
    (mesh.surface().cells().len() <= MOST_CELLS).then_some(())?;
    begin("trying another radius");
    let radii = radii.take_while(|_| !deadline.has_passed());
    let mut reports = radii.filter_map(|radius| Some(measured(mesh, radius, deadline).ok()?.0));
    // A search that was cut short may have taken a turn that a full one does not.
    unless_cut_off(deadline, || reports.find(|report| report.verdict == verdict))?
        .filter(|_| !deadline.has_passed())
}

/// The double that a user gets by typing this number as a report shows it.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// Why an answer is undecided, and what is known to settle it.
pub(super) fn reason(
    mesh: &Snapped,
    report: &Report,
    doubt: Option<Doubt>,
    deadline: Deadline,
) -> String {
    let yes = radius_of_a_yes(mesh, report, deadline);
    let unit = if mesh.chart().is_some() { "" } else { " rad" };
    let cause = match doubt.unwrap_or(Doubt::BetweenBounds) {
        Doubt::BetweenBounds => "the radius lies between the proved bounds".to_owned(),
        Doubt::NoFit => {
            "no circles were found that give every cell, and none are ruled out at this radius"
                .to_owned()
        }
        Doubt::TooFine(_) => format!(
            "the radius is below the error of snapping, welding and measuring; ask with {}",
            yes.map_or("a wider one".to_owned(), |radius| format!("at least {radius:.1e}{unit}"))
        ),
        other => other.to_string(),
    };
    let no = radius_of_a_no(mesh, report, deadline);
    let promises = [(yes, "yes"), (no, "no")].into_iter().filter_map(|(radius, verdict)| {
        Some(format!("; `--within {:.1e}` gives a {verdict}", radius?))
    });
    cause + &promises.collect::<String>()
}
