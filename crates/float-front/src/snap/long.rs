//! Edges of over a quarter turn, whose ends do not vouch for the rest of them.
//!
//! Moving the ends of an edge of length `θ` moves its middle `1 / cos(θ/2)` times as far. So the
//! ends of the longest edges are taken from the file again, to many more bits than the snap keeps.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use laguerre_exact_core::internal::map_rings;
use laguerre_exact_core::{EdgeId, ROUNDOFF, Ray, Surface, Vector, VertexId, Xyz, sides};

use super::Snapped;
use super::steps::Steps;
use crate::Coordinates;

const SHARP_BITS: u32 = 160;
/// A bound on the angle between a ray of that many bits and its vertex.
const SHARP_SLACK: f64 = 1.0 / (1_u128 << 80) as f64 / (1_u128 << (SHARP_BITS - 80)) as f64;
/// Ends whose product is below this are over 120° apart.
const VERY_LONG: f64 = -0.5;
/// Numbers that look coarser than this, such as small integers, are more likely exact than rounded.
const COARSEST_ROUNDING: f64 = 1e-6;

/// A cone is put in order after snapping, so the checker wants the ends of its edges 64 moves from
/// opposite. The rest covers the moves themselves, and its own margin.
const CONE_MOVES: f64 = 68.0;

/// An edge that is, or within the snap's move may be, longer than a quarter turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LongEdge {
    pub edge: EdgeId,
    /// Within `24u` of the middle of the arc between the sharpest rays of its ends.
    pub middle: Xyz,
    /// A bound on the chord from that middle to the middle of the input's own edge. It is infinite
    /// if the ends are opposite to within the input's rounding.
    pub swing: f64,
}

impl Snapped {
    /// The ends of the longest edges, ascending, each with a ray that is closer than its snapped
    /// one, and a bound on the angle to that.
    pub fn sharp_ends(&self) -> impl Iterator<Item = (VertexId, &Vector, f64)> {
        self.sharp.iter().map(|(&vertex, ray)| (vertex, ray, SHARP_SLACK))
    }

    /// The ends of an edge whose course the input does not fix.
    pub fn opposite_ends(&self) -> Option<[VertexId; 2]> {
        let loose = self.long_edges.iter().find(|long| long.swing.is_infinite())?;
        Some(self.surface.ends(loose.edge))
    }

    /// In words, how far the snap itself may have moved an edge, if that is over a thousand times as
    /// far as its ends. It matters where the snapped mesh stands in for the input.
    pub fn long_edge_note(&self) -> Option<String> {
        let ends = self.long_edges.iter().map(|long| self.surface.ends(long.edge));
        let sums = ends.map(|[u, v]| ((self.unit(u) + self.unit(v)).length(), u, v));
        let (sum, u, v) = sums.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|it| it.0 < 2e-3)?;
        let swing = (2.0 * self.largest_move / sum).min(PI);
        Some(format!(
            "the edge from vertex {u} to vertex {v} is nearly half a circle, and the snap may have moved its middle by about {swing:.0e} rad"
        ))
    }

    /// The edges whose ends have a product below `most`.
    fn edges_below(&self, most: f64) -> Vec<EdgeId> {
        let (surface, cells) = (&self.surface, self.surface.cells());
        let is_long = |[u, v]: [Xyz; 2]| u.dot(v) < most;
        let has_one = |_, ring: &[Xyz]| sides(ring).any(is_long);
        let found = map_rings(cells, |edge| surface.tail(edge), |it| self.unit(it), has_one);
        let edges = cells.ids().filter(|it| found[it.index()]).flat_map(|it| surface.boundary(it));
        let edges = edges.filter(|&edge| edge < surface.twin(edge));
        edges.filter(|&edge| is_long(surface.ends(edge).map(|end| self.unit(end)))).collect()
    }

    /// Finds the long edges. `source` holds the floats, and how they were joined.
    pub(super) fn with_long_edges(mut self, source: Option<(&Coordinates, &Steps)>) -> Self {
        let edges = self.edges_below(3.0 * self.largest_move + 64.0 * ROUNDOFF);
        let mut blur = 0.0;
        if let Some((coordinates, steps)) = source {
            let direction = |vertex| coordinates.precise_direction(vertex, SHARP_BITS);
            let ends = edges.iter().map(|&edge| self.surface.ends(edge));
            let longest = ends.filter(|&[u, v]| self.unit(u).dot(self.unit(v)) < VERY_LONG);
            self.sharp = longest.flatten().filter_map(|end| Some((end, direction(end)?))).collect();
            for &[merged, root] in &steps.welds {
                let differs =
                    |ray: &Vector| direction(merged).is_none_or(|it| !it.cross(ray).is_zero());
                if self.sharp.get(&root).is_some_and(differs) {
                    self.sharp.remove(&root);
                }
            }
            // Rounding three coordinates of two ends changes their sum by under four roundings.
            blur = 4.0 * self.grain.min(COARSEST_ROUNDING);
            if steps.boundaries.is_some() {
                blur = blur.max(CONE_MOVES * self.largest_move);
            }
        }
        self.long_edges = edges.into_iter().map(|edge| self.long_edge(edge, blur)).collect();
        self
    }

    pub(crate) fn sharpest(&self, vertex: VertexId) -> (Vector, f64) {
        let snapped = || (self.ray(vertex).vector().clone(), self.largest_move);
        self.sharp.get(&vertex).map_or_else(snapped, |ray| (ray.clone(), SHARP_SLACK))
    }

    /// The middle is along `n × (û - v̂)`. The normal is off by `5.7u` and the difference, which is
    /// over 1.3 long, by `10.4u` of that; the product adds `3u` and its unit vector `3.6u`.
    ///
    /// Ends that move by `σ` in all turn `û + v̂` by a chord of at most `t + t²`, where
    /// `t = σ / |û + v̂| ≤ 1`. That length is `2 sin θ / |û - v̂|`, here to within `40u` of itself.
    fn long_edge(&self, edge: EdgeId, blur: f64) -> LongEdge {
        let [(ref u, u_slack), (ref v, v_slack)] =
            self.surface.ends(edge).map(|end| self.sharpest(end));
        let (normal, across) = (u.cross(v), u.unit() - v.unit());
        let length = |vector: &Vector| vector.to_xyz_scaled(-vector.bits().cast_signed()).length();
        let exponent = normal.bits().cast_signed() - (u.bits() + v.bits()).cast_signed();
        let sine =
            libm::scalbn(length(&normal) / length(u) / length(v), exponent.max(-1000) as i32);
        let sum = 2.0 * sine / across.length();
        let t = (u_slack + v_slack) / sum * (1.0 + 1e-9);
        let swing = if sum > blur && t <= 1.0 { t + t * t } else { f64::INFINITY };
        LongEdge { edge, middle: normal.unit().cross(across).unit(), swing }
    }

    /// The same mesh with a vertex at the middle of each edge of over 120°, for a fit to aim at.
    /// `None` if it has no such edge.
    pub(crate) fn with_middles(&self) -> Option<Self> {
        let (mut rays, mut units) = (Vec::new(), Vec::new());
        let mut numbers = BTreeMap::new();
        for long in &self.long_edges {
            let [u, v] = self.surface.ends(long.edge).map(|end| self.unit(end));
            if u.dot(v) < VERY_LONG {
                numbers.insert(long.edge, VertexId::new(self.units.len() + units.len()));
                rays.push(Ray::new(Vector::from_xyz_scaled(long.middle, 60)).ok()?);
                units.push(long.middle);
            }
        }
        (!units.is_empty()).then_some(())?;
        let surface = &self.surface;
        let middle = |edge: EdgeId| numbers.get(&surface.first_side(edge)).copied();
        let stops = |edge| [Some(surface.tail(edge)), middle(edge)].into_iter().flatten();
        let cells = surface.cells().ids().map(|it| surface.boundary(it).flat_map(stops)).collect();
        let (rays, units) =
            ([self.rays(), &rays].concat().into(), [&self.units[..], &units].concat());
        let surface = super::anticlockwise(Surface::new(cells, units.len()).ok()?, &units);
        Some(Self {
            rays,
            units,
            surface,
            sharp: BTreeMap::new(),
            long_edges: Vec::new(),
            part: None,
            centres: self.centres.clone(),
            ..*self
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Bits, FloatMesh};
    use laguerre_exact_core::Cells;

    /// Two lunes between the north pole and a point this far from the south pole, toward `y`.
    fn lunes(off: f64) -> Snapped {
        let points = vec![[0.0, 0.0, 1.0], [0.0, off, -1.0], [0.6, -0.8, 0.1_f64.sin()]];
        let cells = Cells::from_lists([[0, 1, 2], [2, 1, 0]]);
        Snapped::new(&FloatMesh::new(Coordinates::Cartesian(points), cells), Bits::DOUBLE).unwrap()
    }

    #[test]
    fn the_middle_keeps_its_digits_until_the_ends_are_opposite_within_their_rounding() {
        let mesh = lunes(1e-15 / 0.7);
        let longest = mesh.long_edges.iter().find(|long| long.middle.0[1] > 0.9).unwrap();
        assert!((longest.middle - Xyz([0.0, 1.0, 0.0])).length() < 24.0 * ROUNDOFF);
        assert!(longest.swing < 1e-30 && mesh.opposite_ends().is_none());
        for off in [1e-16 / 0.7, 0.0] {
            assert_eq!(lunes(off).opposite_ends().map(|[u, v]| u.0 + v.0), Some(1));
        }
    }
}
