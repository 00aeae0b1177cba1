//! Changes of coordinates for output, with the same result on every machine.

use std::borrow::Cow;
use std::f64::consts::TAU;
use std::io;

use laguerre_float_front::Coordinates;

use super::sink::invalid;

fn unknown_kind() -> io::Error {
    invalid("the coordinates are of an unknown kind")
}

/// Longitude and latitude in degrees.
pub(super) fn degrees(coordinates: &Coordinates) -> io::Result<Cow<'_, [[f64; 2]]>> {
    let angles = |&[x, y, z]: &[f64; 3]| {
        [libm::atan2(y, x), libm::atan2(z, libm::hypot(x, y))].map(f64::to_degrees)
    };
    Ok(match coordinates {
        Coordinates::Degrees(points) => Cow::Borrowed(points),
        Coordinates::Radians(points) => points.iter().map(|p| p.map(from_radians)).collect(),
        Coordinates::Cartesian(points) => points.iter().map(angles).collect(),
        _ => return Err(unknown_kind()),
    })
}

/// Takes whole turns off first, since the rounding of the product grows with the angle.
fn from_radians(angle: f64) -> f64 {
    if angle.abs() <= TAU {
        return angle.to_degrees();
    }
    let (sin, cos) = libm::sincos(angle);
    libm::atan2(sin, cos).to_degrees()
}

pub(super) fn cartesian(coordinates: &Coordinates) -> io::Result<Cow<'_, [[f64; 3]]>> {
    let unit = |[(sin_lon, cos_lon), (sin_lat, cos_lat)]: [(f64, f64); 2]| {
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
    };
    Ok(match coordinates {
        Coordinates::Cartesian(points) => Cow::Borrowed(points),
        Coordinates::Radians(points) => points.iter().map(|p| unit(p.map(libm::sincos))).collect(),
        Coordinates::Degrees(points) => {
            points.iter().map(|p| unit(p.map(sincos_degrees))).collect()
        }
        _ => return Err(unknown_kind()),
    })
}

/// Exact at multiples of 90, so that copies of a pole or of a point on the seam stay equal.
fn sincos_degrees(angle: f64) -> (f64, f64) {
    let (rest, quarter_turns) = libm::remquo(angle, 90.0);
    let (sin, cos) = libm::sincos(rest.to_radians());
    match quarter_turns.rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}
