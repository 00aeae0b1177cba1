//! Which floats name a point of the sphere, or of a plane.

use std::f64::consts::FRAC_PI_2;

use crate::error::{Cause, Result};

/// How far past a pole, in radians, rounding may carry a latitude. `1.5708` is within it.
const POLE_SLACK: f64 = 1e-5;

#[inline]
fn check_finite(values: &[f64]) -> Result<()> {
    match values.iter().find(|value| !value.is_finite()) {
        None => Ok(()),
        Some(value) if value.is_nan() => {
            Err(Cause::OffSphere.error("a coordinate is missing or not a number"))
        }
        Some(_) => Err(Cause::OffSphere.error("a coordinate is infinite")),
    }
}

#[inline]
pub(crate) fn check_cartesian(point: [f64; 3]) -> Result<()> {
    if point == [0.0; 3] {
        return Err(Cause::OffSphere.error("it is the zero vector, which has no direction"));
    }
    check_finite(&point)
}

#[inline]
pub(crate) fn check_planar(point: [f64; 2]) -> Result<()> {
    check_finite(&point)
}

#[inline]
pub(crate) fn check_degrees(point: [f64; 2]) -> Result<()> {
    check_angles(point, 90.0 + POLE_SLACK.to_degrees(), "degrees")
}

#[inline]
pub(crate) fn check_radians(point: [f64; 2]) -> Result<()> {
    check_angles(point, FRAC_PI_2 + POLE_SLACK, "radians")
}

#[inline]
fn check_angles(point: [f64; 2], pole: f64, unit: &str) -> Result<()> {
    check_finite(&point)?;
    let [_, latitude] = point;
    if latitude.abs() > pole {
        return Err(Cause::OffSphere
            .error(format!("latitude {latitude:?} {unit} is past the pole"))
            .with_value(latitude));
    }
    Ok(())
}
