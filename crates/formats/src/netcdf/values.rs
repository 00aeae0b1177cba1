//! What the stored numbers of a variable stand for: signs, fill values, packing and valid range.

use std::ops::RangeInclusive;

use netcdf_reader::{NcAttrValue, NcType};

use super::axis::{likely_axis, reversed_axis};
use super::dataset::Variable;
use super::rounding;
use super::steps::one_step;
use crate::error::{Cause, Result};

/// No angle in degrees is larger, so a larger number outside the valid range is a marker.
const TWO_TURNS: f64 = 720.0;

/// An integer type, as `_Unsigned` says to take it.
#[derive(Clone, Copy)]
struct Integer {
    /// How many values it has.
    span: f64,
    signed: bool,
    /// Whether the file's own type has the other sign.
    recast: bool,
}

/// How a variable is stored.
pub(super) struct Encoding<'a> {
    variable: Variable<'a>,
    integer: Option<Integer>,
    pub(super) scale: f64,
    pub(super) offset: f64,
}

impl<'a> Encoding<'a> {
    fn of(variable: Variable<'a>) -> Result<Self> {
        use NcType::*;
        let kind = &variable.meta.dtype;
        let stored_signed = match kind {
            Byte | Short | Int | Int64 => Some(true),
            UByte | UShort | UInt | UInt64 => Some(false),
            _ => None,
        };
        let unsigned =
            variable.text("_Unsigned").and_then(|it| it.to_ascii_lowercase().parse::<bool>().ok());
        let integer = stored_signed.map(|stored| {
            let signed = unsigned.map_or(stored, |it| !it);
            let span = (1_u128 << (8 * kind.size().unwrap_or(1))) as f64;
            Integer { span, signed, recast: signed != stored }
        });
        let packing = |name: &str, neutral| match variable.list(name)[..] {
            [] if variable.meta.attribute(name).is_none() => Ok(neutral),
            [number] if number.is_finite() => Ok(number),
            _ => Err(Cause::Malformed.error(format!("its {name} is not one number"))),
        };
        let (scale, offset) = (packing("scale_factor", 1.0)?, packing("add_offset", 0.0)?);
        Ok(Self { variable, integer, scale, offset })
    }

    pub(super) fn is_packed(&self) -> bool {
        (self.scale, self.offset) != (1.0, 0.0)
    }

    pub(super) fn is_integer(&self) -> bool {
        self.integer.is_some()
    }

    fn unpack(&self, number: f64) -> f64 {
        number * self.scale + self.offset
    }

    /// A number of the data or of an attribute, in the type that the data is taken in.
    fn cast(&self, number: f64) -> f64 {
        match self.integer {
            Some(Integer { span, signed: false, .. }) if (-span / 2.0..0.0).contains(&number) => {
                number + span
            }
            Some(Integer { span, signed: true, recast: true }) if number >= span / 2.0 => {
                number - span
            }
            None if self.variable.meta.dtype == NcType::Float => f64::from(number as f32),
            _ => number,
        }
    }

    /// NetCDF's fill value for a type. Bytes have none, and neither have integers that are packed
    /// up to the other end of their range.
    fn default_fill(&self, stored: &[f64]) -> Option<f64> {
        match self.integer {
            None => Some(9.969_209_968_386_869e36),
            Some(Integer { span: 256.0, .. }) => None,
            Some(Integer { span, signed: false, .. }) => Some(span - 1.0),
            Some(Integer { span, .. }) => {
                Some(1.0 - span / 2.0).filter(|fill| !(self.is_packed() && stored.contains(&-fill)))
            }
        }
    }

    /// The numbers of one step, still packed, with NaN for each fill value.
    fn read(&self) -> Result<Vec<f64>> {
        let Variable { dataset, group, meta } = self.variable;
        let mut numbers = dataset.store.numbers(group, meta)?;
        if self.integer.is_some_and(|it| it.recast) {
            numbers.iter_mut().for_each(|number| *number = self.cast(*number));
        }
        let fill = self.variable.number("_FillValue").or_else(|| self.default_fill(&numbers));
        let fills = self.variable.list("missing_value").into_iter().chain(fill);
        // Adding zero makes -0 into 0, which the order tells apart.
        let mut fills: Vec<_> = fills.map(|it| self.cast(it) + 0.0).collect();
        fills.sort_by(f64::total_cmp);
        let span = fills.first().copied().unwrap_or(0.0)..=fills.last().copied().unwrap_or(0.0);
        for number in numbers.iter_mut().filter(|it| !is_outside(**it, &span)) {
            if fills.binary_search_by(|fill| fill.total_cmp(&(*number + 0.0))).is_ok() {
                *number = f64::NAN;
            }
        }
        one_step(self.variable, numbers)
    }

    /// Unpacked. Limits are packed as the data is, unless they are floats beside integers.
    fn valid_range(&self) -> Option<RangeInclusive<f64>> {
        let limit = |name, position: usize| {
            let number = *self.variable.list(name).get(position)?;
            let kind = &self.variable.meta.attribute(name)?.value;
            let float = matches!(kind, NcAttrValue::Floats(_) | NcAttrValue::Doubles(_));
            let unpacked = float && self.is_integer();
            Some(if unpacked { (number - self.offset) / self.scale } else { self.cast(number) })
        };
        let low = limit("valid_range", 0).or_else(|| limit("valid_min", 0));
        let high = limit("valid_range", 1).or_else(|| limit("valid_max", 0));
        low.or(high)?;
        let ends = [low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY)];
        let [low, high] = ends.map(|end| self.unpack(end));
        Some(low.min(high)..=low.max(high))
    }
}

impl Variable<'_> {
    /// The values of a table in row-major order, unpacked, with NaN for each fill value.
    pub(super) fn entries(&self) -> Result<Vec<f64>> {
        let read = |it: Encoding| Ok(it.read()?.into_iter().map(|n| it.unpack(n)).collect());
        Encoding::of(*self).and_then(read).map_err(|error| self.place(error))
    }

    /// The values of a coordinate, as [`Self::entries`] gives them, but running east or north
    /// and with NaN for markers outside the valid range. Their rounding is added to the findings.
    pub(super) fn values(&self) -> Result<Vec<f64>> {
        self.coordinates().map_err(|error| self.place(error))
    }

    fn coordinates(&self) -> Result<Vec<f64>> {
        let encoding = Encoding::of(*self)?;
        let mut values = encoding.read()?;
        if let Some(range) = encoding.valid_range() {
            self.drop_markers(&mut values, |it| {
                Some(encoding.unpack(it)).filter(|it| is_outside(*it, &range))
            });
        }
        let rounding = rounding::declared(*self, &encoding, &values);
        values.iter_mut().for_each(|value| *value = encoding.unpack(*value));
        let reversed = reversed_axis(*self)?;
        if let Some(axis) = reversed {
            values.iter_mut().for_each(|value| *value = 0.0 - *value);
            self.dataset.note(format!(
                "{} runs {}, and was negated",
                self.label(),
                axis.backward()
            ));
        }
        let mut findings = self.dataset.findings.borrow_mut();
        findings.rounding = findings.rounding.max(rounding);
        findings.reversed.extend(reversed);
        Ok(values)
    }

    /// Files often state a range that their own positions break, such as -180 to 180 for
    /// longitudes up to 360. So a number outside it becomes NaN only if it is too large for an
    /// angle and, where it need not be one, is the only such number.
    fn drop_markers(&self, stored: &mut [f64], outside: impl Fn(f64) -> Option<f64>) {
        let large = |number| outside(number).is_some_and(|it| it.abs() > TWO_TURNS);
        let mut markers = stored.iter().filter(|&&it| large(it));
        let first = markers.next();
        let angular = self.text("units").is_some_and(|it| it.to_ascii_lowercase().contains("deg"));
        if angular || likely_axis(*self).is_some() || markers.all(|it| Some(it) == first) {
            stored.iter_mut().filter(|it| large(**it)).for_each(|it| *it = f64::NAN);
        }
        if stored.iter().any(|&it| outside(it).is_some()) {
            self.note_broken_range();
        }
    }

    pub(super) fn note_broken_range(&self) {
        let name = self.label();
        self.dataset
            .note(format!("{name} has values outside its valid range; only padding is dropped"));
    }

    /// The range that the variable states for the numbers that [`Self::values`] gives.
    pub(super) fn valid_range(&self) -> Option<RangeInclusive<f64>> {
        let range = Encoding::of(*self).ok()?.valid_range()?;
        let reversed = reversed_axis(*self).ok()?.is_some();
        Some(if reversed { -range.end()..=-range.start() } else { range })
    }
}

/// Whether a number is outside a range. NaN is not.
pub(super) fn is_outside(number: f64, range: &RangeInclusive<f64>) -> bool {
    number < *range.start() || number > *range.end()
}
