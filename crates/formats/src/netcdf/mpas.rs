//! MPAS meshes. Names may have any capitals, since Omega starts each with one.

use laguerre_float_front::{Coordinates, Mesh};

use super::agreement;
use super::centres::{Source, stored};
use super::coordinates::{Vertices, angles, stated_unit, zipped};
use super::dataset::{Dataset, Variable};
use super::plane::{answer, check_not_periodic};
use super::rounding::with_rounding;
use super::rows::Connectivity;
use crate::circles::Unit;
use crate::error::{Cause, Result};

/// The names by which `--grid` chooses one form of the vertices.
pub(super) const GRIDS: [&str; 2] = ["xVertex", "lonVertex"];
const CARTESIAN: [&str; 3] = ["xVertex", "yVertex", "zVertex"];

fn require<'a>(file: &'a Dataset, name: &str) -> Result<Variable<'a>> {
    file.get_any_case(name).map_or_else(|| file.require(name), Ok)
}

fn all<'a, const N: usize>(file: &'a Dataset, names: [&str; N]) -> Option<[Variable<'a>; N]> {
    names.iter().map(|name| file.get_any_case(name)).collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub(super) fn recognise(file: &Dataset) -> bool {
    file.get_any_case("verticesOnCell").is_some()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let asked = file.options.grid.as_deref();
    let on_sphere = ["on_a_sphere", "on_sphere"].iter().find_map(|name| answer(file, name));
    if asked == Some("lonVertex") {
        return by_angles(file, notes);
    }
    if on_sphere == Some(false) {
        return in_plane(file, notes);
    }
    if asked.is_none() && all(file, CARTESIAN).is_none() {
        return by_angles(file, notes);
    }
    let [x, y, z] = CARTESIAN.map(|name| require(file, name));
    let axes = [x?, y?, z?];
    let angular = all(file, ["lonVertex", "latVertex"]).filter(|_| asked.is_none());
    let connectivity = connectivity(file)?;
    let points = zipped(axes)?;
    let is_blank = |value: &f64| *value == 0.0 || value.is_nan();
    if angular.is_some() && points.as_flattened().iter().all(is_blank) {
        notes.push("xVertex, yVertex and zVertex were never filled in".to_owned());
        return by_angles(file, notes);
    }
    notes.push("read the MPAS cells, over xVertex, yVertex and zVertex".to_owned());
    let cells = connectivity.cells(1.0, points.len(), notes)?;
    // Only two hemispheres can have all their vertices on the equator.
    if cells.len() != 2 && !points.is_empty() && points.iter().all(|[_, _, z]| *z == 0.0) {
        let reason = "it is 0 throughout; if the mesh is planar, set the global attribute \
                      on_a_sphere to NO";
        return Err(axes[2].error(Cause::OffSphere, reason));
    }
    let mesh = with_rounding(Vertices::from(Coordinates::Cartesian(points)).mesh(cells)?, file);
    if let (Mesh::Float(mesh), Some(angular)) = (&mesh, angular) {
        agreement::check(mesh, angular, notes)?;
    }
    Ok(stored(mesh, centres(file)))
}

fn connectivity(file: &Dataset) -> Result<Connectivity<'_>> {
    let table = require(file, "verticesOnCell")?;
    Connectivity::read(table, file.get_any_case("nEdgesOnCell"), Some("nCells"))
}

/// The stored centres by their x, y, z, and by their angles.
fn centres(file: &Dataset) -> [Option<Source<'_>>; 2] {
    [
        all(file, ["xCell", "yCell", "zCell"]).map(Source::Cartesian),
        all(file, ["lonCell", "latCell"]).map(|axes| Source::Angles(axes, Some(Unit::Radians))),
    ]
}

fn by_angles(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let connectivity = connectivity(file)?;
    notes.push("read the MPAS cells, over lonVertex and latVertex".to_owned());
    let axes = [require(file, "lonVertex")?, require(file, "latVertex")?];
    let unit = stated_unit(&axes)?.unwrap_or(Unit::Radians);
    let vertices = angles(zipped(axes)?, axes[0], Some(unit), notes);
    let cells = connectivity.cells(1.0, vertices.len(), notes)?;
    Ok(stored(vertices.mesh(cells)?, centres(file).into_iter().rev()))
}

fn in_plane(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    check_not_periodic(file, None)?;
    let connectivity = connectivity(file)?;
    notes.push("read the planar MPAS cells, over xVertex and yVertex".to_owned());
    let points = zipped([require(file, "xVertex")?, require(file, "yVertex")?])?;
    let cells = connectivity.cells(1.0, points.len(), notes)?;
    let mesh = Vertices::from(Coordinates::Planar(points)).mesh(cells)?;
    Ok(stored(mesh, [all(file, ["xCell", "yCell"]).map(Source::Planar)]))
}
