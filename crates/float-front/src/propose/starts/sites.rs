//! The sites of an ordinary Voronoi diagram.
//!
//! The angles at a cell's own corners point to its site, so this needs no factorisation.

use laguerre_exact_core::internal::map_rings;
use laguerre_exact_core::{CellId, EdgeId, SpherePoint, VertexId, Xyz, par_map, sides};

use crate::propose::fit::{FinePole, Meeting, middle_of};
use crate::snap::{near_fine, nearest, nearest_exactly};
use crate::{Bits, Snapped};

/// A vertex of at least this degree, such as the pole of a grid, is a *hub*.
const HUB: usize = 32;

/// Each cell's site as its corners of degree 3 place it, or its middle if they do not.
pub(super) fn from_angles(mesh: &Snapped) -> Vec<Xyz> {
    let of_ring = |_, ring: &[Corner]| {
        site_of(ring, 1e-10).unwrap_or_else(|| middle_of(ring.iter().map(|it| it.0)))
    };
    map_rings(mesh.surface.cells(), |it| ends(mesh, it), |it| corner(mesh, it), of_ring)
}

/// A normal of an edge, as long as the edge's sine.
pub(super) fn normal(mesh: &Snapped, edge: EdgeId) -> Xyz {
    normal_of(mesh.surface.ends(edge).map(|end| mesh.unit(end)))
}

#[inline]
fn normal_of([u, v]: [Xyz; 2]) -> Xyz {
    u.cross(if u.dot(v) > 0.0 { v - u } else { v + u })
}

/// A corner of a cell and, at degree 3, the far end of the edge that leaves the cell there.
type Corner = (Xyz, Option<Xyz>);

#[inline]
fn ends(mesh: &Snapped, edge: EdgeId) -> [VertexId; 2] {
    [mesh.surface.tail(edge), mesh.surface.head(mesh.surface.next(mesh.surface.twin(edge)))]
}

#[inline]
fn corner(mesh: &Snapped, [vertex, far]: [VertexId; 2]) -> Corner {
    (mesh.unit(vertex), mesh.surface.is_threefold(vertex).then_some(mesh.unit(far)))
}

/// Reflections in the three edges at a corner lead from the site back to itself, so it lies on
/// the mirror of their product. From the normals of the cell's edges that start and end there, and of
/// the third, this is a normal of that mirror, as long as the root of its weight.
#[inline]
fn mirror([a, b, c]: [Xyz; 3]) -> Xyz {
    let [x, y, z] = [a, b, c].map(|normal| normal.dot(normal));
    let scale = (x * y + y * z + z * x).sqrt().recip();
    if scale.is_finite() { (a * b.dot(c) + b * a.dot(c) - c * a.dot(b)) * scale } else { Xyz::ZERO }
}

/// The least-squares meeting of a cell's mirrors, if they fix it more firmly than `least`.
pub(super) fn site(mesh: &Snapped, cell: CellId, least: f64) -> Option<Xyz> {
    let ring: Vec<_> = mesh.surface.boundary(cell).map(|it| corner(mesh, ends(mesh, it))).collect();
    site_of(&ring, least)
}

fn site_of(ring: &[Corner], least: f64) -> Option<Xyz> {
    let normals = || sides(ring).map(|[u, v]| normal_of([u.0, v.0]));
    // The meeting as seen from `up`, and how firmly the mirrors fix it there.
    let meeting = |up: Xyz| {
        let [east, north] = up.tangents();
        let (mut rows, mut before) =
            ([Xyz::ZERO; 2], normal_of([ring[ring.len() - 1].0, ring[0].0]));
        for (&(vertex, far), own) in ring.iter().zip(normals()) {
            if let Some(far) = far {
                let mirror = mirror([own, before, normal_of([vertex, far])]);
                let local = Xyz([east, north, up].map(|axis| axis.dot(mirror)));
                (0..2).for_each(|k| rows[k] += local * local.0[k]);
            }
            before = own;
        }
        let Xyz([x, y, z]) = rows[0].unit().cross(rows[1].unit());
        ((east * x + north * y + up * z).unit(), z)
    };
    let middle = middle_of(ring.iter().map(|it| it.0));
    let (mut site, mut firmness) = meeting(middle);
    // The site of a long cell can be a quarter turn from its middle, where it is hard to see.
    if site.dot(middle) < 0.9 {
        (site, firmness) = meeting(site);
        site = site * normals().map(|normal| normal.unit().dot(site)).sum::<f64>().signum();
    }
    (firmness > least).then_some(site)
}

/// `None` if there is a cell too thin to have a middle, which gives no site.
pub(super) fn on_sphere(start: Vec<Xyz>) -> Option<Vec<FinePole>> {
    let sites = par_map(&start, |&site| FinePole::from(site).on_sphere());
    sites.iter().all(|site| site.high.largest() > 0.5).then_some(sites)
}

fn hubs(mesh: &Snapped) -> impl Iterator<Item = VertexId> {
    mesh.surface.vertices().filter(|&vertex| mesh.surface.degree(vertex) >= HUB)
}

/// Makes the sites round each hub equally far from it, if they nearly are. Three of them in a row are
/// almost in line, and would magnify any noise by the square of the degree.
pub(super) fn level_round_hubs(mesh: &Snapped, sites: &mut [FinePole], radius: f64) {
    for hub in hubs(mesh) {
        let centre = FinePole::from(mesh.unit(hub)).on_sphere();
        let cells = mesh.surface.spokes(hub).map(|edge| mesh.surface.left(edge).index());
        let spokes: Vec<_> = cells.map(|cell| (cell, sites[cell].minus(centre))).collect();
        let mean = spokes.iter().map(|it| it.1.length()).sum::<f64>() / spokes.len() as f64;
        if spokes.iter().all(|it| (it.1.length() - mean).abs() < 10.0 * radius) && mean < 1.9 {
            for (cell, spoke) in spokes {
                let (up, length) = (sites[cell].high, spoke.length());
                let away = spoke - up * spoke.dot(up);
                let step = away * ((mean - length) * length / away.dot(away));
                sites[cell] = sites[cell].moved(step).on_sphere();
            }
        }
    }
}

/// An edge turns by the sites' rounding over their distance, so sites that crowd get a finer grid.
pub(crate) fn rational(
    mesh: &Snapped,
    meetings: &[Meeting],
    sites: &[FinePole],
) -> Vec<SpherePoint> {
    /// So many meetings show whether a hundredth of them crowd.
    const SAMPLE: usize = 25_000;
    let sample = || meetings.iter().step_by((meetings.len() / SAMPLE) | 1);
    let gap = |meeting: &Meeting| {
        sites[meeting.cells[0].index()].minus(sites[meeting.cells[1].index()]).largest()
    };
    let crowd = |limit: f64| sample().filter(|one| gap(one) < limit).count() > sample().len() / 100;
    if crowd(1e-7) {
        par_map(sites, |site| nearest_exactly(site.exact(110).numerator(), Bits::FINE))
    } else if crowd(1e-4) || hubs(mesh).next().is_some() {
        par_map(sites, |site| near_fine(site.parts()))
    } else {
        par_map(sites, |site| nearest(site.high, Bits::DOUBLE))
    }
}
