//! Numbers in text: exact, float and whole.

use laguerre_exact_core::{Int, Rational};

use crate::error::{Cause, Error, Result};
use crate::limits::{MAX_DIGITS, MAX_IMPLIED_DIGITS};

/// An integer, a decimal or a fraction `p/q`, read without passing through a float.
///
/// More than 100,000 digits, with the exponent written out, give `too-large`.
///
/// ```
/// use laguerre_formats::parse_exact;
///
/// assert_eq!(parse_exact("-1.25e-1")?.to_string(), "-1/8");
/// assert_eq!(parse_exact("6/4")?.to_string(), "3/2");
/// assert!(parse_exact("1/0").is_err());
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn parse_exact(text: &str) -> std::result::Result<Rational, Error> {
    ExactParser::default().parse(text)
}

/// Reads the exact numbers of one file, and bounds the memory that their exponents stand for.
#[derive(Default)]
pub(crate) struct ExactParser {
    implied_digits: usize,
}

impl ExactParser {
    /// One that refuses any exponent, and so needs no count across the file.
    pub(crate) fn without_exponents() -> Self {
        Self { implied_digits: MAX_IMPLIED_DIGITS }
    }

    #[inline]
    pub(crate) fn parse(&mut self, text: &str) -> Result<Rational> {
        match short_integer(text) {
            Some(value) => Ok(Int::from(value).into()),
            None => self.parse_general(text),
        }
    }

    fn parse_general(&mut self, text: &str) -> Result<Rational> {
        let mut part = |part: &str| {
            let decimal = Decimal::split(part.trim()).ok_or_else(|| {
                let cause = "is not an integer, a decimal or a fraction p/q";
                Cause::Malformed.quoting(text, |it| format!("{it} {cause}"))
            })?;
            decimal.check_length(text)?;
            self.implied_digits += decimal.exponent.unsigned_abs();
            if self.implied_digits > MAX_IMPLIED_DIGITS {
                return Err(Cause::PastLimit.error(format!(
                    "the exponents so far stand for more than {MAX_IMPLIED_DIGITS} digits"
                )));
            }
            decimal.ratio()
        };
        let [numerator, denominator] = match text.split_once('/') {
            None => part(text)?,
            Some((above, below)) => {
                let ([a, b], [c, d]) = (part(above)?, part(below)?);
                [a * d, b * c]
            }
        };
        if denominator == Int::ONE {
            return Ok(numerator.into());
        }
        Rational::new(numerator, denominator).ok_or_else(|| {
            Cause::Malformed.quoting(text, |it| format!("{it} has a zero denominator"))
        })
    }
}

/// A 1 in each byte of a word.
const ONES: u64 = u64::MAX / 255;

/// How many of eight bytes are digits before one is not.
#[inline]
pub(crate) fn leading_digits(bytes: [u8; 8]) -> usize {
    // A digit becomes its value. Adding 118 sets the top bit of any other, and carries only past one.
    let values = u64::from_le_bytes(bytes) ^ (ONES * u64::from(b'0'));
    let others = (values | values.wrapping_add(ONES * 118)) & (ONES << 7);
    others.trailing_zeros() as usize / 8
}

/// Their value, if all are digits. Neighbours are joined in twos, then fours, then eights.
#[inline]
fn eight_digits(bytes: [u8; 8]) -> Option<u64> {
    let join = |it: u64, (bits, factor, mask): (u32, u64, u64)| {
        it.wrapping_mul(factor).wrapping_add(it >> bits) & mask
    };
    let steps = [
        (8, 10, 0x00ff_00ff_00ff_00ff),
        (16, 100, 0x0000_ffff_0000_ffff),
        (32, 10_000, 0xffff_ffff),
    ];
    (leading_digits(bytes) == 8)
        .then(|| steps.into_iter().fold(u64::from_le_bytes(bytes) & (ONES * 15), join))
}

/// An integer of at most 38 digits.
#[inline]
pub(crate) fn short_integer(text: &str) -> Option<i128> {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    if digits.is_empty() || digits.len() > 38 {
        return None;
    }
    // Nineteen digits cannot wrap.
    let word = |digits: &[u8]| {
        let (eights, rest) = digits.as_chunks();
        let value = eights.iter().try_fold(0_u64, |value, &eight| {
            Some(value.wrapping_mul(100_000_000).wrapping_add(eight_digits(eight)?))
        });
        rest.iter().try_fold(value?, |value, byte| {
            byte.is_ascii_digit().then(|| value.wrapping_mul(10).wrapping_add(u64::from(byte & 15)))
        })
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(19));
    let magnitude = u128::from(word(high)?) * 10_u128.pow(19) + u128::from(word(low)?);
    let magnitude = magnitude.cast_signed();
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// The parts of `-whole.fraction e exponent`.
struct Decimal<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: isize,
}

impl<'a> Decimal<'a> {
    fn split(text: &'a str) -> Option<Self> {
        fn unsigned(text: &str) -> (bool, &str) {
            (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
        }
        let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let ((negative, mantissa), (down, exponent)) = (unsigned(mantissa), unsigned(exponent));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let present = whole.len() + fraction.len() > 0 && !exponent.is_empty();
        (present && digits(whole) && digits(fraction) && digits(exponent)).then(|| {
            let size = exponent.parse().unwrap_or(isize::MAX);
            Self { negative, whole, fraction, exponent: if down { -size } else { size } }
        })
    }

    fn check_length(&self, text: &str) -> Result<()> {
        if self.whole.len() + self.fraction.len() + self.exponent.unsigned_abs() > MAX_DIGITS {
            let cause = format!("has more than {MAX_DIGITS} digits, exponent counted");
            return Err(Cause::PastLimit.quoting(text, |it| format!("{it} {cause}")));
        }
        Ok(())
    }

    /// The numerator and denominator of a number whose length has been checked.
    fn ratio(&self) -> Result<[Int; 2]> {
        let integer = |digits: &str| match short_integer(digits) {
            Some(short) => Ok(Int::from(short)),
            None if digits.is_empty() => Ok(Int::ZERO),
            None => {
                digits.parse::<Int>().map_err(|error| Cause::Malformed.error(error.to_string()))
            }
        };
        let power = |exponent: usize| Int::from(10).pow(exponent as u32);
        let mut digits = integer(self.whole)?;
        if !self.fraction.is_empty() {
            digits = digits * power(self.fraction.len()) + integer(self.fraction)?;
        }
        let digits = if self.negative { -digits } else { digits };
        let shift = self.exponent - self.fraction.len().cast_signed();
        Ok(match shift {
            0 => [digits, Int::ONE],
            1.. => [digits * power(shift.unsigned_abs()), Int::ONE],
            _ => [digits, power(shift.unsigned_abs())],
        })
    }
}

/// The nearest float. It may be infinite or not a number.
#[inline]
pub(crate) fn parse_float(text: &str) -> Result<f64> {
    match text.parse::<f64>() {
        Ok(value) if value.is_normal() && text.len() < 1000 => Ok(value),
        _ => parse_unusual_float(text),
    }
}

/// Also takes spaces round the number, a typeset minus sign and Fortran's `1.0D+00`.
fn parse_unusual_float(text: &str) -> Result<f64> {
    let plain = |text: &str| {
        Decimal::split(text).map_or(Ok(()), |decimal| decimal.check_length(text))?;
        Result::Ok(text.parse::<f64>().ok())
    };
    match plain(text.trim())? {
        Some(value) => Ok(value),
        None => plain(&text.trim().replace('\u{2212}', "-").replace(['d', 'D'], "e"))?
            .ok_or_else(|| Cause::Malformed.quoting(text, |it| format!("{it} is not a number"))),
    }
}

/// A count or a vertex number. `3.0` serves as 3, and a value past `usize` as `usize::MAX`.
#[inline]
pub(crate) fn parse_whole(text: &str) -> Result<usize> {
    text.parse().or_else(|_| {
        let refusal = || Cause::Malformed.quoting(text, |it| format!("{it} is not a whole number"));
        let decimal = Decimal::split(text.trim()).ok_or_else(refusal)?;
        decimal.check_length(text)?;
        // A long exponent would cost time out of proportion to the text.
        if decimal.exponent.unsigned_abs() > 40 {
            return Err(refusal());
        }
        let value = parse_exact(text)?;
        if *value.denominator() != Int::ONE {
            return Err(refusal());
        }
        if value.numerator().sign().is_lt() {
            return Err(Cause::OutOfRange.quoting(text, |it| format!("{it} is negative")));
        }
        Ok(value.numerator().to_i128().and_then(|n| n.try_into().ok()).unwrap_or(usize::MAX))
    })
}

/// A float in text where a comma separates nothing, and so can only be a decimal mark.
#[inline]
pub(crate) fn parse_local_float(text: &str) -> Result<f64> {
    parse_float(text).or_else(|error| match text.split_once(',') {
        Some((whole, fraction)) if !fraction.is_empty() => {
            parse_float(&format!("{whole}.{fraction}")).map_err(|_| error)
        }
        _ => Err(error),
    })
}

/// The next three words of a line, as `x y z`.
pub(crate) fn parse_point<'a>(words: &mut impl Iterator<Item = &'a str>) -> Result<[f64; 3]> {
    let short = || Cause::Missing.error("a vertex needs three coordinates");
    let mut next = || parse_local_float(words.next().ok_or_else(short)?);
    Ok([next()?, next()?, next()?])
}

/// A float that was stored in place of a count or a vertex number.
#[inline]
pub(crate) fn to_whole(value: f64) -> Result<usize> {
    let whole = value as usize;
    if whole as f64 != value {
        return Err(Cause::Malformed
            .error(format!("{value:?} is not a count or a vertex number"))
            .with_value(value));
    }
    Ok(whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eight_bytes_at_once_are_read_as_one_by_one() {
        for (place, byte) in (0..8).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let mut bytes = *b"90817263";
            bytes[place] = byte;
            assert_eq!(leading_digits(bytes), if byte.is_ascii_digit() { 8 } else { place });
            let value =
                str::from_utf8(&bytes).ok().filter(|_| byte != b'+').and_then(|it| it.parse().ok());
            assert_eq!(eight_digits(bytes), value);
        }
    }
}
