//! Exact solutions of a homogeneous system, near a given guess.

use std::collections::BTreeSet;

use super::Row;
use crate::{Deadline, Int, Rational};

/// A pivot may be this many bits smaller than the largest term of its row.
const PIVOT_SLACK: u64 = 3;

/// An elimination gives up at a number longer than `bits`, or at the deadline.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub bits: u64,
    pub deadline: Deadline,
}

/// A homogeneous system in echelon form.
pub(crate) struct Kernel {
    /// Each row with the column that it determines, in the order of elimination.
    pivots: Vec<(usize, Row)>,
}

impl Kernel {
    /// Eliminates with the shortest row first. `sizes` holds the expected length in bits of each
    /// unknown, so that large terms become pivots and a small change stays small. `None` if the
    /// effort runs out.
    pub fn new(mut rows: Vec<Row>, sizes: &[u64], effort: Effort) -> Option<Self> {
        let mut users = vec![BTreeSet::new(); sizes.len()];
        for (place, row) in rows.iter().enumerate() {
            for (column, _) in row.terms() {
                users[*column].insert(place);
            }
        }
        let mut waiting: BTreeSet<_> =
            rows.iter().map(|row| row.terms().len()).zip(0_usize..).collect();
        let mut pivots = Vec::new();
        while let Some((_, place)) = waiting.pop_first() {
            let pivot = std::mem::take(&mut rows[place]);
            if effort.deadline.has_passed()
                || pivot.terms().iter().any(|term| term.1.bits() > effort.bits)
            {
                return None;
            }
            for (column, _) in pivot.terms() {
                users[*column].remove(&place);
            }
            let size = |term: &(usize, Int)| term.1.bits() + sizes[term.0];
            let Some(largest) = pivot.terms().iter().map(size).max() else { continue };
            let large = pivot.terms().iter().filter(|term| size(term) + PIVOT_SLACK >= largest);
            let column = large.map(|term| term.0).min_by_key(|&column| users[column].len())?;
            for other in std::mem::take(&mut users[column]) {
                waiting.remove(&(rows[other].terms().len(), other));
                rows[other].eliminate(column, &pivot);
                waiting.insert((rows[other].terms().len(), other));
                for &(touched, _) in pivot.terms() {
                    if rows[other].get(touched).is_some() {
                        users[touched].insert(other);
                    } else {
                        users[touched].remove(&other);
                    }
                }
            }
            pivots.push((column, pivot));
        }
        Some(Self { pivots })
    }

    /// The solution that agrees with `guess` on the free unknowns.
    pub fn solution_near(&self, guess: impl IntoIterator<Item = Int>) -> Vec<Rational> {
        let mut values: Vec<Rational> = guess.into_iter().map(Rational::from).collect();
        for (column, row) in self.pivots.iter().rev() {
            let (own, others): (Vec<_>, Vec<_>) =
                row.terms().iter().partition(|term| term.0 == *column);
            let denominator =
                Rational::common_denominator(others.iter().map(|term| &values[term.0]));
            let sum = others
                .iter()
                .fold(Int::ZERO, |sum, term| sum - values[term.0].over(&denominator) * &term.1);
            values[*column] = Rational::reduced(&sum, &(denominator * &own[0].1));
        }
        values
    }
}
