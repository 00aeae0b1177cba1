//! An order of the circles in which neighbours stay near each other in memory.

use laguerre_exact_core::{CellId, spatial_order};

use super::sites::Sites;

/// Fewer circles than this fit in a cache in any order.
const MANY: usize = 4096;

/// Sorts circles along a space-filling curve through their centres.
pub(super) fn sort_by_place(circles: &mut Vec<CellId>, sites: Sites) {
    let Some(Ok(units)) = (circles.len() >= MANY).then(|| sites.centres.units()) else { return };
    let order = spatial_order(circles.len(), |place| units[circles[place].index()]);
    *circles = order.into_iter().map(|place| circles[place]).collect();
}
