//! Circles as poles. The checker takes them as hints, and holds them against the circles.

use std::borrow::Cow;

use laguerre_exact_core::Pole;
use laguerre_formats::{AsCircles, Circles, Error};

use super::rational;
use super::sites::Sites;

pub(crate) enum Source<'a> {
    /// The poles, perhaps all scaled by one factor.
    Exact(Cow<'a, [Pole]>),
    Irrational(Sites<'a>),
}

impl<'a> Source<'a> {
    pub fn of(circles: &'a dyn AsCircles) -> Result<Self, Error> {
        match circles.as_circles() {
            Circles::Poles(poles) => Ok(Self::Exact(poles.into())),
            Circles::Sites { centres, .. } => {
                let sites = Sites::new(centres, circles.given_radii())?;
                let exact = sites.radii.is_none().then(|| rational::of_one_length(sites)).flatten();
                Ok(exact.map_or(Self::Irrational(sites), |poles| Self::Exact(poles.into())))
            }
        }
    }
}
