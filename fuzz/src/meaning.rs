//! The cases, judges and claims of `tests/meaning`, with the fuzzer's bytes as their choices.

#[path = "../../tests/meaning/claims.rs"]
pub mod claims;
#[path = "../../tests/meaning/judge/mod.rs"]
pub mod judge;
#[path = "../../tests/meaning/make/mod.rs"]
pub mod make;
#[path = "../../tests/meaning/small/mod.rs"]
pub mod small;

use laguerre_exact_core::Pole;

use crate::{Dice, Draft};

impl make::Choose for Dice<'_> {
    fn below(&mut self, count: usize) -> usize {
        Dice::below(self, count)
    }
}

/// The vertices of a draft, as the judge takes them.
pub fn vertices(draft: &Draft) -> Vec<judge::Wide> {
    draft.rays.iter().map(|ray| judge::Wide(ray.0.each_ref().map(claims::big))).collect()
}

/// The largest angle from a vertex to the region of its cell, with one pole for each cell.
pub fn reach(vertices: &[judge::Wide], cells: &[Vec<usize>], poles: &[Pole]) -> f64 {
    let poles: Vec<_> = poles.iter().map(claims::wide_pole).collect();
    judge::vertex_distance(vertices, cells, &poles, &Vec::from_iter(0..cells.len()))
}

/// Asserts that each cell is inside the region of its pole, to within a radius.
pub fn assert_inside(vertices: &[judge::Wide], cells: &[Vec<usize>], poles: &[Pole], radius: f64) {
    assert_eq!(poles.len(), cells.len());
    let poles: Vec<_> = poles.iter().map(claims::wide_pole).collect();
    let outcome =
        judge::judge_part(vertices, cells, &poles, &Vec::from_iter(0..cells.len()), radius);
    outcome.unwrap_or_else(|fault| panic!("{fault}"));
}
