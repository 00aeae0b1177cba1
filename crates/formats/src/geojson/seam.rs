//! Puts back together the cells that a writer cut to fit a flat map.
//!
//! Such a cell has edges along the map's border: the seam, or latitude ±90. Without them it falls
//! into chains, whose ends meet on the sphere.

use std::collections::{HashMap, HashSet};

use laguerre_exact_core::{CellId, VertexId, sides};
use laguerre_float_front::{Coordinates, FloatMesh};

use super::Position;
use super::cuts::flat_cuts;
use crate::error::{Cause, Result};
use crate::limits;

/// Degrees by which the two copies of a cut point may differ.
const SAME_POINT: f64 = 1e-9;
/// Degrees by which the width of a map may miss a full turn, in single precision.
const FULL_TURN: f64 = 1e-4;
/// A convex cell gives two chains, and a few more once it is rounded.
const MAX_CHAINS: usize = 16;
/// The most meridians that one file may be cut along.
const MAX_SEAMS: usize = 4;

/// The meridian that a map is cut along, by its longitude on either side of the map.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Seam([f64; 2]);

impl Seam {
    pub(super) fn holds(self, [longitude, _]: Position) -> bool {
        self.0.contains(&longitude)
    }

    /// How many degrees east of the seam a point is, from -180 to 180.
    pub(super) fn offset(self, point: Position) -> f64 {
        if self.holds(point) { 0.0 } else { libm::remainder(point[0] - self.0[0], 360.0) }
    }

    /// Those that a cell may have been cut along: its own ends if it spans a map, and the usual two.
    fn candidates(parts: &[Vec<Position>]) -> impl Iterator<Item = Self> + use<> {
        let longitudes = || parts.iter().flatten().map(|point| point[0]);
        let ends = [longitudes().fold(f64::MAX, f64::min), longitudes().fold(f64::MIN, f64::max)];
        let spans = (ends[1] - ends[0] - 360.0).abs() <= FULL_TURN;
        spans.then_some(ends).into_iter().chain([[-180.0, 180.0], [0.0, 360.0]]).map(Self)
    }

    fn runs_along(self, [from, to]: [Position; 2]) -> bool {
        self.holds(from) && from[0] == to[0]
    }

    /// Whether a ring has an edge on the map's border: along the seam, or along a pole.
    fn bounds(self, ring: &[Position]) -> bool {
        sides(ring)
            .any(|side| self.runs_along(side) || at_pole(side[0]) && side[0][1] == side[1][1])
    }

    /// Whether some parts have edges along both sides of the map. Those of one side alone may be
    /// where the cell was clipped.
    fn cuts(self, parts: &[Vec<Position>]) -> bool {
        let edges = || parts.iter().flat_map(|ring| sides(ring));
        self.0
            .iter()
            .all(|&side| edges().any(|[from, to]| from[0] == side && to[0] == side && from != to))
    }

    /// Whether the ring runs up one side of the map to a pole, and down the other.
    fn closes_over_pole(self, ring: &[Position]) -> bool {
        self.0.iter().all(|&side| {
            sides(ring)
                .any(|[from, to]| from[0] == side && to[0] == side && at_pole(from) != at_pole(to))
        })
    }

    /// The boundary of a cell, if its parts join along this seam.
    fn mend(self, parts: &[Vec<Position>]) -> Option<Vec<Position>> {
        let on_seam = |ends: [Position; 2]| ends.iter().all(|&end| self.holds(end));
        let across = |ends: [Position; 2]| on_seam(ends) && ends[0][0] != ends[1][0];
        join(parts, |_, side| self.runs_along(side), across).or_else(|| {
            // Rounding can lay true edges on the seam, and a shift of longitudes can bring the parts
            // together. An edge of the cut is then known by its twin, which runs the other way.
            let key = |[from, to]: [Position; 2]| [from[1], to[1]].map(|it| (it + 0.0).to_bits());
            let mut seen = HashMap::new();
            for (part, ring) in parts.iter().enumerate() {
                for side in sides(ring).filter(|&side| self.runs_along(side)) {
                    let place = (part, side[0][0]);
                    seen.entry(key(side)).or_insert([place; 2])[1] = place;
                }
            }
            let is_cut = |part, side @ [from, to]: [Position; 2]| {
                let twins = || seen.get(&key([to, from])).into_iter().flatten();
                self.runs_along(side) && (from == to || twins().any(|&it| it != (part, from[0])))
            };
            join(parts, is_cut, on_seam)
        })
    }
}

/// One ring through all that is left of the parts without the edges along a pole, and those of each
/// part that make the cut. Chains meet at a pole, or at one latitude if their ends `face` each other.
fn join(
    parts: &[Vec<Position>],
    is_cut: impl Fn(usize, [Position; 2]) -> bool,
    face: impl Fn([Position; 2]) -> bool,
) -> Option<Vec<Position>> {
    let meet = |one: Position, other: Position| {
        (one[1] - other[1]).abs() <= SAME_POINT && (at_pole(one) || face([one, other]))
    };
    let mut loose = Vec::new();
    for (part, ring) in parts.iter().enumerate() {
        let goes = |[from, to]: [Position; 2]| {
            is_cut(part, [from, to]) || at_pole(from) && from[1] == to[1]
        };
        loose.extend(chains(ring, goes)?);
    }
    if loose.len() > MAX_CHAINS {
        return None;
    }
    let mut ring = loose.pop()?;
    while !loose.is_empty() {
        let end = ring.pop()?;
        let starts_there = |chain: &Vec<Position>| meet(end, chain[0]);
        let ends_there = |chain: &Vec<Position>| meet(end, chain[chain.len() - 1]);
        let next = loose.iter().position(starts_there).or(loose.iter().position(ends_there))?;
        let mut chain = loose.swap_remove(next);
        if !starts_there(&chain) {
            chain.reverse();
        }
        ring.extend(chain);
    }
    meet(ring.pop()?, ring[0]).then_some(ring)
}

fn at_pole([_, latitude]: Position) -> bool {
    latitude.abs() == 90.0
}

/// The stretches of a ring between the edges that go; `None` if it has no such edge.
fn chains(ring: &[Position], goes: impl Fn([Position; 2]) -> bool) -> Option<Vec<Vec<Position>>> {
    let start = sides(ring).position(&goes)? + 1;
    let turned = [&ring[start..], &ring[..start]].concat();
    let stretches = turned.chunk_by(|&from, &to| !goes([from, to]));
    Some(stretches.filter(|chain| chain.len() > 1).map(<[_]>::to_vec).collect())
}

/// Each seam that was met, and the cells that were joined along it.
#[derive(Default)]
pub(super) struct Stitcher(Vec<(Seam, Vec<CellId>)>);

impl Stitcher {
    /// The outer rings of a cell, with those that the map's border has cut put together.
    pub(super) fn loops(
        &mut self,
        mut parts: Vec<Vec<Position>>,
        cell: CellId,
    ) -> Result<Vec<Vec<Position>>> {
        if let [ring] = &parts[..]
            && !Seam::candidates(&parts).any(|seam| seam.closes_over_pole(ring))
        {
            return Ok(parts);
        }
        let mended = |seam: Seam| {
            let cut: Vec<_> = parts.iter().filter(|ring| seam.bounds(ring)).cloned().collect();
            Some((seam, seam.mend(&cut).filter(|_| cut.len() > 1 || seam.cuts(&cut))?))
        };
        let Some((seam, ring)) = Seam::candidates(&parts).find_map(mended) else {
            if parts.is_empty() || Seam::candidates(&parts).any(|seam| seam.cuts(&parts)) {
                let reason = "its parts do not join into one cell at the map's border or at a pole";
                return Err(Cause::Malformed.error(reason));
            }
            return Ok(parts);
        };
        parts.retain(|ring| !seam.bounds(ring));
        parts.insert(0, ring);
        let count = self.0.len();
        match self.0.iter_mut().find(|(known, _)| *known == seam) {
            Some((_, cells)) => limits::push(cells, cell)?,
            None if count < MAX_SEAMS => self.0.push((seam, vec![cell])),
            None => return Err(Cause::Conflict.error("it is cut along yet another meridian")),
        }
        Ok(parts)
    }

    /// Drops the cut points that would bend their edges.
    pub(super) fn finish(self, mesh: &mut FloatMesh, notes: &mut Vec<String>) {
        let Coordinates::Degrees(points) = &mesh.coordinates else { return };
        let joined: usize = self.0.iter().map(|(_, cells)| cells.len()).sum();
        if joined == 0 {
            return;
        }
        notes.push(format!("joined {joined} cells that were cut along the map's border"));
        // Cut points that were added after the rounding have more digits, and hide it.
        let is_inland = |&point: &Position| self.0.iter().all(|(seam, _)| !seam.holds(point));
        let inland = Coordinates::Degrees(points.iter().copied().filter(is_inland).collect());
        let rounding = inland.rounding();
        mesh.rounding = Some(rounding).filter(|&it| it > mesh.coordinates.rounding());

        let dropped: HashSet<VertexId> = (self.0.iter())
            .flat_map(|(seam, cut)| {
                flat_cuts(*seam, points, &mesh.cells, cut, rounding.to_degrees())
            })
            .collect();
        if !dropped.is_empty() {
            notes.push(format!("dropped {} points that only marked the cut", dropped.len()));
            let stays = |vertex: &VertexId| !dropped.contains(vertex);
            mesh.cells = mesh.cells.iter().map(|ring| ring.iter().copied().filter(stays)).collect();
        }
    }
}
