//! Runs through the starts, and finishes the one that serves.

use laguerre_exact_core::internal::begin;
use laguerre_exact_core::{Generators, Ray, Tessellation, Verdict, VertexId};

use super::budget::share_of;
use super::judge::circles;
use super::{Candidate, Effort, FIRST_RINGS, LENIENCE, Record, Search};
use crate::decide;
use crate::propose::fit::{FinePole, Goal, Misses, Piece, Radii, Solver, Target};
use crate::propose::refute::ring_noise;
use crate::propose::starts::{Start, as_sites};

/// The most rounds of conjugate gradients. With their iterations doubling, the last ones are long.
const ROUNDS: usize = 12;
/// Sites whose typical miss is over so many times the aim are not those of a Voronoi diagram with noise.
const PLAUSIBLE: f64 = 1000.0;
/// The last few misses over this share of the radius cost next to nothing to mend, at any size.
const OUTLYING: f64 = 0.2;
/// Up to this many cells the exact question costs next to nothing.
const TINY: usize = 24;
/// From a typical miss of this share of an edge, one step of refinement does what least squares would.
const NEAR: f64 = 1e-3;
/// And one of this many times the noise is about the best that any start can do.
const NEAR_NOISE: f64 = 10.0;

impl Search<'_> {
    /// Tries each start until one gives a yes, and remembers the one that came nearest.
    pub fn try_starts(&mut self) {
        // No circles serve an edge that may run anywhere.
        for start in Start::TABLE.into_iter().filter(|_| self.mesh.opposite_ends().is_none()) {
            if self.is_over() {
                return;
            }
            if start == Start::LeastSquares && !self.is_worth_factorising() {
                continue;
            }
            begin("fitting circles");
            let poles = start.poles(&self.layout, self.radius, self.budget.deadline);
            let Some(candidate) = poles.map(|poles| self.try_quickly(start, poles)) else {
                continue;
            };
            // Unequal circles that have got as far as pins fit all edges, and no start does better.
            if candidate.radii == Radii::Free && self.layout.is_pinned() {
                self.leading = Some(candidate);
                return;
            }
            self.layout.unpin();
            // With no angles these sites are the middles, which come again. To keep them costs memory.
            if start == Start::Angles && !self.layout.has_angles && candidate.means.is_empty() {
                continue;
            }
            let typical = |candidate: &Candidate| candidate.misses.typical(self.layout.edge);
            if self.leading.as_ref().is_none_or(|leading| typical(&candidate) < typical(leading)) {
                self.leading = Some(candidate);
            }
        }
    }

    /// Not if a start is near already, nor if the mesh is so large that a no would be left at its rings.
    fn is_worth_factorising(&self) -> bool {
        let noise = ring_noise(self.mesh);
        let near = (NEAR * self.layout.edge).max(NEAR_NOISE * noise);
        let is_near = |leading: &Candidate| leading.misses.typical(0.0) < near;
        let may_be_no = noise > self.radius;
        self.is_small()
            || !self.leading.as_ref().is_some_and(is_near)
                && (self.budget.tighten > 0.0 || !may_be_no)
    }

    fn try_quickly(&mut self, start: Start, (poles, radii): (Vec<FinePole>, Radii)) -> Candidate {
        let misses = Misses::of(self.layout.mesh(), self.layout.meetings(), &poles);
        let mut candidate = Candidate { poles, radii, misses, start, means: Default::default() };
        let is_plausible = candidate.misses.typical(0.0) < PLAUSIBLE * self.aim();
        let is_small = self.is_small();
        let is_stiff = radii == Radii::Equal || self.layout.has_angles;
        if is_stiff && (is_plausible || is_small && start != Start::Middles) {
            self.descend(&mut candidate);
        }
        if is_small && radii == Radii::Equal && candidate.misses.worst() > self.aim() {
            let is_near = candidate.misses.typical(0.0) < LENIENCE * self.aim();
            if is_near || self.layout.has_thin_cells {
                self.fit_worst(&mut candidate, self.budget.enough, 1.0);
            }
        }
        self.pursue(&mut candidate, Effort::Quick);
        candidate
    }

    /// Conjugate gradients, until the misses that are left can be mended on patches.
    pub(super) fn descend(&mut self, candidate: &mut Candidate) {
        let (aim, deadline) = (self.aim(), self.budget.deadline);
        let goal = Goal { target: Target::Most, enough: aim, aim: None, steps: ROUNDS, deadline };
        candidate.refine(self.for_gradients(candidate.radii), Solver::Gradients, goal);
    }

    fn for_gradients(&self, radii: Radii) -> Piece<'_> {
        let middles = if radii == Radii::Equal { &[] } else { self.layout.middles() };
        Piece { middles, ..self.layout.bare() }
    }

    /// Brings poles that are within the aim nearer still, as far as the budget allows.
    pub(super) fn polish(&mut self, candidate: &mut Candidate) {
        let super::Budget { polish, enough, enough_for_start, deadline, .. } = self.budget;
        let outlying = OUTLYING * self.radius;
        if candidate.misses.worst() > outlying && candidate.misses.are_few_above(outlying) {
            let patches = self.patches(candidate, outlying, FIRST_RINGS, Effort::Quick);
            self.mend(candidate, &patches.unwrap_or_default(), outlying);
        }
        if candidate.radii == Radii::Equal {
            let (target, steps) = (Target::Worst { reweighings: 0 }, share_of(ROUNDS, polish));
            let goal = Goal { target, enough, aim: None, steps, deadline };
            candidate.refine(self.for_gradients(Radii::Equal), Solver::Gradients, goal);
        } else if self.budget.factorised_polish > 0.0 {
            let has_factorised = candidate.means.contains(&super::Means::Factorisation);
            if has_factorised || candidate.misses.worst() > enough_for_start {
                self.fit_worst(candidate, enough, self.budget.factorised_polish);
            }
        }
    }

    /// The last resorts: circles that serve where none do yet, and equal ones where unequal ones do.
    pub fn finish(&mut self) {
        if !self.is_within(self.radius) && self.layout.count() <= TINY {
            self.try_exact();
        }
        if let Some(leading) = self.leading.take().filter(|_| !self.is_within(self.wanted())) {
            self.try_any(&leading);
        }
        let unequal = self.best.as_ref().filter(|fit| fit.generators.voronoi().is_none());
        let may_be_equal = self.mesh.chart().is_none() && self.budget.polish > 0.0;
        if let Some(fit) = unequal.filter(|fit| may_be_equal && fit.distance <= self.radius) {
            let centres =
                fit.generators.poles().iter().map(|pole| pole.numerator().unit()).collect();
            self.seeks_sites = true;
            self.layout.unpin();
            if let Some(sites) = as_sites(&self.layout, centres, self.radius) {
                self.try_quickly(Start::Centres, sites);
            }
        }
    }

    /// Some upper bound, even if the time is up: from the poles in hand, or else from the cells' middles,
    /// since any sites have a diagram.
    fn try_any(&mut self, leading: &Candidate) {
        if self.best.is_none() || self.budget.deadline.has_passed() {
            self.offer(
                circles(&self.layout, &leading.poles, leading.radii),
                leading.radii,
                leading.record(),
            );
        }
        if self.best.is_none() {
            let poles: Vec<FinePole> =
                self.layout.middles().iter().map(|&site| site.into()).collect();
            self.offer(FinePole::circles(&poles, 60), Radii::Free, Start::Middles.into());
        }
    }

    /// The mesh's own circles, if it is exactly a diagram. This reaches slivers and edges of nearly
    /// half a circle, on which a fit in floats loses all its digits.
    fn try_exact(&mut self) -> Option<()> {
        let mesh = Some(self.mesh).filter(|mesh| mesh.opposite_ends().is_none())?;
        self.layout.is_closed().then_some(())?;
        let ray = |vertex| Ray::new(mesh.sharpest(VertexId::new(vertex)).0).ok();
        let rays = (0..mesh.units.len()).map(ray).collect::<Option<_>>()?;
        let tessellation = Tessellation::from_rays(rays, mesh.surface.cells().clone()).ok()?;
        let Verdict::Laguerre(lifting) = decide(&tessellation, self.budget.deadline)? else {
            return None;
        };
        let record = Record::from(Start::Exact);
        self.offer(Generators::with_diagram_of(lifting.poles()), Radii::Free, record);
        Some(())
    }
}
