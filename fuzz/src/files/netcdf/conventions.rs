//! The variables that each convention keeps a mesh in.

use laguerre_exact_core::Xyz;
use laguerre_formats::Format;

use super::classic::{Attribute, Dataset, Type, Variable};
use crate::Dice;
use crate::files::{Shape, angles, in_plane};

pub const ALL: [fn(&mut Writer, &mut Dice) -> Format; 12] = [
    Writer::mpas,
    Writer::planar_mpas,
    Writer::ugrid,
    Writer::planar_ugrid,
    Writer::bare_ugrid,
    Writer::esmf,
    Writer::scrip,
    Writer::exodus,
    Writer::geos,
    Writer::icon,
    Writer::cf_polygons,
    Writer::cf_rectangles,
];

/// Every integer type holds it, and it is no vertex.
const NO_VERTEX: f64 = 127.0;
const NO_ANGLE: f64 = -9999.0;

pub struct Writer {
    pub file: Dataset,
    /// A convention that holds only grids puts one here.
    pub shape: Shape,
    pub whole: Type,
    pub real: Type,
    pub degrees: bool,
}

impl Writer {
    fn mpas(&mut self, dice: &mut Dice) -> Format {
        self.file.attributes.push(("on_a_sphere", Attribute::Text("YES  ")));
        self.table("verticesOnCell", ["nCells", "maxEdges"], 1, 0.0, false);
        if !dice.one_in(4) {
            self.counts("nEdgesOnCell", "nCells");
        }
        match dice.one_in(2) {
            true => self.cartesian(["xVertex", "yVertex", "zVertex"]),
            false => self.lon_lat(["lonVertex", "latVertex"]),
        }
        self.centres(dice, ["lonCell", "latCell"], "nCells");
        Format::Mpas
    }

    fn planar_mpas(&mut self, dice: &mut Dice) -> Format {
        self.file.attributes.push(("on_a_sphere", Attribute::Text("NO")));
        self.file.attributes.push(("x_period", Attribute::Number(self.real, 0.0)));
        self.table("verticesOnCell", ["nCells", "maxEdges"], 1, 0.0, false);
        self.plane(["xVertex", "yVertex"]);
        self.centres(dice, ["xCell", "yCell"], "nCells");
        Format::Mpas
    }

    fn planar_ugrid(&mut self, dice: &mut Dice) -> Format {
        self.table("faces", ["face", "corner"], 0, NO_VERTEX, false)
            .number("_FillValue", NO_VERTEX);
        self.plane(["x", "y"]);
        self.centres(dice, ["face_x", "face_y"], "face");
        self.file
            .add("mesh", &[], Type::Int, [0.0])
            .text("face_node_connectivity", "faces")
            .text("face_dimension", "face")
            .text("node_coordinates", dice.pick(&["x y", "y x"]))
            .text("face_coordinates", "face_x face_y");
        Format::Ugrid
    }

    fn bare_ugrid(&mut self, dice: &mut Dice) -> Format {
        let name = dice.pick(&["faces", "face_node_connectivity"]);
        self.table(name, ["n_face", "corner"], 0, NO_VERTEX, dice.one_in(2))
            .number("_FillValue", NO_VERTEX)
            .text("cf_role", "face_node_connectivity");
        self.lon_lat(["node_lon", "node_lat"]);
        self.centres(dice, ["face_lon", "face_lat"], "n_face");
        Format::Ugrid
    }

    fn ugrid(&mut self, dice: &mut Dice) -> Format {
        let first = dice.below(2);
        self.table("faces", ["face", "corner"], first, NO_VERTEX, dice.one_in(2))
            .number("_FillValue", NO_VERTEX)
            .number("start_index", first as f64);
        let nodes = dice.pick(&["lon lat", "lat lon", "x y z"]);
        match nodes {
            "x y z" => self.cartesian(["x", "y", "z"]),
            _ => self.lon_lat(["lon", "lat"]),
        }
        self.file
            .add("mesh", &[], Type::Int, [0.0])
            .text("face_node_connectivity", "faces")
            .text("face_dimension", "face")
            .text("node_coordinates", nodes);
        Format::Ugrid
    }

    fn esmf(&mut self, dice: &mut Dice) -> Format {
        let first = dice.below(2);
        let table = match dice.one_in(2) {
            true => self.table("elementConn", ["elementCount", "most"], first, NO_VERTEX, false),
            false => self.ragged("elementConn", first),
        };
        table.number("start_index", first as f64);
        self.counts("numElementConn", "elementCount");
        let (width, unit) = (2 + dice.below(2), self.unit());
        let node =
            |&unit: &Xyz| if width == 3 { unit.0.to_vec() } else { self.angles(unit).to_vec() };
        let values: Vec<_> = self.shape.units.iter().flat_map(node).collect();
        let dimensions = [("nodeCount", self.shape.units.len()), ("coordDim", width)];
        let nodes = self.file.add("nodeCoords", &dimensions, self.real, values);
        nodes.text("units", if width == 3 { "km" } else { unit });
        if dice.one_in(2) {
            let values: Vec<_> =
                self.shape.centre().iter().flat_map(|&it| self.angles(it)).collect();
            let dimensions = [("elementCount", self.shape.cells.len()), ("two", 2)];
            self.file.add("centerCoords", &dimensions, self.real, values).text("units", unit);
        }
        Format::Esmf
    }

    fn scrip(&mut self, dice: &mut Dice) -> Format {
        self.corners(["grid_corner_lon", "grid_corner_lat"], "grid_size");
        self.centres(dice, ["grid_center_lon", "grid_center_lat"], "grid_size");
        Format::Scrip
    }

    fn exodus(&mut self, dice: &mut Dice) -> Format {
        if dice.one_in(2) {
            self.ragged("connect1", 1).text("elem_type", "NSIDED");
            self.counts("ebepecnt1", "num_el_in_blk1");
        } else {
            for (block, cells) in (1..).zip(self.shape.cells.chunk_by(|a, b| a.len() == b.len())) {
                let names =
                    ["num_el_in_blk", "num_nod_per_el", "connect"].map(|it| format!("{it}{block}"));
                let dimensions = [(&*names[0], cells.len()), (&*names[1], cells[0].len())];
                let values = cells.iter().flatten().map(|&vertex| (vertex + 1) as f64);
                self.file
                    .add(&names[2], &dimensions, self.whole, values)
                    .text("elem_type", "SHELL");
            }
        }
        if dice.one_in(2) {
            self.cartesian(["coordx", "coordy", "coordz"]);
        } else {
            let units = &self.shape.units;
            let values = (0..3).flat_map(|axis| units.iter().map(move |unit| unit.0[axis]));
            self.file.add(
                "coord",
                &[("num_dim", 3), ("num_nodes", units.len())],
                self.real,
                values,
            );
        }
        Format::Exodus
    }

    fn geos(&mut self, dice: &mut Dice) -> Format {
        let [faces, rows, columns] = [1, 2, 2].map(|least| least + dice.below(2));
        self.grid(faces, rows, columns);
        let points: Vec<_> = self.shape.units.iter().map(|&unit| self.angles(unit)).collect();
        let dimensions = [("nf", faces), ("YCdim", rows), ("XCdim", columns)];
        self.pair(["corner_lons", "corner_lats"], &dimensions, &points);
        Format::Geos
    }

    fn icon(&mut self, dice: &mut Dice) -> Format {
        self.table("vertex_of_cell", ["cell", "nv"], 1, 0.0, !dice.one_in(4));
        self.lon_lat(["vlon", "vlat"]);
        self.centres(dice, ["clon", "clat"], "cell");
        Format::Cf
    }

    fn cf_polygons(&mut self, dice: &mut Dice) -> Format {
        let names = dice.pick(&[["clon_vertices", "clat_vertices"], ["east", "north"]]);
        self.corners(names, "cell");
        if names[0] == "east" || dice.one_in(2) {
            let centres = self.shape.centre();
            for (axis, name) in ["lon", "lat"].into_iter().enumerate() {
                let values: Vec<_> = centres.iter().map(|&it| self.angles(it)[axis]).collect();
                self.file
                    .add(name, &[("cell", centres.len())], self.real, values)
                    .text("bounds", names[axis]);
            }
        }
        Format::Cf
    }

    fn cf_rectangles(&mut self, dice: &mut Dice) -> Format {
        let [rows, columns] = [(); 2].map(|()| 2 + dice.below(3));
        self.grid(1, rows, columns);
        for (axis, name, count, step) in [(0, "lon", columns, 1), (1, "lat", rows, columns)] {
            let line = |k: usize| self.angles(self.shape.units[k * step])[axis];
            let values: Vec<_> = (1..count).flat_map(|k| [line(k - 1), line(k)]).collect();
            let (dimensions, unit) = ([(name, count - 1), ("ends", 2)], self.unit());
            self.file
                .add(&format!("{name}_bnds"), &dimensions, self.real, values)
                .text("units", unit);
        }
        Format::Cf
    }

    /// Replaces the shape by patches of quadrilaterals, with this many rows and columns of corners.
    pub(super) fn grid(&mut self, faces: usize, rows: usize, columns: usize) {
        let unit = |vertex: usize| {
            let (lon, lat) =
                (0.9 * (vertex % columns) as f64 - 1.0, 0.4 * (vertex / columns) as f64 - 1.0);
            Xyz([lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()])
        };
        let vertices = 0..faces * rows * columns;
        let inner = |at: &usize| at % columns + 1 < columns && at / columns % rows + 1 < rows;
        let cell = |at: usize| vec![at, at + 1, at + 1 + columns, at + columns];
        self.shape.cells = vertices.clone().filter(inner).map(cell).collect();
        self.shape.units = vertices.map(unit).collect();
    }

    fn width(&self) -> usize {
        self.shape.cells.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(super) fn unit(&self) -> &'static str {
        match (self.shape.planar, self.degrees) {
            (true, _) => "m",
            (_, true) => "degrees",
            _ => "radians",
        }
    }

    pub(super) fn angles(&self, unit: Xyz) -> [f64; 2] {
        angles(unit).map(|angle| if self.degrees { angle.to_degrees() } else { angle })
    }

    /// Vertex numbers from `first`, a padded row for each cell.
    pub(super) fn table(
        &mut self,
        name: &str,
        [cell, corner]: [&str; 2],
        first: usize,
        padding: f64,
        transposed: bool,
    ) -> &mut Variable {
        let (cells, width) = (&self.shape.cells, self.width());
        let mut dimensions = [(cell, cells.len()), (corner, width)];
        dimensions.rotate_left(transposed.into());
        let entry = |at: usize| {
            let (row, column) = if transposed {
                (at % cells.len(), at / cells.len())
            } else {
                (at / width, at % width)
            };
            cells[row].get(column).map_or(padding, |vertex| (vertex + first) as f64)
        };
        self.file.add(name, &dimensions, self.whole, (0..cells.len() * width).map(entry))
    }

    /// Vertex numbers from `first`, one cell after another.
    fn ragged(&mut self, name: &str, first: usize) -> &mut Variable {
        let corners = self.shape.cells.concat();
        let values = corners.iter().map(|vertex| (vertex + first) as f64);
        self.file.add(name, &[("connections", corners.len())], self.whole, values)
    }

    fn counts(&mut self, name: &str, dimension: &str) {
        let counts = self.shape.cells.iter().map(|cell| cell.len() as f64);
        self.file.add(name, &[(dimension, counts.len())], self.whole, counts);
    }

    fn cartesian(&mut self, names: [&str; 3]) {
        for (axis, name) in names.into_iter().enumerate() {
            let values = self.shape.units.iter().map(|unit| 6_371_229.0 * unit.0[axis]);
            self.file.add(name, &[("vertex", values.len())], self.real, values);
        }
    }

    pub(super) fn lon_lat(&mut self, names: [&str; 2]) {
        let points: Vec<_> = self.shape.units.iter().map(|&unit| self.angles(unit)).collect();
        self.pair(names, &[("vertex", points.len())], &points);
    }

    /// Flattens the shape, and writes its vertices.
    pub(super) fn plane(&mut self, names: [&str; 2]) {
        self.shape.flatten();
        let points: Vec<_> = self.shape.units.iter().map(|&unit| in_plane(unit)).collect();
        self.pair(names, &[("vertex", points.len())], &points);
    }

    /// Perhaps a centre for each cell.
    pub(super) fn centres(&mut self, dice: &mut Dice, names: [&str; 2], dimension: &str) {
        if dice.one_in(2) {
            let centres = self.shape.centre().into_iter();
            let point = |unit| if self.shape.planar { in_plane(unit) } else { self.angles(unit) };
            let points: Vec<_> = centres.map(point).collect();
            self.pair(names, &[(dimension, points.len())], &points);
        }
    }

    /// The positions of each cell's own corners, a padded row for each cell.
    pub(super) fn corners(&mut self, names: [&str; 2], dimension: &str) {
        let (cells, width) = (&self.shape.cells, self.width());
        let corner = |at: usize| match cells[at / width].get(at % width) {
            Some(&vertex) => self.angles(self.shape.units[vertex]),
            None => [NO_ANGLE; 2],
        };
        let points: Vec<_> = (0..cells.len() * width).map(corner).collect();
        self.pair(names, &[(dimension, cells.len()), ("corner", width)], &points);
    }

    /// A variable of longitudes and one of latitudes, or of `x` and of `y`.
    pub(super) fn pair(
        &mut self,
        names: [&str; 2],
        dimensions: &[(&str, usize)],
        points: &[[f64; 2]],
    ) {
        for (axis, name) in names.into_iter().enumerate() {
            let (values, unit) = (points.iter().map(|point| point[axis]), self.unit());
            let variable = self.file.add(name, dimensions, self.real, values).text("units", unit);
            if !self.shape.planar {
                variable.number("_FillValue", NO_ANGLE);
            }
        }
    }
}
