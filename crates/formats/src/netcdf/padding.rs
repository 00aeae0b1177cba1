//! Padding that no fill value marks. A valid range alone never drops a corner: many are wrong.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use netcdf_reader::NcType;

use super::dataset::Variable;
use super::values::is_outside;
use crate::circles::Unit;

/// The entries of a table that are padding if they number no vertex.
pub(super) struct Marked {
    valid: Option<RangeInclusive<f64>>,
    /// Whether 255, which NetCDF writes to fill bytes but does not reserve, is among them.
    bytes: bool,
}

impl Marked {
    pub(super) fn of(table: Variable) -> Self {
        let bytes = matches!(table.meta.dtype, NcType::Byte | NcType::UByte);
        Self { valid: table.valid_range(), bytes }
    }

    pub(super) fn is_invalid(&self, entry: f64) -> bool {
        self.valid.as_ref().is_some_and(|range| is_outside(entry, range))
    }

    pub(super) fn holds(&self, entry: f64) -> bool {
        self.is_invalid(entry) || self.bytes && entry == 255.0
    }
}

/// Puts NaN in the corners that are outside the valid range of both variables, if they lie well
/// past a pole or are all one marker, such as `0, 0`.
pub(super) fn blank_corners(
    corners: &mut [[f64; 2]],
    variables: [Variable; 2],
    unit: Option<Unit>,
) {
    let ranges = variables.map(|it| it.valid_range());
    if ranges == [None, None] {
        return;
    }
    let invalid = |corner: &[f64; 2]| {
        let outside =
            |range: &Option<_>, angle| range.as_ref().is_some_and(|it| is_outside(angle, it));
        corner.iter().zip(&ranges).all(|(&angle, range)| angle.is_nan() || outside(range, angle))
    };
    let pole = if unit == Some(Unit::Radians) { FRAC_PI_2 } else { 90.0 };
    let nowhere = |&[_, lat]: &[f64; 2]| lat.is_nan() || lat.abs() > 1.01 * pole;
    let mut points = corners.iter().filter(|it| invalid(it) && !nowhere(it));
    let marker = points
        .next()
        .copied()
        .filter(|first @ [lon, lat]| lon.abs() == lat.abs() && points.all(|it| it == first));
    for corner in
        corners.iter_mut().filter(|it| invalid(it) && (nowhere(it) || Some(**it) == marker))
    {
        *corner = [f64::NAN; 2];
    }
}
