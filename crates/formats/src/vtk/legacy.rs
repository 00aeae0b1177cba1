//! VTK's legacy files, up to version 5.1, as text or in binary.

use super::attributes::{self, pass_field, pass_metadata, scalar, start_data};
use super::cells::{CellArray, Gathered, Piece};
use super::extent::Extent;
use super::ghosts::{Ghosts, Holder};
use super::other_data_set;
use crate::MeshFile;
use crate::error::{Cause, Result};
use crate::limits;
use crate::placement::Reading;
use crate::scalar::{ByteOrder, Scalar};
use crate::scanner::Scanner;

const INT: Scalar = Scalar::Signed(4);

/// The position after the line `# vtk DataFile Version`.
fn signature(bytes: &[u8]) -> Option<Scanner<'_>> {
    let mut scanner = Scanner::new(bytes);
    loop {
        let line = scanner.line()?;
        let Some(comment) = line.strip_prefix(b"#") else {
            if line.is_empty() { continue } else { return None }
        };
        let mut words = Scanner::new(comment);
        if words.eat("vtk") && words.eat("DataFile") {
            return Some(scanner);
        }
    }
}

/// The position after the line `ASCII` or `BINARY`. The title before it may say anything.
fn header(bytes: &[u8]) -> Option<Scanner<'_>> {
    let mut scanner = signature(bytes)?;
    let encoding = |mut scanner: Scanner<'_>| {
        let binary = scanner.eat("BINARY");
        let known = binary || scanner.eat("ASCII");
        (known && (scanner.eat("DATASET") || scanner.eat("FIELD"))).then_some(binary)
    };
    // A title that is empty or a comment is passed as white space is.
    if encoding(scanner).is_none() {
        scanner.next_word()?;
        scanner.line();
    }
    scanner.binary = encoding(scanner)?.then_some(ByteOrder::Big);
    scanner.next_word().map(|_| scanner)
}

pub(crate) fn recognise(text: &str) -> bool {
    signature(text.as_bytes()).is_some()
}

pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    header(bytes).is_some_and(|scanner| scanner.binary.is_some())
}

pub(crate) fn read(bytes: &[u8], reading: Reading) -> Result<MeshFile> {
    let mut scanner = header(bytes).ok_or_else(|| {
        Cause::Malformed.error(
            "a legacy VTK file starts with the lines `# vtk DataFile Version`, a title, ASCII or \
             BINARY, and DATASET",
        )
    })?;
    let mut set = DataSet::default();
    let layout = set.read(&mut scanner).map_err(|error| scanner.locate(error))?;
    let missing = |keyword| Cause::Missing.error(format!("the data set has no {keyword}"));
    let mut piece = Piece::new(&mut set.mesh, 0, set.ghosts);
    match layout {
        Layout::Polygonal => piece.polygonal(set.vertices_and_lines, &set.cells, &set.strips)?,
        Layout::Unstructured => piece.unstructured(&set.cells, &set.types)?,
        Layout::Structured => {
            piece.structured(set.extent.ok_or_else(|| missing("DIMENSIONS or EXTENT"))?)?
        }
    }
    set.mesh.finish(reading)
}

#[derive(Clone, Copy)]
enum Layout {
    Polygonal,
    Unstructured,
    Structured,
}

#[derive(Default)]
struct DataSet {
    mesh: Gathered,
    vertices_and_lines: usize,
    cells: CellArray,
    strips: CellArray,
    types: Vec<usize>,
    extent: Option<Extent>,
    ghosts: Ghosts,
}

impl DataSet {
    fn read(&mut self, scanner: &mut Scanner) -> Result<Layout> {
        if scanner.eat("FIELD") {
            return Err(Cause::NoCells.error("the file has no cells, only a field of values"));
        }
        scanner.expect("DATASET")?;
        let name = scanner.word()?;
        let layout = match name.to_ascii_uppercase().as_str() {
            "POLYDATA" => Layout::Polygonal,
            "UNSTRUCTURED_GRID" => Layout::Unstructured,
            "STRUCTURED_GRID" => Layout::Structured,
            _ => return Err(other_data_set(name)),
        };
        let mut seen = Vec::new();
        while let Some(word) = scanner.next_word() {
            let keyword = word.to_ascii_uppercase();
            if seen.contains(&keyword) {
                return Err(Cause::Conflict.error(format!("{keyword} occurs twice")));
            }
            match (keyword.as_str(), layout) {
                ("POINT_DATA" | "CELL_DATA", _) => {
                    let holder =
                        if keyword == "CELL_DATA" { Holder::Cells } else { Holder::Points };
                    attributes::read_marks(scanner, holder, &mut self.ghosts)?;
                    break;
                }
                ("FIELD", _) => {
                    pass_field(scanner)?;
                    continue;
                }
                ("POINTS", _) => self.points(scanner)?,
                ("POLYGONS", Layout::Polygonal) | ("CELLS", Layout::Unstructured) => {
                    self.cells = cell_array(scanner)?;
                }
                ("TRIANGLE_STRIPS", Layout::Polygonal) => self.strips = cell_array(scanner)?,
                ("VERTICES" | "LINES", Layout::Polygonal) => {
                    self.vertices_and_lines += cell_array(scanner)?.ends.len();
                }
                ("CELL_TYPES", Layout::Unstructured) => {
                    let count = scanner.count()?;
                    self.types = wholes(scanner, count, INT)?;
                }
                ("DIMENSIONS", Layout::Structured) => {
                    let sizes = [scanner.count()?, scanner.count()?, scanner.count()?];
                    self.set_extent(Extent::from_zero(sizes))?;
                }
                ("EXTENT", Layout::Structured) => {
                    let bounds: Result<Vec<_>> = (0..6).map(|_| scanner.word()).collect();
                    self.set_extent(Extent::parse(&bounds?.join(" "))?)?;
                }
                ("BLANKING", Layout::Structured) => {
                    attributes::read_blanking(scanner, &mut self.ghosts)?;
                }
                _ => {
                    let reason = |it| format!("expected a keyword of this data set, found {it}");
                    return Err(Cause::Malformed.quoting(word, reason));
                }
            }
            seen.push(keyword);
        }
        Ok(layout)
    }

    fn set_extent(&mut self, extent: Extent) -> Result<()> {
        match self.extent.replace(extent) {
            Some(earlier) if earlier.sizes != extent.sizes => {
                Err(Cause::Conflict.error("DIMENSIONS and EXTENT give grids of different sizes"))
            }
            _ => Ok(()),
        }
    }

    fn points(&mut self, scanner: &mut Scanner) -> Result<()> {
        let (count, kind) = (scanner.count()?, scalar(scanner.word()?)?);
        limits::VERTICES.check(count)?;
        start_data(scanner);
        (0..count).try_for_each(|_| self.mesh.elements.vertex(scanner.point(kind)?))?;
        pass_metadata(scanner, 3);
        Ok(())
    }
}

fn wholes(scanner: &mut Scanner, count: usize, kind: Scalar) -> Result<Vec<usize>> {
    limits::VALUES.check(count)?;
    start_data(scanner);
    let mut values = Vec::new();
    (0..count).try_for_each(|_| limits::push(&mut values, scanner.whole(kind)?))?;
    pass_metadata(scanner, 1);
    Ok(values)
}

/// Since version 5, offsets and connectivity; before it, each cell's length and then its points.
fn cell_array(scanner: &mut Scanner) -> Result<CellArray> {
    let (count, size) = (scanner.count()?, scanner.count()?);
    limits::CORNERS.check(count)?;
    limits::VALUES.check(size)?;
    if scanner.eat("OFFSETS") {
        let kind = scalar(scanner.word()?)?;
        let mut ends = wholes(scanner, count, kind)?;
        if count > 0 && ends.remove(0) != 0 {
            return Err(Cause::Malformed.error("the first offset is not 0"));
        }
        scanner.expect("CONNECTIVITY")?;
        let kind = scalar(scanner.word()?)?;
        return Ok(CellArray { ends, nodes: wholes(scanner, size, kind)? });
    }
    start_data(scanner);
    let mut cells = CellArray::default();
    for _ in 0..count {
        for _ in 0..scanner.whole(INT)? {
            limits::push(&mut cells.nodes, scanner.whole(INT)?)?;
        }
        limits::push(&mut cells.ends, cells.nodes.len())?;
    }
    let found = count + cells.nodes.len();
    if found != size {
        let reason = format!("the cells are declared to take {size} numbers, but take {found}");
        return Err(Cause::Conflict.error(reason));
    }
    Ok(cells)
}
