//! Geomview's Object File Format.

use laguerre_exact_core::Cells;
use laguerre_float_front::{Coordinates, Mesh};

use crate::error::{Cause, Place, Result};
use crate::limits;
use crate::mesh::{CellsBuilder, float_mesh};
use crate::number::{parse_point, parse_whole};
use crate::text::content_lines;

/// Splits a header line round `OFF`, into the prefix (as in `COFF`) and the rest of the line.
fn keyword(line: &str) -> Option<(&str, &str)> {
    let rest = line.trim_start_matches(|letter| "STCNstcn4".contains(letter));
    let (word, after) = rest.split_at_checked(3)?;
    let alone = !after.starts_with(char::is_alphabetic);
    (word.eq_ignore_ascii_case("OFF") && alone).then(|| (&line[..line.len() - rest.len()], after))
}

pub(crate) fn recognise(text: &str) -> bool {
    content_lines(text).next().and_then(|(_, line)| keyword(line)).is_some()
}

pub(crate) fn read(text: &str) -> Result<Mesh> {
    let (points, cells) = parts(content_lines(text))?;
    float_mesh(Coordinates::Cartesian(points), cells)
}

/// The vertices and the faces, from the header on.
pub(crate) fn parts<'a>(
    mut lines: impl Iterator<Item = (usize, &'a str)> + Clone,
) -> Result<(Vec<[f64; 3]>, Cells)> {
    let (vertices, faces) = header(&mut lines)?;
    let present = lines.clone().count();
    if present < vertices + faces {
        return Err(Cause::CutShort.error(format!(
            "the header declares {vertices} vertices and {faces} faces, but only {present} lines \
             follow: the file is cut short"
        )));
    }
    let mut points = limits::reserved(vertices)?;
    for (number, line) in lines.by_ref().take(vertices) {
        let point = parse_point(&mut line.split_whitespace());
        points.push(point.map_err(|error| error.at(Place::Line(number)))?);
    }
    let mut cells = CellsBuilder::default();
    for (number, line) in lines.by_ref().take(faces) {
        face(line, vertices, &mut cells).map_err(|error| error.at(Place::Line(number)))?;
    }
    // Some writers list the edges last, two numbers to a line.
    if let Some((number, _)) = lines.find(|(_, line)| line.split_whitespace().count() != 2) {
        let message =
            format!("there is more data after the {faces} faces that the header declares");
        return Err(Cause::Conflict.error(message).at(Place::Line(number)));
    }
    Ok((points, cells.finish()))
}

/// The numbers of vertices and faces. The keyword before them is optional.
fn header<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Result<(usize, usize)> {
    let mut next =
        || lines.next().ok_or_else(|| Cause::CutShort.error("the OFF header is cut short"));
    let (mut number, mut line) = next()?;
    if let Some((prefix, rest)) = keyword(line) {
        if prefix.contains(['4', 'n']) || rest.contains("BINARY") {
            let reason = |it| format!("{it} is not read; save plain OFF in 3 dimensions");
            return Err(Cause::Unsupported.quoting(line, reason).at(Place::Line(number)));
        }
        (number, line) = if rest.is_empty() { next()? } else { (number, rest) };
    }
    counts(line).map_err(|error| error.at(Place::Line(number)))
}

fn counts(line: &str) -> Result<(usize, usize)> {
    let mut words = line.split_whitespace();
    let (Some(vertices), Some(faces)) = (words.next(), words.next()) else {
        return Err(Cause::Missing.error("expected the numbers of vertices and faces"));
    };
    let (vertices, faces) = (parse_whole(vertices)?, parse_whole(faces)?);
    limits::CELLS.check(faces)?;
    limits::VERTICES.check(vertices)?;
    Ok((vertices, faces))
}

/// A count and that many vertex numbers. A colour may follow.
fn face(line: &str, vertices: usize, cells: &mut CellsBuilder) -> Result<()> {
    let mut words = line.split_whitespace();
    let corners = parse_whole(words.next().unwrap_or_default())?;
    for listed in 0..corners {
        let word = words.next().ok_or_else(|| {
            Cause::Conflict.error(format!("the face declares {corners} corners but lists {listed}"))
        })?;
        cells.corner(parse_whole(word)?, vertices)?;
    }
    cells.close()
}
