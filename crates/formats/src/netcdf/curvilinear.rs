//! Grids whose longitudes and latitudes are tables, and that store no corners.

use laguerre_exact_core::{Xyz, sides};
use laguerre_float_front::Mesh;

use super::dataset::Variable;
use super::graticule::{self, repeated_columns};
use super::lattice::Lattice;
use super::points::Points;
use super::repeats::FOLDED_ROWS;
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::CellsBuilder;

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

/// The most steps of the grid between the two sides of a row that runs along a fold. They are one
/// step apart if the fold is on the cells' edges, and none if it is on their centres.
const WIDEST_SLIT: f64 = 1.5;

/// Whether the first of two neighbouring rows, which go round the sphere, encloses next to nothing.
fn is_slit(shape: Lattice, centres: &[Xyz], rows: [usize; 2]) -> bool {
    let [row, beside] = rows.map(|j| &centres[shape.at(j, 0)..][..shape.columns]);
    let (mut twice_area, mut length) = (Xyz([0.0; 3]), 0.0);
    for [from, to] in sides(row) {
        twice_area += from.cross(to);
        length += (to - from).length();
    }
    let steps = row.iter().zip(beside).map(|(&one, &other)| (one - other).length());
    let mean_step = steps.sum::<f64>() / shape.columns as f64;
    twice_area.length() < WIDEST_SLIT * mean_step * length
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
    let near_rims = (0..FOLDED_ROWS.min(last)).flat_map(|j| [[j, j + 1], [last - j, last - j - 1]]);
    let has_slit = || near_rims.clone().any(|rows| is_slit(shape, centres, rows));
    if closed && ([[0, 1], [last, last - 1]].into_iter().any(meets_itself) || has_slit()) {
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
