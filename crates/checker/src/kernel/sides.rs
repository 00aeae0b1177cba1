//! The conditions under which each cell is the side of its boundary on which its region lies.
//! They take it that the boundaries run near the regions.

use std::cmp::Ordering;

use num_bigint::BigInt;
use rayon::prelude::*;

use super::fixed::{self, SURE, Unit, packed, unit};
use super::nearness::Nearness;
use super::surface::Edge;
use super::vector::determinant;
use crate::refusal::Refusal;
use crate::store::GRAIN;

impl Nearness<'_> {
    /// Lemma 10. How many times the near sides of the boundaries cover the sphere, with the sign
    /// of their winding.
    pub fn cover(&self) -> i64 {
        self.cover_from(&self.first_folds().0)
    }

    fn unit_fold(&self, cells: [usize; 2]) -> Unit {
        self.outline.mesh.shortcuts.unit_of_fold(cells.map(|cell| &self.regions.planes[cell]))
    }

    /// The first fold of each region, and the cell across its last arc.
    fn first_folds(&self) -> (Vec<[i64; 3]>, Vec<u32>) {
        let fold = |(cell, [first, last]): (usize, [u32; 2])| {
            (packed(self.unit_fold([cell, first as usize])), last)
        };
        self.regions
            .outer_neighbours()
            .into_par_iter()
            .with_min_len(GRAIN)
            .enumerate()
            .map(fold)
            .unzip()
    }

    fn cover_from(&self, apexes: &[[i64; 3]]) -> i64 {
        let fetch = |edge: &Edge| {
            let [left, right] = [edge.left, edge.right].map(|cell| apexes[cell].map(i128::from));
            [self.outline.unit(edge.u), self.outline.unit(edge.v), left, right]
        };
        let beside = |(edge, [u, v, left, right]): (&Edge, [Unit; 4])| {
            let piece = |a, b| holds_probe([left, a, b]) + holds_probe([right, b, a]);
            match self.outline.middles.get(&[edge.u, edge.v]) {
                Some(middle) => piece(u, middle.point) + piece(middle.point, v),
                None => piece(u, v),
            }
        };
        let count = |edges: &[Edge]| {
            edges.iter().zip(edges.iter().map(fetch).collect::<Vec<_>>()).map(beside).sum::<i64>()
        };
        self.outline.surface.par_chunks(count).sum()
    }

    /// Lemmas 10 and 11. The near sides cover the sphere once, and they are the cells.
    pub fn cells_are_the_near_sides(&self, radius: i128) -> Result<(), Refusal> {
        let (folds, others) = self.first_folds();
        let (cover, two_cells) = (self.cover_from(&folds), self.regions.planes.len() == 2);
        match cover {
            1 | -1 if two_cells || !self.has_two_wide_regions(&folds, &others, radius) => Ok(()),
            1 | -1 => self.is_right_side_out(cover),
            _ if two_cells => Err(Refusal::NotRoundOnce),
            _ => Err(Refusal::NotCoveredOnce),
        }
    }

    /// A region is wide if its folds all point within eight times the radius of its first.
    fn has_two_wide_regions(&self, firsts: &[[i64; 3]], others: &[u32], radius: i128) -> bool {
        let is_wide = |&cell: &usize| {
            let is_near =
                |normal| fixed::chord(normal, firsts[cell].map(i128::from)) <= 8 * radius + SURE;
            is_near(self.unit_fold([cell, others[cell] as usize]))
                && self.regions.folds(cell).all(|fold| is_near(unit(&fold)))
        };
        (0..firsts.len()).into_par_iter().with_min_len(GRAIN).filter(is_wide).count() >= 2
    }

    /// Lemma 11. More vertices have two cells that surely turn the way of the `cover` than two that
    /// surely turn against it.
    fn is_right_side_out(&self, cover: i64) -> Result<(), Refusal> {
        let outline = self.outline;
        let mut turns = vec![[0_usize; 2]; outline.surface.vertex_count()];
        for [before, vertex, after] in outline.surface.bends() {
            let [(a, a_doubt), (b, b_doubt)] = [before, after].map(|to| outline.toward(vertex, to));
            let turn = fixed::dot(fixed::cross(a, outline.unit(vertex)), b) * i128::from(cover);
            if turn.abs() > a_doubt + outline.slack + b_doubt + 2 * SURE {
                turns[vertex][usize::from(turn < 0)] += 1;
            }
        }
        let [with, against] =
            [0, 1].map(|way| turns.iter().filter(|counts| counts[way] >= 2).count());
        if with > against { Ok(()) } else { Err(Refusal::InsideOut) }
    }
}

/// 1 if an anticlockwise triangle holds the probe, -1 if a clockwise one does, and otherwise 0.
///
/// The probe is `(ε², ε, 1)` for a vanishing `ε`, which lies on no edge.
fn holds_probe([a, b, c]: [Unit; 3]) -> i64 {
    let side = |from, to| {
        let [x, y, z] = fixed::wide_cross(from, to);
        [z, y, x].cmp(&[0; 3])
    };
    let first = side(a, b);
    if first == Ordering::Equal || side(b, c) != first || side(c, a) != first {
        return 0;
    }
    // It holds the probe or its opposite.
    let [a, b, c] = [a, b, c].map(|corner| corner.map(BigInt::from));
    if determinant(&a, &b, &c).cmp(&BigInt::ZERO) == first { first as i64 } else { 0 }
}
