//! Flows for the lower bound of a part. The programmes that find them give poles where they find none,
//! and those go to the fit.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

use laguerre_exact_core::{
    CellId, Deadline, Diagram, Patch, Pole, Term, Vector, VertexId, Xyz, pairs_around, seem_apart,
};
use rayon::prelude::*;

use super::pairs::{Proposal, bend, propose};
use super::tilted::{self, Tilted};
use super::{Brief, Findings, PartFitting};
use crate::certify::Frame;
use crate::{Obstruction, Snapped};

/// Up to this many cells, all are solved for even if a no is proved, for the sake of both bounds.
const MEDIUM: usize = 3000;
/// A smaller tilt gets more bits, up to so many pairs: in one last try, and in a search for the tilt.
const FINEST_IN_DOUBLES: f64 = 1e-8;
const WIDE_PAIRS: usize = 600;
const FEW_PAIRS: usize = 40;
/// The most pairs that are tried for an overlap, and the most times that pairs are added.
const OVERLAPS: usize = 60;
const ADDITIONS: usize = 12;

struct Search<'a, 'b> {
    mesh: &'a Snapped,
    fitting: &'b mut PartFitting<'a>,
    pairs: Vec<[CellId; 2]>,
    findings: Findings,
    /// The cells of the smallest flow that rules out the radius.
    culprits: Vec<CellId>,
    /// The heaviest pair of the last flow that proved nothing.
    unproved: Option<[CellId; 2]>,
    radius: f64,
    deadline: Deadline,
}

/// Works on both bounds until one settles the question. Gives the flows, and the cells that fail.
pub(crate) fn settle(
    fitting: &mut PartFitting,
    radius: f64,
    deadline: Deadline,
) -> (Findings, Vec<CellId>) {
    let (mesh, pairs, (findings, culprits, unproved)) =
        (fitting.mesh, fitting.pairs().to_vec(), Default::default());
    let mut search =
        Search { mesh, fitting, pairs, findings, culprits, unproved, radius, deadline };
    search.try_overlaps();
    search.leave_out_inland_pairs();
    let mut failing: BTreeSet<_> = search.culprits.iter().copied().collect();
    let frame = Frame {
        surface: &mesh.surface,
        units: &mesh.units,
        slack: mesh.largest_move(),
        witnesses: &[],
    };
    let brief = Brief { radius, upper: None, suspect: None, deadline };
    let certify = |spins: &[_]| Obstruction::of_flow(mesh, of_motion(frame, spins)?);
    search.findings.try_rings(frame, brief, &certify);
    failing.extend(search.findings.failing_rings.keys());

    if !search.is_settled()
        && let suspect @ Some(_) = inland_fault(mesh, deadline)
    {
        search.findings.search(
            frame,
            Brief { suspect, upper: search.fitting.upper(), ..brief },
            &certify,
        );
        search.culprits.extend(
            search.findings.best.iter().filter(|it| it.distance >= radius).flat_map(|it| &it.cells),
        );
    }

    let distances = search
        .fitting
        .best
        .iter()
        .flat_map(|fit| mesh.surface.cells().ids().zip(&fit.cell_distances));
    let worst = distances.max_by(|a, b| a.1.total_cmp(b.1)).map(|it| it.0);
    let worst = worst.filter(|_| mesh.surface.cells().len() > MEDIUM);
    if let Some(seed) = search.findings.best.as_ref().map(|best| best.cells[0]).or(worst) {
        search.try_near([seed; 2], &[12, 100]);
    }
    let lacks_bound =
        |it: &Search| it.fitting.upper().is_none_or(|upper| upper > 5.0 * it.findings.lower());
    if !search.is_settled()
        || search.is_refuted() && mesh.surface.cells().len() <= MEDIUM && lacks_bound(&search)
    {
        search.try_all();
    }
    let failing = if failing.is_empty() { search.culprits } else { Vec::from_iter(failing) };
    (search.findings, failing)
}

/// A vertex near a fault that needs no rim. Motions find those with better digits than poles do.
fn inland_fault(mesh: &Snapped, deadline: Deadline) -> Option<VertexId> {
    let (surface, patch) = (&mesh.surface, Patch::whole(&mesh.surface).inland(&mesh.surface));
    let programme = Tilted { surface, units: &mesh.units, patch: &patch, tilt: 0.0, deadline };
    let tilted::Proposal::Motion(_, focus) = programme.propose(|_| false, false)? else {
        return None;
    };
    Some(focus)
}

/// A motion is a flow: each edge sends the difference of its ends' vectors from left to right.
fn of_motion(frame: Frame, spins: &[(VertexId, Xyz)]) -> Option<Vec<Term>> {
    let size = spins.iter().map(|it| it.1.largest()).fold(0.0, f64::max);
    let whole = |&(vertex, spin): &(VertexId, Xyz)| {
        (vertex, Vector::from_xyz_scaled(spin * (1.0 / size), 60))
    };
    let (surface, spins) = (frame.surface, spins.iter().map(whole).collect::<BTreeMap<_, _>>());
    let edges: BTreeSet<_> =
        spins.keys().flat_map(|&it| surface.spokes(it)).map(|it| surface.first_side(it)).collect();
    let term = |edge| {
        let [u, v] = surface.ends(edge);
        let [from, to] = [u, v].map(|end| spins.get(&end).cloned().unwrap_or_default());
        Some(Term {
            cells: surface.beside(edge),
            vector: &from - &to,
            vertices: [u, v, frame.witness(edge)?.0],
        })
    };
    edges
        .into_iter()
        .map(term)
        .filter(|term| term.as_ref().is_none_or(|it| !it.vector.is_zero()))
        .collect()
}

impl Search<'_, '_> {
    fn is_refuted(&self) -> bool {
        self.findings.best.is_some() && self.findings.lower() >= self.radius
    }

    fn is_settled(&self) -> bool {
        self.is_refuted() || self.fitting.is_settled() || self.deadline.has_passed()
    }

    /// The least tilt at which a flow rules out the radius.
    fn decisive(&self) -> f64 {
        (1.05 * (self.radius + self.mesh.largest_move())).max(1e-15)
    }

    /// Solves, and keeps what a flow proves. Gives the poles, or the heaviest pair of a proved flow.
    fn solve(&mut self, pairs: &[[CellId; 2]], tilt: f64) -> Option<Result<Vec<Xyz>, [CellId; 2]>> {
        let wide = tilt < FINEST_IN_DOUBLES && pairs.len() <= WIDE_PAIRS;
        let (flow, focus) = match propose(self.mesh, pairs, tilt, wide, self.deadline)? {
            Proposal::Poles(poles) => return Some(Ok(poles)),
            Proposal::Flow(flow, focus) => (flow, focus),
        };
        let proved = self.offer(flow);
        self.unproved = proved.is_none().then_some(focus);
        proved.map(|()| Err(focus))
    }

    /// `None` if the flow proves nothing.
    fn offer(&mut self, flow: Vec<Term>) -> Option<()> {
        let found = Obstruction::of_flow(self.mesh, flow)?;
        if found.distance >= self.radius
            && (self.culprits.is_empty() || found.cells.len() < self.culprits.len())
        {
            self.culprits.clone_from(&found.cells);
        }
        self.findings.offer(Some(found));
        Some(())
    }

    /// Looks for the largest tilt at which these pairs have a flow.
    fn bisect(&mut self, pairs: &[[CellId; 2]]) {
        let mut high = self.fitting.upper().unwrap_or(1.0).min(self.mesh.median_edge());
        let finest = if pairs.len() <= FEW_PAIRS { 0.0 } else { FINEST_IN_DOUBLES };
        let mut low = self.decisive().min(high / 64.0).max(self.findings.lower()).max(finest);
        while high > 1.6 * low {
            let tilt = (low * high).sqrt();
            *(if matches!(self.solve(pairs, tilt), Some(Err(_))) { &mut low } else { &mut high }) =
                tilt;
        }
        if !self.is_settled() {
            self.solve(pairs, self.decisive().max(finest));
        }
    }

    /// Away from the rim, edges that fold the right way keep all other pairs apart, as a rule.
    fn leave_out_inland_pairs(&mut self) {
        let (surface, mut on_rim) = (&self.mesh.surface, vec![false; self.mesh.units.len()]);
        surface.rim().for_each(|edge| on_rim[surface.tail(edge).index()] = true);
        let is_coastal = |cell: CellId| surface.cells()[cell].iter().any(|it| on_rim[it.index()]);
        self.pairs.retain(|&[a, b]| {
            is_coastal(a) && is_coastal(b) || surface.neighbours(a).any(|it| it.1 == b)
        });
    }

    fn try_overlaps(&mut self) {
        let (cells, units, least) = (self.mesh.surface.cells(), &self.mesh.units, self.decisive());
        let unclear = |pair: &&[CellId; 2]| !seem_apart(pair.map(|it| &cells[it]), units, least);
        let unclear: Vec<_> = self.pairs.par_iter().filter(unclear).copied().collect();
        // Noise parts a pair at some small angle, and a true overlap goes first.
        let rough = 0.01 * self.mesh.median_edge();
        let (mild, gross): (Vec<_>, Vec<_>) =
            unclear.into_iter().partition(|it| seem_apart(it.map(|it| &cells[it]), units, rough));
        for pair in gross.into_iter().chain(mild).take(OVERLAPS) {
            bend(self.mesh, pair).and_then(|flow| self.offer(flow));
            if !self.is_settled()
                && matches!(self.solve(&[pair], least.max(FINEST_IN_DOUBLES)), Some(Err(_)))
            {
                self.bisect(&[pair]);
            }
        }
    }

    /// Tries patches of these many cells round a pair, the smallest first.
    fn try_near(&mut self, focus: [CellId; 2], sizes: &[usize]) {
        for &size in sizes.iter().filter(|&&size| size < self.mesh.surface.cells().len()) {
            if self.fitting.upper().is_none_or(|upper| upper > 3.0 * self.findings.lower())
                || !self.is_settled()
            {
                self.bisect(&pairs_around(&self.pairs, focus, size, |cell| cell));
            }
        }
    }

    /// Lowers the tilt for as long as there are poles, and raises it for as long as there is a flow.
    fn try_all(&mut self) {
        let (edge, decisive) = (self.mesh.median_edge().min(0.5), self.decisive());
        let first = (1e-4 * edge).max(decisive).max(3.0 * self.findings.lower());
        let smaller =
            successors(Some(first), |tilt| Some(0.03 * tilt)).take_while(|&tilt| tilt > decisive);
        let mut served = 0.4 * edge;
        for tilt in smaller.chain([decisive, 0.4 * decisive, 0.1 * decisive]) {
            let outcome = self.try_tilt(tilt);
            if let Some(focus) = self.unproved.take() {
                self.try_near(focus, &[12, 100]);
            }
            if outcome != Some(Ok(())) {
                let larger = successors(Some(4.0 * tilt), |tilt| Some(4.0 * tilt))
                    .take_while(|&it| it < served);
                larger
                    .into_iter()
                    .any(|tilt| self.fitting.is_settled() || self.try_tilt(tilt) == Some(Ok(())));
            }
            if let Some(Err(focus)) = outcome {
                // A flow near the focus alone shows where the fault is.
                for size in successors(Some(2), |size| Some(3 * size))
                    .take_while(|size| 2 * size < self.culprits.len())
                    .collect::<Vec<_>>()
                {
                    if size < self.culprits.len() {
                        self.solve(
                            &pairs_around(&self.pairs, focus, size, |cell| cell),
                            decisive.max(0.1 * tilt),
                        );
                    }
                }
            }
            if self.is_settled() || matches!(outcome, Some(Err(_))) {
                return;
            }
            served = tilt;
        }
    }

    /// Solves for all cells, adding the pairs that the diagram of the result fails, and fits from there.
    fn try_tilt(&mut self, tilt: f64) -> Option<Result<(), [CellId; 2]>> {
        let (mesh, cells) = (self.mesh, self.mesh.surface.cells());
        for round in 1..=ADDITIONS {
            let poles = match self.solve(&self.pairs.clone(), tilt)? {
                Ok(poles) => Some(poles).filter(|it| it.len() == cells.len())?,
                Err(focus) => return Some(Err(focus)),
            };
            let size = poles.iter().map(|pole| pole.largest()).fold(0.0, f64::max);
            let exact: Vec<Pole> = poles
                .iter()
                .map(|&it| Vector::from_xyz_scaled(it * (1.0 / size), 60).into())
                .collect();
            let strays = Diagram::of(&exact)?.strays(cells, mesh.rays());
            let before = self.pairs.len();
            let is_deep = |&([own, other], vertex): &([CellId; 2], VertexId)| {
                (poles[other.index()] - poles[own.index()]).unit().dot(mesh.unit(vertex))
                    > 10.0 * tilt
            };
            self.pairs
                .extend(strays.into_iter().filter(is_deep).map(|([a, b], _)| [a.min(b), a.max(b)]));
            self.pairs.sort_unstable();
            self.pairs.dedup();
            if self.pairs.len() == before || round == ADDITIONS {
                self.fitting.refine(&poles);
                break;
            }
        }
        Some(Ok(()))
    }
}
