//! The filter in front of correct rounding.

use laguerre::fuzzing::rounded_normal;
use laguerre_fuzz::{Dice, show};
use num_bigint::BigInt;

use crate::exact::{Big, POINT, compare_unit, cross, fixed, noise, plus, resized, signed};
use crate::tally;

/// The bits of the true poles that the filter does not get.
const HIDDEN: usize = 100;
/// The bits after the point of the normal that is aimed at.
const AIM: usize = 300;

/// A triangle of poles, large or tiny and perhaps thin, whose unit normal has a coordinate that is
/// nearly halfway between two doubles, or is zero.
pub fn rounding(dice: &mut Dice) {
    let (size, thin) = (dice.pick(&[120, 120, 112, 100, 85, 70]), dice.pick(&[0, 0, 0, 6, 20]));
    let (axis, zero) = (dice.below(3), dice.one_in(8));
    let mut aim = aim(dice, (size - 8).min(98) - thin, zero);
    aim.rotate_right(axis);
    let mut step = resized(&cross(&aim, &noise(dice, 64)), size - thin + HIDDEN);
    if zero {
        // A plane that holds the axis has a normal with no part along it.
        step = Big::default();
        step[axis] = signed(dice, size - thin + HIDDEN);
    }
    let first = resized(&cross(&aim, &noise(dice, 64)), size + HIDDEN);
    let second = plus(&first, &step);
    let normal = cross(&first, &second);

    let origin = noise(dice, 120 + HIDDEN);
    let poles = [origin.clone(), plus(&origin, &first), plus(&origin, &second)];
    let shorten = |x: &BigInt| i128::try_from(x >> HIDDEN).expect("it has 123 bits at most");
    let short =
        poles.each_ref().map(|it| it.each_ref().map(|x| shorten(x) + i128::from(dice.signed(1))));
    show("rounding", format_args!("{short:?} for {poles:?} over 2^{HIDDEN}"));

    let claim = rounded_normal(short);
    for (axis, value) in claim.into_iter().flatten().enumerate() {
        let [below, above] = [value.next_down(), value.next_up()].map(|it| halfway(value, it));
        let nearest = compare_unit(&normal, axis, &below).is_ge()
            && compare_unit(&normal, axis, &above).is_le();
        assert!(nearest, "rounding: coordinate {axis} of {claim:?} is not the nearest double");
    }
    tally("rounding", claim.is_some(), normal[axis] == BigInt::ZERO);
}

fn halfway(a: f64, b: f64) -> BigInt {
    (fixed(a) + fixed(b)) >> 1
}

/// A unit vector times `2^AIM`. Its first coordinate is zero, or misses a tie by about `2^-near`.
fn aim(dice: &mut Dice, near: usize, zero: bool) -> Big {
    let double = match dice.one_in(6) {
        // Below a power of two the doubles are twice as dense.
        true => 0.5_f64.next_down(),
        false => (1 + dice.below(1 << 16)) as f64 / 99_991.0,
    };
    let double = double * dice.pick(&[1.0, -1.0, 0.125, -0.001]);
    let miss = AIM - near + 8 - dice.below(26);
    let tie = halfway(double, double.next_up()) >> (POINT - AIM);
    let x = match (zero, dice.one_in(6)) {
        (true, _) => BigInt::ZERO,
        (false, true) => tie,
        (false, false) => tie + signed(dice, miss),
    };
    let y = signed(dice, AIM - 1);
    let z = ((BigInt::from(1) << (2 * AIM)) - &x * &x - &y * &y).sqrt();
    [x, y, z]
}
