//! Buffered output of numbers and lists.

use std::io::{self, BufWriter, Write};

use laguerre_exact_core::{Cells, Int, Rational};

/// The error for values that the format cannot hold.
pub(super) fn invalid(message: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

pub(super) struct Sink<'a>(BufWriter<&'a mut dyn Write>);

impl<'a> Sink<'a> {
    /// Runs `write`, and then passes on what is still buffered.
    pub(super) fn with(
        out: &'a mut dyn Write,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut sink = Self(BufWriter::with_capacity(1 << 16, out));
        write(&mut sink)?;
        sink.0.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    }

    #[inline]
    pub(super) fn text(&mut self, text: &str) -> io::Result<()> {
        self.0.write_all(text.as_bytes())
    }

    #[inline]
    pub(super) fn whole(&mut self, value: impl itoa::Integer) -> io::Result<()> {
        self.text(itoa::Buffer::new().format(value))
    }

    /// The shortest text that reads back as the same float.
    #[inline]
    pub(super) fn float(&mut self, value: f64) -> io::Result<()> {
        if !value.is_finite() {
            return Err(invalid("a number to be written is not finite"));
        }
        self.text(zmij::Buffer::new().format_finite(value))
    }

    /// An integer as a JSON string, which no other program will round.
    #[inline]
    pub(super) fn quoted_integer(&mut self, value: &Int) -> io::Result<()> {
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

    pub(super) fn quoted_fraction(&mut self, value: &Rational) -> io::Result<()> {
        write!(self.0, "\"{value}\"")
    }

    #[inline]
    pub(super) fn joined<T>(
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
    pub(super) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.text("[")?;
        self.joined(",", items, write)?;
        self.text("]")
    }

    /// A JSON list of floats.
    pub(super) fn floats(&mut self, values: &[f64]) -> io::Result<()> {
        self.list(values.iter().copied(), Self::float)
    }

    /// A JSON list of lists of floats.
    pub(super) fn float_rows<const N: usize>(&mut self, rows: &[[f64; N]]) -> io::Result<()> {
        self.list(rows, |sink, row| sink.floats(row))
    }

    /// A JSON list of lists of vertex numbers.
    pub(super) fn cells(&mut self, cells: &Cells) -> io::Result<()> {
        self.list(cells.iter(), |sink, cell| sink.list(cell, |sink, vertex| sink.whole(vertex.0)))
    }

    /// A GeoJSON feature collection. `feature` writes the members after `"type":"Feature",`.
    pub(super) fn feature_collection<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut feature: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.text(r#"{"type":"FeatureCollection","features":"#)?;
        self.list(items, |sink, item| {
            sink.text(r#"{"type":"Feature","#)?;
            feature(sink, item)?;
            sink.text("}")
        })?;
        self.text("}\n")
    }
}
