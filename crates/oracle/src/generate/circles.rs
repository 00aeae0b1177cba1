//! Random circles, from the easy to those that break float programs.

use std::f64::consts::TAU;

use laguerre::Circles;
use laguerre::exact::{CellId, Diagram, Int, Pole, SpherePoint, Vector, Xyz};
use laguerre::float::{Bits, Coordinates};

use super::{Dice, Kind, Recipe};

/// A metre on Earth, in radians.
const METRE: f64 = 1.57e-7;

/// Float circles, if the kind has circles.
pub(super) fn float(recipe: &Recipe, dice: &mut Dice) -> Option<Circles> {
    let count = recipe.cells;
    let mut cap = |height: f64| {
        let centre = dice.point();
        Coordinates::Cartesian((0..count).map(|_| dice.within_cap(centre, height).0).collect())
    };
    let centres = match recipe.kind {
        Kind::Voronoi | Kind::Two | Kind::Three => cap(2.0),
        Kind::Hemisphere => cap(0.95),
        Kind::Cluster => {
            let spacing = recipe.size.unwrap_or(METRE);
            cap((count as f64 * spacing * spacing / TAU).min(2.0))
        }
        Kind::Cocircular => {
            let lat = [0.0, dice.between(-80.0, 80.0).round()][dice.below(2)];
            let step = 360.0 / count as f64;
            let lon = |place: usize| step * (place as f64 + dice.between(0.0, 0.9)) - 180.0;
            Coordinates::Degrees((0..count).map(lon).map(|lon| [lon, lat]).collect())
        }
        Kind::Grid => grid(count, dice),
        Kind::Laguerre => {
            let poles = weighted(count, dice);
            let points = poles.iter().map(|pole| pole.to_xyz_scaled(0));
            let radius = |pole: Xyz| libm::acos((1.0 / pole.length()).min(1.0));
            let (centres, radii) = points.map(|pole| (pole.unit().0, radius(pole))).unzip();
            let centres = Coordinates::Cartesian(centres);
            return Some(Circles::Sites { centres, radii: Some(radii) });
        }
        Kind::Inscribed | Kind::CutBox | Kind::NearMiss | Kind::NonRegular => return None,
    };
    Some(Circles::Sites { centres, radii: None })
}

/// Whole rows, so there may be fewer than `count` sites.
fn grid(count: usize, dice: &mut Dice) -> Coordinates {
    let rows = (count / 2).isqrt().max(2);
    let columns = count / rows;
    let start = dice.below(360 / columns + 1) as f64 - 180.0;
    let site = |place: usize| {
        let (row, column) = ((place / columns) as f64, (place % columns) as f64);
        [
            start + 360.0 * column / columns as f64,
            90.0 * (2.0 * row + 1.0 - rows as f64) / rows as f64,
        ]
    };
    Coordinates::Degrees((0..rows * columns).map(site).collect())
}

/// Rational points of the sphere near these, just long enough to be different as a rule.
pub(super) fn short_points(points: Vec<[f64; 3]>) -> Option<Vec<SpherePoint>> {
    let bits = Bits::new(points.len().ilog2() + 8)?;
    Some(Coordinates::Cartesian(points).snap(bits).ok()?.0)
}

/// Poles of different lengths over one denominator, each of which has a cell. Neighbours differ
/// by about 30 bits.
pub(super) fn weighted(count: usize, dice: &mut Dice) -> Vec<Pole> {
    let bits = 28 + u64::from(count.ilog2() / 2);
    let mut poles = Vec::new();
    while poles.len() < count {
        for _ in 0..count - poles.len() + count / 4 {
            let length = 1.0 + dice.between(0.001, 1.5) / count as f64;
            let top = Vector::from_xyz_scaled(dice.point() * length, bits.cast_signed());
            poles.extend(Pole::new(top, Int::ONE << bits));
        }
        let hidden: Vec<_> = Diagram::of(&poles).iter().flat_map(Diagram::empty_cells).collect();
        let numbered = (0..).map(CellId).zip(poles);
        poles = numbered.filter(|it| hidden.binary_search(&it.0).is_err()).map(|it| it.1).collect();
    }
    poles.truncate(count);
    poles
}
