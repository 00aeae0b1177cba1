//! What `check` finds.

use std::io::{self, Write};
use std::sync::LazyLock;

use laguerre_exact_core::{
    CellId, Cells, Deadline, Generators, Lifting, Part, PartVerdict, Refutation, Tessellation,
    VertexId, Xyz,
};
use laguerre_float_front::internal::outlines;
use laguerre_float_front::{Chart, Measurement, Snapped};
use serde::Serialize;

use super::certificate::Certificate;
use crate::Mesh;

/// The answer to "is it a Laguerre diagram?".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    /// Proved yes.
    Laguerre,
    /// Proved no.
    NotLaguerre,
    /// Neither is proved.
    Undecided,
}

/// Certified bounds, in radians, on how far a mesh is from the nearest Laguerre diagram.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Distance {
    /// No diagram is this near.
    pub lower: f64,
    /// Some diagram is this near; `None` if no fit was found.
    pub upper: Option<f64>,
}

/// The verdict and its figures. It serialises to the JSON report.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub verdict: Verdict,
    /// The number of cells.
    pub cells: usize,
    /// The number of vertices that cells list, after welding.
    pub vertices: usize,
    /// The radius of the question; `None` for the exact question.
    pub within: Option<f64>,
    /// The bounds; `None` for the exact question.
    pub distance: Option<Distance>,
    /// Whether equal radii serve, if that is proved or refuted.
    pub voronoi: Option<bool>,
    /// The cells that the proof of a no names, ascending.
    pub failing_cells: Vec<CellId>,
    /// For a yes within a radius, the cells of which it says little, ascending: those thinner than
    /// twice the radius, and those whose circle all but coincides with a neighbour's.
    pub marginal_cells: Vec<CellId>,
    /// For float input, a bound in radians on how far snapping and welding moved a vertex.
    pub snap: Option<f64>,
    /// What was done to the input, in words.
    pub notes: Vec<String>,
    /// If it is undecided: why, and what would settle it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// If a cap holds the default radius below ten times the input's rounding: that radius.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uncapped: Option<f64>,
    /// For a no by the paper's method, the vertex at which `V = t·v` fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failing_vertex: Option<VertexId>,
    /// After [`Answer::verify`], whether the checker has accepted a proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<bool>,
    /// Whether the question was that of a part.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
    /// Whether the mesh is planar. Every angle here is then a length, in the units of its coordinates.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub planar: bool,
    /// For a mesh whose file stores its centres: whether the circles there give its cells within
    /// the radius, as an audit would say, if that is proved or refuted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stored_sites: Option<Option<bool>>,
    /// Whether those circles have radii that the file stores. If not, they are equal.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stored_radii: bool,
}

impl Report {
    /// The one of [`Self::notes`] that says that the default radius is capped, if there is one.
    pub fn cap_note(&self) -> Option<&String> {
        let note = super::cap_note(self.within?, self.uncapped?, self.planar);
        self.notes.iter().find(|&it| *it == note)
    }

    /// The one of [`Self::notes`] that points to [`Question::AsTyped`](crate::Question::AsTyped), if
    /// there is one.
    pub fn exact_note(&self) -> Option<&String> {
        self.notes.iter().find(|&note| *note == super::typed::note(self))
    }
}

/// A report with the proof behind it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The verdict and its figures.
    pub report: Report,
    /// The proof.
    pub evidence: Evidence,
    /// How a planar mesh was laid on the sphere. The evidence is about the mesh as it lies there.
    pub chart: Option<Chart>,
    /// It also ends the searches that confirm advice.
    pub(super) deadline: Deadline,
}

/// What a verdict rests on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Evidence {
    /// The tessellation is exactly the diagram of these circles.
    Exact(Tessellation, Lifting, Generators),
    /// It is exactly no diagram.
    Refuted(Tessellation, Refutation),
    /// The time ran out on the exact question.
    OutOfTime(Tessellation),
    /// Bounds on the distance.
    Measured(Snapped, Box<Measurement>),
    /// The exact answer for a part; `None` if the time ran out.
    Part(Part, Option<PartVerdict>),
    /// The time ran out before any bound was proved; with no mesh, before the cells were joined.
    Unfinished(Option<Snapped>),
}

impl Answer {
    /// The circles of a yes; otherwise the best fit, if there is one.
    pub fn generators(&self) -> Option<&Generators> {
        match &self.evidence {
            Evidence::Exact(.., generators) => Some(generators),
            Evidence::Measured(_, measurement) => {
                measurement.fit.as_ref().map(|fit| &fit.generators)
            }
            Evidence::Part(_, Some(PartVerdict::Laguerre(planes))) => Some(&planes.generators),
            Evidence::Refuted(..) | Evidence::Part(..) => None,
            Evidence::OutOfTime(_) | Evidence::Unfinished(_) => None,
        }
    }

    /// The mesh that was judged: unit vectors, and cells wound anticlockwise. It is empty if the time
    /// ran out before the cells were joined.
    pub fn mesh(&self) -> (&[Xyz], &Cells) {
        static NO_CELLS: LazyLock<Cells> = LazyLock::new(Cells::new);
        match &self.evidence {
            Evidence::Exact(mesh, ..) | Evidence::Refuted(mesh, _) | Evidence::OutOfTime(mesh) => {
                (mesh.units(), mesh.cells())
            }
            Evidence::Measured(mesh, _) | Evidence::Unfinished(Some(mesh)) => {
                (mesh.units(), outlines(mesh))
            }
            Evidence::Unfinished(None) => (&[], &NO_CELLS),
            Evidence::Part(part, _) => (part.units(), part.cells()),
        }
    }

    /// The proof, which serialises to a certificate; `None` if the answer is undecided.
    pub fn certificate(&self) -> Option<impl Serialize> {
        Certificate::of(self)
    }

    /// Writes the certificate as one line of JSON. An undecided answer has none, and gives an
    /// error of kind [`io::ErrorKind::InvalidInput`].
    pub fn write_certificate(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::certificate::write_with(out, Certificate::of(self).map(Certificate::split))
    }

    /// Runs the independent checker on the certificate, against the mesh that was asked about, and
    /// sets [`Report::verified`]. A verdict that it does not accept becomes undecided.
    pub fn verify(&mut self, mesh: &Mesh) {
        let Report { verdict, within, distance, .. } = self.report;
        if verdict != Verdict::Undecided {
            let yes = verdict == Verdict::Laguerre;
            let bound = distance.and_then(|it| if yes { it.upper } else { Some(it.lower) });
            let outcome = crate::verify::confirm(
                self.certificate(),
                |text| crate::verify(mesh, text),
                (yes, within, bound),
            );
            if let Err(reason) = outcome {
                let report = &mut self.report;
                (report.verdict, report.reason) = (Verdict::Undecided, Some(reason));
                (report.voronoi, report.distance) = (None, None);
                report.failing_cells.clear();
                report.marginal_cells.clear();
                report.stored_sites = report.stored_sites.map(|_| None);
            }
        }
        self.report.verified = Some(self.report.verdict != Verdict::Undecided);
    }
}
