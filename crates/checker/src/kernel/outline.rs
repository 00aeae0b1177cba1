//! The mesh in fixed point, with a point at the middle of each edge over a quarter turn.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};
use rayon::prelude::*;

use super::fixed::{self, ONE, SURE, Unit, packed, unit};
use super::mesh::Mesh;
use super::surface::{Edge, Surface};
use super::vector::{Vector, cross, dot};
use crate::refusal::Refusal;
use crate::store::GRAIN;

/// No point of an outline is farther than this from the one that it stands for. Lemma 10 needs
/// that.
const MOST_DOUBT: i128 = ONE / 16;

pub(crate) struct Outline<'a> {
    pub mesh: &'a Mesh,
    pub surface: &'a Surface<'a>,
    units: Vec<[i64; 3]>,
    /// How far a vertex may be from the true one.
    pub slack: i128,
    /// By the ends of the edge, ascending.
    pub middles: BTreeMap<[usize; 2], Middle>,
}

#[derive(Clone, Copy)]
pub(crate) struct Middle {
    pub edge: Edge,
    pub point: Unit,
    /// How far the middle of the true edge may be from `point`.
    pub swing: i128,
}

impl<'a> Outline<'a> {
    pub fn new(mesh: &'a Mesh, surface: &'a Surface<'a>) -> Result<Self, Refusal> {
        let slack = fixed::angle(mesh.slack);
        if slack > MOST_DOUBT {
            return Err(Refusal::BoundMissesRadius);
        }
        let vertices = (0..mesh.rays.len()).into_par_iter().with_min_len(GRAIN);
        let units: Vec<_> = vertices.map(|vertex| packed(mesh.unit(vertex))).collect();
        // Moving an end changes the product of the two by no more than the move.
        let at = |vertex: usize| units[vertex].map(i128::from);
        let long = |edge: &&Edge| fixed::dot(at(edge.u), at(edge.v)) <= 2 * slack + SURE;
        let middles = |edges: &[Edge]| {
            edges.iter().filter(long).map(|&edge| Middle::of(mesh, edge)).collect()
        };
        let middles: Vec<_> = surface.par_chunks::<Vec<_>>(middles).flatten_iter().collect();
        let keyed =
            |found: Result<Middle, _>| found.map(|middle| ([middle.edge.u, middle.edge.v], middle));
        let middles = middles.into_iter().map(keyed).collect::<Result<_, _>>()?;
        Ok(Self { mesh, surface, units, slack, middles })
    }

    /// The vertices of a cell at which three or more cells meet.
    pub fn corners(&self, cell: usize) -> impl Iterator<Item = Unit> {
        self.surface.corners(cell).map(|vertex| self.unit(vertex))
    }

    #[inline]
    pub fn unit(&self, vertex: usize) -> Unit {
        self.units[vertex].map(i128::from)
    }

    /// The first point on the way from a vertex to its neighbour, and how far off it may be.
    pub fn toward(&self, from: usize, to: usize) -> (Unit, i128) {
        let middle = self.middles.get(&[from.min(to), from.max(to)]);
        middle.map_or((self.unit(to), self.slack), |middle| (middle.point, middle.swing))
    }
}

impl Middle {
    /// Lemma 8. The middle of the arc `u → v` with unit normal `n` is along `n × (û - v̂)`, which
    /// keeps its digits where `û + v̂` loses them. As `|û - v̂| > 1`, it is off by under
    /// `4 + 8 + 2` and by 4 more as a unit vector: under 20.
    pub fn of(mesh: &Mesh, edge: Edge) -> Result<Self, Refusal> {
        let refusal = Refusal::NoArc(edge.u, edge.v);
        let [(ref u, u_slack), (ref v, v_slack)] = [edge.u, edge.v].map(|end| mesh.sharpest(end));
        let (normal, across) = (cross(u, v), fixed::minus(unit(u), unit(v)));
        if normal == Vector::default() || fixed::length(across) < ONE + SURE {
            return Err(refusal);
        }
        let point = unit(&fixed::cross(unit(&normal), across).map(BigInt::from));

        // `t = (σ_u + σ_v) / |û + v̂|`, where `|û + v̂| = 2·|u × v| / (|u|·|v|·|û - v̂|)`.
        let scaled = |slack: f64| BigInt::from_f64((slack * 2_f64.powi(400)).ceil());
        let slacks = scaled(u_slack).zip(scaled(v_slack)).ok_or(Refusal::BadAngle)?;
        let top = (slacks.0 + slacks.1) * (fixed::length(across) + SURE);
        let squared = (top.pow(2) * dot(u, u) * dot(v, v) / dot(&normal, &normal)) >> 802_u32;
        let t = squared.sqrt().to_i128().filter(|&t| t < ONE).ok_or(refusal.clone())? + 1;
        let swing = t + t * t / ONE + 1;
        if swing <= MOST_DOUBT { Ok(Self { edge, point, swing }) } else { Err(refusal) }
    }
}
