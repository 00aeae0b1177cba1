//! Angles and durations, as typed and as shown.

use std::time::Duration;

/// The Earth's mean radius in metres.
const EARTH: f64 = 6_371_008.8;
const OUT_OF_RANGE: &str = "the angle must be between 0 and 1 radian";

/// Radians from a number with an optional unit.
pub fn parse(text: &str) -> Result<f64, String> {
    let number = text.trim().trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
    let scale = match text.trim()[number.len()..].to_lowercase().as_str() {
        "" | "rad" => 1.0,
        "deg" | "°" => 1.0_f64.to_radians(),
        "km" => 1e3 / EARTH,
        "m" => 1.0 / EARTH,
        "cm" => 1e-2 / EARTH,
        "mm" => 1e-3 / EARTH,
        _ => f64::NAN,
    };
    match number.trim().parse::<f64>().map(|value| value * scale) {
        Ok(radians) if (0.0..=1.0).contains(&radians) => Ok(radians.abs()),
        Ok(radians) if !radians.is_nan() => Err(OUT_OF_RANGE.to_owned()),
        _ => Err("expected radians, or a number with a unit: deg, or km, m, cm or mm on Earth"
            .to_owned()),
    }
}

/// A radius as typed. What a plain number means is known only once the mesh is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Radius {
    /// Radians, or for a planar mesh a length in its own units.
    Plain(f64),
    /// Radians, from a number with a unit.
    Angle(f64),
}

impl Radius {
    pub fn parse(text: &str) -> Result<Self, String> {
        match text.trim().parse::<f64>() {
            Ok(value) if (0.0..1e150).contains(&value) => Ok(Self::Plain(value.abs())),
            _ => parse(text).map(Self::Angle),
        }
    }

    pub fn value(self, planar: bool) -> Result<f64, String> {
        match (self, planar) {
            (Self::Angle(_), true) => Err("the mesh is planar, so the radius is a plain number, in the units of its coordinates".to_owned()),
            (Self::Plain(value), false) if value > 1.0 => Err(OUT_OF_RANGE.to_owned()),
            (Self::Plain(value) | Self::Angle(value), _) => Ok(value),
        }
    }
}

/// A duration from seconds.
pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim().trim_end_matches('s').parse().ok();
    let seconds = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 30".to_owned())
}

/// An upper bound to two digits, rounded up.
pub fn at_most(radians: f64) -> String {
    two_digits(radians, 1.0)
}

/// A lower bound to two digits, rounded down.
pub fn at_least(radians: f64) -> String {
    two_digits(radians, -1.0)
}

fn two_digits(value: f64, direction: f64) -> String {
    let mut nudged = value;
    loop {
        let text = format!("{nudged:.1e}");
        match text.parse::<f64>() {
            Ok(shown) if (shown - value) * direction < 0.0 => {
                nudged = (nudged * (1.0 + 0.004 * direction)) + 5e-324 * direction
            }
            _ if value == 0.0 => return "0".to_owned(),
            _ => return text,
        }
    }
}

/// The same angle as a length on Earth, such as `6.4 mm`.
pub fn on_earth(radians: f64) -> String {
    let metres = radians * EARTH;
    let units = [(1e3, "km"), (1.0, "m"), (1e-3, "mm"), (1e-6, "µm")];
    let (scale, unit) =
        units.into_iter().find(|&(scale, _)| metres >= scale).unwrap_or((1e-9, "nm"));
    format!("{:.*} {unit}", usize::from(metres < 10.0 * scale), metres / scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_understood() {
        assert_eq!(parse("1e-6"), Ok(1e-6));
        assert_eq!(parse("0.5deg"), Ok(0.5_f64.to_radians()));
        assert!((parse("6.3710088 km").unwrap() - 1e-3).abs() < 1e-18);
        assert!(["", "nan", "inf", "-1", "2", "5 miles"].iter().all(|text| parse(text).is_err()));
    }

    #[test]
    fn bounds_are_shown_rounded_outward() {
        assert_eq!([at_least(1.29e-3), at_most(1.21e-3)], ["1.2e-3", "1.3e-3"]);
        assert_eq!([at_least(9.99e-3), at_most(9.91e-3)], ["9.9e-3", "1.0e-2"]);
        assert_eq!([at_least(2e-6), at_most(2e-6), at_most(0.0)], ["2.0e-6", "2.0e-6", "0"]);
    }
}
