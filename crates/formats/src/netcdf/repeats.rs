//! The cells that a grid in rows and columns stores twice.
//!
//! A grid that goes round the sphere may have a halo: columns that repeat those at its other side.
//! A tripolar grid is also sewn to itself along its last row, the fold, where a half turn about a
//! pivot takes each cell to its copy. With the pivot on a corner (NEMO's F-point) whole rows
//! repeat. With it in a cell (a T-point), half of that cell's row repeats the other half too.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use laguerre_float_front::{FloatMesh, Mesh};

use super::dataset::Variable;
use super::lattice::{Lattice, WIDEST_HALO};
use super::outline::{Likeness, Outline, selected};

/// The fewest columns that go round the sphere.
const SHORTEST_PERIOD: usize = 3;
/// The last rows that may hold copies: a halo of two, and the row of the pivots.
pub(super) const FOLDED_ROWS: usize = 3;
/// How many cells of such a row are looked for elsewhere. Several, as some may be at a pivot or
/// have no true corners.
const PROBES: usize = 8;

/// The shape that a variable such as SCRIP's `grid_dims` states, with the columns first.
pub(super) fn stated_shape(sizes: Option<Variable>) -> Option<Lattice> {
    let sizes = sizes.filter(|sizes| sizes.count() == 2)?;
    let [columns, rows] = sizes.dataset.aside(|| sizes.entries()).ok()?.try_into().ok()?;
    Some(Lattice { rows: rows as usize, columns: columns as usize })
}

/// The mesh with each cell once, if its cells lie row by row in this shape.
pub(super) fn without_repeats(mesh: Mesh, shape: Option<Lattice>, notes: &mut Vec<String>) -> Mesh {
    let Mesh::Float(mut mesh) = mesh else { return mesh };
    // A grid of one row is a list, in which a repeat is a fault.
    let is_grid =
        |shape: &Lattice| shape.count() == mesh.cells.len() && shape.rows.min(shape.columns) > 1;
    let Some(shape) = shape.filter(is_grid) else { return Mesh::Float(mesh) };

    let mut view = View::of(&mesh, shape);
    for noun in ["column", "row"] {
        let (halo, unlike) = view.halo();
        // A halo is shared between the two sides, or else is the last column.
        view.columns = view.columns.start + halo / 2..view.columns.end - halo.div_ceil(2);
        if halo > 0 {
            let what = if halo == 1 {
                format!("1 {noun} that repeats another")
            } else {
                format!("{halo} {noun}s that repeat others")
            };
            notes.push(dropped(&format!("a halo of {what}"), unlike));
        }
        view = view.transposed();
    }
    let copies = view.across_fold();
    if !copies.is_empty() {
        let unlike = copies.values().filter(|&&is_exact| !is_exact).count();
        let what = format!("{} cells that repeat others across the tripolar fold", copies.len());
        notes.push(dropped(&what, unlike));
    }
    let count = view.rows.len() * view.columns.len() - copies.len();
    if count < shape.count() {
        let places = Lattice { rows: view.rows.len(), columns: view.columns.len() }.places();
        let cells = places.map(|(row, column)| view.cell(row, column));
        let kept: Vec<_> = cells.filter(|cell| !copies.contains_key(cell)).collect();
        mesh.cells = mesh.cells.selected(&kept);
        mesh.centres = mesh.centres.map(|all| selected(&all, kept.iter().copied()));
        notes.push(format!("numbered the {count} cells that remain from 0"));
    }
    Mesh::Float(mesh)
}

fn dropped(what: &str, unlike: usize) -> String {
    match unlike {
        0 => format!("dropped {what}"),
        _ => format!("dropped {what}; the file gives {unlike} of these cells other corners"),
    }
}

/// Whether pairs of cells show that a line of the grid is a copy. A quarter may differ: a model
/// never computes on its copies, and files often have wrong ones at the grid's corners. One pair
/// proves nothing, since it has no direction.
fn is_copy(pairs: impl Iterator<Item = Likeness>) -> bool {
    let (mut same, mut different) = (0_usize, 0_usize);
    for likeness in pairs {
        same += usize::from(likeness == Likeness::Same);
        different += usize::from(likeness == Likeness::Different);
    }
    same >= 2 && same >= 3 * different
}

/// Some of a grid's rows and columns, perhaps exchanged or upside down.
#[derive(Clone)]
struct View<'a> {
    mesh: &'a FloatMesh,
    rows: Range<usize>,
    columns: Range<usize>,
    /// How far apart in the file two rows are, and two columns.
    strides: [usize; 2],
    upside_down: bool,
}

impl<'a> View<'a> {
    fn of(mesh: &'a FloatMesh, Lattice { rows, columns }: Lattice) -> Self {
        Self { mesh, rows: 0..rows, columns: 0..columns, strides: [columns, 1], upside_down: false }
    }

    fn transposed(&self) -> Self {
        let [down, across] = self.strides;
        Self {
            rows: self.columns.clone(),
            columns: self.rows.clone(),
            strides: [across, down],
            ..*self
        }
    }

    fn flipped(&self) -> Self {
        Self { upside_down: true, ..self.clone() }
    }

    /// The number in the file of a cell of the view.
    fn cell(&self, row: usize, column: usize) -> usize {
        let row = if self.upside_down { self.rows.end - 1 - row } else { self.rows.start + row };
        row * self.strides[0] + (self.columns.start + column) * self.strides[1]
    }

    fn outline(&self, row: usize, column: usize) -> Outline {
        Outline::of(self.mesh, self.cell(row, column))
    }

    /// How many columns at the end repeat those at the start, and how many of their cells have
    /// other corners than the originals.
    fn halo(&self) -> (usize, usize) {
        let count = self.columns.len();
        let pairs = |column: usize, period: usize| {
            let rows = 0..self.rows.len();
            rows.map(move |row| [column - period, column].map(|at| self.outline(row, at)))
        };
        let repeats = |column, period| {
            is_copy(pairs(column, period).map(|[original, copy]| original.likeness(&copy)))
        };
        let mut periods = count.saturating_sub(WIDEST_HALO).max(SHORTEST_PERIOD)..count;
        let period = periods.find(|&period| (period..count).all(|column| repeats(column, period)));
        let Some(period) = period else { return (0, 0) };
        let all = (period..count).flat_map(|column| pairs(column, period));
        (count - period, all.filter(|[original, copy]| !original.shares_corners(copy)).count())
    }

    /// The copies across the fold, and whether each has the corners of its original. A file may
    /// have been transposed or turned upside down, so the fold is at the rim that has most copies.
    fn across_fold(&self) -> BTreeMap<usize, bool> {
        let views = [self.clone(), self.flipped(), self.transposed(), self.transposed().flipped()];
        let found = views.iter().map(|view| Rim::of(view).copies());
        found
            .reduce(|best, next| if next.len() > best.len() { next } else { best })
            .unwrap_or_default()
    }
}

/// A half turn of the grid. The rows of a cell and its image add up to the first number, and their
/// columns to the second.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HalfTurn(usize, usize);

/// The last rows of a view: those that may be copies, and their originals.
struct Rim {
    shape: Lattice,
    /// The number in the file, and the outline, of each cell.
    cells: Vec<(usize, Outline)>,
    /// Whether the last column lies beside the first.
    closed: bool,
}

impl Rim {
    fn of(view: &View) -> Self {
        let shape =
            Lattice { rows: view.rows.len().min(2 * FOLDED_ROWS), columns: view.columns.len() };
        let first = view.rows.len() - shape.rows;
        let cell =
            |(row, column)| (view.cell(first + row, column), view.outline(first + row, column));
        let cells: Vec<_> = shape.places().map(cell).collect();
        // Only the first row is asked, since the ends of the others may meet across the fold.
        let closed =
            shape.columns >= SHORTEST_PERIOD && cells[0].1.touches(&cells[shape.columns - 1].1);
        Self { shape, cells, closed }
    }

    fn copies(&self) -> BTreeMap<usize, bool> {
        let mut copies = BTreeMap::new();
        for turn in self.likely_turns().into_iter().filter(|&turn| self.is_fold(turn)) {
            for (place, original) in self.last_rows().flat_map(|row| self.images(turn, row)) {
                let (cell, outline) = &self.cells[place];
                if original < place {
                    copies.insert(*cell, self.cells[original].1.shares_corners(outline));
                } else if outline.is_flat() {
                    // The cell round a pivot is its own copy, and its opposite corners coincide.
                    copies.insert(*cell, true);
                }
            }
        }
        copies
    }

    fn last_rows(&self) -> Range<usize> {
        self.shape.rows.saturating_sub(FOLDED_ROWS)..self.shape.rows
    }

    fn likeness(&self, original: usize, copy: usize) -> Likeness {
        self.cells[original].1.likeness(&self.cells[copy].1)
    }

    /// The half turns that take a cell of the last rows to an earlier one that is the same.
    fn likely_turns(&self) -> BTreeSet<HalfTurn> {
        let mut turns = BTreeSet::new();
        for row in self.last_rows() {
            for column in (1..=PROBES).map(|probe| (self.shape.columns - 1) * probe / PROBES) {
                let probe = self.shape.at(row, column);
                let mut earlier = self.shape.places().take(probe);
                let original = earlier
                    .find(|&(j, i)| self.likeness(self.shape.at(j, i), probe) == Likeness::Same);
                turns.extend(original.map(|(j, i)| HalfTurn(row + j, column + i)));
            }
        }
        turns
    }

    fn is_fold(&self, turn: HalfTurn) -> bool {
        self.last_rows().any(|row| {
            let pairs = self.images(turn, row).filter(|(place, original)| original < place);
            is_copy(pairs.map(|(place, original)| self.likeness(original, place)))
        })
    }

    /// The positions of a row's cells and of their images, where the image comes no later.
    fn images(&self, turn: HalfTurn, row: usize) -> impl Iterator<Item = (usize, usize)> {
        let (HalfTurn(row_sum, column_sum), count) = (turn, self.shape.columns);
        (0..count).filter_map(move |column| {
            let opposite = match self.closed {
                true => (column_sum + count - column) % count,
                false => column_sum.checked_sub(column).filter(|&opposite| opposite < count)?,
            };
            let place = self.shape.at(row, column);
            let image = self.shape.at(row_sum.checked_sub(row)?, opposite);
            (image <= place).then_some((place, image))
        })
    }
}
