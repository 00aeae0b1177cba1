//! The kinds of instance.

use std::ops::RangeInclusive;
use std::str::FromStr;

use laguerre::{Cause, Error};
use serde::Serialize;
use strum::{Display, IntoStaticStr, VariantArray};

/// A family of instances. All but [`Self::NearMiss`] and [`Self::NonRegular`] are diagrams.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, Serialize, VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The Voronoi diagram of uniform random sites.
    Voronoi,
    /// The diagram of random circles of different radii. Exact rays have about 60 bits.
    Laguerre,
    /// The triangles of the hull of rational points of the sphere.
    Inscribed,
    /// A box with corners cut off: degree 3, with rational points of the sphere as vertices.
    CutBox,
    /// A Laguerre diagram with one vertex moved.
    NearMiss,
    /// A triangulation that no convex polyhedron projects onto.
    NonRegular,
    /// Two sites.
    Two,
    /// Three sites.
    Three,
    /// Sites on one parallel.
    Cocircular,
    /// Sites in one hemisphere.
    Hemisphere,
    /// Sites close together, by default about a metre apart on Earth.
    Cluster,
    /// Sites on a regular grid of longitudes and latitudes.
    Grid,
}

impl Kind {
    /// Every kind.
    pub const ALL: &'static [Self] = Self::VARIANTS;

    /// The name that `Display` writes and `FromStr` reads.
    pub fn as_str(self) -> &'static str {
        self.into()
    }

    /// Whether its instances are Laguerre diagrams.
    pub fn is_diagram(self) -> bool {
        !matches!(self, Self::NearMiss | Self::NonRegular)
    }

    /// Whether its instances come with their circles.
    pub fn has_circles(self) -> bool {
        self.is_diagram() && !matches!(self, Self::Inscribed | Self::CutBox)
    }

    /// The numbers of cells that it can have. Memory sets the upper end.
    pub fn cells(self) -> RangeInclusive<usize> {
        match self {
            Self::Two => 2..=2,
            Self::Three => 3..=3,
            Self::Laguerre => 2..=2_000_000,
            Self::NearMiss => 5..=2_000_000,
            Self::Voronoi => 2..=1_000_000,
            Self::Cocircular | Self::Hemisphere | Self::Cluster => 2..=100_000,
            Self::Inscribed => 4..=100_000,
            Self::Grid => 6..=100_000,
            Self::NonRegular => 8..=100_000,
            Self::CutBox => 6..=300,
        }
    }

    /// The number in [`Self::cells`] that is nearest to this one.
    pub fn nearest_cells(self, wanted: usize) -> usize {
        wanted.clamp(*self.cells().start(), *self.cells().end())
    }
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|kind| kind.as_str() == name).ok_or_else(|| {
            Cause::Unsupported.error(format!("{name:?} is not a kind of instance")).with_value(name)
        })
    }
}
