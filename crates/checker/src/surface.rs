//! Cells that close up.

use rayon::prelude::*;

use crate::Refusal;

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

pub(crate) struct Surface<'a> {
    pub cells: &'a [Vec<usize>],
    /// Ascending by their ends.
    pub edges: Vec<Edge>,
    /// How many edges meet at each vertex.
    pub degrees: Vec<usize>,
    /// Whether each cell is listed against the winding of the edges.
    backwards: Vec<bool>,
}

impl<'a> Surface<'a> {
    /// Lemma 1. Each edge belongs to exactly two cells, and all cells hang together and can be
    /// wound one way.
    pub fn closed(cells: &'a [Vec<usize>], vertex_count: usize) -> Result<Self, Refusal> {
        let (mut sides, mut degrees) = (Vec::new(), vec![0; vertex_count]);
        for (cell, corners) in cells.iter().enumerate() {
            if corners.len() < 3 || corners.iter().any(|&vertex| vertex >= vertex_count) {
                return Err(Refusal::NotClosed(cell));
            }
            corners.iter().for_each(|&vertex| degrees[vertex] += 1);
            let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
            sides.extend(pairs.map(|(&a, &b)| ([a.min(b), a.max(b)], cell, a < b)));
        }
        sides.par_sort_unstable();

        // Two cells are wound alike if they run along their edge in opposite directions.
        let mut windings = Windings((0..cells.len()).map(|cell| (cell, false)).collect());
        for same in sides.chunk_by(|a, b| a.0 == b.0) {
            match *same {
                [([u, v], a, a_ascends), (_, b, b_ascends)]
                    if u != v && a != b && windings.relate(a, b, a_ascends == b_ascends) => {}
                _ => return Err(Refusal::NotClosed(same[0].1)),
            }
        }
        let (roots, backwards): (Vec<_>, Vec<_>) =
            (0..cells.len()).map(|cell| windings.find(cell)).unzip();
        if let Some(apart) =
            roots.iter().position(|&root| root != 0).or(cells.is_empty().then_some(0))
        {
            return Err(Refusal::NotClosed(apart));
        }
        let edge = |pair: &[([usize; 2], usize, bool)]| {
            let (([u, v], a, ascends), (_, b, _)) = (pair[0], pair[1]);
            let [left, right] = if ascends != backwards[a] { [a, b] } else { [b, a] };
            Edge { u, v, left, right }
        };
        Ok(Self { cells, edges: sides.chunks(2).map(edge).collect(), degrees, backwards })
    }

    /// Lemma 1. The cells close up, none lists a vertex twice, and their Euler number is 2.
    pub fn sphere(cells: &'a [Vec<usize>], vertex_count: usize) -> Result<Self, Refusal> {
        let surface = Self::closed(cells, vertex_count)?;
        let mut last_cell = vec![usize::MAX; vertex_count];
        let repeats = cells.iter().enumerate().any(|(cell, corners)| {
            corners.iter().any(|&vertex| std::mem::replace(&mut last_cell[vertex], cell) == cell)
        });
        let vertices = surface.degrees.iter().filter(|&&degree| degree > 0).count();
        let is_sphere = !repeats && vertices + cells.len() == surface.edges.len() + 2;
        if is_sphere { Ok(surface) } else { Err(Refusal::NotASphere) }
    }

    /// The vertices of a cell at which three or more edges meet.
    pub fn corners(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.cells[cell].iter().copied().filter(|&vertex| self.degrees[vertex] > 2)
    }

    /// Each three vertices that follow each other round a cell, in the winding of the edges.
    pub fn bends(&self) -> impl Iterator<Item = [usize; 3]> {
        self.cells.iter().zip(&self.backwards).flat_map(|(cell, &backwards)| {
            let steps = if backwards { [2, 1, 0] } else { [0, 1, 2] };
            (0..cell.len()).map(move |first| steps.map(|step| cell[(first + step) % cell.len()]))
        })
    }
}

/// For each cell, a lower cell or itself, and whether the two are wound differently.
struct Windings(Vec<(usize, bool)>);

impl Windings {
    /// The lowest cell known to be joined to this one, and whether they are wound differently.
    fn find(&mut self, mut cell: usize) -> (usize, bool) {
        let mut differs = false;
        while self.0[cell].0 != cell {
            let (parent, first) = self.0[cell];
            let (grandparent, second) = self.0[parent];
            self.0[cell] = (grandparent, first != second);
            (cell, differs) = (grandparent, differs != (first != second));
        }
        (cell, differs)
    }

    /// Records whether two cells are wound differently; false if the opposite is already known.
    fn relate(&mut self, a: usize, b: usize, differ: bool) -> bool {
        let ((a, a_differs), (b, b_differs)) = (self.find(a), self.find(b));
        let differ = differ ^ a_differs ^ b_differs;
        if a != b {
            self.0[a.max(b)] = (a.min(b), differ);
        }
        a != b || !differ
    }
}
