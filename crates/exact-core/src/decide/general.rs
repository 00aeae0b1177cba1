//! The complete exact method, for vertices of any degree.

use super::proposal::add_up;
use super::{Lifting, Motion, Refutation, Verdict};
use crate::linear::{Effort, Feasibility, nonnegative_solution};
use crate::{Deadline, EdgeId, Int, Pole, Rational, Tessellation, Vector, VertexId};

/// Decides any tessellation by the simplex method in integers; `None` only if the deadline passes.
///
/// Poles exist exactly when there are weights `λ ≥ 1` on the edges with `Σ λ·(u × v) = 0` at every
/// vertex `u`. Where there are none, the multipliers of Farkas' lemma are a motion. It always
/// ends, but it is slow beyond a few hundred edges.
pub fn decide_by_simplex(tessellation: &Tessellation, deadline: Deadline) -> Option<Verdict> {
    (!deadline.has_passed()).then_some(())?;
    let surface = tessellation.surface();
    let edges: Vec<_> = surface.edges().collect();
    let normals: Vec<_> = edges.iter().map(|&edge| tessellation.normal(edge).primitive()).collect();
    // An edge's column, and a coordinate of the normal for the side of it that was asked for.
    let term = |edge: EdgeId, axis: usize| {
        let place = edges.partition_point(|&other| other < surface.first_side(edge));
        (place, &normals[place].0[axis] * Int::from(if edges[place] == edge { 1 } else { -1 }))
    };
    // The sum at a vertex is perpendicular to it, so two of its coordinates settle the third.
    let axes = |vertex: VertexId| {
        let settled = tessellation.vector(vertex).0.iter().position(|x| !x.is_zero());
        (0..3).filter(move |&axis| Some(axis) != settled).map(move |axis| (vertex, axis))
    };
    let rows: Vec<_> = surface.vertices().flat_map(axes).collect();
    let equation = |&(vertex, axis): &(VertexId, usize)| {
        let terms: Vec<_> = surface.spokes(vertex).map(|edge| term(edge, axis)).collect();
        let at_one = terms.iter().fold(Int::ZERO, |sum, term| sum - &term.1);
        (terms, at_one)
    };
    let effort = Effort { bits: u64::MAX, deadline };

    match nonnegative_solution(rows.iter().map(equation).collect(), edges.len(), deadline)? {
        Feasibility::Solution(excess) => {
            let one = Rational::common_denominator(&excess);
            let folds = normals.iter().zip(&excess).map(|(n, it)| n * &(it.over(&one) + &one));
            let poles =
                add_up(surface, &edges, &folds.collect::<Vec<_>>()).expect("it is connected");
            let short = Lifting::near(tessellation, &poles, effort);
            let lifting = short.or_else(|| {
                Lifting::confirm(tessellation, poles.into_iter().map(Pole::from).collect())
            });
            Some(Verdict::Laguerre(lifting.expect("weights in equilibrium give poles")))
        }
        Feasibility::Obstacle(multipliers) => {
            let mut spins = vec![Vector::ZERO; tessellation.rays().len()];
            rows.iter()
                .zip(multipliers)
                .for_each(|(&(vertex, axis), value)| spins[vertex.index()].0[axis] = value);
            let motion = Motion::confirm(tessellation, (0..).map(VertexId).zip(spins));
            let motion = motion.expect("Farkas multipliers are a motion");
            Some(Verdict::NotLaguerre(Refutation::joint(tessellation, motion)))
        }
    }
}
