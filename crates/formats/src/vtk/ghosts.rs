//! The marks by which VTK says that a cell is no part of the mesh.

use crate::error::{Cause, Result};

/// The bits of `vtkGhostType`, from `vtkDataSetAttributes.h`. The others only describe a cell.
const DUPLICATE_CELL: u8 = 1;
const REFINED_CELL: u8 = 8;
const HIDDEN_CELL: u8 = 32;
const DUPLICATE_POINT: u8 = 1;
const HIDDEN_POINT: u8 = 2;

/// What the values of an array belong to.
#[derive(Clone, Copy)]
pub(super) enum Holder {
    Cells,
    Points,
}

/// An array of marks.
#[derive(Clone, Copy)]
pub(super) enum Marks {
    /// Bits.
    Types,
    /// Up to VTK 6.2: how many layers away from its own piece a copy lies.
    Levels,
    /// Up to VTK 6.2, in a legacy structured grid: 0 for a hidden point.
    Blanking,
}

impl Marks {
    /// How the names of the arrays begin.
    pub(super) const PREFIX: &str = "vtkGhost";

    pub(super) fn named(name: &str) -> Option<Self> {
        match name.strip_prefix(Self::PREFIX)? {
            "Type" => Some(Self::Types),
            "Levels" => Some(Self::Levels),
            _ => None,
        }
    }
}

/// Why a cell is left out.
#[derive(Clone, Copy)]
pub(super) enum Absence {
    /// Another piece owns it.
    Ghost,
    /// It is blanked, or finer cells stand in its place.
    Hidden,
    /// It has no points, or was deleted.
    Empty,
}

/// The bits of each cell and each point of a piece. A list is empty if the piece has no such marks.
#[derive(Default)]
pub(super) struct Ghosts {
    cells: Vec<u8>,
    points: Vec<u8>,
}

impl Ghosts {
    pub(super) fn add(&mut self, holder: Holder, marks: Marks, values: &[f64]) -> Result<()> {
        let (all, duplicate) = match holder {
            Holder::Cells => (&mut self.cells, DUPLICATE_CELL),
            Holder::Points => (&mut self.points, DUPLICATE_POINT),
        };
        if all.is_empty() {
            all.resize(values.len(), 0);
        }
        if all.len() != values.len() {
            return Err(Cause::Conflict.error("two arrays of ghost marks differ in length"));
        }
        for (bits, &value) in all.iter_mut().zip(values) {
            let byte = value as u8;
            if f64::from(byte) != value {
                let reason = format!("the ghost mark {value:?} is no whole number from 0 to 255");
                return Err(Cause::Malformed.error(reason).with_value(value));
            }
            *bits |= match marks {
                Marks::Types => byte,
                Marks::Levels if byte > 0 => duplicate,
                Marks::Blanking if byte == 0 => HIDDEN_POINT,
                Marks::Levels | Marks::Blanking => 0,
            };
        }
        Ok(())
    }

    /// Refuses marks that are not one for each cell, or for each point.
    pub(super) fn check_counts(&self, cells: usize, points: usize) -> Result<()> {
        for (marks, count, noun) in
            [(&self.cells, cells, "cells"), (&self.points, points, "points")]
        {
            if !marks.is_empty() && marks.len() != count {
                let reason = format!("there are {count} {noun} but {} ghost marks", marks.len());
                return Err(Cause::Conflict.error(reason));
            }
        }
        Ok(())
    }

    pub(super) fn absence(&self, cell: usize) -> Option<Absence> {
        match *self.cells.get(cell)? {
            bits if bits & DUPLICATE_CELL != 0 => Some(Absence::Ghost),
            bits if bits & (HIDDEN_CELL | REFINED_CELL) != 0 => Some(Absence::Hidden),
            _ => None,
        }
    }

    pub(super) fn hides_point(&self, point: usize) -> bool {
        self.points.get(point).is_some_and(|bits| bits & HIDDEN_POINT != 0)
    }
}

/// How many cells were left out, for each reason.
#[derive(Default)]
pub(super) struct LeftOut {
    ghost: usize,
    hidden: usize,
    empty: usize,
}

impl LeftOut {
    pub(super) fn count(&mut self, absence: Absence) {
        match absence {
            Absence::Ghost => self.ghost += 1,
            Absence::Hidden => self.hidden += 1,
            Absence::Empty => self.empty += 1,
        }
    }

    /// As in `2 ghost cells and 1 empty cell`, if there are any.
    pub(super) fn phrase(&self) -> Option<String> {
        let counts = [(self.ghost, "ghost"), (self.hidden, "hidden"), (self.empty, "empty")];
        let phrase = |(count, kind)| match count {
            0 => None,
            1 => Some(format!("1 {kind} cell")),
            _ => Some(format!("{count} {kind} cells")),
        };
        let phrases: Vec<_> = counts.into_iter().filter_map(phrase).collect();
        (!phrases.is_empty()).then(|| phrases.join(" and "))
    }
}
