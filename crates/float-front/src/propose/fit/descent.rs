//! A least-squares step by conjugate gradients, which need no factorisation.

use std::array::from_fn;

use laguerre_exact_core::internal::room_for;
use laguerre_exact_core::{Deadline, GRAIN, Xyz, par_map};
use rayon::prelude::*;

use super::{FinePole, Linear, Piece, Radii};
use crate::propose::frame;

/// The least memory that conjugate gradients take for each meeting.
const DESCENT_BYTES: u64 = 200;
/// No corner weighs as more than this many times as stiff as most. It would slow all others.
const STIFFEST: f64 = 3.0;

/// The move of each pole after so many iterations. All cells must be free. `None` if time or memory
/// runs out.
pub(super) fn step(
    piece: Piece,
    poles: &[FinePole],
    radii: Radii,
    terms: impl FnOnce() -> Vec<Linear>,
    iterations: usize,
    deadline: Deadline,
) -> Option<Vec<Xyz>> {
    room_for(DESCENT_BYTES * piece.meetings.len() as u64).ok()?;
    let terms = tempered(terms());
    match radii {
        Radii::Equal => {
            let frames = par_map(poles, |site| site.high.tangents());
            conjugate_gradients(&terms, &frames, iterations, deadline)
        }
        Radii::Free => {
            let frames = par_map(piece.middles, |&middle| frame(middle));
            conjugate_gradients(&terms, &frames, iterations, deadline)
        }
    }
}

fn tempered(mut terms: Vec<Linear>) -> Vec<Linear> {
    let stiffness = |term: &Linear| term.gradients.map(Xyz::length).into_iter().fold(0.0, f64::max);
    let mut sample: Vec<_> =
        terms.iter().step_by((terms.len() / 1000) | 1).map(stiffness).collect();
    sample.sort_by(f64::total_cmp);
    let most = sample.get(sample.len() / 2).map_or(0.0, |median| STIFFEST * median);
    let temper = |term: &mut Linear| *term = term.weighted((most / stiffness(term)).min(1.0));
    terms.par_iter_mut().with_min_len(GRAIN).for_each(temper);
    terms
}

/// The least-squares step of each pole along its own axes, with its own block for a preconditioner.
fn conjugate_gradients<const N: usize>(
    terms: &[Linear],
    frames: &[[Xyz; N]],
    iterations: usize,
    deadline: Deadline,
) -> Option<Vec<Xyz>> {
    // Each term's corner in the frame of each of its poles.
    let local = |term: &Linear| {
        term.cells.map(|cell| frames[cell.index()].map(|axis| axis.dot(term.corner)))
    };
    let offsets = par_map(terms, local);
    let zeros = || vec![[0.0; N]; frames.len()];
    let (mut blocks, mut residual) = (vec![[[0.0; N]; N]; frames.len()], zeros());
    for (term, offsets) in terms.iter().zip(&offsets) {
        for (((cell, pull), &offset), gradient) in
            term.pull(term.error).zip(offsets).zip(term.gradients)
        {
            let weight = gradient.dot(gradient);
            blocks[cell] = from_fn(|row| along(blocks[cell][row], weight * offset[row], offset));
            residual[cell] = along(residual[cell], pull, offset);
        }
    }
    blocks.par_iter_mut().with_min_len(GRAIN).for_each(invert);
    let precondition = |residual: &[[f64; N]]| -> Vec<_> {
        let solve = |(block, right): (&[[f64; N]; N], _)| from_fn(|k| dot(&block[k..=k], &[right]));
        blocks.iter().zip(residual.iter().copied()).map(solve).collect()
    };
    let (mut step, mut image, mut direction) = (zeros(), zeros(), precondition(&residual));
    let first = dot(&residual, &direction);
    let mut energy = first;
    for _ in 0..iterations {
        (!deadline.has_passed()).then_some(())?;
        image.fill([0.0; N]);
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
    let in_space = |(step, axes): (&[f64; N], &[Xyz; N])| (0..N).map(|k| axes[k] * step[k]).sum();
    Some(step.iter().zip(frames).map(in_space).collect())
}

/// Inverts a pole's block, with a ridge for the moves that no corner feels. The first two axes lie
/// along the sphere, and share theirs.
fn invert<const N: usize>(block: &mut [[f64; N]; N]) {
    let along_sphere = block[0][0] + block[1][1];
    for (k, row) in block.iter_mut().enumerate() {
        row[k] += 1e-9 * if k < 2 { along_sphere } else { row[k] } + f64::MIN_POSITIVE.sqrt();
    }
    for pivot in 0..N {
        let scale = std::mem::replace(&mut block[pivot][pivot], 1.0).recip();
        block[pivot] = block[pivot].map(|it| it * scale);
        for row in (0..N).filter(|&row| row != pivot) {
            let factor = std::mem::take(&mut block[row][pivot]);
            block[row] = along(block[row], -factor, block[pivot]);
        }
    }
}

#[inline]
fn along<const N: usize>(base: [f64; N], factor: f64, direction: [f64; N]) -> [f64; N] {
    from_fn(|k| base[k] + factor * direction[k])
}

fn advance<const N: usize>(values: &mut [[f64; N]], factor: f64, steps: &[[f64; N]]) {
    values.iter_mut().zip(steps).for_each(|(value, &step)| *value = along(*value, factor, step));
}

#[inline]
fn dot<const N: usize>(a: &[[f64; N]], b: &[[f64; N]]) -> f64 {
    a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| a * b).sum()
}
