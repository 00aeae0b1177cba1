//! Angles between float points and arcs, with bounds on their error.

use std::f64::consts::PI;

use laguerre_exact_core::{ROUNDOFF, Xyz};

/// The error of an angle between a vertex and a true one. The first is within `11u` of its
/// direction and `3.6u` of unit length, the second within `5.7u + 2^-64` of its unit vector. A
/// nearest point chosen by float chords can be `4u` off the nearest, and a product adds `3u`.
const ABSOLUTE_ERROR: f64 = 32.0 * ROUNDOFF;
/// Two lengths of `3.5u` each, the arc tangent, and the steps that apply the bounds.
const RELATIVE_ERROR: f64 = 16.0 * ROUNDOFF;
/// A determinant of unit vectors is off by under `64u`, and a vertex by `11u`.
const CLEARLY_BESIDE: f64 = 128.0 * ROUNDOFF;
/// Up to this many points are searched one by one.
const FEW: usize = 24;

/// Bounds on an angle in radians.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Angle {
    pub lower: f64,
    pub upper: f64,
}

impl Angle {
    /// From a point to nothing at all.
    pub const FARTHEST: Self = Self { lower: PI, upper: PI.next_up() };

    fn measured(angle: f64) -> Self {
        Self { lower: angle, upper: angle }.widened(ABSOLUTE_ERROR + RELATIVE_ERROR * angle)
    }

    pub fn between(a: Xyz, b: Xyz) -> Self {
        Self::measured(2.0 * libm::atan2((a - b).length(), (a + b).length()))
    }

    pub fn widened(self, by: f64) -> Self {
        Self { lower: (self.lower - by).next_down().max(0.0), upper: (self.upper + by).next_up() }
    }

    pub fn max(self, other: Self) -> Self {
        Self { lower: self.lower.max(other.lower), upper: self.upper.max(other.upper) }
    }

    pub fn min(self, other: Self) -> Self {
        Self { lower: self.lower.min(other.lower), upper: self.upper.min(other.upper) }
    }

    pub fn estimate(self) -> f64 {
        self.lower.midpoint(self.upper)
    }

    /// From a point to the arc that runs anticlockwise about `normal`, for under half a turn.
    pub fn to_arc(point: Xyz, [from, to]: [Xyz; 2], normal: Xyz) -> Self {
        let inside = normal.cross(from).dot(point).min(to.cross(normal).dot(point));
        let ends = Self::between(point, from).min(Self::between(point, to));
        let circle =
            Self::measured(libm::atan2(normal.dot(point).abs(), normal.cross(point).length()));
        match inside {
            _ if inside > CLEARLY_BESIDE => circle,
            _ if inside < -CLEARLY_BESIDE => ends,
            // A move of under four times the margin would put the point level with an end.
            _ => Self { lower: ends.widened(4.0 * CLEARLY_BESIDE).lower, ..ends },
        }
    }
}

/// Points sorted along the axis on which they spread most.
pub(super) struct Points {
    sorted: Vec<Xyz>,
    axis: usize,
}

impl Points {
    pub fn new(points: impl Iterator<Item = Xyz>) -> Self {
        let mut sorted: Vec<_> = points.collect();
        if sorted.len() <= FEW {
            return Self { sorted, axis: 0 };
        }
        let spread =
            |axis: &usize| sorted.iter().map(|it| (*it - sorted[0]).0[*axis].abs()).sum::<f64>();
        let axis = (0..3).max_by(|a, b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
        sorted.sort_unstable_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
        Self { sorted, axis }
    }

    /// The angle to the nearest of the points.
    pub fn reach(&self, point: Xyz) -> Angle {
        let (axis, few) = (self.axis, self.sorted.len() <= FEW);
        let split =
            if few { 0 } else { self.sorted.partition_point(|it| it.0[axis] < point.0[axis]) };
        let (below, above) = self.sorted.split_at(split);
        let (mut least, mut nearest) = (f64::INFINITY, None);
        for side in [&mut above.iter() as &mut dyn Iterator<Item = &Xyz>, &mut below.iter().rev()] {
            for &other in side {
                let offset = other - point;
                if !few && offset.0[axis].powi(2) >= least {
                    break;
                }
                if offset.dot(offset) < least {
                    (least, nearest) = (offset.dot(offset), Some(other));
                }
            }
        }
        let angle = nearest.map_or(Angle::FARTHEST, |nearest| Angle::between(point, nearest));
        // Near the opposite point, chords tell angles apart only to the root of their error.
        if least > 1.0 && nearest.is_some() { angle.widened(1e-7) } else { angle }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_equator(lon: f64) -> Xyz {
        Xyz([lon.cos(), lon.sin(), 0.0])
    }

    #[test]
    fn the_sweep_finds_the_nearest_point() {
        let spiral =
            |k: i32| (on_equator(k.into()) + Xyz([0.0, 0.0, f64::from(k % 7) / 9.0])).unit();
        let points = Points::new((0..300).map(spiral));
        for probe in (300..400).map(spiral) {
            let all = (0..300).map(|k| Angle::between(probe, spiral(k)));
            assert_eq!(points.reach(probe), all.fold(Angle::FARTHEST, Angle::min));
        }
    }

    #[test]
    fn a_point_is_measured_to_the_side_or_the_end_of_an_arc() {
        let (arc, north) = ([on_equator(0.0), on_equator(1.0)], Xyz([0.0, 0.0, 1.0]));
        let above = on_equator(0.5) * 0.25_f64.cos() + north * 0.25_f64.sin();
        for (point, angle) in [(above, 0.25), (on_equator(1.5), 0.5), (on_equator(1.0), 0.0)] {
            let Angle { lower, upper } = Angle::to_arc(point, arc, north);
            assert!(lower <= angle && angle <= upper && upper - lower < 1e-13);
        }
    }
}
