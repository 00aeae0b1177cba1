//! What lies across each edge of a diagram, for far less than its [`Surface`](crate::Surface) costs.

use std::ops::Range;

use rayon::prelude::*;

use super::Diagram;
use super::fine::FinePoles;
use crate::{CellId, GRAIN, VertexId, Xyz, sides};

/// The neighbours of each region, and the folds to them.
pub struct Borders<'a> {
    diagram: &'a Diagram<'a>,
    /// The cell across each side, in the order of the cells' corners.
    across: Vec<CellId>,
    fine: Option<FinePoles>,
}

impl<'a> Borders<'a> {
    /// Those of a diagram, which may have empty cells. Its [units](Diagram::units) are worked out too.
    pub fn of(diagram: &'a Diagram<'a>) -> Self {
        let cells = diagram.cells();
        let mut across = vec![CellId::OUTER; cells.corners().len()];
        let mut rest = &mut across[..];
        let run = |first: usize| {
            let end = cells.len().min(first + GRAIN);
            let [from, to] = [first, end - 1].map(|cell| cells.range(CellId::new(cell)));
            Some((first..end, from.start, rest.split_off_mut(..to.end - from.start)?))
        };
        let runs: Vec<_> = (0..cells.len()).step_by(GRAIN).filter_map(run).collect();
        let fill = |(run, start, own): (Range<usize>, usize, &mut [CellId])| {
            let ring = |cell| sides(&cells[cell]).map(move |ends| (cell, ends));
            let mut unnamed = Vec::new();
            for (place, (cell, [u, v])) in run.map(CellId::new).flat_map(ring).enumerate() {
                match named_neighbour(diagram, cell, [u, v]) {
                    Some(other) => own[place] = other,
                    None => unnamed.push(([u.min(v), u.max(v)], start + place, cell)),
                }
            }
            unnamed
        };
        // If one side of an edge is not named, neither is the other.
        let mut unnamed: Vec<_> = runs.into_par_iter().flat_map_iter(fill).collect();
        unnamed.par_sort_unstable();
        for &[(_, first, left), (_, second, right)] in unnamed.as_chunks().0 {
            (across[first], across[second]) = (right, left);
        }
        let fine = diagram.fine_poles();
        diagram.units.get_or_init(|| diagram.units_by(fine.as_ref()));
        Self { diagram, across, fine }
    }

    /// The cell across the edge that starts at each vertex of a region.
    #[inline]
    pub fn neighbours(&self, cell: CellId) -> &[CellId] {
        &self.across[self.diagram.cells().range(cell)]
    }

    /// The direction of the first pole from the second, within the error of
    /// [`Vector::unit`](crate::Vector::unit).
    #[inline]
    pub fn fold(&self, cell: CellId, other: CellId) -> Xyz {
        let exactly = || self.diagram.pole(cell).direction_from(self.diagram.pole(other)).unit();
        self.fine.as_ref().and_then(|fine| fine.direction(other, cell)).unwrap_or_else(exactly)
    }
}

/// The cell across an edge, if the corners at both its ends name both its cells.
#[inline]
fn named_neighbour(diagram: &Diagram, cell: CellId, [u, v]: [VertexId; 2]) -> Option<CellId> {
    let (first, second) = (diagram.corners().get(u.index())?, diagram.corners().get(v.index())?);
    (first.contains(&cell) && second.contains(&cell)).then_some(())?;
    first.iter().copied().find(|other| *other != cell && second.contains(other))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Pole, Vector};
    use proptest::prelude::*;

    fn assert_as_on_the_surface(poles: &[Pole]) {
        let Some(diagram) = Diagram::of(poles) else { return };
        let (diagram, _) = diagram.compacted((0..poles.len()).map(CellId::new).collect());
        let (borders, surface) = (Borders::of(&diagram), diagram.surface().unwrap());
        for cell in diagram.cells().ids() {
            let others: Vec<_> = surface.neighbours(cell).map(|(_, other)| other).collect();
            assert_eq!(borders.neighbours(cell), others);
            let truth = diagram.pole(cell).direction_from(diagram.pole(others[0])).unit();
            assert!((borders.fold(cell, others[0]) - truth).length() < 1e-15);
        }
    }

    #[test]
    fn a_large_grid_has_the_neighbours_of_its_surface() {
        let lifted = |[x, y]: [i64; 2]| Vector::from([x, y, -x * x - y * y]).into();
        assert_as_on_the_surface(&Vec::from_iter((0..1500).map(|k| lifted([k % 40, k / 40]))));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]
        /// Small poles share faces, and a few make lunes or hemispheres.
        #[test]
        fn any_diagram_has_the_neighbours_of_its_surface(
            poles in prop::collection::vec([-2..3_i64, -2..3, -2..3], 2..25),
        ) {
            assert_as_on_the_surface(&Vec::from_iter(poles.into_iter().map(|pole| Vector::from(pole).into())));
        }
    }
}
