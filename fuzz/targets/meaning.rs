//! Every yes means what it says: each point of a cell lies within `2ρ` of the cell's region.

#![no_main]

#[path = "../../tests/meaning/claims.rs"]
mod claims;
#[path = "../../tests/meaning/judge/mod.rs"]
mod judge;
#[path = "../../tests/meaning/make/mod.rs"]
mod make;

use laguerre_fuzz::{Dice, count, run, show};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, meaning));

impl make::Choose for Dice<'_> {
    fn below(&mut self, count: usize) -> usize {
        Dice::below(self, count)
    }
}

fn meaning(dice: &mut Dice) {
    let Some(case) = make::Case::new(dice) else { return count("no diagram") };
    show("case", &case);
    count(format_args!("family: {}", case.family));
    for claims in [claims::of_check, claims::of_audit] {
        let outcome = claims(&case).unwrap_or_else(|fault| panic!("{fault}"));
        if case.unmoved && case.radius.is_none() {
            count(format_args!("output of build at the default radius, {outcome}"));
        }
        count(outcome);
    }
}
