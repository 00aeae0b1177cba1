//! Cells of a part that have holes, or are in several pieces.
//!
//! Such a cell comes as one ring that runs from loop to loop along bridges, each of which it walks
//! there and back. Only its vertices count for the question, so the searches get a plain ring
//! through all of them.

use std::collections::{HashMap, HashSet};

use laguerre_exact_core::{
    CellId, Cells, Defect, EdgeId, Part, Ray, Surface, Vector, VertexId, Xyz,
};

use super::hull::hull;

/// The loops of all cells. A cell in one piece has one.
#[derive(Clone, Debug)]
pub(crate) struct Pieces {
    pub loops: Cells,
    /// The cell of each loop, ascending.
    pub owners: Vec<CellId>,
}

impl Pieces {
    /// `None` unless some cell has several loops.
    pub fn of(cells: &Cells) -> Option<Self> {
        let last = cells.corners().iter().max()?;
        let (mut last_cell, mut split) = (vec![CellId::OUTER; last.index() + 1], HashMap::new());
        for cell in cells.ids() {
            let is_repeat =
                |vertex: &VertexId| std::mem::replace(&mut last_cell[vertex.index()], cell) == cell;
            if cells[cell].iter().any(is_repeat) {
                split.extend(loops(&cells[cell]).map(|loops| (cell, loops)));
            }
        }
        (!split.is_empty()).then_some(())?;
        let mut pieces = Self { loops: Cells::new(), owners: Vec::new() };
        for cell in cells.ids() {
            for ring in split.remove(&cell).unwrap_or_else(|| vec![cells[cell].to_vec()]) {
                pieces.loops.push(ring);
                pieces.owners.push(cell);
            }
        }
        Some(pieces)
    }

    /// The first cell that has several loops.
    pub fn first_split(&self) -> CellId {
        self.owners.windows(2).find(|pair| pair[0] == pair[1]).map_or(CellId(0), |pair| pair[0])
    }

    /// The numbers of the loops of each cell.
    fn by_cell(&self) -> impl Iterator<Item = Vec<CellId>> {
        let mut numbers = self.loops.ids();
        self.owners
            .chunk_by(|a, b| a == b)
            .map(move |run| numbers.by_ref().take(run.len()).collect())
    }

    /// A defect of the loops, as one of their cells.
    pub fn blame(&self, defect: Defect) -> Defect {
        let owner = |number: CellId| self.owners[number.index()];
        match defect {
            Defect::TooFewVertices(number) => Defect::TooFewVertices(owner(number)),
            Defect::FlatCell(number) => Defect::FlatCell(owner(number)),
            Defect::UnknownVertex(number, vertex) => Defect::UnknownVertex(owner(number), vertex),
            Defect::RepeatedVertex(number, vertex) => Defect::RepeatedVertex(owner(number), vertex),
            Defect::SelfCrossing(number, vertex) => Defect::SelfCrossing(owner(number), vertex),
            other => other,
        }
    }

    /// Each cell as it came: its loops, with a bridge to each from the first vertex.
    pub fn bridged(&self) -> Cells {
        let ring = |numbers: Vec<CellId>| {
            let first = &self.loops[numbers[0]];
            let visit = |&number: &CellId| {
                let ring = &self.loops[number];
                [&first[..1], ring, &ring[..1]].concat()
            };
            [first.to_vec(), numbers[1..].iter().flat_map(visit).collect()].concat()
        };
        self.by_cell().map(ring).collect::<Cells>().renamed(|vertex| vertex)
    }

    /// One ring for each cell, through each of its vertices once. `surface` is that of the loops.
    /// Each is opened at an edge of the rim if it has one, so that the cell keeps its neighbours.
    pub fn spliced(&self, surface: &Surface) -> Cells {
        let opened = |number: CellId| {
            let mut ring = surface.cells()[number].to_vec();
            let gap = surface.boundary(number).position(|edge: EdgeId| !surface.is_shared(edge));
            ring.rotate_left(gap.map_or(0, |place| place + 1));
            ring
        };
        let ring = |numbers: Vec<CellId>| match numbers[..] {
            [only] => surface.cells()[only].to_vec(),
            _ => {
                let mut seen = HashSet::new();
                numbers.into_iter().flat_map(opened).filter(|&vertex| seen.insert(vertex)).collect()
            }
        };
        self.by_cell().map(ring).collect()
    }

    /// For the exact question, where a cell of several loops is as good as the hull of its vertices.
    pub fn to_part(&self, rays: Vec<Ray>) -> Result<Part, Defect> {
        let valid =
            Part::from_rays(rays.clone(), &self.loops).map_err(|defect| self.blame(defect))?;
        let ring = |numbers: Vec<CellId>| match numbers[..] {
            [only] => Ok(self.loops[only].to_vec()),
            _ => {
                let all: Vec<_> =
                    numbers.iter().flat_map(|&one| &self.loops[one]).copied().collect();
                let too_broad = Defect::TooBroad(self.owners[numbers[0].index()]);
                hull_on_sphere(&all, &rays, Xyz::middle(&all, valid.units())).ok_or(too_broad)
            }
        };
        let cells: Vec<_> = self.by_cell().map(ring).collect::<Result<_, _>>()?;
        Part::from_rays(rays, &cells.into_iter().collect())
    }
}

/// The loops of a ring, if it has a bridge, and every bridge leads to a loop at both ends.
fn loops(listed: &[VertexId]) -> Option<Vec<Vec<VertexId>>> {
    let (mut path, mut places) = (Vec::new(), HashMap::new());
    let (mut loops, mut bridge_ends) = (Vec::new(), Vec::new());
    for &vertex in listed.iter().chain(listed.first()) {
        let place = *places.entry(vertex).or_insert(path.len());
        let closed = path.split_off(place);
        closed.iter().skip(1).for_each(|passed| _ = places.remove(passed));
        path.push(vertex);
        match closed.len() {
            0 | 1 => {}
            2 => bridge_ends.extend(closed),
            _ => loops.push(closed),
        }
    }
    let on_loops: HashSet<_> = loops.iter().flatten().collect();
    let is_bridged =
        !bridge_ends.is_empty() && bridge_ends.iter().all(|end| on_loops.contains(end));
    is_bridged.then_some(loops)
}

/// The corners of the hull of some vertices, if they are all in the open hemisphere about `middle`.
fn hull_on_sphere(vertices: &[VertexId], rays: &[Ray], middle: Xyz) -> Option<Vec<VertexId>> {
    // Any three independent vectors give a linear map, which keeps the hull.
    let [east, north] = middle.tangents();
    let frame = [east, north, middle].map(|axis| Vector::from_xyz_scaled(axis, 30));
    let seen = |vertex: &VertexId| {
        let seen = Vector(frame.each_ref().map(|axis| axis.dot(rays[vertex.index()].vector())));
        seen.0[2].sign().is_gt().then(|| Ray::new(seen).ok())?
    };
    let points: Vec<_> = vertices.iter().map(seen).collect::<Option<_>>()?;
    let places: Vec<_> = (0..vertices.len()).map(VertexId::new).collect();
    Some(hull(&places, &points).into_iter().map(|place| vertices[place.index()]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(ring: &[u32]) -> Option<Vec<Vec<u32>>> {
        let pieces = Pieces::of(&Cells::from_lists([ring]))?;
        let again = Pieces::of(&pieces.bridged()).unwrap();
        assert_eq!(again.loops, pieces.loops);
        Some(pieces.loops.iter().map(|ring| ring.iter().map(|vertex| vertex.0).collect()).collect())
    }

    #[test]
    fn only_bridges_between_loops_split_a_ring() {
        let three = split(&[0, 1, 2, 0, 3, 4, 5, 3, 0, 6, 7, 8, 8, 6]).unwrap();
        assert_eq!(three, [[0, 1, 2], [3, 4, 5], [6, 7, 8]]);
        let (padded, spike, pinched) = ([0, 1, 2, 2, 0], [0, 1, 2, 3, 2], [0, 1, 2, 0, 3, 4]);
        assert_eq!([split(&padded), split(&spike), split(&pinched)], [None, None, None]);
    }
}
