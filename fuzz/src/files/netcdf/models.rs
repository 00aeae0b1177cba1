//! The grids of particular models, and grids that store only their centres.

use laguerre_exact_core::Xyz;
use laguerre_formats::Format;

use super::classic::Type;
use super::conventions::Writer;
use crate::Dice;

pub const ALL: [fn(&mut Writer, &mut Dice) -> Format; 9] = [
    Writer::axes,
    Writer::curvilinear,
    Writer::staggered,
    Writer::supergrid,
    Writer::grid_spec,
    Writer::fesom,
    Writer::fvcom,
    Writer::ww3,
    Writer::oasis,
];

/// Rows and columns of cells, laid on the sphere.
#[derive(Clone, Copy)]
struct Sheet {
    rows: usize,
    columns: usize,
    /// The longitude and latitude, in radians, this many cells from the first corner.
    place: fn([f64; 2]) -> [f64; 2],
}

impl Sheet {
    fn new(dice: &mut Dice, place: fn([f64; 2]) -> [f64; 2]) -> Self {
        Self { rows: 2 + dice.below(3), columns: 2 + dice.below(3), place }
    }

    /// Row by row, points that are `step` cells apart and start `first` cells in.
    fn points(self, [rows, columns]: [usize; 2], first: f64, step: f64) -> Vec<Xyz> {
        let point = |at: usize| {
            let [lon, lat] =
                (self.place)([at % columns, at / columns].map(|k| first + step * k as f64));
            Xyz([lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()])
        };
        (0..rows * columns).map(point).collect()
    }

    fn corners(self) -> Vec<Xyz> {
        self.points([self.rows + 1, self.columns + 1], 0.0, 1.0)
    }

    fn centres(self) -> Vec<Xyz> {
        self.points([self.rows, self.columns], 0.5, 1.0)
    }
}

fn regular([i, j]: [f64; 2]) -> [f64; 2] {
    [0.9 * i - 1.0, 0.4 * j - 1.0]
}

/// So small that the mean of four centres is the corner between them.
fn sheared([i, j]: [f64; 2]) -> [f64; 2] {
    [1e-4 * (i + j / 2.0), 1e-4 * j]
}

impl Writer {
    fn axes(&mut self, dice: &mut Dice) -> Format {
        let sheet = self.sheet(dice, regular);
        let Sheet { rows, columns, .. } = sheet;
        let points: Vec<_> = sheet.centres().into_iter().map(|it| self.angles(it)).collect();
        if dice.one_in(3) {
            // The table must repeat the axes to the last bit.
            let point = |at: usize| [points[at % columns][0], points[at - at % columns][1]];
            let table: Vec<_> = (0..points.len()).map(point).collect();
            self.pair(["nav_lon", "nav_lat"], &[("y", rows), ("x", columns)], &table);
            return Format::Cf;
        }
        let ([lon, lat], unit) = (dice.pick(&[["lon", "lat"], ["rlon", "rlat"]]), self.unit());
        for (axis, name, count, step) in [(0, lon, columns, 1), (1, lat, rows, columns)] {
            let values = (0..count).map(|k| points[k * step][axis]);
            self.file.add(name, &[(name, count)], self.real, values).text("units", unit);
        }
        if dice.one_in(2) {
            // This pole turns nothing.
            self.file
                .add("rotated_pole", &[], Type::Double, [0.0])
                .number("grid_north_pole_longitude", 180.0)
                .number("grid_north_pole_latitude", 90.0);
        }
        Format::Cf
    }

    fn curvilinear(&mut self, dice: &mut Dice) -> Format {
        let sheet = self.sheet(dice, sheared);
        self.centre_table(sheet, ["XLONG", "XLAT"], ["y", "x"]);
        Format::Cf
    }

    fn staggered(&mut self, dice: &mut Dice) -> Format {
        let sheet = self.sheet(dice, regular);
        self.centre_table(sheet, ["geolon", "geolat"], ["yh", "xh"]);
        self.corner_table(sheet, ["geolon_c", "geolat_c"], ["yq", "xq"]);
        Format::Cf
    }

    fn supergrid(&mut self, dice: &mut Dice) -> Format {
        let sheet = self.sheet(dice, regular);
        let [rows, columns] = [2 * sheet.rows + 1, 2 * sheet.columns + 1];
        let points = sheet.points([rows, columns], 0.0, 0.5);
        self.directions(["x", "y"], &[("nyp", rows), ("nxp", columns)], &points);
        Format::Fv3
    }

    fn grid_spec(&mut self, dice: &mut Dice) -> Format {
        let sheet = self.sheet(dice, regular);
        self.centre_table(sheet, ["grid_lont", "grid_latt"], ["grid_yt", "grid_xt"]);
        self.corner_table(sheet, ["grid_lon", "grid_lat"], ["grid_y", "grid_x"]);
        Format::Fv3
    }

    fn fesom(&mut self, dice: &mut Dice) -> Format {
        self.triangles(dice.pick(&["elements", "triag_nodes"]), ["elem_n", "n3"], dice);
        if dice.one_in(2) {
            self.lon_lat(["lon", "lat"]);
        } else {
            let points: Vec<_> = self.shape.units.iter().map(|&unit| self.angles(unit)).collect();
            let values = (0..2).flat_map(|axis| points.iter().map(move |point| point[axis]));
            let (dimensions, unit) = ([("n2", 2), ("nod_n", points.len())], self.unit());
            self.file.add("nodes", &dimensions, self.real, values).text("units", unit);
        }
        Format::Fesom
    }

    fn fvcom(&mut self, dice: &mut Dice) -> Format {
        self.triangles("nv", ["nele", "three"], dice);
        if dice.one_in(2) {
            self.lon_lat(["lon", "lat"]);
            self.centres(dice, ["lonc", "latc"], "nele");
        } else {
            let zeros = vec![[0.0; 2]; self.shape.units.len()];
            self.pair(["lon", "lat"], &[("vertex", zeros.len())], &zeros);
            self.plane(["x", "y"]);
        }
        Format::Fvcom
    }

    fn ww3(&mut self, dice: &mut Dice) -> Format {
        self.triangles("tri", ["element", "noel"], dice);
        match dice.one_in(3) {
            true => self.plane(["x", "y"]),
            false => self.lon_lat(["longitude", "latitude"]),
        }
        Format::Ww3
    }

    fn oasis(&mut self, dice: &mut Dice) -> Format {
        if dice.one_in(2) {
            self.corners(["ocea.clo", "ocea.cla"], "nc_ocea");
            self.centres(dice, ["ocea.lon", "ocea.lat"], "nc_ocea");
            return Format::Oasis;
        }
        let sheet = self.sheet(dice, regular);
        self.centre_table(sheet, ["atmo.lon", "atmo.lat"], ["y_atmo", "x_atmo"]);
        let (cells, units) = (&self.shape.cells, &self.shape.units);
        let corners: Vec<_> =
            (0..4).flat_map(|corner| cells.iter().map(move |cell| units[cell[corner]])).collect();
        let dimensions = [("crn_atmo", 4), ("y_atmo", sheet.rows), ("x_atmo", sheet.columns)];
        self.directions(["atmo.clo", "atmo.cla"], &dimensions, &corners);
        Format::Oasis
    }

    /// Replaces the shape by a sheet.
    fn sheet(&mut self, dice: &mut Dice, place: fn([f64; 2]) -> [f64; 2]) -> Sheet {
        let sheet = Sheet::new(dice, place);
        self.grid(1, sheet.rows + 1, sheet.columns + 1);
        self.shape.units = sheet.corners();
        self.shape.centres = Some(sheet.centres());
        sheet
    }

    /// Cuts each cell into a fan, and writes the triangles either way round.
    fn triangles(&mut self, name: &str, dimensions: [&str; 2], dice: &mut Dice) {
        let mut triangles = Vec::new();
        for cell in &self.shape.cells {
            triangles.extend(cell[1..].windows(2).map(|side| vec![cell[0], side[0], side[1]]));
        }
        self.shape.cells = triangles;
        self.table(name, dimensions, 1, 0.0, dice.one_in(2));
    }

    fn centre_table(&mut self, sheet: Sheet, names: [&str; 2], [y, x]: [&str; 2]) {
        self.directions(names, &[(y, sheet.rows), (x, sheet.columns)], &sheet.centres());
    }

    fn corner_table(&mut self, sheet: Sheet, names: [&str; 2], [y, x]: [&str; 2]) {
        self.directions(names, &[(y, sheet.rows + 1), (x, sheet.columns + 1)], &sheet.corners());
    }

    fn directions(&mut self, names: [&str; 2], dimensions: &[(&str, usize)], units: &[Xyz]) {
        let points: Vec<_> = units.iter().map(|&unit| self.angles(unit)).collect();
        self.pair(names, dimensions, &points);
    }
}
