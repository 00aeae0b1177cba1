//! How millions of rays, planes and cells are held. There is no arithmetic here.

use std::borrow::Cow;
use std::ops::Index;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rayon::prelude::*;

/// Below this many items a loop is not worth sharing among threads.
pub(crate) const GRAIN: usize = 256;

/// The integers of a ray or a plane. They are *short* if all are below `2^126` in magnitude, so that
/// a sum of three products of their differences fits in 256 bits.
#[derive(Clone, Debug)]
pub(crate) enum Row<const N: usize> {
    Short([[u8; 16]; N]),
    Long(Box<[BigInt; N]>),
}

impl<const N: usize> Row<N> {
    pub fn big(&self) -> Cow<'_, [BigInt; N]> {
        match self {
            Self::Short(bytes) => Cow::Owned(bytes.map(|it| i128::from_le_bytes(it).into())),
            Self::Long(long) => Cow::Borrowed(long),
        }
    }

    #[inline]
    pub fn short(&self) -> Option<[i128; N]> {
        let Self::Short(bytes) = self else { return None };
        Some(bytes.map(i128::from_le_bytes))
    }
}

impl<const N: usize> From<[i128; N]> for Row<N> {
    #[inline]
    fn from(values: [i128; N]) -> Self {
        match values.iter().all(|it| it.unsigned_abs() >> 126 == 0) {
            true => Self::Short(values.map(i128::to_le_bytes)),
            false => Self::Long(Box::new(values.map(BigInt::from))),
        }
    }
}

impl<const N: usize> From<[BigInt; N]> for Row<N> {
    fn from(values: [BigInt; N]) -> Self {
        match values.iter().all(|it| it.to_i128().is_some()) {
            true => values.map(|it| it.to_i128().unwrap_or_default()).into(),
            false => Self::Long(Box::new(values)),
        }
    }
}

/// Vectors of three integers.
#[derive(Clone, Debug, Default)]
pub struct Rays(pub(crate) Vec<Row<3>>);

impl Rays {
    /// `ray` gives each of `count` rays, in machine words if it fits.
    pub fn gathered(
        count: usize,
        ray: impl Fn(usize) -> Result<[i128; 3], [BigInt; 3]> + Sync,
    ) -> Self {
        let row = |number| ray(number).map_or_else(Row::from, Row::from);
        Self((0..count).into_par_iter().with_min_len(GRAIN).map(row).collect())
    }
}

/// The start and the end of each side of a ring.
pub(crate) fn sides(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Lists of numbers, one after another. Any iterator of lists can be collected into it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lists {
    ends: Vec<usize>,
    items: Vec<usize>,
}

impl Lists {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, list: usize) -> Option<&[usize]> {
        (list < self.len()).then(|| &self[list])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.len()).map(|list| &self[list])
    }

    /// The number of items in all.
    pub(crate) fn total(&self) -> usize {
        self.items.len()
    }

    /// Adds an item to the list that is open.
    pub(crate) fn push(&mut self, item: usize) {
        self.items.push(item);
    }

    pub(crate) fn close(&mut self) {
        self.ends.push(self.items.len());
    }
}

impl Index<usize> for Lists {
    type Output = [usize];

    #[inline]
    fn index(&self, list: usize) -> &[usize] {
        &self.items[list.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[list]]
    }
}

impl<List: IntoIterator<Item = usize>> FromIterator<List> for Lists {
    fn from_iter<I: IntoIterator<Item = List>>(lists: I) -> Self {
        let mut all = Self::default();
        for list in lists {
            all.items.extend(list);
            all.close();
        }
        all
    }
}
