//! The rounding that a variable's attributes declare.

use std::f64::consts::LOG2_10;

use laguerre_exact_core::Xyz;
use laguerre_float_front::{Coordinates, Mesh};
use libm::{exp2, exp10, ilogb, log10};
use netcdf_reader::{NcAttrValue, NcType};

use super::dataset::{Dataset, Variable};
use super::values::Encoding;

/// Half a step of float32, as a share of the number.
const SINGLE: f64 = f32::EPSILON as f64 / 2.0;

/// What quantisation keeps of a float.
#[derive(Clone, Copy)]
enum Kept {
    /// Significant digits, with the other bits set to all zeros and all ones in turn.
    GroomedDigits,
    /// Significant digits, to half a unit of the last.
    Digits,
    /// Bits after the leading one, rounded to nearest.
    Bits,
}

/// The attributes of netCDF-C, which NCO writes without their `_`, then NCO's older ones and CF's.
const ATTRIBUTES: &[(&str, Kept)] = &[
    ("QuantizeBitGroomNumberOfSignificantDigits", Kept::GroomedDigits),
    ("QuantizeGranularBitRoundNumberOfSignificantDigits", Kept::Digits),
    ("QuantizeGranularBitGroomNumberOfSignificantDigits", Kept::Digits),
    ("QuantizeBitRoundNumberOfSignificantBits", Kept::Bits),
    ("number_of_significant_digits", Kept::Digits),
    ("number_of_significant_bits", Kept::Bits),
    ("quantization_nsd", Kept::Digits),
    ("quantization_nsb", Kept::Bits),
];

impl Kept {
    /// How far a number up to `largest` moves if `count` are kept.
    fn error(self, count: f64, largest: f64) -> f64 {
        let exponent = f64::from(ilogb(largest));
        match self {
            // Grooming keeps one bit more than the digits need, and errs by a whole step.
            Self::GroomedDigits => exp2(exponent - (count * LOG2_10).ceil() - 1.0),
            Self::Digits => exp10(log10(largest).floor() + 1.0 - count) / 2.0,
            Self::Bits => exp2(exponent - count) / 2.0,
        }
    }
}

/// The most that declared rounding may have moved these numbers, once they are unpacked.
pub(super) fn declared(variable: Variable, encoding: &Encoding, stored: &[f64]) -> f64 {
    let finite = || stored.iter().copied().filter(|it| it.is_finite());
    let largest = finite().fold(0.0, |largest, it| it.abs().max(largest));
    let scale = encoding.scale.abs();
    let mut error = if encoding.is_packed() { packing(variable, encoding, largest) } else { 0.0 };
    if !encoding.is_integer() && largest > 0.0 {
        error += scale * quantisation(variable, largest);
    }
    if let Some(digits) = variable.number("least_significant_digit")
        && (encoding.is_packed() || !encoding.is_integer())
    {
        // netCDF4-python and NCO round to the largest power of two that is no larger than the
        // decimal step. Other writers mean the decimal step itself.
        let step = exp2(-(digits * LOG2_10).ceil());
        let binary = !encoding.is_packed() && finite().all(|it| (it / step).fract() == 0.0);
        error += if binary { step } else { exp10(-digits) } / 2.0;
    }
    if error.is_finite() { error } else { 0.0 }
}

fn packing(variable: Variable, encoding: &Encoding, largest: f64) -> f64 {
    let scale = encoding.scale.abs();
    let half_step = match variable.meta.dtype {
        NcType::Float => largest * SINGLE,
        NcType::Double => 0.0,
        _ => 0.5,
    };
    // A writer may pack with doubles, and then store them as float32.
    let narrowed = |name, size: f64| match variable.meta.attribute(name).map(|it| &it.value) {
        Some(NcAttrValue::Floats(_)) => size * SINGLE,
        _ => 0.0,
    };
    scale * half_step
        + narrowed("scale_factor", scale * largest)
        + narrowed("add_offset", encoding.offset.abs())
}

fn quantisation(variable: Variable, largest: f64) -> f64 {
    let container = variable.text("quantization").and_then(|name| variable.dataset.get(&name));
    let groomed = container.and_then(|it| it.text("algorithm")).is_some_and(|it| it == "bitgroom");
    let errors = ATTRIBUTES.iter().filter_map(|&(name, kept)| {
        let count = variable.number(name).or_else(|| variable.number(&format!("_{name}")))?;
        let kept = if groomed && name == "quantization_nsd" { Kept::GroomedDigits } else { kept };
        (count >= 1.0).then(|| kept.error(count, largest))
    });
    errors.fold(0.0, f64::max)
}

/// The mesh, with the rounding of the coordinates that were read from this file, unless it has a
/// coarser one.
pub(super) fn with_rounding(mut mesh: Mesh, file: &Dataset) -> Mesh {
    let error = file.findings.borrow().rounding;
    if let Mesh::Float(mesh) = &mut mesh
        && error > 0.0
    {
        let rounding = match &mesh.coordinates {
            Coordinates::Degrees(_) => error.to_radians(),
            Coordinates::Cartesian(points) => {
                let centre = Xyz(file.options.center.unwrap_or_default());
                let used = mesh.cells.corners().iter().map(|it| Xyz(points[it.index()]) - centre);
                error / used.map(|it| it.length()).fold(f64::INFINITY, f64::min)
            }
            _ => error,
        };
        if rounding.is_finite() && rounding > mesh.rounding.unwrap_or(0.0) {
            mesh.rounding = Some(rounding);
        }
    }
    mesh
}
