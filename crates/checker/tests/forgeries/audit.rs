//! For each condition of an audit, a certificate that breaks that one alone.

use laguerre_checker::{Circles, FloatCircles, Refusal, Statement, verify_audit};
use num_bigint::BigInt;
use serde_json::{Value, json};

use crate::case::{CORNERS, Case, PLANES, faces};
use crate::near_tetrahedron;
use crate::whole_cells::{HALVES, LUNES, halves, lunes, swung};

/// The certificate of a yes, made into that of a match with its planes.
pub fn audited(case: Case) -> Case {
    let owners: Vec<_> = (0..case.cells.len()).collect();
    case.with("format", json!("laguerre-audit/1"))
        .with("verdict", json!("matches"))
        .with("planes", json!([]))
        .with("owners", json!(owners))
}

pub fn matching() -> Case {
    audited(near_tetrahedron())
}

pub fn exactly() -> Case {
    Case { rays: CORNERS.to_vec(), ..matching().with("within", Value::Null) }
}

impl Case {
    pub fn against(&self, planes: &[[i64; 4]]) -> Result<Statement, Refusal> {
        let circles = Circles::Planes(planes.iter().map(|it| it.map(Into::into)).collect());
        self.on_mesh(self.mesh(), |mesh, proof| verify_audit(mesh, &circles, proof))
    }

    pub fn against_floats(&self, circles: &Floats) -> Result<Statement, Refusal> {
        let case = self.clone().with("bits", json!(120));
        case.on_mesh(case.mesh(), |mesh, proof| {
            verify_audit(mesh, &Circles::Floats(circles), proof)
        })
    }

    /// Whether it is proved to differ by this fault.
    pub fn has(&self, planes: &[[i64; 4]], fault: Value) -> bool {
        let case = self.clone().with("verdict", json!("differs")).with("fault", fault);
        let outcome = case.against(planes).map(|statement| statement.laguerre);
        assert!([Ok(false), Err(Refusal::NoSuchFault)].contains(&outcome), "{outcome:?}");
        outcome.is_ok()
    }
}

/// Poles that are whole numbers plus a few steps of the grid.
pub struct Floats {
    poles: Vec<([i64; 3], [i64; 3])>,
    tied: bool,
}

impl Floats {
    pub fn tetrahedron() -> Self {
        Self { poles: PLANES.map(|[a, b, c, _]| ([a, b, c], [0; 3])).to_vec(), tied: false }
    }

    fn and(mut self, whole: [i64; 3], steps: [i64; 3]) -> Self {
        self.poles.push((whole, steps));
        self
    }
}

impl FloatCircles for Floats {
    fn count(&self) -> usize {
        self.poles.len()
    }

    fn pole(&self, circle: usize, bits: u32) -> [BigInt; 3] {
        let (whole, steps) = self.poles[circle];
        [0, 1, 2].map(|axis| (BigInt::from(whole[axis]) << bits) + steps[axis])
    }

    fn are_tied(&self, _: &[usize]) -> bool {
        self.tied
    }
}

/// The tetrahedron's planes and a fifth, said to lie between these.
fn with_fifth(plane: [i64; 4], around: &[usize]) -> Result<Statement, Refusal> {
    matching().with("hidden", json!([[4, around]])).against(&[&PLANES[..], &[plane]].concat())
}

#[test]
fn the_honest_matches_are_accepted() {
    assert!(matching().against(&PLANES).unwrap().laguerre);
    assert_eq!(exactly().against(&PLANES).unwrap().within, None);
    assert!(matching().against_floats(&Floats::tetrahedron()).is_ok());
    assert!(with_fifth([0, 0, 0, 1], &[0, 1, 2, 3]).is_ok());
    assert!(with_fifth([1, 1, 1, 3], &[0, 1, 2]).is_ok());
    assert!(with_fifth([1, 0, 0, 1], &[0, 1]).is_ok());
    assert!(with_fifth([2, 2, -2, 2], &[0]).is_ok());
}

#[test]
fn the_proof_of_a_check_for_that_of_an_audit_and_the_other_way_round() {
    assert_eq!(near_tetrahedron().against(&PLANES), Err(Refusal::NotAnAudit));
    assert_eq!(matching().planes(&PLANES).refusal(), Refusal::NeedsCircles);
}

#[test]
fn planes_of_its_own_in_place_of_the_circles() {
    let turned = PLANES.map(|[a, b, c, d]| [100 * a + b, 100 * b - a, 100 * c, d]);
    assert_eq!(matching().planes(&PLANES).against(&turned), Err(Refusal::MeshCornerTooFar(0)));
    let negated = PLANES.map(|plane| plane.map(|x| -x));
    assert_eq!(matching().against(&negated), Err(Refusal::PlaneMissesSphere(0)));
}

#[test]
fn a_circle_that_is_left_out_listed_twice_or_out_of_order() {
    let five = [&PLANES[..], &[[9, 0, 0, 1]]].concat();
    assert_eq!(matching().against(&five), Err(Refusal::CircleList));
    assert_eq!(
        matching().with("hidden", json!([[3, [0]]])).against(&five),
        Err(Refusal::CircleList)
    );
    let swapped = [PLANES[1], PLANES[0], PLANES[2], PLANES[3]];
    assert_eq!(
        matching().with("owners", json!([1, 0, 2, 3])).against(&swapped),
        Err(Refusal::CircleList)
    );
}

#[test]
fn a_diagram_that_is_not_that_of_the_circles() {
    let diagram = json!({"corners": [], "rays": CORNERS.map(|ray| ray.map(|x| x.to_string())), "cells": faces()});
    let mut planes = PLANES;
    planes[0][0] = 2;
    assert!(matches!(
        matching().with("diagram", diagram).against(&planes),
        Err(Refusal::PlanesMissEdge(..))
    ));
}

#[test]
fn a_circle_with_a_cell_passed_off_as_hidden() {
    let refused = Err(Refusal::NotHidden(4));
    assert_eq!(with_fifth([1001, 1001, 1001, 3000], &[0, 1, 2, 3]), refused);
    assert_eq!(with_fifth([1001, 1001, 1001, 3000], &[0, 1, 2]), refused);
    assert_eq!(with_fifth([1, 2, -2, 1], &[0, 1]), refused);
    assert_eq!(with_fifth([2, 2, -2, 1], &[0]), refused);
    assert_eq!(with_fifth([9, 0, 0, 1], &[4]), refused);
    assert_eq!(with_fifth([9, 0, 0, 1], &[]), refused);
}

#[test]
fn two_circles_that_hide_behind_each_other() {
    let six = [&PLANES[..], &[[9, 0, 0, 1]; 2]].concat();
    let case = matching().with("hidden", json!([[5, [4]], [4, [5]]]));
    assert_eq!(case.against(&six), Err(Refusal::NotHidden(5)));
}

#[test]
fn a_later_copy_that_takes_the_place_of_the_first() {
    let case = matching().with("owners", json!([1, 2, 3, 4])).with("hidden", json!([[0, [4]]]));
    assert_eq!(case.against(&[&PLANES[3..], &PLANES].concat()), Err(Refusal::NotHidden(0)));
}

#[test]
fn a_float_circle_that_is_hidden_only_by_its_rounding() {
    let hidden = |around: &[usize], circles: Floats| {
        matching().with("hidden", json!([[4, around]])).against_floats(&circles).map(drop)
    };
    let inside_by = |steps: i64| Floats::tetrahedron().and([1, 0, 0], [-steps, 0, 0]);
    assert_eq!(hidden(&[0, 1, 2, 3], inside_by(1 << 20)), Ok(()));
    assert_eq!(hidden(&[0, 1, 2, 3], inside_by(1)), Err(Refusal::NotHidden(4)));
    // The least minor is `steps·2^242`, and Lemma 16 asks for `2^252`.
    assert_eq!(
        [1023, 1024].map(|steps| hidden(&[0, 1, 2, 3], inside_by(steps)).is_ok()),
        [false, true]
    );
    assert_eq!(hidden(&[0, 1], inside_by(0)), Err(Refusal::NotHidden(4)));
    assert_eq!(hidden(&[0, 1], Floats { tied: true, ..inside_by(0) }), Ok(()));
}

#[test]
fn poles_with_too_few_bits_or_an_inner_point_that_is_none() {
    let (circles, thin) = (Floats::tetrahedron(), Err(Refusal::RegionTooThin(0)));
    let with_bits = |bits: Value| {
        let case = matching().with("bits", bits);
        verify_audit(&case.mesh(), &Circles::Floats(&circles), &case.parsed()).map(drop)
    };
    assert_eq!(
        [json!(64), Value::Null, json!(1 << 30)].map(with_bits),
        [(); 3].map(|()| thin.clone())
    );
    let with_inner =
        |point| matching().with("inner", json!([[0, point]])).against_floats(&circles).map(drop);
    assert_eq!(with_inner(["1", "1", "0"]), Ok(()));
    assert_eq!(with_inner(["1", "0", "0"]), thin);
    assert_eq!(with_inner(["-1", "-1", "1"]), thin);
}

#[test]
fn cells_that_do_not_answer_to_the_circles() {
    let (planes, proof) =
        ([&PLANES[..], &PLANES[..1]].concat(), matching().with("hidden", json!([[4, [0]]])));
    let with_cells = |order: &[usize]| {
        let cell = |&k: &usize| proof.cells.get(k).cloned().unwrap_or_default();
        let case = Case { cells: order.iter().map(cell).collect(), ..proof.clone() };
        let paired = case.against(&planes);
        assert_eq!(case.has(&planes, json!({"kind": "unpaired"})), paired.is_err());
        paired.map(drop)
    };
    for honest in [&[0, 1, 2, 3][..], &[0, 1, 2, 3, 9], &[9, 1, 2, 3, 0]] {
        assert_eq!(with_cells(honest), Ok(()));
    }
    for forged in [&[0, 1, 2][..], &[0, 1, 2, 9], &[0, 1, 2, 3, 0], &[0, 1, 2, 3, 9, 9]] {
        assert_eq!(with_cells(forged), Err(Refusal::CellsUnpaired));
    }
}

#[test]
fn an_exact_match_of_what_is_not_exact() {
    assert_eq!(Case { slack: 1e-15, ..exactly() }.against(&PLANES), Err(Refusal::NotExact));
    assert_eq!(exactly().against_floats(&Floats::tetrahedron()), Err(Refusal::NotExact));
    assert!(matches!(
        matching().with("bound", json!(0.0)).against(&PLANES),
        Err(Refusal::PlanesMissEdge(..))
    ));
}

#[test]
fn a_match_that_breaks_a_condition_of_the_yes() {
    let refusal = |case: Case, planes: &[[i64; 4]]| case.against(planes).unwrap_err();
    assert_eq!(
        refusal(matching().with("within", json!(4.7e-4)), &PLANES),
        Refusal::MeshCornerTooFar(1)
    );
    assert_eq!(refusal(matching().subdivided(&[[1000, 1, -1]]), &PLANES), Refusal::PointOffEdge(4));
    assert_eq!(refusal(audited(swung(1, 1000)), &HALVES), Refusal::EdgeStrays(0, 1));
    assert_eq!(refusal(sliver(), &HALVES), Refusal::NotRoundOnce);
    assert_eq!(refusal(audited(lunes(-1)), &LUNES), Refusal::InsideOut);
    assert!(matches!(refusal(open(), &PLANES), Refusal::NotClosed(_)));
}

fn sliver() -> Case {
    audited(halves(&[[1, 0, 0], [0, 1, 0], [10_000_000, 10_000_000, 1]]))
}

fn open() -> Case {
    let mut open = matching();
    open.rays.push(CORNERS[0]);
    open.cells[0][0] = 4;
    open
}

#[test]
fn a_fault_of_a_corner_that_is_within_the_radius_or_the_snap() {
    let faults = [
        json!({"kind": "corner", "cell": 1, "vertex": 3}),
        json!({"kind": "lacking-corner", "cell": 1, "corner": 3}),
        json!({"kind": "loose-corner", "cell": 1, "corner": 3}),
        json!({"kind": "loose-vertex", "cell": 1, "vertex": 3}),
    ];
    let mut moved = matching();
    moved.rays[3] = [-1000, -1000, 999];
    let (matching, strict) = (|| moved.clone(), moved.clone().with("within", json!(1e-4)));
    for fault in faults {
        assert!(strict.has(&PLANES, fault.clone()), "{fault}");
        assert!(!matching().has(&PLANES, fault.clone()), "{fault}");
        assert!(!Case { slack: 4e-4, ..strict.clone() }.has(&PLANES, fault.clone()), "{fault}");

        // Cell 0 does not have that vertex, and so is far from it.
        for cell in [0, 4, 99] {
            let mut foreign = fault.clone();
            foreign["cell"] = json!(cell);
            assert!(!matching().has(&PLANES, foreign), "{fault}");
        }
    }
}

#[test]
fn a_point_on_an_edge_passed_off_as_a_corner_and_the_other_way_round() {
    let (straight, bent) =
        (matching().subdivided(&[[1, 0, 0]]), matching().subdivided(&[[100, 1, -1]]));
    assert!(!straight.has(&PLANES, json!({"kind": "corner", "cell": 0, "vertex": 4})));
    assert!(
        !audited(lunes(1)).has(&LUNES, json!({"kind": "lacking-corner", "cell": 0, "corner": 2}))
    );
    assert!(bent.has(&PLANES, json!({"kind": "point", "vertex": 4})));
    for vertex in [4, 0, 99] {
        assert!(!straight.has(&PLANES, json!({"kind": "point", "vertex": vertex})));
    }
}

#[test]
fn a_fault_of_an_edge_that_is_within_twice_the_radius_or_may_be() {
    let fault = json!({"kind": "edge", "cell": 1, "ends": [0, 1]});
    let off_by = |z| audited(swung(100_000_000, z));
    assert!(off_by(201).has(&HALVES, fault.clone()));
    assert!(!off_by(199).has(&HALVES, fault.clone()));
    // This one is inside by 3e-18 rad, far less than fixed point can be sure of.
    assert!(!off_by(200).has(&HALVES, fault.clone()));
    assert!(!Case { slack: 1e-13, ..off_by(201) }.has(&HALVES, fault));
    assert!(!off_by(201).has(&HALVES, json!({"kind": "edge", "cell": 0, "ends": [0, 1]})));
    assert!(!matching().has(&PLANES, json!({"kind": "edge", "cell": 3, "ends": [0, 1]})));
}

#[test]
fn a_fault_of_the_whole_mesh_that_is_not_there() {
    let [cover, inexact] = ["cover", "inexact"].map(|kind| json!({"kind": kind}));
    assert!(sliver().has(&HALVES, cover.clone()) && !matching().has(&PLANES, cover));
    let moved = matching().with("within", Value::Null);
    assert!(moved.has(&PLANES, inexact.clone()) && !exactly().has(&PLANES, inexact.clone()));
    assert!(!matching().has(&PLANES, inexact.clone()));
    assert!(!Case { slack: 1e-3, ..moved }.has(&PLANES, inexact));
    assert!(!matching().has(&PLANES, Value::Null));
}

/// Fixed point cannot tell where the middle of such an edge is.
#[test]
fn a_fault_of_an_edge_of_almost_no_length() {
    let case = matching().subdivided(&[[i64::MAX, 1, 1], [1, 0, 0]]);
    assert!(!case.has(&PLANES, json!({"kind": "edge", "cell": 0, "ends": [4, 5]})));
}
