//! FVCOM's triangles. Its files have both kinds of coordinates, and fill an unused kind with zeros.

use laguerre_float_front::Mesh;

use super::centres::{Source, stored};
use super::coordinates::stated_unit;
use super::dataset::{Dataset, Variable};
use super::triangles;
use crate::error::{Cause, Result};

/// These variables, unless they hold only zeros and fill values.
fn filled<'a>(file: &'a Dataset, names: [&str; 2]) -> Option<[Variable<'a>; 2]> {
    let blank = |it: &Variable| {
        file.aside(|| it.values())
            .is_ok_and(|all| all.iter().all(|&value| value == 0.0 || value.is_nan()))
    };
    file.all(names).filter(|axes| !axes.iter().all(blank))
}

pub(super) fn recognise(file: &Dataset) -> bool {
    triangles::table(file, "nv").is_some()
}

/// Whether only `x` and `y` place the nodes, though a UGRID topology may name `lon` and `lat`.
pub(super) fn recognise_flat(file: &Dataset) -> bool {
    let over_angles = |it: Variable| it.text("node_coordinates").is_none_or(|it| it == "lon lat");
    recognise(file)
        && file.all(["lon", "lat", "x", "y"]).is_some()
        && file.variables().all(over_angles)
        && filled(file, ["lon", "lat"]).is_none()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let table = file.require("nv")?;
    let cartesian =
        file.text("CoordinateSystem").is_some_and(|it| it.eq_ignore_ascii_case("cartesian"));
    let angular = |axes: &[Variable]| matches!(stated_unit(axes), Ok(Some(_)));
    let (axes, centres, flat) = match (filled(file, ["lon", "lat"]), filled(file, ["x", "y"])) {
        (None, Some(axes)) => (axes, ["xc", "yc"], !angular(&axes)),
        (_, Some(axes)) if cartesian && !angular(&axes) => (axes, ["xc", "yc"], true),
        (Some(axes), _) => (axes, ["lonc", "latc"], false),
        (None, None) => {
            let reason = "its nodes have no position: lon, lat, x and y are missing or all zero";
            return Err(table.error(Cause::Missing, reason));
        }
    };
    let [x, y] = axes.map(|it| it.label());
    let place = if flat { " in a plane" } else { "" };
    notes.push(format!("read the FVCOM triangles, over {x} and {y}{place}"));
    let vertices =
        if flat { triangles::in_plane(axes)? } else { triangles::in_degrees(axes, notes)? };
    let source = |axes| if flat { Source::Planar(axes) } else { Source::Angles(axes, None) };
    let mesh = triangles::mesh(table, &["nele"], vertices, notes)?;
    Ok(stored(mesh, [filled(file, centres).map(source)]))
}
