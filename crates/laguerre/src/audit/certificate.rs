//! The proof of an audit, and the certificate that the checker reads.

use laguerre_exact_core::{CellId, Pole, Ray, Vector, VertexId};
use serde::Serialize;

use super::{Agreement, Audit};
use crate::build::{Hidden, Inner};
use crate::certificate::DiagramParts;

/// What shows that a mesh differs. Cells and corners have their numbers in the true diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case", tag = "kind")]
pub(super) enum Fault {
    Unpaired,
    Open {
        #[serde(skip_serializing_if = "Option::is_none")]
        ends: Option<[VertexId; 2]>,
    },
    Inexact,
    Corner {
        cell: CellId,
        vertex: VertexId,
    },
    LackingCorner {
        cell: CellId,
        corner: VertexId,
    },
    Point {
        vertex: VertexId,
    },
    Edge {
        cell: CellId,
        ends: [VertexId; 2],
    },
    Cover,
    LooseVertex {
        cell: CellId,
        vertex: VertexId,
    },
    LooseCorner {
        cell: CellId,
        corner: VertexId,
    },
    /// Of a part alone. The cell has its number in the mesh.
    Outside {
        cell: CellId,
        vertex: VertexId,
    },
}

/// What a certificate needs besides the report and the drawing of the true diagram.
#[derive(Clone, Debug)]
pub(super) struct Proof {
    pub bits: Option<u64>,
    pub corners: Vec<[CellId; 3]>,
    pub midpoints: Vec<Ray>,
    pub hidden: Vec<Hidden>,
    pub inner: Vec<Inner>,
    pub fault: Option<Fault>,
    pub centres: Vec<(CellId, Vector)>,
}

#[derive(Serialize)]
pub(super) struct Certificate<'a> {
    format: &'static str,
    verdict: Agreement,
    within: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<Fault>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bits: Option<u64>,
    owners: &'a [CellId],
    hidden: &'a [Hidden],
    inner: Vec<(usize, &'a Vector)>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    centres: &'a [(CellId, Vector)],
    #[serde(skip_serializing_if = "Option::is_none")]
    diagram: Option<DiagramParts<'a>>,
}

impl<'a> Certificate<'a> {
    /// The short members, no planes, and the diagram.
    pub fn split(mut self) -> (Self, &'a [Pole], Option<DiagramParts<'a>>) {
        let diagram = self.diagram.take();
        (self, &[], diagram)
    }

    pub fn of(audit @ Audit { report, truth, proof, .. }: &'a Audit) -> Option<Self> {
        let inner = proof.inner.iter().enumerate().filter_map(|(cell, point)| match point {
            Inner::Pole => None,
            Inner::Other(point) => Some((cell, &**point)),
        });
        (report.verdict != Agreement::Undecided).then(|| Self {
            format: if report.partial { "laguerre-partial-audit/1" } else { "laguerre-audit/1" },
            centres: &proof.centres,
            verdict: report.verdict,
            within: report.within,
            bound: audit.proved_bound(),
            fault: proof.fault,
            bits: proof.bits,
            owners: &truth.numbers,
            hidden: &proof.hidden,
            inner: inner.collect(),
            diagram: Some(DiagramParts {
                corners: &proof.corners,
                rays: &proof.midpoints,
                cells: &truth.cells,
            }),
        })
    }
}
