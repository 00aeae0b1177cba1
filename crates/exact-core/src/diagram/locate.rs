//! Which region of a diagram holds a direction.

use rayon::prelude::*;

use super::Diagram;
use crate::{CellId, Cells, Ray, Vector, VertexId};

impl Diagram<'_> {
    /// The cell whose pole leads in a direction, found by climbing from `cell`. That one is kept
    /// if it ties. Panics if a cell is empty.
    pub fn leader(&self, direction: &Vector, mut cell: CellId) -> CellId {
        let surface = self.surface().expect("no cell is empty");
        let leads = |other, cell| {
            self.pole(other).direction_from(self.pole(cell)).dot(direction).sign().is_gt()
        };
        while let Some((_, next)) = surface.neighbours(cell).find(|it| leads(it.1, cell)) {
            cell = next;
        }
        cell
    }

    /// Where cells, one for each pole, leave their regions: each such cell with the one that leads
    /// at one of its vertices, and that vertex. A pole that repeats another is listed with it.
    pub fn strays(self, cells: &Cells, rays: &[Ray]) -> Vec<([CellId; 2], VertexId)> {
        let (poles, copies) = (self.poles.clone(), self.duplicates());
        let (diagram, owners) = self.compacted(cells.ids().collect());
        diagram.surface();
        let outside = |cell: CellId| {
            let place = owners.binary_search(&cell).unwrap_or_else(|next| next.saturating_sub(1));
            let (diagram, owners, poles, mut last) =
                (&diagram, &owners, &poles, CellId::new(place));
            cells[cell].iter().filter_map(move |&vertex| {
                let ray = rays[vertex.index()].vector();
                last = diagram
                    .leader(ray, if owners[place] == cell { CellId::new(place) } else { last });
                let leader = owners[last.index()];
                let lead = || diagram.pole(last).direction_from(&poles[cell.index()]).dot(ray);
                (leader != cell && lead().sign().is_gt()).then_some(([cell, leader], vertex))
            })
        };
        let mut strays: Vec<_> = cells.par_ids().flat_map_iter(outside).collect();
        strays.extend(
            copies
                .into_iter()
                .filter_map(|(copy, first)| Some(([copy, first], *cells[copy].first()?))),
        );
        strays
    }
}
