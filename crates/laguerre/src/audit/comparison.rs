//! From the errors of the cells to the verdict of an audit.

use laguerre_exact_core::{CellId, Tessellation, VertexId, Xyz};
use laguerre_float_front::{Doubt, Sides, Snapped};
use rayon::prelude::*;

use super::angle::Angle;
use super::certificate::Fault;
use super::gaps::{Gap, Truth};
use super::neighbours::Neighbours;
use super::pairing::Pairing;
use super::{Agreement, AuditReport, CellError};
use crate::build::Reference;
use crate::{Distance, Error};

/// How many of the worst cells a report lists.
const WORST: usize = 10;
/// The lemmas on whole cells hold up to this angle.
const WIDEST: f64 = 0.59;

pub(super) struct Comparison<'a> {
    pub reference: &'a Reference<'a>,
    pub truth: Truth<'a>,
    pub pairing: &'a Pairing,
    /// The mesh's vertices as the file gives them, each within `11u` radians of its direction.
    pub units: &'a [Xyz],
    /// Its welded surface, or why the cells do not close up.
    pub closed: Result<&'a Snapped, &'a Error>,
    /// For exact input that is a tessellation.
    pub exact: Option<&'a Tessellation>,
    /// Whether the cells came as rings, and not as cones.
    pub ordered: bool,
    /// If the cells do not close up: what shows that no weld would close them.
    pub open: Option<Fault>,
}

/// What an audit comes to.
enum Finding {
    Matches,
    Differs(Fault),
    Undecided(Doubt),
    /// Welding has given up, and nothing shows that it had to.
    Unwelded,
}

impl Comparison<'_> {
    /// Fills in the report, and returns the error of each cell and the fault of a mesh that differs.
    pub fn judge(&self, report: &mut AuditReport) -> (Vec<f64>, Option<Fault>) {
        let Pairing { circles, unpaired, fault, .. } = self.pairing;
        let radius = report.within.unwrap_or(0.0);
        let paired = self.closed.ok().filter(|_| fault.is_none());
        let inexact = paired.and(self.exact).and_then(|it| self.inexact_cells(it));
        if inexact.as_ref().is_some_and(Vec::is_empty) {
            report.verdict = Agreement::Matches;
            report.distance = Some(Distance { lower: 0.0, upper: Some(0.0) });
            return (vec![0.0; circles.len()], None);
        }

        let gaps = self.gaps();
        let measured =
            || circles.iter().zip(&gaps).filter_map(|(&circle, it)| Some((circle, (*it)?.angle)));
        let largest = gaps.iter().flatten().copied().reduce(Gap::max);
        report.distance =
            largest.map(|it| Distance { lower: it.angle.lower, upper: Some(it.angle.upper) });
        report.worst_cells = worst(measured());
        if let Some(mesh) = paired {
            self.compare_neighbours(mesh, 2.0 * radius, report);
        }
        let errors =
            gaps.iter().map(|gap| gap.map_or(f64::INFINITY, |it| it.angle.estimate())).collect();
        let found = match self.finding(largest.unwrap_or_default(), radius) {
            Finding::Differs(found) => found,
            Finding::Matches => {
                report.verdict = Agreement::Matches;
                return (errors, None);
            }
            Finding::Unwelded => {
                let reason = format!(
                    "the cells could not be joined: {}. Yet each has its vertices within the radius of its true cell, and no edge is proved to be open; a smaller radius may settle it",
                    self.defect().unwrap_or_default()
                );
                (report.verdict, report.reason) = (Agreement::Undecided, Some(reason));
                return (errors, None);
            }
            Finding::Undecided(doubt) => {
                (report.verdict, report.reason) = (Agreement::Undecided, Some(doubt.to_string()));
                return (errors, None);
            }
        };
        let failing = &mut report.failing_cells;
        failing.extend(measured().filter(|it| it.1.lower > radius).map(|it| it.0));
        failing.extend(unpaired.iter().chain(inexact.iter().flatten().filter(|_| radius == 0.0)));
        failing.extend(report.missing_neighbours.iter().chain(&report.extra_neighbours).flatten());
        failing.sort_unstable();
        failing.dedup();
        let uncovered =
            "the cells, each on the side of its true cell, do not cover the sphere once";
        report.reason = (fault.clone().or_else(|| self.defect()))
            .or((found == Fault::Cover).then(|| uncovered.to_owned()));
        (errors, Some(found))
    }

    /// Whether a float mesh matches, if either answer is proved.
    pub fn decide(&self, radius: f64) -> Option<bool> {
        let largest = self.gaps().into_iter().flatten().reduce(Gap::max);
        match self.finding(largest.unwrap_or_default(), radius) {
            Finding::Matches => Some(true),
            Finding::Differs(_) => Some(false),
            Finding::Undecided(_) | Finding::Unwelded => None,
        }
    }

    /// `largest` is the largest error of a cell. An exact mesh is known not to match exactly.
    fn finding(&self, largest: Gap, radius: f64) -> Finding {
        let Angle { lower, upper } = largest.angle;
        let mesh = match (self.closed, largest.fault) {
            _ if self.pairing.fault.is_some() => return Finding::Differs(Fault::Unpaired),
            (_, Some(fault)) if lower > radius => return Finding::Differs(fault),
            (Err(_), _) => return self.open.map_or(Finding::Unwelded, Finding::Differs),
            (Ok(mesh), _) => mesh,
        };
        if radius == 0.0 && mesh.largest_move() == 0.0 && self.reference.is_exact() {
            return Finding::Differs(Fault::Inexact);
        }
        if upper > radius.min(WIDEST) {
            return Finding::Undecided(self.doubt(mesh, upper, radius));
        }
        match self.sides(mesh, upper) {
            Sides::Near => Finding::Matches,
            Sides::Uncovered if radius <= WIDEST => Finding::Differs(Fault::Cover),
            _ => Finding::Undecided(Doubt::WideCell),
        }
    }

    fn sides(&self, mesh: &Snapped, upper: f64) -> Sides {
        let partner = |cell: CellId| self.pairing.partners[cell.index()].unwrap_or(cell);
        mesh.sides(self.truth.diagram, partner, upper)
    }

    /// Why the bounds lie on both sides of the radius. A wider one is advised only if it gives a match.
    fn doubt(&self, mesh: &Snapped, upper: f64, radius: f64) -> Doubt {
        let stray = self.long_edge_gaps(mesh).find(|it| it.2.angle.upper > radius);
        match (mesh.opposite_ends(), stray.map(|it| it.0)) {
            (Some([u, v]), _) => Doubt::OppositeEnds(u, v),
            (_, Some([u, v])) if upper > WIDEST && radius <= WIDEST => Doubt::LongEdge(u, v),
            _ if upper > WIDEST => Doubt::TooWide,
            _ if self.sides(mesh, upper) != Sides::Near => Doubt::WideCell,
            _ if radius < mesh.largest_move() + 1e-14 => Doubt::TooFine(1.1 * upper),
            _ => Doubt::BetweenBounds,
        }
    }

    fn gaps(&self) -> Vec<Option<Gap>> {
        let Pairing { cells, partners, .. } = self.pairing;
        let gap = |cell: CellId| {
            let partner = partners[cell.index()]?;
            let loose = || self.truth.gap_of_loose(&cells[cell], self.units, partner);
            let Ok(mesh) = self.closed else { return Some(loose()) };
            let mut gap = self.truth.gap_of_closed(mesh, cell, partners)?;
            // Welding blurs the bounds, and the vertices as they came sharpen the lower one.
            if mesh.welding().gap > 1e-14 && self.ordered {
                let upper = gap.angle.upper;
                gap = gap.max(loose());
                gap.angle.upper = upper;
            }
            Some(gap)
        };
        let mut gaps: Vec<_> = cells.par_ids().map(gap).collect();
        for (_, cell, long) in self.closed.iter().flat_map(|mesh| self.long_edge_gaps(mesh)) {
            gaps[cell.index()] = gaps[cell.index()].map(|gap| gap.max(long));
        }
        gaps
    }

    /// Each long edge with each of its cells that has a true one.
    fn long_edge_gaps(&self, mesh: &Snapped) -> impl Iterator<Item = ([VertexId; 2], CellId, Gap)> {
        let partner = |cell: CellId| self.pairing.partners[cell.index()];
        let bounds = mesh.long_edge_bounds(self.truth.diagram, partner);
        bounds.filter_map(move |it| {
            Some((it.ends, it.cell, Gap::of_long_edge(it, partner(it.cell)?)))
        })
    }

    /// Lists the neighbours that only one diagram has.
    fn compare_neighbours(&self, mesh: &Snapped, shortest: f64, report: &mut AuditReport) {
        let Truth { units, surface, .. } = self.truth;
        let owner = |cell: CellId| self.reference.owners[cell.index()];
        let ours = Neighbours::new(surface, units, 0.0, owner);
        let theirs = Neighbours::new(mesh.surface(), mesh.units(), mesh.largest_move(), |cell| {
            self.pairing.partners[cell.index()].map_or(cell, owner)
        });
        report.missing_neighbours = ours.missing_from(&theirs, shortest);
        report.extra_neighbours = theirs.missing_from(&ours, shortest);
    }

    /// The circles whose cells have an edge that is not exactly where the poles fold. `None` if
    /// the poles are not exact.
    fn inexact_cells(&self, mesh: &Tessellation) -> Option<Vec<CellId>> {
        let (diagram, surface) = (self.truth.diagram, mesh.surface());
        let partners = self.pairing.partners.iter().filter(|_| self.reference.is_exact());
        let poles: Vec<_> = partners.flatten().map(|&cell| diagram.pole(cell)).collect();
        (poles.len() == surface.cells().len()).then_some(())?;
        let fits = |edge| {
            let right = poles[surface.right(edge).index()];
            let (fold, normal) =
                (poles[surface.left(edge).index()].direction_from(right), mesh.normal(edge));
            // Two hemispheres list the same ring, so nothing says which is which unless they are cones.
            let either_way = poles.len() == 2 && self.ordered;
            fold.cross(&normal).is_zero() && (either_way || fold.dot(&normal).sign().is_gt())
        };
        let failing = surface.cells().par_ids().filter(|&cell| !surface.boundary(cell).all(fits));
        Some(failing.map(|cell| self.pairing.circles[cell.index()]).collect())
    }

    /// Why the mesh is not exactly a tessellation. Rounding alone can tangle a short edge.
    fn defect(&self) -> Option<String> {
        let renumbered =
            self.pairing.circles.iter().zip(0..).any(|(circle, place)| circle.0 != place);
        let note = if renumbered { " (counting only the cells that are not empty)" } else { "" };
        let defect = match self.closed {
            Ok(_) if self.exact.is_some() => return None,
            Ok(closed) => closed.to_tessellation().err()?.to_string(),
            Err(error) => error.to_string(),
        };
        Some(defect + note)
    }
}

pub(super) fn worst(errors: impl Iterator<Item = (CellId, Angle)>) -> Vec<CellError> {
    let nonzero = errors.filter(|it| it.1.lower > 0.0);
    let mut cells: Vec<_> =
        nonzero.map(|(cell, it)| CellError { cell: cell.0, error: it.estimate() }).collect();
    cells.sort_by(|a, b| b.error.total_cmp(&a.error));
    cells.truncate(WORST);
    cells
}
