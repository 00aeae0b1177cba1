//! Stanford PLY, as text or in binary.

mod body;
mod header;

use laguerre_float_front::{Coordinates, Mesh};

use self::body::{BinaryBody, Body, TextBody};
use self::header::{Element, Encoding, Header};
use crate::error::{Cause, Place, Result};
use crate::limits;
use crate::mesh::{CellsBuilder, float_mesh};
use crate::number::to_whole;
use crate::scanner::cut_short;
use crate::text::{content_lines, decode_text};

pub(crate) fn recognise(text: &str) -> bool {
    content_lines(text).next().is_some_and(|(_, line)| line.eq_ignore_ascii_case("ply"))
}

/// Reads the file if it has the header of a binary PLY.
pub(crate) fn read_binary(bytes: &[u8]) -> Option<Result<Mesh>> {
    if !bytes.get(..3)?.eq_ignore_ascii_case(b"ply") {
        return None;
    }
    let mut ends = memchr::memmem::find_iter(bytes, b"end_header");
    let end = ends.find(|&at| matches!(bytes[at - 1], b'\n' | b'\r'))? + "end_header".len();
    let (head, rest) = bytes.split_at(end);
    let header = match decode_text(head).and_then(|text| Header::parse(&text)) {
        Ok(header) => header,
        Err(error) => return Some(Err(error)),
    };
    let Encoding::Binary(order) = header.encoding else { return None };
    // The data may begin with a line feed, so only the header's own kind of line end is dropped.
    let crlf = head.ends_with(b"\r\nend_header");
    let rest = match rest {
        [b'\r', b'\n', data @ ..] if crlf || !head.ends_with(b"\rend_header") => data,
        [b'\r' | b'\n', data @ ..] => data,
        _ => return Some(Err(Cause::Malformed.error("no line end follows `end_header`"))),
    };
    Some(read_body(&header, BinaryBody { rest, order }))
}

pub(crate) fn read_text(text: &str) -> Result<Mesh> {
    let header = Header::parse(text)?;
    if header.encoding != Encoding::Text {
        return Err(Cause::Malformed.error("this binary PLY was damaged by being saved as text"));
    }
    let lines = content_lines(text).skip_while(|&(number, _)| number <= header.last_line);
    read_body(&header, TextBody { lines, words: "".split_whitespace(), bytes: text.len() })
}

fn read_body(header: &Header, mut body: impl Body) -> Result<Mesh> {
    let (vertices, faces) = (header.element("vertex")?, header.element("face")?);
    limits::CELLS.check(faces.count)?;
    limits::VERTICES.check(vertices.count)?;
    let axis = |name| vertices.property(&[name], false);
    let axes = [axis("x")?, axis("y")?, axis("z")?];
    let corners = faces.property(&["vertex_indices", "vertex_index"], true)?;
    if vertices.count > body.capacity() / 3 {
        let reason = format!("the header declares {} vertices: {}", vertices.count, cut_short());
        return Err(Cause::CutShort.error(reason));
    }
    let mut points = limits::reserved(vertices.count)?;
    let mut cells = CellsBuilder::default();
    for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
        for index in 0..element.count {
            match element.name.as_str() {
                "vertex" => {
                    let mut point = [0.0; 3];
                    let read = row(&mut body, element, |property, value| {
                        if let Some(axis) = axes.iter().position(|&axis| axis == property) {
                            point[axis] = value;
                        }
                        Ok(())
                    });
                    read.map(|()| points.push(point))
                }
                "face" => row(&mut body, element, |property, value| {
                    if property != corners {
                        return Ok(());
                    }
                    cells.corner(to_whole(value)?, vertices.count)
                })
                .and_then(|()| cells.close()),
                _ => row(&mut body, element, |_, _| Ok(())),
            }
            .map_err(|error| error.at(Place::Item(element.name.clone(), index)))?;
        }
    }
    if !body.is_finished() {
        return Err(Cause::Conflict.error("there is more data than the PLY header declares"));
    }
    float_mesh(Coordinates::Cartesian(points), cells.finish())
}

/// Reads one row, and gives `take` each value with the position of its property.
fn row(
    body: &mut impl Body,
    element: &Element,
    mut take: impl FnMut(usize, f64) -> Result<()>,
) -> Result<()> {
    body.row(|body| {
        for (position, property) in element.properties.iter().enumerate() {
            let length = property.length.map_or(Ok(1), |kind| to_whole(body.value(kind)?))?;
            for _ in 0..length {
                take(position, body.value(property.value)?)?;
            }
        }
        Ok(())
    })
}
