//! Meshes as OFF, OBJ and PLY.

use laguerre_formats::Format;

use super::{Content, Shape, joined, spelled};
use crate::Dice;

/// One line for each vertex, between `before` and `after`.
pub(super) fn vertices(dice: &mut Dice, shape: &Shape, before: &str, after: &str) -> String {
    let (style, radius) = (dice.below(4), dice.pick(&[1.0, 6371.0]));
    let (between, exponent) = (dice.pick(&[" ", "\t", "  "]), dice.pick(&["E", "D"]));
    let number = |x: f64| spelled(style, x * radius).replace('E', exponent);
    let line = |unit: [f64; 3]| format!("{before}{}{after}\n", joined(unit.map(number), between));
    shape.units.iter().map(|unit| line(unit.0)).collect()
}

/// One line for each cell: its count, its vertices and then `after`.
pub(super) fn faces(shape: &Shape, after: &str) -> String {
    shape.cells.iter().map(|it| format!("{} {}{after}\n", it.len(), joined(it, " "))).collect()
}

pub fn off(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let (keyword, extra) = dice.pick(&[("OFF", ""), ("COFF", " 1 0 0 1"), ("NOFF", " 0 0 1")]);
    let gap = dice.pick(&["\n", " ", "\n# a mesh\n\n"]);
    let header = format!("{keyword}{gap}{} {} 0\n", shape.units.len(), shape.cells.len());
    let body = vertices(dice, shape, "", extra) + &faces(shape, dice.pick(&["", " 255 0 0"]));
    (header + &body + dice.pick(&["", "0 1\n1 2\n"]), shape.content(Format::Off))
}

pub fn obj(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let mut text = dice.pick(&["", "# a mesh\no sphere\n", "mtllib a.mtl\nvn 0 0 1\n"]).to_owned();
    text += &vertices(dice, shape, "v ", "");
    for cell in &shape.cells {
        let first = dice.pick(&[1, 1, -(shape.units.len() as i64)]);
        let (suffix, between) =
            (dice.pick(&["", "/1", "//1", "/1/1"]), dice.pick(&[" ", " ", " \\\n"]));
        let corners = cell.iter().map(|&vertex| format!("{}{suffix}", vertex as i64 + first));
        text += &format!("f {}\n", joined(corners, between));
    }
    (text, shape.content(Format::Obj))
}

/// The types are those of a coordinate, a count and an index. Each vertex also has a colour.
fn ply_header(
    shape: &Shape,
    encoding: &str,
    [real, count, index]: [&str; 3],
    name: &str,
) -> String {
    let axes = joined(["x", "y", "z"].map(|axis| format!("property {real} {axis}\n")), "");
    format!(
        "ply\nformat {encoding} 1.0\ncomment a mesh\nelement vertex {}\n{axes}property uchar red\n\
         element face {}\nproperty list {count} {index} {name}\nend_header\n",
        shape.units.len(),
        shape.cells.len()
    )
}

pub fn text_ply(dice: &mut Dice, shape: &Shape) -> (String, Content) {
    let types = dice.pick(&[["float", "uchar", "int"], ["float64", "uint16", "uint32"]]);
    let header = ply_header(shape, "ascii", types, dice.pick(&["vertex_indices", "vertex_index"]));
    (header + &vertices(dice, shape, "", " 200") + &faces(shape, ""), shape.content(Format::Ply))
}

pub fn binary_ply(dice: &mut Dice, shape: &Shape) -> Vec<u8> {
    const WHOLE: [(&str, usize); 6] =
        [("uchar", 1), ("char", 1), ("short", 2), ("int", 4), ("uint", 4), ("uint64", 8)];
    let (big, single) = (dice.one_in(2), dice.one_in(2));
    let (count, index) = (dice.pick(&WHOLE), dice.pick(&WHOLE));
    let encoding = if big { "binary_big_endian" } else { "binary_little_endian" };
    let types = [if single { "float" } else { "double" }, count.0, index.0];
    let mut bytes = ply_header(shape, encoding, types, "vertex_indices").into_bytes();
    let mut put = |word: u64, size: usize| match big {
        true => bytes.extend(&word.to_be_bytes()[8 - size..]),
        false => bytes.extend(&word.to_le_bytes()[..size]),
    };
    for unit in &shape.units {
        for x in unit.0 {
            if single { put((x as f32).to_bits().into(), 4) } else { put(x.to_bits(), 8) }
        }
        put(200, 1);
    }
    for cell in &shape.cells {
        put(cell.len() as u64, count.1);
        cell.iter().for_each(|&vertex| put(vertex as u64, index.1));
    }
    bytes
}
