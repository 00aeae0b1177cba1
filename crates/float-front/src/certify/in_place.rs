//! Confirms that poles have the mesh's own cells, with no hull and no long integers.
//!
//! At degree 3, each vertex gives a triangle of three poles. Let the origin be strictly behind each
//! triangle, and let only one hide some direction. Seen from the origin they then cover the sphere
//! once. If each also has the far pole of every neighbour strictly behind it, they bound a convex
//! body, and are its faces. So the diagram has the mesh's cells, and their normals for its corners.
//!
//! If those are within `ρ ≤ 0.01` of the vertices and the cells are small, no edge is long and no
//! region wide. Sliding each corner to its vertex keeps every boundary within `2ρ` of its region, so
//! the near sides still cover the sphere once (Lemmas 9 to 11 of `docs/checker.md`).

use laguerre_exact_core::internal::{Double, map_rings};
use laguerre_exact_core::{CellId, EdgeId, Pole, ROUNDOFF, VertexId, Xyz, par_map};
use rayon::prelude::*;

use super::upper::angle_of;
use crate::{Coordinates, Snapped};

const FARTHEST: f64 = 0.01;
/// The vertices of a small cell have at least this product with its first.
const SMALL: f64 = 0.99;
/// `2^-98`: more than the error of each way of working in two doubles here.
const FINE: f64 = 256.0 * ROUNDOFF * ROUNDOFF;

/// Poles with coordinates of at most 1, or a rounding more.
pub(super) struct Approximate {
    poles: Vec<[Double; 3]>,
    /// A bound `δ ≥ 2^-98` on the error of a coordinate.
    error: f64,
}

/// A difference of poles, and its largest coordinate `P`. Each is off by at most `2.1uP + 2.2δ`: two
/// roundings, and those of the low parts, which are under `4u²`.
#[derive(Clone, Copy)]
struct Side(Xyz, f64);

impl Side {
    #[inline]
    fn between(from: &[Double; 3], to: &[Double; 3]) -> Self {
        let along = |k: usize| (to[k].high - from[k].high) + (to[k].low - from[k].low);
        let vector = Xyz([along(0), along(1), along(2)]);
        Self(vector, vector.largest())
    }
}

impl Approximate {
    pub fn of_poles(poles: &[Pole]) -> Self {
        let size = |it: &Pole| it.numerator().bits() as i64 - it.denominator().bits() as i64;
        let exponent = -1 - poles.par_iter().map(size).max().unwrap_or(0);
        Self { poles: par_map(poles, |pole| pole.to_doubles_scaled(exponent)), error: FINE }
    }

    /// The true unit vectors of some centres.
    ///
    /// The squared length of a point is off by `16u²`, so its inverse root by `40u²` and a product
    /// by `48u²`. A unit vector from angles is turned by `11u`, and its length is off by under `5u`.
    pub fn of_centres(centres: &Coordinates) -> Option<Self> {
        if let Coordinates::Cartesian(points) = centres
            && points.iter().all(|&it| (1e-70..1e70).contains(&Xyz(it).length()))
        {
            let unit = |point: &[f64; 3]| {
                let [x, y, z] = point.map(Double::from);
                let scale = (x * x + y * y + z * z).inverse_root();
                [x * scale, y * scale, z * scale]
            };
            return Some(Self { poles: par_map(points, unit), error: FINE });
        }
        let poles = par_map(&centres.units().ok()?, |unit| unit.0.map(Double::from));
        Some(Self { poles, error: 16.0 * ROUNDOFF })
    }

    /// For each cell, an angle within which it is of its region. `None` proves nothing.
    pub fn distances(&self, mesh: &Snapped) -> Option<Vec<f64>> {
        let surface = &mesh.surface;
        let suits = !mesh.is_part() && mesh.long_edges.is_empty() && surface.is_cubic();
        (suits && self.poles.len() == surface.cells().len()).then_some(())?;
        let first = mesh.surface.boundary(CellId(0)).next()?;
        let weighted = meeting(mesh, first).into_iter().zip([0.47, 0.31, 0.19]);
        let probe = weighted.map(|(cell, weight)| high(&self.poles[cell.index()]) * weight).sum();
        let found = map_rings(
            surface.cells(),
            |edge| (surface.tail(edge), surface.right(edge)),
            |(vertex, other): (VertexId, _)| (mesh.unit(vertex), other, self.poles[other.index()]),
            |cell, ring| self.of_cell(cell, ring, probe).unwrap_or((f64::INFINITY, 0)),
        );
        (found.iter().map(|it| it.1).sum::<usize>() <= 1).then_some(())?;
        let angle =
            |&(gap, _): &(f64, _)| angle_of(gap, mesh.largest_move()).unwrap_or(f64::INFINITY);
        Some(par_map(&found, angle)).filter(|all| all.iter().all(|&it| it <= FARTHEST))
    }

    /// The longest chord from a cell's vertices to their corners, and how many of the triangles in
    /// which it is the lowest cell may hide the probe. `ring` has the start of each edge, and the cell
    /// across it with its pole.
    #[inline]
    fn of_cell(
        &self,
        cell: CellId,
        ring: &[(Xyz, CellId, [Double; 3])],
        probe: Xyz,
    ) -> Option<(f64, usize)> {
        let (own, count) = (&self.poles[cell.index()], ring.len());
        let (mut gap, mut hiding) = (0.0_f64, 0);
        let (mut before, mut first) = (&ring[count - 1], Side::between(own, &ring[count - 1].2));
        let mut second = Side::between(own, &ring[0].2);
        for (place, here @ (vertex, other, pole)) in ring.iter().enumerate() {
            let third = Side::between(own, &ring[if place + 1 < count { place + 1 } else { 0 }].2);
            let (normal, error) = self.normal([first, second, Side::between(&before.2, pole)]);
            let height = |Side(to, size)| {
                let doubt = self.height_error(normal, error, size);
                (normal.dot(to) - doubt, normal.dot(to) + doubt)
            };
            let outward = height(Side(high(own), high(own).largest())).0 > 0.0;
            (outward && height(third).1 < 0.0 && vertex.dot(ring[0].0) > SMALL).then_some(())?;
            // A vector that is off by `√3·E` has a unit vector that is off by twice that over its length.
            gap = gap.max((normal.unit() - *vertex).length() + 3.5 * error / normal.length());
            if cell < before.1.min(*other) {
                hiding += usize::from(self.may_hide([own, &before.2, pole].map(high), probe));
            }
            (before, first, second) = (here, second, third);
        }
        Some((gap, hiding))
    }

    /// `(b - a) × (c - a)` from `b - a`, `c - a` and `c - b`, and a bound `E` on the error of a coordinate.
    ///
    /// Any two of them have that product, and the shorter two lose least. Each of its two terms is
    /// off by `4.2uPQ + 2.2δ(P + Q) + 4.9δ²`, and rounding adds `4.1uPQ` in all.
    #[inline]
    fn normal(&self, [a, b, c]: [Side; 3]) -> (Xyz, f64) {
        let (Side(first, p), Side(second, q)) = match () {
            () if c.1 >= a.1.max(b.1) => (a, b),
            () if a.1 < b.1 => (a, c),
            () => (b, c),
        };
        let error = 14.0 * ROUNDOFF * p * q + 6.0 * self.error * (p + q + 2.0 * self.error);
        (first.cross(second), error)
    }

    /// The error of a normal's product with a [`Side`] of this size `R`. Each of its three terms is
    /// off by `E(R + 3δ) + N(2.1uR + 2.2δ)`, and is rounded three times.
    #[inline]
    fn height_error(&self, normal: Xyz, error: f64, size: f64) -> f64 {
        let blur = 3.0 * self.error;
        3.1 * (error * (size + blur) + normal.largest() * (6.0 * ROUNDOFF * size + blur))
    }

    /// False only if the probe is beyond a side of the triangle's cone. Each of the six terms of a
    /// determinant has two factors that are off by `δ + u`, and is rounded five times.
    #[inline]
    fn may_hide(&self, [a, b, c]: [Xyz; 3], probe: Xyz) -> bool {
        let doubt = 13.0 * self.error + 44.0 * ROUNDOFF;
        [(a, b), (b, c), (c, a)].iter().all(|&(from, to)| from.cross(to).dot(probe) >= -doubt)
    }
}

#[inline]
fn high(pole: &[Double; 3]) -> Xyz {
    Xyz(pole.map(|it| it.high))
}

/// The cells round the start of an edge, anticlockwise, where there are three.
pub(super) fn meeting(mesh: &Snapped, edge: EdgeId) -> [CellId; 3] {
    let surface = &mesh.surface;
    [surface.left(edge), surface.right(surface.previous(edge)), surface.right(edge)]
}

#[cfg(test)]
mod tests {
    use laguerre_exact_core::{Diagram, Int, Vector};

    use super::*;
    use crate::testing::{angle, vectors};

    const COLUMNS: usize = 72;
    /// Four sites of the grid, on one circle.
    const SQUARE: [usize; 4] = [1000, 1001, 1000 + COLUMNS, 1001 + COLUMNS];

    /// Sites 5° apart, of 120 bits. All are shaken, but for those of the square: three of them stay on
    /// their plane, and the first is raised from it by this much.
    fn grid(raised: &Int) -> Vec<Pole> {
        let turn = |degrees: f64| {
            [degrees.to_radians().cos(), degrees.to_radians().sin()]
                .map(|it| Int::from_f64_scaled(it, 60))
        };
        let site = |(number, shake): (usize, Xyz)| {
            let ([x, y], [r, z]) = (
                turn(5.0 * (number % COLUMNS) as f64 + 1.0),
                turn(5.0 * (number / COLUMNS) as f64 - 85.0),
            );
            let site = Vector([&r * x, &r * y, z << 60]);
            let shake = match SQUARE.iter().position(|&it| it == number) {
                Some(0) => Vector([Int::ZERO, Int::ZERO, -raised]),
                Some(_) => Vector::ZERO,
                None => Vector::from_xyz_scaled(shake, 100),
            };
            &site + &shake
        };
        let ends = [1, -1].map(|z| &Vector::from([0, 0, z]) * &(Int::ONE << 120));
        (0..35 * COLUMNS).zip(vectors()).map(site).chain(ends).map(Pole::from).collect()
    }

    fn mesh_of(poles: &[Pole]) -> Snapped {
        (&Diagram::of(poles).unwrap().to_tessellation()).into()
    }

    #[test]
    fn an_edge_that_is_flipped_or_has_no_length_is_never_confirmed() {
        let mesh = mesh_of(&grid(&(Int::ONE << 90)));
        let confirms =
            |raised: Int| Approximate::of_poles(&grid(&raised)).distances(&mesh).is_some();
        assert!(confirms(Int::ONE << 90) && confirms(Int::ONE << 75) && !confirms(Int::ZERO));
        for bits in (0..100).step_by(3) {
            assert!(!confirms(-(Int::ONE << bits)), "{bits}");
        }
        // This one is convex, but by less than rounding could make it seem.
        assert!(!confirms(Int::ONE << 20));
    }

    #[test]
    fn each_bound_holds_for_the_exact_corners() {
        let poles = grid(&(Int::ONE << 90));
        let (mesh, diagram) = (mesh_of(&poles), Diagram::of(&poles).unwrap());
        for (size, error) in [(0, FINE), (70, 16.0 * ROUNDOFF)] {
            let shaken = poles.iter().zip(vectors()).map(|(pole, by)| {
                Pole::from(
                    pole.numerator()
                        + &Vector::from_xyz_scaled(Xyz([by.0[1], by.0[2], by.0[0]]), size),
                )
            });
            let shaken: Vec<_> = shaken.collect();
            let bounds =
                Approximate { error, ..Approximate::of_poles(&poles) }.distances(&mesh).unwrap();
            let truth = Diagram::of(&shaken).unwrap();
            assert_eq!(truth.corners(), diagram.corners());
            for (ring, bound) in diagram.cells().iter().zip(bounds) {
                let gap = |&it: &VertexId| angle(&truth.vector(it), &diagram.vector(it));
                assert!(ring.iter().all(|it| gap(it) <= bound) && bound < 1e-9, "{bound}");
            }
        }
    }

    #[test]
    fn a_triangle_counts_unless_the_probe_is_surely_outside_it() {
        let poles = Approximate { poles: Vec::new(), error: FINE };
        let [x, y, z] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(Xyz);
        assert!(
            poles.may_hide([x, y, z], x + y + z) && poles.may_hide([x, y, z], x + y - z * 1e-16)
        );
        assert!(
            !poles.may_hide([x, y, z], x + y - z * 1e-13) && !poles.may_hide([x, y, z], -x - y - z)
        );
    }
}
