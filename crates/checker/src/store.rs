//! How millions of rays, planes and cells are held. There is no arithmetic here.

use std::borrow::Cow;
use std::ops::Index;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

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

/// Lists of numbers, one after another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lists {
    ends: Vec<usize>,
    items: Vec<usize>,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, list: usize) -> Option<&[usize]> {
        (list < self.len()).then(|| &self[list])
    }

    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.len()).map(|list| &self[list])
    }

    /// The number of items in all.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    /// Adds an item to the list that is open.
    pub fn push(&mut self, item: usize) {
        self.items.push(item);
    }

    pub fn close(&mut self) {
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
