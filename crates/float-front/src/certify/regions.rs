//! Whether whole cells, and not only their vertices, lie near the regions of an exact diagram.
//!
//! These are the solver's forms of Lemmas 9 to 11 in `docs/checker.md`. Each asks a little more
//! than the checker does, so that the checker accepts what passes here.

use std::collections::HashMap;

use laguerre_exact_core::internal::Borders;
use laguerre_exact_core::{CellId, Diagram, EdgeId, ROUNDOFF, Vector, VertexId, Xyz};
use rayon::prelude::*;

use super::chord::Region;
use crate::Snapped;
use crate::snap::LongEdge;

/// A determinant of unit vectors is off by under `64u`, and by `24u` more with an edge's middle.
pub(super) const CLEARLY: f64 = 128.0 * ROUNDOFF;
/// The error of a chord from the middle of an edge: `24u` for the middle, `5.7u` for the corner or
/// normal that it is measured to, and under `16u` of rounding. The rest is the checker's margin.
pub(super) const MIDDLE_ERROR: f64 = 52.0 * ROUNDOFF;
/// No point of a boundary may be in more doubt than this: half of what Lemma 10 allows.
const MOST_DOUBT: f64 = 1.0 / 32.0;

/// What an edge of over a quarter turn says of one of its cells' distance from its region.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct EdgeBounds {
    /// The ends of the edge.
    pub ends: [VertexId; 2],
    /// The cell.
    pub cell: CellId,
    /// An angle that the edge rules out.
    pub lower: f64,
    /// One that it allows, if its ends are that near.
    pub upper: Option<f64>,
}

/// Which sides of their boundaries the cells are, given that those run near the regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sides {
    /// The sides on which the regions lie.
    Near,
    /// Those sides do not cover the sphere once, or a cone is the other side.
    Uncovered,
    /// It cannot be told.
    Unknown,
}

impl Snapped {
    /// The bounds from each long edge, for each of its cells to which `region` gives a cell of the
    /// diagram. None of those may be empty.
    pub fn long_edge_bounds(
        &self,
        diagram: &Diagram,
        region: impl Fn(CellId) -> Option<CellId>,
    ) -> impl Iterator<Item = EdgeBounds> {
        let borders = (!self.long_edges.is_empty()).then(|| Borders::of(diagram));
        let beside = |&long: &LongEdge| self.surface.beside(long.edge).map(|cell| (long, cell));
        self.long_edges.iter().flat_map(beside).filter_map(move |(long, cell)| {
            let region = Some(cell).filter(|&cell| cell != CellId::OUTER).and_then(&region)?;
            let gap =
                Region::of(diagram, borders.as_ref()?, region).chord(long.middle, f64::INFINITY);
            let (lower, upper) = angles(gap, long.swing);
            Some(EdgeBounds { ends: self.surface.ends(long.edge), cell, lower, upper })
        })
    }

    /// Which sides the cells are, once their boundaries are proved to run within twice `radius` of
    /// the regions of a diagram with no empty cell. `region` pairs the cells off with those.
    pub fn sides(
        &self,
        diagram: &Diagram,
        region: impl Fn(CellId) -> CellId + Sync,
        radius: f64,
    ) -> Sides {
        if self.largest_move() > MOST_DOUBT {
            return Sides::Unknown;
        }
        let (outline, cells) = (Outline::of(self), diagram.cells());
        let count = |cell| {
            let apex = in_small_cap(diagram, region(cell));
            let apex =
                whole(apex.or_else(|| folds(diagram, region(cell)).next()).unwrap_or_default());
            let pieces = self.surface.boundary(cell).flat_map(|edge| outline.pieces(edge));
            pieces.map(|[from, to]| holds_probe([apex, whole(from), whole(to)])).sum::<i64>()
        };
        let cover: i64 = cells.par_ids().map(count).sum();
        let faces_away = |cell| {
            let mut neighbours = diagram.surface()?.neighbours(region(cell));
            let other = diagram.pole(neighbours.next()?.1);
            Some(self.cone_faces_away(cell, &diagram.pole(region(cell)).direction_from(other)))
        };
        if cover.abs() != 1
            || self.cones && cells.par_ids().any(|cell| faces_away(cell) == Some(true))
        {
            return Sides::Uncovered;
        }
        let wide = cells.par_ids().filter(|&cell| is_wide(diagram, cell, radius));
        let plain = cells.len() == 2 || wide.count() < 2;
        if plain || outline.is_right_side_out(cover as f64) { Sides::Near } else { Sides::Unknown }
    }

    /// Whether a cone holds the point opposite a fold of its region, which is as far from that region
    /// as can be. A half-space has the same ring as the other half, so only this tells them apart.
    pub(super) fn cone_faces_away(&self, cell: CellId, fold: &Vector) -> bool {
        let normal = |[u, v]: [VertexId; 2]| self.ray(u).vector().cross(self.ray(v).vector());
        let mut sides = self.surface.boundary(cell).map(|edge| self.surface.ends(edge));
        sides.all(|ends| normal(ends).dot(fold).sign().is_le())
    }
}

/// Whether a point is clearly beside the arc that runs anticlockwise about `normal`.
pub(super) fn is_beside(point: Xyz, [from, to]: [Xyz; 2], normal: Xyz) -> bool {
    normal.cross(from).dot(point).min(to.cross(normal).dot(point)) > CLEARLY
}

/// The angles that are ruled out and allowed by an edge's middle, at a chord `gap` from a region.
///
/// A middle at a chord `s ≤ 1/2` passes at `ρ` if `s² + sin²ρ ≤ sin²2ρ`. With `t = s/√3`, that
/// holds from `ρ = t + 2t³` up to 0.6.
fn angles(gap: f64, swing: f64) -> (f64, Option<f64>) {
    if swing > MOST_DOUBT {
        return (0.0, None);
    }
    let lower = (gap - swing - MIDDLE_ERROR - 8.0 * CLEARLY).max(0.0) / 2.0;
    let gap = gap + swing + MIDDLE_ERROR;
    let t = gap * 0.5774;
    (lower, (gap <= 0.5).then_some(t + 2.0 * t.powi(3)))
}

/// A vertex of a region that has all others close by. Its opposite is then far from the region,
/// and two of the region's folds are over a chord of 1.5 apart.
fn in_small_cap(diagram: &Diagram, cell: CellId) -> Option<Xyz> {
    let mut points = diagram.cells()[cell].iter().map(|vertex| diagram.units()[vertex.index()]);
    let first = points.next()?;
    points.all(|point| point.dot(first) > 0.98).then_some(first)
}

/// The directions from some other poles to a cell's own. The region lies on their side.
fn folds(diagram: &Diagram, cell: CellId) -> impl Iterator<Item = Xyz> {
    let met = diagram.cells()[cell].iter().filter_map(|it| diagram.corners().get(it.index()));
    let others = met.flatten().copied().chain([0, 1].map(CellId)).filter(move |&it| it != cell);
    others.map(move |other| diagram.pole(cell).direction_from(diagram.pole(other)).unit())
}

/// False only if the region is not wide. The folds of a wide one are within a chord `8ρ` of one
/// direction. While that is less than a quarter turn, so are those from all other poles, which
/// are positive combinations of them.
fn is_wide(diagram: &Diagram, cell: CellId, radius: f64) -> bool {
    if radius < 0.05 && in_small_cap(diagram, cell).is_some() {
        return false;
    }
    let mut folds = folds(diagram, cell);
    let first = folds.next().unwrap_or_default();
    folds.all(|fold| (fold - first).length() <= 16.0 * radius + CLEARLY)
}

/// The boundaries of a mesh, cut at the middles of its long edges.
struct Outline<'a> {
    mesh: &'a Snapped,
    middles: HashMap<EdgeId, &'a LongEdge>,
}

impl<'a> Outline<'a> {
    fn of(mesh: &'a Snapped) -> Self {
        let both =
            |long: &'a LongEdge| [long.edge, mesh.surface.twin(long.edge)].map(|it| (it, long));
        Self { mesh, middles: mesh.long_edges.iter().flat_map(both).collect() }
    }

    fn pieces(&self, edge: EdgeId) -> impl Iterator<Item = [Xyz; 2]> + use<> {
        let [from, to] = self.mesh.surface.ends(edge).map(|end| self.mesh.unit(end));
        let middle = self.middles.get(&edge).map(|long| long.middle);
        [Some([from, middle.unwrap_or(to)]), middle.map(|it| [it, to])].into_iter().flatten()
    }

    /// The first point along an edge, and how far off it may be.
    fn ahead(&self, edge: EdgeId) -> (Xyz, f64) {
        let head = (self.mesh.unit(self.mesh.surface.head(edge)), self.mesh.largest_move());
        self.middles.get(&edge).map_or(head, |long| (long.middle, long.swing))
    }

    /// Whether more vertices have two cells that clearly turn the way of the `cover` than have two
    /// that may turn against it by more than the snap's move.
    fn is_right_side_out(&self, cover: f64) -> bool {
        let (surface, slack) = (&self.mesh.surface, self.mesh.largest_move());
        let vote = |vertex: VertexId| {
            let (mut with, mut against) = (0, 0);
            for edge in surface.spokes(vertex) {
                let [(a, a_doubt), (b, b_doubt)] =
                    [surface.twin(surface.previous(edge)), edge].map(|it| self.ahead(it));
                let turn = cover * a.cross(self.mesh.unit(vertex)).dot(b);
                with += usize::from(turn > a_doubt + slack + b_doubt + 2.0 * CLEARLY);
                against += usize::from(turn < CLEARLY - slack);
            }
            i64::from(with >= 2) - i64::from(against >= 2)
        };
        surface.vertices().map(vote).sum::<i64>() > 0
    }
}

/// A unit vector on a grid of `2^-60`, where its products are exact.
fn whole(unit: Xyz) -> [i64; 3] {
    unit.0.map(|x| (x * (1_u64 << 60) as f64) as i64)
}

/// 1 if an anticlockwise triangle holds the point `(1, ε, ε²)`, -1 if a clockwise one does.
fn holds_probe([a, b, c]: [[i64; 3]; 3]) -> i64 {
    let side = |p: [i64; 3], q: [i64; 3]| {
        let product = |i: usize, j: usize| i128::from(p[i]) * i128::from(q[j]);
        let minor = |i, j| product(i, j).cmp(&product(j, i));
        minor(1, 2).then_with(|| minor(2, 0)).then_with(|| minor(0, 1))
    };
    let first = side(a, b);
    let holds = side(b, c) == first
        && side(c, a) == first
        && Vector::from(a).cross(&b.into()).dot(&c.into()).sign() == first;
    if holds { first as i64 } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn triangles_that_meet_at_the_probe_count_it_once() {
        let axes = |k: usize| [0, 1, 2].map(|bit| if k >> bit & 1 == 1 { -1 } else { 1 });
        let octant = |k| {
            let [x, y, z] = axes(k);
            let triangle = [[x, 0, 0], [0, y, 0], [0, 0, z]];
            holds_probe(triangle) * x * y * z
        };
        assert_eq!((0..8).map(octant).collect::<Vec<_>>(), [1, 0, 0, 0, 0, 0, 0, 0]);
        assert_eq!(holds_probe([[1, 0, 0], [0, 0, 1], [0, 1, 0]]), -1);
        assert_eq!(holds_probe([[1, 0, 0], [1, 0, 0], [0, 1, 0]]), 0);
    }

    #[test]
    fn the_angle_allowed_for_a_middle_leaves_it_room() {
        for gap in (1..=500).map(|k| f64::from(k) / 1000.0) {
            let (lower, upper) = angles(gap - 1e-13, 0.0);
            assert!(2.0 * lower < gap);
            for radius in [upper.unwrap(), 0.6] {
                assert!(gap * gap + radius.sin().powi(2) < (2.0 * radius).sin().powi(2), "{gap}");
            }
        }
    }
}
