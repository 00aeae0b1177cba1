//! The proof of an audit, and the certificate that the checker reads.

use std::io::{self, Write};

use laguerre_exact_core::{CellId, Ray};
use serde::Serialize;

use super::{Agreement, Audit};
use crate::build::{Hidden, Inner};
use crate::check::certificate::{Diagram, Quoted, nothing_proved, quoted, write_line};

/// What shows that a mesh differs. Cells and corners have their numbers in the true diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case", tag = "kind")]
pub(super) enum Fault {
    Unpaired,
    Open,
    Inexact,
    Corner { cell: u32, vertex: u32 },
    LackingCorner { cell: u32, corner: u32 },
    Point { vertex: u32 },
    Edge { cell: u32, ends: [u32; 2] },
    Cover,
    LooseVertex { cell: u32, vertex: u32 },
    LooseCorner { cell: u32, corner: u32 },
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
}

#[derive(Serialize)]
struct Certificate<'a> {
    format: &'static str,
    verdict: Agreement,
    within: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<Fault>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bits: Option<u64>,
    owners: Vec<u32>,
    hidden: Vec<(u32, Vec<u32>)>,
    inner: Vec<(usize, [Quoted<'a>; 3])>,
    diagram: Diagram<'a>,
}

pub(super) fn write(audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
    let Audit { report, truth, proof, .. } = audit;
    if report.verdict == Agreement::Undecided {
        return Err(nothing_proved());
    }
    let numbers = |circles: &[CellId]| circles.iter().map(|circle| circle.0).collect();
    let inner = proof.inner.iter().enumerate().filter_map(|(cell, point)| match point {
        Inner::Pole => None,
        Inner::Other(point) => Some((cell, quoted(point))),
    });
    let certificate = Certificate {
        format: "laguerre-audit/1",
        verdict: report.verdict,
        within: report.within,
        bound: report.proved_bound(),
        fault: proof.fault,
        bits: proof.bits,
        owners: numbers(&truth.numbers),
        hidden: proof.hidden.iter().map(|(circle, around)| (circle.0, numbers(around))).collect(),
        inner: inner.collect(),
        diagram: Diagram::new(&proof.corners, &proof.midpoints, &truth.cells),
    };
    write_line(out, &certificate)
}
