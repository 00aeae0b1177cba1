//! The sizes past which a file is refused as `too-large`.

use laguerre_exact_core::internal::room_for;

use crate::error::{Cause, Error, Result};

/// Digits in a number, with its exponent written out.
pub(crate) const MAX_DIGITS: usize = 100_000;
/// Digits that the exponents of all exact numbers in a file may stand for.
pub(crate) const MAX_IMPLIED_DIGITS: usize = 200_000_000;
/// Lists and objects inside each other.
pub(crate) const MAX_NESTING: u32 = 64;

/// The most that there may be of something, and its name.
#[derive(Clone, Copy)]
pub(crate) struct Limit(usize, &'static str);

pub(crate) const CELLS: Limit = Limit(100_000_000, "cells");
pub(crate) const CIRCLES: Limit = Limit(CELLS.0, "circles");
/// Of all cells together.
pub(crate) const CORNERS: Limit = Limit(2_000_000_000, "corners");
pub(crate) const VERTICES: Limit = Limit(CORNERS.0, "vertices");
pub(crate) const VALUES: Limit = Limit(2 * CORNERS.0, "values");

impl Limit {
    #[inline]
    pub(crate) fn check(self, count: usize) -> Result<()> {
        let Self(limit, noun) = self;
        let reason = || format!("{count} {noun} are past the limit of {limit}");
        if count > limit { Err(Cause::PastLimit.error(reason()).with_value(count)) } else { Ok(()) }
    }
}

/// An empty vector with room for `count` items, or `too-large` if memory is short.
pub(crate) fn reserved<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    room_for(count.saturating_mul(size_of::<T>()) as u64)?;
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
