//! Which cases a trial asks.

use laguerre::exact::Xyz;
use laguerre::{Circles, Coordinates};

use super::case::{Case, Input};
use crate::generate::Dice;
use crate::{Kind, Recipe, generate};

/// What the program under trial does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It gets float circles, and answers with their diagram.
    Builder,
    /// It gets a float mesh and a tolerance, and answers with a verdict.
    Recogniser,
    /// It gets an exact mesh, and answers with a verdict.
    ExactRecogniser,
}

/// The settings of a trial. The same plan always asks the same cases.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// What the program does.
    pub role: Role,
    /// The kinds to take in turn. A builder is only asked those that have circles.
    pub kinds: Vec<Kind>,
    /// How many cases to ask.
    pub cases: usize,
    /// The most cells in a case.
    pub cells: usize,
    /// The seed.
    pub seed: u64,
    /// The program's tolerance, in radians.
    pub within: f64,
    /// Whether a builder gets longitudes and latitudes instead of vectors.
    pub lonlat: bool,
}

impl Plan {
    /// 200 cases of up to 60 cells with seed 0 and a tolerance of `1e-9`. A builder gets all kinds
    /// that have equal radii, and a recogniser all kinds.
    pub fn new(role: Role) -> Self {
        let suits =
            |kind: &Kind| role != Role::Builder || kind.has_circles() && *kind != Kind::Laguerre;
        let kinds = Kind::ALL.iter().copied().filter(suits).collect();
        Self { role, kinds, cases: 200, cells: 60, seed: 0, within: 1e-9, lonlat: false }
    }

    pub(super) fn recipe(&self, kind: Kind, dice: &mut Dice) -> Recipe {
        let least = self.cells.min(4);
        let cells = kind.nearest_cells(least + dice.below(self.cells - least + 1));
        let mut power_of_ten = |low: f64, high: f64| Some(libm::exp10(dice.between(low, high)));
        let size = match (kind, self.role) {
            // From a metre to ten kilometres on Earth.
            (Kind::Cluster, _) => power_of_ten(-6.8, -2.8),
            (Kind::NearMiss, Role::ExactRecogniser) => power_of_ten(-40.0, -3.0),
            (Kind::NearMiss, _) => {
                power_of_ten((libm::log10(self.within) + 3.0).clamp(-11.0, -2.0), -2.0)
            }
            _ => None,
        };
        let float = self.role != Role::ExactRecogniser;
        Recipe { partial: false, kind, cells, seed: dice.below(1 << 31) as u64, float, size }
    }

    /// `None` if the recipe gives nothing.
    pub(super) fn case(&self, recipe: &Recipe) -> Option<Case> {
        let input = match self.role {
            Role::Builder => Input::Circles(self.in_its_coordinates(recipe.float_circles()?)?),
            _ => Input::Mesh(generate(recipe).ok()?.mesh),
        };
        Some(Case { input, within: recipe.float.then_some(self.within) })
    }

    fn in_its_coordinates(&self, circles: Circles) -> Option<Circles> {
        let Circles::Sites { centres, radii } = circles else { return None };
        let units = centres.units().ok()?.into_iter();
        let centres = match centres {
            Coordinates::Degrees(_) if self.lonlat => centres,
            _ if self.lonlat => Coordinates::Degrees(units.map(Xyz::lon_lat).collect()),
            _ => Coordinates::Cartesian(units.map(|unit| unit.0).collect()),
        };
        Some(Circles::Sites { centres, radii })
    }
}
