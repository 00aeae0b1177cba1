//! What `audit` finds.

use std::fmt;

use laguerre_exact_core::{CellId, Cells, Xyz};
use serde::Serialize;

use crate::json::{cell_numbers, pair_numbers};
use crate::{Distance, Omissions};

/// The answer to "is it the diagram of these circles?".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Agreement {
    /// It is, within the radius.
    Matches,
    /// It is not.
    Differs,
    /// The radius lies within the error of the measurement.
    Undecided,
}

/// How far one cell is from the true one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CellError {
    /// The number of its circle.
    pub cell: u32,
    /// Its largest corner error, in radians.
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
    /// Bounds on the largest corner error; `None` if no cell could be compared.
    pub distance: Option<Distance>,
    /// Why the mesh is no tessellation, or why its cells do not answer to the circles.
    pub reason: Option<String>,
    /// The cells that are proved wrong, ascending.
    #[serde(serialize_with = "cell_numbers")]
    pub failing_cells: Vec<CellId>,
    /// Up to ten cells with the largest errors, the worst first.
    pub worst_cells: Vec<CellError>,
    /// Pairs of cells that share an edge in the true diagram only.
    #[serde(serialize_with = "pair_numbers")]
    pub missing_neighbours: Vec<[CellId; 2]>,
    /// Pairs of cells that share an edge in the mesh only.
    #[serde(serialize_with = "pair_numbers")]
    pub extra_neighbours: Vec<[CellId; 2]>,
    /// The circles that have no cell in the true diagram.
    #[serde(flatten)]
    pub omissions: Omissions,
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
    /// The mesh that was audited; empty if it could not be read.
    pub theirs: Drawing,
    /// The true diagram.
    pub truth: Drawing,
    /// The corner error of each cell of [`Self::theirs`], in radians. It is infinite for a cell
    /// that should not be there.
    pub errors: Vec<f64>,
}

impl fmt::Display for Agreement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Matches => "matches",
            Self::Differs => "differs",
            Self::Undecided => "undecided",
        })
    }
}
