//! JIGSAW's MSH: lines `KEY=count`, each followed by that many rows of fields between semicolons.

use crate::elements::{Elements, solids};
use crate::error::{Cause, Place, Result};
use crate::limits;
use crate::number::{parse_local_float, parse_whole};
use crate::placement::Reading;
use crate::text::content_lines;
use crate::{Format, MeshFile};

pub(crate) fn recognise(text: &str) -> bool {
    let first = content_lines(text).next().and_then(|(_, line)| heading(line).ok());
    first.is_some_and(|(key, _)| key == "MSHID" || key == "NDIMS")
}

fn heading(line: &str) -> Result<(String, Vec<&str>)> {
    let (key, rest) = line.split_once('=').ok_or_else(|| {
        Cause::Malformed.quoting(line, |it| format!("expected a line such as POINT=8, found {it}"))
    })?;
    Ok((key.trim().to_ascii_uppercase(), fields(rest)))
}

/// There is always at least one.
fn fields(line: &str) -> Vec<&str> {
    line.trim_end_matches(';').split(';').map(str::trim).collect()
}

#[derive(Default)]
struct Reader {
    elements: Elements,
    dimensions: Option<usize>,
    on_ellipsoid: bool,
    has_unequal_radii: bool,
    /// The line that was read last.
    line: usize,
}

pub(crate) fn read(text: &str, reading: Reading) -> Result<MeshFile> {
    let mut reader = Reader::default();
    let mut lines = content_lines(text);
    while let Some((number, line)) = lines.next() {
        reader.line = number;
        reader.section(line, &mut lines).map_err(|error| error.at(Place::Line(reader.line)))?;
    }
    if !reader.on_ellipsoid || reader.dimensions != Some(2) {
        return reader.elements.finish(Format::Jigsaw, reading);
    }
    let notes = &mut reader.elements.notes;
    notes.push("read the ellipsoid mesh as longitude and latitude in radians".into());
    if reader.has_unequal_radii {
        notes.push("took the angles on a sphere, though the RADII differ".into());
    }
    reader.elements.finish(Format::Jigsaw, Reading::Radians)
}

impl Reader {
    fn section<'a>(
        &mut self,
        line: &str,
        lines: &mut impl Iterator<Item = (usize, &'a str)>,
    ) -> Result<()> {
        let (key, values) = heading(line)?;
        let row: fn(&mut Self, &[&str]) -> Result<()> = match key.as_str() {
            "MSHID" => return self.kind(values.get(1).unwrap_or(&"euclidean-mesh")),
            "NDIMS" => return self.dimensions(parse_whole(values[0])?),
            "RADII" => {
                let radii = values.iter().map(|it| parse_local_float(it));
                let radii = radii.collect::<Result<Vec<_>>>()?;
                self.has_unequal_radii = radii.iter().any(|&radius| radius != radii[0]);
                return Ok(());
            }
            "POINT" if self.elements.vertices() > 0 => {
                return Err(Cause::Conflict.error("POINT occurs twice"));
            }
            "POINT" => Self::point,
            "TRIA3" => |reader, row| reader.polygon(untagged(row, 3)?),
            "QUAD4" => |reader, row| reader.polygon(untagged(row, 4)?),
            "EDGE2" => |reader, _| {
                reader.elements.passed_over += 1;
                Ok(())
            },
            "TRIA4" | "HEXA8" | "WEDG6" | "PYRA5" => |_, _| Err(solids()),
            "POWER" | "SEEDS" | "VALUE" | "SLOPE" | "BOUND" => |_, _| Ok(()),
            "COORD" => return self.kind("euclidean-grid"),
            _ => {
                let reason = |it| format!("{it} is not a section of a JIGSAW mesh");
                return Err(Cause::Unsupported.quoting(&key, reason));
            }
        };
        let count = parse_whole(values[0])?;
        match key.as_str() {
            "TRIA3" | "QUAD4" => limits::CELLS.check(count)?,
            "POINT" => limits::VERTICES.check(count)?,
            "POWER" if count > 0 => {
                self.elements.notes.push("the points' weights under POWER are not used".into());
            }
            _ => {}
        }
        for present in 0..count {
            let (number, line) =
                lines.next().filter(|it| !it.1.contains('=')).ok_or_else(|| {
                    Cause::CutShort.error(format!("{key} declares {count} rows, but has {present}"))
                })?;
            self.line = number;
            row(self, &fields(line))?;
        }
        Ok(())
    }

    fn kind(&mut self, name: &str) -> Result<()> {
        self.on_ellipsoid = match name.to_ascii_lowercase().as_str() {
            "euclidean-mesh" => false,
            "ellipsoid-mesh" => true,
            "euclidean-grid" | "ellipsoid-grid" => {
                return Err(Cause::Unsupported.error(
                    "this is a JIGSAW grid, which holds values such as a mesh size and no cells; \
                     give the mesh that JIGSAW made from it",
                ));
            }
            _ => {
                let reason = |it| format!("a JIGSAW file of the kind {it} is not read");
                return Err(Cause::Unsupported.quoting(name, reason));
            }
        };
        Ok(())
    }

    fn dimensions(&mut self, count: usize) -> Result<()> {
        if !(2..=3).contains(&count) {
            let reason = format!("the mesh has {count} dimensions, not 2 or 3");
            return Err(Cause::Unsupported.error(reason).with_value(count));
        }
        match self.dimensions.replace(count) {
            Some(earlier) if earlier != count => Err(Cause::Conflict.error("NDIMS occurs twice")),
            _ => Ok(()),
        }
    }

    fn point(&mut self, row: &[&str]) -> Result<()> {
        let dimensions =
            self.dimensions.ok_or_else(|| Cause::Missing.error("NDIMS must precede POINT"))?;
        let mut point = [0.0; 3];
        for (value, field) in point.iter_mut().zip(untagged(row, dimensions)?) {
            *value = parse_local_float(field)?;
        }
        self.elements.vertex(point)
    }

    fn polygon(&mut self, corners: &[&str]) -> Result<()> {
        self.elements.polygon(corners.iter().map(|it| parse_whole(it)).collect::<Result<Vec<_>>>()?)
    }
}

/// A row without the tag that ends it.
fn untagged<'a>(row: &'a [&'a str], count: usize) -> Result<&'a [&'a str]> {
    if row.len() != count + 1 {
        let reason = format!("expected {count} numbers and a tag, found {} fields", row.len());
        return Err(Cause::Conflict.error(reason));
    }
    Ok(&row[..count])
}
