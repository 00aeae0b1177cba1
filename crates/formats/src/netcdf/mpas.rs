//! MPAS meshes. Names may have any capitals, since Omega starts each with one.

use laguerre_float_front::{Coordinates, Mesh};

use super::centres::{Source, stored};
use super::coordinates::{Vertices, angles, stated_unit, zipped};
use super::dataset::{Dataset, Variable};
use super::plane::{answer, check_not_periodic};
use super::rows::Connectivity;
use crate::circles::Unit;
use crate::error::Result;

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
    let planar = ["on_a_sphere", "on_sphere"].iter().any(|name| answer(file, name) == Some(false));
    if planar {
        check_not_periodic(file, None)?;
    }
    let table = require(file, "verticesOnCell")?;
    let connectivity =
        Connectivity::read(table, file.get_any_case("nEdgesOnCell"), Some("nCells"))?;
    let vertices: Vertices =
        match ["xVertex", "yVertex", "zVertex"].map(|name| file.get_any_case(name)) {
            _ if planar => {
                notes.push("read the planar MPAS cells, over xVertex and yVertex".to_owned());
                Coordinates::Planar(zipped([require(file, "xVertex")?, require(file, "yVertex")?])?)
                    .into()
            }
            [Some(x), Some(y), Some(z)] => {
                notes.push("read the MPAS cells, over xVertex, yVertex and zVertex".to_owned());
                Coordinates::Cartesian(zipped([x, y, z])?).into()
            }
            _ => {
                notes.push("read the MPAS cells, over lonVertex and latVertex".to_owned());
                let axes = [require(file, "lonVertex")?, require(file, "latVertex")?];
                let unit = stated_unit(&axes)?.unwrap_or(Unit::Radians);
                angles(zipped(axes)?, axes[0], Some(unit), notes)
            }
        };
    let cells = connectivity.cells(1.0, vertices.len(), notes)?;
    let spherical = [
        all(file, ["xCell", "yCell", "zCell"]).map(Source::Cartesian),
        all(file, ["lonCell", "latCell"]).map(|axes| Source::Angles(axes, Some(Unit::Radians))),
    ];
    let flat = [all(file, ["xCell", "yCell"]).map(Source::Planar), None];
    Ok(stored(vertices.mesh(cells)?, if planar { flat } else { spherical }))
}
