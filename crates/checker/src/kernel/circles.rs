//! The circles of an audit, and the conditions under which the certificate's diagram is theirs.

use std::collections::HashMap;

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};
use rayon::prelude::*;

use super::regions::Regions;
use super::vector::dot;
use crate::certificate::{Contents, Plane, to_vector};
use crate::given::Circles;
use crate::refusal::Refusal;

/// The most bits to which a certificate may ask for float circles.
const MOST_BITS: u32 = 8192;

/// True only if the poles of two to four circles are affinely dependent.
pub(super) type Ties<'a> = Box<dyn Fn(&[usize]) -> bool + Sync + 'a>;

/// The poles of all circles, exact or on a grid.
pub(crate) struct Poles<'a> {
    pub(super) planes: Vec<Plane>,
    /// For poles on a grid: the test of their ties, and the bits of their longest coordinate.
    pub(super) rounded: Option<(Ties<'a>, u64)>,
}

impl<'a> Poles<'a> {
    pub fn new(circles: &Circles<'a>, bits: Option<u32>) -> Result<Self, Refusal> {
        match *circles {
            Circles::Planes(ref planes) => {
                if let Some(circle) = planes.iter().position(|plane| !plane[3].is_positive()) {
                    return Err(Refusal::PlaneMissesSphere(circle));
                }
                Ok(Self {
                    planes: planes.iter().cloned().map(Plane::from).collect(),
                    rounded: None,
                })
            }
            Circles::Floats(source) => {
                let bits = bits.filter(|bits| (64..=MOST_BITS).contains(bits));
                let bits = bits.ok_or(Refusal::RegionTooThin(0))?;
                let plane = |circle| {
                    let [a, b, c] = source.pole(circle, bits);
                    Plane::from([a, b, c, BigInt::from(1)])
                };
                let planes: Vec<_> = (0..source.count()).into_par_iter().map(plane).collect();
                let size = planes.iter().map(|plane| bits_of(&plane.big()[..3])).fold(0, u64::max);
                Ok(Self {
                    planes,
                    rounded: Some((Box::new(|circles| source.are_tied(circles)), size)),
                })
            }
        }
    }

    pub fn count(&self) -> usize {
        self.planes.len()
    }

    pub fn are_exact(&self) -> bool {
        self.rounded.is_none()
    }

    /// Lemma 15. Each circle is listed once, as an owner or as hidden, and the owners ascend. The
    /// result is their planes.
    pub fn are_all_listed(&self, proof: &Contents) -> Result<Vec<Plane>, Refusal> {
        let hidden = proof.hidden.iter().map(|hidden| hidden.0);
        let mut listed: Vec<_> = proof.owners.iter().copied().chain(hidden).collect();
        listed.sort_unstable();
        if !proof.owners.is_sorted() || !listed.into_iter().eq(0..self.count()) {
            return Err(Refusal::CircleList);
        }
        Ok(proof.owners.iter().map(|&circle| self.planes[circle].clone()).collect())
    }

    /// Lemma 16. The pole of each other circle is that of an earlier owner, or lies between those of
    /// two to four owners.
    pub fn others_are_hidden(&self, proof: &Contents) -> Result<(), Refusal> {
        let is_hidden = |(circle, around): &(usize, Vec<usize>)| {
            around.iter().all(|owner| proof.owners.binary_search(owner).is_ok())
                && match around[..] {
                    [first] => first < *circle,
                    _ => (2..=4).contains(&around.len()),
                }
                && self.are_tied(&[&around[..], &[*circle]].concat())
                && self.has_positive_weights(*circle, around)
        };
        let shown = proof.hidden.par_iter().find_first(|hidden| !is_hidden(hidden));
        shown.map_or(Ok(()), |hidden| Err(Refusal::NotHidden(hidden.0)))
    }

    /// Whether some poles are affinely dependent, as any five are.
    fn are_tied(&self, circles: &[usize]) -> bool {
        circles.len() > 4
            || match &self.rounded {
                Some((are_tied, _)) => are_tied(circles),
                None => choices(circles.len()).all(|axes| self.minor(circles, &axes).is_zero()),
            }
    }

    /// Cramer's rule on some coordinates: putting `circle` in the place of any one of `around` leaves
    /// the sign of their determinant as it is.
    ///
    /// On a grid the last coordinate is exactly 1, and it is always taken. Each of the at most 24
    /// terms of a determinant of `m` poles then has `m - 1 ≤ 3` other factors, below `2^(size + 1)`
    /// and off by under 2. So the whole is off by under `144·2^((size + 1)(m - 2))`.
    fn has_positive_weights(&self, circle: usize, around: &[usize]) -> bool {
        let doubt = match (&self.rounded, around.len() as u64) {
            (Some((_, size)), count @ 2..) => (size + 1) * (count - 2) + 8,
            _ => 0,
        };
        choices(around.len()).filter(|axes| axes.contains(&3)).any(|axes| {
            let sign = |circles: &[usize]| {
                let minor = self.minor(circles, &axes);
                if minor.bits() > doubt { minor.sign() } else { Sign::NoSign }
            };
            let whole = sign(around);
            let replaced = |k: usize| [&around[..k], &[circle], &around[k + 1..]].concat();
            whole != Sign::NoSign && (0..around.len()).all(|k| sign(&replaced(k)) == whole)
        })
    }

    /// The determinant of some planes' coefficients `[a, b, c, d]` at some places.
    fn minor(&self, circles: &[usize], axes: &[usize]) -> BigInt {
        let Some((&first, others)) = circles.split_first() else { return 1.into() };
        let plane = self.planes[first].big();
        let term = |k: usize| {
            let rest = self.minor(others, &[&axes[..k], &axes[k + 1..]].concat());
            &plane[axes[k]] * if k.is_multiple_of(2) { rest } else { -rest }
        };
        (0..axes.len()).map(term).sum()
    }

    /// Lemma 17. Each region of rounded poles has a unit vector at which its pole leads those of its
    /// neighbours by `2^(size/2 + 38)`, so that rounding has moved no corner or edge by a unit.
    ///
    /// A product of `n` bits is at least `2^(n - 1)`, and a vector of `n` bits is below `2^(n + 1)`.
    pub fn regions_are_steady(&self, regions: &Regions, proof: &Contents) -> Result<(), Refusal> {
        let Some((_, size)) = self.rounded else { return Ok(()) };
        let inner: HashMap<_, _> =
            proof.inner.iter().map(|(cell, point)| (*cell, to_vector(point))).collect();
        let is_steady = |cell: usize| {
            let [a, b, c, _] = regions.planes[cell].big().into_owned();
            let own = [a, b, c];
            let point = inner.get(&cell).unwrap_or(&own);
            let least = bits_of(point) + size / 2 + 40;
            let mut leads = regions.folds(cell).map(|fold| dot(&fold, point));
            leads.all(|lead| lead.is_positive() && lead.bits() >= least)
        };
        let thin = (0..regions.planes.len()).into_par_iter().find_first(|&cell| !is_steady(cell));
        thin.map_or(Ok(()), |cell| Err(Refusal::RegionTooThin(proof.owners[cell])))
    }
}

fn bits_of(vector: &[BigInt]) -> u64 {
    vector.iter().map(BigInt::bits).fold(0, u64::max)
}

/// The ways to choose this many of the four coefficients.
pub(super) fn choices(count: usize) -> impl Iterator<Item = Vec<usize>> {
    let chosen = |set: usize| (0..4).filter(|axis| set >> axis & 1 == 1).collect::<Vec<_>>();
    (0..16).map(chosen).filter(move |axes| axes.len() == count)
}
