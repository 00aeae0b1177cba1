//! The cheap fit: the sites of an ordinary Voronoi diagram.
//!
//! The angles at a cell's own corners point to its site, so this needs no factorisation.

use laguerre_exact_core::{CellId, Deadline, EdgeId, GRAIN, SpherePoint, Xyz, par_map};
use malachite::Float;
use rayon::prelude::*;

use super::poles::{Errors, FinePole, Linear, Meeting, middle};
use super::{Fitter, Goal, LARGE, WIDE_BITS};
use crate::snap::{nearest, nearest_exactly};
use crate::{Bits, Snapped};

/// Each cell's site as its corners of degree 3 place it, or its middle if they do not.
pub(super) fn from_angles(mesh: &Snapped) -> Vec<Xyz> {
    mesh.surface
        .cells()
        .par_ids()
        .map(|cell| site(mesh, cell, 1e-10).unwrap_or_else(|| middle(mesh, cell)))
        .collect()
}

/// The centres that the file stores, if their corners are within the radius as they are.
pub(super) fn stored(mesh: &Snapped, meetings: &[Meeting], radius: f64) -> Option<Vec<Xyz>> {
    let centres = mesh.centres()?.units().ok()?;
    let sites = par_map(&centres, |&site| FinePole::from(site).on_sphere());
    (Errors::of(mesh, meetings, &sites).worst() <= radius).then_some(centres)
}

/// A normal of an edge, as long as the edge's sine.
pub(super) fn normal(mesh: &Snapped, edge: EdgeId) -> Xyz {
    let [u, v] = mesh.surface.ends(edge).map(|end| mesh.unit(end));
    u.cross(if u.dot(v) > 0.0 { v - u } else { v + u })
}

/// Reflections in the three edges at a corner lead from the site back to itself, so it lies on
/// the mirror of their product. This is its normal, and a weight, where an edge of the cell starts.
#[inline]
fn mirror(mesh: &Snapped, edge: EdgeId) -> (Xyz, f64) {
    let surface = &mesh.surface;
    let normals =
        [edge, surface.previous(edge), surface.next(surface.twin(edge))].map(|it| normal(mesh, it));
    let weight = 1.0 / normals.iter().map(|normal| 1.0 / normal.dot(*normal)).sum::<f64>();
    let [a, b, c] = normals.map(Xyz::unit);
    (a * b.dot(c) + b * a.dot(c) - c * a.dot(b), weight)
}

/// The least-squares meeting of a cell's mirrors, if they fix it more firmly than `least`.
pub(super) fn site(mesh: &Snapped, cell: CellId, least: f64) -> Option<Xyz> {
    let surface = &mesh.surface;
    // The meeting as seen from `up`, and how firmly the mirrors fix it there.
    let meeting = |up: Xyz| {
        let [east, north] = up.tangents();
        let mut rows = [Xyz::ZERO; 2];
        for edge in surface.boundary(cell).filter(|&edge| surface.is_threefold(surface.tail(edge)))
        {
            let (mirror, weight) = mirror(mesh, edge);
            let local = Xyz([east, north, up].map(|axis| axis.dot(mirror)));
            (0..2).for_each(|k| rows[k] += local * (weight * local.0[k]));
        }
        let Xyz([x, y, z]) = rows[0].unit().cross(rows[1].unit());
        ((east * x + north * y + up * z).unit(), z)
    };
    let middle = middle(mesh, cell);
    let (mut site, mut firmness) = meeting(middle);
    // The site of a long cell can be a quarter turn from its middle, where it is hard to see.
    if site.dot(middle) < 0.9 {
        (site, firmness) = meeting(site);
        let inward = surface.boundary(cell).map(|edge| normal(mesh, edge).unit().dot(site));
        site = site * inward.sum::<f64>().signum();
    }
    (firmness > least).then_some(site)
}

/// Moves sites by Gauss-Newton steps to bring their corners to the vertices. `None` if they do
/// not come within the radius.
pub(super) fn refine(
    mesh: &Snapped,
    meetings: &[Meeting],
    start: Vec<Xyz>,
    goal: Goal,
) -> Option<Vec<SpherePoint>> {
    let large = start.len() > LARGE;
    let mut sites = par_map(&start, |&site| FinePole::from(site).on_sphere());
    // A cell too thin to have a middle gives no site.
    sites.iter().all(|site| site.high.largest() > 0.5).then_some(())?;
    let mut current = Errors::of(mesh, meetings, &sites);
    let hopeless = current.lengths.iter().filter(|&&error| error > 1000.0 * goal.radius).count()
        > meetings.len() / 2;
    if large && hopeless {
        return None;
    }
    let squares = |errors: &[f64]| errors.iter().map(|error| error * error).sum::<f64>();
    for round in 0..12 {
        if current.worst() <= goal.enough {
            break;
        }
        let terms = par_map(meetings, |meeting| meeting.linearise(mesh, &sites));
        let iterations = if large { 6 << round.min(4) } else { 150 };
        let step = conjugate_gradients(&terms, &sites, iterations, goal.deadline)?;
        let steps = sites.par_iter().with_min_len(GRAIN).zip(step);
        let moved: Vec<_> = steps.map(|(site, step)| site.moved(step).on_sphere()).collect();
        let next = Errors::of(mesh, meetings, &moved);
        let gain = current.gain(&next, squares);
        if gain > 1.0 {
            (sites, current) = (moved, next);
        }
        if gain.is_nan() || gain < 1.2 {
            break;
        }
    }
    // Sites that the rim holds only weakly need a factorisation.
    let strays = current.lengths.iter().filter(|&&error| error > goal.radius).count();
    if mesh.is_part()
        && (1..=20 + meetings.len() / 50).contains(&strays)
        && current.worst() < 0.1 * mesh.median_edge()
    {
        sites = Fitter::<f64>::new(mesh, meetings, 53).refine_sites(sites, goal);
        current = Errors::of(mesh, meetings, &sites);
    }
    if current.worst() > goal.radius && goal.wide {
        sites = Fitter::<Float>::new(mesh, meetings, WIDE_BITS).refine_sites(sites, goal);
        current = Errors::of(mesh, meetings, &sites);
    }
    (current.worst() <= goal.radius).then(|| rational(meetings, &sites))
}

/// An edge turns by the sites' rounding over their distance, so sites that crowd get a finer grid.
pub(super) fn rational(meetings: &[Meeting], sites: &[FinePole]) -> Vec<SpherePoint> {
    let gap = |meeting: &Meeting| {
        sites[meeting.cells[0].index()].minus(sites[meeting.cells[1].index()]).largest()
    };
    let crowded =
        meetings.par_iter().with_min_len(GRAIN).filter(|meeting| gap(meeting) < 1e-4).count()
            > meetings.len() / 100;
    let snap = |site: &FinePole| {
        if crowded {
            nearest_exactly(site.exact(110).numerator(), Bits::FINE)
        } else {
            nearest(site.high, Bits::DOUBLE)
        }
    };
    par_map(sites, snap)
}

/// The least-squares step along the sphere, with each site's own block for a preconditioner.
fn conjugate_gradients(
    terms: &[Linear],
    sites: &[FinePole],
    iterations: usize,
    deadline: Deadline,
) -> Option<Vec<Xyz>> {
    // Each term's corner in the tangent plane of each of its sites.
    let frames: Vec<_> = sites.iter().map(|site| site.high.tangents()).collect();
    let local = |term: &Linear| {
        term.cells.map(|cell| frames[cell.index()].map(|axis| axis.dot(term.corner)))
    };
    let offsets = par_map(terms, local);
    let mut blocks = vec![[0.0; 3]; sites.len()];
    let mut residual = vec![[0.0; 2]; sites.len()];
    for (term, offsets) in terms.iter().zip(&offsets) {
        for (((cell, pull), &[x, y]), gradient) in
            term.pull(term.error).zip(offsets).zip(term.gradients)
        {
            blocks[cell] =
                (Xyz(blocks[cell]) + Xyz([x * x, x * y, y * y]) * gradient.dot(gradient)).0;
            residual[cell] = along(residual[cell], pull, [x, y]);
        }
    }
    let precondition = |residual: &[[f64; 2]]| -> Vec<_> {
        let solve = |(&[a, b, c], &[x, y]): (&[f64; 3], &[f64; 2])| {
            let ridge = 1e-9 * (a + c) + f64::MIN_POSITIVE.sqrt();
            let (a, c) = (a + ridge, c + ridge);
            [c * x - b * y, a * y - b * x].map(|value| value / (a * c - b * b))
        };
        blocks.iter().zip(residual).map(solve).collect()
    };
    let mut step = vec![[0.0; 2]; sites.len()];
    let mut direction = precondition(&residual);
    let first = dot(&residual, &direction);
    let mut energy = first;
    for _ in 0..iterations {
        (!deadline.has_passed()).then_some(())?;
        let mut image = vec![[0.0; 2]; sites.len()];
        for (term, offsets) in terms.iter().zip(&offsets) {
            let moved = |k: usize| dot(&offsets[k..=k], &[direction[term.cells[k].index()]]);
            let pulls = term.pull((0..3).map(|k| term.gradients[k] * moved(k)).sum()).zip(offsets);
            pulls
                .for_each(|((cell, pull), &offset)| image[cell] = along(image[cell], pull, offset));
        }
        let length = energy / dot(&direction, &image);
        if !length.is_finite() || energy < 1e-14 * first {
            break;
        }
        advance(&mut step, length, &direction);
        advance(&mut residual, -length, &image);
        let mut fresh = precondition(&residual);
        let before = std::mem::replace(&mut energy, dot(&residual, &fresh));
        advance(&mut fresh, energy / before, &direction);
        direction = fresh;
    }
    Some(step.iter().zip(frames).map(|(&[x, y], [east, north])| east * x + north * y).collect())
}

#[inline]
fn along(base: [f64; 2], factor: f64, direction: [f64; 2]) -> [f64; 2] {
    [base[0] + factor * direction[0], base[1] + factor * direction[1]]
}

fn advance(values: &mut [[f64; 2]], factor: f64, steps: &[[f64; 2]]) {
    values.iter_mut().zip(steps).for_each(|(value, &step)| *value = along(*value, factor, step));
}

#[inline]
fn dot(a: &[[f64; 2]], b: &[[f64; 2]]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a[0] * b[0] + a[1] * b[1]).sum()
}
