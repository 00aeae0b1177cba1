//! STL, as text or in binary. Each triangle has its own three vertices.

use crate::elements::Elements;
use crate::error::{Cause, Place, Result};
use crate::limits;
use crate::number::to_whole;
use crate::placement::Reading;
use crate::scalar::{ByteOrder, Scalar};
use crate::scanner::{Scanner, cut_short};
use crate::{Format, MeshFile};

const TITLE: usize = 80;
const HEADER: usize = TITLE + 4;
/// A normal, three vertices and two spare bytes.
const RECORD: usize = 50;

fn declared(bytes: &[u8]) -> Option<usize> {
    to_whole(Scalar::Unsigned(4).decode(bytes.get(TITLE..HEADER)?, ByteOrder::Little)).ok()
}

/// The title may be anything, even `solid`, so only the length tells.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    declared(bytes).is_some_and(|count| count.checked_mul(RECORD) == Some(bytes.len() - HEADER))
}

/// Whether a file that is not text has a title such as writers of STL give it.
pub(crate) fn has_title(bytes: &[u8]) -> bool {
    bytes.get(..HEADER).is_some_and(|title| {
        // The last byte of a count within reason is no character of text.
        title[HEADER - 1] < b'\t'
            && (title.starts_with(b"solid") || memchr::memmem::find(title, b"STL").is_some())
    })
}

pub(crate) fn recognise(text: &str) -> bool {
    Scanner::new(text.as_bytes()).eat("solid")
}

pub(crate) fn read_binary(bytes: &[u8], reading: Reading) -> Result<MeshFile> {
    let count = declared(bytes).ok_or_else(cut_short)?;
    let data = &bytes[HEADER..];
    if !is_binary(bytes) {
        let cause = if data.len() / RECORD < count { Cause::CutShort } else { Cause::Conflict };
        return Err(cause.error(format!(
            "the binary STL declares {count} triangles of {RECORD} bytes, but {} bytes follow",
            data.len()
        )));
    }
    limits::CELLS.check(count)?;
    let mut elements = Elements::default();
    let mut scanner = Scanner::new(data);
    scanner.binary = Some(ByteOrder::Little);
    for index in 0..count {
        scanner.skip(3, Scalar::Single)?;
        triangle(&mut elements, || scanner.point(Scalar::Single))
            .map_err(|error| error.at(Place::Item("triangle".into(), index)))?;
        scanner.take(2)?;
    }
    elements.finish(Format::Stl, reading)
}

pub(crate) fn read_text(text: &str, reading: Reading) -> Result<MeshFile> {
    let (mut scanner, mut elements) = (Scanner::new(text.as_bytes()), Elements::default());
    let mut solids = 0;
    while solids == 0 || { scanner }.next_word().is_some() {
        solid(&mut scanner, &mut elements).map_err(|error| scanner.locate(error))?;
        solids += 1;
    }
    if solids > 1 {
        elements.notes.push(format!("read the {solids} solids as one mesh"));
    }
    elements.finish(Format::Stl, reading)
}

fn solid(scanner: &mut Scanner, elements: &mut Elements) -> Result<()> {
    scanner.expect("solid")?;
    scanner.line();
    while !scanner.eat("endsolid") {
        scanner.expect("facet")?;
        if scanner.eat("normal") {
            // It is not parsed: a writer may print `-1.#IND` for a thin triangle.
            (0..3).try_for_each(|_| scanner.word().map(drop))?;
        }
        scanner.expect("outer")?;
        scanner.expect("loop")?;
        triangle(elements, || {
            scanner.expect("vertex").and_then(|()| scanner.point(Scalar::Double))
        })?;
        scanner.expect("endloop")?;
        scanner.expect("endfacet")?;
    }
    scanner.line();
    Ok(())
}

fn triangle(elements: &mut Elements, mut point: impl FnMut() -> Result<[f64; 3]>) -> Result<()> {
    let first = elements.vertices();
    (0..3).try_for_each(|_| elements.vertex(point()?))?;
    elements.polygon(first..first + 3)
}
