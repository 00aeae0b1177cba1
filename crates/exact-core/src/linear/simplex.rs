//! The first phase of the simplex method, in integers.

use super::Row;
use crate::{Deadline, Int, Rational};

/// The two outcomes of Farkas' lemma for `A·x = b`, `x ≥ 0`.
pub(crate) enum Feasibility {
    /// Such an `x`.
    Solution(Vec<Rational>),
    /// A `y` with `yᵀA ≥ 0` and `yᵀb < 0`.
    Obstacle(Vec<Int>),
}

/// One equation: its terms and its right-hand side.
pub(crate) type Equation = (Vec<(usize, Int)>, Int);

/// Solves `A·x = b` in `unknowns` non-negative numbers; `None` only if the deadline passes.
///
/// It minimises the sum of one artificial unknown for each equation. Bland's rule chooses the
/// pivots, so it ends.
pub(crate) fn nonnegative_solution(
    equations: Vec<Equation>,
    unknowns: usize,
    deadline: Deadline,
) -> Option<Feasibility> {
    // Columns: the unknowns, the artificial ones, the right-hand side, the scale of the costs.
    let (right, scale) = (unknowns + equations.len(), unknowns + equations.len() + 1);
    let flipped: Vec<_> = equations.iter().map(|(_, value)| value.sign().is_lt()).collect();
    let mut costs = vec![(scale, Int::ONE)];
    let mut rows = Vec::new();
    for (place, (mut terms, value)) in equations.into_iter().enumerate() {
        terms.push((right, value));
        if flipped[place] {
            terms.iter_mut().for_each(|term| term.1 = -&term.1);
        }
        costs.extend(terms.iter().map(|(column, value)| (*column, -value)));
        rows.push(Row::new(terms.into_iter().chain([(unknowns + place, Int::ONE)])));
    }
    let mut costs = Row::new(costs);
    let mut basis: Vec<_> = (unknowns..right).collect();
    let entry = |row: &Row, column| row.get(column).cloned().unwrap_or_default();

    while let Some(&(column, _)) =
        costs.terms().iter().find(|term| term.0 < unknowns && term.1.sign().is_lt())
    {
        let limiting = (0..rows.len()).filter(|&place| entry(&rows[place], column).sign().is_gt());
        let leaving = limiting.min_by(|&a, &b| {
            let ratio =
                |top: usize, bottom: usize| entry(&rows[top], right) * entry(&rows[bottom], column);
            ratio(a, b).cmp(&ratio(b, a)).then(basis[a].cmp(&basis[b]))
        });
        let leaving = leaving.expect("a sum of non-negative numbers is bounded below");
        let pivot = std::mem::take(&mut rows[leaving]);
        for row in rows.iter_mut().chain([&mut costs]) {
            if deadline.has_passed() {
                return None;
            }
            row.eliminate(column, &pivot);
        }
        (rows[leaving], basis[leaving]) = (pivot, column);
    }

    if costs.get(right).is_some() {
        let multiplier = |(place, &flipped): (usize, &bool)| {
            let value = entry(&costs, unknowns + place) - entry(&costs, scale);
            if flipped { -value } else { value }
        };
        return Some(Feasibility::Obstacle(flipped.iter().enumerate().map(multiplier).collect()));
    }
    let mut solution = vec![Rational::from(Int::ZERO); unknowns];
    for (row, &column) in rows.iter().zip(&basis).filter(|(_, column)| **column < unknowns) {
        solution[column] = Rational::reduced(&entry(row, right), &entry(row, column));
    }
    Some(Feasibility::Solution(solution))
}
