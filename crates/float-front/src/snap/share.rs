//! How much of the sphere some cells cover. It is an estimate, and decides nothing.

use std::f64::consts::PI;

use laguerre_exact_core::internal::map_rings;
use laguerre_exact_core::{Cells, Xyz, sides};

/// The sum of the cells' areas over `4π`. Each cell counts as the smaller side of its boundary.
pub(crate) fn share_covered(cells: &Cells, units: &[Xyz]) -> f64 {
    let area = |_, ring: &[Xyz]| {
        let edges = || sides(ring);
        let apex = apex(edges().map(|[a, _]| a), || edges().map(|[a, b]| a.cross(b)).sum());
        let area =
            edges().map(|[a, b]| apex.triangle_area([a - apex, b - apex])).sum::<f64>().abs();
        area.min((4.0 * PI - area).abs())
    };
    let areas = map_rings(cells, |it| cells.corners()[it.index()], |it| units[it.index()], area);
    areas.iter().sum::<f64>() / (4.0 * PI)
}

/// A point to fan a cell out from. Any would do, but for the cancellation that spoils the area of a
/// triangle with nearly opposite corners. So it keeps away from the opposite of every vertex.
fn apex(points: impl Iterator<Item = Xyz> + Clone, normal: impl FnOnce() -> Xyz) -> Xyz {
    let clearance = |apex: Xyz| points.clone().map(|point| apex.dot(point)).fold(1.0, f64::min);
    let is_unit = |apex: &Xyz| (apex.dot(*apex) - 1.0).abs() < 1e-9;
    let middle = points.clone().sum::<Xyz>().unit();
    if is_unit(&middle) && clearance(middle) > 0.0 {
        return middle;
    }
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(Xyz);
    let candidates = axes.into_iter().chain([middle, normal().unit()]).filter(is_unit);
    candidates.max_by(|a, b| clearance(*a).total_cmp(&clearance(*b))).unwrap_or(middle)
}
