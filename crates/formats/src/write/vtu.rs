//! Writes a mesh as an unstructured grid in VTK's XML format, with its numbers as text.

use std::io;

use laguerre_exact_core::Cells;

use super::column::Column;
use super::data::CellData;
use super::properties::distinct_names;
use super::sink::{Sink, invalid};
use crate::Property;

/// The arrays of this file, and those that hide a cell in VTK.
const RESERVED: &[&str] =
    &["cell", "circle", "site", "radius", "area", "vtkGhostType", "vtkGhostLevels"];
/// VTK's number for a polygon.
const POLYGON: u8 = 7;

pub(super) fn write(
    sink: &mut Sink,
    points: &[[f64; 3]],
    cells: &Cells,
    data: CellData,
    properties: &[Property],
) -> io::Result<()> {
    if cells.corners().iter().any(|vertex| vertex.index() >= points.len()) {
        return Err(invalid("a vertex is missing"));
    }
    sink.text(&format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\">\n\
         <UnstructuredGrid>\n\
         <Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
        points.len(),
        cells.len()
    ))?;
    vectors(sink, "Points", points)?;
    sink.text("</Points>\n<Cells>\n")?;
    array(sink, "Int64", "connectivity", None, cells.iter(), |sink, ring| {
        sink.joined(" ", ring, |sink, vertex| sink.whole(vertex.0))
    })?;
    let ends = cells.iter().scan(0, |end, ring| {
        *end += ring.len();
        Some(*end)
    });
    array(sink, "Int64", "offsets", None, ends, Sink::whole)?;
    array(sink, "UInt8", "types", None, cells.iter().map(|_| POLYGON), Sink::whole)?;
    sink.text("</Cells>\n<CellData>\n")?;
    if let Some(sites) = data.sites()? {
        array(sink, "Int32", "circle", None, sites.circles.iter().map(|it| it.0), Sink::whole)?;
        let units = sites.centres.units().map_err(|error| invalid(&error.to_string()))?;
        vectors(sink, "site", &units.iter().map(|unit| unit.0).collect::<Vec<_>>())?;
        sites.radii.iter().try_for_each(|radii| reals(sink, "radius", radii))?;
    }
    data.areas.iter().try_for_each(|areas| reals(sink, "area", areas))?;
    for (name, property) in distinct_names(properties, RESERVED, spell).iter().zip(properties) {
        match Column::of(&property.name, &property.values)? {
            Column::Whole(numbers) => array(sink, "Int32", name, None, numbers, Sink::whole),
            Column::Real(numbers) => reals(sink, name, &numbers),
            // meshio refuses a whole file that has an array of the type String.
            Column::Text { width, bytes } => {
                array(sink, "UInt8", name, Some(width), bytes.chunks(width), |sink, row| {
                    sink.joined(" ", row.iter().copied(), Sink::whole)
                })
            }
        }?;
    }
    sink.text("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")
}

fn vectors(sink: &mut Sink, name: &str, rows: &[[f64; 3]]) -> io::Result<()> {
    array(sink, "Float64", name, Some(3), rows, |sink, row| sink.joined(" ", *row, Sink::float))
}

fn reals(sink: &mut Sink, name: &str, values: &[f64]) -> io::Result<()> {
    array(sink, "Float64", name, None, values, |sink, &value| {
        if value.is_nan() { sink.text("nan") } else { sink.float(value) }
    })
}

/// A `DataArray`, with a line for each row.
fn array<'a, T>(
    sink: &mut Sink<'a>,
    kind: &str,
    name: &str,
    components: Option<usize>,
    rows: impl IntoIterator<Item = T>,
    row: impl FnMut(&mut Sink<'a>, T) -> io::Result<()>,
) -> io::Result<()> {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    let name = entities.iter().fold(name.to_owned(), |name, &(c, entity)| name.replace(c, entity));
    let components = components.map(|it| format!(" NumberOfComponents=\"{it}\""));
    sink.text(&format!(
        "<DataArray type=\"{kind}\" Name=\"{name}\"{} format=\"ascii\">\n",
        components.unwrap_or_default()
    ))?;
    sink.joined("\n", rows, row)?;
    sink.text("\n</DataArray>\n")
}

/// XML has no way to spell most control characters, and VTK drops an array with no name.
fn spell(name: &str) -> String {
    let name = name.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "_");
    if name.is_empty() { "site_".to_owned() } else { name }
}
