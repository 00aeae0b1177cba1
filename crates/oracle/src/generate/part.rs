//! A part of a whole instance, with the same answer as a rule.

use laguerre::exact::Xyz;
use laguerre::{CellId, Cells, Circles, Coordinates, Mesh, VertexId, check};

use super::{Dice, Recipe};

/// Leaves out the cells in a cap and some others, and cuts corners off some of the rest. A no keeps
/// the cells round one of its faults. The circles are those of the cells that stay. A lone cell's
/// is followed by one more, since an audit needs two.
pub(super) fn of(
    recipe: &Recipe,
    mesh: Mesh,
    circles: Option<Circles>,
    dice: &mut Dice,
) -> Option<(Mesh, Option<Circles>)> {
    let (units, cells) = (mesh.units().ok()?, mesh.cells());
    let failing = match recipe.kind.is_diagram() {
        true => Vec::new(),
        false => check(mesh.clone(), *recipe.questions().last()?).ok()?.report.failing_cells,
    };
    let mut at_fault = vec![false; units.len()];
    failing
        .iter()
        .flat_map(|&cell| &cells[cell])
        .for_each(|vertex| at_fault[vertex.index()] = true);
    let is_needed = |cell: CellId| cells[cell].iter().any(|vertex| at_fault[vertex.index()]);

    let (continent, odds) = (dice.point(), [2, 4, 12][dice.below(3)]);
    let is_land = |cell| Xyz::middle(&cells[cell], &units).dot(continent) > 0.6;
    let mut kept: Vec<_> = cells
        .ids()
        .filter(|&cell| is_needed(cell) || !is_land(cell) && dice.below(odds) > 0)
        .collect();
    if kept.len() == cells.len() {
        kept.remove(dice.below(kept.len()));
    }
    let ring = |&cell: &CellId| {
        let mut ring = cells[cell].to_vec();
        if ring.len() > 3 && !is_needed(cell) && dice.below(8) == 0 {
            ring.remove(dice.below(ring.len()));
        }
        while recipe.float
            && ring.len() > 3
            && let Some(tip) = far_tip(&ring, &units)
        {
            ring.remove(tip);
        }
        ring
    };
    let part: Cells = kept.iter().map(ring).collect();
    if let [lone] = kept[..] {
        kept.extend(cells.ids().find(|&other| other != lone));
    }
    Some((mesh.with_cells(part), circles.and_then(|circles| select(&circles, &kept))))
}

/// The place of a vertex that makes a cell too broad for floats to vouch for it.
fn far_tip(ring: &[VertexId], units: &[Xyz]) -> Option<usize> {
    let middle = Xyz::middle(ring, units);
    let heights = ring.iter().map(|vertex| units[vertex.index()].dot(middle)).enumerate();
    heights.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|it| it.1 < 0.2).map(|it| it.0)
}

fn select(circles: &Circles, kept: &[CellId]) -> Option<Circles> {
    fn pick<T: Clone>(all: &[T], kept: &[CellId]) -> Vec<T> {
        kept.iter().map(|cell| all[cell.index()].clone()).collect()
    }
    let (centres, radii) = match circles {
        Circles::Poles(poles) => return Some(Circles::Poles(pick(poles, kept))),
        Circles::Sites { centres, radii } => (centres, radii.as_ref().map(|it| pick(it, kept))),
    };
    let centres = match centres {
        Coordinates::Cartesian(points) => Coordinates::Cartesian(pick(points, kept)),
        Coordinates::Degrees(points) => Coordinates::Degrees(pick(points, kept)),
        Coordinates::Radians(points) => Coordinates::Radians(pick(points, kept)),
        _ => return None,
    };
    Some(Circles::Sites { centres, radii })
}
