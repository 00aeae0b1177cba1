//! The colours, and the logarithmic scale of errors.
//!
//! The ramp darkens steadily, so its order survives any colour blindness, and greyscale too.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour(pub [u8; 3]);

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

/// A cell with no error.
pub(crate) const PLAIN: Colour = Colour([0xee, 0xf2, 0xf6]);
/// A cell whose error is infinite.
pub(crate) const INFINITE: Colour = Colour([0x3a, 0x38, 0x4c]);
/// A marked cell, in a scene without errors.
pub(crate) const MARKED: Colour = Colour([0xf5, 0xa6, 0x3c]);
pub(crate) const EDGE: Colour = Colour([0x2a, 0x2e, 0x38]);
/// Captions.
pub(crate) const GREY: Colour = Colour([0x55, 0x5b, 0x66]);
/// Text, arrows and the outlines of marked cells.
pub(crate) const INK: Colour = Colour([0x14, 0x17, 0x1c]);
pub(crate) const CIRCLE: Colour = Colour([0x00, 0x72, 0xb2]);
/// Light enough to show on the dark end of the ramp without the help of hue.
pub(crate) const OVERLAY: Colour = Colour([0x1f, 0xb0, 0xff]);
/// Where a partial mesh has no cell. Nothing on the ramp is green.
pub(crate) const OUTSIDE: Colour = Colour([0xc2, 0xd2, 0xc4]);
pub(crate) const RIM: Colour = Colour([0x12, 0x8a, 0x52]);

const RAMP: [[u8; 3]; 5] =
    [[253, 244, 184], [250, 196, 104], [238, 130, 78], [196, 66, 98], [138, 44, 132]];

/// Errors further than this many decades below the largest all take the palest colour.
const MOST_DECADES: i32 = 8;

/// The colour at `position`, from 0 to 1, along the ramp.
pub(crate) fn ramp(position: f64) -> Colour {
    let along = position.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
    let stop = (along as usize).min(RAMP.len() - 2);
    Colour(std::array::from_fn(|channel| {
        let (from, to) = (f64::from(RAMP[stop][channel]), f64::from(RAMP[stop + 1][channel]));
        (from + (to - from) * (along - stop as f64)).round() as u8
    }))
}

/// The ramp, laid from `10^low` to `10^high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub low: i32,
    pub high: i32,
    /// Whether some positive error lies below the scale.
    pub clamped: bool,
}

impl Scale {
    /// `None` if every error is zero or infinite.
    pub fn fitting(errors: &[f64]) -> Option<Self> {
        let positive = || errors.iter().copied().filter(|e| *e > 0.0 && e.is_finite());
        let high = libm::log10(positive().reduce(f64::max)?).ceil() as i32;
        let least = libm::log10(positive().reduce(f64::min)?).floor() as i32;
        let low = least.clamp(high - MOST_DECADES, high - 1);
        Some(Self { low, high, clamped: least < low })
    }

    /// Where `10^exponent` lies along the ramp.
    pub fn position(self, exponent: f64) -> f64 {
        (exponent - f64::from(self.low)) / f64::from(self.high - self.low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lightness falls under any weighting of the channels that a kind of colour blindness gives.
    #[test]
    fn colours_darken_as_errors_grow() {
        let normal = [0.21, 0.72, 0.07];
        let weak_red = [0.11, 0.85, 0.04];
        let weak_green = [0.29, 0.66, 0.05];
        for weights in [normal, weak_red, weak_green] {
            let lightness: Vec<f64> = (0..=16)
                .map(|i| ramp(f64::from(i) / 16.0))
                .chain([INFINITE])
                .map(|c| c.0.iter().zip(weights).map(|(&c, w)| w * f64::from(c).powf(2.2)).sum())
                .collect();
            assert!(lightness.is_sorted_by(|a, b| a > b), "{lightness:?}");
        }
    }

    #[test]
    fn the_scale_spans_whole_decades() {
        let scale = |low, high, clamped| Some(Scale { low, high, clamped });
        assert_eq!(Scale::fitting(&[0.0, 3e-7, 2e-4, f64::INFINITY]), scale(-7, -3, false));
        assert_eq!(Scale::fitting(&[1.0]), scale(-1, 0, false));
        assert_eq!(Scale::fitting(&[5e-324, 0.5]), scale(-8, 0, true));
        assert_eq!(Scale::fitting(&[0.0, f64::INFINITY]), None);
    }
}
