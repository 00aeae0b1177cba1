//! The upper bound: fit circles in floats, make them rational, and compare their exact diagram.

mod compare;
mod convex;
mod general;
mod poles;
mod sites;

use laguerre_exact_core::{Deadline, Generators, Verdict, VertexId, Xyz};
use rayon::prelude::*;

pub use compare::Fit;

use crate::{GRAIN, Snapped, decide};
use general::Fitter;
use poles::{Errors, FinePole, Meeting};

/// Above this many cells a fit stops as soon as it settles the question.
const LARGE: usize = 25_000;

/// Up to this many cells the exact question costs next to nothing.
const TINY: usize = 24;

/// When a fit may stop.
#[derive(Clone, Copy)]
struct Goal {
    /// A fit within this angle answers yes.
    radius: f64,
    /// A fit within this one is not worth improving.
    enough: f64,
    deadline: Deadline,
}

/// The best fit found so far, and where the mesh resists it.
#[derive(Default)]
pub(crate) struct Fitting {
    pub best: Option<Fit>,
    /// Where the best fit is farthest off.
    worst: Option<VertexId>,
    /// Where folds could not all be made positive.
    obstacle: Option<VertexId>,
}

/// Tries the fits from the cheapest up, until one is within `radius`.
pub(crate) fn fit(mesh: &Snapped, radius: f64, deadline: Deadline) -> Fitting {
    let large = mesh.surface.cells().len() > LARGE;
    let enough = if large { radius / 2.0 } else { mesh.rounding.max(2e-15).min(radius / 2.0) };
    let goal = Goal { radius, enough, deadline };
    let meetings = Meeting::all(mesh);
    let voronoi = |start| {
        let sites = sites::refine(mesh, &meetings, start, goal)?;
        Fit::certify(mesh, Generators::sites(sites)).filter(|fit| fit.distance <= radius)
    };
    if let Some(fit) = voronoi(sites::from_angles(mesh)) {
        return Fitting { best: Some(fit), ..Fitting::default() };
    }

    let mut fitting = Fitting::with_free_poles(mesh, &meetings, goal);
    if fitting.best.as_ref().is_none_or(|fit| fit.distance > radius)
        && mesh.surface.cells().len() <= TINY
    {
        fitting.best = exact_fit(mesh, deadline).or(fitting.best);
    }

    // The general fit may have found equal circles that the angles alone did not.
    let directions = |fit: &Fit| {
        fit.generators.poles().iter().map(|pole| pole.numerator().unit()).collect::<Vec<Xyz>>()
    };
    let equal = fitting
        .best
        .as_ref()
        .filter(|fit| !large && fit.distance <= radius)
        .and_then(|fit| voronoi(directions(fit)));
    Fitting { best: equal.or(fitting.best), ..fitting }
}

/// The snapped mesh's own circles, if it is exactly a diagram. This reaches slivers and edges of
/// nearly half a circle, on which a fit in floats loses all its digits.
fn exact_fit(mesh: &Snapped, deadline: Deadline) -> Option<Fit> {
    let tessellation = mesh.to_tessellation().ok()?;
    let Verdict::Laguerre(lifting) = decide(&tessellation, deadline)? else { return None };
    Fit::certify(mesh, Generators::with_diagram_of(lifting.poles()))
}

impl Fitting {
    fn with_free_poles(mesh: &Snapped, meetings: &[Meeting], goal: Goal) -> Self {
        let (surface, fitter) = (&mesh.surface, Fitter::new(mesh, meetings));
        let degrees =
            || surface.vertices().map(|vertex| surface.degree(vertex)).filter(|&degree| degree > 2);
        let count = degrees().count();
        let mut fitting = Self::default();
        if 2 * degrees().filter(|&degree| degree == 3).count() >= count
            && let Some(start) = fitter.least_squares(goal.deadline)
        {
            fitting.offer(mesh, meetings, &fitter.refine(start, goal));
        }
        // At degree 3 the poles are unique, so another start cannot improve on a fit that worked.
        let edge = mesh.median_edge().min(0.5);
        let settled = if surface.is_cubic() { goal.radius.max(0.1 * edge) } else { goal.radius };

        // `Some(true)` if the tilt gave a start, `Some(false)` if not, `None` once there is no need.
        let mut attempt = |tilt: f64| {
            fitting.best.as_ref().is_none_or(|fit| fit.distance > settled).then(|| {
                match convex::start(mesh, tilt, goal.deadline) {
                    Some(Ok(start)) => fitting.offer(mesh, meetings, &fitter.refine(start, goal)),
                    Some(Err(suspect)) => {
                        fitting.obstacle = Some(suspect);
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
        fitting
    }

    /// A vertex near the worst fault.
    pub fn suspect(&self) -> Option<VertexId> {
        self.obstacle.or(self.worst)
    }

    /// Keeps the poles if their certified distance is the least so far.
    fn offer(&mut self, mesh: &Snapped, meetings: &[Meeting], poles: &[FinePole]) {
        let size = poles.iter().map(|pole| pole.high.largest()).fold(0.0, f64::max);
        let exponent = 80 - i64::from(libm::frexp(size).1);
        let exact: Vec<_> =
            poles.par_iter().with_min_len(GRAIN).map(|pole| pole.exact(exponent)).collect();
        let Some(fit) = Fit::certify(mesh, Generators::with_diagram_of(&exact)) else { return };
        if self.best.as_ref().is_none_or(|best| fit.distance < best.distance) {
            let errors = Errors::of(mesh, meetings, poles).lengths.into_iter().zip(meetings);
            self.worst =
                errors.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, meeting)| meeting.vertex);
            self.best = Some(fit);
        }
    }
}
