//! Meshes to start from.

use laguerre_exact_core::{Pole, Tessellation, Vector};

use super::edit::split_cell;
use super::{edit, move_vertex, poles};
use crate::{Dice, Draft};

/// A true diagram with no empty cell, and its poles. The arguments are those of [`poles`].
pub fn diagram(dice: &mut Dice, most: usize, bits: usize) -> (Draft, Vec<Pole>) {
    let mut poles = poles(dice, most, bits);
    if poles.iter().all(|pole| *pole == poles[0]) {
        let other = poles[0].numerator() + &Vector::from([0, 0, 1]);
        poles.extend(Pole::new(other, poles[0].denominator().clone()));
    }
    let Draft { rays, cells } = Draft::diagram(&poles).expect("two poles differ");
    let (cells, poles) = cells.into_iter().zip(poles).filter(|(cell, _)| !cell.is_empty()).unzip();
    (Draft { rays, cells }, poles)
}

/// A closed surface, which may cover the sphere more than once.
pub fn shape(dice: &mut Dice) -> Draft {
    if !dice.one_in(4) {
        return diagram(dice, 10, 0).0;
    }
    const COMPASS: [[i64; 2]; 8] =
        [[3, 0], [2, 2], [0, 3], [-2, 2], [-3, 0], [-2, -2], [0, -3], [2, -2]];
    let (step, count) = dice.pick(&[(2, 4), (3, 3), (1, 8), (3, 5), (3, 8), (2, 8)]);
    let ring = |height, turn: usize| {
        (0..count)
            .map(move |k| COMPASS[(k * step + turn) % 8])
            .map(move |[x, y]| Vector::from([x, y, height]))
    };
    let around = (0..count).map(|k| (k, (k + 1) % count));
    if dice.one_in(2) {
        let rays = ring(0, 0).chain([[0, 0, 1], [0, 0, -1]].map(Vector::from)).collect();
        let cells = around.flat_map(|(a, b)| [vec![a, b, count], vec![b, a, count + 1]]);
        return Draft { rays, cells: cells.collect() };
    }
    let rays = ring(dice.pick(&[-1, 1, 0]), 0).chain(ring(2, dice.below(2))).collect();
    let mut cells = vec![(0..count).rev().collect(), (count..2 * count).collect()];
    let split = dice.one_in(2);
    for (a, b) in around {
        match split {
            true => cells.extend([vec![a, b, b + count], vec![a, b + count, a + count]]),
            false => cells.push(vec![a, b, b + count, a + count]),
        }
    }
    Draft { rays, cells }
}

/// A valid tessellation: a shape, after those of a few edits that leave it valid.
pub fn tessellation(dice: &mut Dice) -> Draft {
    let mut draft = shape(dice);
    if draft.validate().is_err() {
        draft = diagram(dice, 10, 0).0;
    }
    // A blunt corner settles the question at once, so most meshes are kept free of them.
    let convex = !dice.one_in(4);
    let change = dice.pick(&[edit, edit, move_vertex, split_cell]);
    for step in 0..dice.below(12) {
        let mut edited = draft.clone();
        if step % 3 == 2 {
            move_vertex(dice, &mut edited)
        } else {
            change(dice, &mut edited)
        }
        if edited.validate().is_ok_and(|valid| !convex || is_convex(&valid)) {
            draft = edited;
        }
    }
    draft
}

fn is_convex(tessellation: &Tessellation) -> bool {
    let surface = tessellation.surface();
    surface.cells().ids().flat_map(|cell| surface.boundary(cell)).all(|edge| {
        let after = tessellation.rays()[surface.head(surface.next(edge)).index()].vector();
        let turn = tessellation.normal(edge).dot(after).sign();
        turn.is_gt() || turn.is_eq() && surface.degree(surface.head(edge)) == 2
    })
}
