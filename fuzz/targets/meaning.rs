//! Every yes means what it says: each point of a cell lies within `2ρ` of the cell's region.

#![no_main]

use laguerre_fuzz::meaning::{claims, make};
use laguerre_fuzz::{Dice, count, run, show};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, meaning));

fn meaning(dice: &mut Dice) {
    let partial = dice.one_in(3);
    let Some(case) = make::Case::new(dice) else { return count("no diagram") };
    let case = if partial { case.into_part(dice) } else { case };
    let extent = if partial { "part" } else { "whole" };
    show("case", &case);
    count(format_args!("family: {}", case.family));
    for claims in [claims::of_check, claims::of_audit] {
        let outcome = claims(&case).unwrap_or_else(|fault| panic!("{fault}"));
        if case.unmoved && case.radius.is_none() {
            count(format_args!("{extent}: output of build at the default radius, {outcome}"));
        }
        count(format_args!("{extent}: {outcome}"));
    }
}
