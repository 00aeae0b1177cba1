//! From VTK's cells to polygons.

use std::collections::HashMap;
use std::ops::Range;

use super::extent::Extent;
use super::ghosts::{Absence, Ghosts, LeftOut};
use crate::elements::{Elements, solids};
use crate::error::{Cause, Place, Result};
use crate::placement::Reading;
use crate::{Format, MeshFile, limits};

const EMPTY: usize = 0;
const STRIP: usize = 6;
const POLYGON: usize = 7;

/// The points of each cell, end to end.
#[derive(Default)]
pub(super) struct CellArray {
    /// Where each cell ends.
    pub(super) ends: Vec<usize>,
    pub(super) nodes: Vec<usize>,
}

/// What the pieces of a data set have given so far.
#[derive(Default)]
pub(super) struct Gathered {
    pub(super) elements: Elements,
    left_out: LeftOut,
    /// In a structured grid of several pieces: each cell's vertices, by its first point's indices.
    placed: Option<HashMap<[i64; 3], [usize; 4]>>,
}

impl Gathered {
    pub(super) fn in_pieces(count: usize) -> Self {
        Self { placed: (count > 1).then(HashMap::new), ..Self::default() }
    }

    /// Whether an earlier piece has this cell. Extents may overlap, and VTK then reads a cell once.
    fn is_placed(&mut self, indices: [i64; 3], corners: [usize; 4]) -> bool {
        let Some(placed) = &mut self.placed else { return false };
        let positions =
            |vertices: [usize; 4]| vertices.map(|vertex| self.elements.position(vertex));
        let earlier = *placed.entry(indices).or_insert(corners);
        earlier != corners && positions(earlier) == positions(corners)
    }

    pub(super) fn finish(mut self, reading: Reading) -> Result<MeshFile> {
        if let Some(left_out) = self.left_out.phrase() {
            if !self.elements.has_polygons() {
                return Err(
                    Cause::NoCells.error(format!("the file has no polygons but {left_out}"))
                );
            }
            self.elements.notes.push(format!("left out {left_out}, and numbered the rest from 0"));
        }
        self.elements.finish(Format::Vtk, reading)
    }
}

/// A piece of a data set, whose points are the last that were added to the mesh.
pub(super) struct Piece<'a> {
    mesh: &'a mut Gathered,
    points: Range<usize>,
    ghosts: Ghosts,
}

impl<'a> Piece<'a> {
    pub(super) fn new(mesh: &'a mut Gathered, first_point: usize, ghosts: Ghosts) -> Self {
        Self { points: first_point..mesh.elements.vertices(), mesh, ghosts }
    }

    pub(super) fn unstructured(&mut self, cells: &CellArray, types: &[usize]) -> Result<()> {
        if types.len() != cells.ends.len() {
            let reason = format!("there are {} cells but {} types", cells.ends.len(), types.len());
            return Err(Cause::Conflict.error(reason));
        }
        self.ghosts.check_counts(types.len(), self.points.len())?;
        self.add(cells, 0, |index| types[index])
    }

    /// VTK numbers the vertices and lines first, then the polygons, and then the strips.
    pub(super) fn polygonal(
        &mut self,
        vertices_and_lines: usize,
        polygons: &CellArray,
        strips: &CellArray,
    ) -> Result<()> {
        let first_strip = vertices_and_lines.saturating_add(polygons.ends.len());
        self.ghosts
            .check_counts(first_strip.saturating_add(strips.ends.len()), self.points.len())?;
        self.pass_over(vertices_and_lines);
        self.add(polygons, vertices_and_lines, |_| POLYGON)?;
        self.add(strips, first_strip, |_| STRIP)
    }

    pub(super) fn structured(&mut self, extent: Extent) -> Result<()> {
        let sizes = extent.sizes;
        if extent.points() != self.points.len() {
            let reason = format!("a grid of {sizes:?} does not have {} points", self.points.len());
            return Err(Cause::Conflict.error(reason));
        }
        self.ghosts.check_counts(extent.cells(), self.points.len())?;
        let long: Vec<_> = sizes.into_iter().filter(|&size| size != 1).collect();
        match long[..] {
            _ if self.points.is_empty() => Ok(()),
            [_, _, _] => Err(solids()),
            [columns, _] => self.quadrilaterals(extent, columns),
            _ => {
                self.pass_over(extent.cells());
                Ok(())
            }
        }
    }

    fn pass_over(&mut self, count: usize) {
        self.mesh.elements.passed_over = self.mesh.elements.passed_over.saturating_add(count);
    }

    /// The cells of a grid of one layer. Only here does VTK hide the cells round a hidden point.
    fn quadrilaterals(&mut self, extent: Extent, columns: usize) -> Result<()> {
        limits::CELLS.check(extent.cells())?;
        for cell in 0..extent.cells() {
            let first = cell + cell / (columns - 1);
            let points = [first, first + 1, first + 1 + columns, first + columns];
            let corners = points.map(|point| self.points.start + point);
            let absence = match self.ghosts.absence(cell) {
                Some(absence) => Some(absence),
                None if points.iter().any(|&point| self.ghosts.hides_point(point)) => {
                    Some(Absence::Hidden)
                }
                None if self.mesh.is_placed(extent.indices(first), corners) => Some(Absence::Ghost),
                None => None,
            };
            match absence {
                Some(absence) => self.mesh.left_out.count(absence),
                None => self.mesh.elements.polygon(corners)?,
            }
        }
        Ok(())
    }

    /// `first` is the number that VTK gives the first of these cells.
    fn add(
        &mut self,
        cells: &CellArray,
        first: usize,
        kind: impl Fn(usize) -> usize,
    ) -> Result<()> {
        let (mut start, mut nodes) = (0, Vec::new());
        for (index, &end) in cells.ends.iter().enumerate() {
            // A deleted cell keeps its points.
            let is_empty = kind(index) == EMPTY || kind(index) == POLYGON && start == end;
            let marked = self.ghosts.absence(first.saturating_add(index));
            self.renumber(cells.nodes.get(start..end), &mut nodes)
                .and_then(|()| match marked.or(is_empty.then_some(Absence::Empty)) {
                    Some(absence) => {
                        self.mesh.left_out.count(absence);
                        Ok(())
                    }
                    None => cell(&mut self.mesh.elements, kind(index), &nodes),
                })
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
        (5, 3) | (POLYGON, _) | (9 | 70, 4) => elements.polygon(nodes.iter().copied()),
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
        (5 | 8 | 9 | 22 | 23 | 28 | 30 | 34 | 36 | 69, _) => {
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
