//! A least-squares step for sites, by conjugate gradients.

use laguerre_exact_core::{Deadline, Xyz, par_map};

use super::poles::{FinePole, Linear};

/// The least-squares step along the sphere, with each site's own block for a preconditioner.
pub(super) fn conjugate_gradients(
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
