//! Whether cells fail to join because their corners are out of order. It names a cause for a mesh
//! that is refused in any case, and decides nothing.

use std::collections::HashSet;

use laguerre_exact_core::{CellId, Cells, Defect, VertexId, Xyz, sides};
use rayon::prelude::*;

use super::Clusters;
use super::weld::merge_equal;

/// The defect to report in place of this one, if sorting the corners of some cells would mend them.
pub(super) fn cause_of(defect: &Defect, cells: &Cells, units: &[Xyz]) -> Option<Defect> {
    use Defect::*;
    let (OpenEdge(..) | CrowdedEdge(..) | SelfCrossing(..) | OverlapAtVertex(_) | OneSided(_)
    | PinchedVertex(_) | NotASphere(_)) = defect
    else {
        return None;
    };
    let resorted = |cell: CellId| sorted(&cells[cell], units).map(|ring| (cell, ring));
    let suspects: Vec<_> = cells.par_ids().filter_map(resorted).collect();
    suspects.first()?;

    let mut clusters = Clusters::new(units.len());
    merge_equal(cells.corners(), units, &mut clusters);
    let ring = |cell: CellId| match suspects.binary_search_by_key(&cell, |it| it.0) {
        Ok(place) => suspects[place].1.iter().copied(),
        Err(_) => cells[cell].iter().copied(),
    };
    let [before, after] = [cells, &cells.ids().map(ring).collect()].map(|cells| {
        let cells = clusters.renamed(cells);
        let key = |[u, v]: [VertexId; 2]| [u.min(v), u.max(v)];
        let open: HashSet<_> = cells.open_edges().into_iter().map(key).collect();
        move |cell: CellId| sides(&cells[cell]).filter(|&side| open.contains(&key(side))).count()
    });
    let is_mended = |(cell, ring): &&(CellId, Vec<VertexId>)| {
        let shorter = 1.05 * perimeter(ring, units) < perimeter(&cells[*cell], units);
        let alone = after(*cell) == before(*cell) && before(*cell) > 0;
        after(*cell) < before(*cell) || alone && shorter && is_convex(ring, units)
    };
    let mut mended = suspects.iter().filter(is_mended);
    let (first, more) = (mended.next()?.0, mended.count());
    Some(if more == 0 { OutOfOrder(first) } else { Unsorted(first, more) })
}

/// The corners in order round their middle, unless they are listed so, either way round.
fn sorted(listed: &[VertexId], units: &[Xyz]) -> Option<Vec<VertexId>> {
    let (middle, mut ring) = (Xyz::middle(listed, units), listed.to_vec());
    ring.dedup_by_key(|vertex| units[vertex.index()]);
    let points = || ring.iter().map(|vertex| units[vertex.index()]);
    (ring.len() > 3 && points().all(|point| point.dot(middle) > 0.0)).then_some(())?;
    let [east, north] = middle.tangents();
    let bearing = |point: Xyz| libm::atan2((point - middle).dot(north), (point - middle).dot(east));
    let bearings: Vec<_> = points().map(bearing).collect();
    let falls = sides(&bearings).filter(|[a, b]| b < a).count();
    let rises = sides(&bearings).filter(|[a, b]| b > a).count();
    (falls > 1 && rises > 1).then_some(())?;
    let mut order: Vec<_> = bearings.into_iter().zip(ring).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    Some(order.into_iter().map(|it| it.1).collect())
}

fn perimeter(ring: &[VertexId], units: &[Xyz]) -> f64 {
    sides(ring).map(|[u, v]| (units[u.index()] - units[v.index()]).length()).sum()
}

fn is_convex(ring: &[VertexId], units: &[Xyz]) -> bool {
    let at = |k: usize| units[ring[k % ring.len()].index()];
    let turns = || (0..ring.len()).map(|k| (at(k + 1) - at(k)).cross(at(k + 2) - at(k)).dot(at(k)));
    turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
}
