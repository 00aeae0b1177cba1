//! Exact sums of sines and cosines of doubles, and the test of whether one is zero.

use std::collections::HashMap;
use std::iter::Sum;

use laguerre_exact_core::Int;

use crate::RadiusUnit;

/// Every double is a whole multiple of `2^-FINEST`.
const FINEST: u64 = 1074;

/// So many degrees plus so many radians.
#[derive(Clone)]
pub(super) struct Angle {
    /// In steps of `2^-FINEST`.
    degrees: Int,
    /// In steps of `2^-FINEST`, over the denominator that the units of length share.
    radians: Int,
}

impl Angle {
    const ZERO: Self = Self { degrees: Int::ZERO, radians: Int::ZERO };

    pub fn new(value: f64, unit: RadiusUnit) -> Self {
        let steps = Int::from_f64_scaled(value, FINEST.cast_signed());
        let Some([top, bottom]) = unit.as_fraction() else {
            return Self { degrees: steps, ..Self::ZERO };
        };
        let [_, shared] = RadiusUnit::Metres.as_fraction().expect("a metre is a fraction");
        assert!(shared.is_multiple_of(bottom), "{unit:?} has another denominator");
        let factor = i128::from(top) * i128::from(shared / bottom);
        Self { radians: steps * Int::from(factor), ..Self::ZERO }
    }

    fn plus(&self, other: &Self) -> Self {
        Self { degrees: &self.degrees + &other.degrees, radians: &self.radians + &other.radians }
    }

    fn negated(&self) -> Self {
        Self { degrees: -&self.degrees, radians: -&self.radians }
    }
}

/// A sum of terms `factor·exp(i·angle)`.
#[derive(Clone)]
pub(super) struct Waves(Vec<(Int, Angle)>);

impl Waves {
    pub fn whole(number: Int) -> Self {
        Self(vec![(number, Angle::ZERO)])
    }

    /// `2·cos` of an angle.
    pub fn cos(angle: Angle) -> Self {
        Self(vec![(Int::ONE, angle.negated()), (Int::ONE, angle)])
    }

    /// `2i·sin` of an angle.
    pub fn sin(angle: Angle) -> Self {
        Self(vec![(-Int::ONE, angle.negated()), (Int::ONE, angle)])
    }

    /// The root of a positive number, if that is a square times a divisor of 30.
    pub fn root(number: &Int) -> Option<Self> {
        let (whole, divisor) = [1, 2, 3, 5, 6, 10, 15, 30].into_iter().find_map(|divisor| {
            let whole = (number / &Int::from(divisor)).sqrt();
            (&whole * &whole * Int::from(divisor) == *number).then_some((whole, divisor))
        })?;
        // √2 = 2·cos 45°, √3 = 2·cos 30°, and √5 = 2·cos 36° + 2·cos 72°.
        let primes: [(i32, &[f64]); 3] = [(2, &[45.0]), (3, &[30.0]), (5, &[36.0, 72.0])];
        let factors = primes.iter().filter(|(prime, _)| divisor % prime == 0);
        Some(
            factors
                .fold(Self::whole(whole), |root, (_, degrees)| root.times(&Self::cosines(degrees))),
        )
    }

    /// The sum of `2·cos` of these angles.
    fn cosines(degrees: &[f64]) -> Self {
        degrees.iter().map(|&angle| Self::cos(Angle::new(angle, RadiusUnit::Degrees))).sum()
    }

    pub fn scaled(&self, scale: &Int) -> Self {
        Self(self.0.iter().map(|(factor, angle)| (factor * scale, angle.clone())).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        Self(pairs.map(|(a, b)| (&a.0 * &b.0, a.1.plus(&b.1))).collect())
    }

    /// By Lindemann and Weierstrass, the terms with each number of radians must cancel apart. They
    /// are roots of unity of order `2^(FINEST + 3)·9·5`, and each is the product of three roots of
    /// those orders. Writing each of the three in its field's basis leaves no relation among them.
    pub fn is_zero(&self) -> bool {
        let rest = |value: &Int, modulus: &Int| {
            let rest = value - &(value / modulus * modulus);
            if rest.sign().is_lt() { rest + modulus } else { rest }
        };
        // A root of order `p^k` is a sum of powers below `p^k - p^(k-1)`.
        let basis = |steps: &Int, order: i128, stride: i128| {
            let power = rest(steps, &order.into()).to_i128().unwrap_or_default();
            let lower = (power % stride..power).step_by(stride as usize);
            match power < order - stride {
                true => vec![(1, power)],
                false => lower.map(|lower| (-1, lower)).collect(),
            }
        };
        let half_turn = Int::ONE << (FINEST + 2);
        let mut sums = HashMap::new();
        for (factor, Angle { degrees, radians }) in &self.0 {
            let twos = rest(degrees, &half_turn);
            let sign = if twos == rest(degrees, &(&half_turn << 1)) { 1 } else { -1 };
            for (first, nines) in basis(degrees, 9, 3) {
                for (second, fives) in basis(degrees, 5, 1) {
                    let sum =
                        sums.entry((radians, twos.clone(), nines, fives)).or_insert(Int::ZERO);
                    *sum = &*sum + factor * Int::from(sign * first * second);
                }
            }
        }
        sums.values().all(Int::is_zero)
    }
}

impl Sum for Waves {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        Self(parts.flat_map(|part| part.0).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_roots_of_unity_vanish_only_when_they_should() {
        let sum = Waves::cosines;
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
    fn a_root_squares_to_its_number() {
        let has_root = |&number: &i32| {
            let Some(root) = Waves::root(&number.into()) else { return false };
            let difference = [root.times(&root), Waves::whole((-number).into())];
            assert!(difference.into_iter().sum::<Waves>().is_zero(), "{number}");
            true
        };
        let without: Vec<_> = (1..=32).filter(|number| !has_root(number)).collect();
        assert_eq!(without, [7, 11, 13, 14, 17, 19, 21, 22, 23, 26, 28, 29, 31]);
    }
}
