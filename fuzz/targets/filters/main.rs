//! Whatever a float filter decides is true, on inputs that lie round its bound or exactly at zero.

#![no_main]

mod exact;
mod intervals;
mod ring;
mod rounding;
mod signs;

use laguerre_fuzz::{count, run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, |dice| {
    let mut filters = [
        signs::turn,
        signs::parallel,
        signs::plane,
        ring::ring,
        rounding::rounding,
        intervals::arithmetic,
        intervals::unit,
        intervals::reach,
    ];
    // The first gets the fuzzer's own bytes, and the rest mostly what follows from them.
    let first = dice.below(filters.len());
    filters.rotate_left(first);
    filters.iter().for_each(|filter| filter(dice));
}));

/// Counts what a filter did, and whether the exact value was zero.
fn tally(filter: &str, decides: bool, zero: bool) {
    count(match (decides, zero) {
        (true, _) => format!("{filter}: decides"),
        (false, false) => format!("{filter}: abstains"),
        (false, true) => format!("{filter}: abstains at zero"),
    });
}
