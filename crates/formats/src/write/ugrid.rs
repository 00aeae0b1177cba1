//! Writes a mesh of the sphere by the UGRID conventions, as NetCDF with 64-bit offsets.

use std::io::{self, Write};

use laguerre_exact_core::{Cells, VertexId, Xyz};
use laguerre_float_front::Coordinates;
use netcdf_writer::{
    DimensionId, Error, NcAttrValue, NcFileBuilder, NcWriteOptions, NcWriteType, VariableId,
};

use super::column::{Column, padded};
use super::data::CellData;
use super::properties::distinct_names;
use super::sink::invalid;
use crate::Property;

/// Variables of this file, and those by which a reader would take it for another kind of mesh.
const RESERVED: &[&str] =
    &["mesh", "cell", "circle", "radius", "area", "bounds", "coord", "coordx", "verticesOnCell"];
/// How the other names of this file begin, and those that uxarray gives a meaning.
const RESERVED_STARTS: &[&str] = &["node_", "edge_", "face_", "grid_", "n_"];
/// NetCDF allows 256 bytes in a name, and this leaves room to make it distinct.
const LONGEST_NAME: usize = 200;
const PADDING: i32 = -1;
/// The most bytes in the bounds of one coordinate. The two together are then no larger than the
/// largest table of faces.
const LARGEST_BOUNDS: usize = 1 << 30;
/// CDO takes a variable without this for a field, and refuses a file with a field on no grid.
const NOT_FOR_CDO: (&str, &str) = ("cdi", "ignore");

type Attributes<'a> = &'a [(&'a str, &'a str)];

pub(super) fn write(
    out: &mut dyn Write,
    points: &Coordinates,
    cells: &Cells,
    data: CellData,
    properties: &[Property],
) -> io::Result<()> {
    let written = File::of(points, cells, data, properties)
        .and_then(|file| file.builder.write(out, NcWriteOptions::offset64()));
    written.map(drop).map_err(|error| match error {
        Error::Io(error) => error,
        error => invalid(&error.to_string()),
    })
}

/// The nodes of each face, row by row and padded.
struct Table {
    shape: [DimensionId; 2],
    nodes: Vec<i32>,
}

struct File {
    builder: NcFileBuilder,
    faces: DimensionId,
    /// Whether the faces have positions, for their variables to name.
    has_sites: bool,
}

impl File {
    fn of(
        points: &Coordinates,
        cells: &Cells,
        data: CellData,
        properties: &[Property],
    ) -> Result<Self, Error> {
        // A dimension of length zero would be the unlimited one.
        if cells.corners().is_empty() {
            return Err(invalid("UGRID cannot hold a mesh with no cells").into());
        }
        let mut builder = NcFileBuilder::new();
        builder.add_attribute("Conventions", NcAttrValue::Chars("CF-1.11 UGRID-1.0".into()))?;
        let nodes = builder.add_dimension("n_node", points.len() as u64)?;
        let faces = builder.add_dimension("n_face", cells.len() as u64)?;
        let sites = data.sites()?;
        let mut file = Self { builder, faces, has_sites: sites.is_some() };
        let topology = file.topology()?;
        let corners = points.to_degrees();
        for axis in file.positions("node", "corner", nodes, &corners)? {
            file.describe(axis, &[NOT_FOR_CDO])?;
        }
        let table = file.connectivity(points, cells)?;
        if let Some(sites) = sites {
            file.describe(topology, &[("face_coordinates", "face_lon face_lat")])?;
            let positions = file.positions("face", "site", faces, &sites.centres.to_degrees())?;
            file.bounds(positions, &table, &corners)?;
            let circles: Vec<_> = sites.circles.iter().map(|it| it.0.cast_signed()).collect();
            file.on_faces("circle", &circles, &[("long_name", "number of the circle, from 0")])?;
            if let Some(radii) = &sites.radii {
                let about = [("long_name", "radius of the circle"), ("units", "radian")];
                file.on_faces("radius", radii, &about)?;
            }
        }
        if let Some(areas) = data.areas {
            // uxarray takes these in place of its quadrature, which is poor for a broad cell.
            let about = [("long_name", "area on the unit sphere"), ("units", "sr")];
            file.on_faces("face_areas", areas, &about)?;
        }
        for (name, property) in distinct_names(properties, RESERVED, spell).iter().zip(properties) {
            file.property(name, property)?;
        }
        Ok(file)
    }

    fn topology(&mut self) -> Result<VariableId, Error> {
        let about = [
            ("cf_role", "mesh_topology"),
            ("long_name", "cells of the sphere, with great-circle edges"),
            ("node_coordinates", "node_lon node_lat"),
            ("face_node_connectivity", "face_node_connectivity"),
            ("face_dimension", "n_face"),
        ];
        let mesh = self.variable("mesh", &[], &[0_i32], &about)?;
        self.builder.add_variable_attribute(
            mesh,
            "topology_dimension",
            NcAttrValue::Ints(vec![2]),
        )?;
        Ok(mesh)
    }

    fn positions(
        &mut self,
        location: &str,
        noun: &str,
        along: DimensionId,
        points: &[[f64; 2]],
    ) -> Result<Vec<VariableId>, Error> {
        if points.as_flattened().iter().any(|angle| !angle.is_finite()) {
            return Err(invalid("a number to be written is not finite").into());
        }
        let axes = [("lon", "longitude", "degrees_east"), ("lat", "latitude", "degrees_north")];
        let mut variables = Vec::new();
        for (axis, (suffix, name, units)) in axes.into_iter().enumerate() {
            let values: Vec<_> = points.iter().map(|point| point[axis]).collect();
            let long_name = format!("{name} of the {noun}");
            let about = [("standard_name", name), ("long_name", &long_name), ("units", units)];
            variables.push(self.variable(
                &format!("{location}_{suffix}"),
                &[along],
                &values,
                &about,
            )?);
        }
        Ok(variables)
    }

    /// Lists each face's corners again as CF's bounds, which are all that CDO knows a cell by. They
    /// are left out if they are too large, since the mesh is whole without them.
    fn bounds(
        &mut self,
        positions: Vec<VariableId>,
        table: &Table,
        corners: &[[f64; 2]],
    ) -> Result<(), Error> {
        if table.nodes.len().saturating_mul(size_of::<f64>()) > LARGEST_BOUNDS {
            return Ok(());
        }
        for (axis, name) in ["face_lon_bounds", "face_lat_bounds"].into_iter().enumerate() {
            // CDO takes no fill value here: a short row repeats its last corner.
            let mut last = 0.0;
            let angle = |&node: &i32| {
                last = usize::try_from(node).map_or(last, |node| corners[node][axis]);
                last
            };
            let mut values = Vec::new();
            values.try_reserve_exact(table.nodes.len()).map_err(io::Error::from)?;
            values.extend(table.nodes.iter().map(angle));
            self.variable(name, &table.shape, &values, &[])?;
            self.describe(positions[axis], &[("bounds", name)])?;
        }
        Ok(())
    }

    fn connectivity(&mut self, points: &Coordinates, cells: &Cells) -> Result<Table, Error> {
        if cells.corners().iter().any(|vertex| vertex.index() >= points.len()) {
            return Err(invalid("a vertex is missing").into());
        }
        let units = points.units().map_err(|error| invalid(&error.to_string()))?;
        let width = cells.iter().map(<[_]>::len).fold(1, usize::max);
        let rows = cells.iter().map(|ring| {
            let (before, after) = ring.split_at(hub(ring, &units));
            after.iter().chain(before).map(|vertex| vertex.0.cast_signed())
        });
        let nodes = padded("the table of faces", rows, width, PADDING)?;
        let shape = [self.faces, self.builder.add_dimension("n_max_face_nodes", width as u64)?];
        let role = "face_node_connectivity";
        let table = self.variable(role, &shape, &nodes, &[("cf_role", role), NOT_FOR_CDO])?;
        self.builder.add_variable_attribute(table, "start_index", NcAttrValue::Ints(vec![0]))?;
        self.builder.set_variable_fill_value(table, PADDING)?;
        Ok(Table { shape, nodes })
    }

    fn property(&mut self, name: &str, property: &Property) -> Result<(), Error> {
        let about = [("long_name", &*property.name)];
        match Column::of(&property.name, &property.values)? {
            Column::Whole(numbers) => self.on_faces(name, &numbers, &about).map(drop),
            Column::Real(numbers) => {
                let variable = self.on_faces(name, &numbers, &about)?;
                self.builder.set_variable_fill_value(variable, f64::NAN)
            }
            Column::Text { width, bytes } => {
                let length = self.builder.add_dimension(format!("n_{name}_bytes"), width as u64)?;
                let variable = self.builder.add_char_variable(name, &[self.faces, length])?;
                self.builder.write_char_variable(variable, &bytes)?;
                self.describe(variable, &[about[0], ("_Encoding", "utf-8")])?;
                self.place_on_faces(variable)
            }
        }
    }

    fn on_faces<T: NcWriteType>(
        &mut self,
        name: &str,
        values: &[T],
        about: Attributes,
    ) -> Result<VariableId, Error> {
        let variable = self.variable(name, &[self.faces], values, about)?;
        self.place_on_faces(variable).map(|()| variable)
    }

    /// UGRID's readers go by the mesh and the location, and CF's by the coordinates.
    fn place_on_faces(&mut self, variable: VariableId) -> Result<(), Error> {
        self.describe(variable, &[("mesh", "mesh"), ("location", "face")])?;
        if self.has_sites {
            self.describe(variable, &[("coordinates", "face_lon face_lat")])?;
        }
        Ok(())
    }

    fn variable<T: NcWriteType>(
        &mut self,
        name: &str,
        shape: &[DimensionId],
        values: &[T],
        about: Attributes,
    ) -> Result<VariableId, Error> {
        let variable = self.builder.add_variable::<T>(name, shape)?;
        self.builder.write_variable(variable, values)?;
        self.describe(variable, about).map(|()| variable)
    }

    fn describe(&mut self, variable: VariableId, about: Attributes) -> Result<(), Error> {
        about.iter().try_for_each(|&(name, text)| {
            self.builder.add_variable_attribute(variable, name, NcAttrValue::Chars(text.into()))
        })
    }
}

/// Where a ring starts. Readers cut a face into a fan of triangles from its first node, and a fan
/// from the tip of a lune has a side that joins opposite points.
fn hub(ring: &[VertexId], units: &[Xyz]) -> usize {
    let at = |vertex: &VertexId| units[vertex.index()];
    let is_tip = |tip| ring.iter().any(|other| at(tip).dot(at(other)) < -0.999);
    ring.iter().take(3).position(|vertex| !is_tip(vertex)).unwrap_or(0)
}

/// Letters, digits and underscores, which every tool takes in a name.
fn spell(name: &str) -> String {
    let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
    let name = name.replace(|c: char| !c.is_alphanumeric(), "_");
    let is_free = name.starts_with(char::is_alphabetic)
        && !RESERVED_STARTS.iter().any(|start| name.starts_with(start));
    if is_free { name } else { format!("site_{name}") }
}
