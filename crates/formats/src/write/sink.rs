//! Buffered output of numbers and lists.

use std::io::{self, BufWriter, Write};

use laguerre_exact_core::{CellId, Cells, Int, Rational};
use laguerre_float_front::Coordinates;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::ser::Formatter;

/// The items of a long list that one thread writes at a time.
const PIECE: usize = 1024;

/// The error for values that the format cannot hold.
pub(crate) fn invalid(message: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

/// An object with no members.
#[derive(Serialize)]
pub(crate) struct Bare {}

/// Compact JSON whose outermost object is not closed.
struct LeftOpen {
    depth: usize,
    filled: bool,
}

impl Formatter for LeftOpen {
    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn end_object_value<W: Write + ?Sized>(&mut self, _: &mut W) -> io::Result<()> {
        self.filled = true;
        Ok(())
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth > 0 {
            b"}"
        } else if self.filled {
            b","
        } else {
            b""
        })
    }
}

/// Takes a JSON object, and passes on its members and its end.
struct Opened<'a> {
    out: &'a mut dyn Write,
    is_past_brace: bool,
}

impl Write for Opened<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match bytes.first() {
            Some(b'{') if !self.is_past_brace => {
                self.is_past_brace = true;
                Ok(1)
            }
            _ => self.out.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

pub(crate) struct Sink<'a>(BufWriter<&'a mut dyn Write>);

impl<'a> Sink<'a> {
    /// Runs `write`, and then passes on what is still buffered.
    pub(crate) fn with(
        out: &'a mut dyn Write,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut sink = Self(BufWriter::with_capacity(1 << 16, out));
        write(&mut sink)?;
        sink.0.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    }

    /// Opens a JSON object with the members of a struct or a map, ready for more.
    pub(crate) fn open_object(&mut self, members: &impl Serialize) -> io::Result<()> {
        let formatter = LeftOpen { depth: 0, filled: false };
        Ok(members
            .serialize(&mut serde_json::Serializer::with_formatter(&mut self.0, formatter))?)
    }

    /// Finishes an open object with the members of the whole one that `write` writes.
    pub(crate) fn finish_object(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        write(&mut Opened { out: &mut self.0, is_past_brace: false })
    }

    #[inline]
    pub(crate) fn text(&mut self, text: &str) -> io::Result<()> {
        self.0.write_all(text.as_bytes())
    }

    /// For a writer that makes its own bytes.
    pub(crate) fn bytes(&mut self) -> &mut dyn Write {
        &mut self.0
    }

    /// A JSON string.
    pub(crate) fn string(&mut self, text: &str) -> io::Result<()> {
        Ok(serde_json::to_writer(&mut self.0, text)?)
    }

    #[inline]
    pub(crate) fn whole(&mut self, value: impl itoa::Integer) -> io::Result<()> {
        self.text(itoa::Buffer::new().format(value))
    }

    /// The shortest text that reads back as the same float.
    #[inline]
    pub(crate) fn float(&mut self, value: f64) -> io::Result<()> {
        if !value.is_finite() {
            return Err(invalid("a number to be written is not finite"));
        }
        self.text(zmij::Buffer::new().format_finite(value))
    }

    /// An integer as a JSON string, which no other program will round.
    #[inline]
    pub(crate) fn quoted_integer(&mut self, value: &Int) -> io::Result<()> {
        self.text("\"")?;
        match value.to_i128() {
            Some(short) => match i64::try_from(short) {
                Ok(word) => self.whole(word)?,
                Err(_) => self.whole(short)?,
            },
            None => write!(self.0, "{value}")?,
        }
        self.text("\"")
    }

    pub(crate) fn quoted_fraction(&mut self, value: &Rational) -> io::Result<()> {
        write!(self.0, "\"{value}\"")
    }

    #[inline]
    pub(crate) fn joined<T>(
        &mut self,
        separator: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text(separator)?;
            }
            write(self, item)?;
        }
        Ok(())
    }

    /// A JSON list.
    #[inline]
    pub(crate) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.text("[")?;
        self.joined(",", items, write)?;
        self.text("]")
    }

    /// A JSON list of `count` items, given by position. Many are put into words on all threads.
    pub(crate) fn long_list(
        &mut self,
        count: usize,
        write: impl Fn(&mut Sink, usize) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        if count <= PIECE {
            return self.list(0..count, |sink, position| write(sink, position));
        }
        let piece = |&start: &usize| {
            let (mut bytes, positions) = (Vec::new(), start..count.min(start + PIECE));
            Sink::with(&mut bytes, |sink| sink.joined(",", positions, &write)).map(|()| bytes)
        };
        let starts: Vec<_> = (0..count).step_by(PIECE).collect();
        let mut batches = starts.chunks(32);
        let in_words = |some: &[usize]| some.par_iter().map(piece).collect::<Vec<_>>();
        let (mut ready, mut separator) = (batches.next().map(in_words), "[");
        // One batch goes out while the next is made.
        while let Some(pieces) = ready.take() {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| ready = batches.next().map(in_words));
                pieces.into_iter().try_for_each(|bytes| {
                    self.text(std::mem::replace(&mut separator, ","))?;
                    self.0.write_all(&bytes?)
                })
            })?;
        }
        self.text("]")
    }

    /// A JSON list of floats.
    pub(crate) fn floats(&mut self, values: &[f64]) -> io::Result<()> {
        self.list(values.iter().copied(), Self::float)
    }

    /// A JSON member: Cartesian or planar points under `key`, or angles under `lonlat`.
    pub(crate) fn points(&mut self, key: &str, points: &Coordinates) -> io::Result<()> {
        if let Coordinates::Cartesian(rows) = points {
            write!(self.0, r#""{key}":"#)?;
            return self.long_list(rows.len(), |sink, row| sink.floats(&rows[row]));
        }
        let (key, rows) = match points {
            Coordinates::Planar(rows) => (key, rows.into()),
            _ => ("lonlat", points.to_degrees()),
        };
        write!(self.0, r#""{key}":"#)?;
        self.long_list(rows.len(), |sink, row| sink.floats(&rows[row]))
    }

    /// A JSON list of lists of vertex numbers.
    pub(crate) fn cells(&mut self, cells: &Cells) -> io::Result<()> {
        self.long_list(cells.len(), |sink, cell| {
            sink.list(&cells[CellId::new(cell)], |sink, vertex| sink.whole(vertex.0))
        })
    }

    /// The rest of a GeoJSON feature collection. `feature` writes the members after `"type":"Feature",`.
    pub(crate) fn feature_collection<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut feature: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.text(r#""type":"FeatureCollection","features":"#)?;
        self.list(items, |sink, item| {
            sink.text(r#"{"type":"Feature","#)?;
            feature(sink, item)?;
            sink.text("}")
        })?;
        self.text("}\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_open_object_is_ready_for_another_member() {
        for (members, opened) in
            [("{}", "{"), (r#"{"a":{},"b":{"c":1}}"#, r#"{"a":{},"b":{"c":1},"#)]
        {
            let (mut out, members) = (Vec::new(), members.parse::<serde_json::Value>().unwrap());
            Sink::with(&mut out, |sink| sink.open_object(&members)).unwrap();
            assert_eq!(out, opened.as_bytes());
        }
    }

    #[test]
    fn a_long_list_is_the_plain_list() {
        for count in [0, PIECE, PIECE + 1, 32 * PIECE, 40 * PIECE + 7] {
            let (mut long, mut plain) = (Vec::new(), Vec::new());
            Sink::with(&mut long, |sink| sink.long_list(count, |sink, it| sink.whole(it))).unwrap();
            Sink::with(&mut plain, |sink| sink.list(0..count, Sink::whole)).unwrap();
            assert_eq!(long, plain);
        }
    }
}
