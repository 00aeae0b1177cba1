//! The arrays of values in a legacy file. Those of ghost marks are read, and the rest are passed.

use super::ghosts::{Ghosts, Holder, Marks};
use crate::error::{Cause, Result};
use crate::limits;
use crate::scalar::Scalar;
use crate::scanner::{Scanner, cut_short};

/// The type of a colour's components in binary. In text they run from 0 to 1.
const COLOUR: &str = "unsigned_char";
const RGBA: usize = 4;

/// What the file says of an array before its values.
struct Array<'a> {
    name: &'a str,
    kind: &'a str,
    components: usize,
    tuples: usize,
    /// What a value in text is to be multiplied by.
    text_scale: Option<f64>,
}

impl<'a> Array<'a> {
    fn new(name: &'a str, kind: &'a str, components: usize, tuples: usize) -> Self {
        Self { name, kind, components, tuples, text_scale: None }
    }

    /// The next array of a `FIELD`, unless that place is vacant.
    fn in_field(scanner: &mut Scanner<'a>) -> Result<Option<Self>> {
        let name = scanner.word()?;
        if name == "NULL_ARRAY" {
            return Ok(None);
        }
        let (components, tuples) = (scanner.count()?, scanner.count()?);
        Ok(Some(Self::new(name, scanner.word()?, components, tuples)))
    }

    /// The array that a keyword opens, on this many points or cells.
    fn after(keyword: &str, scanner: &mut Scanner<'a>, tuples: usize) -> Result<Self> {
        let name = scanner.word()?;
        let components = match keyword.to_ascii_uppercase().as_str() {
            "SCALARS" => return Self::scalars(name, scanner, tuples),
            // VTK writes any active scalars of bytes as colours, and so the ghost marks too.
            "COLOR_SCALARS" => {
                let colours = Self::new(name, COLOUR, scanner.count()?, tuples);
                return Ok(Self { text_scale: Some(u8::MAX.into()), ..colours });
            }
            "LOOKUP_TABLE" => return Ok(Self::new("", COLOUR, RGBA, scanner.count()?)),
            "TEXTURE_COORDINATES" => scanner.count()?,
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => 1,
            "VECTORS" | "NORMALS" => 3,
            "TENSORS6" => 6,
            "TENSORS" => 9,
            _ => {
                let reason = |shown| format!("expected a kind of array, found {shown}");
                return Err(Cause::Malformed.quoting(keyword, reason));
            }
        };
        Ok(Self::new(name, scanner.word()?, components, tuples))
    }

    fn scalars(name: &'a str, scanner: &mut Scanner<'a>, tuples: usize) -> Result<Self> {
        let kind = scanner.word()?;
        let mut ahead = *scanner;
        let has_components =
            ahead.line().is_some_and(|rest| rest.first().is_some_and(u8::is_ascii_digit));
        let components = if has_components { scanner.count()? } else { 1 };
        if scanner.eat("LOOKUP_TABLE") {
            scanner.word()?;
        }
        Ok(Self::new(name, kind, components, tuples))
    }

    fn count(&self) -> usize {
        self.components.saturating_mul(self.tuples)
    }

    fn values(&self, scanner: &mut Scanner) -> Result<Vec<f64>> {
        limits::VALUES.check(self.count())?;
        let (kind, mut values) = (scalar(self.kind)?, Vec::new());
        let scale = self.text_scale.filter(|_| scanner.binary.is_none());
        start_data(scanner);
        for _ in 0..self.count() {
            let value = scanner.value(kind)?;
            limits::push(&mut values, scale.map_or(value, |scale| (value * scale).round()))?;
        }
        pass_metadata(scanner, self.components);
        Ok(values)
    }

    fn pass(&self, scanner: &mut Scanner) -> Result<()> {
        let (count, binary) = (self.count(), scanner.binary.is_some());
        match self.kind.to_ascii_lowercase().as_str() {
            kind @ ("string" | "utf8_string" | "variant") => {
                scanner.line();
                (0..count).try_for_each(|_| match binary && kind != "variant" {
                    true => pass_string(scanner),
                    false => scanner.line().map(drop).ok_or_else(cut_short),
                })
            }
            "bit" if binary => pass_numbers(scanner, count.div_ceil(8), Scalar::Unsigned(1)),
            "bit" => pass_numbers(scanner, count, Scalar::Unsigned(1)),
            _ => pass_numbers(scanner, count, scalar(self.kind)?),
        }?;
        pass_metadata(scanner, self.components);
        Ok(())
    }
}

/// Reads the rest of the file, from just after its first `CELL_DATA` or `POINT_DATA`. Values that
/// no marks follow are left alone, so that no fault in them keeps the mesh from being read.
pub(super) fn read_marks(scanner: &mut Scanner, first: Holder, ghosts: &mut Ghosts) -> Result<()> {
    let mut ahead = *scanner;
    if ahead.pass(Marks::PREFIX.as_bytes()).is_none() {
        return Ok(());
    }
    let (mut holder, mut tuples) = (first, scanner.count()?);
    while let Some(keyword) = scanner.next_word() {
        let mut take = |array: Array, scanner: &mut Scanner| match Marks::named(array.name) {
            Some(marks) => ghosts.add(holder, marks, &array.values(scanner)?),
            None => array.pass(scanner),
        };
        match keyword.to_ascii_uppercase().as_str() {
            "CELL_DATA" => (holder, tuples) = (Holder::Cells, scanner.count()?),
            "POINT_DATA" => (holder, tuples) = (Holder::Points, scanner.count()?),
            "FIELD" => field(scanner, take)?,
            _ => take(Array::after(keyword, scanner, tuples)?, scanner)?,
        }
    }
    Ok(())
}

/// Reads what follows the keyword `BLANKING`.
pub(super) fn read_blanking(scanner: &mut Scanner, ghosts: &mut Ghosts) -> Result<()> {
    let (points, kind) = (scanner.count()?, scanner.word()?);
    ghosts.add(Holder::Points, Marks::Blanking, &Array::new("", kind, 1, points).values(scanner)?)
}

/// Passes what follows the keyword `FIELD`.
pub(super) fn pass_field(scanner: &mut Scanner) -> Result<()> {
    field(scanner, |array, scanner| array.pass(scanner))
}

/// `take` must move past the values of each array.
fn field(
    scanner: &mut Scanner,
    mut take: impl FnMut(Array, &mut Scanner) -> Result<()>,
) -> Result<()> {
    let _name = scanner.word()?;
    for _ in 0..scanner.count()? {
        if let Some(array) = Array::in_field(scanner)? {
            take(array, scanner)?;
        }
    }
    Ok(())
}

/// Text is not parsed, since each C library has its own spelling of what is not finite.
fn pass_numbers(scanner: &mut Scanner, count: usize, kind: Scalar) -> Result<()> {
    start_data(scanner);
    match scanner.binary {
        Some(_) => scanner.take(count.saturating_mul(kind.size())).map(drop),
        None => (0..count).try_for_each(|_| scanner.word().map(drop)),
    }
}

pub(super) fn scalar(name: &str) -> Result<Scalar> {
    Ok(match name.to_ascii_lowercase().as_str() {
        "char" | "signed_char" | "vtktypeint8" => Scalar::Signed(1),
        "short" | "vtktypeint16" => Scalar::Signed(2),
        "int" | "vtkidtype" | "vtktypeint32" => Scalar::Signed(4),
        "long" | "vtktypeint64" => Scalar::Signed(8),
        "unsigned_char" | "vtktypeuint8" => Scalar::Unsigned(1),
        "unsigned_short" | "vtktypeuint16" => Scalar::Unsigned(2),
        "unsigned_int" | "vtktypeuint32" => Scalar::Unsigned(4),
        "unsigned_long" | "vtktypeuint64" => Scalar::Unsigned(8),
        "float" | "vtktypefloat32" => Scalar::Single,
        "double" | "vtktypefloat64" => Scalar::Double,
        _ => return Err(Cause::Malformed.quoting(name, |it| format!("{it} is not a VTK type"))),
    })
}

/// Binary data starts on the line after its keyword.
pub(super) fn start_data(scanner: &mut Scanner) {
    if scanner.binary.is_some() {
        scanner.line();
    }
}

/// An empty line ends the block, unless it stands for a component that has no name.
pub(super) fn pass_metadata(scanner: &mut Scanner, components: usize) {
    if !scanner.eat("METADATA") {
        return;
    }
    scanner.line();
    while let Some(line) = scanner.line().filter(|line| !line.is_empty()) {
        if line.eq_ignore_ascii_case(b"COMPONENT_NAMES") {
            (0..components).map_while(|_| scanner.line()).for_each(drop);
        }
    }
}

/// The first two bits tell how many bytes hold the rest of the length.
fn pass_string(scanner: &mut Scanner) -> Result<()> {
    let first = scanner.take(1)?[0];
    let more = scanner.take([7, 3, 1, 0][usize::from(first >> 6)])?;
    let length = more.iter().fold(u64::from(first & 63), |bits, &byte| bits << 8 | u64::from(byte));
    scanner.take(length.try_into().unwrap_or(usize::MAX)).map(drop)
}
