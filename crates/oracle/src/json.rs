//! What the JSON outputs share.

use std::io::{self, Write};

use laguerre_exact_core::{CellId, VertexId};
use serde::{Serialize, Serializer};

pub(crate) fn cell_numbers<S: Serializer>(cells: &[CellId], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(cells.iter().map(|cell| cell.0))
}

pub(crate) fn vertex_number<S: Serializer>(
    vertex: &Option<VertexId>,
    out: S,
) -> Result<S::Ok, S::Error> {
    vertex.map(|vertex| vertex.0).serialize(out)
}

pub(crate) fn pair_numbers<S: Serializer>(
    pairs: &[[CellId; 2]],
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_seq(pairs.iter().map(|pair| pair.map(|cell| cell.0)))
}

/// Writes one object: the members of `first`, then those of the object that `rest` writes.
/// Neither may be empty.
pub(crate) fn write_joined(
    out: &mut dyn Write,
    first: &impl Serialize,
    rest: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut members = serde_json::to_vec(first)?;
    members.pop();
    members.push(b',');
    out.write_all(&members)?;
    rest(&mut WithoutBrace { out, skipped: false })
}

struct WithoutBrace<'a> {
    out: &'a mut dyn Write,
    skipped: bool,
}

impl Write for WithoutBrace<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.skipped || bytes.is_empty() {
            return self.out.write(bytes);
        }
        self.skipped = true;
        Ok(1)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
