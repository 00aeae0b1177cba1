//! The correctly rounded unit vectors of the true corners.

use laguerre_exact_core::{CellId, GRAIN, Int, Pole, Vector, VertexId, par_map};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Integer, Natural};
use rayon::prelude::*;

use super::normal::{LANES, Normals};
use super::reference::Reference;
use super::settle::{FIRST_BITS, normal_and_error};
use super::sites::fixed_unit;

/// A coordinate that is still in doubt when known to this many bits lies halfway between two
/// doubles, and either is as near. The smallest double is `2^-1074`, so zeros settle sooner.
const TIE_BITS: i64 = 2000;

/// The rounded vertices, and their [rests](super::normal::Rounded).
pub(super) fn vertices(truth: &Reference) -> (Vec<[f64; 3]>, Vec<[f32; 3]>) {
    let diagram = &truth.diagram;
    let poles = short_poles(diagram.poles());
    let round = |(batch, corners): (usize, &[[CellId; 3]])| {
        let poles_of = |lane: usize| corners[lane].map(|cell| poles[cell.index()]);
        let quick = Normals::through(corners.len(), poles_of);
        let slow = move |lane| (plain(truth, VertexId::new(batch * LANES + lane)), [f32::NAN; 3]);
        (0..corners.len()).map(move |lane| quick.get(lane).unwrap_or_else(|| slow(lane)))
    };
    let count = diagram.vertex_count();
    let (mut points, mut rests) = (vec![[0.0; 3]; count], vec![[f32::NAN; 3]; count]);
    let batches = diagram.corners().par_chunks(LANES).enumerate().map(round);
    let places = points.par_chunks_mut(LANES).zip(rests.par_chunks_mut(LANES));
    batches.zip(places).with_min_len(GRAIN / LANES).for_each(|(rounded, (points, rests))| {
        points.iter_mut().zip(rests).zip(rounded).for_each(|(place, it)| (*place.0, *place.1) = it);
    });
    let midpoints = points.par_iter_mut().zip(VertexId::par_range(count));
    midpoints.skip(diagram.corners().len()).for_each(|(point, it)| *point = plain(truth, it));
    (points, rests)
}

/// The poles times one power of two, below `2^123`. A grid pole is never scaled up, so each
/// coordinate is off by less than 2.
fn short_poles(poles: &[Pole]) -> Vec<[i128; 3]> {
    let size = |pole: &Pole| {
        pole.numerator().bits().cast_signed() - pole.denominator().bits().cast_signed()
    };
    let largest = poles.par_iter().with_min_len(GRAIN).map(size).max().unwrap_or(0);
    let shift = match FIRST_BITS.cast_signed() - largest {
        0..=2 => 0,
        shift => shift,
    };
    let [up, down] = [shift, -shift].map(|bits| bits.max(0).cast_unsigned());
    let short = |pole: &Pole| {
        if let [Some(x), Some(y), Some(z)] = pole.numerator().0.each_ref().map(Int::to_i128)
            && shift == 0
            && *pole.denominator() == Int::ONE
        {
            return [x, y, z];
        }
        let bottom = pole.denominator() << down;
        let coordinate = |x: &Int| ((x << up) / &bottom).to_i128().expect("scaled to fit");
        pole.numerator().0.each_ref().map(coordinate)
    };
    par_map(poles, short)
}

/// Works in integers, with ever more bits, until both ends of the error round alike.
fn plain(truth: &Reference, vertex: VertexId) -> [f64; 3] {
    let inexact = truth.grid.zip(truth.diagram.corners().get(vertex.index()));
    let mut bits = inexact.map_or(FIRST_BITS, |(grid, _)| grid.bits + FIRST_BITS);
    loop {
        let (normal, error) = match inexact {
            Some((grid, cells)) => {
                let poles = cells.map(|cell| grid.sites.pole(truth.owners[cell.index()], bits));
                normal_and_error(poles.each_ref())
            }
            None => (truth.diagram.vector(vertex), -bits.cast_signed()),
        };
        let unit = fixed_unit(&normal, bits);
        let doubt = Int::from(2) << (bits.cast_signed() + error).max(0).cast_unsigned();
        let [below, above] =
            [-&doubt, doubt].map(|step| unit.0.each_ref().map(|x| nearest(&(x + &step), bits)));
        if below == above || error < -TIE_BITS {
            return rounded(&unit, bits);
        }
        bits *= 3;
    }
}

/// A fixed-point vector as the nearest doubles, with no negative zero.
pub(super) fn rounded(vector: &Vector, bits: u64) -> [f64; 3] {
    vector.0.each_ref().map(|x| nearest(x, bits) + 0.0)
}

/// The nearest double to `value · 2^-bits`.
fn nearest(value: &Int, bits: u64) -> f64 {
    let magnitude = Natural::from_owned_limbs_asc(value.to_limbs());
    let whole = Integer::from_sign_and_abs(value.sign().is_ge(), magnitude);
    let (exact, _) = Float::from_integer_prec(whole, value.bits().max(1));
    f64::rounding_from(&(exact >> bits), Nearest).0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::Purpose;
    use crate::build::normal::filtered;
    use crate::{Circles, Coordinates};

    #[test]
    fn the_filter_agrees_with_the_plain_path_and_settles_nearly_all() {
        // Each kind makes a longitude, a latitude and a radius from a number and two of its sines.
        type Kind = fn(f64, f64, f64) -> [f64; 3];
        let kinds: [Kind; 5] = [
            |_, a, b| [180.0 * a, 80.0 * b, 0.0],
            |k, a, b| [180.0 * a, 80.0 * b, 0.1 * k.sin().abs()],
            |_, a, b| [10.0 + 1e-4 * a, 50.0 + 1e-4 * b, 0.0],
            |_, a, _| [180.0 * a, 33.0, 0.0],
            |k, _, _| [18.0 * (k % 20.0), 17.0 * (k / 20.0 % 10.0).floor() - 80.0, 0.0],
        ];
        for (kind, seed) in (0..5).flat_map(|kind| (0..4).map(move |seed| (kind, seed))) {
            let rows = (200 * seed..200 * seed + 200).map(f64::from);
            let rows = rows.map(|k| kinds[kind](k, (k * k + 1.0).sin(), (k * k * k + 2.0).sin()));
            let (centres, radii) = rows.map(|[lon, lat, radius]| ([lon, lat], radius)).unzip();
            let circles =
                Circles::Sites { centres: Coordinates::Degrees(centres), radii: Some(radii) };
            let truth = Reference::of(&circles, Purpose::Build).unwrap();
            let (poles, mut settled) = (short_poles(truth.diagram.poles()), 0);
            for (vertex, cells) in (0..).map(VertexId).zip(truth.diagram.corners()) {
                if let Some((unit, _)) = filtered(cells.map(|cell| poles[cell.index()])) {
                    assert_eq!(unit, plain(&truth, vertex), "kind {kind}, seed {seed}");
                    settled += 1;
                }
            }
            assert!(kind != 0 || settled == truth.diagram.corners().len());
        }
    }

    #[test]
    fn the_filter_leaves_a_zero_and_a_flat_triangle() {
        let long = 1 << 120;
        assert_eq!(filtered([[long, 0, 0], [0, long, 0], [-long, 0, 0]]), None);
        assert_eq!(filtered([[1, 2, 3], [2, 4, 6], [3, 6, 9]]), None);
    }
}
