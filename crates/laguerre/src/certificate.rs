//! What the certificates of `check` and `audit` share.

use std::io::{self, BufWriter, Write};

use laguerre_exact_core::{CellId, Cells, Pole, Ray};
use rayon::prelude::*;
use serde::Serialize;

/// The parts of a diagram, which spare the checker a search.
#[derive(Serialize)]
pub(crate) struct DiagramParts<'a> {
    pub corners: &'a [[CellId; 3]],
    pub rays: &'a [Ray],
    pub cells: &'a Cells,
}

/// The items of a long list that one thread puts into words at a time.
const PIECE: usize = 1024;

pub(crate) fn write(out: &mut dyn Write, certificate: Option<impl Serialize>) -> io::Result<()> {
    write_with(out, certificate.map(|it| (it, &[][..], None)))
}

/// Writes the members of an object, and then any planes and a diagram, which are long.
pub(crate) fn write_with(
    out: &mut dyn Write,
    certificate: Option<(impl Serialize, &[Pole], Option<DiagramParts>)>,
) -> io::Result<()> {
    let (members, planes, diagram) = certificate.ok_or_else(|| {
        io::Error::new(io::ErrorKind::InvalidInput, "an undecided answer has no certificate")
    })?;
    let (mut out, members) = (BufWriter::new(out), serde_json::to_vec(&members)?);
    out.write_all(members.strip_suffix(b"}").unwrap_or(&members))?;
    if !planes.is_empty() {
        list(&mut out, r#","planes":"#, planes.len(), |it| &planes[it])?;
    }
    if let Some(DiagramParts { corners, rays, cells }) = diagram {
        list(&mut out, r#","diagram":{"corners":"#, corners.len(), |it| corners[it])?;
        list(&mut out, r#","rays":"#, rays.len(), |it| &rays[it])?;
        list(&mut out, r#","cells":"#, cells.len(), |it| &cells[CellId::new(it)])?;
        out.write_all(b"}")?;
    }
    out.write_all(b"}\n")?;
    out.flush()
}

/// Writes `start`, and a list of so many items, on all threads.
fn list<T: Serialize>(
    out: &mut impl Write,
    start: &str,
    count: usize,
    item: impl Fn(usize) -> T + Sync,
) -> io::Result<()> {
    let piece = |&first: &usize| {
        let mut bytes = Vec::new();
        for place in first..count.min(first + PIECE) {
            bytes.extend((place > 0).then_some(b','));
            serde_json::to_writer(&mut bytes, &item(place))?;
        }
        io::Result::Ok(bytes)
    };
    write!(out, "{start}[")?;
    for firsts in (0..count).step_by(PIECE).collect::<Vec<_>>().chunks(32) {
        for bytes in firsts.par_iter().map(piece).collect::<Vec<_>>() {
            out.write_all(&bytes?)?;
        }
    }
    out.write_all(b"]")
}
