//! The intervals behind the lower bound: their arithmetic, the box round a unit vector, and the
//! radius that they prove for an edge.

use laguerre_exact_core::Xyz;
use laguerre_float_front::fuzzing;
use laguerre_fuzz::{Dice, count, show};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::exact::{Big, POINT, compare_unit, cross, determinant, direction, dot, fixed, missed};
use crate::exact::{noise, plus, resized, signed, times, vector};
use crate::tally;

/// The bits after the point of a unit vector.
const UNIT: usize = 400;

/// Each operation holds its exact result for every choice of ends, also where it underflows.
pub fn arithmetic(dice: &mut Dice) {
    let (a, b) = (interval(dice), interval(dice));
    let mut positive = interval(dice).map(|end| end.abs().max(1e-100));
    positive.sort_by(f64::total_cmp);
    show("arithmetic", format_args!("{a:?}, {b:?}, {positive:?}"));

    let results = fuzzing::arithmetic(a, b, positive).map(|ends| ends.map(fixed));
    let [sum, difference, product, quotient, root] = results;
    let holds = |name: &str, [low, high]: [BigInt; 2], value: BigInt| {
        assert!(low <= value && value <= high, "arithmetic: the {name} is outside its interval");
    };
    for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let [a, b, positive] = [a[i], b[j], positive[j]].map(fixed);
        holds("sum", sum.clone(), &a + &b);
        holds("difference", difference.clone(), &a - &b);
        holds("product", product.each_ref().map(|end| end << POINT), &a * &b);
        holds("quotient", quotient.each_ref().map(|end| end * &positive), a << POINT);
        holds("root", root.each_ref().map(|end| end * end.abs()), positive << POINT);
    }
    count("interval arithmetic: holds");
}

fn interval(dice: &mut Dice) -> [f64; 2] {
    let scale = dice.pick(&[1.0, 1.0, 1e15, 1e-17, 1e-160, 1e-310]);
    let mut end = || match dice.below(6) {
        0 => dice.signed(3) as f64 * scale,
        _ => signed(dice, 53).to_f64().expect("it is short") * f64::EPSILON * scale,
    };
    let mut ends = [end(), end()];
    if dice.one_in(3) {
        ends[1] = ends[0];
    }
    ends.sort_by(f64::total_cmp);
    ends
}

/// Several directions, since the roundings seldom all fall the same way. Half have subnormal parts.
pub fn unit(dice: &mut Dice) {
    for underflows in [false, true].repeat(4) {
        let mut direction = direction(dice);
        if underflows {
            direction[dice.below(3)] <<= 1030 + dice.below(40);
        }
        show("unit", format_args!("{direction:?}"));
        for (axis, ends) in fuzzing::around_unit(&vector(&direction)).into_iter().enumerate() {
            let [low, high] = ends.map(|end| compare_unit(&direction, axis, &fixed(end)));
            assert!(low.is_ge() && high.is_le(), "unit: coordinate {axis} is outside {ends:?}");
        }
    }
    count("box round a unit vector: holds");
}

/// An edge that may be tiny or nearly half a circle, and a vector near its plane or well off it.
pub fn reach(dice: &mut Dice) {
    let from = direction(dice);
    let (to, short) = match dice.pick(&[0, 0, 0, 14, 30, 48]) {
        0 => (direction(dice), 0),
        short => (times(&missed(dice, &from, short), &signed(dice, 9)), short),
    };
    let [u, v] = [&from, &to].map(|end| resized(end, 70));
    let within = plus(&times(&u, &signed(dice, 9)), &times(&v, &signed(dice, 9)));
    let off = if dice.one_in(3) { noise(dice, 70) } else { missed(dice, &within, 50 - short) };
    // Mostly on the side where there is something to prove.
    let wrong_side = determinant(&from, &to, &off).is_negative() != dice.one_in(8);
    let off = if wrong_side { off.map(|x| -x) } else { off };

    let ends = [&from, &to].map(vector);
    let (radius, scaled, extra, given) = if dice.one_in(2) {
        (fuzzing::reach_of_witness(ends.each_ref(), &vector(&off)), unit_of(&off), 1, off)
    } else {
        let spin = resized(&off, 51);
        let floats = Xyz(spin.each_ref().map(|x| x.to_f64().expect("it is short")));
        (
            fuzzing::reach_of_spin(ends.each_ref(), floats),
            spin.each_ref().map(|x| x << UNIT),
            0,
            spin,
        )
    };
    show("reach", format_args!("{from:?} to {to:?}, {scaled:?} over 2^{UNIT}, plus {extra}"));
    let proved = radius <= 0.0 || serves([&from, &to].map(unit_of), &scaled, extra, radius);
    assert!(proved, "reach: the inequality fails below the radius {radius:e}");
    tally("reach", radius > 0.0, determinant(&from, &to, &given) == BigInt::ZERO);
}

/// Times `2^UNIT`; zero for zero.
fn unit_of(direction: &Big) -> Big {
    let long = resized(direction, UNIT + 8);
    let length = dot(&long, &long).sqrt().max(1.into());
    long.map(|x| (x << UNIT) / &length)
}

/// Whether `z·(1 - (2ρ / sin θ)²) ≥ ρ·(|x| + |y| + extra)` with `z > 0`, for the vector
/// `x·u + y·v + z·n`. Both sides are multiplied by `sin³ θ` and by powers of two.
fn serves([u, v]: [Big; 2], vector: &Big, extra: u8, radius: f64) -> bool {
    let (normal, radius) = (cross(&u, &v), fixed(radius));
    let (squared, height) = (dot(&normal, &normal), dot(vector, &normal));
    let along = determinant(vector, &v, &normal).abs() + determinant(&u, vector, &normal).abs();
    let room = (&squared << (2 * POINT)) - ((&radius * &radius) << (4 * UNIT + 2));
    let cost = (radius * (along + &squared * extra) * squared.sqrt()) << (POINT + UNIT);
    height.is_positive() && height * room >= cost
}
