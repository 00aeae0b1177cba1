//! Proposals for the exact question, which the core confirms or drops.

mod folds;
mod heights;
pub(super) mod measured;
mod outline;
mod paraboloid;
pub(super) mod starts;
#[cfg(test)]
mod tests;
mod ties;

use laguerre_exact_core::{
    self as core, Deadline, EdgeId, Lifting, Patch, Proposal, Tessellation, Vector, Verdict,
    VertexId,
};
use malachite::Float;

use super::marching;
use super::sparse::{Ending, Programme, Real};

/// The most vertices of a small mesh.
const SMALL: usize = 400;

/// Decides whether an exact tessellation is a Laguerre diagram. `None` only if the deadline
/// passes first.
///
/// This is [the core's](core::decide()), with an interior-point method for a proposer. Before that
/// method come poles that need no search, and the search in floats.
///
/// ```
/// use laguerre_exact_core::{Cells, Deadline, Ray, Tessellation, Verdict};
///
/// let axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, 0, 0], [0, -1, 0], [0, 0, -1]];
/// let octants = (0..8).map(|k| [k % 2 * 3, 1 + k / 2 % 2 * 3, 2 + k / 4 * 3]);
/// let rays = axes.map(|v| Ray::new(v.into()).unwrap()).to_vec();
/// let octahedron = Tessellation::from_rays(rays, Cells::from_lists(octants))?;
/// let verdict = laguerre_float_front::decide(&octahedron, Deadline::NEVER);
/// assert!(matches!(verdict, Some(Verdict::Laguerre(_))));
/// # Ok::<(), laguerre_exact_core::Defect>(())
/// ```
pub fn decide(tessellation: &Tessellation, deadline: Deadline) -> Option<Verdict> {
    let by_start = || {
        let confirm = |poles| Lifting::confirm(tessellation, poles);
        let (_, lifting) = starts::first_to_serve(tessellation.into(), deadline, confirm)?;
        Some(Verdict::Laguerre(lifting))
    };
    core::decide_directly(tessellation)
        .or_else(by_start)
        .or_else(|| measured::of_whole(tessellation, deadline))
        .or_else(|| decide_by_proposal(tessellation, deadline))
        .or_else(|| core::decide_by_simplex(tessellation, deadline))
}

/// The interior-point stage of [`decide`] alone. `None` if no proposal was confirmed.
pub fn decide_by_proposal(tessellation: &Tessellation, deadline: Deadline) -> Option<Verdict> {
    core::decide_by_proposal(tessellation, proposer(tessellation, deadline), deadline)
}

fn proposer(mesh: &Tessellation, deadline: Deadline) -> impl Fn(&Patch, u64) -> Option<Proposal> {
    move |patch, bits| match bits {
        ..=53 => propose::<f64>(mesh, patch, bits, deadline),
        // The march has one precision, so it is tried once. A small mesh can afford a motion that
        // shows where its fault is.
        192 if patch.vertices.len() > SMALL
            && patch.vertices.len() == mesh.surface().vertices().count()
            && let Some(motion) = marching::motion(mesh, deadline) =>
        {
            Some(motion)
        }
        _ => propose::<Float>(mesh, patch, bits, deadline),
    }
}

fn propose<T: Real>(
    mesh: &Tessellation,
    patch: &Patch,
    bits: u64,
    deadline: Deadline,
) -> Option<Proposal> {
    // The axis nearest to a vertex goes last. Forces at a vertex are perpendicular to it, so the
    // first two coordinates settle that one.
    let axes = |vertex: VertexId| {
        let unit = mesh.units()[vertex.index()];
        let nearest = unit.0.iter().position(|x| x.abs() == unit.largest()).unwrap_or(0);
        [(nearest + 1) % 3, (nearest + 2) % 3, nearest]
    };
    let force = |&edge: &EdgeId| {
        let normal = mesh.normal(edge);
        (
            edge,
            normal.0.each_ref().map(|x| T::from_int_scaled(x, -normal.bits().cast_signed(), bits)),
        )
    };
    let forces: Vec<_> = patch.edges.iter().map(force).collect();
    let local = |node: usize, force: &[T; 3]| axes(patch.vertices[node]).map(|k| force[k].clone());
    let size = [patch.vertices.len(), 2];
    let programme =
        Programme::new(mesh.surface(), &forces, |it| patch.place(it), local, size, bits);
    let whole = |value: &T| value.to_int_scaled(bits.cast_signed() + 16);
    Some(match programme.solve(deadline)? {
        Ending::Stress(weights) => {
            let fold = |((_, normal), weight): ((_, [T; 3]), &T)| {
                Vector(normal.map(|x| whole(&(x * weight))))
            };
            Proposal::Folds(forces.into_iter().zip(&weights).map(fold).collect())
        }
        Ending::Motion { spins, tight, fastest, .. } => {
            let spin = |(&vertex, values): (&VertexId, &[T])| {
                let mut spin = Vector::ZERO;
                axes(vertex)
                    .into_iter()
                    .zip(values)
                    .for_each(|(k, value)| spin.0[k] = whole(value));
                (vertex, spin)
            };
            let spins = patch.vertices.iter().zip(spins.chunks(2)).map(spin).collect();
            let kept = patch.edges.iter().zip(tight).filter(|it| it.1).map(|it| *it.0).collect();
            Proposal::Motion { spins, kept, focus: mesh.surface().tail(patch.edges[fastest]) }
        }
    })
}
