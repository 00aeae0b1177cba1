//! Typed numbers for vertices, cells and edges, and the lists of corners that make cells.

use std::fmt;
use std::ops::{Index, Range};

use rayon::prelude::*;
use serde::Serialize;

use crate::{GRAIN, par_map};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The item at this position. Panics past `u32::MAX`.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("fewer than 2^32 items"))
            }

            /// The position, for indexing.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` items, for a loop on all threads.
            pub fn par_range(count: usize) -> impl IndexedParallelIterator<Item = Self> + Clone {
                crate::stop::checkpoint();
                (0..count).into_par_iter().with_min_len(GRAIN).map(Self::new)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(out)
            }
        }
    };
}

id! {
    /// A vertex, numbered from 0 in input order.
    VertexId
}
id! {
    /// A cell, numbered from 0 in input order.
    CellId
}
id! {
    /// One side of an edge: it runs from a corner of a cell to that cell's next corner.
    EdgeId
}

impl CellId {
    /// All that lies beyond the rim of a [`Surface`](crate::Surface). It indexes nothing.
    pub const OUTER: Self = Self(u32::MAX);
}

/// Each item of a cycle with the next, and the last with the first.
#[inline]
pub fn sides<T: Copy>(cycle: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    (0..cycle.len()).map(|k| [cycle[k], *cycle.get(k + 1).unwrap_or(&cycle[0])])
}

/// Each cell's vertices, stored in one flat array. Nothing about them is checked yet.
///
/// ```
/// use laguerre_exact_core::{CellId, Cells, VertexId};
///
/// let cells = Cells::from_lists([[0, 1, 2], [2, 1, 3]]);
/// assert_eq!(cells[CellId(1)][2], VertexId(3));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cells {
    starts: Vec<u32>,
    corners: Vec<VertexId>,
}

impl Cells {
    /// No cells.
    pub fn new() -> Self {
        Self { starts: vec![0], corners: Vec::new() }
    }

    /// Cells from lists of vertex numbers.
    pub fn from_lists<L: AsRef<[u32]>>(lists: impl IntoIterator<Item = L>) -> Self {
        let mut cells = Self::new();
        for list in lists {
            cells.push(list.as_ref().iter().copied().map(VertexId));
        }
        cells
    }

    /// Appends a cell. Panics past `u32::MAX` corners in all.
    #[inline]
    pub fn push(&mut self, corners: impl IntoIterator<Item = VertexId>) {
        self.corners.extend(corners);
        self.starts.push(EdgeId::new(self.corners.len()).0);
    }

    /// The number of cells.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there are no cells.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The cells' numbers.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = CellId> + Clone + use<> {
        (0..self.len()).map(CellId::new)
    }

    /// The cells' numbers, for a loop on all threads.
    pub fn par_ids(&self) -> impl IndexedParallelIterator<Item = CellId> + Clone + use<> {
        CellId::par_range(self.len())
    }

    /// The ends of every cell's edges, in the order of [`Self::corners`].
    pub fn sides(&self) -> impl Iterator<Item = [VertexId; 2]> + Clone {
        self.iter().flat_map(sides)
    }

    /// Each cell's corners.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[VertexId]> + Clone {
        self.ids().map(|cell| &self[cell])
    }

    /// The corners of all cells, one cell after another.
    pub fn corners(&self) -> &[VertexId] {
        &self.corners
    }

    /// The cells with each vertex renamed, and without corners that then repeat the one before.
    pub fn renamed(&self, mut name: impl FnMut(VertexId) -> VertexId) -> Self {
        let (mut renamed, mut corners) = (Self::new(), Vec::new());
        for cell in self.iter() {
            corners.extend(cell.iter().map(|&vertex| name(vertex)));
            corners.dedup();
            if corners.len() > 1 && corners.first() == corners.last() {
                corners.pop();
            }
            renamed.push(corners.drain(..));
        }
        renamed
    }

    /// The cells that have a corner.
    pub fn without_empty(&self) -> Self {
        self.iter().filter(|cell| !cell.is_empty()).map(|cell| cell.iter().copied()).collect()
    }

    /// The cells at these positions.
    pub fn selected(&self, positions: &[usize]) -> Self {
        // Each step is a loop of its own, so that many of its cache misses overlap.
        let lists = par_map(positions, |&cell| &self[CellId::new(cell)]);
        Self::filled(lists.iter().map(|list| list.len()), |cell, corners| {
            corners.copy_from_slice(lists[cell.index()]);
        })
    }

    /// Cells of these lengths, which all threads fill in.
    pub(crate) fn filled(
        lengths: impl Iterator<Item = usize>,
        fill: impl Fn(CellId, &mut [VertexId]) + Sync,
    ) -> Self {
        let (mut starts, mut total) = (vec![0], 0);
        starts.extend(lengths.map(|length| {
            total += length;
            EdgeId::new(total).0
        }));
        let mut corners: Vec<_> = VertexId::par_range(total).collect();
        let (count, mut rest) = (starts.len() - 1, &mut corners[..]);
        let run = |first: usize| {
            let ends = &starts[first..=count.min(first + GRAIN)];
            Some((first, ends, rest.split_off_mut(..(ends[ends.len() - 1] - ends[0]) as usize)?))
        };
        let runs: Vec<_> = (0..count).step_by(GRAIN).filter_map(run).collect();
        runs.into_par_iter().for_each(|(first, ends, own)| {
            for (cell, pair) in (first..).map(CellId::new).zip(ends.windows(2)) {
                fill(cell, &mut own[(pair[0] - ends[0]) as usize..(pair[1] - ends[0]) as usize]);
            }
        });
        Self { starts, corners }
    }

    /// Where a cell's corners stand in [`Self::corners`].
    #[inline]
    pub(crate) fn range(&self, cell: CellId) -> Range<usize> {
        self.starts[cell.index()] as usize..self.starts[cell.index() + 1] as usize
    }

    /// Makes a cell start at another of its corners.
    #[inline]
    pub(crate) fn rotate(&mut self, cell: CellId, first: usize) {
        let range = self.range(cell);
        self.corners[range].rotate_left(first);
    }

    pub(crate) fn reverse(&mut self, cell: CellId) {
        let range = self.range(cell);
        self.corners[range].reverse();
    }
}

impl Default for Cells {
    fn default() -> Self {
        Self::new()
    }
}

impl<Corners: IntoIterator<Item = VertexId>> FromIterator<Corners> for Cells {
    fn from_iter<I: IntoIterator<Item = Corners>>(lists: I) -> Self {
        let mut cells = Self::new();
        lists.into_iter().for_each(|corners| cells.push(corners));
        cells
    }
}

impl Index<CellId> for Cells {
    type Output = [VertexId];

    #[inline]
    fn index(&self, cell: CellId) -> &[VertexId] {
        &self.corners[self.range(cell)]
    }
}
