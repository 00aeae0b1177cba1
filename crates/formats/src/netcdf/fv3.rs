//! One tile of a grid of FV3 or MOM: a supergrid, or the `grid_spec` that FV3 writes as it runs.

use laguerre_float_front::{Coordinates, Mesh};

use super::centres::{Source, stored};
use super::coordinates::zipped;
use super::dataset::{Dataset, Variable};
use super::lattice::Lattice;
use super::plane;
use super::points::Points;
use super::repeats::without_repeats;
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::{CellsBuilder, float_mesh, with_centres};

fn supergrid(file: &Dataset) -> Option<[Variable<'_>; 2]> {
    file.all(["x", "y"]).filter(|[x, _]| x.dimension_names().ends_with(&["nyp", "nxp"]))
}

fn grid_spec(file: &Dataset) -> Option<[Variable<'_>; 2]> {
    let corners = file.all(["grid_lon", "grid_lat"]);
    corners.filter(|[lon, _]| lon.dimension_names().ends_with(&["grid_y", "grid_x"]))
}

pub(super) fn recognise(file: &Dataset) -> bool {
    supergrid(file).or_else(|| grid_spec(file)).is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    if let Some(axes) = supergrid(file) {
        return read_supergrid(file, axes, notes);
    }
    let corners = grid_spec(file).ok_or_else(|| {
        Cause::Missing.error("it has no x and y on nyp and nxp, and no grid_lon and grid_lat")
    })?;
    notes.push("read the FV3 tile row by row, over grid_lon and grid_lat".to_owned());
    let mut cells = CellsBuilder::default();
    let lattice = Lattice::of(corners[0])?;
    limits::CELLS.check(lattice.between(false).count())?;
    let points = Points::read(corners, Some(Unit::Degrees), notes)?;
    lattice.add_cells(0, false, &mut cells)?;
    let centres = file.all(["grid_lont", "grid_latt"]).map(|axes| Source::Angles(axes, None));
    Ok(stored(points.mesh(cells.finish(), None)?, [centres]))
}

/// A supergrid has twice the model's resolution: corners at its even points, centres at the odd.
fn read_supergrid(file: &Dataset, axes: [Variable; 2], notes: &mut Vec<String>) -> Result<Mesh> {
    let fine = Lattice::of(axes[0])?;
    let Lattice { rows, columns } = fine;
    if rows.is_multiple_of(2) || columns.is_multiple_of(2) {
        return Err(axes[0].error(
            Cause::Malformed,
            format!("a supergrid has an odd number of points each way, not {rows} by {columns}"),
        ));
    }
    let coarse = Lattice { rows: rows / 2 + 1, columns: columns / 2 + 1 };
    limits::CELLS.check(coarse.between(false).count())?;
    let corners = coarse.places().map(|(j, i)| fine.at(2 * j, 2 * i));
    let centres = coarse.between(false).places().map(|(j, i)| fine.at(2 * j + 1, 2 * i + 1));
    let cells = || {
        let mut cells = CellsBuilder::default();
        coarse.add_cells(0, false, &mut cells).map(|()| cells.finish())
    };
    notes.push("read the FV3 supergrid row by row, with 2 by 2 of its cells as one".to_owned());
    if let Some(axes) = plane::axes(&axes)?.or(is_planar(file).then_some(axes)) {
        notes.push("the tile is planar: took x and y for lengths, as they stand".to_owned());
        let all = zipped(axes)?;
        let corners = Coordinates::Planar(corners.map(|at| all[at]).collect());
        let centres = Coordinates::Planar(centres.map(|at| all[at]).collect());
        return Ok(with_centres(float_mesh(corners, cells()?)?, |_| Some(centres)));
    }
    if file.get("arcx").is_some() && file.get("tile").is_none_or(|it| !is_cube(it)) {
        notes.push("edges are read as great-circle arcs, whatever arcx says".to_owned());
    }
    let all = Points::read(axes, Some(Unit::Degrees), notes)?;
    let mesh = all.select(corners)?.mesh(cells()?, Some(all.select(centres)?))?;
    Ok(without_repeats(mesh, Some(coarse.between(false)), notes))
}

/// `make_hgrid` labels x and y as degrees in every tile, and only the geometry tells a plane.
fn is_planar(file: &Dataset) -> bool {
    let is_specification = |variable: &Variable| {
        variable.name() == "tile"
            || variable.text("standard_name").is_some_and(|name| name == "grid_tile_spec")
    };
    let geometry = file.variables().find(is_specification).and_then(|tile| tile.text("geometry"));
    geometry.is_some_and(|geometry| geometry.eq_ignore_ascii_case("planar"))
}

/// Whether the variable `tile` is that of a cubed sphere.
pub(super) fn is_cube(tile: Variable) -> bool {
    tile.text("projection").is_some_and(|it| it.starts_with("cube"))
}
