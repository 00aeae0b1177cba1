//! An XML document as a tree.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::error::{Cause, Error, Place, Result, escaped};
use crate::limits::{self, MAX_NESTING};
use crate::number::parse_whole;
use crate::scanner::cut_short;
use crate::text::line_number;

pub(super) struct Node<'a> {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    /// The runs of text between the children.
    pub(super) text: Vec<Cow<'a, str>>,
    pub(super) children: Vec<Node<'a>>,
    /// The document up to the node.
    before: &'a str,
}

fn malformed(error: impl ToString) -> Error {
    let words = escaped(&error.to_string(), 160);
    Cause::Malformed.error(format!("the XML is damaged: {words}"))
}

fn line_after(before: &str) -> Place {
    Place::Line(line_number(before, before.len()))
}

impl<'a> Node<'a> {
    /// The root. If the text is only the start of a document, the root may stay open.
    pub(super) fn parse(text: &'a str, is_whole: bool) -> Result<Self> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let (mut open, mut root) = (Vec::<Self>::new(), None);
        loop {
            let before = &text[..text.floor_char_boundary(reader.buffer_position() as usize)];
            let place = |error: Error| error.at(line_after(before));
            match reader.read_event().map_err(|error| place(malformed(error)))? {
                Event::Start(_) if root.is_some() => {
                    return Err(place(Cause::Conflict.error("a second document begins")));
                }
                Event::Start(_) if open.len() >= MAX_NESTING as usize => {
                    let reason = format!("elements are nested more than {MAX_NESTING} deep");
                    return Err(place(Cause::PastLimit.error(reason)));
                }
                Event::Start(tag) => open.push(Self::new(&tag, before).map_err(place)?),
                Event::End(_) => match (open.pop(), open.last_mut()) {
                    (Some(node), Some(parent)) => limits::push(&mut parent.children, node)?,
                    (node, _) => root = node,
                },
                Event::Text(run) => Self::append(&mut open, run.into_inner())?,
                Event::CData(run) => Self::append(&mut open, run.into_inner())?,
                // It parts the text as white space would. Any other character spoils a number.
                Event::GeneralRef(name) if !matches!(name.resolve_char_ref(), Ok(Some(..=' '))) => {
                    Self::append(&mut open, "&".into())?;
                }
                Event::Eof => {
                    let unclosed = open.pop().filter(|_| !is_whole && open.is_empty());
                    return root.or(unclosed).ok_or_else(|| place(cut_short()));
                }
                _ => {}
            }
        }
    }

    fn append(open: &mut [Self], run: Cow<'a, str>) -> Result<()> {
        open.last_mut().map_or(Ok(()), |node| limits::push(&mut node.text, run))
    }

    fn new(tag: &BytesStart, before: &'a str) -> Result<Self> {
        let pairs = tag.attributes().map(|attribute| {
            let attribute = attribute.map_err(malformed)?;
            Ok((attribute.key.0.to_owned(), attribute.value.trim().to_owned()))
        });
        let (name, attributes) = (tag.name().0.to_owned(), pairs.collect::<Result<_>>()?);
        Ok(Self { name, attributes, text: Vec::new(), children: Vec::new(), before })
    }

    /// The same error, on the line where the node starts.
    pub(super) fn locate(&self, error: Error) -> Error {
        error.at(line_after(self.before))
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
    }

    pub(super) fn require(&self, key: &str) -> Result<&str> {
        self.get(key).ok_or_else(|| Cause::Missing.error(format!("the attribute {key} is missing")))
    }

    /// An attribute that is 0 if it is absent.
    pub(super) fn count(&self, key: &str) -> Result<usize> {
        self.get(key).map_or(Ok(0), parse_whole).map_err(|error| self.locate(error))
    }

    /// The one child that passes a test. `what` names it in an error.
    pub(super) fn only(&self, what: &str, test: impl Fn(&Self) -> bool) -> Result<&Self> {
        let mut found = self.children.iter().filter(|child| test(child));
        match (found.next(), found.next()) {
            (Some(child), None) => Ok(child),
            (None, _) => Err(self.locate(Cause::Missing.error(format!("expected {what} here")))),
            (_, Some(second)) => Err(second.locate(
                Cause::Conflict.error(format!("{what} occurs twice; save one time step alone")),
            )),
        }
    }

    pub(super) fn child(&self, name: &str) -> Result<&Self> {
        self.only(&format!("<{name}>"), |child| child.name == name)
    }

    /// Calls `visit` for this node and all below it.
    pub(super) fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.children.iter().for_each(|child| child.walk(visit));
    }
}
