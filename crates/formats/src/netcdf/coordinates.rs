//! Vertex positions from variables, and the units that they are in.

use std::f64::consts::FRAC_PI_2;

use laguerre_exact_core::Cells;
use laguerre_float_front::{Coordinates, Mesh};

use super::axis::reversed_axis;
pub(super) use super::axis::{Axis, declared_axis, likely_axis};
use super::cover::covers_sphere;
use super::dataset::{Dataset, Variable};
use super::rounding::with_rounding;
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::limits;
use crate::mesh::float_mesh;

/// The one unit that these variables state, if any does. A unit of length is refused.
pub(super) fn stated_unit(variables: &[Variable]) -> Result<Option<Unit>> {
    let mut stated = None;
    for variable in variables {
        let text = variable.text("units").unwrap_or_default().to_ascii_lowercase();
        let unit = match text.as_str() {
            "" | "1" | "-" | "none" | "unitless" => continue,
            _ if text.contains("deg") || text.contains('°') => Unit::Degrees,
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
    /// The file that gave the angles, and may declare their rounding.
    file: Option<&'a Dataset>,
}

impl From<Coordinates> for Vertices<'_> {
    fn from(coordinates: Coordinates) -> Self {
        Self { coordinates, doubtful: None, file: None }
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
            _ => Ok(self.file.into_iter().fold(mesh, with_rounding)),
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
    let file = Some(longitudes.dataset);
    if let Some(unit) = stated {
        let coordinates = within_poles(points, unit, longitudes.dataset);
        return Vertices { coordinates, doubtful: None, file };
    }
    let wide = points.iter().any(|[lon, lat]| lon.abs() > 13.0 || lat.abs() > 1.6);
    let (unit, name) = if wide { (Unit::Degrees, "degrees") } else { (Unit::Radians, "radians") };
    notes.push(format!("no unit is stated; the range of the angles shows {name}"));
    let icon = matches!(longitudes.name(), "vlon" | "clon_vertices" | "clon_bnds");
    Vertices {
        coordinates: within_poles(points, unit, longitudes.dataset),
        doubtful: (!wide && !icon).then_some(longitudes),
        file,
    }
}

/// The points, with each latitude that declared rounding has carried past a pole put back on it.
fn within_poles(mut points: Vec<[f64; 2]>, unit: Unit, file: &Dataset) -> Coordinates {
    let pole = if unit == Unit::Degrees { 90.0 } else { FRAC_PI_2 };
    // A whole step, since some writers truncate.
    let reach = pole + 2.0 * file.findings.borrow().rounding;
    let past = |latitude: f64| latitude.abs() > pole && latitude.abs() <= reach;
    if points.iter().any(|it| past(it[1])) {
        points.iter_mut().filter(|it| past(it[1])).for_each(|it| it[1] = pole.copysign(it[1]));
        file.note("put latitudes that were rounded past a pole back on it".to_owned());
    }
    unit.coordinates(points)
}

/// The longitude and latitude at the start of each row of a variable that holds both.
pub(super) fn angle_rows(variable: Variable, width: usize) -> Result<Vec<[f64; 2]>> {
    let values = variable.values()?;
    // All values of a reversed variable come negated, but its unit speaks of one column.
    let [lon, lat] = match reversed_axis(variable)? {
        None => [1.0, 1.0],
        Some(Axis::Longitude) => [1.0, -1.0],
        Some(Axis::Latitude) => [-1.0, 1.0],
    };
    Ok(values.chunks(width).map(|row| [lon * row[0], lat * row[1]]).collect())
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
