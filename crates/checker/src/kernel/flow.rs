//! The conditions under which a flow rules out every diagram that has the cells of a part inside its
//! regions, or within an angle of them.
//!
//! If each cell sends as much as it receives, the products `(a_from - a_to)·vector` add up to zero
//! for any poles. A flow is a proof if it would make that sum positive.

use std::collections::{BTreeMap, HashMap, HashSet};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rayon::prelude::*;

use super::inside::has_vertices;
use super::mesh::Mesh;
use super::vector::{ROOT_BITS, Vector, cross, dot, root_above};
use crate::certificate::{Term, to_vector};
use crate::refusal::Refusal;

/// A ray over its largest coordinate, which is the same for all rays of one direction.
type Direction = [BigRational; 3];

/// Lemma 22. `angle` is `None` for the exact question.
pub(crate) fn cannot_be_served(
    mesh: &Mesh,
    flow: &[Term],
    angle: Option<&BigRational>,
) -> Result<(), Refusal> {
    let cells = is_balanced(flow)?;
    let directions = |&cell: &usize| {
        has_vertices(mesh, cell)?;
        Ok((cell, mesh.cells[cell].iter().filter_map(|&it| direction(mesh, it)).collect()))
    };
    let listed: Vec<_> = cells.par_iter().map(directions).collect();
    let listed = listed.into_iter().collect::<Result<HashMap<_, _>, _>>()?;
    let pairs: Vec<_> = flow.chunk_by(|a, b| a.cells == b.cells).collect();
    let is_strict = |pair: &&[Term]| {
        let terms = pair.iter().map(|term| Weights::of(mesh, term, &listed));
        let (terms, [from, to]) = (terms.collect::<Result<Vec<_>, _>>()?, pair[0].cells);
        match angle {
            None => Ok(terms.iter().any(Weights::forces_equal_poles)),
            Some(angle) => {
                has_margin(&terms, angle).then_some(true).ok_or(Refusal::FlowTooWeak(from, to))
            }
        }
    };
    let strict: Vec<_> = pairs.par_iter().map(is_strict).collect();
    let strict = strict.into_iter().collect::<Result<Vec<_>, _>>()?;
    if strict.contains(&true) { Ok(()) } else { Err(Refusal::NothingForced) }
}

/// Each cell sends as much as it receives. The result is the cells.
fn is_balanced(flow: &[Term]) -> Result<Vec<usize>, Refusal> {
    let mut sent = BTreeMap::<usize, Vector>::new();
    for Term { cells: [from, to], vector, .. } in flow {
        for (axis, amount) in vector.big().iter().enumerate() {
            sent.entry(*from).or_default()[axis] += amount;
            sent.entry(*to).or_default()[axis] -= amount;
        }
    }
    let unbalanced = sent.iter().find(|it| *it.1 != Vector::default());
    unbalanced.map_or(Ok(sent.keys().copied().collect()), |it| Err(Refusal::Unbalanced(*it.0)))
}

fn direction(mesh: &Mesh, vertex: usize) -> Option<Direction> {
    let ray = mesh.rays.get(vertex)?.big();
    let largest = ray.iter().map(BigInt::abs).max().filter(|it| !it.is_zero())?;
    Some(ray.each_ref().map(|x| BigRational::new(x.clone(), largest.clone())))
}

/// A term's vector as a combination of its three rays.
struct Weights {
    rays: [Vector; 3],
    /// For each ray, the product of the other two.
    normals: [Vector; 3],
    /// The magnitudes of the weights, as numerators over `volume`.
    weights: [BigInt; 3],
    volume: BigInt,
    shared: [bool; 3],
}

impl Weights {
    /// The two cells differ, the rays are independent, and each is in one of the cells: in the sender
    /// if its weight is positive, and in the receiver if it is negative.
    fn of(
        mesh: &Mesh,
        term: &Term,
        listed: &HashMap<usize, HashSet<Direction>>,
    ) -> Result<Self, Refusal> {
        let refusal = Refusal::BadTerm(term.cells[0], term.cells[1]);
        let owners = |vertex| {
            direction(mesh, vertex)
                .map_or([false; 2], |it| term.cells.map(|cell| listed[&cell].contains(&it)))
        };
        let owners = term.vertices.map(owners);
        if term.cells[0] == term.cells[1] || owners.contains(&[false; 2]) {
            return Err(refusal);
        }
        let rays = term.vertices.map(|vertex| mesh.ray(vertex).into_owned());
        let normals = [1, 2, 0].map(|k| cross(&rays[k], &rays[(k + 1) % 3]));
        let (volume, vector) = (dot(&normals[0], &rays[0]), to_vector(&term.vector));
        let weights = normals.each_ref().map(|normal| dot(normal, &vector) * volume.signum());
        let allowed =
            |k: usize| weights[k].is_zero() || owners[k][usize::from(weights[k].is_negative())];
        if volume.is_zero() || !(0..3).all(allowed) {
            return Err(refusal);
        }
        let shared = owners.map(|it| it == [true; 2]);
        Ok(Self {
            rays,
            normals,
            weights: weights.map(|it| it.abs()),
            volume: volume.abs(),
            shared,
        })
    }

    /// Each ray is shared or has a weight. So if the term's product is zero, so is the fold's with all three.
    fn forces_equal_poles(&self) -> bool {
        (0..3).all(|k| self.shared[k] || !self.weights[k].is_zero())
    }

    /// At least `Σ lengths[k]·|ray k| / volume`. It is whole, so that a sum of many stays short.
    fn total(&self, lengths: [BigInt; 3]) -> BigInt {
        let sum: BigInt =
            lengths.iter().zip(&self.rays).map(|(it, ray)| it * length_above(ray)).sum();
        sum / (&self.volume << ROOT_BITS) + 1
    }
}

/// At least the length times `2^ROOT_BITS`.
fn length_above(vector: &Vector) -> BigInt {
    root_above(&dot(vector, vector))
}

/// `M·(1 - angle·S) > angle·C`, with `M` and `S` from the first term of a pair and `C` from all.
/// `M` is the least `weight / |normal|` of a ray that is not shared. Both sides are cleared of fractions.
fn has_margin(terms: &[Weights], angle: &BigRational) -> bool {
    let cost = |term: &Weights| term.total(term.weights.each_ref().map(|it| it << ROOT_BITS));
    let (first, cost) = (&terms[0], terms.iter().map(cost).sum::<BigInt>());
    let (normals, one) = (first.normals.each_ref().map(length_above), BigInt::from(1) << ROOT_BITS);
    let room = (&one * angle.denom()) - angle.numer() * first.total(normals.clone());
    let is_deep = |k: usize| &first.weights[k] * &room * &one > angle.numer() * &cost * &normals[k];
    room.is_positive() && (0..3).all(|k| first.shared[k] || is_deep(k))
}
