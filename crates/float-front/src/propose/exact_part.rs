//! Proposals for the exact question of a part, which the core confirms or drops.

use laguerre_exact_core::{
    self as core, Deadline, Flow, Guess, Inequalities, Int, Part, PartVerdict, Planes, Pole,
    Vector, VertexId, near_pairs, seem_apart,
};
use malachite::Float;

use super::sparse::{Ending, Programme, Real};
use crate::{Snapped, measure};

/// Up to this many cells the core's search is quick at any degree.
const FEW: usize = 40;

/// Decides whether exact cells are part of a Laguerre diagram. `None` only if the deadline passes
/// first. This is [the core's](core::decide_part), with an interior-point method for a proposer.
pub fn decide_part(part: &Part, deadline: Deadline) -> Option<PartVerdict> {
    let propose = |system: &Inequalities, bits| match bits {
        ..=53 => guess::<f64>(system, bits, deadline),
        _ => guess::<Float>(system, bits, deadline),
    };
    by_measuring(part, deadline).or_else(|| core::decide_part(part, propose, deadline))
}

/// Where few vertices are threefold, the core's bodies stay small and its programme is large. But a
/// flow that bounds the distance is an exact one, and the heights of a triangulation may be rounded.
fn by_measuring(part: &Part, deadline: Deadline) -> Option<PartVerdict> {
    let (surface, cells) = (part.surface(), part.cells());
    let threefold = surface.vertices().filter(|&it| surface.is_threefold(it)).count();
    (cells.len() > FEW && 2 * threefold < cells.len()).then_some(())?;
    let mesh = Snapped::of_part(part, None);
    let radius = (1e-8 * mesh.median_edge()).max(1e-13);
    // The core names the two cells of an overlap.
    let is_apart = |pair: &[_; 2]| seem_apart(pair.map(|cell| &cells[cell]), part.units(), 1e-12);
    near_pairs(surface, part.units()).iter().all(is_apart).then_some(())?;
    let found = measure(&mesh, radius, deadline).ok()?;
    if let Some(obstruction) = found.obstruction {
        return Flow::confirm(part, obstruction.flow).map(PartVerdict::NotLaguerre);
    }
    let (poles, mut heights) = (found.fit?.generators, vec![None; part.rays().len()]);
    let ray = |vertex: VertexId| part.rays()[vertex.index()].vector();
    let through = |(ring, pole): (&[VertexId], &Pole)| {
        let ring = <[VertexId; 3]>::try_from(ring).ok()?;
        let height = |it: &Vector| (pole.numerator().dot(it) << 80) / pole.denominator();
        let heights =
            ring.map(|it| heights[it.index()].get_or_insert_with(|| height(ray(it))).clone());
        Pole::with_products(ring.map(ray), heights)
    };
    let poles: Vec<_> = cells.iter().zip(poles.poles()).map(through).collect::<Option<_>>()?;
    Planes::confirm(part, &poles).map(PartVerdict::Laguerre)
}

/// An equation enters twice, once with each sign.
fn guess<T: Real>(system: &Inequalities, bits: u64, deadline: Deadline) -> Option<Guess> {
    let Inequalities { forms, equations, nodes, .. } = system;
    let length = forms.iter().flatten().flat_map(|it| &it.1).map(Int::bits).max()?.cast_signed();
    let column = |(form, sign): (usize, f64)| {
        let number = |value: &Int| T::from_int_scaled(value, -length, bits) * &T::of(sign, bits);
        [0, 1].map(|k| forms[form].get(k).map(|(node, it)| (*node, it.each_ref().map(number))))
    };
    let twice = || (0..forms.len()).filter(|&form| equations[form]);
    let signed = (0..forms.len()).map(|form| (form, 1.0)).chain(twice().map(|form| (form, -1.0)));
    let programme =
        Programme { columns: signed.map(column).collect(), block: 4, nodes: *nodes, bits };
    let (spins, mut tight, weights) = match programme.solve(deadline)? {
        Ending::Stress(weights) => {
            (vec![T::of(0.0, bits); 4 * nodes], vec![true; forms.len()], weights)
        }
        Ending::Motion { spins, tight, weights, .. } => (spins, tight, weights),
    };
    let whole = |values: &[T]| {
        values.iter().map(|it| it.to_int_scaled(bits.cast_signed() + 16)).collect::<Vec<_>>()
    };
    let mut weights = whole(&weights);
    for (form, against) in twice().zip(weights.split_off(forms.len())) {
        (weights[form], tight[form]) = (&weights[form] - against, true);
    }
    tight.truncate(forms.len());
    Some(Guess { unknowns: whole(&spins), tight, weights })
}
