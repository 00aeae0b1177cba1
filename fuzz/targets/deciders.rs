//! Algorithms 1 to 3, the ring test and both general methods agree, and the checker accepts the
//! proof. A linear map changes nothing, though it takes the mesh past every float filter. Parts get
//! the verdict of a programme over all pairs.

#![no_main]

use laguerre_exact_core::{
    Deadline, Int, Pole, Rational, Reason, Reconstruction, Start, Tessellation, Verdict,
    decide_by_paper, decide_by_simplex, decide_directly, reconstruct, ring_test,
};
use laguerre_float_front::decide_by_proposal;
use laguerre_fuzz::meaning::small::{Small, claims};
use laguerre_fuzz::{Dice, Draft, count, make, proved, run, show, slow};
use laguerre_oracle::{Question, check};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(bytes, deciders));

fn deciders(dice: &mut Dice) {
    if dice.one_in(3) { part(dice) } else { whole(dice) }
}

fn part(dice: &mut Dice) {
    let Some(mut small) = Small::new(dice) else { return count("part: no cells") };
    if !small.planar && dice.one_in(3) {
        let warp = make::Warp::new(dice, 70);
        small.rings.iter_mut().flatten().for_each(|corner| *corner = warp.vector(corner));
    }
    show("part", &small);
    let outcome = claims::of_solvers(&small).unwrap_or_else(|fault| panic!("{fault}"));
    count(format_args!("part: {outcome}"));
    if small.planar {
        let outcome = claims::of_heights(&small).unwrap_or_else(|fault| panic!("{fault}"));
        count(format_args!("planar part: {outcome}"));
    }
}

fn whole(dice: &mut Dice) {
    let plain = make::tessellation(dice);
    show("before the map", &plain);
    let simple = plain.validate().expect("it was made valid");
    let truth = decide_by_simplex(&simple, Deadline::NEVER).expect("there is no deadline");
    let laguerre = is_yes(&plain, &truth);

    let draft = if dice.one_in(2) { make::Warp::new(dice, 70).draft(&plain) } else { plain };
    show("mesh", &draft);
    let tessellation = draft.validate().expect("a linear map keeps it valid");
    let cubic = tessellation.surface().is_cubic();

    let direct = decide_directly(&tessellation);
    assert!(direct.is_some() || !cubic, "degree 3 needs no search");
    let proposed = decide_by_proposal(&tessellation, Deadline::NEVER);
    if proposed.is_none() {
        count(match direct {
            Some(_) => "no proposal was confirmed, where none is needed",
            None => "no proposal was confirmed, so the simplex method decides",
        });
    }
    let by_paper = decide_by_paper(&tessellation);
    assert_eq!(by_paper.is_some(), cubic, "the paper's method takes just degree 3");
    if let Some(Verdict::NotLaguerre(refutation)) = &by_paper {
        let named = refutation.failing_vertex.is_some();
        assert!(named || refutation.reason != Reason::Ring, "convex cells fail at a vertex");
    }
    for verdict in direct.iter().chain(&proposed).chain(&by_paper) {
        assert_eq!(is_yes(&draft, verdict), laguerre, "{verdict:?}");
    }

    match reconstruct(&tessellation, &any_start(dice, &tessellation)) {
        Reconstruction::Fits(lifting) => {
            assert!(
                laguerre && is_yes(&draft, &Verdict::Laguerre(lifting)),
                "Algorithm 3 says yes"
            );
        }
        Reconstruction::Misfits => assert!(!laguerre, "Algorithms 1 to 3 say no"),
        Reconstruction::OutOfReach => assert!(!cubic, "degree 3 reaches every cell"),
    }

    let failing = |mesh| ring_test(mesh).map(|refutation| refutation.failing_cells);
    let rings = failing(&tessellation);
    assert!(if rings.is_some() { !laguerre } else { laguerre || !cubic }, "rings: {rings:?}");
    assert_eq!(rings, failing(&simple), "the map changed the failing cells");

    let answer = check(draft.mesh(), Question::Exact, None).expect("it is valid");
    assert_eq!(proved(&draft.mesh(), &answer).map(|statement| statement.laguerre), Some(laguerre));

    let outcome = match direct.unwrap_or(truth) {
        Verdict::Laguerre(_) => "laguerre",
        Verdict::NotLaguerre(refutation) => match refutation.reason {
            Reason::Ring => "not-laguerre by a ring",
            Reason::Joint => "not-laguerre by a joint motion",
            _ => "not-laguerre by a corner",
        },
    };
    count(format_args!("{outcome}, {}", if cubic { "degree 3" } else { "other degrees" }));
}

/// Whether the verdict is a yes, whose poles must then give the mesh.
fn is_yes(draft: &Draft, verdict: &Verdict) -> bool {
    let Verdict::Laguerre(lifting) = verdict else { return false };
    assert!(slow::is_diagram_of(draft, lifting.poles()), "wrong poles: {lifting:?}");
    true
}

fn any_start(dice: &mut Dice, tessellation: &Tessellation) -> Start {
    let vertex = dice.pick(&tessellation.surface().vertices().collect::<Vec<_>>());
    let [above, below, offset] = [(); 3].map(|()| Int::from(dice.below(4) as i64 + 1));
    let parameters = Pole::new(dice.vector(3), offset).zip(Rational::new(above, below));
    let start = parameters.and_then(|(pole, fold)| Start::new(vertex, pole, fold));
    let start = start.expect("all three numbers are positive");
    show("start", format_args!("{start:?}"));
    start
}
