//! The sizes past which a file is refused as `too-large`.

use crate::error::{Cause, Error, Result};

/// Cells in a mesh, or circles in a list.
pub(crate) const MAX_CELLS: usize = 20_000_000;
/// Vertices in a mesh, and corners of all its cells together.
pub(crate) const MAX_CORNERS: usize = 400_000_000;
/// Digits in a number, with its exponent written out.
pub(crate) const MAX_DIGITS: usize = 100_000;
/// Digits that the exponents of all exact numbers in a file may stand for.
pub(crate) const MAX_IMPLIED_DIGITS: usize = 200_000_000;
/// Lists and objects inside each other.
pub(crate) const MAX_NESTING: u32 = 64;

fn check(count: usize, limit: usize, noun: &str) -> Result<()> {
    if count > limit {
        return Err(Cause::PastLimit
            .error(format!("{count} {noun} are past the limit of {limit}"))
            .with_value(count));
    }
    Ok(())
}

pub(crate) fn check_cells(count: usize) -> Result<()> {
    check(count, MAX_CELLS, "cells")
}

pub(crate) fn check_circles(count: usize) -> Result<()> {
    check(count, MAX_CELLS, "circles")
}

pub(crate) fn check_vertices(count: usize) -> Result<()> {
    check(count, MAX_CORNERS, "vertices")
}

pub(crate) fn check_corners(count: usize) -> Result<()> {
    check(count, MAX_CORNERS, "corners")
}

pub(crate) fn check_values(count: usize) -> Result<()> {
    check(count, 3 * MAX_CORNERS, "values")
}

/// An empty vector with room for `count` items, or `too-large` if memory is short.
pub(crate) fn reserved<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| out_of_memory(count))?;
    Ok(items)
}

/// Appends an item, or gives `too-large` if memory is short.
#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1).map_err(|_| out_of_memory(items.len()))?;
    items.push(item);
    Ok(())
}

fn out_of_memory(count: usize) -> Error {
    Cause::OutOfMemory.error(format!("there is not enough memory for {count} values"))
}
