//! Starts that give the poles or their folds outright, with no heights.

use laguerre_exact_core::{CellId, EdgeId, Int, Pole, Vector, VertexId, Xyz};
use rayon::prelude::*;

use super::outline::Outline;

/// Lengths that only have to be about right get this many bits more than they need to differ at all.
const SPARE_BITS: u64 = 16;

/// All edges on one great circle get the same fold, of about one length for all circles.
///
/// A loop of cells crosses each whole circle as often one way as the other, so such folds add up to
/// poles. In a row of cells there is no loop.
pub(super) fn along_lines(mesh: Outline) -> Option<Vec<Pole>> {
    let surface = mesh.surface;
    let longest = mesh.rays.iter().map(|ray| ray.vector().bits()).max()?;
    let scale = Int::ONE << (2 * longest + SPARE_BITS);
    let fold = |edge: EdgeId| {
        let [u, v] = surface.ends(edge).map(|end| mesh.ray(end));
        let normal = u.cross(v).primitive();
        &normal * &(&scale / normal.dot(&normal).sqrt())
    };
    let closes = |vertex: VertexId| {
        let spokes = surface.spokes(vertex);
        let is_on_rim = spokes.clone().any(|edge| !surface.is_shared(edge));
        is_on_rim || spokes.fold(Vector::ZERO, |sum, edge| &sum + &fold(edge)).is_zero()
    };
    let mut sample: Vec<_> = mesh.sample_edges().map(|edge| surface.tail(edge)).collect();
    sample.sort_unstable();
    sample.dedup();
    sample.into_iter().all(closes).then_some(())?;
    let poles = surface.spread(Vector::ZERO, |edge, left| Some(left - &fold(edge)))?;
    Some(poles.into_iter().map(Pole::from).collect())
}

/// For each cell, the circle about its middle that just holds it. Circles that lie apart are each in
/// their own region.
pub(super) fn circles_apart(mesh: Outline) -> Option<Vec<Pole>> {
    mesh.surface.edges().next().is_none().then_some(())?;
    let bits = mesh.curvature_bits(SPARE_BITS);
    let pole = |cell: CellId| {
        let ring = &mesh.cells()[cell];
        let middle = Xyz::middle(ring, mesh.units);
        let chords = ring.iter().map(|vertex| (mesh.units[vertex.index()] - middle).length());
        // The pole has the length `1 / cos r`, and its excess over 1 keeps the digits of a small `r`.
        let sag = chords.fold(0.0, f64::max).powi(2) / 2.0;
        (sag < 1.0).then_some(())?;
        let length =
            (Int::ONE << bits) + Int::from_f64_scaled(sag / (1.0 - sag), bits.cast_signed());
        let middle = Vector::from_xyz_scaled(middle, bits.cast_signed());
        let given = Some(middle.dot(&middle).sqrt()).filter(|given| !given.is_zero())?;
        Some(Vector(middle.0.map(|x| x * &length / &given)).into())
    };
    mesh.cells().par_ids().map(pole).collect()
}
