//! Cells that close up.

use std::sync::Arc;

use rayon::prelude::*;

use crate::store::Lists;
use crate::{GRAIN, Refusal};

/// An edge from `u` up to `v`. Once the cells are all wound one way, `left` runs along it in that
/// direction and `right` in the other. Which way that is does not matter to any check.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub u: usize,
    pub v: usize,
    pub left: usize,
    pub right: usize,
}

impl Edge {
    /// Its cells, ascending.
    pub fn cells(&self) -> [usize; 2] {
        [self.left.min(self.right), self.left.max(self.right)]
    }
}

/// A clone shares its memory.
#[derive(Clone)]
pub(crate) struct Surface<'a> {
    pub cells: &'a Lists,
    /// As in [`Edge`], ascending.
    edges: Arc<Vec<[u32; 4]>>,
    /// How many edges meet at each vertex.
    degrees: Arc<Vec<u32>>,
    /// Whether each cell is listed against the winding of the edges.
    backwards: Arc<Vec<bool>>,
}

/// One side of an edge: its higher end, and then twice its cell, plus one if that runs toward that end.
type Side = [u32; 2];

impl<'a> Surface<'a> {
    /// Lemma 1. Each edge belongs to exactly two cells, and all cells hang together and can be
    /// wound one way.
    pub fn closed(cells: &'a Lists, vertex_count: usize) -> Result<Self, Refusal> {
        let is_faulty =
            |ring: &[usize]| ring.len() < 3 || ring.iter().any(|&it| it >= vertex_count);
        let too_many = cells.total().max(vertex_count) > u32::MAX as usize;
        if let Some(cell) = cells.iter().position(is_faulty).or(too_many.then_some(0)) {
            return Err(Refusal::NotClosed(cell));
        }
        let (mut degrees, mut ends) = (vec![0; vertex_count], vec![0; vertex_count]);
        each_side(cells, |_, a, b| {
            degrees[a] += 1;
            ends[a.min(b)] += 1;
        });
        // The sides are filed by their lower ends. Each count becomes a start, and then an end.
        ends.iter_mut().fold(0_u32, |start, it| start + std::mem::replace(it, start));
        let mut sides: Vec<Side> = vec![[0; 2]; cells.total()];
        each_side(cells, |cell, a, b| {
            sides[ends[a.min(b)] as usize] =
                [a.max(b) as u32, (2 * cell + usize::from(a < b)) as u32];
            ends[a.min(b)] += 1;
        });

        let (mut edges, mut start) = (Vec::with_capacity(sides.len() / 2), 0);
        for (u, end) in (0..).zip(ends) {
            let own = &mut sides[std::mem::replace(&mut start, end) as usize..end as usize];
            own.sort_unstable_by_key(|it| u64::from(it[0]) << 32 | u64::from(it[1]));
            for same in own.chunk_by(|a, b| a[0] == b[0]) {
                match *same {
                    [[v, a], [_, b]] if u != v && a / 2 != b / 2 => edges.push([u, v, a, b]),
                    _ => return Err(Refusal::NotClosed(same[0][1] as usize / 2)),
                }
            }
        }
        drop(sides);

        // Two cells are wound alike if they run along their edge in opposite directions.
        let mut windings = Windings((0..cells.len() as u32).map(|cell| (cell, false)).collect());
        if let Some(edge) =
            edges.iter().find(|[.., a, b]| !windings.relate(a / 2, b / 2, a % 2 == b % 2))
        {
            return Err(Refusal::NotClosed(edge[2] as usize / 2));
        }
        let (roots, backwards): (Vec<_>, Vec<_>) =
            (0..cells.len() as u32).map(|cell| windings.find(cell)).unzip();
        if let Some(apart) =
            roots.iter().position(|&root| root != 0).or(roots.is_empty().then_some(0))
        {
            return Err(Refusal::NotClosed(apart));
        }
        edges.par_iter_mut().with_min_len(GRAIN).for_each(|[.., a, b]| {
            let forward = (*a % 2 == 1) != backwards[*a as usize / 2];
            (*a, *b) = if forward { (*a / 2, *b / 2) } else { (*b / 2, *a / 2) };
        });
        Ok(Self {
            cells,
            edges: edges.into(),
            degrees: degrees.into(),
            backwards: backwards.into(),
        })
    }

    /// Lemma 1. The cells close up, none lists a vertex twice, and their Euler number is 2.
    pub fn sphere(cells: &'a Lists, vertex_count: usize) -> Result<Self, Refusal> {
        let surface = Self::closed(cells, vertex_count)?;
        let mut last_cell = vec![u32::MAX; vertex_count];
        let repeats = cells.iter().zip(0..).any(|(corners, cell)| {
            corners.iter().any(|&vertex| std::mem::replace(&mut last_cell[vertex], cell) == cell)
        });
        let vertices = surface.degrees.iter().filter(|&&degree| degree > 0).count();
        let is_sphere = !repeats && vertices + cells.len() == surface.edges.len() + 2;
        if is_sphere { Ok(surface) } else { Err(Refusal::NotASphere) }
    }

    pub fn vertex_count(&self) -> usize {
        self.degrees.len()
    }

    /// How many edges meet at a vertex.
    #[inline]
    pub fn degree(&self, vertex: usize) -> u32 {
        self.degrees[vertex]
    }

    #[inline]
    pub fn edge(&self, place: usize) -> Edge {
        let [u, v, left, right] = self.edges[place].map(|it| it as usize);
        Edge { u, v, left, right }
    }

    /// Ascending by their ends.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        (0..self.edges.len()).map(|place| self.edge(place))
    }

    /// What `work` makes of the edges, some at a time, on all threads.
    pub fn par_chunks<T: Send>(
        &self,
        work: impl Fn(&[Edge]) -> T + Sync + Send,
    ) -> impl ParallelIterator<Item = T> {
        let chunk =
            |start: usize| (start..self.edges.len().min(start + GRAIN)).map(|it| self.edge(it));
        (0..self.edges.len())
            .into_par_iter()
            .step_by(GRAIN)
            .map(move |it| work(&chunk(it).collect::<Vec<_>>()))
    }

    /// The vertices of a cell at which three or more edges meet.
    pub fn corners(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.cells[cell].iter().copied().filter(|&vertex| self.degrees[vertex] > 2)
    }

    /// Each three vertices that follow each other round a cell, in the winding of the edges.
    pub fn bends(&self) -> impl Iterator<Item = [usize; 3]> {
        self.cells.iter().zip(&*self.backwards).flat_map(|(cell, &backwards)| {
            let steps = if backwards { [2, 1, 0] } else { [0, 1, 2] };
            (0..cell.len()).map(move |first| steps.map(|step| cell[(first + step) % cell.len()]))
        })
    }
}

/// Calls `visit` with the cell, the start and the end of every side.
#[inline]
fn each_side(cells: &Lists, mut visit: impl FnMut(usize, usize, usize)) {
    for (cell, ring) in cells.iter().enumerate() {
        ring.iter().fold(ring[ring.len() - 1], |from, &to| {
            visit(cell, from, to);
            to
        });
    }
}

/// For each cell, a lower cell or itself, and whether the two are wound differently.
struct Windings(Vec<(u32, bool)>);

impl Windings {
    /// The lowest cell known to be joined to this one, and whether they are wound differently.
    fn find(&mut self, mut cell: u32) -> (u32, bool) {
        let mut differs = false;
        while self.0[cell as usize].0 != cell {
            let (parent, first) = self.0[cell as usize];
            let (grandparent, second) = self.0[parent as usize];
            self.0[cell as usize] = (grandparent, first != second);
            (cell, differs) = (grandparent, differs != (first != second));
        }
        (cell, differs)
    }

    /// Records whether two cells are wound differently; false if the opposite is already known.
    fn relate(&mut self, a: u32, b: u32, differ: bool) -> bool {
        let ((a, a_differs), (b, b_differs)) = (self.find(a), self.find(b));
        let differ = differ ^ a_differs ^ b_differs;
        if a != b {
            self.0[a.max(b) as usize] = (a.min(b), differ);
        }
        a != b || !differ
    }
}
