//! Float circles, and their irrational poles to any number of bits.

use laguerre_exact_core::{CellId, Int, Pole, Vector, VertexId, Xyz, par_map};
use laguerre_float_front::Coordinates;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Float, Natural, Rational};

use super::fixed;
use super::settle::FIRST_BITS;
use crate::{Cause, Error, Place, RadiusUnit};

/// No cosine of a radius below [`RadiusUnit::right_angle`] is as small as `2^-COSINE_RANGE`.
const COSINE_RANGE: u64 = 64;

/// Circles whose centres all have a direction, and whose radii are in range.
#[derive(Clone, Copy)]
pub(crate) struct Sites<'a> {
    pub centres: &'a Coordinates,
    /// The doubles as they were given. `None` if they are all equal.
    pub radii: Option<&'a [f64]>,
    pub radius_unit: RadiusUnit,
}

impl<'a> Sites<'a> {
    pub fn new(
        centres: &'a Coordinates,
        radii: Option<(&'a [f64], RadiusUnit)>,
    ) -> Result<Self, Error> {
        let refuse = |circle: usize, cause: &str| {
            Err(Cause::OffSphere.error(cause).at(Place::Circle(CellId::new(circle))))
        };
        let finite = |values: &[f64]| values.iter().all(|value| value.is_finite());
        let lost = match centres {
            Coordinates::Cartesian(points) => {
                points.iter().position(|point| !finite(point) || *point == [0.0; 3])
            }
            Coordinates::Degrees(points) | Coordinates::Radians(points) => {
                points.iter().position(|point| !finite(point))
            }
            _ => Some(0),
        };
        if let Some(circle) = lost {
            return refuse(circle, "its centre has no direction");
        }
        let Some((radii, radius_unit)) = radii else {
            return Ok(Self { centres, radii: None, radius_unit: RadiusUnit::Radians });
        };
        if radii.len() != centres.len() {
            let message = format!("there are {} centres but {} radii", centres.len(), radii.len());
            return Err(Cause::Conflict.error(message));
        }
        match radii.iter().position(|radius| !(0.0..radius_unit.right_angle()).contains(radius)) {
            Some(circle) => refuse(circle, "its radius must be at least 0 and less than pi/2")
                .map_err(|error| error.with_value(radii[circle])),
            None => {
                let unequal = radii.iter().any(|&radius| radius != radii[0]);
                Ok(Self { centres, radii: unequal.then_some(radii), radius_unit })
            }
        }
    }

    pub fn ids(self) -> impl Iterator<Item = CellId> + use<> {
        (0..self.centres.len()).map(CellId::new)
    }

    /// Within `2^-bits` radians of a centre, and exactly in its direction if it is Cartesian.
    pub fn direction(self, circle: CellId, bits: u64) -> Vector {
        self.centres
            .precise_direction(VertexId(circle.0), bits as u32)
            .expect("every centre has a direction")
    }

    /// The cosine of a radius as a fraction, with a relative error below `2^-bits`.
    pub fn cosine(self, circle: CellId, bits: u64) -> Option<[Int; 2]> {
        let radius = self.radii?[circle.index()];
        // Each of these rounds the cosine of the exact angle correctly.
        let (cosine, _) = match self.radius_unit.as_fraction() {
            None => Float::from(radius).cos_with_period_prec(360, bits + 2),
            Some([1, 1]) => Float::from(radius).cos_prec(bits + 2),
            Some([top, bottom]) => {
                let length = Rational::try_from(radius).expect("a radius in range is finite");
                Float::cos_rational_prec(length * Rational::from_unsigneds(top, bottom), bits + 2)
            }
        };
        let shift = bits + 2 + COSINE_RANGE;
        let whole = Natural::rounding_from(cosine << shift, Nearest).0;
        let twos = whole.trailing_zeros().unwrap_or(0);
        let odd = Int::from_limbs(false, &(whole >> twos).to_limbs_asc());
        Some([odd, Int::ONE << (shift - twos)])
    }

    /// A circle's pole times `2^bits`. Each coordinate is off by less than 2.
    pub fn pole(self, circle: CellId, bits: u64) -> Vector {
        let fine = bits + COSINE_RANGE;
        let Some([top, bottom]) = self.cosine(circle, fine) else { return self.unit(circle, bits) };
        let top = top << COSINE_RANGE;
        Vector(self.unit(circle, fine).0.map(|x| x * &bottom / &top))
    }

    /// The [poles](Self::pole) of these circles.
    pub fn poles(self, circles: &[CellId], bits: u64) -> Vec<Pole> {
        match self.centres {
            // The centres are fetched in a loop of their own, so that many cache misses overlap.
            Coordinates::Cartesian(points) if bits == FIRST_BITS && self.radii.is_none() => {
                par_map(&par_map(circles, |it| Xyz(points[it.index()])), |&it| {
                    fixed::unit(it).into()
                })
            }
            _ => par_map(circles, |&it| self.pole(it, bits).into()),
        }
    }

    fn unit(self, circle: CellId, bits: u64) -> Vector {
        let direction = match self.centres {
            Coordinates::Cartesian(points) if bits == FIRST_BITS => {
                return fixed::unit(Xyz(points[circle.index()]));
            }
            Coordinates::Cartesian(points) => {
                let point = Xyz(points[circle.index()]);
                let exponent = i64::from(libm::frexp(point.largest()).1);
                Vector::from_xyz_scaled(point, bits.cast_signed() + 6 - exponent)
            }
            _ => self.direction(circle, bits + 32),
        };
        fixed_unit(&direction, bits)
    }
}

/// The unit vector of a direction times `2^bits`. Each coordinate is off by less than 0.6: a half
/// from rounding, and `1/32` from the root, which has at least `bits + 6` bits.
pub(super) fn fixed_unit(direction: &Vector, bits: u64) -> Vector {
    let shift = (bits + 6).saturating_sub(direction.bits());
    let long = Vector(direction.0.each_ref().map(|x| x << shift));
    let length = long.dot(&long).sqrt();
    Vector(long.0.map(|x| nearest_quotient(x << bits, &length)))
}

/// The nearest integer to a quotient by a positive number. Negating `top` negates it.
pub(super) fn nearest_quotient(top: Int, bottom: &Int) -> Int {
    let away = Int::from(top.sign() as i32);
    ((top << 1) / bottom + away) / Int::from(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cosines_of_the_extreme_radii_are_in_range() {
        let centres = Coordinates::Degrees(vec![[0.0, 0.0]; 2]);
        for &unit in RadiusUnit::ALL {
            let radii = [f64::from_bits(1), unit.right_angle().next_down()];
            let sites = Sites::new(&centres, Some((&radii, unit))).unwrap();
            assert_eq!(sites.cosine(CellId(0), FIRST_BITS), Some([Int::ONE, Int::ONE]));
            let [top, bottom] = sites.cosine(CellId(1), FIRST_BITS).unwrap();
            assert!(&top << COSINE_RANGE > bottom && top << 50 < bottom, "{unit:?}");
            assert!(Sites::new(&centres, Some((&[0.0, unit.right_angle()], unit))).is_err());
        }
    }
}
