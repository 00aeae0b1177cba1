//! Cells that close up.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use crate::refusal::Refusal;
use crate::store::{GRAIN, Lists, sides};

/// An edge from `u` up to `v`. Once the cells are all wound as cell 0 is, `left` runs along it in
/// that direction and `right` in the other. Which way that is does not matter to any check.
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
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Surface<'a> {
    pub cells: &'a Lists,
    /// As in [`Edge`], ascending.
    pub edges: Arc<Vec<[u32; 4]>>,
    /// How many edges meet at each vertex.
    pub degrees: Arc<Vec<u32>>,
    /// Whether each cell is listed against the winding of the edges.
    pub backwards: Arc<Vec<bool>>,
}

impl<'a> Surface<'a> {
    /// Lemma 1. Each edge belongs to exactly two cells, and all cells hang together and can be
    /// wound one way.
    pub fn closed(cells: &'a Lists, vertex_count: usize) -> Result<Self, Refusal> {
        Self::are_polygons(cells, vertex_count)?;
        // The cells of each edge, and whether each runs toward its higher end.
        let mut users = BTreeMap::<[usize; 2], Vec<(usize, bool)>>::new();
        let mut degrees = vec![0; vertex_count];
        for (cell, ring) in cells.iter().enumerate() {
            for [from, to] in sides(ring) {
                users.entry([from.min(to), from.max(to)]).or_default().push((cell, from < to));
                degrees[from] += 1;
            }
        }
        for (&[u, v], users) in &users {
            if u == v || users.len() != 2 || users[0].0 == users[1].0 {
                return Err(Refusal::NotClosed(users[0].0));
            }
        }

        // Two cells are wound alike if they run along their edge in opposite directions.
        let (mut backwards, mut pending) = (vec![None; cells.len()], vec![(0, false)]);
        while let Some((cell, wanted)) = pending.pop() {
            match backwards[cell].replace(wanted) {
                Some(known) if known == wanted => continue,
                Some(_) => return Err(Refusal::NotClosed(cell)),
                None => {}
            }
            for [from, to] in sides(&cells[cell]) {
                let others =
                    users[&[from.min(to), from.max(to)]].iter().filter(|one| one.0 != cell);
                pending.extend(others.map(|&(other, up)| (other, wanted != (up == (from < to)))));
            }
        }
        let reached = |cell: usize| backwards[cell].ok_or(Refusal::NotClosed(cell));
        let backwards = (0..cells.len()).map(reached).collect::<Result<Vec<_>, _>>()?;

        let edge = |(&[u, v], users): (&[usize; 2], &Vec<(usize, bool)>)| {
            let ((first, up), (second, _)) = (users[0], users[1]);
            let [left, right] =
                if up != backwards[first] { [first, second] } else { [second, first] };
            [u, v, left, right].map(|number| number as u32)
        };
        let edges = Arc::new(users.iter().map(edge).collect());
        Ok(Self { cells, edges, degrees: degrees.into(), backwards: backwards.into() })
    }

    /// There is a cell, each has three or more vertices that exist, and 32 bits can count them all.
    pub fn are_polygons(cells: &Lists, vertex_count: usize) -> Result<(), Refusal> {
        if cells.len() == 0 || u32::try_from(cells.total().max(vertex_count)).is_err() {
            return Err(Refusal::NotClosed(0));
        }
        let is_faulty =
            |ring: &[usize]| ring.len() < 3 || ring.iter().any(|&vertex| vertex >= vertex_count);
        cells.iter().position(is_faulty).map_or(Ok(()), |cell| Err(Refusal::NotClosed(cell)))
    }

    /// Lemma 1. No cell lists a vertex twice, and the Euler number is 2.
    pub fn sphere(self) -> Result<Self, Refusal> {
        let mut last_cell = vec![u32::MAX; self.vertex_count()];
        let repeats = self.cells.iter().zip(0..).any(|(corners, cell)| {
            corners.iter().any(|&vertex| std::mem::replace(&mut last_cell[vertex], cell) == cell)
        });
        let vertices = self.degrees.iter().filter(|&&degree| degree > 0).count();
        let is_sphere = !repeats && vertices + self.cells.len() == self.edges.len() + 2;
        if is_sphere { Ok(self) } else { Err(Refusal::NotASphere) }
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
        let [u, v, left, right] = self.edges[place].map(|number| number as usize);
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
        let chunk = |start: usize| {
            (start..self.edges.len().min(start + GRAIN)).map(|place| self.edge(place))
        };
        (0..self.edges.len())
            .into_par_iter()
            .step_by(GRAIN)
            .map(move |start| work(&chunk(start).collect::<Vec<_>>()))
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
