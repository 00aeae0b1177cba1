//! The order of the fits to a mesh that covers the sphere.

use laguerre_exact_core::internal::begin;
use laguerre_exact_core::{
    Deadline, Generators, Ray, SpherePoint, Tessellation, Verdict, VertexId, Xyz,
};
use malachite::Float;

use super::descent::descend;
use super::mend::mend;
use super::poles::{Errors, FinePole, Meeting, Radii};
use super::sites::Refined;
use super::{
    Fitter, Goal, LARGE, SMALL, TINY, VERY_SMALL, WIDE_BITS, convex, flat, lines, mirrors, sites,
    stress,
};
use crate::{Bits, Doubt, Fit, Snapped, decide};

/// From this many cells on, a start that needs no factorisation is worth trying.
const MEDIUM: usize = 1000;

/// The best fit found so far, and where the mesh resists it.
pub(crate) struct Fitting<'a> {
    /// The mesh that fits are judged by.
    judged: &'a Snapped,
    goal: Goal,
    /// What [`Self::aiming`] has worked out.
    aim: Option<(Option<Snapped>, Vec<Meeting>)>,
    pub best: Option<Fit>,
    /// Why circles that serve the vertices do not serve the cells.
    pub doubt: Option<Doubt>,
    /// The best free poles, if they are few enough to be refined with more bits.
    poles: Vec<FinePole>,
    /// Where the best fit is farthest off.
    worst: Option<VertexId>,
    /// Where folds could not all be made positive.
    obstacle: Option<VertexId>,
}

impl<'a> Fitting<'a> {
    pub fn new(judged: &'a Snapped, radius: f64, deadline: Deadline) -> Self {
        let (best, doubt, poles, worst, obstacle, aim) = Default::default();
        let goal = Goal::new(judged, radius, deadline);
        Self { judged, goal, aim, best, doubt, poles, worst, obstacle }
    }

    fn count(&self) -> usize {
        self.judged.surface.cells().len()
    }

    /// Runs `fit` on the mesh that fits aim at, which has a vertex midway along each very long edge,
    /// and on its meetings.
    fn aiming<T>(&mut self, fit: impl FnOnce(&mut Self, &Snapped, &[Meeting]) -> T) -> T {
        let (cut, meetings) = self.aim.take().unwrap_or_else(|| {
            let cut = self.judged.with_middles();
            let meetings = Meeting::all(cut.as_ref().unwrap_or(self.judged));
            (cut, meetings)
        });
        let result = fit(self, cut.as_ref().unwrap_or(self.judged), &meetings);
        self.aim = Some((cut, meetings));
        result
    }

    /// Tries the fits that take linear time, and says whether no other is called for. `served` says
    /// that the stored centres are known to fit.
    pub fn try_quickly(&mut self, served: bool) -> bool {
        let (radius, large) = (self.goal.radius, self.count() > LARGE);
        if self.judged.opposite_ends().is_some() {
            return true;
        }
        begin("fitting equal circles");
        let stored = self.judged.centres().filter(|_| served && large);
        if stored.and_then(|it| it.snap(Bits::DOUBLE).ok()).is_some_and(|it| self.keep_sites(it.0))
        {
            return true;
        }
        self.aiming(|it, mesh, meetings| {
            // With few vertices of degree 3 the angles say little, and refining that is slow.
            let mirrors_first = !sites::has_angles(mesh);
            let by_mirrors = |it: &mut Self| {
                mirrors::sites(mesh, radius)
                    .is_some_and(|start| it.try_sites(mesh, meetings, start))
            };
            mirrors_first && by_mirrors(it)
                || it.try_sites(mesh, meetings, sites::from_angles(mesh))
                || sites::stored(mesh, meetings, radius)
                    .is_some_and(|start| it.try_sites(mesh, meetings, start))
                || !mirrors_first && by_mirrors(it)
                || it.count() >= MEDIUM && it.try_starts(mesh, meetings)
        })
    }

    /// Free poles from the starts that suit the grids of models.
    fn try_starts(&mut self, mesh: &Snapped, meetings: &[Meeting]) -> bool {
        begin("fitting unequal circles");
        let (goal, large) = (self.goal, self.count() > LARGE);
        // A smaller mesh can afford the tighter bound, unless this one is down to its rounding.
        let enough = if large { goal.radius } else { goal.radius.min(mesh.default_radius()) };
        let starts: [&dyn Fn() -> _; 3] =
            [&|| flat::poles(mesh, goal.radius), &|| lines::poles(mesh, goal), &|| {
                stress::poles(mesh, goal)
            }];
        starts.into_iter().filter_map(|start| start()).any(|mut poles| {
            let goal = Goal { enough: enough / 2.0, ..goal };
            let mut worst = mend(mesh, meetings, &mut poles, Radii::Free, goal);
            // Noise leaves the Laplacians a smooth error that is many times its own size.
            if worst > enough && large && mesh.surface.is_cubic() {
                let errors = Errors::of(mesh, meetings, &poles);
                let rounds = [6, 12, 24, 48, 48, 48];
                let Some(fitted) =
                    descend(mesh, meetings, (poles, errors), Radii::Free, rounds, goal)
                else {
                    return false;
                };
                poles = fitted.0;
                worst = mend(mesh, meetings, &mut poles, Radii::Free, goal);
            }
            if worst <= enough || large && worst < 1.0 {
                self.offer(mesh, meetings, &poles);
            }
            self.is_within(enough)
        })
    }

    /// Finds some upper bound for a mesh that the quick fits do not serve, and says whether there is
    /// one. Any sites have a diagram.
    pub fn try_roughly(&mut self) -> bool {
        self.aiming(|it, mesh, meetings| {
            if let Some((sites, _)) =
                sites::rough(mesh, meetings, it.goal).filter(|rough| !it.is_within(rough.1))
            {
                it.offer_sites(mesh, meetings, &sites);
            }
        });
        self.best.is_some()
    }

    /// Tries the other fits from the cheapest up, until one is within the radius.
    pub fn try_thoroughly(&mut self) {
        begin("fitting circles by factorisation");
        self.aiming(Self::try_by_factorisation);
    }

    fn try_by_factorisation(&mut self, mesh: &Snapped, meetings: &[Meeting]) {
        let (radius, large) = (self.goal.radius, self.count() > LARGE);
        // Only a fit that was refined shows that another start could not do better.
        let rough = self.best.take();
        self.try_free_poles(mesh, meetings);
        if !self.is_within(radius) && !self.poles.is_empty() && self.has_thin_cells(SMALL) {
            let mut fitter = Fitter::<Float>::new(mesh, meetings, WIDE_BITS);
            self.offer(mesh, meetings, &fitter.refine(self.poles.clone(), self.goal));
        }
        if !self.is_within(radius) && self.count() <= TINY {
            self.try_exact();
        }
        if rough.as_ref().is_some_and(|fit| !self.is_within(fit.distance)) {
            self.best = rough;
        }

        // The general fit may have found equal circles that the angles alone did not.
        if let Some(fit) = self.best.as_ref().filter(|fit| !large && fit.distance <= radius) {
            let directions = fit.generators.poles().iter().map(|pole| pole.numerator().unit());
            let directions = directions.collect();
            self.goal.wide = self.has_thin_cells(VERY_SMALL);
            let _ = self.try_sites(mesh, meetings, directions)
                || self.goal.wide && self.try_sites(mesh, meetings, sites::from_angles(mesh));
        }
    }

    fn is_within(&self, angle: f64) -> bool {
        self.best.as_ref().is_some_and(|fit| fit.distance <= angle)
    }

    /// Whether the mesh has at most this many cells, and signs of one that doubles cannot fit: a long
    /// edge, and an edge that is very short, nearly half a circle, or divided, as those of lunes are.
    fn has_thin_cells(&self, most: usize) -> bool {
        let (mesh, surface) = (self.judged, &self.judged.surface);
        let mut ends = surface.edges().map(|edge| surface.ends(edge).map(|end| mesh.unit(end)));
        surface.cells().len() <= most
            && !mesh.long_edges.is_empty()
            && (ends.any(|[u, v]| (u - v).length() < 1e-4 || (u + v).length() < 0.1)
                || surface.vertices().any(|vertex| surface.degree(vertex) == 2))
    }

    fn certify(&mut self, generators: Generators) -> Option<Fit> {
        begin("measuring the fit");
        Fit::certify(self.judged, generators, self.goal.radius, &mut self.doubt)
    }

    /// Keeps the circles if their certified distance is the least so far, and says whether it is.
    fn keep_if_nearer(&mut self, generators: Generators) -> bool {
        let nearer = self.certify(generators).filter(|fit| !self.is_within(fit.distance));
        nearer.map(|fit| self.best = Some(fit)).is_some()
    }

    /// Keeps equal circles if they are within the radius, and says whether they are.
    fn try_sites(&mut self, mesh: &Snapped, meetings: &[Meeting], start: Vec<Xyz>) -> bool {
        match sites::refine(mesh, meetings, start, self.goal) {
            Some(Refined::Within(sites)) => self.keep_sites(sites),
            Some(Refined::Near(sites)) => {
                self.offer_sites(mesh, meetings, &sites);
                false
            }
            None => false,
        }
    }

    /// Keeps equal circles that miss the radius, if they give the best upper bound so far.
    fn offer_sites(&mut self, mesh: &Snapped, meetings: &[Meeting], sites: &[FinePole]) {
        if self.keep_if_nearer(Generators::sites(sites::rational(mesh, meetings, sites))) {
            self.blame(mesh, meetings, sites);
        }
    }

    fn keep_sites(&mut self, sites: Vec<SpherePoint>) -> bool {
        let fit = self.certify(Generators::sites(sites));
        fit.filter(|fit| fit.distance <= self.goal.radius)
            .map(|fit| self.best = Some(fit))
            .is_some()
    }

    /// The mesh's own circles, if it is exactly a diagram. This reaches slivers and edges of nearly
    /// half a circle, on which a fit in floats loses all its digits.
    fn try_exact(&mut self) -> Option<bool> {
        let mesh = self.judged;
        let ray = |vertex| Ray::new(mesh.sharpest(VertexId::new(vertex)).0).ok();
        let rays = (0..mesh.units.len()).map(ray).collect::<Option<_>>()?;
        let tessellation = Tessellation::from_rays(rays, mesh.surface.cells().clone()).ok()?;
        let Verdict::Laguerre(lifting) = decide(&tessellation, self.goal.deadline)? else {
            return None;
        };
        Some(self.keep_if_nearer(Generators::with_diagram_of(lifting.poles())))
    }

    fn try_free_poles(&mut self, mesh: &Snapped, meetings: &[Meeting]) {
        let (surface, mut fitter, goal) =
            (&mesh.surface, Fitter::<f64>::new(mesh, meetings, 53), self.goal);
        let degrees =
            || surface.vertices().map(|vertex| surface.degree(vertex)).filter(|&degree| degree > 2);
        let (count, given) = (degrees().count(), self.judged.units.len());
        if sites::has_angles(mesh)
            && let Some(start) = fitter.least_squares(given, goal.deadline)
        {
            self.offer(mesh, meetings, &fitter.refine(start, goal));
        }
        if !self.is_within(goal.radius) && self.has_thin_cells(SMALL) {
            let mut fitter = Fitter::<Float>::new(mesh, meetings, WIDE_BITS);
            if let Some(start) = fitter.least_squares(given, goal.deadline) {
                self.offer(mesh, meetings, &fitter.refine(start, goal));
            }
        }
        // At degree 3 the poles are unique, so another start cannot improve on a fit that worked.
        let edge = mesh.median_edge().min(0.5);
        let settled = if surface.is_cubic() { goal.radius.max(0.1 * edge) } else { goal.radius };

        // `Some(true)` if the tilt gave a start, `Some(false)` if not, `None` once there is no need.
        let mut attempt = |tilt: f64| {
            (!self.is_within(settled)).then(|| {
                match convex::start(mesh, tilt, goal.deadline) {
                    Some(Ok(start)) => self.offer(mesh, meetings, &fitter.refine(start, goal)),
                    Some(Err(suspect)) => {
                        self.obstacle = Some(suspect);
                        return false;
                    }
                    None => return false,
                }
                true
            })
        };
        // Above degree 4 there are more folds than equations, and rounding does not break them.
        if degrees().sum::<usize>() > 4 * count {
            attempt(0.0);
        }
        // A smaller tilt gives a better start, for as long as it gives one.
        let first = 1e-4 * edge.min(10.0 * mesh.short_edge());
        if attempt(first) == Some(true) {
            let smaller = [1e-2 * first, goal.radius / 2.0]
                .into_iter()
                .filter(|&tilt| tilt < first / 2.0 && tilt > 0.0);
            smaller.into_iter().all(|tilt| attempt(tilt) == Some(true));
        } else {
            let larger = std::iter::successors(Some(5.0 * first), |tilt| Some(5.0 * tilt));
            larger.take_while(|&tilt| tilt < 0.4 * edge).all(|tilt| attempt(tilt) == Some(false));
        }
    }

    /// A vertex near the worst fault.
    pub fn suspect(&self) -> Option<VertexId> {
        self.obstacle.or(self.worst).filter(|vertex| vertex.index() < self.judged.units.len())
    }

    /// Makes float poles rational, and keeps them if they are the best so far.
    fn offer(&mut self, mesh: &Snapped, meetings: &[Meeting], poles: &[FinePole]) {
        // The tip of a sliver moves by the rounding of its pole over the square of its width.
        let bits = if self.has_thin_cells(SMALL) { 120 } else { 80 };
        if self.keep_if_nearer(FinePole::circles(poles, bits)) {
            if poles.len() <= SMALL {
                self.poles = poles.to_vec();
            }
            if poles.len() <= LARGE || !self.is_within(self.goal.radius) {
                self.blame(mesh, meetings, poles);
            }
        }
    }

    /// Notes where the poles of the best fit are farthest off.
    fn blame(&mut self, mesh: &Snapped, meetings: &[Meeting], poles: &[FinePole]) {
        let errors = Errors::of(mesh, meetings, poles).lengths.into_iter().zip(meetings);
        self.worst = errors.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, meeting)| meeting.vertex);
    }
}
