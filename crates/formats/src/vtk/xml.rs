//! VTK's XML files of one data set: .vtu, .vtp and .vts.

use memchr::memmem;

use super::arrays::{Appended, Arrays};
use super::cells::{CellArray, Gathered, Piece};
use super::extent::Extent;
use super::ghosts::{Ghosts, Holder, Marks};
use super::other_data_set;
use super::tree::Node;
use crate::MeshFile;
use crate::error::Result;
use crate::limits;
use crate::placement::Reading;
use crate::scanner::cut_short;
use crate::text::{decode_text, root_element};

/// It takes bytes, since appended data need not be text.
pub(crate) fn recognise(bytes: &[u8]) -> bool {
    root_element(bytes).is_some_and(|name| name == "VTKFile")
}

pub(crate) fn read(bytes: &[u8], reading: Reading) -> Result<MeshFile> {
    let (markup, appended) = split(bytes)?;
    let text = decode_text(markup)?;
    let root = Node::parse(&text, appended.is_none())?;
    let name = root.require("type").map_err(|error| root.locate(error))?;
    let read_cells = match name {
        "UnstructuredGrid" => Reader::unstructured,
        "PolyData" => Reader::polygonal,
        "StructuredGrid" => Reader::structured,
        _ => return Err(other_data_set(name)),
    };
    let arrays = Arrays::new(&root, appended).map_err(|error| root.locate(error))?;
    let pieces = root.child(name)?.children.iter().filter(|child| child.name == "Piece");
    let mut reader = Reader { arrays, mesh: Gathered::in_pieces(pieces.clone().count()) };
    for piece in pieces.clone() {
        read_cells(&mut reader, piece)?;
    }
    if let count @ 2.. = pieces.count() {
        reader.mesh.elements.notes.push(format!("read the {count} pieces as one mesh"));
    }
    reader.mesh.finish(reading)
}

/// Parts the markup from the appended data, which is not XML.
fn split(bytes: &[u8]) -> Result<(&[u8], Option<Appended<'_>>)> {
    let Some(start) = memmem::find(bytes, b"<AppendedData") else { return Ok((bytes, None)) };
    let (markup, rest) = bytes.split_at(start);
    let (tag, rest) = rest.split_at(memchr::memchr(b'>', rest).ok_or_else(cut_short)?);
    let data = rest[1..].trim_ascii_start().strip_prefix(b"_").unwrap_or_default();
    Ok((markup, Some(Appended { data, is_base64: memmem::find(tag, b"base64").is_some() })))
}

struct Reader<'a> {
    arrays: Arrays<'a>,
    mesh: Gathered,
}

fn named<'a, 'b>(parent: &'b Node<'a>, name: &str) -> Result<&'b Node<'a>> {
    parent.only(&format!("the array `{name}`"), |child| child.get("Name") == Some(name))
}

impl Reader<'_> {
    /// Adds a piece's points, and returns the number of the first.
    fn points(&mut self, piece: &Node, count: usize) -> Result<usize> {
        let first = self.mesh.elements.vertices();
        limits::VERTICES.check(first.saturating_add(count)).map_err(|error| piece.locate(error))?;
        if count > 0 {
            let array = piece.child("Points")?.child("DataArray")?;
            let values = self.arrays.values(array, 3 * count)?;
            values.as_chunks().0.iter().try_for_each(|&point| self.mesh.elements.vertex(point))?;
        }
        Ok(first)
    }

    /// The cells of the child `name`, which the piece counts in `NumberOf` and that name.
    fn cells(&mut self, piece: &Node, name: &str) -> Result<CellArray> {
        let count = piece.count(&format!("NumberOf{name}"))?;
        limits::CELLS.check(count).map_err(|error| piece.locate(error))?;
        if count == 0 {
            return Ok(CellArray::default());
        }
        let cells = piece.child(name)?;
        let ends = self.arrays.wholes(named(cells, "offsets")?, count)?;
        limits::CORNERS.check(ends[count - 1]).map_err(|error| cells.locate(error))?;
        let nodes = self.arrays.wholes(named(cells, "connectivity")?, ends[count - 1])?;
        Ok(CellArray { ends, nodes })
    }

    /// The piece whose points start at `first_point`, with the marks of those and of its cells.
    fn marked(&mut self, piece: &Node, first_point: usize, cells: usize) -> Result<Piece<'_>> {
        let points = self.mesh.elements.vertices() - first_point;
        let mut ghosts = Ghosts::default();
        for section in &piece.children {
            let (holder, count) = match section.name.as_str() {
                "CellData" if cells > 0 => (Holder::Cells, cells),
                "PointData" if points > 0 => (Holder::Points, points),
                _ => continue,
            };
            for name in section.children.iter().filter_map(|array| array.get("Name")) {
                let Some(marks) = Marks::named(name) else { continue };
                let array = named(section, name)?;
                let values = self.arrays.values(array, count)?;
                ghosts.add(holder, marks, &values).map_err(|error| array.locate(error))?;
            }
        }
        Ok(Piece::new(&mut self.mesh, first_point, ghosts))
    }

    fn unstructured(&mut self, piece: &Node) -> Result<()> {
        let first = self.points(piece, piece.count("NumberOfPoints")?)?;
        let cells = self.cells(piece, "Cells")?;
        let types = match cells.ends.len() {
            0 => Vec::new(),
            count => self.arrays.wholes(named(piece.child("Cells")?, "types")?, count)?,
        };
        let added = self.marked(piece, first, types.len())?.unstructured(&cells, &types);
        added.map_err(|error| piece.locate(error))
    }

    fn polygonal(&mut self, piece: &Node) -> Result<()> {
        let first = self.points(piece, piece.count("NumberOfPoints")?)?;
        let (polygons, strips) = (self.cells(piece, "Polys")?, self.cells(piece, "Strips")?);
        let others = piece.count("NumberOfVerts")?.saturating_add(piece.count("NumberOfLines")?);
        let count = others.saturating_add(polygons.ends.len() + strips.ends.len());
        let added = self.marked(piece, first, count)?.polygonal(others, &polygons, &strips);
        added.map_err(|error| piece.locate(error))
    }

    fn structured(&mut self, piece: &Node) -> Result<()> {
        let extent = piece.require("Extent").and_then(Extent::parse);
        let extent = extent.map_err(|error| piece.locate(error))?;
        let first = self.points(piece, extent.points())?;
        let added = self.marked(piece, first, extent.cells())?.structured(extent);
        added.map_err(|error| piece.locate(error))
    }
}
