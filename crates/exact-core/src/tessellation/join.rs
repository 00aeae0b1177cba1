//! Builds a [`Surface`]: pairs the cells' sides, winds the cells alike, and adds the outer face.

use std::collections::VecDeque;
use std::iter;

use rayon::prelude::*;

use super::sides::Sides;
use super::surface::{OuterSide, Surface};
use crate::parallel::both;
use crate::{CellId, Cells, Defect, EdgeId, GRAIN, Xyz, par_map, sides};

impl Surface {
    /// Joins cells that close up into a surface like a sphere's. They may come in either winding;
    /// cell 0 keeps its own. Vertices that no cell lists are allowed, and have degree zero.
    pub fn new(cells: Cells, vertex_count: usize) -> Result<Self, Defect> {
        Self::join(cells, vertex_count, false)
    }

    /// Like [`Self::new`], but an edge may have only one cell. The cells may then fall into pieces,
    /// and the first cell of each piece keeps its winding.
    pub fn with_rim(cells: Cells, vertex_count: usize) -> Result<Self, Defect> {
        Self::join(cells, vertex_count, true)
    }

    /// Joins any cells that are each well formed, wound anticlockwise as far as floats can tell.
    /// If they overlap so that no surface has them, no edge is joined, and all of them are rim.
    pub fn of_part(mut cells: Cells, units: &[Xyz]) -> Result<Self, Defect> {
        let is_clockwise = |&cell: &CellId| {
            let exists = cells[cell].iter().all(|vertex| vertex.index() < units.len());
            exists && Xyz::winding(&cells[cell], units) < 0.0
        };
        let clockwise: Vec<_> = cells.par_ids().filter(is_clockwise).collect();
        clockwise.into_iter().for_each(|cell| cells.reverse(cell));
        Self::of_wound_part(cells, units.len())
    }

    /// The same for cells that are wound already. It is not part of the API.
    #[doc(hidden)]
    pub fn of_wound_part(cells: Cells, vertex_count: usize) -> Result<Self, Defect> {
        Self::with_rim(cells.clone(), vertex_count).or_else(|_| {
            let (degrees, owners) = (count_corners(&cells, vertex_count)?, owners(&cells));
            let (twins, leaving) =
                ((0..owners.len()).map(EdgeId::new).collect(), leaving(&cells, vertex_count));
            let mut surface = Self { cells, owners, outer: Vec::new(), twins, degrees, leaving };
            surface.add_outer_face();
            Ok(surface)
        })
    }

    fn join(cells: Cells, vertex_count: usize, may_be_open: bool) -> Result<Self, Defect> {
        let (counted, sides) = both(
            cells.corners().len(),
            || Ok::<_, Defect>((count_corners(&cells, vertex_count)?, owners(&cells))),
            || Sides::of(&cells, vertex_count),
        );
        let ((degrees, owners), (outer, twins, leaving)) = (counted?, Default::default());
        let mut surface = Self { cells, owners, outer, twins, degrees, leaving };
        surface.twins = sides.twins(may_be_open).map_err(|(side, count)| {
            let defect = if count == 1 { Defect::OpenEdge } else { Defect::CrowdedEdge };
            defect(surface.left(side), surface.tail(side), surface.head(side))
        })?;
        surface.reverse(&surface.cells_wound_backwards()?);
        surface.add_outer_face();
        surface.check_shape()?;
        Ok(surface)
    }

    /// The same surface with every cell wound the other way.
    pub fn reversed(mut self) -> Self {
        for (side, edge) in self.outer.drain(..).zip(self.twins.split_off(self.owners.len())) {
            self.degrees[side.tail.index()] -= 1;
            self.twins[edge.index()] = edge;
        }
        self.reverse(&vec![true; self.cells.len()]);
        self.add_outer_face();
        self
    }

    fn open_sides(&self) -> impl Iterator<Item = EdgeId> {
        (0..self.owners.len()).map(EdgeId::new).filter(|&edge| self.twin(edge) == edge)
    }

    /// For each cell, whether it is wound against the first cell of its piece.
    fn cells_wound_backwards(&self) -> Result<Vec<bool>, Defect> {
        // The cell across each side, and in the lowest bit whether it runs along it the same way.
        let link = |edge: EdgeId| {
            self.right(edge).0 << 1 | u32::from(self.tail(edge) == self.tail(self.twin(edge)))
        };
        let links: Vec<_> = EdgeId::par_range(self.owners.len()).map(link).collect();
        let (mut backwards, mut pending) = (vec![None; self.cells.len()], VecDeque::new());
        let mut has_rim = None;
        for first in self.cells.ids() {
            if backwards[first.index()].is_none() {
                if first.0 > 0 && !*has_rim.get_or_insert_with(|| self.open_sides().any(|_| true)) {
                    return Err(Defect::Disconnected(first));
                }
                backwards[first.index()] = Some(false);
                pending.push_back((first, false));
            }
            while !pending.is_empty() {
                // Fetching a batch first lets its cache misses overlap.
                let batch = pending.drain(..pending.len().min(GRAIN));
                let rings: Vec<_> = batch.map(|it| (it, &links[self.cells.range(it.0)])).collect();
                let mut steps = Vec::new();
                for (from, ring) in rings {
                    steps.extend(ring.iter().map(|&link| (from, link)));
                }
                for ((cell, flipped), link) in steps {
                    let (neighbour, wanted) = (CellId(link >> 1), flipped ^ (link & 1 == 1));
                    match backwards[neighbour.index()] {
                        None => pending.push_back((neighbour, wanted)),
                        Some(known) if known == wanted || neighbour == cell => continue,
                        Some(_) => return Err(Defect::OneSided(neighbour)),
                    }
                    backwards[neighbour.index()] = Some(wanted);
                }
            }
        }
        Ok(backwards.into_iter().flatten().collect())
    }

    fn reverse(&mut self, chosen: &[bool]) {
        if chosen.contains(&true) {
            // Turning a list round turns its edges round too, except the one that closes it.
            let mut places: Vec<_> = (0..self.twins.len()).map(EdgeId::new).collect();
            for cell in self.cells.ids().filter(|cell| chosen[cell.index()]) {
                let range = self.cells.range(cell);
                places[range.start..range.end - 1].reverse();
                self.cells.reverse(cell);
            }
            self.twins = par_map(&places, |&old| places[self.twin(old).index()]);
        }
        self.leaving = leaving(&self.cells, self.degrees.len());
    }

    /// Gives each open side a twin. At a vertex, each fan of cells runs from an open side that leaves
    /// to one that arrives, and the outer face leads from there to the next fan.
    fn add_outer_face(&mut self) {
        let onward = |&edge: &EdgeId| {
            Some(self.twin(self.previous(edge))).filter(|&next| next != self.previous(edge))
        };
        let fan = |first| {
            let last = iter::successors(Some(first), onward).last().unwrap_or(first);
            (self.tail(first), first, self.previous(last))
        };
        let mut fans: Vec<_> = self.open_sides().map(fan).collect();
        for &(_, edge, _) in &fans {
            self.twins[edge.index()] = EdgeId::new(self.twins.len());
            self.twins.push(edge);
        }
        self.outer = vec![OuterSide::default(); fans.len()];
        fans.sort_unstable();
        for [(tail, _, arrives), (_, leaves, _)] in fans.chunk_by(|a, b| a.0 == b.0).flat_map(sides)
        {
            let (previous, next) = (self.twin(leaves), self.twin(arrives));
            let [before, after] = [previous, next].map(|side| side.index() - self.owners.len());
            self.outer[before].next = next;
            (self.outer[after].tail, self.outer[after].previous) = (tail, previous);
            self.degrees[tail.index()] += 1;
        }
    }

    fn check_shape(&self) -> Result<(), Defect> {
        // A ring has at least two edges, so a vertex with two rings has at least four.
        for vertex in self.vertices().filter(|&vertex| self.degree(vertex) >= 4) {
            if self.spokes(vertex).skip(1).any(|edge| edge == self.leaving[vertex.index()]) {
                return Err(Defect::PinchedVertex(vertex));
            }
        }
        let euler =
            (self.vertices().count() + self.cells.len()) as i64 - self.twins.len() as i64 / 2;
        if euler == 2 || !self.outer.is_empty() { Ok(()) } else { Err(Defect::NotASphere(euler)) }
    }
}

fn owners(cells: &Cells) -> Vec<CellId> {
    let mut owners = Vec::with_capacity(cells.corners().len());
    cells.ids().for_each(|cell| owners.extend(iter::repeat_n(cell, cells[cell].len())));
    owners
}

/// For each vertex, the last edge that starts there.
fn leaving(cells: &Cells, vertex_count: usize) -> Vec<EdgeId> {
    let mut leaving = vec![EdgeId(0); vertex_count];
    for (edge, vertex) in cells.corners().iter().enumerate() {
        leaving[vertex.index()] = EdgeId::new(edge);
    }
    leaving
}

/// How many cells list each vertex, once every list is known to be well formed.
fn count_corners(cells: &Cells, vertex_count: usize) -> Result<Vec<u32>, Defect> {
    if cells.is_empty() {
        return Err(Defect::NoCells);
    }
    let mut seen = vec![(0_u32, CellId::OUTER); vertex_count];
    for cell in cells.ids() {
        if cells[cell].len() < 3 {
            return Err(Defect::TooFewVertices(cell));
        }
        for &vertex in &cells[cell] {
            let (count, last) =
                seen.get_mut(vertex.index()).ok_or(Defect::UnknownVertex(cell, vertex))?;
            if *last == cell {
                return Err(Defect::RepeatedVertex(cell, vertex));
            }
            (*count, *last) = (*count + 1, cell);
        }
    }
    Ok(seen.into_iter().map(|(count, _)| count).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::VertexId;
    use crate::{Diagram, Pole, Vector};
    use proptest::prelude::*;

    /// The rules of a half-edge structure, on the cells' sides and on the outer face's.
    fn assert_sound(surface: &Surface) {
        for edge in (0..surface.twins.len()).map(EdgeId::new) {
            let (twin, next) = (surface.twin(edge), surface.next(edge));
            assert!(twin != edge && surface.twin(twin) == edge && surface.previous(next) == edge);
            assert_eq!([surface.head(twin), surface.tail(twin)], surface.ends(edge));
            assert_eq!(surface.left(next), surface.left(edge));
            assert_eq!(surface.spokes(surface.tail(edge)).filter(|&it| it == edge).count(), 1);
        }
        let spokes = surface.vertices().map(|vertex| surface.degree(vertex)).sum::<usize>();
        assert_eq!(spokes, 2 * (surface.edges().count() + surface.rim().count()));
        assert_eq!(surface.rim().count(), surface.cells().open_edges().len());
    }

    #[test]
    fn a_rim_excuses_no_other_defect() {
        let defect =
            |cells: &[[u32; 3]]| Surface::with_rim(Cells::from_lists(cells), 6).unwrap_err();
        let band = [[0, 1, 2], [1, 2, 3], [2, 3, 4], [3, 4, 0], [4, 0, 1]];
        assert!(matches!(defect(&band), Defect::OneSided(_)));
        assert!(matches!(defect(&[[0, 1, 2], [0, 1, 3], [0, 1, 4]]), Defect::CrowdedEdge(..)));
        assert_eq!(defect(&[[0, 1, 2], [2, 1, 0], [0, 3, 4]]), Defect::PinchedVertex(VertexId(0)));
        let two_spheres = [[0, 1, 2], [2, 1, 0], [3, 4, 5], [5, 4, 3]];
        assert_eq!(defect(&two_spheres), Defect::Disconnected(CellId(2)));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]
        /// Small poles share faces, so the cells often meet at a corner only.
        #[test]
        fn any_cells_of_a_diagram_make_a_sound_surface(
            poles in prop::collection::vec([-3..4_i64, -3..4, -3..4], 6..30),
            [kept, turned] in any::<[u32; 2]>(),
        ) {
            let poles: Vec<_> = poles.into_iter().map(|it| Pole::from(Vector::from(it))).collect();
            let whole = Diagram::of(&poles).unwrap().to_tessellation();
            let chosen = whole.cells().iter().zip(0..).filter(|(_, k)| (kept | 1) >> k & 1 == 1);
            let mut cells: Cells = chosen.map(|(cell, _)| cell.iter().copied()).collect();
            cells.ids().filter(|cell| turned >> cell.0 & 1 == 1).for_each(|it| cells.reverse(it));
            let surface = Surface::with_rim(cells.clone(), whole.rays().len()).unwrap();
            prop_assert_eq!(Surface::new(cells, whole.rays().len()).is_ok(), surface.rim().len() == 0);
            assert_sound(&surface);
            assert_sound(&surface.reversed());
        }
    }
}
