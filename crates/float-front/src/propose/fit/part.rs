//! Circles for the upper bound of a part.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use laguerre_exact_core::{
    CellId, Deadline, Diagram, Generators, VertexId, Xyz, near_pairs, par_map,
};

use super::general::Fitter;
use super::poles::{Errors, FinePole, Meeting, Radii, middle};
use super::{Goal, LARGE, SMALL, flat, lakes, sites};
use crate::certify::stored;
use crate::snap::nearest;
use crate::{Bits, Containment, Doubt, Fit, Snapped};

/// How often vertices that leave their regions are pinned to an edge, and the fit is made again.
const PINNINGS: usize = 8;

/// The best fit to a part so far.
pub(crate) struct PartFitting<'a> {
    pub mesh: &'a Snapped,
    goal: Goal,
    meetings: Vec<Meeting>,
    pairs: OnceCell<Vec<[CellId; 2]>>,
    pub best: Option<Fit>,
    /// Whether the stored centres serve, if that is proved.
    pub stored_sites: Option<bool>,
    /// Why circles that serve the vertices do not serve the cells.
    pub doubt: Option<Doubt>,
}

impl<'a> PartFitting<'a> {
    /// Tries the fits that need no linear programme, from the cheapest up, until one is within `radius`.
    pub fn new(mesh: &'a Snapped, radius: f64, deadline: Deadline) -> Self {
        let mut fitting = Self::at_centres(mesh, radius, deadline);
        fitting.try_starts();
        fitting
    }

    /// Tries only equal circles at the stored centres, and any circle for a lone cell.
    pub fn at_centres(mesh: &'a Snapped, radius: f64, deadline: Deadline) -> Self {
        let (meetings, pairs, best, stored_sites, doubt) = Default::default();
        let goal = Goal::new(mesh, radius, deadline);
        let mut it = Self { mesh, goal, meetings, pairs, best, stored_sites, doubt };
        let centres = mesh.centres();
        let (stored, planar) = (centres.and_then(|it| it.units().ok()), mesh.chart().is_some());
        if mesh.surface.cells().len() == 1 {
            let site = stored
                .as_ref()
                .map_or_else(|| mesh.unit(mesh.surface.cells().corners()[0]), |it| it[0]);
            let site = Some(middle(mesh, CellId(0)))
                .filter(|it| stored.is_none() && it.length() > 0.5)
                .unwrap_or(site);
            it.best = Some(Fit::of_lone_cell(Generators::sites(vec![nearest(site, Bits::DOUBLE)])));
            it.stored_sites = stored.map(|_| true);
            return it;
        }
        if let Some(judged) =
            centres.filter(|_| !planar).and_then(|it| stored::judge(mesh, it, radius))
        {
            (it.best, it.stored_sites) = judged;
        }
        it
    }

    /// The other fits of [`Self::new`], unless the question is settled.
    pub fn try_starts(&mut self) {
        if self.is_settled() {
            return;
        }
        let mesh = self.mesh;
        let stored = mesh.centres().and_then(|centres| centres.units().ok());
        self.meetings = Meeting::all(mesh);
        // Equal circles on the sphere mean nothing in a plane.
        let by_equal_circles = mesh.chart().is_none()
            && (stored.clone().is_some_and(|sites| self.try_sites(sites))
                || self.try_sites(lakes::start(mesh)));
        if !by_equal_circles && !self.try_flat_cells() {
            self.try_free_poles(stored);
        }
    }

    pub fn upper(&self) -> Option<f64> {
        self.best.as_ref().map(|fit| fit.distance)
    }

    pub fn is_settled(&self) -> bool {
        self.upper().is_some_and(|upper| upper <= self.goal.radius)
    }

    /// The pairs that touch or are near, each ascending, and all.
    pub fn pairs(&self) -> &[[CellId; 2]] {
        self.pairs.get_or_init(|| {
            let mut pairs = near_pairs(&self.mesh.surface, &self.mesh.units);
            pairs.extend(
                self.meetings.iter().map(|Meeting { cells: [a, b, _], .. }| [*a.min(b), *a.max(b)]),
            );
            pairs.sort_unstable();
            pairs.dedup();
            pairs
        })
    }

    /// Keeps the circles if their certified distance is the least so far, and says whether the
    /// question is settled.
    pub fn offer(&mut self, generators: Generators) -> bool {
        let (mesh, cells) = (self.mesh, self.mesh.surface.cells());
        let diagram = Diagram::new(generators.poles().to_vec().into());
        if let Some(diagram) = diagram.filter(|it| it.empty_cells().next().is_none()) {
            let inside = Containment::of(cells, &mesh.units, &diagram, |cell| cell);
            let vertices_fit =
                cells.ids().all(|cell| inside.lower(cell, 0.0).1 < self.goal.radius / 2.0);
            let fit = Fit::of_part(mesh, generators, diagram, inside);
            self.doubt = self.doubt.or((vertices_fit && fit.is_none()).then_some(Doubt::BroadCell));
            if fit.as_ref().is_some_and(|fit| self.upper().is_none_or(|upper| fit.distance < upper))
            {
                self.best = fit;
            }
        }
        self.is_settled()
    }

    fn try_sites(&mut self, start: Vec<Xyz>) -> bool {
        // A corner may be well off and its vertex still near all its regions.
        let goal = Goal { radius: 30.0 * self.goal.radius, ..self.goal };
        let Some(sites) =
            sites::refine(self.mesh, &self.meetings, start, goal).and_then(sites::Refined::within)
        else {
            return false;
        };
        let circles = Generators::sites(sites);
        let rough = par_map(circles.poles(), |pole| pole.numerator().unit());
        self.offer(circles)
            || self.polish(par_map(&rough, |&site| FinePole::from(site).on_sphere()), Radii::Equal)
    }

    fn try_flat_cells(&mut self) -> bool {
        flat::poles(self.mesh, self.goal.radius).is_some_and(|poles| {
            Errors::of(self.mesh, &self.meetings, &poles).worst() < 1.0
                && self.polish(poles, Radii::Free)
        })
    }

    fn try_free_poles(&mut self, stored: Option<Vec<Xyz>>) -> bool {
        let (mesh, surface) = (self.mesh, &self.mesh.surface);
        let near = stored.is_some();
        let middles =
            stored.unwrap_or_else(|| surface.cells().ids().map(|it| middle(mesh, it)).collect());
        if near && self.refine(&middles) {
            return true;
        }
        let (corners, count) = (
            surface.vertices().filter(|&it| surface.is_threefold(it)).count(),
            surface.cells().len(),
        );
        let is_cubic = 2 * corners >= count;
        let fitter = is_cubic.then(|| Fitter::<f64>::tied(mesh, &self.meetings, self.pairs(), 53));
        let start = fitter.and_then(|it| it.least_squares(mesh.units.len(), self.goal.deadline));
        if start.is_some_and(|start| self.polish(start, Radii::Free)) {
            return true;
        }
        let is_close = self.upper().is_some_and(|upper| upper < 0.1 * mesh.median_edge());
        let is_worth_it = !near && (count <= SMALL || is_cubic && !is_close);
        // The middles themselves give every cell a region, and so some bound.
        is_worth_it && self.refine(&middles)
            || self.best.is_none() && self.offer(FinePole::circles(&fine(&middles), 60))
    }

    /// Fits from these poles, and says whether that settles the question.
    pub fn refine(&mut self, start: &[Xyz]) -> bool {
        self.polish(fine(start), Radii::Free)
            || start.len() <= LARGE && self.offer(FinePole::circles(&fine(start), 60))
    }

    /// Cells that touch with no vertex in common have no meeting. So the worst vertex that enters
    /// another region gets one, for as long as all meetings can be served.
    fn polish(&mut self, mut poles: Vec<FinePole>, radii: Radii) -> bool {
        let (mesh, goal, mut meetings) = (self.mesh, self.goal, self.meetings.clone());
        for _ in 0..PINNINGS {
            if Errors::of(mesh, &meetings, &poles).worst() > goal.enough {
                let mut fitter = Fitter::<f64>::tied(mesh, &meetings, self.pairs(), 53);
                poles = match radii {
                    Radii::Equal => fitter.refine_sites(poles, goal),
                    Radii::Free => fitter.refine(poles, goal),
                };
            }
            let circles = match radii {
                Radii::Equal => Generators::sites(sites::rational(mesh, &meetings, &poles)),
                Radii::Free => FinePole::circles(&poles, 80),
            };
            if self.offer(circles.clone()) {
                return true;
            }
            let served = Errors::of(mesh, &meetings, &poles).worst() <= 30.0 * goal.radius;
            let Some(diagram) = served.then(|| Diagram::of(circles.poles())).flatten() else {
                break;
            };
            let mut worst = BTreeMap::<_, (f64, VertexId)>::new();
            for (cells @ [own, other], vertex) in diagram.strays(mesh.surface.cells(), mesh.rays())
            {
                let depth =
                    poles[other.index()].minus(poles[own.index()]).unit().dot(mesh.unit(vertex));
                if depth > worst.get(&cells).map_or(goal.radius / 4.0, |it| it.0) {
                    worst.insert(cells, (depth, vertex));
                }
            }
            if worst.is_empty() || worst.len() > SMALL || goal.deadline.has_passed() {
                break;
            }
            let pin = |([own, other], (_, vertex)): ([CellId; 2], _)| Meeting {
                vertex,
                cells: [other, own, own],
            };
            meetings.extend(worst.into_iter().map(pin));
        }
        false
    }
}

fn fine(poles: &[Xyz]) -> Vec<FinePole> {
    poles.iter().map(|&pole| pole.into()).collect()
}
