//! Proposals for the exact question of a part, which the core confirms or drops.

use laguerre_exact_core::{
    self as core, Deadline, Guess, Inequalities, Int, Part, PartVerdict, Planes,
};
use malachite::Float;

use super::exact::{measured, starts};
use super::sparse::{Ending, Programme, Real};

/// Decides whether exact cells are part of a Laguerre diagram. `None` only if the deadline passes
/// first. This is [the core's](core::decide_part), with an interior-point method for a proposer.
/// Before it come poles that need no search, and the search in floats.
pub fn decide_part(part: &Part, deadline: Deadline) -> Option<PartVerdict> {
    let propose = |system: &Inequalities, bits| match bits {
        ..=53 => guess::<f64>(system, bits, deadline),
        _ => guess::<Float>(system, bits, deadline),
    };
    let confirm = |poles: Vec<_>| Planes::confirm(part, &poles);
    starts::first_to_serve(part.into(), deadline, confirm)
        .map(|(_, planes)| PartVerdict::Laguerre(planes))
        .or_else(|| measured::of_part(part, deadline))
        .or_else(|| core::decide_part(part, propose, deadline))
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
