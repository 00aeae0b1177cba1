//! Meshes as VTK, STL, Gmsh, JIGSAW and Qhull write them.

use laguerre_exact_core::Xyz;
use laguerre_formats::Format;

use super::polygons::{faces, vertices};
use super::{Content, Shape, angles, joined};
use crate::Dice;

/// A file of keywords and numbers. The numbers are text, or binary in a byte order.
struct Stream {
    bytes: Vec<u8>,
    big_endian: Option<bool>,
}

impl Stream {
    fn text(&mut self, text: &str) {
        self.bytes.extend(text.as_bytes());
    }

    fn number(&mut self, text: String, bits: u64, size: usize) {
        match self.big_endian {
            None => self.text(&format!("{text}\n")),
            Some(true) => self.bytes.extend(&bits.to_be_bytes()[8 - size..]),
            Some(false) => self.bytes.extend(&bits.to_le_bytes()[..size]),
        }
    }

    fn wholes(&mut self, values: impl IntoIterator<Item = usize>, size: usize) {
        values.into_iter().for_each(|value| self.number(value.to_string(), value as u64, size));
    }

    fn point(&mut self, point: Xyz) {
        point.0.into_iter().for_each(|x| self.number(format!("{x:?}"), x.to_bits(), 8));
    }
}

/// Where each cell's corners end among those of all cells.
fn ends(shape: &Shape) -> Vec<usize> {
    let add = |end: &mut usize, cell: &Vec<usize>| {
        *end += cell.len();
        Some(*end)
    };
    shape.cells.iter().scan(0, add).collect()
}

/// A triangle of each cell, and one more, so that the vertices never lie in one plane z = 0.
fn triangles(shape: &Shape) -> Shape {
    let (mut shape, first) = (shape.clone(), shape.units.len());
    shape.cells.retain(|cell| cell.len() >= 3);
    shape.cells.iter_mut().for_each(|cell| cell.truncate(3));
    shape.units.extend([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(Xyz));
    shape.cells.push(vec![first, first + 1, first + 2]);
    shape
}

/// The shape, perhaps with a copy of a cell that VTK would not show, and each cell's `vtkGhostType`.
fn with_ghosts(dice: &mut Dice, shape: &Shape) -> (Shape, Vec<usize>) {
    let (mut listed, mut marks) = (shape.clone(), vec![0; shape.cells.len()]);
    if dice.one_in(3) {
        let place = dice.below(marks.len());
        listed.cells.insert(place, shape.cells[0].clone());
        marks.insert(place, dice.pick(&[1, 8, 32]));
    }
    (listed, marks)
}

fn legacy_vtk(dice: &mut Dice, shape: &Shape, binary: bool) -> (Vec<u8>, Content) {
    let mut out = Stream { bytes: Vec::new(), big_endian: binary.then_some(true) };
    let (offsets, grid) = (dice.one_in(2), dice.one_in(2));
    let version = if offsets { "5.1" } else { "3.0" };
    let encoding = if binary { "BINARY" } else { "ASCII" };
    let (kind, key) = if grid { ("UNSTRUCTURED_GRID", "CELLS") } else { ("POLYDATA", "POLYGONS") };
    out.text(&format!("# vtk DataFile Version {version}\na mesh\n{encoding}\nDATASET {kind}\n"));
    if dice.one_in(2) {
        out.text("FIELD FieldData 1\nCYCLE 1 1 int\n");
        out.wholes([7], 4);
    }
    out.text(&format!("\nPOINTS {} double\n", shape.units.len()));
    shape.units.iter().for_each(|&unit| out.point(unit));
    out.text(dice.pick(&["\n", "\nMETADATA\nINFORMATION 0\n\n"]));
    let (listed, marks) = with_ghosts(dice, shape);
    let (count, corners) = (listed.cells.len(), listed.cells.concat());
    if offsets {
        out.text(&format!("{key} {} {}\nOFFSETS vtktypeint64\n", count + 1, corners.len()));
        out.wholes([0].into_iter().chain(ends(&listed)), 8);
        out.text("\nCONNECTIVITY vtktypeint64\n");
        out.wholes(corners, 8);
    } else {
        out.text(&format!("{key} {count} {}\n", count + corners.len()));
        for cell in &listed.cells {
            out.wholes([cell.len()].into_iter().chain(cell.iter().copied()), 4);
        }
    }
    if grid {
        out.text(&format!("\nCELL_TYPES {count}\n"));
        out.wholes(vec![7; count], 4);
    }
    if count > shape.cells.len() {
        out.text(&format!("\nCELL_DATA {count}\nSCALARS depth int\nLOOKUP_TABLE default\n"));
        out.wholes(0..count, 4);
        out.text(&format!("\nFIELD FieldData 1\nvtkGhostType 1 {count} unsigned_char\n"));
        out.wholes(marks, 1);
    }
    (out.bytes, shape.content(Format::Vtk))
}

/// Binary arrays are appended raw. The samples have base64 and compression.
fn xml_vtk(dice: &mut Dice, shape: &Shape, binary: bool) -> (Vec<u8>, Content) {
    let (big, header) = (dice.one_in(2), dice.pick(&[4_usize, 8]));
    let stream = || Stream { bytes: Vec::new(), big_endian: binary.then_some(big) };
    let mut appended = stream();
    let mut array = |name: &str, kind: &str, values: Stream| {
        let start = format!("<DataArray type=\"{kind}\" Name=\"{name}\"");
        if !binary {
            let text = String::from_utf8_lossy(&values.bytes);
            return format!("{start} format=\"ascii\">{text}</DataArray>\n");
        }
        let offset = appended.bytes.len();
        appended.wholes([values.bytes.len()], header);
        appended.bytes.extend(values.bytes);
        format!("{start} format=\"appended\" offset=\"{offset}\"/>\n")
    };
    let mut coordinates = stream();
    shape.units.iter().for_each(|&unit| coordinates.point(unit));
    let points = array("Points", "Float64", coordinates);
    let count = shape.cells.len();
    let lists = [
        ("connectivity", shape.cells.concat()),
        ("offsets", ends(shape)),
        ("types", vec![7; count]),
    ];
    let mut cells = String::new();
    for (name, list) in lists {
        let mut values = stream();
        values.wholes(list, 4);
        cells += &array(name, "Int32", values);
    }
    let (kind, key) = dice.pick(&[("UnstructuredGrid", "Cells"), ("PolyData", "Polys")]);
    let (order, bits) = (if big { "BigEndian" } else { "LittleEndian" }, 8 * header);
    let mut out = stream();
    out.text(&format!(
        "<VTKFile type=\"{kind}\" byte_order=\"{order}\" header_type=\"UInt{bits}\">\n<{kind}>\n\
         <Piece NumberOfPoints=\"{}\" NumberOf{key}=\"{count}\">\n<Points>{points}</Points>\n\
         <{key}>{cells}</{key}>\n</Piece>\n</{kind}>\n",
        shape.units.len()
    ));
    if binary {
        out.text("<AppendedData encoding=\"raw\">\n_");
        out.bytes.extend(appended.bytes);
        out.text("\n</AppendedData>\n");
    }
    out.text("</VTKFile>\n");
    (out.bytes, shape.content(Format::Vtk))
}

fn stl(dice: &mut Dice, shape: &Shape, binary: bool) -> (Vec<u8>, Content) {
    let shape = triangles(shape);
    let mut out = Stream { bytes: Vec::new(), big_endian: binary.then_some(false) };
    if binary {
        out.text(&format!("{:80}", dice.pick(&["solid sphere", "a mesh"])));
        out.wholes([shape.cells.len()], 4);
        for cell in &shape.cells {
            out.wholes([0; 3], 4);
            let values = cell.iter().flat_map(|&vertex| shape.units[vertex].0);
            out.wholes(values.map(|x| (x as f32).to_bits() as usize), 4);
            out.wholes([0], 2);
        }
    } else {
        let lines = vertices(dice, &shape, "vertex ", "");
        let lines: Vec<&str> = lines.lines().collect();
        out.text("solid sphere\n");
        for cell in &shape.cells {
            let corners = joined(cell.iter().map(|&vertex| lines[vertex]), "\n");
            out.text(&format!("facet normal 0 0 1\nouter loop\n{corners}\nendloop\nendfacet\n"));
        }
        out.text("endsolid sphere\n");
    }
    (out.bytes, shape.content(Format::Stl))
}

fn gmsh(dice: &mut Dice, shape: &Shape, binary: bool) -> (Vec<u8>, Content) {
    let shape = triangles(shape);
    let mut out = Stream { bytes: Vec::new(), big_endian: binary.then_some(dice.one_in(2)) };
    let (old, step) = (dice.one_in(2), dice.pick(&[1_usize, 7]));
    let tag = |vertex: usize| 1 + step * vertex;
    let (nodes, count) = (shape.units.len(), shape.cells.len());
    out.text(&format!("$MeshFormat\n{} {} 8\n", if old { "2.2" } else { "4.1" }, u8::from(binary)));
    out.wholes(binary.then_some(1), 4);
    out.text("\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 \"sphere\"\n$EndPhysicalNames\n$Nodes\n");
    if old {
        out.text(&format!("{nodes}\n"));
    } else {
        out.wholes([1, nodes, 1, tag(nodes - 1)], 8);
        out.wholes([2, 1, 0], 4);
        out.wholes([nodes].into_iter().chain((0..nodes).map(tag)), 8);
    }
    for (vertex, &unit) in shape.units.iter().enumerate() {
        out.wholes(old.then_some(tag(vertex)), 4);
        out.point(unit);
    }
    out.text("\n$EndNodes\n$Elements\n");
    if old {
        out.text(&format!("{count}\n"));
        out.wholes(if binary { vec![2, count, 0] } else { Vec::new() }, 4);
    } else {
        out.wholes([1, count, 1, count], 8);
        out.wholes([2, 1, 2], 4);
        out.wholes([count], 8);
    }
    for (index, cell) in shape.cells.iter().enumerate() {
        let head = if old && !binary { vec![index + 1, 2, 0] } else { vec![index + 1] };
        let row = head.into_iter().chain(cell.iter().copied().map(tag));
        out.wholes(row, if old { 4 } else { 8 });
    }
    out.text("\n$EndElements\n");
    (out.bytes, shape.content(Format::Gmsh))
}

/// A file of one of the formats that have both a text and a binary form.
fn either(dice: &mut Dice, shape: &Shape, binary: bool) -> (Vec<u8>, Content) {
    match dice.below(4) {
        0 => legacy_vtk(dice, shape, binary),
        1 => xml_vtk(dice, shape, binary),
        2 => stl(dice, shape, binary),
        _ => gmsh(dice, shape, binary),
    }
}

pub fn binary(dice: &mut Dice, shape: &Shape) -> (Vec<u8>, Content) {
    either(dice, shape, true)
}

pub fn text(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let (bytes, content) = either(dice, shape, false);
    (String::from_utf8(bytes).expect("it is text"), content)
}

pub fn jigsaw(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let (shape, on_ellipsoid) = (triangles(shape), dice.one_in(2));
    let mut text = match on_ellipsoid {
        true => "MSHID=3;ELLIPSOID-MESH\nRADII=1;1;1\nNDIMS=2\n".to_owned(),
        false => "# a mesh\nmshid=1\nndims=3\n".to_owned(),
    };
    text += &format!("POINT={}\n", shape.units.len());
    for &unit in &shape.units {
        let row = if on_ellipsoid { joined(angles(unit), ";") } else { joined(unit.0, ";") };
        text += &format!("{row};0\n");
    }
    text += &format!("EDGE2=1\n0;1;0\nTRIA3={}\n", shape.cells.len());
    text.extend(shape.cells.iter().map(|cell| format!("{};0\n", joined(cell, ";"))));
    (text, shape.content(Format::Jigsaw))
}

pub fn qhull(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let header = format!("3\n{} {} 0\n", shape.units.len(), shape.cells.len());
    (header + &vertices(dice, shape, "", " ") + &faces(shape, " "), shape.content(Format::Off))
}
