//! What `audit` finds.

use std::io::{self, Write};

use laguerre_exact_core::{CellId, Cells, Xyz};
use serde::Serialize;

use super::certificate::{Certificate, Fault, Proof};
use crate::build::Reference;
use crate::{AsCircles, Distance, Error, Mesh, Omissions};

/// The answer to "is it the diagram of these circles?".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Agreement {
    /// It is, within the radius.
    Matches,
    /// It is not.
    Differs,
    /// Neither is proved.
    Undecided,
}

/// How far one cell is from the true one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CellError {
    /// The number of its circle.
    pub cell: u32,
    /// Its error in radians: the largest of a vertex, or half that of a long edge.
    pub error: f64,
}

/// The verdict and its figures. It serialises to the JSON report. Cells go by the numbers of their
/// circles.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AuditReport {
    /// The answer.
    pub verdict: Agreement,
    /// The number of circles.
    pub circles: usize,
    /// The number of cells in the mesh.
    pub cells: usize,
    /// The radius; `None` for an exact comparison.
    pub within: Option<f64>,
    /// Bounds on the largest error of a cell; `None` if the cells do not answer to the circles.
    pub distance: Option<Distance>,
    /// Why the mesh is no tessellation, or why its cells do not answer to the circles. If it is
    /// undecided: why, and what would settle it.
    pub reason: Option<String>,
    /// If it differs: the cells that are too far off, or have a wrong neighbour, ascending.
    pub failing_cells: Vec<CellId>,
    /// Up to ten cells with the largest errors, the worst first.
    pub worst_cells: Vec<CellError>,
    /// Pairs of cells that share an edge in the true diagram only.
    pub missing_neighbours: Vec<[CellId; 2]>,
    /// Pairs of cells that share an edge in the mesh only.
    pub extra_neighbours: Vec<[CellId; 2]>,
    /// The circles that have no cell in the true diagram.
    #[serde(flatten)]
    pub omissions: Omissions,
    /// If a cap holds the default radius below ten times the mesh's rounding: that radius.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uncapped: Option<f64>,
    /// Remarks on the question, in words.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// After [`Audit::verify`], whether the checker has accepted a proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<bool>,
    /// Whether the cells were only asked to lie inside their regions.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
}

impl AuditReport {
    /// A report that differs, for no reason yet.
    pub(super) fn new(
        circles: usize,
        cells: usize,
        within: Option<f64>,
        truth: &Reference,
    ) -> Self {
        Self {
            verdict: Agreement::Differs,
            circles,
            cells,
            within,
            distance: None,
            reason: None,
            failing_cells: Vec::new(),
            worst_cells: Vec::new(),
            missing_neighbours: Vec::new(),
            extra_neighbours: Vec::new(),
            omissions: truth.omissions.clone(),
            uncapped: None,
            notes: Vec::new(),
            verified: None,
            partial: false,
        }
    }
}

/// Cells over unit vectors.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The vertices.
    pub units: Vec<Xyz>,
    /// The cells that are not empty. They are anticlockwise if they close up into a surface.
    pub cells: Cells,
    /// The number that each of them goes by in the report.
    pub numbers: Vec<CellId>,
}

/// A report with the two diagrams behind it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Audit {
    /// The verdict and its figures.
    pub report: AuditReport,
    /// The mesh that was audited.
    pub theirs: Drawing,
    /// The true diagram.
    pub truth: Drawing,
    /// The error of each cell of [`Self::theirs`], in radians. It is infinite for a cell
    /// that should not be there.
    pub errors: Vec<f64>,
    pub(super) proof: Proof,
}

impl Audit {
    /// The angle that the certificate proves.
    pub(super) fn proved_bound(&self) -> Option<f64> {
        match self.report.verdict {
            Agreement::Matches => self.report.within.and(self.report.distance?.upper),
            _ => self.report.within.filter(|_| self.proof.fault != Some(Fault::Unpaired)),
        }
    }

    /// The proof, which serialises to a certificate; `None` if the audit is undecided.
    pub fn certificate(&self) -> Option<impl Serialize> {
        Certificate::of(self)
    }

    /// Writes the certificate as one line of JSON. An undecided audit has none, and gives an error
    /// of kind [`io::ErrorKind::InvalidInput`].
    pub fn write_certificate(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::certificate::write_with(out, Certificate::of(self).map(Certificate::split))
    }

    /// Runs the independent checker on the certificate, against what was audited, and sets
    /// [`AuditReport::verified`]. A verdict that it does not accept becomes undecided.
    pub fn verify(&mut self, circles: &impl AsCircles, mesh: Result<&Mesh, &Error>) {
        let report = &self.report;
        if report.verdict != Agreement::Undecided {
            let outcome = crate::verify::confirm(
                self.certificate(),
                |text| crate::verify_audit(circles, mesh, text),
                (report.verdict == Agreement::Matches, report.within, self.proved_bound()),
            );
            if let Err(reason) = outcome {
                (self.report.verdict, self.report.reason) = (Agreement::Undecided, Some(reason));
                self.report.failing_cells.clear();
            }
        }
        self.report.verified = Some(self.report.verdict != Agreement::Undecided);
    }
}
