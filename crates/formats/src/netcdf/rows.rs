//! Variables that hold one row for each cell: of vertex numbers, or of corner positions.

use std::ops::Range;

use laguerre_exact_core::{CellId, Cells};
use laguerre_float_front::Mesh;

use super::coordinates::{angles, zipped};
use super::dataset::Variable;
use super::lattice::Lattice;
use super::padding::{Marked, blank_corners};
use crate::circles::Unit;
use crate::error::{Cause, Place, Result};
use crate::limits;
use crate::mesh::CellsBuilder;
use crate::number::to_whole;

/// Where the rows lie among a variable's values.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    cells: usize,
    width: usize,
    /// Whether the cells run along the last dimension.
    transposed: bool,
}

impl Layout {
    /// Corners run along the last dimension, unless that is `cell_dimension`. Where no dimension
    /// has that name, a table with a few long rows is taken to be transposed.
    pub(super) fn of(variable: Variable, cell_dimension: Option<&str>) -> Result<Self> {
        let (sizes, names) = (variable.sizes(), variable.dimension_names());
        let single = sizes.iter().take_while(|&&size| size == 1).count();
        let [first, .., last] = sizes[single.min(sizes.len().saturating_sub(2))..] else {
            return Err(variable
                .error(Cause::Malformed, "expected a dimension of cells and one of corners"));
        };
        let transposed = match names
            .iter()
            .position(|name| cell_dimension.is_some_and(|it| it.eq_ignore_ascii_case(name)))
        {
            Some(position) => position + 1 == names.len(),
            None => (3..=12).contains(&first) && last > 4 * first,
        };
        let width = if transposed { first } else { last };
        let empty = || variable.error(Cause::Missing, "its cells have no corners");
        let cells = variable.count().checked_div(width).ok_or_else(empty)?;
        limits::CELLS
            .check(cells)
            .and_then(|()| limits::CORNERS.check(variable.count()))
            .map_err(|error| variable.place(error))?;
        Ok(Self { cells, width, transposed })
    }

    fn row(self, cell: usize) -> impl Iterator<Item = usize> {
        let (start, step) =
            if self.transposed { (cell, self.cells) } else { (cell * self.width, 1) };
        (0..self.width).map(move |corner| start + corner * step)
    }
}

/// The rows and columns of the cells whose corners a variable lists, if they lie along two of its
/// dimensions.
pub(super) fn grid_shape(variable: Variable, cell_dimension: Option<&str>) -> Option<Lattice> {
    let layout = Layout::of(variable, cell_dimension).ok()?;
    let long: Vec<_> = variable.sizes().into_iter().filter(|&size| size != 1).collect();
    match (&long[..], layout.transposed) {
        (&[_, rows, columns], true) | (&[rows, columns, _], false) => {
            Some(Lattice { rows, columns })
        }
        _ => None,
    }
}

fn note_padding(padding: usize, notes: &mut Vec<String>) {
    if padding > 0 {
        notes.push(format!("dropped {padding} entries of padding"));
    }
}

/// A mesh in which each cell lists the positions of its own corners.
pub(super) fn corner_lists(
    variables: [Variable; 2],
    cell_dimension: Option<&str>,
    unit: Option<Unit>,
    notes: &mut Vec<String>,
) -> Result<Mesh> {
    let layout = Layout::of(variables[0], cell_dimension)?;
    let mut listed = zipped(variables)?;
    blank_corners(&mut listed, variables, unit);
    let (mut points, mut cells) = (limits::reserved(listed.len())?, CellsBuilder::default());
    for cell in 0..layout.cells {
        // With only one coordinate missing, a corner is damaged rather than padding.
        let corners = layout.row(cell).map(|at| listed[at]);
        for point in corners.filter(|point| !point.iter().all(|angle| angle.is_nan())) {
            points.push(point);
            cells.corner(points.len() - 1, points.len())?;
        }
        cells.close()?;
    }
    note_padding(listed.len() - points.len(), notes);
    angles(points, variables[0], unit, notes).mesh(cells.finish())
}

/// The vertex numbers of cells, as a file stores them.
pub(super) struct Connectivity<'a> {
    variable: Variable<'a>,
    entries: Vec<f64>,
    /// `None` for rows that follow each other with no padding.
    layout: Option<Layout>,
    /// The number of corners of each cell.
    counts: Option<Vec<f64>>,
    marked: Marked,
}

impl<'a> Connectivity<'a> {
    /// Reads a table, or a flat list with `counts`. The limits are checked first.
    pub(super) fn read(
        variable: Variable<'a>,
        counts: Option<Variable>,
        cell_dimension: Option<&str>,
    ) -> Result<Self> {
        let mut cell_dimension = cell_dimension;
        if let Some(counts) = counts {
            limits::CELLS.check(counts.count()).map_err(|error| counts.place(error))?;
            cell_dimension = counts.dimension_names().last().copied();
        }
        limits::CORNERS.check(variable.count()).map_err(|error| variable.place(error))?;
        let flat = counts.is_some() && variable.sizes().len() == 1;
        let layout = if flat { None } else { Some(Layout::of(variable, cell_dimension)?) };
        if let (Some(counts), Some(layout)) = (counts, layout)
            && counts.count() != layout.cells
        {
            return Err(counts.error(
                Cause::Conflict,
                format!("expected a count for each of {} cells", layout.cells),
            ));
        }
        let counts = counts.map(|counts| counts.entries()).transpose()?;
        Ok(Self {
            variable,
            entries: variable.entries()?,
            layout,
            counts,
            marked: Marked::of(variable),
        })
    }

    /// Whether the numbers can only count from 1: the last is there, and 0 is not
    /// or is marked as padding.
    pub(super) fn must_start_at_one(&self, vertices: usize) -> bool {
        self.entries.contains(&(vertices as f64))
            && (self.marked.is_invalid(0.0) || !self.entries.contains(&0.0))
    }

    /// The cells, from vertex numbers that start at `first`.
    pub(super) fn cells(
        &self,
        first: f64,
        vertices: usize,
        notes: &mut Vec<String>,
    ) -> Result<Cells> {
        let count = self.layout.map(|layout| layout.cells).or(self.counts.as_ref().map(Vec::len));
        let (mut cells, mut row, mut start) = (CellsBuilder::default(), Vec::new(), 0);
        let numbers = first..first + vertices as f64;
        let blank = |entry: &mut f64| {
            if !numbers.contains(entry) && self.marked.holds(*entry) {
                *entry = f64::NAN;
            }
        };
        self.check_valid_range(&numbers)?;
        for cell in 0..count.unwrap_or(0) {
            self.row(cell, &mut start, &mut row)
                .map(|()| row.iter_mut().for_each(blank))
                .and_then(|()| self.add(&row, first, vertices, &mut cells))
                .map_err(|error| self.variable.place(error.at(Place::Cell(CellId::new(cell)))))?;
        }
        let cells = cells.finish();
        let is_corner = |&entry: &f64| entry >= first && !self.marked.holds(entry);
        if self.layout.is_none() && self.entries[start..].iter().any(is_corner) {
            return Err(self
                .variable
                .error(Cause::Conflict, "it lists more corners than the cells' counts add up to"));
        }
        note_padding(self.entries.len() - cells.corners().len(), notes);
        Ok(cells)
    }

    /// A valid range that leaves out vertices in use is wrong, and is passed over. But one such
    /// number that only ever ends rows may as well be padding.
    fn check_valid_range(&self, numbers: &Range<f64>) -> Result<()> {
        let disputed = |entry: f64| self.marked.is_invalid(entry) && numbers.contains(&entry);
        let mut found = self.entries.iter().copied().filter(|&it| disputed(it));
        let Some(number) = found.next() else { return Ok(()) };
        let ends_rows = |layout: Layout| {
            (0..layout.cells).all(|cell| {
                let row = layout.row(cell).map(|at| self.entries[at]);
                row.skip_while(|&it| it != number).all(|it| it == number)
            })
        };
        if self.counts.is_none()
            && found.all(|it| it == number)
            && self.layout.is_some_and(ends_rows)
        {
            let reason = format!(
                "{number} is the number of a vertex, but outside the valid range; make it the \
                 _FillValue if it is padding, or else widen the range"
            );
            return Err(self.variable.error(Cause::Conflict, reason).with_value(number));
        }
        self.variable.note_broken_range();
        Ok(())
    }

    /// Puts a cell's entries in `row`. In a flat list they begin at `start`, which moves on.
    fn row(&self, cell: usize, start: &mut usize, row: &mut Vec<f64>) -> Result<()> {
        let room = self.layout.map_or(self.entries.len() - *start, |layout| layout.width);
        let count = self.counts.as_ref().map_or(Ok(room), |counts| to_whole(counts[cell]))?;
        if count > room {
            return Err(
                Cause::Conflict.error(format!("it has {count} corners but room for {room}"))
            );
        }
        row.clear();
        match self.layout {
            Some(layout) => row.extend(layout.row(cell).take(count).map(|at| self.entries[at])),
            None => {
                row.extend(&self.entries[*start..][..count]);
                *start += count;
            }
        }
        Ok(())
    }

    /// Fill values are padding anywhere; numbers below the first are padding at a row's end.
    fn add(
        &self,
        row: &[f64],
        first: f64,
        vertices: usize,
        cells: &mut CellsBuilder,
    ) -> Result<()> {
        let length = row.iter().rposition(|&entry| entry >= first).map_or(0, |last| last + 1);
        for &entry in row[..length].iter().filter(|entry| !entry.is_nan()) {
            if !(0.0..vertices as f64).contains(&(entry - first)) {
                if Some(entry) == self.variable.number("polygon_break_value") {
                    return Err(Cause::Unsupported.error("it is made of several polygons"));
                }
                let reason = format!(
                    "there is no vertex {entry:?}: the file has {vertices}, from {first:?}"
                );
                return Err(Cause::OutOfRange.error(reason).with_value(entry));
            }
            cells.corner(to_whole(entry - first)?, vertices)?;
        }
        cells.close()
    }
}
