//! Whether the poles of float circles are exactly equal, on a line or in a plane.
//!
//! No number of digits shows that, so it is decided from the form of the numbers.

use std::collections::HashMap;

use laguerre_exact_core::{CellId, Int};
use laguerre_float_front::Coordinates;

use super::sites::Sites;

/// Every double is a whole multiple of `2^-FINEST`.
const FINEST: u64 = 1074;

/// True only if the poles of two to four circles are affinely dependent.
///
/// For angles the test is complete. For Cartesian centres it finds the poles on a line or in a plane
/// through the centre of the sphere. Those are the only ties that put one pole between others:
/// cosines of different radii are independent over the algebraic numbers (Lindemann and
/// Weierstrass), so any other tie holds among circles of one radius, whose poles lie on a sphere.
pub(crate) fn are_tied(sites: Sites, circles: &[CellId]) -> bool {
    let radius = |circle: &CellId| sites.radii.map_or(0.0, |radii| radii[circle.index()]);
    let (points, in_degrees) = match sites.centres {
        Coordinates::Degrees(points) => (points, true),
        Coordinates::Radians(points) => (points, false),
        _ => {
            let rays: Vec<_> = circles.iter().map(|&circle| sites.direction(circle, 0)).collect();
            let crosses = || rays.iter().map(|ray| ray.cross(&rays[0]));
            let Some(normal) = crosses().find(|it| !it.is_zero()) else {
                return rays.len() > 2
                    || rays[0].dot(&rays[1]).sign().is_gt()
                        && radius(&circles[0]) == radius(&circles[1]);
            };
            return rays.len() > 3 && rays.iter().all(|ray| ray.dot(&normal).is_zero());
        }
    };
    // The commonest ties are on the equator or on one meridian.
    let at = |circle: &CellId| points[circle.index()];
    let shares = |axis: usize, value: f64| circles.iter().all(|circle| at(circle)[axis] == value);
    if circles.len() > 3 && (shares(1, 0.0) || shares(0, at(&circles[0])[0])) {
        return true;
    }
    // The plane's coefficients, each without a constant factor that all planes share.
    let plane = |circle: &CellId| {
        let [[cos_lon, sin_lon], [cos_lat, sin_lat]] =
            points[circle.index()].map(|angle| Waves::cos_sin(angle, in_degrees));
        let [cos_radius, _] = Waves::cos_sin(radius(circle), false);
        [cos_lat.times(&cos_lon), cos_lat.times(&sin_lon), sin_lat, cos_radius]
    };
    let planes: Vec<_> = circles.iter().map(plane).collect();
    let mut choices = (0..16_u32).filter(|axes| axes.count_ones() as usize == planes.len());
    choices.all(|axes| minor(&planes, axes).is_zero())
}

/// The determinant of the planes' coefficients at the places whose bits are set.
fn minor(planes: &[[Waves; 4]], axes: u32) -> Waves {
    let Some((first, others)) = planes.split_first() else {
        return Waves(vec![(1, [Int::ZERO, Int::ZERO])]);
    };
    let chosen = (0..4).filter(|axis| axes >> axis & 1 == 1);
    let terms = chosen.zip([1, -1, 1, -1]).flat_map(|(axis, sign)| {
        let product = first[axis].times(&minor(others, axes & !(1 << axis)));
        product.0.into_iter().map(move |(factor, angle)| (sign * factor, angle))
    });
    Waves(terms.collect())
}

/// A sum of terms `factor·exp(i·angle)`. Each angle is so many degrees plus so many radians, both in
/// steps of `2^-FINEST`.
struct Waves(Vec<(i64, [Int; 2])>);

impl Waves {
    /// `2·cos` and `2i·sin` of an angle.
    fn cos_sin(angle: f64, in_degrees: bool) -> [Self; 2] {
        let wave = |angle| {
            let steps = Int::from_f64_scaled(angle, FINEST.cast_signed());
            if in_degrees { [steps, Int::ZERO] } else { [Int::ZERO, steps] }
        };
        [1, -1].map(|sign| Self(vec![(1, wave(angle)), (sign, wave(-angle))]))
    }

    fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Self(pairs.map(|(a, b)| (a.0 * b.0, [0, 1].map(|k| &a.1[k] + &b.1[k]))).collect())
    }

    /// By Lindemann and Weierstrass, the terms with each number of radians must cancel apart. They
    /// are roots of unity of order `2^(FINEST + 3)·9·5`, and each is the product of three roots of
    /// those orders. Writing each of the three in its field's basis leaves no relation among them.
    fn is_zero(&self) -> bool {
        let rest = |value: &Int, modulus: &Int| {
            let rest = value - &(value / modulus * modulus);
            if rest.sign().is_lt() { rest + modulus } else { rest }
        };
        // A root of order `p^k` is a sum of powers below `p^k - p^(k-1)`.
        let basis = |steps: &Int, order: i128, stride: i128| {
            let power = rest(steps, &order.into()).to_i128().unwrap_or_default();
            match power < order - stride {
                true => vec![(1, power)],
                false => {
                    (power % stride..power).step_by(stride as usize).map(|it| (-1, it)).collect()
                }
            }
        };
        let half_turn = Int::ONE << (FINEST + 2);
        let mut sums = HashMap::new();
        for (factor, [degrees, radians]) in &self.0 {
            let twos = rest(degrees, &half_turn);
            let factor = if twos == rest(degrees, &(&half_turn << 1)) { *factor } else { -factor };
            for (first, nines) in basis(degrees, 9, 3) {
                for (second, fives) in basis(degrees, 5, 1) {
                    *sums.entry((radians, twos.clone(), nines, fives)).or_insert(0) +=
                        factor * first * second;
                }
            }
        }
        sums.values().all(|&sum| sum == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tied(centres: Coordinates, radii: &[f64]) -> bool {
        let circles: Vec<_> = (0..radii.len()).map(CellId::new).collect();
        are_tied(Sites::new(&centres, Some(radii)).unwrap(), &circles)
    }

    #[test]
    fn sums_of_roots_of_unity_vanish_only_when_they_should() {
        let sum = |degrees: &[f64]| {
            Waves(degrees.iter().flat_map(|&it| Waves::cos_sin(it, true)[0].0.clone()).collect())
        };
        assert!(sum(&[90.0]).is_zero() && sum(&[20.0, 100.0, 140.0]).is_zero());
        assert!(sum(&[0.1, 0.1]).times(&sum(&[1.5, 73.5, 145.5, 217.5, 289.5])).is_zero());
        for whole in 0..720 {
            assert_eq!(
                sum(&[f64::from(whole), 60.0]).is_zero(),
                [120, 240].contains(&(whole % 360))
            );
        }
        assert!(!sum(&[20.0, 100.0, 140.0_f64.next_up()]).is_zero());
    }

    #[test]
    fn centres_on_a_tilted_great_circle_are_tied_until_one_moves() {
        let radii = [0.1, 0.2, 0.3, 0.4];
        let with =
            |lat| Coordinates::Degrees(vec![[0.0, 0.0], [30.0, 20.0], [150.0, 20.0], [-30.0, lat]]);
        assert!(tied(with(-20.0), &radii) && !tied(with((-20.0_f64).next_up()), &radii));
        let with = |z| {
            Coordinates::Cartesian(vec![
                [1.0, -1.0, 0.0],
                [5.0, -4.0, -1.0],
                [0.0, 1.0, -1.0],
                [1.0, 2.0, z],
            ])
        };
        assert!(tied(with(-3.0), &radii) && !tied(with((-3.0_f64).next_up()), &radii));
    }

    #[test]
    fn circles_that_touch_at_one_point_have_their_poles_on_a_line() {
        let centres = || Coordinates::Radians(vec![[0.0, 0.1], [0.0, 0.2], [0.0, 0.7]]);
        assert!(
            tied(centres(), &[0.1, 0.2, 0.7]) && !tied(centres(), &[0.1, 0.2, 0.7_f64.next_up()])
        );
    }

    #[test]
    fn two_circles_are_tied_only_if_they_are_the_same() {
        let pair = |other| Coordinates::Cartesian(vec![[1.0, 2.0, 3.0], other]);
        assert!(tied(pair([3.0, 6.0, 9.0]), &[0.1, 0.1]));
        assert!(
            !tied(pair([3.0, 6.0, 9.0]), &[0.1, 0.2])
                && !tied(pair([-1.0, -2.0, -3.0]), &[0.1, 0.1])
        );
        let pair = |other| Coordinates::Degrees(vec![[180.0, 5.0], other]);
        assert!(tied(pair([-180.0, 5.0]), &[0.1, 0.1]) && !tied(pair([0.0, -5.0]), &[0.1, 0.1]));
    }
}
