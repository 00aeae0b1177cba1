//! Turns an approximate proof into an exact one with short numbers.
//!
//! Rounding keeps strict inequalities, if it is fine enough, but breaks equations. So only the
//! free unknowns are rounded, and exact elimination gives the others.

use std::iter;

use rayon::prelude::*;

use super::{Lifting, Motion};
use crate::linear::{Effort, Kernel, Row};
use crate::predicates::{Directions, determinant, turn};
use crate::{CellId, EdgeId, Int, Pole, Rational, Surface, Tessellation, Vector, VertexId, Xyz};

impl Lifting {
    /// A confirmed lifting near approximate poles, if there is one to be found.
    pub(crate) fn near(
        tessellation: &Tessellation,
        poles: &[Vector],
        effort: Effort,
    ) -> Option<Self> {
        meeting_poles(tessellation.surface(), tessellation.directions(), poles, effort)?
            .find_map(|poles| Self::confirm(tessellation, poles))
    }
}

/// Poles near approximate ones, whose planes meet exactly over every vertex that cells share. They come
/// from short numbers to long ones. `None` if the effort runs out.
pub(crate) fn meeting_poles(
    surface: &Surface,
    directions: &Directions,
    poles: &[Vector],
    effort: Effort,
) -> Option<impl Iterator<Item = Vec<Pole>>> {
    let (cells, rays) = (surface.cells(), &directions.rays);
    (poles.len() == cells.len()).then_some(())?;
    // A vertex of one cell alone takes whatever height that cell's plane gives it.
    let is_shared = |vertex: &VertexId| {
        surface.spokes(*vertex).filter(|&edge| surface.left(edge) != CellId::OUTER).nth(1).is_some()
    };
    let frame = |cell: CellId| {
        let (shared, own): (Vec<_>, Vec<_>) = cells[cell].iter().copied().partition(is_shared);
        Frame::of(directions, &shared).or_else(|| Frame::completed(directions, &shared, &own))
    };
    let frames = cells.par_ids().map(frame).collect::<Option<Vec<_>>>()?;
    let rows = cells.iter().zip(&frames).flat_map(|(corners, frame)| {
        let others = corners.iter().filter(|vertex| !frame.corners.contains(vertex));
        others.filter(|vertex| is_shared(vertex)).map(|&vertex| frame.flatness(directions, vertex))
    });
    let sizes: Vec<_> = rays.iter().map(|ray| ray.vector().bits()).collect();
    let kernel = Kernel::new(rows.collect(), &sizes, effort)?;
    Some(roundings(poles.iter().map(Vector::bits), effort).map(move |dropped| {
        let heights = kernel.solution_near((0..rays.len()).map(VertexId::new).map(|vertex| {
            let Some(edge) = surface.spokes(vertex).next() else { return Int::ZERO };
            shorten(&poles[surface.left(edge).index()], dropped).dot(directions.at(vertex).exact)
        }));
        frames.par_iter().with_min_len(64).map(|frame| frame.pole(&heights)).collect()
    }))
}

impl Motion {
    /// A confirmed motion near an approximate one, in which the edges `kept` keep their length
    /// exactly, if there is one to be found. `spins` must ascend by vertex.
    pub(super) fn near(
        tessellation: &Tessellation,
        spins: &[(VertexId, Vector)],
        kept: &[EdgeId],
        effort: Effort,
    ) -> Option<Self> {
        let equation = |&edge: &EdgeId| {
            let normal = tessellation.normal(edge);
            let ends =
                tessellation.surface().ends(edge).into_iter().zip([normal.clone(), -&normal]);
            let moving = ends.filter_map(|(end, normal)| {
                Some((spins.binary_search_by_key(&end, |spin| spin.0).ok()?, normal))
            });
            Row::new(moving.flat_map(|(place, normal)| (3 * place..).zip(normal.0)))
        };
        let kernel =
            Kernel::new(kept.iter().map(equation).collect(), &vec![0; 3 * spins.len()], effort)?;
        roundings(spins.iter().map(|spin| spin.1.bits()), effort).find_map(|dropped| {
            let values =
                kernel.solution_near(spins.iter().flat_map(|spin| shorten(&spin.1, dropped).0));
            let denominator = Rational::common_denominator(&values);
            let exact =
                values.chunks(3).map(|spin| Vector([0, 1, 2].map(|k| spin[k].over(&denominator))));
            Self::confirm(tessellation, spins.iter().map(|spin| spin.0).zip(exact))
        })
    }
}

/// How many bits to drop from numbers of these lengths: most of them at first, and at last none.
pub(crate) fn roundings(
    lengths: impl Iterator<Item = u64>,
    effort: Effort,
) -> impl Iterator<Item = u64> {
    let length = lengths.max().unwrap_or(0);
    let kept = iter::successors(Some(12), move |&kept| (kept < length).then_some(2 * kept));
    kept.map(move |kept| length.saturating_sub(kept))
        .take_while(move |_| !effort.deadline.has_passed())
}

fn shorten(vector: &Vector, dropped: u64) -> Vector {
    let half = (Int::ONE << dropped) >> 1;
    Vector(vector.0.each_ref().map(|x| (x + &half) >> dropped))
}

/// Three independent corners of a cell, whose heights `a·v` fix its pole `a`.
struct Frame {
    corners: [VertexId; 3],
    /// The dual basis, times `volume`.
    duals: [Vector; 3],
    volume: Int,
}

impl Frame {
    /// Prefers corners that are far apart. `None` if all lie on one great circle.
    fn of(directions: &Directions, all: &[VertexId]) -> Option<Self> {
        let unit = |vertex: VertexId| directions.units[vertex.index()];
        (all.len() >= 3).then_some(())?;
        let best = |score: &dyn Fn(Xyz) -> f64| {
            all.iter().copied().max_by(|&a, &b| score(unit(a)).total_cmp(&score(unit(b))))
        };
        let second = best(&|point| point.cross(unit(all[0])).length())?;
        let third = best(&|point| point.cross(unit(all[0])).dot(unit(second)).abs())?;
        let corners = iter::once([all[0], second, third])
            .chain(all.iter().map(|&last| [all[0], all[1], last]))
            .find(|corners| {
                let [p, q, r] = corners.map(|vertex| directions.at(vertex));
                turn(p, q, r).is_ne()
            })?;
        Some(Self::at(directions, corners))
    }

    /// With as many of the `shared` corners as are independent.
    fn completed(directions: &Directions, shared: &[VertexId], own: &[VertexId]) -> Option<Self> {
        let corners = directions.spanning(shared.iter().chain(own).copied());
        Some(Self::at(directions, corners.try_into().ok()?))
    }

    fn at(directions: &Directions, corners: [VertexId; 3]) -> Self {
        let [p, q, r] = corners.map(|vertex| directions.at(vertex).exact);
        Self { corners, duals: [q.cross(r), r.cross(p), p.cross(q)], volume: determinant(p, q, r) }
    }

    /// The equation in heights that puts another corner on the plane of these three.
    fn flatness(&self, directions: &Directions, vertex: VertexId) -> Row {
        let weights = self.duals.iter().map(|dual| dual.dot(directions.at(vertex).exact));
        let terms = self.corners.map(VertexId::index).into_iter().zip(weights);
        Row::new(terms.chain([(vertex.index(), -&self.volume)]))
    }

    fn pole(&self, heights: &[Rational]) -> Pole {
        let (heights, denominator) =
            Vector::from_rationals(&self.corners.map(|corner| heights[corner.index()].clone()));
        let sum = (0..3).fold(Vector::ZERO, |sum, k| &sum + &(&self.duals[k] * &heights.0[k]));
        Pole::ratio(sum, denominator * &self.volume).reduced()
    }
}
