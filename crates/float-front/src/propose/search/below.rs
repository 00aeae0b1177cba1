//! Where the driver looks for lower bounds.

use laguerre_exact_core::VertexId;

use super::mend::Fault;
use super::{Candidate, Search};
use crate::propose::fit::Meeting;
use crate::propose::refute::{Brief, Place};

/// The cells of the first patch that is searched for a lower bound, and the factor to the next.
const FIRST_PATCH: usize = 20;
const GROWTH: usize = 4;
/// A larger patch than this gains less for its time than the whole mesh does.
pub(super) const LAST_PATCH: usize = 1500;
/// Before anything is factorised, patches go up to one cell in so many, or to so many cells. All of
/// them then cost less than one factorisation of the whole.
pub(super) const FIRST_LOOK: [usize; 2] = [50, 100];
/// So many of the worst faults are searched for one.
const SUSPECTS: usize = 3;

impl Search<'_> {
    /// The lower bounds that take linear time.
    pub fn refute_quickly(&mut self) {
        if self.is_out_of_time() {
            return;
        }
        if self.mesh.is_part() && !self.is_within(self.radius) {
            self.refuter.try_overlaps(&self.layout);
        }
        self.refuter.try_rings();
    }

    /// Frees the poles round patches that could not be mended.
    pub(super) fn refute_faults(&mut self, faults: &[Fault], candidate: &Candidate) {
        for fault in faults.iter().take(SUSPECTS) {
            let brief = Brief { upper: fault.miss, ..self.brief(candidate) };
            self.refuter.try_patch(
                &self.layout,
                fault.place.into(),
                fault.cells.min(LAST_PATCH),
                brief,
            );
        }
    }

    /// Seeks a lower bound on small patches where a candidate is farthest off, and at other suspects.
    pub(super) fn refute_at_worst(&mut self, candidate: &Candidate, most: usize) {
        let worst =
            candidate.misses.worst_meeting().map(|number| self.layout.meetings()[number].into());
        let places: Vec<_> = worst.into_iter().chain(self.refuter.suspects()).collect();
        self.refute_at(&places, self.brief(candidate), most);
    }

    fn brief<'b>(&self, candidate: &'b Candidate) -> Brief<'b> {
        let upper = candidate.misses.worst().min(self.upper().unwrap_or(1.0));
        Brief { least: self.refuter.decisive(), upper, poles: Some(&candidate.poles) }
    }

    /// The same round the vertex that a programme has found the worst.
    pub(super) fn refute_round(&mut self, vertex: VertexId, candidate: &Candidate) {
        let surface = &self.mesh.surface;
        let shared = surface.spokes(vertex).find(|&edge| surface.is_shared(edge));
        let place = shared.map(|edge| Place { vertex, cells: surface.beside(edge) });
        self.refute_at(place.as_slice(), self.brief(candidate), LAST_PATCH / GROWTH);
    }

    /// Patches that grow up to so many cells round the first place, and small ones round the others.
    fn refute_at(&mut self, places: &[Place], brief: Brief, most: usize) {
        let (count, mut cells) = (self.layout.count(), FIRST_PATCH);
        while cells <= most && cells < GROWTH * count {
            let tried = if cells <= GROWTH * FIRST_PATCH { places.len() } else { 1 };
            for &place in places.iter().take(tried) {
                self.refuter.try_patch(&self.layout, place, cells, brief);
            }
            cells *= GROWTH;
        }
    }

    /// Raises the lower bound toward the upper one, whether or not that settles anything.
    pub fn tighten_from_below(&mut self) {
        if self.is_out_of_time() || self.is_within(self.radius) && self.budget.polish == 0.0 {
            return;
        }
        let surface = &self.mesh.surface;
        let distances =
            self.best.iter().flat_map(|fit| surface.cells().ids().zip(&fit.cell_distances));
        let worst = distances.max_by(|a, b| a.1.total_cmp(b.1)).map(|(cell, _)| cell);
        let at = |cell| Place { vertex: surface.cells()[cell][0], cells: [cell; 2] };
        let first = worst.unwrap_or_default();
        let places: Vec<_> = [at(first)].into_iter().chain(self.refuter.suspects()).collect();
        let upper = self.upper().unwrap_or(0.25);
        self.refute_at(
            &places,
            Brief { least: self.refuter.decisive().min(upper / 64.0), upper, poles: None },
            LAST_PATCH,
        );
    }
}

impl From<Meeting> for Place {
    fn from(Meeting { vertex, cells: [a, b, _], .. }: Meeting) -> Self {
        Self { vertex, cells: [a, b] }
    }
}
