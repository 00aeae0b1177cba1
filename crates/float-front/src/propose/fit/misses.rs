//! How well some poles fit.

use laguerre_exact_core::GRAIN;
use rayon::prelude::*;

use super::{FinePole, Meeting};
use crate::Snapped;

/// The chord to the true corner of a meeting that is inside out, which lies across the sphere.
const ACROSS: f64 = 2.0;
/// Misses are few, and quicker to mend on patches, if under one meeting in so many has one. A patch
/// has some fifty meetings, and takes several steps.
const FEW: usize = 400;

/// How far each meeting's corner is from its vertex.
#[derive(Clone, Default)]
pub(crate) struct Misses {
    pub lengths: Vec<f64>,
    /// The meetings that are inside out, ascending.
    pub inverted: Vec<usize>,
}

impl Misses {
    pub fn of(mesh: &Snapped, meetings: &[Meeting], poles: &[FinePole]) -> Self {
        let mut lengths = vec![0.0; meetings.len()];
        let measure = |(chunk, (lengths, meetings)): (usize, (&mut [f64], &[Meeting]))| {
            // They are fetched in a loop of their own, so that many cache misses overlap.
            let fetched: Vec<_> = meetings.iter().map(|one| one.fetch(mesh, poles)).collect();
            let terms = meetings.iter().zip(fetched).map(|(meeting, found)| meeting.linear(found));
            let mut inverted = Vec::new();
            for (number, (length, term)) in (chunk * GRAIN..).zip(lengths.iter_mut().zip(terms)) {
                *length = term.error.length();
                inverted.extend(term.inverted.then_some(number));
            }
            inverted
        };
        let chunks = lengths.par_chunks_mut(GRAIN).zip(meetings.par_chunks(GRAIN));
        let inverted = chunks.enumerate().flat_map_iter(measure).collect();
        Self { lengths, inverted }
    }

    /// The longest, of corners that are inside out too as they are measured.
    pub fn longest(&self) -> f64 {
        self.lengths.iter().copied().fold(0.0, f64::max)
    }

    pub fn worst(&self) -> f64 {
        if self.inverted.is_empty() { self.longest() } else { ACROSS }
    }

    /// The meeting that is farthest off. One that is inside out comes before all others.
    pub fn worst_meeting(&self) -> Option<usize> {
        let longer = |a: &usize, b: &usize| self.lengths[*a].total_cmp(&self.lengths[*b]);
        self.inverted.iter().copied().max_by(longer).or((0..self.lengths.len()).max_by(longer))
    }

    /// Fewer corners inside out count for more than any length.
    pub fn is_better_than(&self, other: &Self) -> bool {
        (self.inverted.len(), self.longest()) < (other.inverted.len(), other.longest())
    }

    /// The meetings that miss by more than an angle. Some may come twice.
    pub fn above(&self, angle: f64) -> impl Iterator<Item = usize> {
        let long = self.lengths.iter().enumerate().filter(move |(_, length)| **length > angle);
        long.map(|(number, _)| number).chain(self.inverted.iter().copied())
    }

    pub fn are_few_above(&self, angle: f64) -> bool {
        self.above(angle).nth(self.lengths.len() / FEW).is_none()
    }

    /// The size of most misses: the square of the mean of their roots, which a few wild ones hardly
    /// move. A corner that is inside out counts as so much more.
    pub fn typical(&self, inverted: f64) -> f64 {
        let roots: f64 = self.lengths.iter().map(|length| length.sqrt()).sum();
        let total = roots + self.inverted.len() as f64 * inverted.sqrt();
        (total / self.lengths.len().max(1) as f64).powi(2)
    }
}
