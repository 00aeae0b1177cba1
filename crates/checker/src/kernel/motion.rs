//! The conditions under which a motion rules out every diagram, or every diagram within an angle.
//!
//! For any poles, let `d` be the left pole minus the right pole of an edge `u → v`. The sum of
//! `(g_u - g_v)·d` over all edges is zero, because each cell's share telescopes. A motion is a
//! proof if it would make that sum non-zero.

use std::collections::{HashMap, HashSet};

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::Signed;
use rayon::prelude::*;

use super::mesh::Mesh;
use super::surface::Edge;
use super::vector::{Vector, cross, dot, minus, root_above, root_below};
use crate::certificate::{Contents, to_vector};
use crate::refusal::Refusal;
use crate::store::Lists;

/// Lemma 12. In a diagram `d` is a positive multiple of `u × v`, so it is enough that no edge has
/// `(g_u - g_v)·(u × v) < 0` and one has `> 0`.
pub(crate) fn only_shortens(mesh: &Mesh, certificate: &Contents) -> Result<(), Refusal> {
    let mut shortens = false;
    for (edge, difference) in moving_edges(mesh, &mesh.cells, certificate)? {
        let normal = cross(&mesh.ray(edge.u), &mesh.ray(edge.v));
        if normal == Vector::default() {
            return Err(Refusal::NoArc(edge.u, edge.v));
        }
        let rate = dot(&difference, &normal);
        if rate.is_negative() {
            return Err(Refusal::EdgeLengthens(edge.u, edge.v));
        }
        shortens |= rate.is_positive();
    }
    if shortens { Ok(()) } else { Err(Refusal::NothingShortens) }
}

/// Lemma 14. In a diagram within `angle`, a vertex is that near each cell that lists it. So a witness
/// from one cell of an edge fixes the sign of `d·(u × v)`, and then that of the edge's term. This
/// holds for any vertices that two cells share, so the certificate may skip some.
pub(crate) fn shortens_by_a_margin(
    mesh: &Mesh,
    certificate: &Contents,
    angle: &BigRational,
) -> Result<(), Refusal> {
    let skipped: HashSet<_> = certificate.skipped.iter().collect();
    if !skipped.is_empty() {
        mesh.closed(&mesh.cells)?;
    }
    let cells: Lists = mesh
        .cells
        .iter()
        .map(|cell| {
            cell.iter().copied().filter(|vertex| skipped.is_empty() || !skipped.contains(vertex))
        })
        .collect();
    let moving = moving_edges(mesh, &cells, certificate)?;
    let witnesses: HashMap<_, _> = certificate
        .witnesses
        .iter()
        .map(|&[a, b, witness]| ([a.min(b), a.max(b)], witness))
        .collect();
    let touched: HashSet<_> = moving.iter().flat_map(|(edge, _)| [edge.left, edge.right]).collect();
    let listed: HashSet<_> = touched
        .iter()
        .flat_map(|&cell| mesh.cells[cell].iter().map(move |&vertex| (cell, vertex)))
        .collect();

    let term = |(edge, difference): &(Edge, Vector)| {
        let witness = witnesses.get(&[edge.u, edge.v]).copied();
        let lists = |cell| witness.is_some_and(|vertex| listed.contains(&(cell, vertex)));
        let fold =
            witness_fixes_fold(mesh, edge, witness, [edge.left, edge.right].map(lists), angle)?;
        Ok((*edge, fold * rate_has_margin(mesh, edge, difference, angle)?))
    };
    let terms: Vec<_> = moving.par_iter().map(term).collect();
    terms_agree(&terms.into_iter().collect::<Result<Vec<_>, _>>()?)
}

/// The sign of `d·(u × v)`; no sign if the witness is in both cells, and so fixes both.
/// `in_cells` says whether the left cell and the right one list it.
fn witness_fixes_fold(
    mesh: &Mesh,
    &Edge { u, v, .. }: &Edge,
    witness: Option<usize>,
    in_cells: [bool; 2],
    angle: &BigRational,
) -> Result<Sign, Refusal> {
    let (witness, side) = match (witness, in_cells) {
        (Some(witness), [true, false]) => (mesh.ray(witness), Sign::Plus),
        (Some(witness), [false, true]) => (mesh.ray(witness), Sign::Minus),
        (Some(witness), [true, true]) => (mesh.ray(witness), Sign::NoSign),
        _ => return Err(Refusal::NoWitness(u, v)),
    };
    let sign = sure_side([&mesh.ray(u), &mesh.ray(v)], &witness, &dot(&witness, &witness), angle);
    sign.map(|sign| side * sign).ok_or(Refusal::WeakWitness(u, v))
}

/// The sign of `(g_u - g_v)·d` over that of `d·(u × v)`.
fn rate_has_margin(
    mesh: &Mesh,
    &Edge { u, v, .. }: &Edge,
    difference: &Vector,
    angle: &BigRational,
) -> Result<Sign, Refusal> {
    let sign = sure_side([&mesh.ray(u), &mesh.ray(v)], difference, &BigInt::ZERO, angle);
    sign.ok_or(Refusal::MarginTooThin(u, v))
}

/// There is a term, and no two have opposite signs.
fn terms_agree(terms: &[(Edge, Sign)]) -> Result<(), Refusal> {
    let first = terms.iter().find(|term| term.1 != Sign::NoSign);
    match first.and_then(|first| terms.iter().find(|term| term.1 == -first.1)) {
        Some((edge, _)) => Err(Refusal::EdgeLengthens(edge.u, edge.v)),
        None if terms.is_empty() => Err(Refusal::NothingShortens),
        None => Ok(()),
    }
}

/// The edges whose ends have different vectors, each with `g_u - g_v`.
fn moving_edges(
    mesh: &Mesh,
    cells: &Lists,
    certificate: &Contents,
) -> Result<Vec<(Edge, Vector)>, Refusal> {
    let mut spins = HashMap::new();
    for (vertex, spin) in &certificate.motion {
        if *vertex >= mesh.rays.len() || spins.insert(*vertex, to_vector(spin)).is_some() {
            return Err(Refusal::BadVertex(*vertex));
        }
    }
    let still = Vector::default();
    let (surface, mut moves) = (mesh.closed(cells)?, vec![false; mesh.rays.len()]);
    spins.keys().for_each(|&vertex| moves[vertex] = true);
    let moving = surface.edges().filter(|edge| moves[edge.u] || moves[edge.v]).filter_map(|edge| {
        let [from, to] = [edge.u, edge.v].map(|end| spins.get(&end).unwrap_or(&still));
        (from != to).then(|| (edge, minus(from, to)))
    });
    Ok(moving.collect())
}

/// Lemma 13. Write `w = x·û + y·v̂ + z·n̂` in the unit vectors along `u`, `v` and `u × v`, and let `θ` be the
/// edge's length. This is the sign of `z` if `|z|·(1 - (2·angle / sin θ)²) > angle·(|x| + |y| + √extra)`.
///
/// A unit `d` with `|d·û|, |d·v̂| ≤ angle` has `|d·n̂| ≥ 1 - (2·angle / sin θ)²`. So `d·w` then has the
/// sign of `z·(d·n̂)`, and is larger than `angle·√extra`.
fn sure_side(
    [u, v]: [&Vector; 2],
    w: &Vector,
    extra: &BigInt,
    angle: &BigRational,
) -> Option<Sign> {
    let (p, q) = (angle.numer(), angle.denom());
    let n = cross(u, v);
    let (nn, uu, vv, height) = (dot(&n, &n), dot(u, u), dot(v, v), dot(w, &n));

    // Both sides are multiplied by `q²·|n|⁴·2^ROOT_BITS`.
    let upright = q * q * &nn - 4 * p * p * &uu * &vv;
    let along = dot(&cross(w, v), &n).abs() * root_above(&uu)
        + dot(&cross(u, w), &n).abs() * root_above(&vv)
        + root_above(extra) * &nn;
    (height.abs() * root_below(&nn) * upright > p * q * nn * along).then(|| height.sign())
}
