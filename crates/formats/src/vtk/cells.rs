//! From VTK's cells to polygons.

use std::ops::Range;

use crate::elements::{Elements, solids};
use crate::error::{Cause, Place, Result};
use crate::limits;

const STRIP: usize = 6;
const POLYGON: usize = 7;

/// The points of each cell, end to end.
#[derive(Default)]
pub(super) struct CellArray {
    /// Where each cell ends.
    pub(super) ends: Vec<usize>,
    pub(super) nodes: Vec<usize>,
}

/// A piece of a data set, whose points are the last that were added to the mesh.
pub(super) struct Piece<'a> {
    elements: &'a mut Elements,
    points: Range<usize>,
}

impl<'a> Piece<'a> {
    pub(super) fn new(elements: &'a mut Elements, first_point: usize) -> Self {
        Self { points: first_point..elements.vertices(), elements }
    }

    pub(super) fn unstructured(&mut self, cells: &CellArray, types: &[usize]) -> Result<()> {
        if types.len() != cells.ends.len() {
            let reason = format!("there are {} cells but {} types", cells.ends.len(), types.len());
            return Err(Cause::Conflict.error(reason));
        }
        self.add(cells, |index| types[index])
    }

    /// VTK numbers the polygons before the strips.
    pub(super) fn polygonal(&mut self, polygons: &CellArray, strips: &CellArray) -> Result<()> {
        self.add(polygons, |_| POLYGON)?;
        self.add(strips, |_| STRIP)
    }

    /// The quadrilaterals of a grid with this many points along each axis.
    pub(super) fn structured(&mut self, sizes: [usize; 3]) -> Result<()> {
        if sizes.into_iter().try_fold(1, usize::checked_mul) != Some(self.points.len()) {
            let reason = format!("a grid of {sizes:?} does not have {} points", self.points.len());
            return Err(Cause::Conflict.error(reason));
        }
        let long: Vec<_> = sizes.into_iter().filter(|&size| size != 1).collect();
        match long[..] {
            _ if self.points.is_empty() => Ok(()),
            [_, _, _] => Err(solids()),
            [columns, rows] => {
                limits::CELLS.check((columns - 1) * (rows - 1))?;
                let row_starts = self.points.clone().step_by(columns).take(rows - 1);
                row_starts.flat_map(|start| start..start + columns - 1).try_for_each(|at| {
                    self.elements.polygon([at, at + 1, at + 1 + columns, at + columns])
                })
            }
            _ => {
                self.elements.passed_over += self.points.len().max(2) - 1;
                Ok(())
            }
        }
    }

    fn add(&mut self, cells: &CellArray, kind: impl Fn(usize) -> usize) -> Result<()> {
        let (mut start, mut nodes) = (0, Vec::new());
        for (index, &end) in cells.ends.iter().enumerate() {
            self.renumber(cells.nodes.get(start..end), &mut nodes)
                .and_then(|()| cell(self.elements, kind(index), &nodes))
                .map_err(|error| error.at(Place::Item("VTK cell".into(), index)))?;
            start = end;
        }
        if start != cells.nodes.len() {
            return Err(Cause::Conflict.error("the connectivity goes on past the last offset"));
        }
        Ok(())
    }

    fn renumber(&self, listed: Option<&[usize]>, nodes: &mut Vec<usize>) -> Result<()> {
        let listed = listed.ok_or_else(|| {
            Cause::Conflict.error("its offset is below the one before, or past the connectivity")
        })?;
        nodes.clear();
        listed.iter().try_for_each(|&node| match self.points.clone().nth(node) {
            Some(vertex) => limits::push(nodes, vertex),
            None => Err(Cause::OutOfRange
                .error(format!(
                    "there is no point {node}: there are {}, numbered from 0",
                    self.points.len()
                ))
                .with_value(node)),
        })
    }
}

/// The numbers are those of `vtkCellType.h`.
fn cell(elements: &mut Elements, kind: usize, nodes: &[usize]) -> Result<()> {
    let in_order = |places: &'static [usize]| places.iter().map(|&place| nodes[place]);
    let refusal = |cause: Cause, what: &str| {
        let reason = format!("a cell of type {kind} with {} points {what}", nodes.len());
        Err(cause.error(reason).with_value(kind))
    };
    match (kind, nodes.len()) {
        (1..=4 | 21 | 35 | 68 | 75, _) => {
            elements.passed_over += 1;
            Ok(())
        }
        (0, 0) | (5, 3) | (POLYGON, _) | (9 | 70, 4) => elements.polygon(nodes.iter().copied()),
        (STRIP, _) => strip(elements, nodes),
        // A pixel lists its corners row by row.
        (8, 4) => elements.polygon(in_order(&[0, 1, 3, 2])),
        (22, 6) | (34 | 69, 7) => elements.of_order(nodes, 3, 2),
        (23, 8) | (28 | 70, 9) => elements.of_order(nodes, 4, 2),
        // Only two sides of this quadrilateral are quadratic.
        (30, 6) => elements.polygon(in_order(&[0, 4, 1, 2, 5, 3])),
        (36, count) if count.is_multiple_of(2) => elements.of_order(nodes, count / 2, 2),
        (69, count) if count >= 3 && (8 * count + 1).isqrt().pow(2) == 8 * count + 1 => {
            elements.of_order(nodes, 3, ((8 * count + 1).isqrt() - 3) / 2)
        }
        (10..=16 | 24..=27 | 29 | 31..=33 | 37 | 41 | 42 | 71..=74 | 78..=81, _) => Err(solids()),
        (0 | 5 | 8 | 9 | 22 | 23 | 28 | 30 | 34 | 36 | 69, _) => {
            refusal(Cause::Conflict, "does not exist")
        }
        _ => refusal(Cause::Unsupported, "is not read; save linear or quadratic cells"),
    }
}

fn strip(elements: &mut Elements, nodes: &[usize]) -> Result<()> {
    const NOTE: &str = "split the triangle strips, and numbered each triangle as a cell";
    if !elements.notes.iter().any(|note| note == NOTE) {
        elements.notes.push(NOTE.into());
    }
    for (index, &[a, b, c]) in nodes.array_windows().enumerate() {
        // A strip turns a corner by repeating a point.
        if a != b && b != c && a != c {
            elements.polygon(if index.is_multiple_of(2) { [a, b, c] } else { [b, a, c] })?;
        }
    }
    Ok(())
}
