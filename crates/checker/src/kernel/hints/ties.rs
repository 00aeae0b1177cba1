//! Whether the poles of float circles are exactly equal, on a line or in a plane (Lemma 30).
//!
//! No number of digits shows that. So the coefficients of their planes are written as sums of
//! terms `n·√m·exp(i·angle)`, and each determinant has to cancel term by term.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Euclid, Zero};

use crate::given::{AngleUnit, Points, Sites};
use crate::kernel::circles::choices;
use crate::kernel::trigonometry::EARTH;
use crate::kernel::vector::{FINEST_BIT, dot, scaled_exactly, whole_numbers};

/// The least polynomial of `exp(i·12°)`, from the constant up: `1 + x - x³ - x⁴ - x⁵ + x⁷ + x⁸`.
const TWELVE_DEGREES: [i8; 9] = [1, 1, 0, -1, -1, -1, 0, 1, 1];

/// True only if the poles of two to four circles are affinely dependent. Their numbers are finite.
pub(super) fn are_tied(sites: &Sites, circles: &[usize]) -> bool {
    let mut roots = Vec::new();
    let planes = circles.iter().map(|&circle| plane(sites, circle, &mut roots));
    planes
        .collect::<Option<Vec<_>>>()
        .is_some_and(|planes| choices(planes.len()).all(|axes| minor(&planes, &axes).vanishes()))
}

/// The coefficients of a circle's plane, times one factor for each plane and one for each place.
fn plane(sites: &Sites, circle: usize, roots: &mut Vec<BigInt>) -> Option<[Sum; 4]> {
    let cosine = match &sites.radii {
        Some((radii, unit)) => Sum::wave(radii[circle], *unit, 1),
        None => Sum::whole(1.into()),
    };
    let ([longitude, latitude], unit) = match &sites.centres {
        Points::Degrees(centres) => (centres[circle], AngleUnit::Degrees),
        Points::Radians(centres) => (centres[circle], AngleUnit::Radians),
        Points::Cartesian(centres) => {
            let centre = whole_numbers(centres[circle])?;
            let (length, scale) = root(dot(&centre, &centre), roots);
            let [x, y, z] = centre.map(|value| Sum::whole(value * &scale));
            return Some([x, y, z, length.times(&cosine)]);
        }
        _ => return None,
    };
    let [east, north] = [1, -1].map(|sign| Sum::wave(longitude, unit, sign));
    let [out, up] = [1, -1].map(|sign| Sum::wave(latitude, unit, sign));
    Some([out.times(&east), out.times(&north), up, cosine])
}

/// A sum that is `√square` times the positive number beside it. It uses one of the `roots` met so
/// far if it can, since terms with different ones are not allowed to cancel.
fn root(square: BigInt, roots: &mut Vec<BigInt>) -> (Sum, BigInt) {
    let wave = |degrees| Sum::wave(degrees, AngleUnit::Degrees, 1);
    // `√2 = 2·cos 45°`, `√3 = 2·cos 30°` and `√5 = 2·cos 36° + 2·cos 72°`.
    let surds = [(2, wave(45.0)), (3, wave(30.0)), (5, wave(36.0).plus(wave(72.0), 1))];
    roots.push(square.clone());
    for (number, known) in roots.iter().enumerate() {
        for free in [1, 2, 3, 5, 6, 10, 15, 30] {
            // `√square · known·free = √(square·known·free) · √known · √free`.
            let product: BigInt = &square * known * free;
            if product.sqrt().pow(2) == product {
                let sum = Sum([((number + 1, BigInt::ZERO, BigInt::ZERO), product.sqrt())].into());
                let factors = surds.iter().filter(|surd| free % surd.0 == 0);
                return (factors.fold(sum, |sum, surd| sum.times(&surd.1)), known * free);
            }
        }
    }
    unreachable!("the square times itself is a square")
}

/// The determinant of some planes' coefficients at some places.
fn minor(planes: &[[Sum; 4]], axes: &[usize]) -> Sum {
    let Some((first, others)) = planes.split_first() else { return Sum::whole(1.into()) };
    (0..axes.len()).fold(Sum::default(), |sum, k| {
        let rest = minor(others, &[&axes[..k], &axes[k + 1..]].concat());
        sum.plus(first[axes[k]].times(&rest), if k % 2 == 0 { 1 } else { -1 })
    })
}

/// The factor of each term, by its root, its radians and its degrees. A root has its number from 1,
/// and 0 is none. Degrees are in steps of `2^-FINEST_BIT`, and radians in those over [`EARTH`].
#[derive(Clone, Default)]
struct Sum(BTreeMap<(usize, BigInt, BigInt), BigInt>);

impl Sum {
    fn whole(value: BigInt) -> Self {
        Self([(Default::default(), value)].into())
    }

    /// `exp(i·angle) + sign·exp(-i·angle)`: twice the cosine, or `2i` times the sine.
    fn wave(angle: f64, unit: AngleUnit, sign: i8) -> Self {
        let term = |angle: f64| {
            let steps = scaled_exactly(angle, FINEST_BIT);
            let (radians, degrees) = match unit {
                AngleUnit::Degrees => (BigInt::ZERO, steps),
                AngleUnit::Radians => (steps * EARTH, BigInt::ZERO),
                AngleUnit::Metres => (steps * 10, BigInt::ZERO),
                AngleUnit::Kilometres => (steps * 10_000, BigInt::ZERO),
            };
            Self([((0, radians, degrees), 1.into())].into())
        };
        term(angle).plus(term(-angle), sign)
    }

    fn plus(mut self, other: Self, sign: i8) -> Self {
        for (term, factor) in other.0 {
            *self.0.entry(term).or_default() += factor * sign;
        }
        self.0.retain(|_, factor| !factor.is_zero());
        self
    }

    /// At most one of the two has roots, as only one coefficient of a plane has.
    fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (a, a_factor) in &self.0 {
            for (b, b_factor) in &other.0 {
                let term = (a.0 + b.0, &a.1 + &b.1, &a.2 + &b.2);
                *product.0.entry(term).or_default() += a_factor * b_factor;
            }
        }
        product
    }

    /// Terms whose angles differ by multiples of 12° make a polynomial in `exp(i·12°)`. Each of
    /// those has to be a multiple of [`TWELVE_DEGREES`].
    fn vanishes(&self) -> bool {
        let twelve = BigInt::from(12) << FINEST_BIT;
        let mut polynomials = BTreeMap::<_, [BigInt; 30]>::new();
        for ((root, radians, degrees), factor) in &self.0 {
            let (twelves, rest) = degrees.div_rem_euclid(&twelve);
            let power = usize::try_from(twelves.rem_euclid(&30.into())).unwrap_or_default();
            polynomials.entry((root, radians, rest)).or_default()[power] += factor;
        }
        polynomials.into_values().all(|mut factors| {
            for lowest in (0..factors.len() - 8).rev() {
                let leading = factors[lowest + 8].clone();
                for (factor, divisor) in factors[lowest..].iter_mut().zip(TWELVE_DEGREES) {
                    *factor -= &leading * divisor;
                }
            }
            factors.iter().all(BigInt::is_zero)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cosines(degrees: &[f64]) -> Sum {
        let wave = |&angle| Sum::wave(angle, AngleUnit::Degrees, 1);
        degrees.iter().map(wave).fold(Sum::default(), |sum, wave| sum.plus(wave, 1))
    }

    #[test]
    fn sums_of_cosines_vanish_only_where_they_do() {
        assert!(cosines(&[1.5, 73.5, 145.5, 217.5, 289.5]).vanishes());
        assert!(!cosines(&[20.0, 100.0, 140.0_f64.next_up()]).vanishes());
        for whole in (0..720).step_by(6) {
            assert_eq!(
                cosines(&[whole.into(), 60.0]).vanishes(),
                [120, 240].contains(&(whole % 360))
            );
        }
    }

    #[test]
    fn a_root_is_right_and_cancels_only_against_its_like() {
        for free in 1..32_u32 {
            let mut roots = vec![BigInt::from(1)];
            let (sum, scale) = root(BigInt::from(9 * free), &mut roots);
            // Only `√1` may be left out, and then the square has to be right.
            let is_plain = sum.0.keys().all(|term| term.0 == 1);
            let rest = [2, 3, 5].iter().fold(free, |rest, prime| {
                rest / u32::pow(*prime, (0..5).rfind(|&k| free % prime.pow(k) == 0).unwrap())
            });
            assert_eq!(is_plain, rest == 1, "{free}");
            let plain = Sum(sum
                .0
                .into_iter()
                .map(|(term, factor)| ((0, term.1, term.2), factor))
                .collect());
            let square = Sum::whole(scale.pow(2) * 9 * free);
            assert!(!is_plain || plain.times(&plain).plus(square, -1).vanishes(), "{free}");
        }
    }

    #[test]
    fn circles_in_radians_through_one_point_have_their_poles_on_a_line() {
        let with_last = |radius: f64| {
            let centres = Points::Radians(vec![[0.0, 0.1], [0.0, 0.2], [0.0, 0.7]]);
            are_tied(
                &Sites::new(centres, Some((vec![0.1, 0.2, radius], AngleUnit::Radians))),
                &[0, 1, 2],
            )
        };
        assert_eq!([0.7, 0.7_f64.next_up()].map(with_last), [true, false]);
        let [sine, cosine] =
            [-1, 1].map(|sign| move |angle| Sum::wave(angle, AngleUnit::Radians, sign));
        let product = sine(0.5).times(&sine(2.0));
        assert!(product.plus(cosine(2.5), -1).plus(cosine(1.5), 1).vanishes());
    }

    #[test]
    fn an_angle_keeps_its_unit() {
        use AngleUnit::{Degrees, Kilometres, Metres, Radians};
        let are_equal = |(a, first), (b, second)| {
            Sum::wave(a, first, 1).plus(Sum::wave(b, second, 1), -1).vanishes()
        };
        assert!(
            are_equal((1500.0, Metres), (1.5, Kilometres))
                && are_equal((31_855_044.0, Metres), (5.0, Radians))
        );
        assert!(
            !are_equal((1.0, Degrees), (1.0, Radians))
                && !are_equal((1.0, Metres), (1.0, Kilometres))
        );
    }
}
