//! Which region of a diagram holds a direction.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{Diagram, Fan};
use crate::{CellId, Cells, EdgeId, GRAIN, Ray, Vector, VertexId, spatial_order};

/// Enough runs of climbs to keep the threads of most machines busy.
const MOST_RUNS: usize = 32;

impl Diagram<'_> {
    /// The cell whose pole leads in a direction, found by climbing from `cell`. That one is kept
    /// if it ties. Panics if a cell is empty.
    pub fn leader(&self, direction: &Vector, mut cell: CellId) -> CellId {
        while let Some(next) = self.leading_neighbour(direction, cell) {
            cell = next;
        }
        cell
    }

    /// Whether cells, one for each pole, all lie in their regions.
    pub(crate) fn holds(&self, cells: &Cells, rays: &[Ray]) -> bool {
        let is_inside = |cell: CellId| {
            let mut directions = cells[cell].iter().map(|vertex| rays[vertex.index()].vector());
            directions.all(|direction| self.leading_neighbour(direction, cell).is_none())
        };
        self.surface().is_some() && cells.par_ids().all(is_inside)
    }

    /// Where cells, one for each pole, leave their regions: each such cell with the one that leads
    /// at one of its vertices, and that vertex. A pole that repeats another is listed with it.
    pub fn strays(self, cells: &Cells, rays: &[Ray]) -> Vec<([CellId; 2], VertexId)> {
        let (poles, copies) = (self.poles.clone(), self.duplicates());
        let (diagram, owners) = self.compacted(cells.ids().collect());
        diagram.surface();
        // Each vertex that its cell's region may not hold, with a place to climb from.
        let doubtful = |cell: CellId| {
            let (diagram, place) = (&diagram, owners.binary_search(&cell));
            cells[cell].iter().filter_map(move |&vertex| {
                let ray = rays[vertex.index()].vector();
                let start = match place {
                    Ok(own) => diagram.leading_neighbour(ray, CellId::new(own))?,
                    Err(next) => CellId::new(next.saturating_sub(1)),
                };
                Some((cell, vertex, start))
            })
        };
        let doubtful: Vec<_> = cells.par_ids().flat_map_iter(doubtful).collect();
        let ray = |place: usize| rays[doubtful[place].1.index()].vector();
        let leaders = diagram.leaders(doubtful.len(), |place| (ray(place), doubtful[place].2));
        let stray = |(place, leader): (usize, CellId)| {
            let (cell, vertex, _) = doubtful[place];
            let lead = diagram.pole(leader).direction_from(&poles[cell.index()]).dot(ray(place));
            lead.sign().is_gt().then(|| ([cell, owners[leader.index()]], vertex))
        };
        let mut strays: Vec<_> = leaders.into_par_iter().filter_map(stray).collect();
        strays.extend(
            copies
                .into_iter()
                .filter_map(|(copy, first)| Some(([copy, first], *cells[copy].first()?))),
        );
        strays
    }

    /// Each number below `count`, ascending, with the leader in its direction. A climb starts from the
    /// cell given, or from the leader in a near direction if that is ahead of it. So the many cells
    /// round one vertex do not each climb the whole way.
    fn leaders<'r>(
        &self,
        count: usize,
        query: impl Fn(usize) -> (&'r Vector, CellId) + Sync,
    ) -> Vec<(usize, CellId)> {
        let climb = |run: &[usize]| {
            let mut found: Vec<(usize, CellId)> = Vec::with_capacity(run.len());
            for &place in run {
                let (direction, start) = query(place);
                let last = found.last().map(|&(_, leader)| leader);
                let start =
                    last.filter(|&last| self.leads(direction, last, start)).unwrap_or(start);
                found.push((place, self.leader(direction, start)));
            }
            found
        };
        let order = spatial_order(count, |place| query(place).0.unit());
        // The first climb of a run may be long, so there are few runs. Threads have no say in them.
        let runs = order.par_chunks(count.div_ceil(MOST_RUNS).max(GRAIN));
        let mut leaders: Vec<_> = runs.flat_map_iter(climb).collect();
        leaders.par_sort_unstable();
        leaders
    }

    /// A neighbour whose pole is strictly ahead of a cell's own in a direction, if there is one.
    fn leading_neighbour(&self, direction: &Vector, cell: CellId) -> Option<CellId> {
        let surface = self.surface().expect("no cell is empty");
        let mut others = surface.boundary(cell).map(|edge| surface.right(edge));
        if others.len() <= Fan::LEAST_EDGES {
            return others.find(|&other| self.leads(direction, other, cell));
        }
        let place = self.fans()[&cell].exit(direction)?;
        Some(surface.right(EdgeId::new(self.cells.range(cell).start + place)))
    }

    fn leads(&self, direction: &Vector, ahead: CellId, behind: CellId) -> bool {
        self.pole(ahead).direction_from(self.pole(behind)).dot(direction).sign().is_gt()
    }

    /// They are made on one thread, since others may be waiting for the lock.
    fn fans(&self) -> &BTreeMap<CellId, Fan> {
        self.fans.get_or_init(|| {
            let large = self.cells.ids().filter(|&cell| self.cells[cell].len() > Fan::LEAST_EDGES);
            large.map(|cell| (cell, Fan::of(self, cell))).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Pole;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]
        /// The first pole has a region of 41 edges, unless the others hide some.
        #[test]
        fn strays_are_those_of_a_search_through_all_poles(
            others in prop::collection::vec([-9..9_i64, -9..9, -60..-9], 0..4),
            points in prop::collection::vec([-9..9_i64, -9..9, 1..40], 45),
        ) {
            let parabola = (-20..=20).map(|x| [4 * x, x * x - 100, -50]);
            let poles = [[0, 0, 0]].into_iter().chain(parabola).chain(others).map(Vector::from);
            let poles: Vec<_> = poles.map(Pole::from).collect();
            let rays: Vec<_> = points.into_iter().map(|point| Ray::new(point.into()).unwrap()).collect();
            let cells = Cells::from_lists((0..poles.len() as u32).map(|cell| [cell, 0, 44]));
            let diagram = Diagram::of(&poles).unwrap();
            prop_assume!(diagram.duplicates().is_empty());
            let height = |cell: CellId, vertex: VertexId| poles[cell.index()].numerator().dot(rays[vertex.index()].vector());
            let top = |vertex| cells.ids().map(|cell| height(cell, vertex)).max().unwrap();
            let corners = cells.ids().flat_map(|cell| cells[cell].iter().map(move |&vertex| (cell, vertex)));
            let beaten: Vec<_> = corners.filter(|&(cell, vertex)| height(cell, vertex) < top(vertex)).collect();
            let strays = diagram.strays(&cells, &rays);
            prop_assert!(strays.iter().all(|&([_, leader], vertex)| height(leader, vertex) == top(vertex)));
            prop_assert_eq!(Vec::from_iter(strays.into_iter().map(|([cell, _], vertex)| (cell, vertex))), beaten);
        }
    }
}
