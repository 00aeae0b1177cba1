//! The certificate file.

use std::fmt;

use num_bigint::BigInt;
use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use crate::vector::Vector;

/// For a whole mesh, and for a part.
const CHECK_FORMATS: [&str; 2] = ["laguerre-certificate/1", "laguerre-partial/1"];
const AUDIT_FORMATS: [&str; 2] = ["laguerre-audit/1", "laguerre-partial-audit/1"];
/// A proof's numbers are products of several of the input's, so this is ten times its limit.
const MOST_DIGITS: usize = 1_000_000;

/// A certificate that has been read but not checked.
#[derive(Debug)]
pub struct Certificate(pub(crate) Contents);

/// Why a text is not a certificate.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unreadable(String);

#[derive(Debug, Deserialize)]
pub(crate) struct Contents {
    format: String,
    pub verdict: Verdict,
    pub within: Option<f64>,
    /// The angle that is proved, if it is better than `within`.
    pub bound: Option<f64>,
    #[serde(default)]
    pub voronoi: bool,
    #[serde(default)]
    pub planes: Vec<Plane>,
    pub diagram: Option<Diagram>,
    #[serde(default)]
    pub motion: Vec<(usize, [Whole; 3])>,
    #[serde(default)]
    pub witnesses: Vec<[usize; 3]>,
    #[serde(default)]
    pub skipped: Vec<usize>,
    /// To how many bits an audit's float circles are taken.
    pub bits: Option<u32>,
    /// The circle of each cell of an audit's diagram.
    #[serde(default)]
    pub owners: Vec<usize>,
    /// Each other circle, with one to four of the owners whose poles have its own between them.
    #[serde(default)]
    pub hidden: Vec<(usize, Vec<usize>)>,
    /// A point well inside each cell of that diagram whose own pole is not one.
    #[serde(default)]
    pub inner: Vec<(usize, [Whole; 3])>,
    pub fault: Option<Fault>,
    #[serde(default)]
    pub flow: Vec<Term>,
    /// For some cells of a part, the middle of an open hemisphere that holds them.
    #[serde(default)]
    pub centres: Vec<(usize, [Whole; 3])>,
}

/// What one cell sends to another, and three vertices of which it is a combination.
#[derive(Debug, Deserialize)]
pub(crate) struct Term {
    pub cells: [usize; 2],
    pub vector: [Whole; 3],
    pub vertices: [usize; 3],
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Laguerre,
    NotLaguerre,
    Matches,
    Differs,
}

/// How a mesh differs from the diagram of an audit. Cells have their numbers in that diagram.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "kind")]
pub(crate) enum Fault {
    Unpaired,
    Open,
    Inexact,
    Corner {
        cell: usize,
        vertex: usize,
    },
    LackingCorner {
        cell: usize,
        corner: usize,
    },
    Point {
        vertex: usize,
    },
    Edge {
        cell: usize,
        ends: [usize; 2],
    },
    Cover,
    LooseVertex {
        cell: usize,
        vertex: usize,
    },
    LooseCorner {
        cell: usize,
        corner: usize,
    },
    /// Of a part alone. The cell has its number in the mesh.
    Outside {
        cell: usize,
        vertex: usize,
    },
}

/// `normal·x = offset`. Its pole is `normal / offset`.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "[Whole; 4]")]
pub(crate) struct Plane {
    pub normal: Vector,
    pub offset: BigInt,
}

/// The diagram of the planes. Its vertices are the `corners`, each where three cells meet, and
/// then the `rays`.
#[derive(Debug, Deserialize)]
pub(crate) struct Diagram {
    pub corners: Vec<[usize; 3]>,
    #[serde(default)]
    pub rays: Vec<[Whole; 3]>,
    pub cells: Vec<Vec<usize>>,
}

/// An integer, written as a string.
#[derive(Debug)]
pub(crate) struct Whole(pub BigInt);

impl Certificate {
    /// Reads the JSON form.
    pub fn parse(text: &str) -> Result<Self, Unreadable> {
        let contents: Contents =
            serde_json::from_str(text).map_err(|error| Unreadable(error.to_string()))?;
        let formats @ [format, partial] = match contents.verdict {
            Verdict::Laguerre | Verdict::NotLaguerre => CHECK_FORMATS,
            Verdict::Matches | Verdict::Differs => AUDIT_FORMATS,
        };
        if !formats.contains(&&*contents.format) {
            return Err(Unreadable(format!("\"format\" is not \"{format}\" or \"{partial}\"")));
        }
        Ok(Self(contents))
    }

    /// Whether it speaks of cells that need not cover the sphere.
    pub fn is_partial(&self) -> bool {
        [CHECK_FORMATS[1], AUDIT_FORMATS[1]].contains(&&*self.0.format)
    }

    /// Whether its argument looks at one cell alone. That holds for a mesh that has not been
    /// welded, whose vertices are known more closely.
    pub fn takes_one_cell_alone(&self) -> bool {
        self.0.verdict == Verdict::Differs
            && matches!(self.0.fault, Some(Fault::LooseVertex { .. } | Fault::LooseCorner { .. }))
    }
}

pub(crate) fn to_vector(coordinates: &[Whole; 3]) -> Vector {
    coordinates.each_ref().map(|whole| whole.0.clone())
}

impl From<[Whole; 4]> for Plane {
    fn from([a, b, c, d]: [Whole; 4]) -> Self {
        Self { normal: [a.0, b.0, c.0], offset: d.0 }
    }
}

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Digits)
    }
}

struct Digits;

impl Visitor<'_> for Digits {
    type Value = Whole;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an integer in quotes")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Whole, E> {
        if text.len() > MOST_DIGITS {
            return Err(E::custom("a number has more than 1,000,000 digits"));
        }
        let short = text.parse::<i128>().map(BigInt::from);
        short
            .or_else(|_| text.parse())
            .map(Whole)
            .map_err(|_| E::custom("expected an integer in quotes"))
    }
}
