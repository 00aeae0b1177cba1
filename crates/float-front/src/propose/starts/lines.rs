//! Poles for a mesh that is made of great circles, as a gnomonic cubed sphere is.
//!
//! Where two lines cross, each has the same fold on both sides of the other. So one weight serves a
//! whole *run* of edges between other vertices, and the linear programme has only those vertices.

use std::iter::successors;

use laguerre_exact_core::{Deadline, EdgeId, VertexId, Xyz};
use rayon::prelude::*;

use super::sites::normal;
use crate::Snapped;
use crate::propose::fit::FinePole;
use crate::propose::frame;
use crate::propose::sparse::{Ending, Programme};

/// Some edges in a row along a line, and the unit normal of that whole line.
struct Run {
    edges: Vec<EdgeId>,
    normal: Xyz,
}

/// `None` unless most vertices are crossings, and weights are found.
pub(super) fn poles(mesh: &Snapped, radius: f64, deadline: Deadline) -> Option<Vec<FinePole>> {
    let (surface, noise) = (&mesh.surface, mesh.rounding + mesh.largest_move());
    (surface.rim().len() == 0).then_some(())?;
    let fourfold = surface.vertices().filter(|&it| surface.degree(it) == 4).count();
    (2 * fourfold > surface.vertices().count()).then_some(())?;
    let sides = EdgeId::par_range(surface.cells().corners().len());
    let onward: Vec<_> = sides.map(|edge| straight_on(mesh, edge, 8.0 * noise)).collect();
    let is_crossing =
        |vertex| surface.spokes(vertex).all(|it| onward[surface.twin(it).index()].is_some());
    let joints: Vec<_> =
        VertexId::par_range(mesh.units.len()).filter(|&it| !is_crossing(it)).collect();
    (joints.len() < fourfold / 2).then_some(())?;
    let joint = |vertex| joints.binary_search(&vertex).ok();
    let runs = runs(mesh, &onward, |vertex| joint(vertex).is_some());

    // Noise that doubles can resolve breaks the equations, so each line may then tilt a little.
    let tilt = if noise < 1e-13 { 0.0 } else { radius / 8.0 };
    let (mut columns, mut forces, mut folds) = (Vec::new(), Vec::new(), Vec::new());
    for (number, Run { edges, normal }) in runs.iter().enumerate() {
        let ends = [surface.tail(edges[0]), surface.head(edges[edges.len() - 1])];
        folds.push(if ends[0] == ends[1] { *normal } else { Xyz::ZERO });
        let [east, north] = normal.tangents().map(|it| it * tilt);
        let cone = [east, north, -east, -north].map(|it| *normal + it);
        for force in
            cone.into_iter().take(if tilt > 0.0 { 4 } else { 1 }).filter(|_| ends[0] != ends[1])
        {
            let at = |end, force: Xyz| {
                Some((joint(end)?, frame(mesh.unit(end)).map(|axis| axis.dot(force))))
            };
            columns.push([at(ends[0], force), at(ends[1], -force)]);
            forces.push((number, force));
        }
    }
    if !columns.is_empty() {
        let block = if tilt > 0.0 { 3 } else { 2 };
        let programme = Programme::<f64> { columns, block, nodes: joints.len(), bits: 53 };
        let Ending::Stress(weights) = programme.solve(deadline)? else { return None };
        forces
            .into_iter()
            .zip(weights)
            .for_each(|((run, force), weight)| folds[run] += force * weight);
    }
    let mut steps = vec![Xyz::ZERO; onward.len()];
    for (run, fold) in runs.iter().zip(folds) {
        for &edge in &run.edges {
            (steps[edge.index()], steps[surface.twin(edge).index()]) = (-fold, fold);
        }
    }
    surface.spread(FinePole::default(), |edge, pole| Some(pole.moved(steps[edge.index()])))
}

/// The edge that goes on from the end of this one, if that has degree 4 and is within `most` of the
/// line through their other ends. Run backwards, the answer is the same.
fn straight_on(mesh: &Snapped, edge: EdgeId, most: f64) -> Option<EdgeId> {
    let surface = &mesh.surface;
    (surface.degree(surface.head(edge)) == 4).then_some(())?;
    let next = surface.next(surface.twin(surface.next(edge)));
    let (ends, middle) = ([surface.tail(edge), surface.head(next)], mesh.unit(surface.tail(next)));
    let [u, w] = [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|end| mesh.unit(end));
    let normal = u.cross(w - u);
    (normal.dot(middle - u).abs() <= most * normal.length()).then_some(next)
}

/// Every edge, in runs that end at the joints. The normal of a whole line is far less noisy than
/// that of a short run of it.
fn runs(
    mesh: &Snapped,
    onward: &[Option<EdgeId>],
    is_joint: impl Fn(VertexId) -> bool,
) -> Vec<Run> {
    let surface = &mesh.surface;
    let line = |first: EdgeId| {
        successors(Some(first), move |it| onward[it.index()].filter(|&it| it != first))
    };
    let (mut seen, mut runs) = (vec![false; onward.len()], Vec::new());
    for edge in surface.edges() {
        if seen[edge.index()] {
            continue;
        }
        let first = surface.twin(line(surface.twin(edge)).last().unwrap_or(edge));
        let mut edges: Vec<_> = line(first).collect();
        let start = edges.iter().position(|&it| is_joint(surface.tail(it))).unwrap_or(0);
        edges.rotate_left(start);
        edges.iter().for_each(|&it| seen[surface.first_side(it).index()] = true);
        let normal = edges.iter().map(|&it| normal(mesh, it)).sum::<Xyz>().unit();
        let pieces = edges.chunk_by(|_, &next| !is_joint(surface.tail(next)));
        runs.extend(pieces.map(|edges| Run { edges: edges.to_vec(), normal }));
    }
    runs
}
