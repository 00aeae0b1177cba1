//! The numbers of a `DataArray` in VTK's XML files: text or binary, in place or appended.

use std::borrow::Cow;
use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::compression::Compressor;
use super::tree::Node;
use crate::error::{Cause, Error, Result};
use crate::limits;
use crate::number::{parse_local_float, parse_whole, to_whole};
use crate::scalar::{ByteOrder, Scalar};
use crate::scanner::Scanner;

/// What follows the underscore in `<AppendedData>`.
pub(super) struct Appended<'a> {
    pub(super) data: &'a [u8],
    pub(super) is_base64: bool,
}

pub(super) struct Arrays<'a> {
    order: ByteOrder,
    /// The type of the lengths that precede binary data.
    length: Scalar,
    compressor: Option<Compressor>,
    appended: Option<Appended<'a>>,
    /// Where each appended array starts, and whether it has been read.
    starts: BTreeMap<usize, bool>,
}

fn unknown(what: &str, name: &str) -> Error {
    Cause::Unsupported.quoting(name, |it| format!("{it} is not a {what} of VTK"))
}

fn scalar(name: &str) -> Result<Scalar> {
    Ok(match name {
        "Int8" => Scalar::Signed(1),
        "Int16" => Scalar::Signed(2),
        "Int32" => Scalar::Signed(4),
        "Int64" => Scalar::Signed(8),
        "UInt8" => Scalar::Unsigned(1),
        "UInt16" => Scalar::Unsigned(2),
        "UInt32" => Scalar::Unsigned(4),
        "UInt64" => Scalar::Unsigned(8),
        "Float32" => Scalar::Single,
        "Float64" => Scalar::Double,
        _ => return Err(unknown("type of number", name)),
    })
}

impl<'a> Arrays<'a> {
    pub(super) fn new(root: &Node, appended: Option<Appended<'a>>) -> Result<Self> {
        let order = match root.get("byte_order") {
            Some("BigEndian") => ByteOrder::Big,
            Some("LittleEndian") | None => ByteOrder::Little,
            Some(name) => return Err(unknown("byte order", name)),
        };
        let length = scalar(root.get("header_type").unwrap_or("UInt32"))?;
        let compressor = root.get("compressor").filter(|name| !name.is_empty());
        let compressor = compressor.map(Compressor::named).transpose()?;
        let mut starts = BTreeMap::new();
        root.walk(&mut |node| {
            starts.extend(node.get("offset").and_then(|it| Some((parse_whole(it).ok()?, false))));
        });
        Ok(Self { order, length, compressor, appended, starts })
    }

    pub(super) fn wholes(&mut self, array: &Node, count: usize) -> Result<Vec<usize>> {
        let wholes = self.values(array, count)?.into_iter().map(to_whole);
        wholes.collect::<Result<_>>().map_err(|error| array.locate(error))
    }

    /// The values of an array, which must number `count`.
    pub(super) fn values(&mut self, array: &Node, count: usize) -> Result<Vec<f64>> {
        self.read(array, count).map_err(|error| array.locate(error))
    }

    fn read(&mut self, array: &Node, count: usize) -> Result<Vec<f64>> {
        limits::VALUES.check(count)?;
        let stored = match array.get("format").unwrap_or("ascii") {
            "ascii" => return text_values(array, count),
            "binary" => Cow::Owned(from_base64(array.text.iter().flat_map(|run| run.bytes()))?),
            "appended" => self.appended(parse_whole(array.require("offset")?)?)?,
            name => return Err(unknown("format", name)),
        };
        let kind = scalar(array.require("type")?)?;
        let bytes = self.unpack(&stored, count.saturating_mul(kind.size()))?;
        let mut values = limits::reserved(count)?;
        values.extend(bytes.chunks_exact(kind.size()).map(|it| kind.decode(it, self.order)));
        Ok(values)
    }

    /// The appended bytes up to the next array. None serve twice, or a small file could stand
    /// for a huge mesh.
    fn appended(&mut self, start: usize) -> Result<Cow<'a, [u8]>> {
        let missing = || Cause::CutShort.error(format!("there is no appended data at {start}"));
        let Appended { data, is_base64 } = *self.appended.as_ref().ok_or_else(missing)?;
        if self.starts.insert(start, true) == Some(true) {
            return Err(Cause::Conflict.error(format!("two arrays have the offset {start}")));
        }
        let end = self.starts.range(start..).nth(1).map_or(usize::MAX, |(&next, _)| next);
        let bytes = data.get(start..end.min(data.len())).ok_or_else(missing)?;
        Ok(match is_base64 {
            true => from_base64(bytes.iter().copied().take_while(|&byte| byte != b'<'))?.into(),
            false => bytes.into(),
        })
    }

    /// The `size` bytes of data that follow a header of lengths.
    fn unpack<'b>(&self, stored: &'b [u8], size: usize) -> Result<Cow<'b, [u8]>> {
        let mut scanner = Scanner::new(stored);
        scanner.binary = Some(self.order);
        let check = |declared: usize| match declared == size {
            true => Ok(()),
            false => Err(Cause::Conflict
                .error(format!("the array declares {declared} bytes, but should have {size}"))),
        };
        let Some(compressor) = self.compressor else {
            check(scanner.whole(self.length)?)?;
            return scanner.take(size).map(Cow::Borrowed);
        };
        let mut next = || scanner.whole(self.length);
        let (blocks, full, last) = (next()?, next()?, next()?);
        let last = if last == 0 { full } else { last };
        check(blocks.checked_sub(1).map_or(0, |it| it.saturating_mul(full).saturating_add(last)))?;
        let mut lengths = scanner;
        scanner.skip(blocks, self.length)?;
        let mut bytes = Vec::new();
        for block in 1..=blocks {
            let packed = scanner.take(lengths.whole(self.length)?)?;
            compressor.unpack(packed, if block == blocks { last } else { full }, &mut bytes)?;
        }
        Ok(bytes.into())
    }
}

fn text_values(array: &Node, count: usize) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    for word in array.text.iter().flat_map(|run| run.split_whitespace()) {
        limits::push(&mut values, parse_local_float(word)?)?;
    }
    if values.len() != count {
        let reason = format!("the array has {} values, but should have {count}", values.len());
        return Err(Cause::Conflict.error(reason));
    }
    Ok(values)
}

/// The header and the data may be encoded apart, so padding may stand in the middle.
fn from_base64(text: impl Iterator<Item = u8>) -> Result<Vec<u8>> {
    let text: Vec<_> = text.filter(|byte| !byte.is_ascii_whitespace()).collect();
    let mut bytes = Vec::new();
    for run in text.split(|&byte| byte == b'=') {
        STANDARD_NO_PAD
            .decode_vec(run, &mut bytes)
            .map_err(|_| Cause::Malformed.error("the array's base64 is damaged"))?;
    }
    Ok(bytes)
}
