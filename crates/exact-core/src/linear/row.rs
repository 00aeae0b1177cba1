//! One sparse equation.

use crate::Int;

/// The non-zero coefficients of an equation, by ascending column. A positive factor is free.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row(Vec<(usize, Int)>);

impl Row {
    /// Adds up the terms that share a column, and divides out the common factor.
    pub fn new(terms: impl IntoIterator<Item = (usize, Int)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 = &kept.1 + &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        let common = terms.iter().fold(Int::ZERO, |common, term| {
            if common == Int::ONE { common } else { common.gcd(&term.1) }
        });
        if common != Int::ONE {
            terms.iter_mut().for_each(|term| term.1 = &term.1 / &common);
        }
        Self(terms)
    }

    pub fn terms(&self) -> &[(usize, Int)] {
        &self.0
    }

    pub fn get(&self, column: usize) -> Option<&Int> {
        self.0.binary_search_by_key(&column, |term| term.0).ok().map(|place| &self.0[place].1)
    }

    /// Clears `column` by adding a multiple of `pivot` to a positive multiple of this row.
    /// Does nothing unless both have that column.
    pub fn eliminate(&mut self, column: usize, pivot: &Self) {
        let Some((own, other)) = self.get(column).zip(pivot.get(column)) else { return };
        let common = if other.sign().is_lt() { -own.gcd(other) } else { own.gcd(other) };
        let (keep, add) = (other / &common, -(own / &common));
        let kept = self.0.iter().map(|(column, value)| (*column, value * &keep));
        *self =
            Self::new(kept.chain(pivot.0.iter().map(|(column, value)| (*column, value * &add))));
    }
}
