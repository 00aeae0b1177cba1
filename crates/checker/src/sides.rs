//! The conditions under which each cell is the side of its boundary on which its region lies.
//! They take it that the boundaries run near the regions.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use rayon::prelude::*;

use crate::Refusal;
use crate::fixed::{self, SURE, Unit, unit};
use crate::nearness::Nearness;
use crate::surface::Edge;
use crate::vector::dot;

impl Nearness<'_> {
    /// Lemma 10. How many times the near sides of the boundaries cover the sphere, with the sign
    /// of their winding.
    pub fn cover(&self) -> i64 {
        let apex = |cell| self.regions.folds(cell).next().map_or([0; 3], |fold| unit(&fold));
        let apexes: Vec<_> = (0..self.regions.planes.len()).into_par_iter().map(apex).collect();
        let beside = |edge: &Edge| {
            let [u, v] = [edge.u, edge.v].map(|end| self.outline.units[end]);
            let piece = |a, b| {
                holds_probe([apexes[edge.left], a, b]) + holds_probe([apexes[edge.right], b, a])
            };
            match self.outline.middles.get(&[edge.u, edge.v]) {
                Some(middle) => piece(u, middle.point) + piece(middle.point, v),
                None => piece(u, v),
            }
        };
        self.outline.surface.edges.par_iter().map(beside).sum()
    }

    /// Lemmas 10 and 11. The near sides cover the sphere once, and they are the cells.
    pub fn cells_are_the_near_sides(&self, radius: i128) -> Result<(), Refusal> {
        let (cover, two_cells) = (self.cover(), self.regions.planes.len() == 2);
        match cover {
            1 | -1 if two_cells || !self.has_two_wide_regions(radius) => Ok(()),
            1 | -1 => self.is_right_side_out(cover),
            _ if two_cells => Err(Refusal::NotRoundOnce),
            _ => Err(Refusal::NotCoveredOnce),
        }
    }

    /// A region is wide if its folds all point within eight times the radius of its first.
    fn has_two_wide_regions(&self, radius: i128) -> bool {
        let is_wide = |&cell: &usize| {
            let mut normals = self.regions.folds(cell).map(|fold| unit(&fold));
            let first = normals.next().unwrap_or_default();
            normals.all(|normal| fixed::chord(normal, first) <= 8 * radius + SURE)
        };
        (0..self.regions.planes.len()).into_par_iter().filter(is_wide).count() >= 2
    }

    /// Lemma 11. More vertices have two cells that surely turn the way of the `cover` than two that
    /// surely turn against it.
    fn is_right_side_out(&self, cover: i64) -> Result<(), Refusal> {
        let outline = self.outline;
        let mut turns = vec![[0_usize; 2]; outline.units.len()];
        for [before, vertex, after] in outline.surface.bends() {
            let [(a, a_doubt), (b, b_doubt)] = [before, after].map(|to| outline.toward(vertex, to));
            let turn = fixed::dot(fixed::cross(a, outline.units[vertex]), b) * i128::from(cover);
            if turn.abs() > a_doubt + outline.slack + b_doubt + 2 * SURE {
                turns[vertex][usize::from(turn < 0)] += 1;
            }
        }
        let [with, against] = [0, 1].map(|way| turns.iter().filter(|it| it[way] >= 2).count());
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
    let volume = dot(&fixed::wide_cross(a, b).map(BigInt::from), &c.map(BigInt::from));
    match (first, volume.sign()) {
        (Ordering::Greater, Sign::Plus) => 1,
        (Ordering::Less, Sign::Minus) => -1,
        _ => 0,
    }
}
