//! Float coordinates, as files hold them.

use std::f64::consts::{FRAC_PI_2, PI};

use laguerre_exact_core::{Cells, VertexId, Xyz};
use laguerre_float_front::Coordinates;

use crate::Dice;

/// These directions in some unit, as doubles, as singles or with a few decimals.
pub fn floats(dice: &mut Dice, units: &[Xyz]) -> Coordinates {
    let precision = dice.below(8);
    let round = |x: f64| match precision {
        0..=4 => x,
        5 => f64::from(x as f32),
        6 => (x * 1e6).round() / 1e6,
        _ => (x * 1e10).round() / 1e10,
    };
    let angles = units.iter().map(|&Xyz([x, y, z])| [y.atan2(x), z.atan2(x.hypot(y))]);
    match dice.below(5) {
        0 => {
            Coordinates::Degrees(angles.map(|pair| pair.map(f64::to_degrees).map(round)).collect())
        }
        1 => Coordinates::Radians(angles.map(|pair| pair.map(round)).collect()),
        _ => {
            // Scaling would hide how the numbers were rounded.
            let radii =
                if precision <= 4 { &[1.0, 6_371_229.0, 1e300, 1e-290][..] } else { &[1.0] };
            let radius = dice.pick(radii);
            let scaled = |unit: &Xyz| unit.0.map(|x| round(x) * radius);
            Coordinates::Cartesian(units.iter().map(scaled).collect())
        }
    }
}

/// Gives each cell its own copies of its corners, each moved by up to `jitter` along each axis.
pub fn separate_cells(
    dice: &mut Dice,
    units: &[Xyz],
    cells: &[Vec<usize>],
    jitter: f64,
) -> (Vec<Xyz>, Cells) {
    let (mut copies, mut separate) = (Vec::new(), Cells::new());
    for cell in cells {
        separate.push((copies.len()..copies.len() + cell.len()).map(VertexId::new));
        copies.extend(cell.iter().map(|&vertex| units[vertex] + dice.offset(jitter)));
    }
    (copies, separate)
}

/// One vertex with any floats at all.
pub fn any_coordinates(dice: &mut Dice) -> Coordinates {
    match dice.below(3) {
        0 => Coordinates::Cartesian(vec![[(); 3].map(|()| any_float(dice))]),
        1 => Coordinates::Degrees(vec![[(); 2].map(|()| any_float(dice))]),
        _ => Coordinates::Radians(vec![[(); 2].map(|()| any_float(dice))]),
    }
}

fn any_float(dice: &mut Dice) -> f64 {
    let edges = [0.0, 1.0, 45.0, 90.0, 180.0, 360.0, FRAC_PI_2, PI, f64::MIN_POSITIVE, f64::MAX];
    let size = match dice.below(4) {
        0 => f64::from_bits(dice.pick(&edges).to_bits().wrapping_add_signed(dice.signed(2))),
        1 => f64::from_bits(dice.bits()),
        _ => dice.bits() as f64 / u64::MAX as f64 * dice.pick(&edges),
    };
    if dice.one_in(2) { -size } else { size }
}
