//! Lemma 1 by a counting sort and a union-find structure, with no vector for each edge.

use rayon::prelude::*;

use crate::kernel::surface::Surface;
use crate::store::{GRAIN, Lists};

/// One side of an edge: its higher end, and then twice its cell, plus one if that runs toward that end.
type Side = [u32; 2];

/// The same surface as [`Surface::closed`] gives, or `None` where that refuses.
pub(super) fn closed(cells: &Lists, vertex_count: usize) -> Option<Surface<'_>> {
    Surface::are_polygons(cells, vertex_count).ok()?;
    let (mut degrees, mut ends) = (vec![0; vertex_count], vec![0; vertex_count]);
    each_side(cells, |_, a, b| {
        degrees[a] += 1;
        ends[a.min(b)] += 1;
    });
    // The sides are filed by their lower ends. Each count becomes a start, and then an end.
    ends.iter_mut().fold(0_u32, |start, count| start + std::mem::replace(count, start));
    let mut sides: Vec<Side> = vec![[0; 2]; cells.total()];
    each_side(cells, |cell, a, b| {
        sides[ends[a.min(b)] as usize] = [a.max(b) as u32, (2 * cell + usize::from(a < b)) as u32];
        ends[a.min(b)] += 1;
    });

    let (mut edges, mut start) = (Vec::with_capacity(sides.len() / 2), 0);
    for (u, end) in (0..).zip(ends) {
        let own = &mut sides[std::mem::replace(&mut start, end) as usize..end as usize];
        own.sort_unstable_by_key(|side| u64::from(side[0]) << 32 | u64::from(side[1]));
        for same in own.chunk_by(|a, b| a[0] == b[0]) {
            match *same {
                [[v, a], [_, b]] if u != v && a / 2 != b / 2 => edges.push([u, v, a, b]),
                _ => return None,
            }
        }
    }
    drop(sides);

    // Two cells are wound alike if they run along their edge in opposite directions.
    let mut windings = Windings((0..cells.len() as u32).map(|cell| (cell, false)).collect());
    edges.iter().all(|[.., a, b]| windings.relate(a / 2, b / 2, a % 2 == b % 2)).then_some(())?;
    let against_first = |cell| Some(windings.find(cell)).filter(|found| found.0 == 0);
    let backwards = (0..cells.len() as u32).map(against_first).map(|found| Some(found?.1));
    let backwards: Vec<bool> = backwards.collect::<Option<_>>()?;
    edges.par_iter_mut().with_min_len(GRAIN).for_each(|[.., a, b]| {
        let forward = (*a % 2 == 1) != backwards[*a as usize / 2];
        (*a, *b) = if forward { (*a / 2, *b / 2) } else { (*b / 2, *a / 2) };
    });
    Some(Surface {
        cells,
        edges: edges.into(),
        degrees: degrees.into(),
        backwards: backwards.into(),
    })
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
