//! The certificate file.

use std::fmt;

use num_bigint::BigInt;
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};

use crate::store::{Lists, Row};

/// The first of each is for a whole mesh, and the others are for a part.
const CHECK_FORMATS: &[&str] =
    &["laguerre-certificate/1", "laguerre-partial/1", USED_POINTS_FORMAT];
const AUDIT_FORMATS: &[&str] = &["laguerre-audit/1", "laguerre-partial-audit/1"];
const USED_POINTS_FORMAT: &str = "laguerre-partial/2";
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
    pub motion: Vec<(usize, Row<3>)>,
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
    pub inner: Vec<(usize, Row<3>)>,
    pub fault: Option<Fault>,
    #[serde(default)]
    pub flow: Vec<Term>,
    /// For some cells of a part, the middle of an open hemisphere that holds them.
    #[serde(default)]
    pub centres: Vec<(usize, Row<3>)>,
}

/// What one cell sends to another, and three vertices of which it is a combination.
#[derive(Debug, Deserialize)]
pub(crate) struct Term {
    pub cells: [usize; 2],
    pub vector: Row<3>,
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
    Open {
        ends: Option<[usize; 2]>,
    },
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

/// `[a, b, c, d]` for `ax + by + cz = d`. Its pole is `(a, b, c) / d`.
pub(crate) type Plane = Row<4>;

/// The diagram of the planes. Its vertices are the `corners`, each where three cells meet, and
/// then the `rays`.
#[derive(Debug, Deserialize)]
pub(crate) struct Diagram {
    pub corners: Vec<[u32; 3]>,
    #[serde(default)]
    pub rays: Vec<Row<3>>,
    pub cells: Lists,
}

/// An integer, written as a string.
pub(crate) enum Whole {
    Short(i128),
    Long(BigInt),
}

impl Certificate {
    /// Reads the JSON form.
    pub fn parse(text: &str) -> Result<Self, Unreadable> {
        let contents: Contents =
            serde_json::from_str(text).map_err(|error| Unreadable(error.to_string()))?;
        let formats = match contents.verdict {
            Verdict::Laguerre | Verdict::NotLaguerre => CHECK_FORMATS,
            Verdict::Matches | Verdict::Differs => AUDIT_FORMATS,
        };
        if !formats.contains(&&*contents.format) {
            return Err(Unreadable(format!("\"format\" is not \"{}\"", formats.join("\" or \""))));
        }
        Ok(Self(contents))
    }

    /// Whether it speaks of cells that need not cover the sphere.
    pub fn is_partial(&self) -> bool {
        ![CHECK_FORMATS[0], AUDIT_FORMATS[0]].contains(&&*self.0.format)
    }

    /// The radius or the bound that it claims to prove, whichever is the stronger.
    pub fn bound(&self) -> Option<f64> {
        self.0.within.map(|within| self.0.bound.unwrap_or(within))
    }

    /// Whether the chart of a planar mesh goes round the points that cells use, and not round all.
    pub fn ignores_unused_points(&self) -> bool {
        self.0.format == USED_POINTS_FORMAT
    }

    /// Whether its argument looks only at which cells are empty, and so needs no hints.
    pub fn counts_cells_alone(&self) -> bool {
        self.0.verdict == Verdict::Differs && matches!(self.0.fault, Some(Fault::Unpaired))
    }

    /// Whether its argument is that no weld closes the cells. It takes them as they are listed.
    pub fn finds_cells_open(&self) -> bool {
        self.0.verdict == Verdict::Differs && matches!(self.0.fault, Some(Fault::Open { .. }))
    }

    /// Whether its argument looks at one cell alone. That holds for a mesh that has not been
    /// welded, whose vertices are known more closely.
    pub fn takes_one_cell_alone(&self) -> bool {
        self.0.verdict == Verdict::Differs
            && matches!(self.0.fault, Some(Fault::LooseVertex { .. } | Fault::LooseCorner { .. }))
    }
}

pub(crate) fn to_vector(coordinates: &Row<3>) -> [BigInt; 3] {
    coordinates.big().into_owned()
}

impl<'de, const N: usize> Deserialize<'de> for Row<N>
where
    [Whole; N]: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let values = <[Whole; N]>::deserialize(deserializer)?;
        if values.iter().all(|it| matches!(it, Whole::Short(_))) {
            return Ok(values.map(|it| if let Whole::Short(it) = it { it } else { 0 }).into());
        }
        let long = |value| match value {
            Whole::Short(short) => BigInt::from(short),
            Whole::Long(long) => long,
        };
        Ok(values.map(long).into())
    }
}

impl<'de> Deserialize<'de> for Lists {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut lists = Self::default();
        Filling { lists: &mut lists, outer: true }.deserialize(deserializer).map(|()| lists)
    }
}

/// Reads a list of lists, or one of those, with no vector for each.
struct Filling<'a> {
    lists: &'a mut Lists,
    outer: bool,
}

impl<'de> DeserializeSeed<'de> for Filling<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Filling<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if self.outer {
            while items.next_element_seed(Filling { lists: self.lists, outer: false })?.is_some() {
                self.lists.close();
            }
        } else {
            while let Some(item) = items.next_element()? {
                self.lists.push(item);
            }
        }
        Ok(())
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
        // Two words of 19 digits are read far faster than one of 38.
        let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
        if (1..=38).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit) {
            let word =
                |digits: &[u8]| digits.iter().fold(0, |sum, it| sum * 10 + u64::from(it & 15));
            let (high, low) = digits.split_at(digits.len().saturating_sub(19));
            let size =
                (u128::from(word(high)) * 10_u128.pow(19) + u128::from(word(low))).cast_signed();
            return Ok(Whole::Short(if text.starts_with('-') { -size } else { size }));
        }
        text.parse().map(Whole::Long).map_err(|_| E::custom("expected an integer in quotes"))
    }
}
