//! Poles, their regions, and the true distance to a region, by brute force.

use num_bigint::BigInt;
use num_traits::Zero;

use super::wide::{BITS, Wide, fixed, float};

/// The bits to which the irrational pole of a site is known.
const POLE_BITS: usize = 2 * BITS;
/// A point counts as in a region if it is outside by less than this, which is rounding.
const TOUCHING: f64 = 1e-70;

/// The point `top / bottom`, with `bottom` positive.
pub struct Pole {
    pub top: Wide,
    pub bottom: BigInt,
}

impl Pole {
    /// `p / (|p| cos r)`.
    pub fn of_site(centre: [f64; 3], radius: f64) -> Self {
        let direction = Wide::direction(centre);
        let top = Wide(direction.0.map(|x| x << POLE_BITS));
        let bottom = (top.dot(&top).sqrt() * cosine(radius)) >> POLE_BITS;
        Self { top, bottom }
    }

    /// The direction of `self - other`; `None` if they are equal as far as they are known.
    pub fn fold(&self, other: &Self) -> Option<Wide> {
        let ours = self.top.times(&other.bottom);
        let fold = ours.minus(&other.top.times(&self.bottom));
        fold.unit().filter(|_| fold.bits() + POLE_BITS - 100 > ours.bits())
    }
}

/// The cosine times `2^POLE_BITS`, by its series.
fn cosine(angle: f64) -> BigInt {
    let square = fixed(angle, POLE_BITS as i64).pow(2) >> POLE_BITS;
    let (mut sum, mut term, mut k) = (BigInt::ZERO, BigInt::from(1) << POLE_BITS, 0_i64);
    while !term.is_zero() {
        sum += &term;
        k += 2;
        term = ((term * &square) >> POLE_BITS) / (k * (1 - k));
    }
    sum
}

/// Where one pole's product with a point is the largest. All its vectors are unit vectors.
pub struct Region {
    /// Each points into the region.
    pub folds: Vec<Wide>,
    pub corners: Vec<Wide>,
}

impl Region {
    pub fn new(pole: &Pole, all: &[Pole]) -> Self {
        let folds: Vec<_> = all.iter().filter_map(|other| pole.fold(other)).collect();
        let pairs =
            folds.iter().enumerate().flat_map(|(k, a)| folds[..k].iter().map(move |b| (a, b)));
        let meetings = pairs.filter_map(|(a, b)| a.cross(b).unit());
        let corners = meetings.flat_map(|point| [point.opposite(), point]).collect::<Vec<_>>();
        let mut region = Self { folds, corners: Vec::new() };
        region.corners = corners.into_iter().filter(|point| region.holds(point)).collect();
        region
    }

    fn holds(&self, point: &Wide) -> bool {
        self.folds.iter().all(|fold| height(fold, point) > -TOUCHING)
    }

    /// The angle from a point to the boundary if it is inside, and negative if it is not.
    pub fn depth(&self, point: &Wide) -> f64 {
        self.folds.iter().map(|fold| height(fold, point)).fold(1.0, f64::min).max(-1.0).asin()
    }

    /// The angle from a point to the nearest point of the region; infinite if that is empty.
    ///
    /// From outside, the nearest point is a corner or the foot of a perpendicular to a fold's circle.
    pub fn distance(&self, point: &Wide) -> f64 {
        if self.holds(point) {
            return 0.0;
        }
        let foot = |fold: &Wide| {
            // From the axis of a circle all its points are as near.
            let onto = |point: &Wide| fold.cross(point).cross(fold).unit();
            onto(point).or_else(|| onto(&Wide::direction([0.3, 0.7, 1.1])))
        };
        let beyond = self.folds.iter().filter(|fold| fold.side(point) < 0);
        let feet: Vec<_> = beyond.filter_map(foot).filter(|foot| self.holds(foot)).collect();
        feet.iter().chain(&self.corners).map(|near| point.angle(near)).fold(f64::INFINITY, f64::min)
    }
}

fn height(fold: &Wide, point: &Wide) -> f64 {
    float(&(fold.dot(point) >> BITS))
}
