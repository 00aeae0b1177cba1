//! Whether cells are part of a diagram, by one linear programme over all pairs. It uses nothing from
//! the project's crates.

use std::iter;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// The entries of a column, by row.
type Column = Vec<(usize, BigInt)>;

/// Whether there are distinct poles with `(a_i - a_j)·v ≥ 0` for each vertex `v` of each cell `i`.
/// The vertices of each cell must span space.
///
/// Then `a_i ≠ a_j` just if that product is positive for the sum of cell `i`'s vertices. By Farkas's
/// lemma no poles serve just if these forms add up to nothing under weights that are not negative,
/// with a total of 1 on the sums. That total is row 0.
pub fn is_served(cells: &[Vec<[BigInt; 3]>]) -> bool {
    let mut columns = Vec::new();
    for (i, cell) in cells.iter().enumerate() {
        let sum = [0, 1, 2].map(|axis| cell.iter().map(|vertex| &vertex[axis]).sum());
        for j in (0..cells.len()).filter(|&j| j != i) {
            let form = |vertex: &[BigInt; 3]| -> Column {
                let entries = |(k, x): (usize, &BigInt)| [(3 * i + k, x.clone()), (3 * j + k, -x)];
                (1..).zip(vertex).flat_map(entries).collect()
            };
            columns.extend(cell.iter().map(form));
            columns.push(form(&sum).into_iter().chain([(0, BigInt::one())]).collect());
        }
    }
    !reaches_first_axis(&columns, 3 * cells.len() + 1)
}

/// Whether `(1, 0, …, 0)` is a combination of the columns with no negative weight.
///
/// This is the revised simplex method from a basis of artificial columns, with the inverse of the
/// basis in integers over `determinant`. The first column of the inverse is the solution, and the
/// lexicographic rule keeps it from cycling.
fn reaches_first_axis(columns: &[Column], rows: usize) -> bool {
    let unit = |row| (0..rows).map(|k| BigInt::from(u8::from(k == row))).collect::<Vec<_>>();
    let mut inverse: Vec<_> = (0..rows).map(unit).collect();
    let (mut determinant, mut artificial) = (BigInt::one(), vec![true; rows]);
    let times = |row: &[BigInt], column: &Column| -> BigInt {
        column.iter().map(|(k, entry)| &row[*k] * entry).sum()
    };
    loop {
        let price =
            |k| iter::zip(&inverse, &artificial).filter(|it| *it.1).map(|it| &it.0[k]).sum();
        let prices: Vec<BigInt> = (0..rows).map(price).collect();
        if prices[0].is_zero() {
            return true;
        }
        let best = columns.iter().max_by_key(|column| times(&prices, column));
        let Some(entering) = best.filter(|it| times(&prices, it).is_positive()) else {
            return false;
        };
        let steps: Vec<_> = inverse.iter().map(|row| times(row, entering)).collect();
        let leaving = (0..rows).filter(|&row| steps[row].is_positive()).min_by(|&a, &b| {
            let scaled = |row: usize, by| inverse[row].iter().map(move |entry| entry * by);
            scaled(a, &steps[b]).cmp(scaled(b, &steps[a]))
        });
        let leaving = leaving.expect("the artificial weights cannot fall for ever");
        let pivot = inverse[leaving].clone();
        for row in (0..rows).filter(|&row| row != leaving) {
            for (entry, other) in inverse[row].iter_mut().zip(&pivot) {
                *entry = (&*entry * &steps[leaving] - other * &steps[row]) / &determinant;
            }
        }
        (determinant, artificial[leaving]) = (steps[leaving].clone(), false);
    }
}
