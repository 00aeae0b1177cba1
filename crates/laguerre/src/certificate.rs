//! What the certificates of `check` and `audit` share.

use std::io::{self, BufWriter, Write};

use laguerre_exact_core::{CellId, Cells, Ray};
use serde::Serialize;

/// The parts of a diagram, which spare the checker a search.
#[derive(Serialize)]
pub(crate) struct DiagramParts<'a> {
    pub corners: &'a [[CellId; 3]],
    pub rays: &'a [Ray],
    pub cells: &'a Cells,
}

pub(crate) fn write(out: &mut dyn Write, certificate: Option<impl Serialize>) -> io::Result<()> {
    let certificate = certificate.ok_or_else(|| {
        io::Error::new(io::ErrorKind::InvalidInput, "an undecided answer has no certificate")
    })?;
    let mut out = BufWriter::new(out);
    serde_json::to_writer(&mut out, &certificate)?;
    out.write_all(b"\n")?;
    out.flush()
}
