//! The proof of a no for a [`Part`]: a flow between its cells.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::Part;
use crate::predicates::determinant;
use crate::{CellId, Int, Rational, Vector, VertexId};

/// A vector that one cell sends to another. It is a combination of three independent vertices, with
/// no negative weight on one that only the sender lists, and no positive weight on one that only
/// the receiver lists. So `(a_from - a_to)·vector ≥ 0` for any poles that serve.
#[derive(Clone, Debug, Serialize)]
pub struct Term {
    /// The sender and the receiver.
    pub cells: [CellId; 2],
    /// What is sent.
    pub vector: Vector,
    /// The three vertices.
    pub vertices: [VertexId; 3],
}

/// Terms in which each cell sends as much as it receives, so that their products add up to zero,
/// and one of which can be zero only if its two poles are equal. It exists only once that is
/// confirmed.
#[derive(Clone, Debug)]
pub struct Flow {
    terms: Vec<Term>,
}

/// So many times a vertex, sent from one cell to another.
pub(super) type Send = ([CellId; 2], VertexId, Rational);

impl Flow {
    /// Accepts the terms if they are such a flow.
    pub fn confirm(part: &Part, terms: Vec<Term>) -> Option<Self> {
        let (mut sent, mut strict) = (BTreeMap::<_, Vector>::new(), false);
        for Term { cells: cells @ [from, to], vector, vertices } in &terms {
            (from != to && from.max(to).index() < part.cells().len()).then_some(())?;
            let listed =
                vertices.map(|vertex| cells.map(|cell| part.cells()[cell].contains(&vertex)));
            (!listed.contains(&[false; 2])).then_some(())?;
            let rays = vertices.map(|vertex| part.vector(vertex));
            let (weights, volume) = in_basis(vector, rays)?;
            let mut forced = true;
            for (weight, [sender, receiver]) in weights.iter().zip(listed) {
                let sign = (weight * &volume).sign();
                (sign.is_ge() || receiver).then_some(())?;
                (sign.is_le() || sender).then_some(())?;
                forced &= sign.is_ne() || sender && receiver;
            }
            strict |= forced;
            for (cell, amount) in [(from, vector), (to, &-vector)] {
                let total = sent.entry(cell).or_default();
                *total = &*total + amount;
            }
        }
        (strict && sent.values().all(Vector::is_zero)).then_some(Self { terms })
    }

    /// Gathers what each pair sends into terms, the first of them as strict as it can be.
    pub(super) fn of_sends(part: &Part, sends: &[Send]) -> Option<Self> {
        let denominator = Rational::common_denominator(sends.iter().map(|send| &send.2));
        let mut pairs = BTreeMap::<_, BTreeMap<VertexId, Int>>::new();
        for &([from, to], vertex, ref weight) in sends {
            let total =
                pairs.entry([from.min(to), from.max(to)]).or_default().entry(vertex).or_default();
            *total =
                &*total + weight.over(&denominator) * Int::from(if from < to { 1 } else { -1 });
        }
        let mut terms = Vec::new();
        for (cells, mut weights) in pairs {
            weights.retain(|_, weight| !weight.is_zero());
            let [first, second] = cells.map(|cell| &part.cells()[cell]);
            // Two cells with three independent vertices in common need to send nothing.
            let second = BTreeSet::from_iter(second);
            let shared = || first.iter().filter(|vertex| second.contains(vertex));
            let mut due = !weights.is_empty() || part.spanning(shared().copied()).len() == 3;
            while due {
                let vertices =
                    part.spanning(weights.keys().copied().chain(shared().chain(first).copied()));
                let sent =
                    vertices.iter().filter_map(|&it| Some(part.vector(it) * &weights.remove(&it)?));
                let vector = sent.fold(Vector::ZERO, |sum, part| &sum + &part);
                terms.push(Term { cells, vector, vertices: vertices.try_into().ok()? });
                due = !weights.is_empty();
            }
        }
        let common =
            terms.iter().fold(Int::ZERO, |common, term| term.vector.common_divisor(&common));
        terms
            .iter_mut()
            .for_each(|term| term.vector = term.vector.divided(&common.clone().max(Int::ONE)));
        Self::confirm(part, terms)
    }

    /// The terms.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The cells that take part, ascending.
    pub fn cells(&self) -> Vec<CellId> {
        Vec::from_iter(BTreeSet::from_iter(self.terms.iter().flat_map(|term| term.cells)))
    }
}

/// The coordinates of a vector in a basis, as numerators over one denominator. `None` if it is none.
pub(super) fn in_basis(vector: &Vector, [a, b, c]: [&Vector; 3]) -> Option<([Int; 3], Int)> {
    let weights = [(b, c), (c, a), (a, b)].map(|(p, q)| determinant(p, q, vector));
    Some((weights, determinant(a, b, c))).filter(|it| !it.1.is_zero())
}
