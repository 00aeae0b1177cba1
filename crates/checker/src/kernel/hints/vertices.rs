//! The conditions under which exact rays stand for the vertices of a file (Lemmas 25 and 26).

use num_bigint::BigInt;
use num_traits::Signed;
use rayon::prelude::*;

use super::Weld;
use crate::given::{AngleUnit, Points};
use crate::kernel::mesh::Mesh;
use crate::kernel::trigonometry::Trigonometry;
use crate::kernel::vector::{Vector, cross, dot, point_one_way, scaled_exactly, whole_numbers};
use crate::refusal::Refusal;
use crate::store::GRAIN;

/// Angles are measured in steps of `2^-BITS` rad, which is well below the slack of a sharp ray.
const BITS: u32 = 200;
/// More steps than [`direction`] is off by.
const DIRECTION_ERROR: u32 = 8;

/// A vector along a float point. It is exact, but for angles: there each pair of a cosine and a
/// sine is off by under `2√2` of the last bit, and so the direction by under 6.
pub(super) fn direction(
    (points, number): (&Points, usize),
    [x0, y0, height]: [f64; 3],
    (trigonometry, bits): (&Trigonometry, u32),
) -> Option<Vector> {
    let ([longitude, latitude], unit) = match points {
        Points::Cartesian(points) => return whole_numbers(points[number]),
        Points::Planar(points) => {
            let [x, y] = points[number];
            let [x, y, x0, y0, height] = whole_numbers([x, y, x0, y0, height])?;
            return Some([x - x0, y - y0, height]);
        }
        Points::Degrees(points) => (points[number], AngleUnit::Degrees),
        Points::Radians(points) => (points[number], AngleUnit::Radians),
        Points::Rays(_) | Points::ExactPlanar(_) => return None,
    };
    let [east, north] = trigonometry.cos_sin(longitude, unit)?;
    let [out, up] = trigonometry.cos_sin(latitude, unit)?;
    Some([&out * east, out * north, up << bits])
}

/// Lemma 25. Each vertex that a cell lists is within the slack of the ray that stands for it, and
/// within the smaller slack of a sharp one.
///
/// A cone is put in order by its vertices' own rays, before welding. So those too have to be within
/// the slack, both of the vertex and of the ray that stands for it.
pub(super) fn are_near_their_rays(
    points: &Points,
    chart: [f64; 3],
    used: &[bool],
    weld: &Weld,
    cones: bool,
    mesh: &Mesh,
) -> Result<(), Refusal> {
    if mesh.rays.len() != points.len() {
        return Err(Refusal::MovedTooFar(mesh.rays.len().min(points.len())));
    }
    let trigonometry = Trigonometry::new(BITS);
    let is_near = |vertex: usize, ray: &Vector, slack: f64| {
        let truth = direction((points, vertex), chart, (&trigonometry, BITS));
        truth.is_some_and(|truth| are_within(&truth, ray, slack))
    };
    let is_snapped_to = |vertex: usize, name: usize| {
        mesh.shortcuts.is_surely_near((points, vertex), chart, &mesh.rays[name], mesh.slack)
            || is_near(vertex, &mesh.ray(name), mesh.slack)
    };
    let is_in_place = |vertex: usize| {
        let name = weld.name(vertex);
        // A copy with the very numbers of a vertex that is measured needs no measure of its own.
        let is_measured = name != vertex && used[name] && weld.name(name) == name;
        if is_measured && !cones && points.are_same(vertex, name) {
            return true;
        }
        let keeps_its_own_ray = || {
            is_snapped_to(vertex, vertex)
                && are_within(&mesh.ray(vertex), &mesh.ray(name), mesh.slack)
        };
        is_snapped_to(vertex, name)
            && mesh.sharp.get(&name).is_none_or(|(ray, slack)| is_near(vertex, ray, *slack))
            && (!cones || name == vertex || keeps_its_own_ray())
    };
    let vertices = (0..points.len()).into_par_iter().with_min_len(GRAIN);
    let stray = vertices.find_first(|&vertex| used[vertex] && !is_in_place(vertex));
    stray.map_or(Ok(()), |vertex| Err(Refusal::MovedTooFar(vertex)))
}

/// Lemma 26. Where the rays are exact, only those of one direction are welded.
pub(super) fn copies_are_equal(weld: &Weld, mesh: &Mesh) -> Result<(), Refusal> {
    let differs = |(copy, &name): (usize, &usize)| {
        copy != name && !point_one_way(&mesh.ray(copy), &mesh.ray(name))
    };
    let stray = weld.0.par_iter().enumerate().position_first(differs);
    stray.map_or(Ok(()), |vertex| Err(Refusal::MovedTooFar(vertex)))
}

/// Whether the angle between two vectors is surely below `angle`, by [`DIRECTION_ERROR`] steps. Its
/// sine is held against `angle - angle³ / 6`, which is less than the sine of `angle`.
fn are_within(a: &Vector, b: &Vector, angle: f64) -> bool {
    if !(0.0..=1.0).contains(&angle) {
        return false;
    }
    let angle: BigInt = scaled_exactly(angle, BITS) - DIRECTION_ERROR;
    let sine: BigInt = &angle - (angle.pow(3) >> (2 * BITS)) / 6 - 1;
    let normal = cross(a, b);
    sine.is_positive()
        && dot(a, b).is_positive()
        && dot(&normal, &normal) << (2 * BITS) <= sine.pow(2) * dot(a, a) * dot(b, b)
}
