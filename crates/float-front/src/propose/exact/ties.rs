//! Moves heights a little where neighbours have one plane, as the two halves of a square do.
//!
//! Each such edge wants a sum of four heights to become positive, and each cell with a fourth vertex
//! wants one to stay zero. A vertex can meet its demands alone, whatever the others do, if it has only
//! one, or if all want it moved the same way. Taking it out with them may free the next vertex. If all
//! demands go so, the vertices are moved in the reverse of that order.

use std::collections::BTreeSet;

use laguerre_exact_core::{EdgeId, Int, Pole, Rational, Vector, VertexId};
use rayon::prelude::*;

use super::outline::Outline;

/// The nudges of a grid grow as a power of its size. Longer ones than this, besides the length of the
/// rays, grow with every step.
const MOST_BITS: u64 = 256;
/// The nudges are this many bits smaller than any fold, which leaves room for cells that only come near
/// each other.
const SPARE_BITS: i64 = 12;

/// A sum of heights that has to be zero, or else positive.
struct Demand {
    terms: Vec<(VertexId, Int)>,
    is_equation: bool,
}

/// Heights under which these edges fold the convex way and all cells are flat, if some are found.
pub(super) fn nudges(mesh: Outline, tied: &[EdgeId]) -> Option<Vec<Rational>> {
    let demands = demands(mesh, tied)?;
    let most_bits = MOST_BITS + mesh.rays.iter().map(|ray| ray.vector().bits()).max()?;
    let mut heights = vec![Rational::from(Int::ZERO); mesh.rays.len()];
    for (vertex, own) in peeled(&demands, mesh.rays.len())?.into_iter().rev() {
        let needs = own.iter().map(|&demand| demands[demand].need(vertex, &heights));
        let needs: Vec<_> = needs.collect::<Option<_>>()?;
        // Several needs are whole numbers, and all bound the height on one side.
        let lean = Int::from(demands[own[0]].pull(vertex));
        let height = needs.into_iter().max_by_key(|need| need.numerator() * &lean)?;
        (height.numerator().bits().max(height.denominator().bits()) <= most_bits).then_some(())?;
        heights[vertex.index()] = height;
    }
    Some(heights)
}

/// The poles, made so large that the nudges turn no fold that they have, plus the nudges.
pub(super) fn nudged(mesh: Outline, poles: &[Pole], nudges: &[Pole]) -> Vec<Pole> {
    let size = |pole: &Pole| {
        let bits = pole.numerator().bits().cast_signed();
        (bits > 0).then(|| bits - pole.denominator().bits().cast_signed())
    };
    let fold = |edge| {
        let [left, right] = mesh.surface.beside(edge).map(|cell| &poles[cell.index()]);
        size(&left.minus(right))
    };
    let sizes =
        nudges.iter().filter_map(size).max().zip(mesh.surface.edges().filter_map(fold).min());
    let shift = sizes.map_or(0, |(nudge, fold)| (nudge - fold + SPARE_BITS).max(0).cast_unsigned());
    let sum = |(pole, nudge): (&Pole, &Pole)| {
        let top = &(pole.numerator() * &(nudge.denominator() << shift))
            + &(nudge.numerator() * pole.denominator());
        let sum = Pole::new(top, pole.denominator() * nudge.denominator());
        sum.expect("no denominator is zero").reduced()
    };
    poles.par_iter().zip(nudges).map(sum).collect()
}

fn demands(mesh: Outline, tied: &[EdgeId]) -> Option<Vec<Demand>> {
    let demand = |vertices: [VertexId; 4], is_equation: bool| {
        let weights = Some(mesh.relation(vertices)).filter(|weights| !weights[3].is_zero())?;
        let terms = vertices.into_iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        Some(Demand { terms: terms.collect(), is_equation })
    };
    let fold = |&edge: &EdgeId| {
        let [u, v] = mesh.surface.ends(edge);
        demand([u, v, mesh.tip(edge), mesh.tip(mesh.surface.twin(edge))], false)
    };
    let mut demands: Vec<_> = tied.par_iter().map(fold).collect::<Option<_>>()?;
    for cell in mesh.cells().ids().filter(|&cell| mesh.cells()[cell].len() > 3) {
        let frame @ [a, b, c] = mesh.frame(cell)?;
        for &vertex in mesh.cells()[cell].iter().filter(|vertex| !frame.contains(vertex)) {
            demands.push(demand([a, b, c, vertex], true)?);
        }
    }
    Some(demands)
}

/// The vertices in the order in which they are taken out, each with the demands that go with it. `None`
/// if some demand stays.
///
/// Those with the fewest go first. A demand that is met only just keeps the heights small.
fn peeled(demands: &[Demand], vertex_count: usize) -> Option<Vec<(VertexId, Vec<usize>)>> {
    let (mut listed, mut tallies) =
        (vec![Vec::new(); vertex_count], vec![Tally::default(); vertex_count]);
    for (number, demand) in demands.iter().enumerate() {
        for &(vertex, _) in &demand.terms {
            listed[vertex.index()].push(number);
            *tallies[vertex.index()].of(demand.pull(vertex)) += 1;
        }
    }
    let entry = |vertex: VertexId, tally: Tally| tally.is_free().then_some((tally.total(), vertex));
    let vertices = (0..).map(VertexId).zip(&tallies);
    let mut free: BTreeSet<_> =
        vertices.filter_map(|(vertex, &tally)| entry(vertex, tally)).collect();
    let (mut is_gone, mut order) = (vec![false; demands.len()], Vec::new());
    while let Some(&(_, vertex)) = free.first() {
        let mut own = std::mem::take(&mut listed[vertex.index()]);
        own.retain(|&number| !std::mem::replace(&mut is_gone[number], true));
        for demand in own.iter().map(|&number| &demands[number]) {
            for &(other, _) in &demand.terms {
                let tally = &mut tallies[other.index()];
                free.remove(&(tally.total(), other));
                *tally.of(demand.pull(other)) -= 1;
                free.extend(entry(other, *tally));
            }
        }
        order.push((vertex, own));
    }
    (!is_gone.contains(&false)).then_some(order)
}

impl Demand {
    /// 1 if it wants a vertex raised, -1 if lowered, and 0 if it fixes its height.
    fn pull(&self, vertex: VertexId) -> i32 {
        let weight = self.weight(vertex).filter(|_| !self.is_equation);
        weight.map_or(0, |weight| weight.sign() as i32)
    }

    fn weight(&self, vertex: VertexId) -> Option<&Int> {
        self.terms.iter().find(|(own, _)| *own == vertex).map(|(_, weight)| weight)
    }

    /// A height of one vertex that meets it, given those of the others.
    fn need(&self, vertex: VertexId, heights: &[Rational]) -> Option<Rational> {
        let mut others = self.terms.iter().filter(|(other, _)| *other != vertex);
        let others = [(); 3].map(|()| others.next());
        let height = |term: &(VertexId, Int)| heights[term.0.index()].clone();
        let (heights, common) = Vector::from_rationals(
            &others.map(|term| term.map_or_else(|| Int::ZERO.into(), height)),
        );
        let weights = Vector(others.map(|term| term.map_or(Int::ZERO, |(_, weight)| -weight)));
        let (top, bottom) = (weights.dot(&heights), common * self.weight(vertex)?);
        match self.is_equation {
            true => Rational::new(top, bottom),
            false => Some((top / bottom + Int::from(self.pull(vertex))).into()),
        }
    }
}

/// How many demands want a vertex lowered, fixed and raised.
#[derive(Clone, Copy, Default)]
struct Tally([usize; 3]);

impl Tally {
    fn of(&mut self, pull: i32) -> &mut usize {
        &mut self.0[(pull + 1) as usize]
    }

    fn total(self) -> usize {
        self.0.iter().sum()
    }

    fn is_free(self) -> bool {
        matches!(self.0, [(1..), 0, 0] | [0, 1, 0] | [0, 0, (1..)])
    }
}
