//! The floats that proposals are made in: doubles, pairs of them, and floats of any precision.

use std::ops::{Add, Div, Mul, Sub};

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{
    LltRegularization, cholesky_in_place, cholesky_in_place_scratch,
};
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Accum, MatMut, Par};
use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{Deadline, Int};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Integer, Natural};

use super::front::eliminate_plainly;
use crate::snap::scaled_to_int;

/// A pivot below this counts as zero.
const LEAST_PIVOT: f64 = 1e-200;
/// A front of fewer rows is done before faer's kernels have got going.
const DENSE: usize = 20;

/// A float type. `bits` is the precision wanted, which only a [`Float`] heeds.
pub(crate) trait Real:
    Clone
    + Send
    + Sync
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
    fn is_zero(&self) -> bool;
    /// The inverse of a pivot. One that is not positive gets zero, which drops its unknown.
    fn inverse_or_zero(&self) -> Self;

    /// Eliminates the first `width` unknowns of a positive semidefinite matrix. `columns` are theirs,
    /// and become those of a [factor](super::front::Factor). `update` is the square of the others.
    /// Only lower triangles count. `None` if the deadline passes.
    fn eliminate(
        columns: &mut [Self],
        [height, width]: [usize; 2],
        update: &mut [Self],
        deadline: Deadline,
    ) -> Option<()> {
        eliminate_plainly(columns, [height, width], update, deadline)
    }

    /// `self - Σ a·b`.
    fn less_products(self, first: &[Self], second: &[Self]) -> Self {
        first.iter().zip(second).fold(self, |rest, (a, b)| rest - &(a.clone() * b))
    }

    fn power_of_two(exponent: i64, bits: u64) -> Self {
        Self::from_int_scaled(&Int::ONE, exponent, bits)
    }
}

impl Real for f64 {
    #[inline]
    fn of(value: f64, _: u64) -> Self {
        value
    }
    fn from_int_scaled(value: &Int, exponent: i64, _: u64) -> Self {
        value.to_f64_scaled(exponent)
    }
    fn to_int_scaled(&self, exponent: i64) -> Int {
        Int::from_f64_scaled(*self, exponent)
    }
    #[inline]
    fn rough(&self) -> f64 {
        *self
    }
    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
    #[inline]
    fn inverse_or_zero(&self) -> Self {
        if *self > LEAST_PIVOT { self.recip() } else { 0.0 }
    }

    fn eliminate(
        columns: &mut [Self],
        [height, width]: [usize; 2],
        update: &mut [Self],
        deadline: Deadline,
    ) -> Option<()> {
        if height < DENSE {
            return eliminate_plainly(columns, [height, width], update, deadline);
        }
        let panel = MatMut::from_column_major_slice_mut(columns, height, width);
        let (mut square, mut below) = panel.split_at_row_mut(width);
        let drop_unknown = LltRegularization {
            dynamic_regularization_delta: LEAST_PIVOT.recip(),
            dynamic_regularization_epsilon: LEAST_PIVOT,
        };
        let size = cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default());
        let mut scratch = MemBuffer::try_new(size).ok()?;
        let stack = MemStack::new(&mut scratch);
        cholesky_in_place(square.as_mut(), drop_unknown, Par::Seq, stack, Default::default())
            .ok()?;
        solve_lower_triangular_in_place(square.as_ref(), below.as_mut().transpose_mut(), Par::Seq);
        let update = MatMut::from_column_major_slice_mut(update, height - width, height - width);
        let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        let (left, right) = (below.as_ref(), below.as_ref().transpose());
        matmul(update, lower, Accum::Add, left, full, right, full, -1.0, Par::Seq);
        for (k, column) in columns.chunks_mut(height).enumerate() {
            let root = column[k];
            column[k] = (root * root).recip();
            column[k + 1..].iter_mut().for_each(|entry| *entry *= root);
        }
        Some(())
    }

    /// In several sums at once, since each addition has to wait for the last.
    #[inline]
    fn less_products(self, first: &[Self], second: &[Self]) -> Self {
        let ((a, a_rest), (b, b_rest)) = (first.as_chunks::<8>(), second.as_chunks::<8>());
        let mut sums = [0.0; 8];
        for (a, b) in a.iter().zip(b) {
            sums = std::array::from_fn(|k| sums[k] + a[k] * b[k]);
        }
        let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
        self - (sums.iter().sum::<f64>() + rest)
    }
}

/// The sum of two doubles. It has twice their digits, and is some thirty times as quick as a [`Float`].
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Twofold(f64, f64);

impl Twofold {
    /// The bits that its operations keep.
    pub const BITS: u64 = 102;
}

macro_rules! by_double {
    ($($name:ident $method:ident),*) => {$(
        impl $name<&Self> for Twofold {
            type Output = Self;
            #[inline]
            fn $method(self, other: &Self) -> Self {
                let [a, b] = [self, *other].map(|Self(high, low)| Double { high, low });
                let Double { high, low } = a.$method(b);
                Self(high, low)
            }
        }
    )*};
}
by_double!(Add add, Sub sub, Mul mul, Div div);

impl Real for Twofold {
    #[inline]
    fn of(value: f64, _: u64) -> Self {
        Self(value, 0.0)
    }
    fn from_int_scaled(value: &Int, exponent: i64, _: u64) -> Self {
        let high = value.to_f64_scaled(exponent);
        let rest = value - Int::from_f64_scaled(high, -exponent);
        Self(high, 0.0) + &Self(rest.to_f64_scaled(exponent), 0.0)
    }
    fn to_int_scaled(&self, exponent: i64) -> Int {
        self.0.to_int_scaled(exponent) + self.1.to_int_scaled(exponent)
    }
    #[inline]
    fn rough(&self) -> f64 {
        self.0
    }
    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }
    fn inverse_or_zero(&self) -> Self {
        if self.0 > LEAST_PIVOT { Self(1.0, 0.0) / self } else { Self(0.0, 0.0) }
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
    fn is_zero(&self) -> bool {
        *self == 0
    }
    fn inverse_or_zero(&self) -> Self {
        if *self > 0 { Self::from(1) / self } else { Self::from(0) }
    }
}
