//! Longitude-latitude grids that store only their centres, about the true pole or a rotated one.

use laguerre_exact_core::Xyz;
use laguerre_float_front::{Coordinates, Mesh};

use super::dataset::{Dataset, Variable};
use super::edges::Edges;
use super::points::{Points, axis_values, product};
use crate::circles::Unit;
use crate::error::{Cause, Result};
use crate::mesh::CellsBuilder;

/// In radians. Axes that seem to be rounded more coarsely hold round numbers, such as 2.5.
const COARSEST_ROUNDING: f64 = 1e-5;

/// The cells round the points of two axes, laid out as [`Points::of_axes`] does, with longitude
/// varying fastest.
pub(super) fn read(
    axes: [Variable; 2],
    cross: &Points,
    columns: usize,
    frame: Option<Frame>,
    notes: &mut Vec<String>,
) -> Result<Mesh> {
    let ([lons, lats], pole) = (axis_values(cross, columns), cross.turn() / 4.0);
    let across = Edges::of_longitudes(&lons, cross.turn()).map_err(|it| axes[0].place(it))?;
    let up = Edges::of_latitudes(&lats, pole, across.closed).map_err(|it| axes[1].place(it))?;
    let [lon, lat] = axes.map(|it| it.label());
    notes.push(format!("{lon} and {lat} have no bounds: inferred edges halfway between centres"));
    if across.cells.len() < columns {
        notes.push(repeated_columns(columns - across.cells.len()));
    }
    match up.values.iter().filter(|it| it.abs() == pole).count() {
        0 => {}
        1 => notes.push("put one outer edge at its pole".to_owned()),
        _ => notes.push("put the outer edges at the poles".to_owned()),
    }
    notes.push(PARALLELS.to_owned());

    let mut corners = cross.with(product(&across.values, &up.values)?);
    let mut centres = cross.with(product(&lons[..across.cells.len()], &lats)?);
    let mut cells = CellsBuilder::default();
    for &[south, north] in &up.cells {
        for &[west, east] in &across.cells {
            for (i, j) in [(west, south), (east, south), (east, north), (west, north)] {
                cells.corner(j * across.values.len() + i, corners.angles.len())?;
            }
            cells.close()?;
        }
    }
    let seen = Some(cross.seen_rounding()).filter(|&it| it < COARSEST_ROUNDING);
    corners.rounding = seen.or(cross.rounding);
    if let Some(frame) = frame {
        notes.push("turned the grid from its rotated pole to true coordinates".to_owned());
        (corners, centres) = (frame.turned(&corners)?, frame.turned(&centres)?);
    }
    corners.mesh(cells.finish(), Some(centres))
}

pub(super) const PARALLELS: &str = "edges along parallels are read as great-circle arcs";
pub(super) const STILL_ROTATED: &str = "positions stay in the coordinates of the rotated pole";

pub(super) fn repeated_columns(count: usize) -> String {
    match count {
        1 => "dropped the last column, which repeats the first".to_owned(),
        _ => format!("dropped the last {count} columns, which repeat the first {count}"),
    }
}

/// Whether this is an axis about a rotated pole.
pub(super) fn is_rotated(axis: Variable) -> bool {
    let name = axis.text("standard_name").unwrap_or_default();
    matches!(name.as_str(), "grid_longitude" | "grid_latitude")
        || matches!(axis.name(), "rlon" | "rlat" | "grid_longitude" | "grid_latitude")
}

/// The axes of rotated coordinates, as true directions.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Frame([Xyz; 3]);

impl Frame {
    /// The frame of CF's mapping `rotated_latitude_longitude`, if the file has just one.
    pub(super) fn of(file: &Dataset) -> Option<Self> {
        let mut frames = file.variables().filter_map(|it| Self::stated(it).ok());
        frames.next().filter(|first| frames.all(|other| other == *first))
    }

    fn stated(mapping: Variable) -> Result<Self> {
        let (Some(lon), Some(lat @ -90.0..=90.0)) = (
            mapping.number("grid_north_pole_longitude"),
            mapping.number("grid_north_pole_latitude"),
        ) else {
            return Err(Cause::Missing.error("it states no pole"));
        };
        // The true pole lies on the rotated meridian of this longitude.
        let meridian = mapping.number("north_pole_grid_longitude").unwrap_or(0.0);
        let points = vec![[lon, lat], [lon + 90.0, 0.0], [meridian, 0.0]];
        let units = Coordinates::Degrees(points).units()?;
        let (pole, east, Xyz([cos, sin, _])) = (units[0], units[1], units[2]);
        let north = pole.cross(east);
        Ok(Self([north * cos + east * sin, north * sin - east * cos, pole]))
    }

    fn turned(self, points: &Points) -> Result<Points> {
        let Self([x, y, z]) = self;
        let turn = |Xyz([a, b, c])| (x * a + y * b + z * c).lon_lat();
        let angles = points.units()?.into_iter().map(turn).collect();
        Ok(Points { angles, unit: Unit::Degrees, rounding: points.rounding })
    }
}
