//! Circles as poles. The checker takes this step on trust, as it does the snap of a mesh.

use std::borrow::Cow;

use laguerre_checker::FloatCircles;
use laguerre_exact_core::{CellId, Pole};
use laguerre_formats::{Circles, Error};
use num_bigint::BigInt;

use super::sites::Sites;
use super::{rational, ties};
use crate::checker::to_big;

pub(crate) enum Source<'a> {
    /// The poles, perhaps all scaled by one factor.
    Exact(Cow<'a, [Pole]>),
    Irrational(Sites<'a>),
}

impl<'a> Source<'a> {
    pub fn of(circles: &'a Circles) -> Result<Self, Error> {
        match circles {
            Circles::Poles(poles) => Ok(Self::Exact(poles.into())),
            Circles::Sites { centres, radii } => {
                let sites = Sites::new(centres, radii.as_deref())?;
                let exact = sites.radii.is_none().then(|| rational::of_one_length(sites)).flatten();
                Ok(exact.map_or(Self::Irrational(sites), |poles| Self::Exact(poles.into())))
            }
        }
    }

    pub fn for_checker(&self) -> laguerre_checker::Circles<'_> {
        let plane = |pole: &Pole| {
            let [a, b, c] = &pole.numerator().0;
            [a, b, c, pole.denominator()].map(to_big)
        };
        match self {
            Self::Exact(poles) => {
                laguerre_checker::Circles::Planes(poles.iter().map(plane).collect())
            }
            Self::Irrational(sites) => laguerre_checker::Circles::Floats(sites),
        }
    }
}

impl FloatCircles for Sites<'_> {
    fn count(&self) -> usize {
        self.centres.len()
    }

    fn pole(&self, circle: usize, bits: u32) -> [BigInt; 3] {
        Sites::pole(*self, CellId::new(circle), bits.into()).0.each_ref().map(to_big)
    }

    fn are_tied(&self, circles: &[usize]) -> bool {
        ties::are_tied(*self, &circles.iter().copied().map(CellId::new).collect::<Vec<_>>())
    }
}
