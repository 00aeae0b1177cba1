//! The edges of cells that close up.

use rayon::prelude::*;

use crate::Refusal;

/// An edge from `u` to `v`. Once the cells are all wound one way, `left` runs along it in that
/// direction and `right` in the other. Which way that is does not matter to any check.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub u: usize,
    pub v: usize,
    pub left: usize,
    pub right: usize,
}

/// The edges, if each belongs to exactly two cells and all cells can be wound one way.
pub(crate) fn edges(cells: &[Vec<usize>], vertex_count: usize) -> Result<Vec<Edge>, Refusal> {
    let mut sides = Vec::new();
    for (cell, corners) in cells.iter().enumerate() {
        if corners.len() < 3 || corners.iter().any(|&vertex| vertex >= vertex_count) {
            return Err(Refusal::NotClosed(cell));
        }
        let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
        sides.extend(pairs.map(|(&a, &b)| ([a.min(b), a.max(b)], cell, a < b)));
    }
    sides.par_sort_unstable();

    // Two cells are wound alike if they run along their edge in opposite directions.
    let mut windings = Windings((0..cells.len()).map(|cell| (cell, false)).collect());
    for same in sides.chunk_by(|a, b| a.0 == b.0) {
        match *same {
            [(_, a, a_ascends), (_, b, b_ascends)]
                if a != b && windings.relate(a, b, a_ascends == b_ascends) => {}
            _ => return Err(Refusal::NotClosed(same[0].1)),
        }
    }
    if let Some(apart) =
        (0..cells.len()).find(|&cell| windings.find(cell).0 != 0).or(cells.is_empty().then_some(0))
    {
        return Err(Refusal::NotClosed(apart));
    }
    let edge = |pair: &[([usize; 2], usize, bool)]| {
        let (([u, v], a, ascends), (_, b, _)) = (pair[0], pair[1]);
        if ascends != windings.find(a).1 {
            Edge { u, v, left: a, right: b }
        } else {
            Edge { u, v, left: b, right: a }
        }
    };
    Ok(sides.chunks(2).map(edge).collect())
}

/// How many edges meet at each vertex.
pub(crate) fn degrees(edges: &[Edge], vertex_count: usize) -> Vec<usize> {
    let mut degrees = vec![0; vertex_count];
    edges.iter().flat_map(|edge| [edge.u, edge.v]).for_each(|vertex| degrees[vertex] += 1);
    degrees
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
