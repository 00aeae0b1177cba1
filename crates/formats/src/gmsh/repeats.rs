//! The copies of an element that stand for its physical groups.
//!
//! MSH 2 lists an element once for each group that it is in, and backwards for a group that holds
//! its surface reversed. Gmsh takes the copies for elements when it opens such a file, so they
//! live on in whatever it then saves, MSH 4 included.

use laguerre_exact_core::{Cells, VertexId};

use crate::error::Result;
use crate::limits;

/// The physical groups that one copy of an element is in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Groups {
    #[default]
    None,
    One(u32),
    Several,
}

impl Groups {
    /// The same groups and one more. A negative tag is that of a group which holds it reversed.
    pub(super) fn with(self, tag: i32) -> Self {
        match self {
            _ if tag == 0 => self,
            Self::None => Self::One(tag.unsigned_abs()),
            _ => Self::Several,
        }
    }
}

/// What the file says of a polygon, beside its nodes.
#[derive(Clone, Copy)]
pub(super) struct Listing {
    pub(super) surface: i32,
    pub(super) groups: Groups,
}

/// A polygon, walked from its least vertex towards the lesser neighbour, as all its copies are.
struct Walk<'a> {
    cell: usize,
    ring: &'a [VertexId],
    start: usize,
    backward: bool,
}

impl<'a> Walk<'a> {
    fn new(cell: usize, ring: &'a [VertexId]) -> Self {
        let count = ring.len();
        let start = (0..count).min_by_key(|&place| ring[place]).unwrap_or(0);
        let backward = ring[(start + count - 1) % count] < ring[(start + 1) % count];
        Self { cell, ring, start, backward }
    }

    fn vertices(&self) -> impl Iterator<Item = VertexId> {
        let count = self.ring.len();
        let stride = if self.backward { count - 1 } else { 1 };
        (0..count).map(move |step| self.ring[(self.start + step * stride) % count])
    }
}

/// The positions of the later copies, ascending. A polygon that repeats for no reason of groups is
/// a fault of the mesh, and stays.
pub(super) fn find(cells: &Cells, listings: &[Listing]) -> Result<Vec<usize>> {
    if listings.iter().all(|listing| listing.groups == Groups::None) {
        return Ok(Vec::new());
    }
    let mut walks = limits::reserved(cells.len())?;
    walks.extend(cells.iter().enumerate().map(|(cell, ring)| Walk::new(cell, ring)));
    walks.sort_by(|one, other| one.vertices().cmp(other.vertices()));
    let mut repeats = Vec::new();
    for copies in walks.chunk_by(|one, other| one.vertices().eq(other.vertices())) {
        let (first, later) = (&copies[0], &copies[1..]);
        if later.iter().any(|copy| is_for_a_group(first, copy, listings)) {
            repeats.extend(later.iter().map(|copy| copy.cell));
        }
    }
    repeats.sort_unstable();
    Ok(repeats)
}

fn is_for_a_group(first: &Walk, copy: &Walk, listings: &[Listing]) -> bool {
    let (original, repeat) = (listings[first.cell], listings[copy.cell]);
    let same_surface = original.surface == repeat.surface;
    match repeat.groups {
        groups if groups != original.groups => true,
        Groups::None => false,
        // One group may hold a surface both ways round.
        Groups::One(_) => same_surface && first.backward != copy.backward,
        Groups::Several => same_surface,
    }
}
