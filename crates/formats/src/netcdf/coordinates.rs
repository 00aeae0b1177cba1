//! Vertex positions from variables, and the units that they are in.

use laguerre_exact_core::Cells;
use laguerre_float_front::{Coordinates, Mesh};

use super::cover::covers_sphere;
use super::dataset::Variable;
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::float_mesh;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    Longitude,
    Latitude,
}

/// The axis that a variable's `standard_name` or `units` give it.
pub(super) fn declared_axis(variable: Variable) -> Option<Axis> {
    let lower = |attribute| variable.text(attribute).unwrap_or_default().to_ascii_lowercase();
    let units = lower("units");
    let direction =
        units.strip_prefix("degree").map(|rest| rest.trim_start_matches(['s', '_', ' ']));
    match (lower("standard_name").as_str(), direction) {
        ("longitude", _) | (_, Some("east" | "e")) => Some(Axis::Longitude),
        ("latitude", _) | (_, Some("north" | "n")) => Some(Axis::Latitude),
        _ => None,
    }
}

/// The declared axis, or else the one that the variable's name or `long_name` suggests.
pub(super) fn likely_axis(variable: Variable) -> Option<Axis> {
    let suggested = |text: &str| {
        let text = text.to_ascii_lowercase();
        match (text.contains("lon"), text.contains("lat")) {
            (true, false) => Some(Axis::Longitude),
            (false, true) => Some(Axis::Latitude),
            _ => None,
        }
    };
    declared_axis(variable)
        .or_else(|| suggested(variable.name()))
        .or_else(|| suggested(&variable.text("long_name")?))
}

/// The one unit that these variables state, if any does. A unit of length is refused.
pub(super) fn stated_unit(variables: &[Variable]) -> Result<Option<Unit>> {
    let mut stated = None;
    for variable in variables {
        let text = variable.text("units").unwrap_or_default().to_ascii_lowercase();
        let unit = match text.as_str() {
            "" | "1" | "-" | "none" | "unitless" => continue,
            _ if text.contains("deg") => Unit::Degrees,
            _ if text.starts_with("rad") => Unit::Radians,
            _ => {
                let reason = |it| format!("the unit {it} is no angle: the mesh is flat");
                return Err(variable.place(Cause::OffSphere.quoting(&text, reason)));
            }
        };
        if stated.replace(unit).is_some_and(|other| other != unit) {
            return Err(
                variable.error(Cause::Conflict, "longitude and latitude are in different units")
            );
        }
    }
    Ok(stated)
}

/// Vertex positions, whose unit may be a guess that only the cells can bear out.
pub(super) struct Vertices<'a> {
    coordinates: Coordinates,
    /// The longitudes, if they may be radians or the degrees of a small region.
    doubtful: Option<Variable<'a>>,
}

impl From<Coordinates> for Vertices<'_> {
    fn from(coordinates: Coordinates) -> Self {
        Self { coordinates, doubtful: None }
    }
}

impl Vertices<'_> {
    pub(super) fn len(&self) -> usize {
        self.coordinates.len()
    }

    pub(super) fn mesh(self, cells: Cells) -> Result<Mesh> {
        let mesh = float_mesh(self.coordinates, cells)?;
        match self.doubtful {
            Some(longitudes) if !mesh.cells().is_empty() && !covers_sphere(&mesh) => {
                Err(longitudes.error(
                    Cause::Conflict,
                    "no unit is stated, and the angles may be radians or the degrees of a small \
                     region; set its attribute units to degrees or radians",
                ))
            }
            _ => Ok(mesh),
        }
    }
}

/// Angles in the stated unit, or else in the one that their range shows: in radians no longitude
/// is past two turns, and no latitude past a pole. A smaller range proves nothing, but ICON's
/// variables are in radians by its own rule.
pub(super) fn angles<'a>(
    points: Vec<[f64; 2]>,
    longitudes: Variable<'a>,
    stated: Option<Unit>,
    notes: &mut Vec<String>,
) -> Vertices<'a> {
    if let Some(unit) = stated {
        return unit.coordinates(points).into();
    }
    let wide = points.iter().any(|[lon, lat]| lon.abs() > 13.0 || lat.abs() > 1.6);
    let (unit, name) = if wide { (Unit::Degrees, "degrees") } else { (Unit::Radians, "radians") };
    notes.push(format!("no unit is stated; the range of the angles shows {name}"));
    let icon = matches!(longitudes.name(), "vlon" | "clon_vertices" | "clon_bnds");
    Vertices {
        coordinates: unit.coordinates(points),
        doubtful: (!wide && !icon).then_some(longitudes),
    }
}

/// One point from each position of `N` variables of the same shape.
pub(super) fn zipped<const N: usize>(variables: [Variable; N]) -> Result<Vec<[f64; N]>> {
    let first = variables[0];
    limits::VERTICES.check(first.count()).map_err(|error| first.place(error))?;
    let mut points = Vec::new();
    for (axis, variable) in variables.iter().enumerate() {
        if variable.sizes() != first.sizes() {
            return Err(variable.error(
                Cause::Conflict,
                format!("its shape differs from that of {}", first.label()),
            ));
        }
        let values = variable.values()?;
        if axis == 0 {
            points = limits::reserved(values.len())?;
            points.resize(values.len(), [0.0; N]);
        }
        points.iter_mut().zip(values).for_each(|(point, value)| point[axis] = value);
    }
    Ok(points)
}

/// Vertices from a variable of longitudes and one of latitudes.
pub(super) fn lon_lat<'a>(
    variables: [Variable<'a>; 2],
    notes: &mut Vec<String>,
) -> Result<Vertices<'a>> {
    let unit = stated_unit(&variables)?;
    Ok(angles(zipped(variables)?, variables[0], unit, notes))
}
