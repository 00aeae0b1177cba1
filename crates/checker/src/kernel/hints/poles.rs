//! The conditions under which poles are those of float circles (Lemma 29).

use num_bigint::BigInt;
use num_traits::Signed;
use rayon::prelude::*;

use super::ties;
use super::vertices::direction;
use crate::certificate::Plane;
use crate::given::{Circles, Points, Sites};
use crate::kernel::circles::Poles;
use crate::kernel::planes::have_one_radius;
use crate::kernel::trigonometry::Trigonometry;
use crate::kernel::vector::{Vector, dot, point_one_way, whole_numbers};
use crate::refusal::Refusal;

/// A cosine below `2^-COSINE_BITS` is refused. No double below a quarter turn has one.
const COSINE_BITS: u32 = 64;
/// Worked with beyond the grid's bits. A pole is up to `2^64` long, and the error of a cosine counts
/// up to `2^64` times in it, so this leaves the true pole known to `2^-28` steps.
const GUARD: u32 = 2 * COSINE_BITS + 32;
/// Poles are compared in steps that are this many bits finer than the grid's.
const FRACTION_BITS: u32 = 16;

/// The hinted poles, if they are those of the sites. Where all radii are equal, they may be those of
/// radius zero or of any other, which changes no region.
pub(crate) fn confirm<'a>(
    sites: &'a Sites,
    hint: &Circles<'a>,
    bits: Option<u32>,
) -> Result<Poles<'a>, Refusal> {
    let mut poles = Poles::new(hint, bits)?;
    let counts = sites.radii.iter().map(|radii| radii.0.len()).chain([sites.centres.len()]);
    if let Some(count) = { counts }.find(|&count| count != poles.count()) {
        return Err(Refusal::PoleTooFar(count.min(poles.count())));
    }
    let grid_bits = bits.filter(|_| !poles.are_exact()).unwrap_or(0);
    let trigonometry = Trigonometry::new(grid_bits + GUARD);
    let truth = Truth { sites, trigonometry: &trigonometry, bits: grid_bits + GUARD };
    let are_equal = sites.radii.iter().all(|(radii, _)| radii.iter().all(|&one| one == radii[0]));
    let is_its_pole = |(circle, plane): (usize, &Plane)| {
        if are_equal && circle == 0 && truth.cosine(0).is_none() {
            return false;
        }
        match poles.are_exact() {
            true => {
                are_equal
                    && is_along(sites, circle, plane)
                    && have_one_radius(plane, &poles.planes[0])
            }
            false => truth.is_near(circle, are_equal, plane).is_some(),
        }
    };
    let stray = poles.planes.par_iter().enumerate().position_first(|pole| !is_its_pole(pole));
    if let Some(circle) = stray {
        return Err(Refusal::PoleTooFar(circle));
    }
    if let Some((are_tied, _)) = &mut poles.rounded {
        *are_tied = Box::new(|circles| ties::are_tied(sites, circles));
    }
    Ok(poles)
}

/// Whether a plane's normal is exactly in the direction of a centre.
fn is_along(sites: &Sites, circle: usize, plane: &Plane) -> bool {
    let Points::Cartesian(centres) = &sites.centres else { return false };
    let [a, b, c, _] = plane.big().into_owned();
    whole_numbers(centres[circle]).is_some_and(|centre| point_one_way(&centre, &[a, b, c]))
}

/// The circles, to [`GUARD`] more bits than the grid has.
struct Truth<'a> {
    sites: &'a Sites,
    trigonometry: &'a Trigonometry,
    bits: u32,
}

impl Truth<'_> {
    /// Times `2^bits`, if it is well above zero.
    fn cosine(&self, circle: usize) -> Option<BigInt> {
        let Some((radii, unit)) = &self.sites.radii else {
            return Some(BigInt::from(1) << self.bits);
        };
        let [cosine, _] = self.trigonometry.cos_sin(radii[circle], *unit)?;
        (cosine >= BigInt::from(1) << (self.bits - COSINE_BITS)).then_some(cosine)
    }

    /// Each coordinate is off by under 2 steps of the grid.
    fn is_near(&self, circle: usize, as_a_point: bool, plane: &Plane) -> Option<()> {
        let centres =
            Some(&self.sites.centres).filter(|centres| !matches!(centres, Points::Planar(_)))?;
        let centre: Vector =
            direction((centres, circle), [0.0; 3], (self.trigonometry, self.bits))?;
        let cosine = if as_a_point { BigInt::from(1) << self.bits } else { self.cosine(circle)? };
        // The length and the cosine both come times `2^bits`.
        let below = (dot(&centre, &centre) << (2 * self.bits)).sqrt() * cosine;
        below.is_positive().then_some(())?;
        let shift = 2 * self.bits + (self.bits - GUARD) + FRACTION_BITS;
        let most = BigInt::from((2 << FRACTION_BITS) - 2);
        let is_near = |(truth, hinted): (BigInt, &BigInt)| {
            ((truth << shift) / &below - (hinted << FRACTION_BITS)).abs() <= most
        };
        centre.into_iter().zip(plane.big().iter()).all(is_near).then_some(())
    }
}
