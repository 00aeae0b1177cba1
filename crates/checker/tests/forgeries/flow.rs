//! For each condition of the no for a part, a flow that breaks that one alone.

use laguerre_checker::Refusal::{BadTerm, FlowTooWeak, NotACell, NothingForced, Unbalanced};
use serde_json::json;

use crate::case::{Case, digits};

/// Its cells, its vector and its vertices.
pub type Term = ([usize; 2], [i64; 3], [usize; 3]);

/// The vertices of each cell of [`beside_octant`].
const FIRST: [usize; 3] = [0, 1, 2];
const SECOND: [usize; 3] = [3, 4, 5];
const THERE: Term = ([0, 1], [1, 1, 1], FIRST);
const BACK: Term = ([1, 0], [1, 1, 1], SECOND);
/// The same as `BACK`, in the pair of `THERE`.
const UNDONE: Term = ([0, 1], [-1, -1, -1], SECOND);
const NOTHING: Term = ([0, 1], [0; 3], FIRST);

impl Case {
    pub fn flow(&self, terms: &[Term]) -> Self {
        let term = |&(cells, vector, vertices): &Term| {
            let vector = digits(vector);
            json!({"cells": cells, "vector": vector, "vertices": vertices})
        };
        self.clone().with("flow", terms.iter().map(term).collect())
    }

    /// The flow rules out the first radius, and for this pair of cells not the second.
    fn reaches(&self, [enough, too_much]: [f64; 2], [from, to]: [usize; 2]) {
        assert_eq!(self.within(enough).answer(), Ok(false));
        assert_eq!(self.within(too_much).refusal(), FlowTooWeak(from, to));
    }
}

/// The first octant, and a second triangle.
fn beside_octant(second: [[i64; 3]; 3]) -> Case {
    let rays = [[[2, 0, 0], [0, 3, 0], [0, 0, 5]], second].concat();
    Case::part(&rays, json!([FIRST, SECOND]), "not-laguerre")
}

fn overlapping() -> Case {
    beside_octant([[4, 1, 1], [1, 4, 1], [1, 1, 4]]).flow(&[THERE, BACK])
}

/// Two cells that are part of a diagram, so that each flow for them is a forgery.
fn opposite() -> Case {
    beside_octant([[-2, 0, 0], [0, -3, 0], [0, 0, -5]])
}

#[test]
fn the_honest_flows_are_accepted() {
    let statement = overlapping().within(0.01).with("bound", json!(0.1)).outcome().unwrap();
    assert_eq!((statement.laguerre, statement.partial, statement.bound), (false, true, Some(0.1)));
    let turned = ([0, 1], [1, 1, 1], [1, 0, 2]);
    for flow in [&[THERE, BACK][..], &[turned, UNDONE], &[THERE, THERE, BACK, BACK]] {
        assert_eq!(overlapping().flow(flow).answer(), Ok(false));
        assert_eq!(overlapping().flow(flow).within(0.0).answer(), Ok(false));
    }
}

#[test]
fn a_cell_that_sends_more_than_it_receives() {
    assert_eq!(opposite().flow(&[THERE]).refusal(), Unbalanced(0));
    for axis in 0..3 {
        let mut more = THERE;
        more.1[axis] = 2;
        assert_eq!(overlapping().flow(&[more, BACK]).refusal(), Unbalanced(0));
    }
}

#[test]
fn a_flow_through_a_cell_that_is_none() {
    let far = usize::MAX;
    let flow = [([0, far], THERE.1, FIRST), ([far, 0], BACK.1, SECOND)];
    assert_eq!(overlapping().flow(&flow).refusal(), NotACell(far));
    let mut case = overlapping();
    case.rays.push([0; 3]);
    case.cells[1].push(6);
    assert_eq!(case.refusal(), NotACell(1));
}

#[test]
fn a_cell_that_sends_to_itself() {
    assert_eq!(opposite().flow(&[([0, 0], THERE.1, FIRST)]).refusal(), BadTerm(0, 0));
}

#[test]
fn a_weight_of_the_wrong_sign_for_its_cell() {
    for vertices in [FIRST, SECOND] {
        let case = opposite().flow(&[THERE, ([0, 1], UNDONE.1, vertices)]);
        assert_eq!(case.refusal(), BadTerm(0, 1));
        assert_eq!(case.within(0.01).refusal(), BadTerm(0, 1));
    }
    for axis in 0..3 {
        let (mut there, mut back) = (THERE, BACK);
        (there.1[axis], back.1[axis]) = (-1, -1);
        assert_eq!(overlapping().flow(&[there, back]).refusal(), BadTerm(0, 1));
    }
}

#[test]
fn a_vertex_of_neither_cell() {
    let mut case = overlapping();
    case.rays.extend([[1, 2, 3], [0; 3]]);
    let with_third = |vertex| case.flow(&[THERE, ([0, 1], [0; 3], [0, 1, vertex]), BACK]).answer();
    assert_eq!(with_third(5), Ok(false));
    for vertex in [6, 7, usize::MAX] {
        assert_eq!(with_third(vertex), Err(BadTerm(0, 1)));
    }
}

#[test]
fn shared_vertices_on_one_great_circle() {
    let mut case = beside_octant([[1, 1, 0], [0, 1, 0], [0, 0, -1]]);
    case.cells = vec![vec![0, 3, 1, 2], vec![0, 3, 1, 5]];
    for vertices in [[0, 3, 1], [0, 0, 1], [0, 1, 4]] {
        assert_eq!(case.flow(&[([0, 1], [0; 3], vertices)]).refusal(), BadTerm(0, 1));
    }
}

#[test]
fn a_flow_along_an_edge_on_which_cells_touch_or_no_flow() {
    let touching = beside_octant([[2, 1, 0], [1, 2, 0], [0, 0, -1]]);
    for [a, b, c] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
        let case = touching.flow(&[([0, 1], [1, 1, 0], [a, b, c]), ([1, 0], [1, 1, 0], SECOND)]);
        assert_eq!(case.refusal(), NothingForced);
        assert_eq!(case.within(0.0).refusal(), FlowTooWeak(0, 1));
    }
    assert_eq!(touching.refusal(), NothingForced);
    assert_eq!(touching.within(1e-9).refusal(), NothingForced);
}

#[test]
fn vertices_that_are_shared_only_nearly_or_as_opposites() {
    let same = beside_octant([[7, 0, 0], [0, 1, 0], [0, 0, 9]]).flow(&[NOTHING]);
    assert_eq!(same.answer(), Ok(false));
    let nearly = beside_octant([[7, 0, 0], [0, 1, 0], [0, 1, 1 << 60]]).flow(&[NOTHING]);
    for case in [nearly, opposite().flow(&[NOTHING])] {
        assert_eq!(case.refusal(), NothingForced);
        assert_eq!(case.within(1e-30).refusal(), FlowTooWeak(0, 1));
    }
}

/// Here `S = 3`, and no weight is needed.
#[test]
fn three_shared_vertices_that_may_be_near_one_great_circle() {
    let same = beside_octant([[7, 0, 0], [0, 1, 0], [0, 0, 9]]).flow(&[NOTHING]);
    same.reaches([0.3333, 0.3334], [0, 1]);
    same.reaches([5e-324, 1.0], [0, 1]);
}

/// The weaker pair has `S = C/M = 3.674`, and the other 3.
#[test]
fn a_radius_beyond_the_margin_of_one_pair_or_that_less_the_slack() {
    overlapping().reaches([0.1360, 0.1361], [1, 0]);
    overlapping().with_slack(0.1).reaches([0.0360, 0.0361], [1, 0]);
    assert_eq!(overlapping().within(0.1).with("bound", json!(0.15)).refusal(), FlowTooWeak(1, 0));
}

/// The first term has `M = 1`, `S = 3` and a cost of 3. The second costs 2.121.
#[test]
fn a_margin_that_does_not_pay_for_the_other_terms_of_its_pair() {
    overlapping().flow(&[THERE, UNDONE]).reaches([0.1231, 0.1232], [0, 1]);
}

/// With `M = 2`, `S = 3`, and costs of 8 and 5.657.
#[test]
fn a_margin_that_the_least_weight_does_not_give() {
    for vector in [[2, 3, 3], [3, 2, 3], [3, 3, 2]] {
        let flow = [([0, 1], vector, FIRST), ([0, 1], vector.map(|x| -x), SECOND)];
        overlapping().flow(&flow).reaches([0.1017, 0.1018], [0, 1]);
    }
}

#[test]
fn a_weak_term_that_leads_its_pair_or_stands_apart_from_it() {
    let strong = overlapping().flow(&[THERE, NOTHING, BACK]);
    assert_eq!(strong.within(0.1).answer(), Ok(false));
    for flow in [&[NOTHING, THERE, UNDONE], &[THERE, BACK, NOTHING]] {
        assert_eq!(overlapping().flow(flow).answer(), Ok(false));
        assert_eq!(overlapping().flow(flow).within(0.1).refusal(), FlowTooWeak(0, 1));
    }
}

/// Terms with one cell in common are not of one pair: their folds differ.
#[test]
fn a_weak_pair_beside_a_strong_one_of_the_same_cell() {
    let mut case = overlapping();
    case.cells.push(vec![0, 1, 3]);
    for (cells, vertices) in [([0, 2], FIRST), ([2, 1], SECOND)] {
        let weak = case.flow(&[THERE, (cells, [0; 3], vertices), BACK]).within(0.1);
        assert_eq!(weak.refusal(), FlowTooWeak(cells[0], cells[1]));
    }
}

/// Here `1/S = √(2/27)`, which lies between the two sums of bound and slack. Short rays try the
/// rounding of the roots, and long ones that of the quotient.
#[test]
fn a_margin_that_only_rounding_would_give() {
    for scale in [1, 1 << 50] {
        let rays = [[4, 1, 1], [1, 4, 1], [1, 1, 4]].map(|ray| ray.map(|x| x * scale));
        let case = Case::part(&rays, json!([FIRST, FIRST]), "not-laguerre").flow(&[NOTHING]);
        let answer = |slack| case.within(0.2721655269759086).with_slack(slack).answer();
        assert_eq!([5.484e-17, 5.49352681e-17].map(answer), [Ok(false), Err(FlowTooWeak(0, 1))]);
    }
}
