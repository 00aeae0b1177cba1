//! Sines and cosines of doubles, in their own unit, to any number of bits (Lemma 25).

use num_bigint::BigInt;
use num_traits::Zero;

use super::vector::{FINEST_BIT, scaled_exactly};
use crate::given::AngleUnit;

/// The Earth's radius, in tenths of a metre.
pub(crate) const EARTH: u32 = 63_710_088;

/// Worked with beyond the bits that are wanted. All errors together stay under `2^22` of these units.
const GUARD: u32 = 32;
/// An angle is below `2^1024`, so π needs that many more bits to take its whole turns off. The rest
/// covers the error of π.
const TURN_BITS: u32 = 1024 + 32;
/// The series is summed for the angle over `2^HALVINGS`, where it needs few terms.
const HALVINGS: u32 = 8;

/// Good for up to 16,000 bits.
pub(crate) struct Trigonometry {
    /// Those that are wanted, and the guard.
    bits: u32,
    /// Times `2^(bits + TURN_BITS)`.
    pi: BigInt,
}

impl Trigonometry {
    /// π is `16·atan(1/5) - 4·atan(1/239)`. Each term of the series is off by under 3, and there are
    /// under 4,000 and 1,200 of them, so π is off by under `2^18`.
    pub fn new(bits: u32) -> Self {
        let bits = bits + GUARD;
        let arctangent = |inverse: u32| {
            let mut power = (BigInt::from(1) << (bits + TURN_BITS)) / inverse;
            let (mut sum, mut odd) = (BigInt::ZERO, 1_u32);
            while !power.is_zero() {
                sum += &power / odd;
                (power, odd) = (-power / (inverse * inverse), odd + 2);
            }
            sum
        };
        Self { bits, pi: 16 * arctangent(5) - 4 * arctangent(239) }
    }

    /// An angle in radians times `2^bits`, less whole turns, and off by under 2.
    pub fn radians(&self, angle: f64, unit: AngleUnit) -> BigInt {
        let fine = scaled_exactly(angle, self.bits + TURN_BITS);
        let radians = match unit {
            AngleUnit::Radians => fine,
            AngleUnit::Degrees => {
                (scaled_exactly(angle, FINEST_BIT) * &self.pi / 180) >> FINEST_BIT
            }
            AngleUnit::Metres => fine * 10 / EARTH,
            AngleUnit::Kilometres => fine * 10_000 / EARTH,
        };
        (radians % (2 * &self.pi)) >> TURN_BITS
    }

    /// The cosine and the sine, times 2 to the bits that were asked for, and each off by under 2.
    /// `None` if the angle is not finite.
    ///
    /// With `y` the angle over 256, below 1/40, each of under 4,000 terms of the series of `exp(iy)`
    /// is off by under 2, and so the sum by under `2^13`. Each squaring about doubles that.
    pub fn cos_sin(&self, angle: f64, unit: AngleUnit) -> Option<[BigInt; 2]> {
        let angle = angle.is_finite().then(|| self.radians(angle, unit))?;
        let [mut cos, mut sin] = [BigInt::ZERO, BigInt::ZERO];
        let (mut term, mut power) = (BigInt::from(1) << self.bits, 0_u32);
        while !term.is_zero() {
            match power % 4 {
                0 => cos += &term,
                1 => sin += &term,
                2 => cos -= &term,
                _ => sin -= &term,
            }
            power += 1;
            // The shift rounds down, and the quotient toward zero, so the terms do reach zero.
            term = ((term * &angle) >> (self.bits + HALVINGS)) / power;
        }
        for _ in 0..HALVINGS {
            [cos, sin] = [(&cos * &cos - &sin * &sin) >> self.bits, (cos * sin) >> (self.bits - 1)];
        }
        Some([cos >> GUARD, sin >> GUARD])
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;

    /// `2^200` times the cosine and the sine, from mpmath at 1,500 bits.
    const KNOWN: [(f64, AngleUnit, [&str; 2]); 8] = [
        (
            30.00000023841858,
            AngleUnit::Degrees,
            [
                "1391649165292581562542293310418802243714937351463459666408683",
                "803469027920410626052921860454843977097801468799550530842203",
            ],
        ),
        (
            -1e300,
            AngleUnit::Degrees,
            ["1606938044258990275541962092341162602522202993782792835301375", "0"],
        ),
        (
            359.5,
            AngleUnit::Degrees,
            [
                "1606876856982198311190424759102913136895831088087096606758659",
                "-14023001886913664066311254148341902253916842589281605219394",
            ],
        ),
        (
            1e308,
            AngleUnit::Radians,
            [
                "-1432278241157359696021778809547484524460420726314244512324573",
                "728580069720609892134684773657384346369934298648999508684767",
            ],
        ),
        (
            -std::f64::consts::TAU,
            AngleUnit::Radians,
            [
                "1606938044258990275541962092341114402101162815107674713298865",
                "393586306465976038868318928312343316148327882",
            ],
        ),
        (
            5e-324,
            AngleUnit::Radians,
            ["1606938044258990275541962092341162602522202993782792835301376", "0"],
        ),
        (
            10007557.0,
            AngleUnit::Metres,
            [
                "55746614547669808887814530923033027083264620808776842",
                "1606938044258989308583389971558647874099883161143366090300563",
            ],
        ),
        (
            1234.5,
            AngleUnit::Kilometres,
            [
                "1576865120815115888057834594723402781830915317297075775969611",
                "309428939893537695129167957565555696678477679790960526333412",
            ],
        ),
    ];

    #[test]
    fn the_cosine_and_the_sine_keep_their_bound_in_every_unit() {
        let trigonometry = Trigonometry::new(200);
        for (angle, unit, known) in KNOWN {
            for (found, known) in trigonometry.cos_sin(angle, unit).unwrap().iter().zip(known) {
                let error = found - known.parse::<BigInt>().unwrap();
                assert!(error.abs() <= BigInt::from(1), "{angle} {unit:?}: {error}");
            }
        }
        assert_eq!(trigonometry.cos_sin(f64::NAN, AngleUnit::Degrees), None);
    }

    #[test]
    fn the_bound_holds_at_the_most_bits() {
        let [cos, sin] = Trigonometry::new(8400).cos_sin(-300.0, AngleUnit::Degrees).unwrap();
        let half = BigInt::from(1) << 8399_u32;
        assert!((cos - &half).abs() < BigInt::from(2));
        assert!((sin - (&half * &half * 3_u32).sqrt()).abs() <= BigInt::from(2));
    }
}
