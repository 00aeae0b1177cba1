//! Poles, their regions, and the true distance to a region, by brute force.

use num_bigint::BigInt;

use super::angle::{Angle, FINE_BITS};
use super::wide::{BITS, Wide, float};

/// Folds that are nearer to parallel than this, as a power of two, differ only by rounding.
const PARALLEL_BITS: usize = 200;
/// A point counts as in a region if it is outside by less than this, which is rounding.
const TOUCHING: f64 = 1e-70;

/// The point `top / bottom`, with `bottom` positive.
pub struct Pole {
    pub top: Wide,
    pub bottom: BigInt,
}

impl Pole {
    /// `p / (|p| cos r)`.
    pub fn of_circle(centre: Wide, radius: Angle) -> Self {
        let (top, [_, cosine]) = (Wide(centre.0.map(|x| x << FINE_BITS)), radius.sin_cos());
        let bottom = (top.dot(&top).sqrt() * cosine) >> FINE_BITS;
        Self { top, bottom }
    }

    /// Whether two exact poles are those of equal circles.
    pub fn is_as_long_as(&self, other: &Self) -> bool {
        let squared = |pole: &Self, by: &Self| pole.top.dot(&pole.top) * by.bottom.pow(2);
        squared(self, other) == squared(other, self)
    }

    /// The direction of `self - other`; `None` if they are equal as far as they are known.
    pub fn fold(&self, other: &Self) -> Option<Wide> {
        let ours = self.top.times(&other.bottom);
        let fold = ours.minus(&other.top.times(&self.bottom));
        fold.unit().filter(|_| fold.bits() + FINE_BITS - 100 > ours.bits())
    }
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

    /// The corners at which the boundary turns. The others lie anywhere along an edge, where the
    /// folds from two poles in a row are the same.
    pub fn sharp_corners(&self) -> Vec<Wide> {
        let is_sharp = |corner: &&Wide| {
            let mut through = self.folds.iter().filter(|fold| height(fold, corner) < TOUCHING);
            let Some(first) = through.next() else { return false };
            through.any(|fold| first.cross(fold).bits() + PARALLEL_BITS > 2 * BITS)
        };
        self.corners.iter().filter(is_sharp).cloned().collect()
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
