//! Sets of poles with repeats, ties and near ties.

use laguerre_exact_core::{Int, Pole, SpherePoint, Vector};

use super::Warp;
use crate::Dice;

/// From 2 to `most` poles. Stretches and near ties go up to `2^bits`; zero means none.
pub fn poles(dice: &mut Dice, most: usize, bits: usize) -> Vec<Pole> {
    let count = 2 + (dice.below(most - 1) + 3) % (most - 1);
    let (kind, reach) = (dice.below(8), dice.pick(&[2, 1, 4, 100]));
    let mut poles: Vec<_> = (0..count).map(|_| pole(dice, kind, reach)).collect();
    if bits > 0 && dice.one_in(4) {
        let warp = Warp::new(dice, bits);
        for pole in &mut poles {
            *pole = over(warp.vector(pole.numerator()), pole.denominator().clone());
        }
    }
    while bits > 0 && poles.len() < most && dice.one_in(4) {
        let (pole, length) = (dice.below(poles.len()), dice.below(bits) as u64);
        let scale = dice.long(length);
        let top = &(poles[pole].numerator() * &scale) + &dice.vector(2);
        poles.push(over(top, poles[pole].denominator() * &scale));
        if dice.one_in(2) {
            poles.swap_remove(pole);
        }
    }
    poles
}

fn pole(dice: &mut Dice, kind: usize, reach: i64) -> Pole {
    let Vector([x, y, z]) = dice.vector(reach);
    match kind {
        0..=2 => Vector([x, y, z]).into(),
        3 | 4 => over(Vector([x, y, z]), Int::from(dice.pick(&[1_i64, 2, 3, 7]))),
        5 | 6 => {
            SpherePoint::from_projective([x, y, z]).unwrap_or_else(SpherePoint::north_pole).into()
        }
        _ => Vector([&x + &y, x, y]).into(),
    }
}

fn over(numerator: Vector, denominator: Int) -> Pole {
    Pole::new(numerator, denominator).expect("the denominator is positive")
}
