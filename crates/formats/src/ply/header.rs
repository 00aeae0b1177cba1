//! The PLY header: the encoding, and the layout of each element.

use crate::error::{Cause, Place, Result};
use crate::number::parse_whole;
use crate::scalar::{ByteOrder, Scalar};
use crate::text::lines;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Text,
    Binary(ByteOrder),
}

fn scalar(name: &str) -> Result<Scalar> {
    Ok(match name {
        "char" | "int8" => Scalar::Signed(1),
        "short" | "int16" => Scalar::Signed(2),
        "int" | "int32" => Scalar::Signed(4),
        "int64" => Scalar::Signed(8),
        "uchar" | "uint8" => Scalar::Unsigned(1),
        "ushort" | "uint16" => Scalar::Unsigned(2),
        "uint" | "uint32" => Scalar::Unsigned(4),
        "uint64" => Scalar::Unsigned(8),
        "float" | "float32" => Scalar::Single,
        "double" | "float64" => Scalar::Double,
        _ => return Err(Cause::Malformed.quoting(name, |it| format!("{it} is not a PLY type"))),
    })
}

pub(super) struct Property {
    pub(super) name: String,
    /// The type of the length, if the property is a list.
    pub(super) length: Option<Scalar>,
    pub(super) value: Scalar,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) count: usize,
    pub(super) properties: Vec<Property>,
}

pub(super) struct Header {
    pub(super) encoding: Encoding,
    pub(super) elements: Vec<Element>,
    /// The number of the line `end_header`.
    pub(super) last_line: usize,
}

impl Header {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let (mut encoding, mut elements) = (None, Vec::new());
        for (number, line) in lines(text) {
            let lower = line.to_ascii_lowercase();
            let words: Vec<&str> = lower.split_whitespace().take(6).collect();
            if words == ["end_header"] {
                let missing = || Cause::Missing.error("the PLY header has no `format` line");
                return Ok(Self {
                    encoding: encoding.ok_or_else(missing)?,
                    elements,
                    last_line: number,
                });
            }
            declare(&words, &mut encoding, &mut elements)
                .map_err(|error| error.at(Place::Line(number)))?;
        }
        Err(Cause::CutShort.error("the PLY header has no `end_header`: the file is cut short"))
    }

    /// The one element with this name.
    pub(super) fn element(&self, name: &str) -> Result<&Element> {
        let mut named = self.elements.iter().filter(|element| element.name == name);
        named.next().filter(|_| named.next().is_none()).ok_or_else(|| {
            Cause::Missing.error(format!("the PLY header must declare `element {name}` once"))
        })
    }
}

impl Element {
    /// The position of the one list, or the one plain property, that has any of these names.
    pub(super) fn property(&self, names: &[&str], list: bool) -> Result<usize> {
        let fits = |property: &Property| {
            names.contains(&property.name.as_str()) && property.length.is_some() == list
        };
        let first = self.properties.iter().position(fits);
        first.filter(|_| first == self.properties.iter().rposition(fits)).ok_or_else(|| {
            Cause::Missing.error(format!("`element {}` must have one `{}`", self.name, names[0]))
        })
    }
}

fn declare(
    words: &[&str],
    encoding: &mut Option<Encoding>,
    elements: &mut Vec<Element>,
) -> Result<()> {
    let mut property = |length, value, name: &str| {
        let element = elements.last_mut();
        let element =
            element.ok_or_else(|| Cause::Malformed.error("a property precedes its element"))?;
        element.properties.push(Property { name: name.to_owned(), length, value });
        Ok(())
    };
    match *words {
        ["format", "ascii", ..] => *encoding = Some(Encoding::Text),
        ["format", "binary_little_endian", ..] => {
            *encoding = Some(Encoding::Binary(ByteOrder::Little))
        }
        ["format", "binary_big_endian", ..] => *encoding = Some(Encoding::Binary(ByteOrder::Big)),
        ["property", "list", length, value, name] => {
            return property(Some(scalar(length)?), scalar(value)?, name);
        }
        ["property", value, name] => return property(None, scalar(value)?, name),
        ["element", name, count] => {
            let count = parse_whole(count)?;
            elements.push(Element { name: name.to_owned(), count, properties: Vec::new() });
        }
        [] | ["ply"] | ["comment" | "obj_info", ..] => {}
        [first, ..] if first.starts_with('#') => {}
        _ => {
            return Err(Cause::Malformed
                .quoting(&words.join(" "), |it| format!("{it} does not belong in a PLY header")));
        }
    }
    Ok(())
}
