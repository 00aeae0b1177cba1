//! A flow over all cells from the misses of least squares, for a smooth fault that no patch shows.
//!
//! At the least squares of `d·v`, those misses are forces along the vertices that balance at each cell.
//! A flow also needs a margin on each edge, across it. Where vertices of degree 3 fix the poles up to
//! scale, any margins can be had by changing the forces a little, so long as one sum is kept. That takes
//! one factorisation, where a programme takes twenty.

use std::collections::VecDeque;

use laguerre_exact_core::{CellId, EdgeId, Term, Vector, VertexId, Xyz};

use super::{Refuter, frame_of};
use crate::Obstruction;
use crate::certify::Frame;
use crate::propose::fit::{FinePole, Kind, Linear, Meeting, NormalEquations, Piece, Radii};
use crate::propose::layout::Layout;
use crate::propose::pairs::balance;
use crate::snap::Clusters;

/// An edge carries flow if its witness holds for this many times the misses. A shorter one would
/// lose much of its margin to the doubt about its direction.
const SURE: f64 = 12.0;
/// The equations are damped for this share of the misses, which only keeps them regular.
const DAMPING: f64 = 0.01;
/// Each edge gets the margin of this share of the mean force more than its own needs, to bear rounding.
const SPARE: f64 = 0.02;
/// Misses are averaged over about the root of this many rings, so that the weights follow the fault and not
/// the shapes of the cells. No root of a weight is under the second number's share of the largest.
const SMOOTHINGS: usize = 12;
const LEAST_EMPHASIS: f64 = 0.05;
/// The steps that take the poles to the least squares under those weights.
const REFITS: usize = 2;
/// The margins follow the forces for the first number of solves. The others take out the imbalance.
const SOLVES: [usize; 2] = [5, 16];
/// They end once it is below this share of the least margin.
const BALANCED: f64 = 1e-3;

/// An edge that carries flow.
struct Carrier {
    edge: EdgeId,
    cells: [CellId; 2],
    ends: [Xyz; 2],
    normal: Xyz,
    /// The root of its weight in least squares, over the length of its fold.
    stiffness: f64,
    /// Along each end.
    forces: [f64; 2],
    margin: f64,
}

impl Carrier {
    /// What its left cell sends to the right one.
    fn vector(&self) -> Xyz {
        self.ends[0] * self.forces[0] + self.ends[1] * self.forces[1] + self.normal * self.margin
    }

    fn fold(&self, poles: &[FinePole]) -> Xyz {
        poles[self.cells[0].index()].minus(poles[self.cells[1].index()])
    }

    /// The forces with which least squares answers a fold.
    fn answer(&self, poles: &[FinePole]) -> [f64; 2] {
        self.ends.map(|end| self.fold(poles).dot(end) * self.stiffness.powi(2))
    }

    fn cost(&self) -> f64 {
        self.forces[0].abs() + self.forces[1].abs()
    }
}

impl Refuter<'_> {
    /// `poles` are at the least squares of the lines of the edges, which miss by about `miss`.
    pub fn try_residual(&mut self, layout: &Layout, poles: &[FinePole], miss: f64) {
        let frame = frame_of(self.mesh, &self.mesh.surface);
        let carrier = |edge| {
            let (cells, [u, v]) = (frame.surface.beside(edge), frame.surface.ends(edge));
            let ends @ [u, v] = [u, v].map(|end| self.mesh.unit(end));
            let stiffness = poles[cells[0].index()].minus(poles[cells[1].index()]).length().recip();
            let normal = u.cross(v - u).unit();
            Carrier { edge, cells, ends, normal, stiffness, forces: [0.0; 2], margin: 0.0 }
        };
        let mut carriers: Vec<_> =
            largest_body(frame, SURE * miss).into_iter().map(carrier).collect();
        emphasise_worst(&mut carriers, poles);
        if self.settle(layout, poles, &mut carriers, miss).is_none() {
            return;
        }
        match self.mesh.is_part() {
            true => self.offer(
                terms(frame, &carriers).and_then(|flow| Obstruction::of_flow(self.mesh, flow)),
            ),
            false => self.offer_motion(&spins(frame, &carriers)),
        };
    }

    /// Finds forces and margins that balance. `None` if time or memory runs out.
    fn settle(
        &self,
        layout: &Layout,
        poles: &[FinePole],
        carriers: &mut [Carrier],
        miss: f64,
    ) -> Option<()> {
        let line = |carrier: &Carrier| Meeting::of_two(Kind::Line, VertexId(0), carrier.cells);
        let meetings = &Vec::from_iter(carriers.iter().map(line));
        let piece = Piece { meetings, ..layout.whole() };
        let pattern = (!carriers.is_empty()).then(|| piece.pattern(Radii::Free))?;
        let mut equations = NormalEquations::<f64>::new(piece, &pattern, Radii::Free, 53);
        equations.damp(poles, (DAMPING * miss).powi(2), |[a, b]| {
            poles[a.index()].minus(poles[b.index()]).length()
        });
        for (carrier, meeting) in carriers.iter().zip(meetings) {
            let gradient = Xyz([carrier.stiffness, 0.0, 0.0]);
            let (cells, gradients, error) =
                (meeting.cells, [gradient, -gradient, Xyz::ZERO], Xyz::ZERO);
            for corner in carrier.ends {
                equations.add(&Linear { cells, corner, gradients, error, inverted: false });
            }
        }
        equations.factorise(self.deadline)?;

        let poles = &mut poles.to_vec();
        for _ in 0..REFITS {
            load(carriers, poles);
            share_out_margins(carriers, poles);
            let moves = equations.solve(&surplus(carriers, poles.len()));
            poles.iter_mut().zip(moves).for_each(|(pole, by)| *pole = pole.plus(by));
        }
        load(carriers, poles);
        for solve in 0..SOLVES[1] {
            (!self.deadline.has_passed()).then_some(())?;
            if solve < SOLVES[0] {
                share_out_margins(carriers, poles);
            }
            balance_against_scaling(carriers, poles);
            let surplus = surplus(carriers, poles.len());
            let imbalance = surplus.as_flattened().iter().map(|x| x * x).sum::<f64>().sqrt();
            let least = carriers.iter().map(|carrier| carrier.margin).fold(f64::INFINITY, f64::min);
            if solve >= SOLVES[0] && imbalance < BALANCED * least {
                break;
            }
            let moves = equations.solve(&surplus);
            for carrier in carriers.iter_mut() {
                let answer = carrier.answer(&moves);
                carrier.forces = [0, 1].map(|k| carrier.forces[k] - answer[k]);
            }
        }
        Some(())
    }
}

/// Weighs each edge by the square of the mean miss round it. The bound is a weighted mean of the misses,
/// so that brings it toward the worst.
fn emphasise_worst(carriers: &mut [Carrier], poles: &[FinePole]) {
    let miss = |carrier: &Carrier| {
        carrier.answer(poles).map(f64::abs).iter().sum::<f64>() / carrier.stiffness
    };
    let mut misses: Vec<_> = carriers.iter().map(miss).collect();
    for _ in 0..SMOOTHINGS {
        let mut sums = vec![[0.0; 2]; poles.len()];
        for (carrier, miss) in carriers.iter().zip(&misses) {
            for sum in carrier.cells.map(CellId::index) {
                sums[sum] = [sums[sum][0] + miss, sums[sum][1] + 1.0];
            }
        }
        let mean = |cell: CellId| sums[cell.index()][0] / sums[cell.index()][1];
        misses = carriers
            .iter()
            .map(|carrier| (mean(carrier.cells[0]) + mean(carrier.cells[1])) / 2.0)
            .collect();
    }
    let worst = misses.iter().copied().fold(0.0, f64::max);
    for (carrier, miss) in carriers.iter_mut().zip(misses) {
        carrier.stiffness *= (miss / worst).max(LEAST_EMPHASIS);
    }
}

/// Sets the forces to those of the misses.
fn load(carriers: &mut [Carrier], poles: &[FinePole]) {
    carriers
        .iter_mut()
        .for_each(|carrier| carrier.forces = carrier.answer(poles).map(|force| -force));
}

/// What each cell sends more than it receives.
fn surplus(carriers: &[Carrier], cells: usize) -> Vec<[f64; 3]> {
    let mut surplus = vec![Xyz::ZERO; cells];
    for carrier in carriers {
        surplus[carrier.cells[0].index()] += carrier.vector();
        surplus[carrier.cells[1].index()] += -carrier.vector();
    }
    surplus.into_iter().map(|vector| vector.0).collect()
}

/// Gives each edge a margin in proportion to its forces, as large as their work on the poles allows.
fn share_out_margins(carriers: &mut [Carrier], poles: &[FinePole]) {
    let load = |carrier: &Carrier| carrier.cost() / carrier.stiffness;
    let spare = SPARE * carriers.iter().map(load).sum::<f64>() / carriers.len() as f64;
    let (mut work, mut wanted) = (0.0, 0.0);
    for carrier in carriers.iter_mut() {
        carrier.margin = 0.0;
        work -= carrier.fold(poles).dot(carrier.vector());
        carrier.margin = carrier.cost() + spare * carrier.stiffness;
        wanted += carrier.fold(poles).dot(carrier.normal) * carrier.margin;
    }
    carriers.iter_mut().for_each(|carrier| carrier.margin *= work / wanted);
}

/// A balanced flow does no work when the poles are scaled. The equations hardly feel that move, so it is
/// seen to by itself.
fn balance_against_scaling(carriers: &mut [Carrier], poles: &[FinePole]) {
    let (mut work, mut squares) = (0.0, 0.0);
    for carrier in carriers.iter() {
        work += carrier.fold(poles).dot(carrier.vector());
        squares += carrier
            .answer(poles)
            .map(|force| (force / carrier.stiffness).powi(2))
            .iter()
            .sum::<f64>();
    }
    for carrier in carriers {
        let answer = carrier.answer(poles);
        carrier.forces = [0, 1].map(|k| carrier.forces[k] - answer[k] * (work / squares));
    }
}

/// The most edges that vertices of degree 3 join, among those whose witness holds to this angle.
fn largest_body(frame: Frame, angle: f64) -> Vec<EdgeId> {
    let (surface, count) = (frame.surface, frame.surface.cells().corners().len());
    let mut is_sure = vec![false; count];
    for edge in surface.edges() {
        is_sure[edge.index()] = frame.witness(edge).is_some_and(|(_, reach)| reach > angle);
    }
    let mut bodies = Clusters::new(count);
    for vertex in surface.vertices().filter(|&vertex| surface.is_threefold(vertex)) {
        let edges = || surface.spokes(vertex).map(|edge| VertexId(surface.first_side(edge).0));
        if edges().all(|edge| is_sure[edge.index()]) {
            edges().zip(edges().skip(1)).for_each(|(a, b)| _ = bodies.join(a, b));
        }
    }
    let mut sizes = vec![0_u32; count];
    surface.edges().for_each(|edge| sizes[bodies.root(VertexId(edge.0)).index()] += 1);
    let largest = (0..count).max_by_key(|&body| sizes[body]).filter(|&body| sizes[body] > 1);
    surface.edges().filter(|edge| Some(bodies.root(VertexId(edge.0)).index()) == largest).collect()
}

fn terms(frame: Frame, carriers: &[Carrier]) -> Option<Vec<Term>> {
    let size = carriers.iter().map(|carrier| carrier.vector().largest()).fold(0.0, f64::max);
    let term = |carrier: &Carrier| {
        let ([u, v], (witness, _)) =
            (frame.surface.ends(carrier.edge), frame.witness(carrier.edge)?);
        let vector = Vector::from_xyz_scaled(carrier.vector() * size.recip(), 55);
        Some((
            carrier.margin,
            vec![Term { cells: carrier.cells, vector, vertices: [u, v, witness] }],
        ))
    };
    let mut pairs: Vec<_> = carriers.iter().map(term).collect::<Option<_>>()?;
    balance(&mut pairs);
    Some(pairs.into_iter().flat_map(|(_, terms)| terms).collect())
}

/// The motion of a closed surface whose differences are this flow. The ends of an edge that carries
/// nothing get the very same vector, so such edges are crossed first.
fn spins(frame: Frame, carriers: &[Carrier]) -> Vec<(VertexId, Xyz)> {
    let surface = frame.surface;
    let drop = |edge: EdgeId| {
        let first = surface.first_side(edge);
        let place = carriers.binary_search_by_key(&first, |carrier| carrier.edge).ok()?;
        Some(carriers[place].vector() * if edge == first { 1.0 } else { -1.0 })
    };
    let mut spins = vec![None; frame.units.len()];
    let mut pending =
        VecDeque::from_iter(surface.vertices().take(1).map(|first| (first, Xyz::ZERO)));
    while let Some((vertex, spin)) = pending.pop_front() {
        if spins[vertex.index()].is_none() {
            spins[vertex.index()] = Some(spin);
            for edge in surface.spokes(vertex) {
                match drop(edge) {
                    None => pending.push_front((surface.head(edge), spin)),
                    Some(drop) => pending.push_back((surface.head(edge), spin - drop)),
                }
            }
        }
    }
    surface.vertices().filter_map(|vertex| Some((vertex, spins[vertex.index()]?))).collect()
}
