//! What `check`, `audit` and `verify` state is true of the text of the file, in every unit and form.

#![no_main]

use laguerre_fuzz::meaning::claims;
use laguerre_fuzz::meaning::make::{Case, Extent};
use laguerre_fuzz::{Dice, count, run, show};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, meaning));

fn meaning(dice: &mut Dice) {
    let extents = [(Extent::Sphere, "whole"), (Extent::Part, "part"), (Extent::Plane, "plane")];
    let (extent, name) = extents[[0, 0, 0, 0, 1, 1, 2][dice.below(7)]];
    let Some(case) = Case::new(dice, extent) else { return count("no diagram") };
    show("case", &case);
    count(format_args!("family: {}", case.family));
    for claims in [claims::of_check, claims::of_audit] {
        let outcome = claims(&case).unwrap_or_else(|fault| panic!("{fault}"));
        if case.unmoved && case.radius.is_none() {
            count(format_args!("{name}: output of build at the default radius, {outcome}"));
        }
        count(format_args!("{name}: {outcome}"));
    }
}
