//! Validation agrees with drawing every edge and tracing the faces, in integers alone.

#![no_main]

use laguerre_formats::ErrorCode;
use laguerre_fuzz::{Dice, Draft, count, make, run, show, slow};
use laguerre_oracle::{Question, check};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, validation));

fn validation(dice: &mut Dice) {
    let mut draft = make::shape(dice);
    (0..dice.below(8)).for_each(|_| make::edit(dice, &mut draft));
    (0..dice.pick(&[0, 0, 1, 2])).for_each(|_| make::damage(dice, &mut draft));
    draft.cells.iter_mut().filter(|_| dice.one_in(4)).for_each(|cell| cell.reverse());
    if dice.one_in(3) {
        draft = make::Warp::new(dice, 70).draft(&draft);
    }
    show("mesh", &draft);

    let outcome = draft.validate();
    assert_eq!(outcome.is_ok(), slow::is_tessellation(&draft), "{:?}", outcome.err());
    match outcome {
        Ok(tessellation) => {
            let faces = slow::faces(&draft).expect("it is valid");
            let anticlockwise = |cell: &Vec<usize>| faces.contains(&slow::cycle(cell));
            assert!(Draft::lists(tessellation.cells()).iter().all(anticlockwise));
            count("valid");
        }
        Err(defect) => {
            let Err(refusal) = check(draft.mesh(), Question::Exact, None) else {
                assert!(slow::is_tessellation(&welded(&draft)), "{defect:?} is not refused");
                return count("valid once welded");
            };
            assert_eq!(refusal.code(), ErrorCode::NotATessellation);
            count(format!("{defect:?}").split('(').next().unwrap_or_default());
        }
    }
}

/// The cells over the first vertex of each direction. `check` joins those where an edge is open.
fn welded(draft: &Draft) -> Draft {
    let first = |&vertex: &usize| {
        let ray = draft.rays[vertex].primitive();
        draft.rays.iter().position(|other| other.primitive() == ray).unwrap_or(vertex)
    };
    let cells = draft.cells.iter().map(|cell| cell.iter().map(first).collect()).collect();
    Draft { rays: draft.rays.clone(), cells }
}
