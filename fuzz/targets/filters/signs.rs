//! The filters for a turn, for parallel directions, and for the side of a plane.

use laguerre_exact_core::{Pole, fuzzing};
use laguerre_fuzz::{Dice, show};
use num_bigint::BigInt;

use crate::exact::{self, Big, cross, determinant, direction, minus, missed, noise, plus};
use crate::exact::{positive, sign, signed, times, vector};
use crate::tally;

/// The bounds of these filters lie near `2^-BOUND`.
const BOUND: usize = 48;

pub fn turn(dice: &mut Dice) {
    let [a, b] = [(); 2].map(|()| direction(dice));
    let between = plus(&times(&a, &signed(dice, 20)), &times(&b, &signed(dice, 20)));
    let mut points = [a, b, missed(dice, &between, BOUND)];
    dice.shuffle(&mut points);
    show("turn", format_args!("{points:?}"));

    let truth = sign(&determinant(&points[0], &points[1], &points[2]));
    let claim = fuzzing::turn(&points.each_ref().map(vector));
    assert!(claim.is_none_or(|claim| claim == truth), "turn: {claim:?}, but it is {truth:?}");
    tally("turn", claim.is_some(), truth.is_eq());
}

pub fn parallel(dice: &mut Dice) {
    let a = direction(dice);
    let multiple = times(&a, &signed(dice, 40));
    let pair = [a, missed(dice, &multiple, BOUND)];
    show("parallel", format_args!("{pair:?}"));

    let truth = exact::bits(&cross(&pair[0], &pair[1])) == 0;
    let decides = fuzzing::not_parallel(&pair.each_ref().map(vector));
    assert!(!(decides && truth), "parallel: the filter parts two parallel directions");
    tally("parallel", decides, truth);
}

/// Three poles, which may be huddled far from the origin or nearly in line, and a fourth that is
/// near their plane, close by or far off.
pub fn plane(dice: &mut Dice) {
    const SIZE: usize = 160;
    let origin = noise(dice, SIZE);
    let huddle = dice.pick(&[0, 0, 0, 3, 12, 30, 50, 56]);
    let first = noise(dice, SIZE - 8 - huddle);
    let thin = dice.pick(&[0, 0, 0, 4, 20]);
    let second = plus(&first, &noise(dice, SIZE - 8 - huddle - thin));
    let far = 8 + dice.below(huddle + 1);
    let along = plus(&times(&first, &signed(dice, far)), &times(&second, &signed(dice, far)));
    let miss = match dice.one_in(5) {
        true => Big::default(),
        false => {
            let size = SIZE - BOUND + thin + (far - 8) + dice.below(20) - 4;
            noise(dice, size)
        }
    };
    let [first, second] = [first, second].map(|side| times(&side, &BigInt::from(256)));
    let points = [Big::default(), first, second, plus(&along, &miss)].map(|it| plus(&origin, &it));
    let common = positive(dice, 90);
    show("plane", format_args!("{points:?} over {common}"));

    let [b, c, d] = [1, 2, 3].map(|k| minus(&points[k], &points[0]));
    let truth = sign(&determinant(&b, &c, &d));
    // Each has a denominator of its own, so that each rounds in its own way.
    let poles = points.each_ref().map(|point| {
        let factor = positive(dice, 60);
        let pole = Pole::new(vector(&times(point, &factor)), exact::int(&(factor * &common)));
        pole.expect("the denominator is positive")
    });
    show("poles", format_args!("{poles:?}"));
    let claim = fuzzing::side(&poles);
    assert!(claim.is_none_or(|claim| claim == truth), "plane: {claim:?}, but it is {truth:?}");
    tally("plane", claim.is_some(), truth.is_eq());
}
