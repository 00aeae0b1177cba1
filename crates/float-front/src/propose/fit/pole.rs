//! Float poles.

use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{CellId, Generators, Pole, Vector, Xyz, par_map};

use crate::Snapped;

/// Whether poles are sites, which move along the sphere only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radii {
    Equal,
    Free,
}

/// A pole as the sum of two floats, so that the difference of close poles keeps its digits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FinePole {
    pub high: Xyz,
    low: Xyz,
}

impl FinePole {
    /// The unit vector in this direction.
    pub fn on_sphere(self) -> Self {
        // Close to the sphere, a radial correction keeps the low digits of the direction.
        let near = (self.high.dot(self.high) - 1.0).abs() < 1e-14;
        let Self { high, low } = if near { self } else { self.high.unit().into() };
        let (mut sum, mut lost) = (-1.0, 2.0 * high.dot(low));
        for x in high.0 {
            let Double { high: rounded, low: error } = Double::sum(sum, x * x);
            (sum, lost) = (rounded, lost + error + libm::fma(x, x, -(x * x)));
        }
        Self::from(high).moved(low + high * (-0.5 * (sum + lost)))
    }

    pub fn moved(self, step: Xyz) -> Self {
        let sums = [0, 1, 2].map(|k| Double::sum(self.high.0[k], step.0[k]));
        Self { high: Xyz(sums.map(|sum| sum.high)), low: self.low + Xyz(sums.map(|sum| sum.low)) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { low: self.low + other.low, ..self }.moved(other.high)
    }

    pub fn parts(self) -> [Double; 3] {
        [0, 1, 2].map(|k| Double::sum(self.high.0[k], self.low.0[k]))
    }

    /// A share of this move. Only a whole one needs all its digits.
    pub fn share(self, share: f64) -> Self {
        Self { high: self.high * share, low: self.low * share }
    }

    #[inline]
    pub fn minus(self, other: Self) -> Xyz {
        (self.high - other.high) + (self.low - other.low)
    }

    /// `(a - self) × (b - self)`, with its digits even where the three are nearly in line.
    #[cold]
    pub(super) fn normal_with(self, a: Self, b: Self) -> Xyz {
        let [p, q] = [a, b].map(|end| Self { low: end.low - self.low, ..end }.moved(-self.high));
        let minor = |(i, j): (usize, usize)| {
            let (p, q) = (p.high.0, q.high.0);
            libm::fma(p[i], q[j], -(p[j] * q[i])) - libm::fma(p[j], q[i], -(p[j] * q[i]))
        };
        Xyz([(1, 2), (2, 0), (0, 1)].map(minor)) + p.high.cross(q.low) + p.low.cross(q.high + q.low)
    }

    /// Circles with the diagram of these poles, once they are rounded to so many bits.
    pub fn circles(poles: &[Self], bits: i64) -> Generators {
        let size = poles.iter().map(|pole| pole.high.largest()).fold(0.0, f64::max);
        let exponent = bits - i64::from(libm::frexp(size).1);
        Generators::with_diagram_of(&par_map(poles, |pole| pole.exact(exponent)))
    }

    /// `self · 2^exponent`, rounded to integers.
    pub fn exact(self, exponent: i64) -> Pole {
        let [high, low] = [self.high, self.low].map(|part| Vector::from_xyz_scaled(part, exponent));
        (&high + &low).into()
    }
}

impl From<Xyz> for FinePole {
    fn from(high: Xyz) -> Self {
        Self { high, low: Xyz::ZERO }
    }
}

/// A unit vector inside a convex cell: the direction of its centroid.
pub(crate) fn middle(mesh: &Snapped, cell: CellId) -> Xyz {
    middle_of(mesh.surface.cells()[cell].iter().map(|&vertex| mesh.unit(vertex)))
}

pub(crate) fn middle_of(corners: impl Iterator<Item = Xyz> + Clone) -> Xyz {
    let mean = corners.clone().sum::<Xyz>().unit();
    if corners.clone().all(|corner| corner.dot(mean) > 0.9) {
        return mean;
    }
    let weighted_normal = |(u, v): (Xyz, Xyz)| u.cross(v).unit() * u.angle_to(v);
    corners.clone().zip(corners.cycle().skip(1)).map(weighted_normal).sum::<Xyz>().unit()
}
