//! Lays a plane on a sphere so large that its lengths are angles, far beyond the digits of a double.

use num_bigint::BigInt;

use super::region::Pole;
use super::wide::Wide;

/// The sphere is this many bits larger than the chart's height, so angles are off by `2^-120`.
const FLATTER: usize = 60;

/// Says which affine function a pole stands for: its product with `(x - x₀, y - y₀, height)`. Any
/// chart gives some power diagram, so the judge need not trust the one that it is handed.
#[derive(Clone, Copy, Debug)]
pub struct Chart {
    pub centre: [f64; 2],
    pub height: f64,
}

impl Chart {
    /// The direction of the point `(x/w, y/w)`.
    pub fn vertex(self, Wide([x, y, w]): &Wide) -> Wide {
        let Wide([x0, y0, scale]) = Wide::direction([self.centre[0], self.centre[1], 1.0]);
        let Wide([top, _, bottom]) = Wide::direction([self.height, 0.0, 1.0]);
        let across = |x: &BigInt, x0: BigInt| (x * &scale - x0 * w) * &bottom;
        Wide([across(x, x0), across(y, y0), (w * &scale * top) << FLATTER])
    }

    pub fn pole(self, pole: &Pole) -> Pole {
        let Wide([a, b, c]) = &pole.top;
        Pole { top: Wide([a << FLATTER, b << FLATTER, c.clone()]), bottom: pole.bottom.clone() }
    }

    /// The length of one radian.
    pub fn scale(self) -> f64 {
        self.height * 2_f64.powi(FLATTER as i32)
    }
}
