//! The two kinds of float that proposals are made in: doubles, and floats of any precision.

use std::ops::{Add, Div, Mul, Sub};

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::LltRegularization;
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::cholesky::LltRef;
use faer::{Conj, MatMut, Par, Side};
use laguerre_exact_core::internal::room_for;
use laguerre_exact_core::{Deadline, Int};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Integer, Natural};

use super::Pattern;
use crate::snap::scaled_to_int;

/// Solves with one factorised matrix, in place; `None` if time or memory ran out.
type Solver<'a, T> = Option<Box<dyn Fn(&mut [T]) + 'a>>;

/// A float type. `bits` is the precision wanted, which a double ignores.
pub(crate) trait Real:
    Clone
    + PartialOrd
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    fn of(value: f64, bits: u64) -> Self;
    /// `value · 2^exponent`.
    fn from_int_scaled(value: &Int, exponent: i64, bits: u64) -> Self;
    /// `self · 2^exponent`, rounded; zero if that is not a number.
    fn to_int_scaled(&self, exponent: i64) -> Int;
    /// The nearest double.
    fn rough(&self) -> f64;
    /// Factorises a positive semidefinite matrix. A pivot that is not positive drops its unknown.
    fn factorise(pattern: &Pattern, values: Vec<Self>, deadline: Deadline) -> Solver<'_, Self>;

    fn power_of_two(exponent: i64, bits: u64) -> Self {
        Self::from_int_scaled(&Int::ONE, exponent, bits)
    }
}

impl Real for f64 {
    fn of(value: f64, _: u64) -> Self {
        value
    }
    fn from_int_scaled(value: &Int, exponent: i64, _: u64) -> Self {
        value.to_f64_scaled(exponent)
    }
    fn to_int_scaled(&self, exponent: i64) -> Int {
        Int::from_f64_scaled(*self, exponent)
    }
    fn rough(&self) -> f64 {
        *self
    }

    /// On one thread, so that the rounding does not depend on how many there are.
    fn factorise(pattern: &Pattern, values: Vec<Self>, deadline: Deadline) -> Solver<'_, Self> {
        let symbolic = pattern.analysis().filter(|_| !deadline.has_passed())?;
        room_for(8 * symbolic.len_val() as u64).ok()?;
        let mut factor = Vec::new();
        factor.try_reserve_exact(symbolic.len_val()).ok()?;
        factor.resize(symbolic.len_val(), 0.0);
        let size = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let mut scratch = MemBuffer::try_new(size).ok()?;
        let drop_unknown = LltRegularization {
            dynamic_regularization_delta: 1e200,
            dynamic_regularization_epsilon: 1e-200,
        };
        let matrix = SparseColMatRef::new(pattern.scalars(), &values);
        let stack = MemStack::new(&mut scratch);
        let (side, usual) = (Side::Lower, Default::default());
        symbolic
            .factorize_numeric_llt(&mut factor, matrix, side, drop_unknown, Par::Seq, stack, usual)
            .ok()?;
        Some(Box::new(move |right| {
            let mut scratch = MemBuffer::new(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
            let right = MatMut::from_column_major_slice_mut(right, symbolic.nrows(), 1);
            let stack = MemStack::new(&mut scratch);
            LltRef::new(symbolic, &factor).solve_in_place_with_conj(
                Conj::No,
                right,
                Par::Seq,
                stack,
            );
        }))
    }
}

impl Real for Float {
    fn of(value: f64, bits: u64) -> Self {
        Self::from_primitive_float_prec(value, bits).0
    }
    fn from_int_scaled(value: &Int, exponent: i64, bits: u64) -> Self {
        let value = Integer::from_sign_and_abs(
            value.sign().is_ge(),
            Natural::from_owned_limbs_asc(value.to_limbs()),
        );
        Self::from_integer_prec(value, bits).0 << exponent
    }
    fn to_int_scaled(&self, exponent: i64) -> Int {
        scaled_to_int(self, exponent)
    }
    fn rough(&self) -> f64 {
        f64::rounding_from(self, Nearest).0
    }

    /// `L·D·Lᵀ`, column by column.
    fn factorise(pattern: &Pattern, values: Vec<Self>, deadline: Deadline) -> Solver<'_, Self> {
        let shape = pattern.scalars();
        let mut columns: Vec<Vec<(usize, Self)>> = Vec::new();
        let mut pivots: Vec<Option<Self>> = Vec::new();
        // For each row, the earlier columns that have it, and where.
        let mut holders: Vec<Vec<(usize, usize)>> = vec![Vec::new(); shape.ncols()];
        let mut work: Vec<Option<Self>> = vec![None; shape.ncols()];
        for column in 0..shape.ncols() {
            (!deadline.has_passed()).then_some(())?;
            let mut rows: Vec<_> = shape.row_idx_of_col(column).collect();
            rows.iter()
                .zip(&values[shape.col_range(column)])
                .for_each(|(&row, value)| work[row] = Some(value.clone()));
            for (earlier, place) in std::mem::take(&mut holders[column]) {
                let factor = &columns[earlier][place].1 * pivots[earlier].as_ref()?;
                for (row, value) in &columns[earlier][place..] {
                    let term = value * &factor;
                    rows.extend(work[*row].is_none().then_some(*row));
                    work[*row] = Some(work[*row].take().map_or_else(|| -&term, |sum| sum - &term));
                }
            }
            rows.sort_unstable();
            let pivot = work[column].take().filter(|pivot| *pivot > 0);
            let entries: Vec<_> = rows
                .into_iter()
                .filter_map(|row| Some((row, work[row].take()? / pivot.as_ref()?)))
                .collect();
            entries
                .iter()
                .enumerate()
                .for_each(|(place, entry)| holders[entry.0].push((column, place)));
            columns.push(entries);
            pivots.push(pivot);
        }
        Some(Box::new(move |right| {
            for (column, entries) in columns.iter().enumerate() {
                for (row, value) in entries {
                    right[*row] -= value * &right[column];
                }
            }
            for (column, entries) in columns.iter().enumerate().rev() {
                let scaled =
                    pivots[column].as_ref().map_or(Self::from(0), |pivot| &right[column] / pivot);
                right[column] =
                    entries.iter().fold(scaled, |sum, (row, value)| sum - value * &right[*row]);
            }
        }))
    }
}
