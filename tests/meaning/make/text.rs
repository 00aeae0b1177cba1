//! Writes a case as the files that a user would have.

use laguerre::exact::Xyz;

use super::Sketch;
use super::choose::Choose;
use super::sites::Sites;

const EARTH_METRES: f64 = 6_371_008.8;

/// How circles are written.
#[derive(Clone, Copy, Debug)]
pub struct CircleForm {
    is_table: bool,
    /// Whether centres are longitudes and latitudes, and not x, y, z.
    in_degrees: bool,
    unit: Unit,
    /// Whether all degrees are rounded to whole ones.
    is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    Radians,
    Degrees,
    Kilometres,
    Metres,
}

impl CircleForm {
    pub fn new(dice: &mut impl Choose) -> Self {
        use Unit::*;
        let unit = dice.pick(&[Radians, Degrees, Radians, Degrees, Kilometres, Metres]);
        Self { is_table: dice.one_in(2), in_degrees: dice.one_in(2), unit, is_whole: false }
    }

    pub fn in_whole_degrees(self) -> Self {
        Self { in_degrees: true, unit: Unit::Degrees, is_whole: true, ..self }
    }

    /// What `--radius-column` has to be given.
    pub fn radius_column(self) -> Option<&'static str> {
        matches!(self.unit, Unit::Kilometres | Unit::Metres).then(|| self.radius_name())
    }

    fn radius_name(self) -> &'static str {
        match (self.unit, self.is_table, self.in_degrees) {
            (Unit::Radians, false, _) => "radii",
            (Unit::Radians, true, false) | (Unit::Degrees, true, true) => "radius",
            (Unit::Radians, true, true) => "radius_rad",
            (Unit::Degrees, ..) => "radius_deg",
            (Unit::Kilometres, ..) => "radius_km",
            (Unit::Metres, ..) => "radius_m",
        }
    }

    pub fn text(self, sites: &Sites) -> String {
        let shown = |degrees: f64| if self.is_whole { degrees.round() } else { degrees };
        let centre = |centre: &Xyz| match self.in_degrees {
            true => centre.lon_lat().map(shown).to_vec(),
            false => centre.0.to_vec(),
        };
        let radius = |&radians: &f64| match self.unit {
            Unit::Radians => radians,
            Unit::Degrees => shown(radians.to_degrees()),
            Unit::Kilometres => radians * (EARTH_METRES / 1000.0),
            Unit::Metres => radians * EARTH_METRES,
        };
        let centres: Vec<_> = sites.centres.iter().map(centre).collect();
        let (radii, name) = (Vec::from_iter(sites.radii.iter().map(radius)), self.radius_name());
        if !self.is_table {
            let key = if self.in_degrees { "lonlat" } else { "sites" };
            return format!(r#"{{"{key}": {centres:?}, "{name}": {radii:?}}}"#);
        }
        let mut table = format!("{},{name}\n", if self.in_degrees { "lon,lat" } else { "x,y,z" });
        for (centre, radius) in centres.iter().zip(radii) {
            table.extend(centre.iter().map(|number| format!("{number:?},")));
            table += &format!("{radius:?}\n");
        }
        table
    }
}

/// How the vertices of a mesh are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Cartesian,
    Degrees,
    /// The direction `(x, y, z)` is the point `centre + height·(x/z, y/z)`.
    Planar {
        centre: [f64; 2],
        height: f64,
    },
}

/// How a mesh is written.
#[derive(Clone, Copy, Debug)]
pub struct MeshForm {
    pub layout: Layout,
    /// Whether the decimals stand under a key that makes them exact.
    pub is_exact: bool,
    pub is_cones: bool,
}

impl MeshForm {
    pub fn new(dice: &mut impl Choose) -> Self {
        let layout = if dice.one_in(3) { Layout::Degrees } else { Layout::Cartesian };
        let is_exact = layout == Layout::Cartesian && dice.one_in(6);
        Self { layout, is_exact, is_cones: dice.one_in(5) }
    }

    pub fn text(self, dice: &mut impl Choose, sketch: &Sketch) -> String {
        let mut rows: Vec<_> = sketch.points.iter().map(|&point| self.row(dice, point)).collect();
        let mut cells = sketch.cells.clone();
        for _ in 0..dice.pick(&[0, 0, 0, 1, 2]) {
            let place = dice.below(rows.len() + 1);
            rows.insert(place, self.unused_row(dice));
            cells
                .iter_mut()
                .flatten()
                .filter(|vertex| **vertex >= place)
                .for_each(|later| *later += 1);
        }
        for cone in cells.iter_mut().filter(|_| self.is_cones) {
            (1..cone.len()).for_each(|last| cone.swap(last, dice.below(last + 1)));
        }
        let key = match (self.layout, self.is_exact) {
            (Layout::Degrees, _) => "lonlat",
            (_, false) => "vertices",
            (Layout::Cartesian, true) => "rays",
            (Layout::Planar { .. }, true) => "points",
        };
        let lists = if self.is_cones { "cones" } else { "cells" };
        format!(r#"{{"{key}": {rows:?}, "{lists}": {cells:?}}}"#)
    }

    fn row(self, dice: &mut impl Choose, point: Xyz) -> Vec<f64> {
        let Xyz([x, y, z]) = point;
        match self.layout {
            Layout::Cartesian => vec![x, y, z],
            Layout::Degrees => {
                let [longitude, latitude] = point.lon_lat();
                // At a pole, every longitude names the same point.
                let turn = if latitude.abs() == 90.0 { 77.0 } else { 360.0 };
                vec![longitude + turn * dice.pick(&[0.0, 0.0, 0.0, 0.0, 1.0, -1.0]), latitude]
            }
            Layout::Planar { centre, height } => {
                // Points that the cut has left in no cell may lie on the horizon.
                let seen = |x: f64| if z > 0.0 { (x / z).clamp(-1e6, 1e6) } else { 0.0 };
                vec![centre[0] + height * seen(x), centre[1] + height * seen(y)]
            }
        }
    }

    /// A point that no cell lists, as far off as its kind allows.
    fn unused_row(self, dice: &mut impl Choose) -> Vec<f64> {
        let size = dice.pick(&[0.0, 1.0, 1e9, 1e100]);
        match self.layout {
            Layout::Cartesian => (dice.direction() * size).0.to_vec(),
            Layout::Degrees => vec![size, 90.0 * dice.signed()],
            Layout::Planar { .. } => vec![size * dice.signed(), size * dice.signed()],
        }
    }
}
