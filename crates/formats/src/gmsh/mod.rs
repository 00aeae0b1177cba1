//! Gmsh's MSH, versions 2, 4.0 and 4.1, as text or in binary.

mod entities;
mod kinds;
mod repeats;
mod tags;

use std::collections::HashMap;

use self::entities::Entities;
use self::kinds::Kind;
use self::repeats::{Groups, Listing};
use self::tags::Tags;
use crate::elements::Elements;
use crate::error::{Cause, Error, Result};
use crate::limits::{self, Limit};
use crate::number::parse_local_float;
use crate::placement::Reading;
use crate::scalar::{ByteOrder, Scalar};
use crate::scanner::Scanner;
use crate::{Format, MeshFile};

const INT: Scalar = Scalar::Signed(4);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Two,
    FourZero,
    FourOne,
}

pub(crate) fn recognise(text: &str) -> bool {
    let mut scanner = Scanner::new(text.as_bytes());
    ["$MeshFormat", "$Comments", "$NOD"].iter().any(|first| scanner.eat(first))
}

pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let mut scanner = Scanner::new(bytes);
    open(&mut scanner).is_ok() && scanner.word().is_ok() && scanner.eat("1")
}

pub(crate) fn read(bytes: &[u8], reading: Reading) -> Result<MeshFile> {
    let mut scanner = Scanner::new(bytes);
    let (version, size) = header(&mut scanner).map_err(|error| scanner.locate(error))?;
    let (elements, tags, surfaces, listings) = Default::default();
    let mut reader = Reader { scanner, version, size, elements, tags, surfaces, listings };
    reader.sections().map_err(|error| reader.scanner.locate(error))?;
    let Reader { mut elements, tags, listings, .. } = reader;
    let repeats = elements.drop_cells(|cells| repeats::find(cells, &listings))?;
    if repeats > 0 {
        let note = format!("dropped {repeats} repeats of elements in several physical groups");
        elements.notes.push(note);
    }
    if tags.are_scattered() {
        elements.notes.push("numbered the vertices in file order, not by their tags".into());
    }
    match reading {
        Reading::Degrees => {
            elements.notes.push("read the nodes as longitude, latitude and depth".into());
            elements.finish(Format::Ww3, reading)
        }
        Reading::Unknown if version == Version::Two => {
            elements.finish(Format::Gmsh, Reading::PerhapsWaves)
        }
        _ => elements.finish(Format::Gmsh, reading),
    }
}

/// Moves to the version number.
fn open(scanner: &mut Scanner) -> Result<()> {
    while scanner.eat("$Comments") {
        pass_section(scanner, "Comments")?;
    }
    if scanner.eat("$NOD") {
        return Err(old_version("1"));
    }
    scanner.expect("$MeshFormat")
}

fn old_version(version: &str) -> Error {
    Cause::Unsupported.quoting(version, |it| {
        format!("MSH version {it} is not read; convert it with `gmsh IN -save -o out.msh`")
    })
}

/// The version, and the type of its counts.
fn header(scanner: &mut Scanner) -> Result<(Version, Scalar)> {
    open(scanner)?;
    let name = scanner.word()?;
    let version = match parse_local_float(name)? {
        2.0..3.0 => Version::Two,
        4.0 => Version::FourZero,
        4.1 => Version::FourOne,
        _ => return Err(old_version(name)),
    };
    let (file_type, size) = (scanner.count()?, scanner.count()?);
    if file_type > 0 {
        // Before 4.1 it is the size of a coordinate.
        if file_type > 1 || size != 8 && (size, version) != (4, Version::FourOne) {
            let reason = format!("MSH of file type {file_type} and data size {size} is not read");
            return Err(Cause::Unsupported.error(reason));
        }
        scanner.line();
        scanner.binary = Some(match scanner.take(4)? {
            [1, 0, 0, 0] => ByteOrder::Little,
            [0, 0, 0, 1] => ByteOrder::Big,
            _ => return Err(Cause::Malformed.error("the mark of the byte order is damaged")),
        });
    }
    scanner.expect("$EndMeshFormat")?;
    Ok((version, Scalar::Unsigned(size)))
}

fn pass_section(scanner: &mut Scanner, name: &str) -> Result<()> {
    scanner
        .pass(format!("$End{name}").as_bytes())
        .ok_or_else(|| Cause::CutShort.quoting(name, |it| format!("the section {it} has no end")))
}

/// The head of the nodes or the elements of one entity, in version 4.
struct Block {
    dimension: usize,
    entity: i32,
    /// The type of the elements, or 1 for nodes with parametric coordinates.
    kind: usize,
    count: usize,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    version: Version,
    size: Scalar,
    elements: Elements,
    tags: Tags,
    /// The physical groups of each surface, in version 4.
    surfaces: HashMap<i32, Groups>,
    /// One for each polygon.
    listings: Vec<Listing>,
}

impl Reader<'_> {
    fn sections(&mut self) -> Result<()> {
        while let Some(word) = self.scanner.next_word() {
            let name = word.strip_prefix('$').ok_or_else(|| {
                Cause::Malformed.quoting(word, |it| format!("expected a section, found {it}"))
            })?;
            self.scanner.line();
            match (name.to_ascii_lowercase().as_str(), self.version) {
                ("nodes", Version::Two) => self.listed_nodes(false)?,
                ("parametricnodes", Version::Two) => self.listed_nodes(true)?,
                ("elements", Version::Two) => self.listed_elements()?,
                ("nodes", _) => self.blocks(limits::VERTICES, Self::node_block)?,
                ("elements", _) => self.blocks(limits::CORNERS, Self::element_block)?,
                ("meshformat", _) => {
                    return Err(Cause::Conflict.error("a second mesh begins; keep one in a file"));
                }
                (other, _) => {
                    if matches!(other, "entities" | "partitionedentities") {
                        self.entities(other != "entities");
                    }
                    pass_section(&mut self.scanner, name)?;
                    continue;
                }
            }
            self.scanner.expect(&format!("$End{name}"))?;
        }
        Ok(())
    }

    /// Looks ahead for the groups. The mesh does not need the section, so damage in it is no error.
    fn entities(&mut self, partitioned: bool) {
        let Self { scanner, version, size, .. } = *self;
        let section = Entities { scanner, version, size, partitioned };
        self.surfaces.extend(section.surfaces().unwrap_or_default());
    }

    /// The tag of an entity or of a physical group.
    fn label(&mut self) -> Result<i32> {
        Ok(self.scanner.value(INT)? as i32)
    }

    fn tag(&mut self) -> Result<usize> {
        self.scanner.whole(if self.version == Version::FourOne { self.size } else { INT })
    }

    fn position(&mut self) -> Result<()> {
        self.elements.vertex(self.scanner.point(Scalar::Double)?)
    }

    fn tag_next_node(&mut self) -> Result<()> {
        let tag = self.tag()?;
        self.tags.push(tag)
    }

    /// The vertices of one element.
    fn nodes(&mut self, kind: Kind) -> Result<Vec<usize>> {
        (0..kind.nodes).map(|_| self.tag().and_then(|tag| self.tags.vertex(tag))).collect()
    }

    fn add(&mut self, kind: Kind, nodes: &[usize], listing: Listing) -> Result<()> {
        if kind.corners < 3 {
            self.elements.passed_over += 1;
            return Ok(());
        }
        limits::push(&mut self.listings, listing)?;
        self.elements.of_order(nodes, kind.corners, kind.order)
    }

    /// The count that opens a section of version 2.
    fn length(&mut self, limit: Limit) -> Result<usize> {
        let count = self.scanner.count()?;
        limit.check(count)?;
        if self.scanner.binary.is_some() {
            self.scanner.line();
        }
        Ok(count)
    }

    fn listed_nodes(&mut self, parametric: bool) -> Result<()> {
        for _ in 0..self.length(limits::VERTICES)? {
            self.tag_next_node()?;
            self.position()?;
            if parametric {
                let dimension = self.scanner.whole(INT)?;
                self.scanner.skip(1, INT)?;
                self.scanner.skip(if dimension < 3 { dimension } else { 0 }, Scalar::Double)?;
            }
        }
        Ok(())
    }

    /// In binary, a run of elements shares its type and its number of labels.
    fn listed_elements(&mut self) -> Result<()> {
        let binary = self.scanner.binary.is_some();
        let mut left = self.length(limits::CORNERS)?;
        while left > 0 {
            self.scanner.skip(usize::from(!binary), INT)?;
            let kind = Kind::numbered(self.scanner.whole(INT)?)?;
            let run = if binary { self.scanner.whole(INT)? } else { 1 };
            let labels = self.scanner.whole(INT)?;
            left = left.checked_sub(run).ok_or_else(|| {
                Cause::Conflict.error("there are more elements than the section declares")
            })?;
            for _ in 0..run {
                self.scanner.skip(usize::from(binary), INT)?;
                let group = if labels > 0 { self.label()? } else { 0 };
                let surface = if labels > 1 { self.label()? } else { 0 };
                self.scanner.skip(labels.saturating_sub(2), INT)?;
                let nodes = self.nodes(kind)?;
                self.add(kind, &nodes, Listing { surface, groups: Groups::None.with(group) })?;
            }
        }
        Ok(())
    }

    /// A section of version 4.
    fn blocks(&mut self, limit: Limit, read: fn(&mut Self, Block) -> Result<()>) -> Result<()> {
        let (blocks, declared) = (self.scanner.whole(self.size)?, self.scanner.whole(self.size)?);
        limit.check(declared)?;
        let latest = self.version == Version::FourOne;
        self.scanner.skip(if latest { 2 } else { 0 }, self.size)?;
        let mut total = 0_usize;
        for _ in 0..blocks {
            // The entity's tag and its dimension changed places in 4.1.
            let (dimension, entity) = if latest {
                (self.scanner.whole(INT)?, self.label()?)
            } else {
                let entity = self.label()?;
                (self.scanner.whole(INT)?, entity)
            };
            let (kind, count) = (self.scanner.whole(INT)?, self.scanner.whole(self.size)?);
            total = total.saturating_add(count);
            limit.check(total)?;
            read(self, Block { dimension, entity, kind, count })?;
        }
        if total != declared {
            let reason = format!("the section declares {declared} items, but holds {total}");
            return Err(Cause::Conflict.error(reason));
        }
        Ok(())
    }

    fn node_block(&mut self, block: Block) -> Result<()> {
        let Block { dimension, kind: parametric, count, .. } = block;
        let tags_first = self.version == Version::FourOne;
        if tags_first {
            (0..count).try_for_each(|_| self.tag_next_node())?;
        }
        for _ in 0..count {
            if !tags_first {
                self.tag_next_node()?;
            }
            self.position()?;
            self.scanner.skip(if parametric > 0 { dimension } else { 0 }, Scalar::Double)?;
        }
        Ok(())
    }

    fn element_block(&mut self, block: Block) -> Result<()> {
        let Block { entity, kind, count, .. } = block;
        let groups = self.surfaces.get(&entity).copied().unwrap_or_default();
        for _ in 0..count {
            let kind = Kind::numbered(kind)?;
            self.tag()?;
            let nodes = self.nodes(kind)?;
            self.add(kind, &nodes, Listing { surface: entity, groups })?;
        }
        Ok(())
    }
}
