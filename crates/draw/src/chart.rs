//! Projections of the sphere, or half of it, onto the unit disc.

use std::f64::consts::PI;

use laguerre::exact::Xyz;

use crate::region::Region;
use crate::sphere::{Frame, direction};

/// A point of the unit disc: right, then up.
pub(crate) type Point = [f64; 2];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Chart {
    /// The orthographic view of the half that faces the frame. The rim is the horizon.
    Hemisphere(Frame),
    /// Hammer's equal-area map, at half its width. The rim is the antimeridian, twice.
    Hammer,
}

/// Where an arc meets the rim, seen from before and from after.
pub(crate) struct Cut {
    pub before: Xyz,
    pub after: Xyz,
}

impl Chart {
    pub fn shows(&self, v: Xyz) -> bool {
        match self {
            Self::Hemisphere(frame) => v.dot(frame.out) >= 0.0,
            Self::Hammer => true,
        }
    }

    pub fn project(&self, v: Xyz) -> Point {
        match self {
            Self::Hemisphere(frame) => [v.dot(frame.right), v.dot(frame.up)],
            Self::Hammer => {
                let (sin, cos) = libm::sincos(libm::atan2(v.0[1], v.0[0]) / 2.0);
                let parallel = libm::hypot(v.0[0], v.0[1]);
                let divisor = (1.0 + parallel * cos).sqrt();
                [parallel * sin / divisor, v.0[2] / divisor]
            }
        }
    }

    /// Where the arc from `a` to `b`, at most a quarter circle, crosses the rim.
    pub fn cut(&self, a: Xyz, b: Xyz) -> Option<Cut> {
        let crossing = |from: f64, to: f64| direction(a * to.abs() + b * from.abs()).unwrap_or(a);
        match self {
            Self::Hemisphere(frame) => (self.shows(a) != self.shows(b)).then(|| {
                let at = crossing(a.dot(frame.out), b.dot(frame.out));
                Cut { before: at, after: at }
            }),
            // The sign of a zero `y` says which side of the map a point of the antimeridian is on.
            Self::Hammer if a.0[1].is_sign_negative() == b.0[1].is_sign_negative() => None,
            Self::Hammer => {
                let at = crossing(a.0[1], b.0[1]);
                let beside = |end: Xyz| Xyz([at.0[0], 0.0_f64.copysign(end.0[1]), at.0[2]]);
                (at.0[0] <= 0.0).then(|| Cut { before: beside(a), after: beside(b) })
            }
        }
    }

    /// The signed fraction of the disc that a cell fills, to within a quarter.
    ///
    /// A hemisphere shows the area ∫ max(h, 0) = ∫ h/2 + ∫ |h|/2, where h is the height towards
    /// the viewer. Putting 1/2 for |h| changes that by at most π/4, over any part of the sphere.
    pub fn share(&self, region: &Region) -> f64 {
        match self {
            Self::Hemisphere(frame) => {
                (region.moment.dot(frame.out) / 2.0 + region.area / 4.0) / PI
            }
            Self::Hammer => region.area / (4.0 * PI),
        }
    }
}
