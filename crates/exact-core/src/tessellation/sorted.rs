//! A large tessellation renumbered in spatial order.
//!
//! In a file's own order, most steps from a cell to its neighbour miss the cache. It pays to sort
//! first, work on the copy, and carry the results back.

use super::Tessellation;
use crate::predicates::Directions;
use crate::spatial::{gathered, inverse, order_by_key, spatial_order};
use crate::{CellId, Cells, Defect, VertexId};

/// Fewer cells than this fit in a cache in any order.
pub(super) const MANY_CELLS: usize = 30_000;

/// The copy, and where its cells went.
#[derive(Clone, Debug)]
pub(crate) struct Sorted {
    pub tessellation: Tessellation,
    /// For each cell of the input, its number in the copy.
    pub places: Vec<CellId>,
}

/// The same as [`Tessellation::validate`]. At degree 3 the result keeps the copy, for the deciders.
pub(super) fn validate(directions: Directions, cells: Cells) -> Result<Tessellation, Defect> {
    let Directions { rays, units } = &directions;
    let vertices = spatial_order(units.len(), |vertex| units[vertex]);
    let (copies, lists) = rayon::join(
        || Directions { rays: gathered(rays, &vertices), units: gathered(units, &vertices) },
        || sorted_cells(&cells, &vertices),
    );
    let copy = lists.map(|(lists, origins)| (Tessellation::validate(copies, lists), origins));
    let Some((Ok(copy), origins)) = copy else {
        // A defect has to be named in the input's own numbers.
        return Tessellation::validate(directions, cells);
    };
    let (surface, edges) = copy.surface.restored(cells, &origins, &vertices);
    let mut blunt: Vec<_> = copy.blunt.iter().map(|edge| edges[edge.index()]).collect();
    blunt.sort_unstable();
    let places = inverse(&origins, origins.len(), CellId::new);
    let sorted = surface.is_cubic().then(|| Box::new(Sorted { tessellation: copy, places }));
    Ok(Tessellation { directions, surface, blunt, sorted })
}

/// The cells over the sorted vertices, in the order of their first corners, and the input position
/// of each. `None` if a cell lists a vertex that does not exist.
fn sorted_cells(cells: &Cells, vertices: &[usize]) -> Option<(Cells, Vec<usize>)> {
    if cells.corners().iter().any(|vertex| vertex.index() >= vertices.len()) {
        return None;
    }
    let numbers = inverse(vertices, vertices.len(), VertexId::new);
    let corners = |cell| cells[CellId::new(cell)].iter().map(|vertex| numbers[vertex.index()]);
    let origins = order_by_key(cells.len(), |cell| corners(cell).next().unwrap_or_default().0);
    Some((cells.gathered(&origins, |vertex| numbers[vertex.index()]), origins))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Diagram, Pole, Ray, Vector, Verdict, decide_directly};
    use proptest::prelude::*;

    /// What a caller can see of a result.
    fn shown(result: &Result<Tessellation, Defect>) -> String {
        format!("{:?}", result.as_ref().map(|valid| (&valid.surface, &valid.blunt)))
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]
        #[test]
        fn sorting_first_changes_no_result(
            poles in prop::collection::vec([-40..40_i64, -40..40, -40..40], 4..30),
            turned in any::<u32>(),
            step in prop::option::of([-300..300_i64, -300..300, -300..300]),
            stray in prop::option::weighted(0.1, 0..60_u32),
        ) {
            let poles: Vec<_> = poles.into_iter().map(|it| Pole::from(Vector::from(it))).collect();
            let diagram = Diagram::of(&poles).unwrap().to_tessellation();
            let (mut rays, mut cells) = (diagram.rays().to_vec(), diagram.cells().clone());
            cells.ids().filter(|cell| turned >> cell.0 & 1 == 1).for_each(|it| cells.reverse(it));
            if let Some(Ok(moved)) = step.map(|it| Ray::new(rays[0].vector() + &it.into())) {
                rays[0] = moved;
            }
            if let Some(vertex) = stray {
                cells.push([0, 1, vertex].map(VertexId));
            }
            let directions = Directions::new(rays);
            let sorted = validate(directions.clone(), cells.clone());
            let plain = Tessellation::validate(directions, cells);
            prop_assert_eq!(shown(&sorted), shown(&plain));
            if let (Ok(sorted), Ok(plain)) = (sorted, plain) {
                let is_yes = |mesh| match decide_directly(mesh) {
                    Some(Verdict::Laguerre(lifting)) => {
                        crate::Lifting::confirm(&plain, lifting.poles().to_vec()).map(|_| true)
                    }
                    verdict => verdict.map(|_| false),
                };
                prop_assert_eq!(is_yes(&sorted), is_yes(&plain));
            }
        }
    }
}
