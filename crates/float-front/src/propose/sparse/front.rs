//! The multifrontal factorisation. Each separator is eliminated in a dense *front*, which holds it
//! and its *border*: the later nodes that it has come to be linked to.
//!
//! faer does the dense work. Its own sparse factorisation cannot be stopped at a deadline, and on
//! several threads its rounding depends on their number. Here each front is summed in one order.

use std::ops::Range;

use laguerre_exact_core::Deadline;
use rayon::prelude::*;

use super::dissection::Dissection;
use super::{Pattern, Real};

/// The pieces under a front of at least this many nodes are worth a thread each.
const SHARED: usize = 40;

/// The places that one front eliminates, and those of its border, ascending.
pub(super) struct Front {
    own: Range<usize>,
    border: Vec<u32>,
    pieces: Vec<Front>,
}

/// A front's columns of `L·D` in `L·D·Lᵀ`, each with the inverse of its pivot on the diagonal.
pub(super) struct Factor<T> {
    columns: Vec<T>,
    pieces: Vec<Factor<T>>,
}

impl Front {
    /// Appends the nodes to `order` as they are eliminated.
    pub fn numbering(dissection: Dissection, order: &mut Vec<u32>) -> Self {
        let pieces = dissection.pieces.into_iter().map(|piece| Self::numbering(piece, order));
        let (pieces, first) = (pieces.collect(), order.len());
        order.extend(dissection.separator);
        Self { own: first..order.len(), border: Vec::new(), pieces }
    }

    pub fn find_borders<'a>(&mut self, rows: &impl Fn(usize) -> &'a [u32]) {
        self.pieces.iter_mut().for_each(|piece| piece.find_borders(rows));
        let inherited = self.pieces.iter().flat_map(|piece| &piece.border).copied();
        let linked = self.own.clone().flat_map(rows).copied().chain(inherited);
        self.border = linked.filter(|&place| place as usize >= self.own.end).collect();
        self.border.sort();
        self.border.dedup();
    }

    pub fn stored_blocks(&self) -> usize {
        self.own.len() * self.len() + self.pieces.iter().map(Self::stored_blocks).sum::<usize>()
    }

    fn len(&self) -> usize {
        self.own.len() + self.border.len()
    }

    /// Where a place stands in this front.
    fn position(&self, place: u32) -> usize {
        match self.own.contains(&(place as usize)) {
            true => place as usize - self.own.start,
            false => self.own.len() + self.border.partition_point(|&other| other < place),
        }
    }

    fn unknowns(&self, block: usize) -> impl Iterator<Item = usize> {
        let places = self.own.clone().chain(self.border.iter().map(|&place| place as usize));
        places.flat_map(move |place| place * block..(place + 1) * block)
    }
}

impl<T> Default for Factor<T> {
    fn default() -> Self {
        Self { columns: Vec::new(), pieces: Vec::new() }
    }
}

impl<T: Real> Factor<T> {
    pub fn is_new(&self) -> bool {
        self.pieces.is_empty()
    }

    /// Eliminates a front and all under it, and gives what that adds to the square of its border.
    pub fn compute(
        &mut self,
        front: &Front,
        pattern: &Pattern,
        values: &[T],
        zero: &T,
        deadline: Deadline,
    ) -> Option<Vec<T>> {
        self.pieces.resize_with(front.pieces.len(), Self::default);
        let below = |(factor, piece): (&mut Self, &Front)| {
            factor.compute(piece, pattern, values, zero, deadline)
        };
        let updates: Vec<_> = match front.len() >= SHARED {
            true => self.pieces.par_iter_mut().zip(&front.pieces).map(below).collect(),
            false => self.pieces.iter_mut().zip(&front.pieces).map(below).collect::<Option<_>>(),
        }?;
        (!deadline.has_passed()).then_some(())?;

        let block = pattern.block;
        let (width, height) = (front.own.len() * block, front.len() * block);
        self.columns.clear();
        self.columns.resize(width * height, zero.clone());
        for (position, place) in front.own.clone().enumerate() {
            for (row, number) in pattern.column(place) {
                let corner = (position * height + front.position(row)) * block;
                let columns = values[number * block * block..].chunks(block).take(block);
                for (k, column) in columns.enumerate() {
                    self.columns[corner + k * height..][..block].clone_from_slice(column);
                }
            }
        }
        let rest = height - width;
        let mut update = vec![zero.clone(); rest * rest];
        for (piece, added) in front.pieces.iter().zip(updates).filter(|(_, sum)| !sum.is_empty()) {
            let firsts = piece.border.iter().map(|&place| front.position(place) * block);
            let targets: Vec<_> = firsts.flat_map(|first| first..first + block).collect();
            for (k, added) in added.chunks(targets.len()).enumerate() {
                let (column, skipped) = match targets[k].checked_sub(width) {
                    None => (&mut self.columns[targets[k] * height..][..height], 0),
                    Some(later) => (&mut update[later * rest..][..rest], width),
                };
                for (&row, value) in targets[k..].iter().zip(&added[k..]) {
                    column[row - skipped] = value.clone() + &column[row - skipped];
                }
            }
        }
        T::eliminate(&mut self.columns, [height, width], &mut update, deadline)?;
        Some(update)
    }

    pub fn solve(&self, front: &Front, block: usize, values: &mut [T]) {
        let mut own = Vec::new();
        self.forward(front, block, values, &mut own);
        self.backward(front, block, values, &mut own);
    }

    fn forward(&self, front: &Front, block: usize, values: &mut [T], own: &mut Vec<T>) {
        for (factor, piece) in self.pieces.iter().zip(&front.pieces) {
            factor.forward(piece, block, values, own);
        }
        own.clear();
        front.unknowns(block).for_each(|unknown| own.push(values[unknown].clone()));
        for (k, column) in self.columns.chunks(own.len().max(1)).enumerate() {
            let share = own[k].clone() * &column[k];
            subtract(&mut own[k + 1..], &share, &column[k + 1..]);
        }
        let mut solved = own.drain(..);
        front.unknowns(block).zip(&mut solved).for_each(|(unknown, value)| values[unknown] = value);
    }

    fn backward(&self, front: &Front, block: usize, values: &mut [T], own: &mut Vec<T>) {
        own.clear();
        front.unknowns(block).for_each(|unknown| own.push(values[unknown].clone()));
        for (k, column) in self.columns.chunks(own.len().max(1)).enumerate().rev() {
            own[k] = T::less_products(own[k].clone(), &column[k + 1..], &own[k + 1..]) * &column[k];
        }
        let unknowns = front.own.start * block..front.own.end * block;
        values[unknowns.clone()].clone_from_slice(&own[..unknowns.len()]);
        for (factor, piece) in self.pieces.iter().zip(&front.pieces) {
            factor.backward(piece, block, values, own);
        }
    }
}

#[inline]
fn subtract<T: Real>(values: &mut [T], share: &T, column: &[T]) {
    for (value, entry) in values.iter_mut().zip(column) {
        *value = value.clone() - &(share.clone() * entry);
    }
}

/// [`Real::eliminate`], one column at a time.
pub(super) fn eliminate_plainly<T: Real>(
    columns: &mut [T],
    [height, width]: [usize; 2],
    update: &mut [T],
    deadline: Deadline,
) -> Option<()> {
    for k in 0..width {
        (height < SHARED || !deadline.has_passed()).then_some(())?;
        let (column, later) = columns[k * height..].split_at_mut(height);
        column[k] = column[k].inverse_or_zero();
        for row in (k + 1..height).filter(|&row| !column[row].is_zero()) {
            let target = match row.checked_sub(width) {
                None => &mut later[(row - k - 1) * height + row..],
                Some(place) => &mut update[place * (height - width + 1)..],
            };
            subtract(target, &(column[row].clone() * &column[k]), &column[row..]);
        }
    }
    Some(())
}
