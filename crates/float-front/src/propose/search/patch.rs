//! The patches round the cells that miss.

use std::collections::BTreeMap;

use laguerre_exact_core::{CellId, GRAIN, VertexId, Xyz};
use rayon::prelude::*;

use crate::Snapped;
use crate::propose::fit::{FinePole, Meeting, Piece};
use crate::propose::layout::{Layout, inner_point};
use crate::snap::Clusters;

/// Some cells that may move, and those round them, which are held. No meeting and no tie has free
/// cells of two patches, so each can be mended by itself.
#[derive(Default)]
pub(super) struct Patch {
    /// The free cells, ascending, and then the held ones. All else is numbered by this list.
    pub cells: Vec<CellId>,
    pub free: usize,
    pub meetings: Vec<Meeting>,
    /// The number in the whole mesh of each of those.
    pub origins: Vec<usize>,
    pub ties: Vec<[CellId; 2]>,
    middles: Vec<Xyz>,
}

impl Patch {
    /// The cells within so many ties of some seeds, in clusters. `None` if they are more than `most`,
    /// or if that is all there is to reach.
    pub fn all_around(
        layout: &Layout,
        seeds: impl Iterator<Item = CellId>,
        rings: usize,
        most: usize,
    ) -> Option<Vec<Self>> {
        let mut is_free = vec![false; layout.count()];
        let mut take = |cell: &CellId| !std::mem::replace(&mut is_free[cell.index()], true);
        let (mut free, mut done) = (Vec::from_iter(seeds.filter(&mut take)), 0);
        for _ in 0..rings {
            let outermost = done..free.len();
            (!outermost.is_empty() && free.len() <= most).then_some(())?;
            done = outermost.end;
            for place in outermost {
                free.extend(layout.neighbours(free[place]).filter(&mut take));
            }
        }
        (free.len() <= most).then_some(())?;
        free.sort_unstable();
        Some(Self::clusters(layout, &free, |cell| is_free[cell.index()]))
    }

    fn clusters(
        layout: &Layout,
        free: &[CellId],
        is_free: impl Fn(CellId) -> bool + Sync,
    ) -> Vec<Self> {
        let numbered = layout.meetings().par_iter().with_min_len(GRAIN).copied().enumerate();
        let meetings: Vec<_> =
            numbered.filter(|(_, meeting)| meeting.cells.into_iter().any(&is_free)).collect();
        let mut ties = Vec::new();
        for &cell in free {
            let others = layout.neighbours(cell).filter(|&other| cell < other || !is_free(other));
            ties.extend(others.map(|other| [cell, other]));
        }
        ties.sort_unstable();
        ties.dedup();

        let mut clusters = Clusters::new(layout.count());
        let groups = meetings.iter().map(|(_, meeting)| &meeting.cells[..]);
        for cells in groups.chain(ties.iter().map(|tie| &tie[..])) {
            let mut moving =
                cells.iter().filter(|&&cell| is_free(cell)).map(|cell| VertexId(cell.0));
            let first = moving.next().unwrap_or_default();
            moving.for_each(|other| _ = clusters.join(first, other));
        }
        let mut patches = BTreeMap::<VertexId, Self>::new();
        let mut owner = |cells: &[CellId]| {
            let moving = cells.iter().copied().find(|&cell| is_free(cell)).unwrap_or_default();
            clusters.root(VertexId(moving.0))
        };
        free.iter().for_each(|&cell| patches.entry(owner(&[cell])).or_default().cells.push(cell));
        ties.iter().for_each(|&tie| patches.entry(owner(&tie)).or_default().ties.push(tie));
        for (origin, meeting) in meetings {
            let patch = patches.entry(owner(&meeting.cells)).or_default();
            patch.meetings.push(meeting);
            patch.origins.push(origin);
        }
        let mut numbers = vec![None; layout.count()];
        patches.into_values().map(|patch| patch.renumbered(layout, &mut numbers)).collect()
    }

    /// `numbers` is room for each cell's, and is left empty.
    fn renumbered(mut self, layout: &Layout, numbers: &mut [Option<CellId>]) -> Self {
        self.free = self.cells.len();
        self.cells.iter().zip(0..).for_each(|(cell, k)| numbers[cell.index()] = Some(CellId(k)));
        let named = self.meetings.iter_mut().flat_map(|meeting| &mut meeting.cells);
        for cell in named.chain(self.ties.as_flattened_mut()) {
            *cell = *numbers[cell.index()].get_or_insert_with(|| {
                self.cells.push(*cell);
                CellId::new(self.cells.len() - 1)
            });
        }
        self.cells.iter().for_each(|cell| numbers[cell.index()] = None);
        let middle = |&cell| inner_point(layout.mesh(), cell);
        Self { middles: self.cells.iter().map(middle).collect(), ..self }
    }

    /// A mesh may be graded, so each patch has its own typical edge.
    pub fn piece<'a>(&'a self, mesh: &'a Snapped) -> Piece<'a> {
        let reach = |meeting: &Meeting| {
            (mesh.unit(meeting.vertex) - self.middles[meeting.cells[0].index()]).length()
        };
        let mut reaches: Vec<_> = self.meetings.iter().map(reach).chain([0.5]).collect();
        let middle = (reaches.len() - 1) / 2;
        let edge = reaches.select_nth_unstable_by(middle, f64::total_cmp).1.min(0.5);
        let Self { meetings, ties, middles, free, .. } = self;
        Piece { mesh, meetings, ties, middles, free: *free, edge }
    }

    /// Its own among the poles of all cells.
    pub fn poles(&self, all: &[FinePole]) -> Vec<FinePole> {
        self.cells.iter().map(|cell| all[cell.index()]).collect()
    }
}
