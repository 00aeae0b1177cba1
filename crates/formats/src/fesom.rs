//! FESOM's pair of text files: `nod2d.out` for the vertices and `elem2d.out` for the cells.

use std::path::Path;

use laguerre_float_front::Coordinates;

use crate::companion::{Companion, no_path};
use crate::error::{Cause, Place, Result};
use crate::limits::{self, Limit};
use crate::mesh::{CellsBuilder, float_mesh};
use crate::number::{parse_local_float, parse_whole};
use crate::position::check_degrees;
use crate::text::content_lines;
use crate::{Format, MeshFile, decode_text};

const NODES: &str = "nod2d";
const ELEMENTS: &str = "elem2d";

/// The values of a line. Fortran takes commas between them, as well as spaces.
fn words(line: &str) -> Vec<&str> {
    let words: Vec<_> = match line.contains(char::is_whitespace) {
        true => line.split_whitespace().map(|word| word.trim_matches(',')).take(9).collect(),
        false => line.split(',').take(9).collect(),
    };
    words.into_iter().filter(|word| !word.is_empty()).collect()
}

fn is_element(words: &[&str]) -> bool {
    matches!(words.len(), 3 | 4) && words.iter().all(|it| it.parse::<u64>().is_ok_and(|it| it > 0))
}

fn is_node(words: &[&str], number: usize) -> bool {
    matches!(words.len(), 3 | 4)
        && words[0].parse() == Ok(number)
        && words.iter().all(|word| parse_local_float(word).is_ok())
}

/// The first rows after the count.
fn opening(text: &str) -> Vec<Vec<&str>> {
    content_lines(text).skip(1).take(3).map(|(_, line)| words(line)).collect()
}

pub(crate) fn recognise(text: &str) -> bool {
    content_lines(text).next().is_some_and(|(_, line)| line.parse::<u64>().is_ok()) && {
        let rows = opening(text);
        let nodes = rows.iter().zip(1..).all(|(row, number)| is_node(row, number));
        !rows.is_empty() && (nodes || rows.iter().all(|row| is_element(row)))
    }
}

/// Reads either file of the pair, and finds the other beside it.
pub(crate) fn read(text: &str, path: Option<&Path>) -> Result<MeshFile> {
    let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    // Nodes at whole degrees can look like cells, so the name is asked first.
    let has_nodes = match (name.contains(NODES), name.contains(ELEMENTS)) {
        (nodes, elements) if nodes != elements => nodes,
        _ => !opening(text).iter().all(|row| is_element(row)),
    };
    let [own, other] = if has_nodes { [NODES, ELEMENTS] } else { [ELEMENTS, NODES] };
    let name = if name.contains(own) { name.replace(own, other) } else { format!("{other}.out") };
    let companion = || Companion::beside(path.ok_or_else(|| no_path(&name))?, &name);
    let (points, cells, other) = if has_nodes {
        let (points, other) = (nodes(text)?, companion()?);
        let cells = decode_text(&other.bytes).and_then(|text| elements(&text, points.len()));
        (points, cells.map_err(|error| other.place(error))?, other)
    } else {
        // A fault in the file that was given comes before the lack of the other.
        let other = companion().map_err(|lack| elements(text, usize::MAX).err().unwrap_or(lack))?;
        let points = decode_text(&other.bytes).and_then(|text| nodes(&text));
        let points = points.map_err(|error| other.place(error))?;
        let cells = elements(text, points.len())?;
        (points, cells, other)
    };
    let taken = if has_nodes { "cells" } else { "vertices" };
    let note = format!("read the FESOM mesh, with its {taken} from {}", other.label);
    let mesh = float_mesh(Coordinates::Degrees(points), cells.finish())?;
    MeshFile::new(mesh, Format::Fesom, vec![note])
}

/// Passes on each of the rows that the first line counts.
fn rows(text: &str, limit: Limit, mut row: impl FnMut(&[&str]) -> Result<()>) -> Result<()> {
    let mut lines = content_lines(text);
    let (number, line) = lines.next().ok_or_else(|| Cause::Missing.error("the file is empty"))?;
    let count = parse_whole(line).and_then(|count| limit.check(count).map(|()| count));
    let count = count.map_err(|error| error.at(Place::Line(number)))?;
    for present in 0..count {
        let (number, line) = lines.next().ok_or_else(|| {
            Cause::CutShort.error(format!(
                "the first line declares {count} rows, but only {present} follow: the file is cut \
                 short"
            ))
        })?;
        row(&words(line)).map_err(|error| error.at(Place::Line(number)))?;
    }
    let more = format!("there is more data after the {count} rows that the first line declares");
    lines.next().map_or(Ok(()), |(at, _)| Err(Cause::Conflict.error(more).at(Place::Line(at))))
}

/// Each row has the node's number, longitude, latitude and a flag, which is not used.
fn nodes(text: &str) -> Result<Vec<[f64; 2]>> {
    let (mut points, mut width) = (Vec::new(), None);
    rows(text, limits::VERTICES, |words| {
        let (&[number, lon, lat] | &[number, lon, lat, _]) = words else {
            return Err(Cause::Malformed.error("expected a number, longitude, latitude and flag"));
        };
        check_width(&mut width, words)?;
        let due = points.len() + 1;
        if parse_whole(number)? != due {
            let reason = |it| format!("node {it} stands where node {due} should; sort the nodes");
            return Err(Cause::Conflict.quoting(number, reason));
        }
        let point = [parse_local_float(lon)?, parse_local_float(lat)?];
        check_degrees(point)?;
        limits::push(&mut points, point)
    })?;
    Ok(points)
}

/// Each row has three nodes, or four, of which a triangle repeats one.
fn elements(text: &str, vertices: usize) -> Result<CellsBuilder> {
    let (mut cells, mut width) = (CellsBuilder::default(), None);
    rows(text, limits::CELLS, |words| {
        if !matches!(words.len(), 3 | 4) {
            return Err(Cause::Malformed.error("expected the numbers of 3 or 4 nodes"));
        }
        check_width(&mut width, words)?;
        let padded = matches!(words, [first, _, third, last] if last == first || last == third);
        for word in &words[..words.len() - usize::from(padded)] {
            let node = parse_whole(word)?;
            if !(1..=vertices).contains(&node) {
                let range =
                    if node == 0 { "start at 1".into() } else { format!("end at {vertices}") };
                let reason = |it| format!("there is no node {it}: the numbers {range}");
                return Err(Cause::OutOfRange.quoting(word, reason));
            }
            cells.corner(node - 1, vertices)?;
        }
        cells.close()
    })?;
    Ok(cells)
}

/// A row that has lost a value would otherwise pass for one of the narrower kind.
fn check_width(width: &mut Option<usize>, words: &[&str]) -> Result<()> {
    match (words.len(), *width.get_or_insert(words.len())) {
        (found, first) if found == first => Ok(()),
        (found, first) => {
            Err(Cause::Conflict.error(format!("it has {found} values, and the first row {first}")))
        }
    }
}
