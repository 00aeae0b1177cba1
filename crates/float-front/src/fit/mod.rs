//! The upper bound: fit circles in floats, make them rational, and compare their exact diagram.

mod compare;
mod convex;
mod general;
mod poles;
mod sites;

use laguerre_exact_core::{Deadline, Generators, VertexId, Xyz};
use rayon::prelude::*;

pub use compare::Fit;

use crate::snap::{median_edge, nearest};
use crate::{Bits, GRAIN, Snapped};
use general::Fitter;
use poles::{FinePole, Meeting, errors, largest};

/// Above this many cells a fit stops as soon as it settles the question.
const LARGE: usize = 25_000;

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
    pub suspect: Option<VertexId>,
}

/// Tries the fits from the cheapest up, until one is within `radius`.
pub(crate) fn fit(mesh: &Snapped, radius: f64, deadline: Deadline) -> Fitting {
    let surface = &mesh.surface;
    let large = surface.cells().len() > LARGE;
    let enough = if large { radius / 2.0 } else { mesh.rounding.max(2e-15).min(radius / 2.0) };
    let goal = Goal { radius, enough, deadline };
    let meetings = Meeting::all(mesh);
    let voronoi = |start| {
        let sites = sites::refine(mesh, &meetings, start, goal)?;
        let sites = sites
            .into_par_iter()
            .with_min_len(GRAIN)
            .map(|site| nearest(site, Bits::DOUBLE))
            .collect();
        Fit::certify(mesh, Generators::sites(sites)).filter(|fit| fit.distance <= radius)
    };
    if let Some(fit) = voronoi(sites::from_angles(mesh)) {
        return Fitting { best: Some(fit), suspect: None };
    }

    let mut fitting = Fitting::default();
    let fitter = Fitter::new(mesh, &meetings);
    // Edges beyond twice the vertices are folds that no equation settles.
    let branches = surface.vertices().filter(|&vertex| surface.degree(vertex) > 2);
    let (count, spokes) = branches
        .fold((0, 0), |(count, spokes), vertex| (count + 1, spokes + surface.degree(vertex)));
    if 2 * spokes <= 7 * count
        && let Some(start) = fitter.least_squares(deadline)
    {
        fitting.offer(mesh, &meetings, &fitter.refine(start, goal));
    }
    let edge = median_edge(surface.cells(), &mesh.units).min(0.5);
    let mut tilts = vec![1e-4 * edge, 1e-6 * edge];
    tilts.extend((spokes > 4 * count).then_some(0.0));
    tilts.rotate_right(usize::from(spokes > 4 * count));
    while !tilts.is_empty() && !fitting.is_settled(surface.is_cubic(), radius, edge) {
        let tilt = tilts.remove(0);
        match convex::start(mesh, tilt, deadline) {
            Some(Ok(start)) => fitting.offer(mesh, &meetings, &fitter.refine(start, goal)),
            Some(Err(suspect)) if tilt > 0.0 => {
                fitting.suspect.get_or_insert(suspect);
                tilts = (tilt > 1e-5 * edge && tilt < 0.05 * edge)
                    .then_some(tilt * 5.0)
                    .into_iter()
                    .collect();
            }
            _ => {}
        }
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

impl Fitting {
    /// Keeps the poles if their certified distance is the least so far.
    fn offer(&mut self, mesh: &Snapped, meetings: &[Meeting], poles: &[FinePole]) {
        let size = poles.iter().map(|pole| pole.high.largest()).fold(0.0, f64::max);
        let exponent = 80 - i64::from(libm::frexp(size).1);
        let exact: Vec<_> =
            poles.par_iter().with_min_len(GRAIN).map(|pole| pole.exact(exponent)).collect();
        let Some(fit) = Fit::certify(mesh, Generators::with_diagram_of(&exact)) else { return };
        if self.best.as_ref().is_none_or(|best| fit.distance < best.distance) {
            let errors = errors(mesh, meetings, poles);
            let worst = largest(&errors);
            self.suspect =
                errors.iter().position(|&error| error == worst).map(|place| meetings[place].vertex);
            self.best = Some(fit);
        }
    }

    /// At degree 3 the poles are unique, so another start cannot improve on a fit that has worked.
    fn is_settled(&self, cubic: bool, radius: f64, edge: f64) -> bool {
        self.best
            .as_ref()
            .is_some_and(|fit| fit.distance <= radius || cubic && fit.distance < 0.1 * edge)
    }
}
