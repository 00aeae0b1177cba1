//! Grids whose longitudes and latitudes are tables, and that have no bounds.

use laguerre_exact_core::Xyz;
use laguerre_float_front::Mesh;

use super::dataset::Variable;
use super::graticule::{self, repeated_columns};
use super::lattice::Lattice;
use super::points::Points;
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::CellsBuilder;

/// The cells between points that a model stores for their corners.
pub(super) fn staggered(
    centres: [Variable; 2],
    corners: [Variable; 2],
    notes: &mut Vec<String>,
) -> Result<Mesh> {
    let (inner, stored) = (Lattice::of(centres[0])?, Lattice::of(corners[0])?);
    limits::CELLS.check(stored.between(false).count())?;
    let points = Points::read(corners, Some(Unit::Degrees), notes)?;
    let (columns, round) = stored.period(&points.units()?);
    // A cell may close the turn only if the file has its centre.
    let closed = round && (columns < stored.columns || stored == inner);
    let kept = Lattice { columns, ..stored };
    let shape = kept.between(closed);
    let [lon, lat] = corners.map(|it| it.label());
    notes.push(format!(
        "read the {} rows of {} cells between the corners {lon} and {lat}",
        shape.rows, shape.columns
    ));
    // Unless the corners surround all the centres, the first row and column of those have no cell.
    let skipped = usize::from(stored.rows <= inner.rows);
    if skipped > 0 {
        notes.push("left out the outer cells, whose corners are not all stored".to_owned());
    }
    let centre = |(j, i)| inner.at(j + skipped, (i + skipped) % inner.columns);
    let centres =
        centres[0].dataset.aside(|| Points::read(centres, Some(Unit::Degrees), &mut Vec::new()));
    let centres = centres.and_then(|all| all.select(shape.places().map(centre))).ok();
    let mut cells = CellsBuilder::default();
    kept.add_cells(0, closed, &mut cells)?;
    points.select(kept.places().map(|(j, i)| stored.at(j, i)))?.mesh(cells.finish(), centres)
}

/// Whether one table of points can be the corners of cells round those of another.
pub(super) fn are_staggered(centres: Variable, corners: Variable) -> bool {
    let (Ok(inner), Ok(outer)) = (Lattice::of(centres), Lattice::of(corners)) else { return false };
    let more = [outer.rows.abs_diff(inner.rows), outer.columns.abs_diff(inner.columns)];
    matches!(more, [0, 0] | [1, 1]) && (outer.rows > inner.rows) == (outer.columns > inner.columns)
}

/// The cells round a table of centres.
pub(super) fn inferred(
    axes: [Variable; 2],
    usual: Option<Unit>,
    notes: &mut Vec<String>,
) -> Result<Mesh> {
    let stored = Lattice::of(axes[0])?;
    limits::CELLS.check(stored.count())?;
    let points = Points::read(axes, usual, notes)?;
    if let Some((cross, columns)) = separated(stored, &points, notes) {
        return graticule::read(axes, &cross, columns, None, notes);
    }
    let units = points.units()?;
    let (columns, closed) = stored.period(&units);
    let shape = Lattice { columns, ..stored };
    let centres = points.select(shape.places().map(|(j, i)| stored.at(j, i)))?;
    let units: Vec<_> = shape.places().map(|(j, i)| units[stored.at(j, i)]).collect();
    let (lattice, corners) = corners(shape, &units, closed);
    check_sound(shape, &units, lattice, &corners, closed)
        .map_err(|error| axes[0].place(error.with_remark("give the grid CF bounds")))?;

    let [lon, lat] = axes.map(|it| it.label());
    notes.push(format!(
        "{lon} and {lat} have no bounds: inferred each corner as the mean of four centres, and \
         extended the grid by half a cell at its rim; the model's own corners may differ"
    ));
    if columns < stored.columns {
        notes.push(repeated_columns(stored.columns - columns));
    }
    let mut cells = CellsBuilder::default();
    lattice.add_cells(0, closed, &mut cells)?;
    let angles = corners.into_iter().map(Xyz::lon_lat).collect();
    let corners = Points { angles, unit: Unit::Degrees, rounding: Some(centres.seen_rounding()) };
    corners.mesh(cells.finish(), Some(centres))
}

/// The two axes and the number of longitudes, if the table only repeats them.
fn separated(shape: Lattice, points: &Points, notes: &mut Vec<String>) -> Option<(Points, usize)> {
    let at = |j, i| points.angles[shape.at(j, i)];
    let (row, column) = ((0..shape.columns).map(|i| at(0, i)), (0..shape.rows).map(|j| at(j, 0)));
    if shape.places().all(|(j, i)| at(j, i) == [at(0, i)[0], at(j, 0)[1]]) {
        Some((points.with(row.chain(column).collect()), shape.columns))
    } else if shape.places().all(|(j, i)| at(j, i) == [at(j, 0)[0], at(0, i)[1]]) {
        notes.push("numbered the cells with longitude varying fastest, unlike the file".to_owned());
        Some((points.with(column.chain(row).collect()), shape.rows))
    } else {
        None
    }
}

/// The points halfway along a line of at least two, and half a step past each end unless it is
/// `closed`.
fn halfway(count: usize, closed: bool, point: impl Fn(usize) -> Xyz, at: usize) -> Xyz {
    match at {
        0 if closed => (point(count - 1) + point(0)) * 0.5,
        0 => point(0) * 1.5 - point(1) * 0.5,
        _ if at == count => point(count - 1) * 1.5 - point(count - 2) * 0.5,
        _ => (point(at - 1) + point(at)) * 0.5,
    }
}

fn corners(shape: Lattice, centres: &[Xyz], closed: bool) -> (Lattice, Vec<Xyz>) {
    let lattice = Lattice { rows: shape.rows + 1, columns: shape.columns + usize::from(!closed) };
    let along = |j, i| halfway(shape.columns, closed, |i| centres[shape.at(j, i)], i);
    let corner = |(j, i)| halfway(shape.rows, false, |j| along(j, i), j).unit();
    (lattice, lattice.places().map(corner).collect())
}

/// Refuses a grid whose inferred cells would not be the model's even roughly.
fn check_sound(
    shape: Lattice,
    centres: &[Xyz],
    lattice: Lattice,
    corners: &[Xyz],
    closed: bool,
) -> Result<()> {
    // Across a fold or a pole, an outer row lies beside itself and should share its corners.
    let last = shape.rows - 1;
    let meets_itself = |[outer, inner]: [usize; 2]| {
        let centre = |j, quarter| centres[shape.at(j, quarter * shape.columns / 4)];
        let step = (centre(outer, 1) - centre(inner, 1)).length();
        let opposite = (shape.columns / 2..shape.columns).map(|i| centres[shape.at(outer, i)]);
        let width = opposite.map(|it| (it - centre(outer, 1)).length()).fold(2.0, f64::min);
        width.max((centre(outer, 1) - centre(outer, 3)).length() / 2.0) < 2.5 * step
    };
    if closed && [[0, 1], [last, last - 1]].into_iter().any(meets_itself) {
        return Err(Cause::Unsupported
            .error("the grid folds or closes over a pole, where its corners cannot be inferred"));
    }
    let mut winding = None;
    for (row, column) in shape.places() {
        let centre = centres[shape.at(row, column)];
        let spokes = lattice.corners(row, column).map(|at| corners[at] - centre);
        let turns = [0, 1, 2, 3].map(|k| spokes[k].cross(spokes[(k + 1) % 4]).dot(centre));
        let sign = *winding.get_or_insert(turns[0].signum());
        if !turns.iter().all(|turn| turn * sign > 0.0) {
            return Err(Cause::Conflict.error(format!(
                "the centres near row {row}, column {column} repeat or jump, so no corners can be \
                 inferred"
            )));
        }
    }
    Ok(())
}
