//! Wavefront OBJ.

use std::borrow::Cow;

use laguerre_float_front::{Coordinates, Mesh};

use crate::error::{Cause, Place, Result};
use crate::limits;
use crate::mesh::{CellsBuilder, float_mesh};
use crate::number::{parse_point, parse_whole};
use crate::text::content_lines;

/// Statements with no bearing on polygons. Any other is refused, because passing over a damaged
/// `v` would renumber the vertices after it.
const IGNORED: &str = "vt vn vp vc o g s l p mg mtllib usemtl maplib usemap lod bevel c_interp \
    d_interp shadow_obj trace_obj";

enum Statement {
    Vertex,
    Face,
    Ignored,
}

fn classify(line: &str) -> Result<Statement> {
    match line.split_whitespace().next().unwrap_or_default() {
        "v" | "V" => Ok(Statement::Vertex),
        "f" | "F" | "fo" => Ok(Statement::Face),
        word if IGNORED.split(' ').any(|known| known.eq_ignore_ascii_case(word)) => {
            Ok(Statement::Ignored)
        }
        word => {
            Err(Cause::Unsupported.quoting(word, |it| format!("{it} is not a polygon statement")))
        }
    }
}

/// The lines, with each that ends in a backslash joined to the next.
fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut lines = content_lines(text);
    std::iter::from_fn(move || {
        let (number, line) = lines.next()?;
        let mut statement = Cow::Borrowed(line);
        while statement.ends_with('\\') {
            let joined = statement.to_mut();
            joined.pop();
            joined.push(' ');
            joined.push_str(lines.next().map_or("", |(_, line)| line));
        }
        Some((number, statement))
    })
}

pub(crate) fn recognise(text: &str) -> bool {
    content_lines(text).take(1000).any(|(_, line)| {
        matches!(classify(line), Ok(Statement::Vertex))
            && parse_point(&mut line.split_whitespace().skip(1)).is_ok()
    })
}

pub(crate) fn read(text: &str) -> Result<Mesh> {
    let (mut vertices, mut faces) = (0, 0);
    for (number, line) in statements(text) {
        match classify(&line).map_err(|error| error.at(Place::Line(number)))? {
            Statement::Vertex => vertices += 1,
            Statement::Face => faces += 1,
            Statement::Ignored => {}
        }
    }
    limits::CELLS.check(faces)?;
    limits::VERTICES.check(vertices)?;
    let mut points = limits::reserved(vertices)?;
    let mut cells = CellsBuilder::default();
    for (number, line) in statements(text) {
        let mut words = line.split_whitespace().skip(1);
        match classify(&line)? {
            Statement::Vertex => parse_point(&mut words).map(|point| points.push(point)),
            Statement::Face => words
                .try_for_each(|word| cells.corner(vertex(word, points.len(), vertices)?, vertices))
                .and_then(|()| cells.close()),
            Statement::Ignored => Ok(()),
        }
        .map_err(|error| error.at(Place::Line(number)))?;
    }
    float_mesh(Coordinates::Cartesian(points), cells.finish())
}

/// The vertex of `v`, `v/vt`, `v//vn` or `v/vt/vn`. A negative one counts back from the last seen.
fn vertex(word: &str, seen: usize, vertices: usize) -> Result<usize> {
    let number = word.split('/').next().unwrap_or_default();
    let index = match number.strip_prefix('-') {
        Some(back) => seen.checked_sub(parse_whole(back)?).filter(|&index| index < seen),
        None => parse_whole(number)?.checked_sub(1).filter(|&index| index < vertices),
    };
    index.ok_or_else(|| {
        Cause::OutOfRange.quoting(number, |it| {
            format!("there is no vertex {it}: the file has {vertices}, numbered from 1")
        })
    })
}
