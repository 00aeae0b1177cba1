//! Which true cell each cell of a mesh lies in. It finds causes, and decides nothing.

use laguerre_exact_core::{CellId, Cells, Vector, Xyz};

use crate::build::Reference;

/// The true cell that holds the middle of each cell. `None` if a cell has no middle, or lists a
/// vertex that does not exist.
pub(super) fn locate(cells: &Cells, units: &[Xyz], truth: &Reference) -> Option<Vec<CellId>> {
    cells.corners().iter().all(|vertex| vertex.index() < units.len()).then_some(())?;
    let middles: Vec<_> = cells.iter().map(|ring| Xyz::middle(ring, units)).collect();
    middles.iter().all(|middle| (middle.length() - 1.0).abs() < 1e-9).then_some(())?;
    // Each walk starts where the last ended, so the cells are taken in bands, west to east and back.
    let bands = (cells.len() as f64).sqrt() / 3.0;
    let key = |middle: Xyz| {
        let (band, [lon, _]) = ((middle.0[2] * bands).floor() as i64, middle.lon_lat());
        (band, (if band % 2 == 0 { lon } else { -lon } * 1e9) as i64)
    };
    let mut order: Vec<_> = cells.ids().collect();
    order.sort_by_cached_key(|cell| key(middles[cell.index()]));
    let (mut places, mut last) = (vec![CellId(0); cells.len()], CellId(0));
    for cell in order {
        last = truth.diagram.leader(&Vector::from_xyz_scaled(middles[cell.index()], 52), last);
        places[cell.index()] = last;
    }
    Some(places)
}

/// How many of the places are taken already when their turn comes.
pub(super) fn repeats(places: &[CellId], truth: &Reference) -> usize {
    let mut taken = vec![false; truth.owners.len()];
    places.iter().filter(|place| std::mem::replace(&mut taken[place.index()], true)).count()
}
