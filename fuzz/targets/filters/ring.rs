//! The filter of the ring test.

use laguerre_exact_core::{CellId, fuzzing};
use laguerre_fuzz::{Dice, Draft, show};
use num_bigint::BigInt;

use crate::exact::{Big, determinant, dot, missed, noise, plus, positive, times, vector};
use crate::tally;

/// A convex polygon. Those of its corners that include the first three surround the origin.
const CORNERS: [(usize, [i64; 2]); 8] = [
    (0, [5, 0]),
    (3, [-3, 4]),
    (5, [-3, -4]),
    (1, [3, 4]),
    (4, [-5, 0]),
    (7, [4, -3]),
    (2, [0, 5]),
    (6, [0, -5]),
];

/// The top of a prism, whose ring closes until a corner moves. A linear map keeps that so, and may
/// flatten the prism until floats can hardly tell its determinants from zero.
pub fn ring(dice: &mut Dice) {
    let mut polygon = CORNERS[..3 + dice.below(6)].to_vec();
    polygon.sort_unstable();
    let count = polygon.len();
    let layer = |z: i64| polygon.iter().map(move |&(_, [x, y])| [x, y, z].map(BigInt::from));
    let mut points: Vec<_> = layer(4).chain(layer(-3)).collect();

    let flat = dice.pick(&[0, 0, 0, 5, 15, 30, 38, 44]);
    let moved = dice.below(2 * count);
    points[moved] = missed(dice, &points[moved], (40 - flat.min(22)) as usize);
    let map = linear_map(dice, flat);
    let mapped =
        |point: &Big| times(&map.each_ref().map(|row| dot(row, point)), &positive(dice, 9));
    let points: Vec<_> = points.iter().map(mapped).collect();

    let next = |k: usize| (k + 1) % count;
    let walls = (0..count).map(|k| vec![k, count + k, count + next(k), next(k)]);
    let caps = [(0..count).collect(), (count..2 * count).rev().collect()];
    let draft = Draft {
        rays: points.iter().map(vector).collect(),
        cells: caps.into_iter().chain(walls).collect(),
    };
    show("ring", &draft);

    let (mut behind, mut ahead) = (BigInt::from(1), BigInt::from(1));
    for k in 0..count {
        behind *= determinant(&points[(k + count - 1) % count], &points[k], &points[count + k]);
        ahead *= determinant(&points[count + k], &points[k], &points[next(k)]);
    }
    let fails = fuzzing::ring_fails(&draft.validate().expect("a prism is valid"), CellId(0));
    assert!(!(fails && behind == ahead), "ring: the filter fails a ring that closes");
    tally("ring", fails, behind == ahead);
}

/// The rows of a matrix whose third differs from its first by `2^-flat` of its length.
fn linear_map(dice: &mut Dice, flat: u32) -> [Big; 3] {
    loop {
        let [a, b, c] = [(); 3].map(|()| noise(dice, 60));
        if determinant(&a, &b, &c) != BigInt::ZERO {
            let [a, b] = [a, b].map(|row| row.map(|x| x << flat));
            let c = plus(&a, &c);
            return [a, b, c];
        }
    }
}
