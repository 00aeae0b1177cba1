//! Circles for the upper bound: they are fitted in floats, made rational, and then certified.

mod convex;
mod general;
mod lakes;
mod part;
mod poles;
mod sites;

use laguerre_exact_core::{Deadline, Generators, Ray, Tessellation, Verdict, VertexId, Xyz};
use malachite::Float;

use crate::{Doubt, Fit, Snapped, decide};
use general::Fitter;
pub(crate) use part::PartFitting;
use poles::{Errors, FinePole, Meeting};

/// Above this many cells a fit stops as soon as it settles the question.
const LARGE: usize = 25_000;

/// Up to this many cells the exact question costs next to nothing.
const TINY: usize = 24;

/// Up to this many cells a fit of thin cells that fails in doubles is tried again with [`WIDE_BITS`].
const SMALL: usize = 500;
/// And up to this many, so is the search for equal circles once others serve.
const VERY_SMALL: usize = 50;
const WIDE_BITS: u64 = 256;

/// When a fit may stop.
#[derive(Clone, Copy)]
struct Goal {
    /// A fit within this angle answers yes.
    radius: f64,
    /// A fit within this one is not worth improving.
    enough: f64,
    /// Whether a fit that fails in doubles is tried again with [`WIDE_BITS`].
    wide: bool,
    deadline: Deadline,
}

impl Goal {
    fn new(mesh: &Snapped, radius: f64, deadline: Deadline) -> Self {
        let large = mesh.surface.cells().len() > LARGE;
        let enough = if large { radius / 2.0 } else { mesh.rounding.max(2e-15).min(radius / 2.0) };
        Self { radius, enough, wide: false, deadline }
    }
}

/// The best fit found so far, and where the mesh resists it.
pub(crate) struct Fitting<'a> {
    /// The mesh that fits are judged by.
    judged: &'a Snapped,
    goal: Goal,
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

/// Tries the fits from the cheapest up, until one is within `radius`.
pub(crate) fn fit(judged: &Snapped, radius: f64, deadline: Deadline) -> Fitting<'_> {
    let large = judged.surface.cells().len() > LARGE;
    let (cut, goal) = (judged.with_middles(), Goal::new(judged, radius, deadline));
    let (best, doubt, poles, worst, obstacle) = Default::default();
    let mut fitting = Fitting { judged, goal, best, doubt, poles, worst, obstacle };
    if judged.opposite_ends().is_some() {
        return fitting;
    }
    let mesh = cut.as_ref().unwrap_or(judged);
    let meetings = Meeting::all(mesh);
    if fitting.try_sites(mesh, &meetings, sites::from_angles(mesh))
        || sites::stored(mesh, &meetings, radius)
            .is_some_and(|it| fitting.try_sites(mesh, &meetings, it))
    {
        return fitting;
    }
    fitting.try_free_poles(mesh, &meetings);
    if !fitting.is_within(radius) && !fitting.poles.is_empty() && fitting.has_thin_cells(SMALL) {
        let poles =
            Fitter::<Float>::new(mesh, &meetings, WIDE_BITS).refine(fitting.poles.clone(), goal);
        fitting.offer(mesh, &meetings, &poles);
    }
    if !fitting.is_within(radius) && mesh.surface.cells().len() <= TINY {
        fitting.try_exact();
    }

    // The general fit may have found equal circles that the angles alone did not.
    if let Some(fit) = fitting.best.as_ref().filter(|fit| !large && fit.distance <= radius) {
        let directions = fit.generators.poles().iter().map(|pole| pole.numerator().unit());
        let directions = directions.collect();
        fitting.goal.wide = fitting.has_thin_cells(VERY_SMALL);
        let _ = fitting.try_sites(mesh, &meetings, directions)
            || fitting.goal.wide && fitting.try_sites(mesh, &meetings, sites::from_angles(mesh));
    }
    fitting
}

impl Fitting<'_> {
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
        Fit::certify(self.judged, generators, self.goal.radius, &mut self.doubt)
    }

    /// Keeps the circles if their certified distance is the least so far, and says whether it is.
    fn keep_if_nearer(&mut self, generators: Generators) -> bool {
        let nearer = self.certify(generators).filter(|fit| !self.is_within(fit.distance));
        nearer.map(|fit| self.best = Some(fit)).is_some()
    }

    /// Keeps equal circles if they are within the radius, and says whether they are.
    fn try_sites(&mut self, mesh: &Snapped, meetings: &[Meeting], start: Vec<Xyz>) -> bool {
        let sites = sites::refine(mesh, meetings, start, self.goal);
        let fit = sites.and_then(|sites| self.certify(Generators::sites(sites)));
        fit.filter(|fit| fit.distance <= self.goal.radius)
            .map(|fit| self.best = Some(fit))
            .is_some()
    }

    /// The mesh's own circles, if it is exactly a diagram. This reaches slivers and edges of nearly
    /// half a circle, on which a fit in floats loses all its digits.
    fn try_exact(&mut self) -> Option<bool> {
        let mesh = self.judged;
        let ray = |vertex| Ray::new(mesh.sharpest(VertexId::new(vertex)).0.clone()).ok();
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
        if 2 * degrees().filter(|&degree| degree == 3).count() >= count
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
            let errors = Errors::of(mesh, meetings, poles).lengths.into_iter().zip(meetings);
            if poles.len() <= SMALL {
                self.poles = poles.to_vec();
            }
            self.worst =
                errors.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, meeting)| meeting.vertex);
        }
    }
}
